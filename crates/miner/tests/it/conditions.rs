//! `conditions`, with `scan` as the judge of what it writes.

use std::fs;
use std::process::Command;

use miner_model::Model;

use crate::support::{Finished, Sandbox, repository};

/// A complex singlet with a Z4 symmetry, without the term `abs2(S)*X^2` that it allows, with a coupling
/// squared, and with names that the languages reserve or cannot spell.
const AWKWARD: &str = r#"
name = "awkward_one"
real_fields = ["X"]
complex_fields = ["S_1"]
parameters = ["lambda", "κ'", "int", "INT", "m"]
potential = "lambda*abs2(S_1)^2 + κ'^2*(S_1^4 + h.c.)/2 + (int - INT/3 + 1)*X^4 + m*X^2"
"#;

const PYTHON_DRIVER: &str = "import csv, conditions
for row in csv.DictReader(open('points.csv', encoding='utf-8')):
    print(conditions.is_bounded(**{name: row[name] for name in row if 'expected' not in name}))";

/// Runs a tool in the sandbox. `None` if it is not installed, unless tools are required.
fn tool(sandbox: &Sandbox, words: &[&str]) -> Option<String> {
    let mut command = Command::new(words[0]);
    let output = command
        .args(&words[1..])
        .current_dir(sandbox.path(""))
        .output();
    let is_optional = words[0] != "python3" && std::env::var_os("MINER_REQUIRE_TOOLS").is_none();
    match output {
        Err(_) if is_optional => None,
        output => Some(Finished::from(output.expect(words[0])).exits(0).stdout),
    }
}

/// Writes points with whole couplings from −2 to 2. Every other one has no negative coupling among its
/// first three, so that large models are bounded often enough.
fn write_lattice(sandbox: &Sandbox, names: &[String], count: usize) {
    let mut random = fastrand::Rng::with_seed(1);
    let mut rows = vec![names.join(",")];
    for row in 0..count {
        let values = (0..names.len()).map(|column| {
            let value = random.i32(-2..=2);
            (if row % 2 == 0 && column < 3 {
                value.abs()
            } else {
                value
            })
            .to_string()
        });
        rows.push(values.collect::<Vec<_>>().join(","));
    }
    sandbox.write("points.csv", rows.join("\n") + "\n");
}

/// The verdict for each row of `points.csv`.
fn verdicts(sandbox: &Sandbox, model: &str) -> Vec<String> {
    let scanned = sandbox
        .run(&format!("scan {model} points.csv"))
        .exits(0)
        .stdout;
    let mut rows = scanned
        .lines()
        .map(|line| line.split(',').collect::<Vec<_>>());
    let column = rows
        .next()
        .unwrap()
        .iter()
        .position(|name| *name == "verdict")
        .unwrap();
    rows.map(|row| row[column].to_owned()).collect()
}

/// Writes `conditions.py`. Returns its couplings, and whether the conditions are closed.
fn write_python(sandbox: &Sandbox, source: &str) -> (Vec<String>, bool) {
    let object = sandbox
        .run(&format!("conditions {source} --to python --json"))
        .exits(0)
        .json();
    sandbox.write("conditions.py", object["text"].as_str().unwrap());
    let couplings = serde_json::from_value(object["couplings"].clone()).unwrap();
    (couplings, object["closed"] == true)
}

/// Only conditions that are not closed may give no answer, and only at a flat point.
fn python_agrees(sandbox: &Sandbox, model: &str, is_closed: bool) {
    let answers = tool(sandbox, &["python3", "-B", "-c", PYTHON_DRIVER]).unwrap();
    let verdicts = verdicts(sandbox, model);
    assert_eq!(answers.lines().count(), verdicts.len(), "{model}");
    // Points that are all rejected show little, unless the potential is flat everywhere.
    assert!(
        verdicts.iter().any(|v| v == "bounded") || verdicts.iter().all(|v| v == "flat"),
        "{model}"
    );
    for (row, (answer, verdict)) in answers.lines().zip(&verdicts).enumerate() {
        let is_right = match (answer, &verdict[..]) {
            ("True", "bounded") | ("False", "unbounded" | "flat") => true,
            ("None", "flat") => !is_closed,
            _ => false,
        };
        assert!(is_right, "{model}, row {row}: {answer} for {verdict}");
    }
}

/// Compares the Python form on the model's reference rows, if it has any, and on whole numbers.
fn catalogue_model_agrees(name: &str, source: &str, closed_points: usize, other_points: usize) {
    let sandbox = Sandbox::new();
    let (couplings, is_closed) = write_python(&sandbox, source);
    for folder in ["verdicts", "multiplets"] {
        if let Ok(rows) = fs::read(repository(&format!("tests/reference/{folder}/{name}.csv"))) {
            sandbox.write("points.csv", rows);
            python_agrees(&sandbox, name, is_closed);
        }
    }
    let count = if is_closed {
        closed_points
    } else {
        other_points
    };
    if count > 0 {
        write_lattice(&sandbox, &couplings, count);
        python_agrees(&sandbox, name, is_closed);
    }
}

#[test]
fn inert_doublet_model_has_the_textbook_conditions() {
    let sandbox = Sandbox::new();
    let expected = "idm is bounded from below if and only if
  L1 > 0                               [phi1 alone]
  L2 > 0                               [phi2 alone]
  L3 + 2*sqrt(L1*L2) > 0               [phi1, phi2: charge-breaking]
  L3 + L4 - |L5| + 2*sqrt(L1*L2) > 0   [phi1, phi2: neutral]
";
    let mined = sandbox
        .run("conditions idm")
        .exits(0)
        .notes("mined the table");
    assert_eq!(mined.notes("agree with proved verdicts").stdout, expected);
    let read = sandbox.run("conditions output/idm.e.json.zst").exits(0);
    assert_eq!(read.stdout, expected);
}

#[test]
fn seesaw_is_short_and_its_orbit_space_is_no_rectangle() {
    let sandbox = Sandbox::new();
    let text = sandbox.run("conditions type2-seesaw").exits(0).stdout;
    assert!(text.lines().count() <= 15, "{text}");
    let point = "conditions type2-seesaw --set L=4,L1=-5/2,L2=1,L3=2,L4=-2/5";
    sandbox.run(point).exits(0).prints("always");
    let flat = "conditions type2-seesaw --set L=4,L1=-2,L2=1,L3=0,L4=0";
    sandbox.run(flat).exits(0).prints("never");
}

#[test]
fn pages_of_inequalities_are_stated_by_their_roots() {
    let sandbox = Sandbox::new();
    let text = sandbox.run("conditions 3hdm-a4").exits(0);
    let text = text.prints("z1 = f1/f1'. The prime is ∂/∂L0").stdout;
    assert!(
        text.lines().count() < 90 && !text.contains("no root"),
        "{text}"
    );
}

#[test]
fn python_agrees_with_scan() {
    for name in [
        "example-quadratic",
        "n2hdm",
        "type2-seesaw",
        "two-real-scalars",
        "z3-dm",
    ] {
        catalogue_model_agrees(name, name, 1000, 150);
    }
}

#[test]
#[ignore = "takes half an hour"]
fn python_agrees_with_scan_for_every_published_table() {
    let mut compared = 0;
    for name in miner_model::catalogue_names() {
        let table = repository(&format!("output/{name}.e.json.zst"));
        if table.exists() {
            catalogue_model_agrees(name, table.to_str().unwrap(), 10_000, 0);
            println!("{name} agrees");
            compared += 1;
        }
    }
    assert!(compared >= 16);
}

#[test]
fn slice_with_more_symmetry_is_closed() {
    let sandbox = Sandbox::new();
    let slice = "2hdm --set L6_re=0,L6_im=0,L7_re=0,L7_im=0,L1=2";
    let text = sandbox.run(&format!("conditions {slice}")).exits(0);
    text.prints("L3 + L4 - sqrt(L5_re^2 + L5_im^2) + sqrt(2*L2) > 0");
    let (couplings, is_closed) = write_python(&sandbox, slice);
    assert!(is_closed);
    write_lattice(&sandbox, &couplings, 500);
    python_agrees(&sandbox, slice, true);
}

#[test]
fn slice_on_which_a_square_root_is_a_number_has_a_plain_bound() {
    let sandbox = Sandbox::new();
    let text = sandbox.run("conditions idm --set L1=1,L2=4").exits(0);
    text.prints("  L3 + 4 > 0")
        .prints("  L3 + L4 - |L5| + 4 > 0");
}

#[test]
fn model_that_lacks_a_term_uses_the_larger_family() {
    let sandbox = Sandbox::new();
    sandbox.write("awkward.toml", AWKWARD);
    let (couplings, is_closed) = write_python(&sandbox, "awkward.toml");
    assert_eq!(couplings, ["lambda", "κ'", "int", "INT"]);
    write_lattice(
        &sandbox,
        Model::parse(AWKWARD, "awkward").unwrap().couplings(),
        500,
    );
    python_agrees(&sandbox, "awkward.toml", is_closed);
}

#[test]
fn c_and_fortran_compile_and_agree_with_scan() {
    for model in ["awkward.toml", "type2-seesaw"] {
        let sandbox = Sandbox::new();
        sandbox.write("awkward.toml", AWKWARD);
        let export = |to: &str| {
            sandbox
                .run(&format!("conditions {model} --to {to} --json"))
                .exits(0)
                .json()
        };
        let c = export("c");
        let couplings: Vec<String> = serde_json::from_value(c["couplings"].clone()).unwrap();
        write_lattice(&sandbox, &couplings, 300);
        let expected = verdicts(&sandbox, model)
            .into_iter()
            .map(|v| u8::from(v == "bounded").to_string());
        let expected: Vec<String> = expected.collect();
        let points = fs::read_to_string(sandbox.path("points.csv")).unwrap();
        let calls = |call: fn(&str) -> String| points.lines().skip(1).map(call).collect::<String>();

        let c_main = calls(|row| format!("printf(\"%d\\n\", is_bounded({row}));\n"));
        let c = c["text"].as_str().unwrap();
        assert!(c.contains("doubles"));
        sandbox.write(
            "main.c",
            format!("{c}#include <stdio.h>\nint main(void) {{\n{c_main}}}\n"),
        );
        let f_main = calls(|row| {
            format!(
                "print '(i1)', merge(1, 0, is_bounded({}d0))\n",
                row.replace(',', "d0,")
            )
        });
        let fortran = export("fortran")["text"].as_str().unwrap().to_owned();
        sandbox.write(
            "main.f90",
            format!("{fortran}program main\nuse bfb_conditions\n{f_main}end program\n"),
        );
        for compiler in [
            ["cc", "-std=c99", "main.c"],
            ["gfortran", "-std=f2003", "main.f90"],
        ] {
            if tool(
                &sandbox,
                &[&compiler[..], &["-Wall", "-Werror", "-lm"]].concat(),
            )
            .is_some()
            {
                let printed = tool(&sandbox, &[sandbox.path("a.out").to_str().unwrap()]).unwrap();
                assert_eq!(
                    printed.lines().collect::<Vec<_>>(),
                    expected,
                    "{model} {compiler:?}"
                );
            }
        }
    }
}

#[test]
fn latex_is_typeset() {
    let sandbox = Sandbox::new();
    sandbox.write("awkward.toml", AWKWARD);
    for model in ["awkward.toml --set int=1/2", "z3-dm", "3hdm-delta54"] {
        let document = sandbox
            .run(&format!("conditions {model} --to latex"))
            .exits(0);
        sandbox.write("page.tex", document.prints("\\item").stdout);
        if let Some(log) = tool(
            &sandbox,
            &[
                "pdflatex",
                "-halt-on-error",
                "-interaction=nonstopmode",
                "page.tex",
            ],
        ) {
            assert!(
                log.contains("(1 page") && !log.contains("Overfull"),
                "{log}"
            );
        }
    }
}

#[test]
fn what_cannot_be_given_is_refused_with_its_reason() {
    let sandbox = Sandbox::new();
    let doubles = sandbox.run("conditions two-real-scalars --to c").exits(2);
    assert!(doubles.notes("degree 4").stdout.is_empty());
    sandbox
        .run("conditions idm --set L9=1")
        .exits(2)
        .notes("L9");
    let slice = sandbox.run("run idm --eigen e --set L1=1").exits(0).stdout;
    let conflict = format!("conditions {} --set L1=2", slice.trim());
    sandbox.run(&conflict).exits(2).notes("L1 = 1");
}

#[test]
fn table_that_lacks_a_factor_has_its_conditions_withheld() {
    let model = Model::from_catalogue("idm").unwrap();
    let family = miner_conditions::Family::new(&model, &vec![None; 5]).unwrap();
    let mut table = family.mine(60.0).unwrap();
    table
        .factors
        .retain(|factor| factor.label != "charge-breaking");
    let error = family.conditions(&table).unwrap_err();
    assert!(
        matches!(error, miner_conditions::Error::Withheld(_)),
        "{error}"
    );
}

#[test]
fn site_shows_the_conditions_beside_the_table() {
    let sandbox = Sandbox::new();
    sandbox.run("run example-quartic --out mined").exits(0);
    sandbox.run("publish mined --to site").exits(0);
    let page = fs::read_to_string(sandbox.path("site/index.html")).unwrap();
    assert!(page.contains("b + sqrt(a*c) &#62; 0"), "{page}");
}
