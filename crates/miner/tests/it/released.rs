//! What the first release wrote still opens whole, and its jobs go on where they were.

use std::fs;
use std::process::Command;

use serde_json::Value;

use crate::jobs::{journals, mined};
use crate::support::{Sandbox, repository};

const E: &str = "3hdm-z3.toml";
const H: &str = "3hdm-z3.toml --eigen h --max-level 4 \
                 --set L1=1,L2=2,L3=3,L4=1,L5=2,L6=-1,L7=1,L8=3,L9=5,L10=2";
const TABLES: [&str; 2] = [
    "3hdm-z3.e.json.zst",
    "3hdm-z3.level4.slice-77844e19d2df.h.json.zst",
];

fn released() -> Sandbox {
    let sandbox = Sandbox::new();
    let mut copy = Command::new("cp");
    copy.arg("-r").arg(repository("tests/released/."));
    assert!(copy.arg(sandbox.path("")).status().unwrap().success());
    sandbox
}

/// How many units are saved of the stage that has `total`.
fn saved(sandbox: &Sandbox, job: &str, total: u64) -> u64 {
    let status = sandbox.run(&format!("status {job} --json")).exits(0);
    assert!(!status.stderr.contains("damaged"), "{status:?}");
    let status = status.json();
    let mut stages = status["stages"].as_array().unwrap().iter();
    let stage = stages.find(|stage| stage["units_total"] == total);
    stage.expect("the stage is known")["units_done"]
        .as_u64()
        .unwrap()
}

#[test]
fn half_finished_jobs_go_on_from_their_units_to_the_same_bytes() {
    for (job, table, total) in [(E, TABLES[0], 64), (H, TABLES[1], 72)] {
        let sandbox = released();
        let old = journals(&sandbox);
        assert_eq!(saved(&sandbox, job, total), total / 2);
        let run = sandbox.run(&format!("run {job}")).exits(0);
        run.notes(&format!("reused {} of {total} units", total / 2));
        let expected = fs::read(sandbox.path("site").join(table)).unwrap();
        assert!(mined(&sandbox, job) == expected, "{table} differs");
        assert_eq!(saved(&sandbox, job, total), total);

        // Without the old journal the new one is left, and it holds only the other half.
        old.iter().for_each(|path| fs::remove_file(path).unwrap());
        let new = fs::read(&journals(&sandbox)[0]).unwrap();
        let text = String::from_utf8_lossy(&new);
        let keys = text.split("unit/").skip(1);
        let keys = keys.filter(|rest| rest.split('/').nth(1) == Some(&total.to_string()));
        assert_eq!(keys.count() as u64, total / 2);
    }
}

#[test]
fn job_that_is_now_cut_into_other_sectors_goes_on_with_its_own() {
    let sandbox = released();
    let run = sandbox.run("run components.toml --work uncut").exits(0);
    let path = run.notes("reused 13 finished results").stdout;
    let [new, old] = [path.trim(), "uncut/components.e.json.zst"].map(|p| sandbox.path(p));
    assert!(fs::read(new).unwrap() == fs::read(old).unwrap());
}

#[test]
fn index_and_tables_are_listed_fetched_and_kept() {
    let sandbox = released();
    let index = || -> Value {
        serde_json::from_slice(&fs::read(sandbox.path("site/index.json")).unwrap()).unwrap()
    };
    let before = index();
    let listed = sandbox.run("fetch --list --from site --json").exits(0);
    for (number, (table, degree)) in TABLES.into_iter().zip([28, 108]).enumerate() {
        let entry = before["tables"][number].as_object().unwrap();
        for (key, value) in entry {
            assert_eq!(&listed.json()["tables"][number][key], value, "{key}");
        }
        sandbox
            .run(&format!("fetch {table} --from site --out here"))
            .exits(0);
        let shown = sandbox.run(&format!("show here/{table} --json")).exits(0);
        assert_eq!(shown.json()["degree"], degree);
    }
    // The model file is still taken for the potential that the table was mined from.
    let fetched = sandbox.run("fetch 3hdm-z3.toml --from site --out here");
    fetched.exits(0).notes("already here");
    let published = sandbox.run("publish here --to site");
    published.exits(0).prints("2 tables (0 new)");
}
