//! Exports, run in the real systems. `.ci/run` installs those and includes the ignored tests.

use std::{fs, process::Command};

use miner_factored::Factored;
use miner_model::{Eigen, Model, parse_number, parse_polynomial};
use miner_table::{Language, Table};
use rug::Rational;

use crate::{SAMPLE, changed, packed, sample};

const READER: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/templates/reader.txt");

fn exported(table: &Table, language: Language, expand: bool) -> String {
    let expansion = expand.then(|| table.polynomial().expand().unwrap());
    let mut text = Vec::new();
    table
        .export(language, expansion.as_ref(), &mut text)
        .unwrap();
    String::from_utf8(text).unwrap()
}

/// Runs a command line in a folder that holds `script` as the file `script`.
fn run(line: &[&str], script: impl AsRef<[u8]>) -> String {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("script"), script).unwrap();
    let mut command = Command::new(line[0]);
    let output = command.args(&line[1..]).current_dir(folder.path()).output();
    let output = output.unwrap_or_else(|error| panic!("cannot run {}: {error}", line[0]));
    let [stdout, stderr] = [output.stdout, output.stderr].map(|b| String::from_utf8(b).unwrap());
    assert!(output.status.success(), "{stdout}{stderr}");
    stdout
}

fn run_in(language: Language, script: &str) -> String {
    match language {
        Language::Python => run(&["python3", "script"], script),
        Language::Singular => run(&["Singular", "-q", "--no-rc", "script"], script),
        _ => run(&["M2", "--script", "script"], script),
    }
}

/// Compares the export at each point with the table's own value there.
fn agrees(table: &Table, language: Language, expand: bool, points: &[Vec<&str>]) {
    let call = |point: &Vec<&str>| match language {
        Language::Python => format!(
            "print(*(f'({{c}})*lam^{{k}}' for k, c in enumerate(coefficients(*{point:?}))), sep='+')\n"
        ),
        Language::Singular => format!("short = 0; string(charPoly({}));\n", point.join(", ")),
        _ => format!("print toString charPoly({});\n", point.join(", ")),
    };
    let script = exported(table, language, expand) + &points.iter().map(call).collect::<String>();
    let output = run_in(language, &script);
    assert_eq!(output.lines().count(), points.len(), "{output}");
    for (line, point) in output.lines().zip(points) {
        let (_, form) = parse_polynomial(line).unwrap();
        let expected = expected(table, point);
        let coefficient = |k| form.get(&vec![k as u16]).cloned().unwrap_or_default().re;
        assert_eq!(
            (0..expected.len()).map(coefficient).collect::<Vec<_>>(),
            expected
        );
        assert_eq!(form.len(), expected.iter().filter(|c| !c.is_zero()).count());
    }
}

fn expected(table: &Table, point: &[&str]) -> Vec<Rational> {
    let point: Vec<Rational> = point
        .iter()
        .map(|text| parse_number(text).unwrap())
        .collect();
    let value = table.polynomial().evaluate(&point).unwrap();
    match table.eigen() {
        Eigen::H => value,
        Eigen::E => value
            .iter()
            .map(|c| (c / value.last().unwrap()).into())
            .collect(),
    }
}

/// A generic point, and three where one divisor or another vanishes.
fn points() -> [Vec<&'static str>; 4] {
    ["2/3 -5 1/7", "1 1 1", "2 0 0", "0 0 0"].map(|point| point.split(' ').collect())
}

fn sample_agrees(language: Language) {
    let monic = changed(|document| document["eigen"] = "e".into()).unwrap();
    agrees(&sample(), language, false, &points());
    agrees(&monic, language, false, &points()[..1]);
    agrees(&sample(), language, true, &points()[..2]);
}

/// Every name of the system's own is replaced, or was never one that we keep.
fn reserved_words_are_renamed(language: Language, words: &str) {
    let words = words.split([',', '\n']).filter(|word| {
        let plain = word.chars().all(|c| c.is_ascii_alphanumeric() || c == '_');
        plain
            && word.starts_with(char::is_alphabetic)
            && word.len() < 64
            && !["I", "x"].contains(word)
    });
    let mut words: Vec<String> = words.map(String::from).collect();
    words.sort();
    words.dedup();
    assert!(words.len() > 30, "{words:?}");
    for names in words.chunks(500) {
        let text =
            format!("name = 'm'\nreal_fields = ['x']\nparameters = {names:?}\npotential = 'x^4'");
        let polynomial = Factored {
            couplings: names.to_vec(),
            constant: 1.into(),
            combinations: Vec::new(),
            term_lists: Vec::new(),
            factors: Vec::new(),
        };
        let (model, free) = (Model::parse(&text, "m").unwrap(), vec![None; names.len()]);
        let table = Table::new(model, Eigen::H, free, None, polynomial).unwrap();
        let export = exported(&table, language, false);
        for name in names {
            assert!(export.contains(&format!("Renamed: {name} is")), "{name}");
        }
    }
}

#[test]
#[ignore = "needs python3 and zstd"]
fn python_export_and_reader_give_the_tables_values() {
    sample_agrees(Language::Python);
    let keywords = run_in(
        Language::Python,
        "import keyword; print(*keyword.kwlist, sep=',')",
    );
    reserved_words_are_renamed(Language::Python, &keywords);

    let table = sample();
    for point in points() {
        let pairs = table.polynomial().couplings.iter().zip(&point);
        let pairs: Vec<String> = pairs
            .map(|(name, value)| format!("{name}={value}"))
            .collect();
        let output = run(
            &["python3", READER, "script", &pairs.join(",")],
            packed(SAMPLE),
        );
        let value: Vec<Rational> = output.lines().map(|line| line.parse().unwrap()).collect();
        assert_eq!(value, expected(&table, &point));
    }
}

#[test]
#[ignore = "needs Singular"]
fn singular_export_gives_the_tables_values() {
    sample_agrees(Language::Singular);
    let words = run_in(
        Language::Singular,
        "string(reservedNameList()); string(names(Top));",
    );
    reserved_words_are_renamed(Language::Singular, &words);
}

#[test]
#[ignore = "needs Macaulay2"]
fn macaulay2_export_gives_the_tables_values() {
    sample_agrees(Language::Macaulay2);
    let words = run_in(
        Language::Macaulay2,
        "scan(flatten(keys \\ dictionaryPath), print)",
    );
    reserved_words_are_renamed(Language::Macaulay2, &words);
}

#[test]
fn mathematica_export_avoids_its_patterns_and_keeps_labels_in_comments() {
    let text = exported(&sample(), Language::Mathematica, false);
    assert!(
        text.contains("charCouplings = {lambda, QQ, lambda1p};"),
        "{text}"
    );
    assert!(text.contains("charCombinationNames = {A, Z, myZbar, det, AZ};"));
    assert_eq!(text.matches("(*").count(), text.matches("*)").count());
}

#[test]
fn latex_export_tells_the_eigenvalue_from_a_coupling_called_lambda() {
    let text = exported(&sample(), Language::Latex, false);
    assert!(
        text.contains(r"$2\,A = \lambda") && text.contains(r"- \hat\lambda$"),
        "{text}"
    );
    assert!(!text.contains(r"\input"));
}
