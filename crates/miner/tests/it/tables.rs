//! `models`, `show`, `eval`, `verify` and `export`, on mined tables.

use std::fs;
use std::path::Path;
use std::process::Command;

use miner_model::parse_polynomial;
use serde_json::{Value, json};

use crate::support::{Finished, Sandbox, repository};

const IDM: &str = "L1=1,L2=2,L3=-1/2,L4=0.3,L5=7";

/// Changes the document inside a table, and packs it again.
pub fn tamper(path: &Path, change: impl FnOnce(&mut Value)) {
    let text = zstd::decode_all(fs::read(path).unwrap().as_slice()).unwrap();
    let mut table: Value = serde_json::from_slice(&text).unwrap();
    change(&mut table);
    let degree = |f: &Value| f["degree"].as_u64().unwrap() * f["multiplicity"].as_u64().unwrap();
    table["degree"] = json!(
        table["factors"]
            .as_array()
            .unwrap()
            .iter()
            .map(degree)
            .sum::<u64>()
    );
    fs::write(
        path,
        zstd::encode_all(table.to_string().as_bytes(), 1).unwrap(),
    )
    .unwrap();
}

fn mine(sandbox: &Sandbox, job: &str) -> String {
    let run = sandbox.run(&format!("run {job} --json")).exits(0);
    run.json()["table"].as_str().unwrap().to_owned()
}

fn eval(sandbox: &Sandbox, arguments: &str) -> Value {
    let run = sandbox.run(&format!("eval {arguments} --json"));
    run.exits(0).json()["coefficients"].clone()
}

#[test]
fn models_lists_the_catalogue_and_prints_a_file() {
    let sandbox = Sandbox::new();
    sandbox.run("models").exits(0).prints("Inert doublet model");
    let file = fs::read_to_string(repository("models/idm.toml")).unwrap();
    assert_eq!(sandbox.run("models idm").stdout, file);
}

#[test]
fn elementary_examples_read_as_in_the_paper() {
    let sandbox = Sandbox::new();
    let show = |model| {
        sandbox
            .run(&format!("show {}", mine(&sandbox, model)))
            .exits(0)
    };
    show("example-quadratic").prints("Char(λ) = (a - λ)*(c - λ) - b^2\n");
    show("example-quartic").prints("Char(λ) = (a - λ)*(c - λ)*((a - λ)*(c - λ) - b^2)^2\n");
    show("idm")
        .prints("= 1/2^136*f1*")
        .prints("4*(L1 - λ)*(L2 - λ) - (L3 + L4 + L5)^2\n");
    let point = sandbox.run("eval example-quadratic --set a=1,b=1/2,c=2");
    assert_eq!(point.stdout, "λ^2 - 3*λ + 7/4\n");
}

#[test]
fn table_and_model_give_one_value() {
    let sandbox = Sandbox::new();
    for job in [
        "idm",
        "idm --eigen e",
        "idm --max-level 3",
        "idm --set L2=2,L4=0.3",
    ] {
        let from_table = eval(&sandbox, &format!("{} --set {IDM}", mine(&sandbox, job)));
        assert_eq!(
            from_table,
            eval(&sandbox, &format!("{job} --set {IDM}")),
            "{job}"
        );
    }
}

#[test]
fn table_refuses_what_it_does_not_hold() {
    let sandbox = Sandbox::new();
    let table = mine(&sandbox, "example-quartic --set a=1");
    for (options, message) in [
        ("--set a=2,b=1,c=1", "mined with --set a=1"),
        ("--set b=1,c=1 --eigen e", "mined with --eigen h"),
        ("--set b=1,c=1 --max-level 1", "mined with --max-level 2"),
        ("--set b=1", "no value for c"),
    ] {
        sandbox
            .run(&format!("eval {table} {options}"))
            .exits(2)
            .notes(message);
    }
}

#[test]
fn zero_of_an_e_table_is_computed_from_the_model() {
    let sandbox = Sandbox::new();
    let (table, zero) = (
        mine(&sandbox, "example-quartic --eigen e"),
        "--set a=1,b=1,c=1",
    );
    sandbox
        .run(&format!("eval {table} {zero}"))
        .exits(0)
        .notes("from its model");
    let from_model = eval(&sandbox, &format!("example-quartic --eigen e {zero}"));
    assert_eq!(eval(&sandbox, &format!("{table} {zero}")), from_model);
}

#[test]
fn verify_fails_any_change_to_the_polynomial() {
    let changes: [fn(&mut Value); 4] = [
        |table| {
            let factors = table["factors"].as_array_mut().unwrap().iter_mut();
            let lists = factors.filter_map(|factor| factor.get_mut("terms")?.as_array_mut());
            lists.max_by_key(|terms| terms.len()).unwrap()[7][0] = json!("77");
        },
        |table| drop(table["factors"].as_array_mut().unwrap().pop()),
        |table| table["factors"][0]["multiplicity"] = json!(3),
        |table| table["factors"][0]["degree"] = json!(0),
    ];
    let sandbox = Sandbox::new();
    for name in ["idm.h", "2hdm.e", "3hdm-z3.e"] {
        let original = fs::read(repository(&format!("output/{name}.json.zst"))).unwrap();
        let path = sandbox.write("t.json.zst", &original);
        tamper(&path, |_| ());
        assert_eq!(
            sandbox.run("verify t.json.zst --json").exits(0).json()["ok"],
            true
        );
        for change in changes {
            tamper(&sandbox.write("t.json.zst", &original), change);
            assert_eq!(
                sandbox.run("verify t.json.zst --json").exits(1).json()["ok"],
                false
            );
        }
    }
}

#[test]
fn verify_fails_a_factor_that_overstates_its_degree() {
    let sandbox = Sandbox::new();
    let original = fs::read(repository("output/3hdm-z3.e.json.zst")).unwrap();
    tamper(&sandbox.write("t.json.zst", original), |table| {
        let mut factors = table["factors"].as_array_mut().unwrap().iter_mut();
        factors.find(|factor| factor["degree"] == 10).unwrap()["degree"] = json!(11);
    });
    sandbox.run("verify t.json.zst").exits(1);
}

#[test]
fn hopeless_expansion_is_refused() {
    let sandbox = Sandbox::new();
    let export = |job| {
        sandbox.run(&format!(
            "export {} --to python --expand",
            mine(&sandbox, job)
        ))
    };
    export("idm").exits(2).notes("without --expand");
    export("example-quartic")
        .exits(0)
        .prints("def expanded(a, b, c)");
}

#[test]
#[ignore = "needs python3, zstd, Singular and Macaulay2"]
fn exports_of_published_tables_give_what_eval_gives() {
    let sandbox = Sandbox::new();
    let z3 = "L1=1,L2=2,L3=3,L4=-1/2,L5=1/3,L6=5,L7=-2,L8=7,L9=3/4,L10=1,L11=-3,L12=2";
    for (name, point) in [
        ("idm.h", "L1=1,L2=2,L3=-1/2,L4=3/10,L5=7"),
        ("3hdm-z3.e", z3),
    ] {
        let table = repository(&format!("output/{name}.json.zst"));
        fs::copy(table, sandbox.path("t.json.zst")).unwrap();
        let expected = eval(&sandbox, &format!("t.json.zst --set {point}"));
        let expected: Vec<&str> = expected
            .as_array()
            .unwrap()
            .iter()
            .flat_map(Value::as_str)
            .collect();
        let run = |line: &[&str]| {
            let mut command = Command::new(line[0]);
            let output = command
                .args(&line[1..])
                .current_dir(sandbox.path(""))
                .output();
            Finished::from(output.unwrap()).exits(0).stdout
        };
        let run_export = |format: &str, call: String, line: &[&str]| {
            let export = sandbox
                .run(&format!("export t.json.zst --to {format}"))
                .exits(0);
            sandbox.write("script", export.stdout + &call);
            run(line)
        };

        let values: Vec<&str> = point.split(['=', ',']).skip(1).step_by(2).collect();
        let reader = repository("scripts/read_table.py");
        let call = format!("print(*coefficients(*{values:?}))");
        for output in [
            run(&["python3", reader.to_str().unwrap(), "t.json.zst", point]),
            run_export("python", call, &["python3", "script"]),
        ] {
            assert_eq!(output.split_whitespace().collect::<Vec<_>>(), expected);
        }
        let terms = expected
            .iter()
            .enumerate()
            .map(|(k, c)| format!("({c})*lam^{k}"));
        let expected = parse_polynomial(&terms.collect::<Vec<_>>().join("+")).unwrap();
        let call = format!("charPoly({})", values.join(", "));
        for output in [
            run_export(
                "singular",
                format!("{call};"),
                &["Singular", "-q", "--no-rc", "script"],
            ),
            run_export(
                "macaulay2",
                format!("print toString {call}"),
                &["M2", "--script", "script"],
            ),
        ] {
            assert_eq!(parse_polynomial(&output).unwrap(), expected);
        }
    }
}
