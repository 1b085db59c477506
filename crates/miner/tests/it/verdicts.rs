//! `miner check` and `miner spectrum`

use miner_charpoly::{InMemory, Job, mine};
use miner_model::{Eigen, Model};
use miner_table::Table;
use serde_json::json;

use crate::support::{Sandbox, repository};
use crate::tables::tamper;

/// (x² − xy − y²)², whose flat directions hold the golden ratio. Only roots prove it flat.
const GOLDEN: &str = "two-real-scalars --set L40=1,L31=-2,L22=-1,L13=2,L04=1";

#[test]
fn check_gives_the_papers_point_its_minimum() {
    let line = "check idm --set L1=1,L2=1,L3=1,L4=568/63,L5=-480/47";
    Sandbox::new()
        .run(line)
        .exits(0)
        .prints("bounded:")
        .prints("0.450776764607")
        .prints("neutral");
    let report = Sandbox::new()
        .run(&format!("{line} --json"))
        .exits(0)
        .json();
    assert_eq!(
        [&report["verdict"], &report["witness"]],
        [&json!("bounded"), &json!(null)]
    );
    assert!((report["minimum"].as_f64().unwrap() - 0.450776764607).abs() < 1e-12);
}

#[test]
fn a_witness_is_short_enough_to_check_by_hand() {
    let line = "check idm --set L1=1,L2=1,L3=-3,L4=2,L5=0";
    Sandbox::new()
        .run(line)
        .exits(0)
        .prints("charge-breaking")
        .prints("V = -1 exactly");
    let report = Sandbox::new()
        .run("check trsm --set LH=1,LS=-2,LX=1,LHS=9,LHX=0,LSX=9 --json")
        .exits(0)
        .json();
    assert_eq!(report["witness_potential"], "-2");
    assert_eq!(report["witness"]["H"], json!(["0", "0"]));
    assert_eq!(report["witness"]["S"], "1");
}

#[test]
fn a_flat_point_says_that_lower_orders_decide() {
    Sandbox::new()
        .run(&format!("check {GOLDEN}"))
        .exits(0)
        .prints("flat:")
        .prints("lower-order terms decide");
}

#[test]
fn a_model_past_every_limit_is_undecided_and_not_guessed() {
    let sandbox = Sandbox::new();
    let fields: Vec<_> = (0..24).map(|i| format!("x{i}")).collect();
    let potential = fields.join("^8 + ");
    sandbox.write("large.toml", format!("name = 'large'\nreal_fields = {fields:?}\nparameters = []\npotential = '{potential}^8 + x0^7*x1'"));
    let report = sandbox
        .run("check large.toml --json")
        .exits(3)
        .notes("too large")
        .json();
    assert_eq!(
        [&report["verdict"], &report["minimum"]],
        [&json!("undecided"), &json!(null)]
    );
}

#[test]
fn a_table_is_used_only_if_it_fits() {
    let sandbox = Sandbox::new();
    let model = Model::from_catalogue("two-real-scalars").unwrap();
    let polynomial = mine(
        &Job::new(model.clone(), Eigen::H, vec![None; 5], None).unwrap(),
        &InMemory,
    )
    .unwrap();
    Table::new(model, Eigen::H, vec![None; 5], None, polynomial)
        .unwrap()
        .write_into(sandbox.path("output"))
        .unwrap();
    let table = "output/two-real-scalars.h.json.zst";
    sandbox
        .run(&format!("check {GOLDEN}"))
        .exits(0)
        .notes(table)
        .prints("flat:")
        .prints("H polynomial");
    sandbox
        .run(&format!("check {GOLDEN} --no-table"))
        .exits(0)
        .prints("flat:")
        .prints("E polynomial");
    let [with, without] = [format!("--table {table}"), "--no-table".into()].map(|choice| {
        sandbox
            .run(&format!("spectrum {GOLDEN} --json {choice}"))
            .exits(0)
            .json()
    });
    assert_eq!(with, without);
    sandbox
        .run(&format!(
            "check example-quartic --set a=1,b=1,c=1 --table {table}"
        ))
        .exits(2)
        .notes("was mined from `two-real-scalars`");
    sandbox
        .run(&format!("spectrum {GOLDEN} --eigen e --table {table}"))
        .exits(2)
        .notes("leave one of them out");
    sandbox
        .run(&format!("check {GOLDEN} --table missing.json.zst"))
        .exits(2)
        .notes("missing.json.zst");
}

#[test]
fn no_answer_rests_on_a_wrong_table() {
    let sandbox = Sandbox::new();
    let table = "output/two-real-scalars.h.json.zst";
    let path = sandbox.write(table, std::fs::read(repository(table)).unwrap());
    tamper(&path, |table| {
        table["factors"][0]["terms"][0][0] = json!("77");
    });
    let spectrum = |choice: &str| sandbox.run(&format!("spectrum {GOLDEN} --json {choice}"));
    let right = spectrum("--no-table").exits(0).json();
    for choice in ["", &format!("--table {table}")] {
        let run = spectrum(choice).exits(0).notes("going on without a table");
        assert_eq!(run.json(), right);
    }

    // Every thread needs the table while one of them verifies it.
    let rows = "L40,L31,L22,L13,L04\n".to_owned() + &"1,-2,-1,2,1\n".repeat(12);
    sandbox.write("rows.csv", rows);
    sandbox
        .run("scan two-real-scalars rows.csv --threads 3")
        .exits(0)
        .notes("going on without a table")
        .notes("0 unbounded, 12 flat");
}

#[test]
fn spectrum_marks_a_negative_root_without_a_real_eigenvector() {
    let line = "spectrum example-quartic --set a=1,b=100,c=1";
    Sandbox::new()
        .run(line)
        .exits(0)
        .prints(" -99             2  no\n");
    let roots = Sandbox::new()
        .run(&format!("{line} --json"))
        .exits(0)
        .json()["roots"]
        .take();
    let summary = |root: &serde_json::Value| {
        json!([
            root["value"],
            root["multiplicity"],
            root["real_eigenvector"]
        ])
    };
    let summaries: Vec<_> = roots.as_array().unwrap().iter().map(summary).collect();
    assert_eq!(
        json!(summaries),
        json!([[-99.0, 2, false], [1.0, 2, true], [101.0, 2, true]])
    );
}

#[test]
fn a_missing_coupling_is_never_taken_as_zero() {
    for command in ["check", "spectrum"] {
        Sandbox::new()
            .run(&format!("{command} idm --set L1=1,L2=1,L3=1"))
            .exits(2)
            .notes("L4, L5");
    }
}

#[test]
fn a_spectrum_that_is_out_of_reach_points_to_the_smaller_polynomial() {
    let line = "spectrum 3hdm-a4 --eigen h --set L0=1,L1=2,L2=3,L3=5,L4=7";
    Sandbox::new()
        .run(line)
        .exits(2)
        .notes("59049")
        .notes("--eigen e");
}
