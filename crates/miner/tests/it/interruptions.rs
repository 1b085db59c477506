//! Jobs that are killed, stopped, damaged and shared end with the bytes of an undisturbed one.

use std::fs;
use std::process::{Child, Command};
use std::sync::LazyLock;
use std::thread::sleep;
use std::time::{Duration, Instant};

use crate::jobs::{journals, mined};
use crate::support::{Finished, Sandbox};

/// Long enough to be interrupted, with stages that shards divide.
pub const MODEL: &str = "3hdm-z3";

/// The table of an undisturbed run, and the time that it took.
pub static UNDISTURBED: LazyLock<(Vec<u8>, Duration)> = LazyLock::new(|| {
    let start = Instant::now();
    (mined(&Sandbox::new(), MODEL), start.elapsed())
});

#[track_caller]
pub fn assert_ends_undisturbed(sandbox: &Sandbox) {
    assert!(mined(sandbox, MODEL) == UNDISTURBED.0, "the tables differ");
    let files = fs::read_dir(sandbox.path("output")).unwrap().count();
    assert_eq!(files, 1, "something was left beside the table");
}

#[track_caller]
pub fn wait_until(mut condition: impl FnMut() -> bool) {
    let start = Instant::now();
    while !condition() {
        assert!(start.elapsed() < Duration::from_secs(300), "waited in vain");
        sleep(Duration::from_millis(2));
    }
}

pub fn send(signal: &str, process: impl ToString) {
    let mut kill = Command::new("sh");
    kill.args(["-c", r#"kill -s "$0" "$1""#, signal, &process.to_string()]);
    assert!(kill.status().unwrap().success());
}

fn start(sandbox: &Sandbox, options: &[&str]) -> Child {
    sandbox
        .command(&[&["run", MODEL], options].concat())
        .spawn()
        .unwrap()
}

fn end(child: Child) -> Finished {
    child.wait_with_output().unwrap().into()
}

#[test]
fn thirty_kills_with_changing_threads_and_shards() {
    let mut random = fastrand::Rng::with_seed(1802);
    let (mut sandbox, mut kills) = (Sandbox::new(), 0);
    while kills < 30 {
        let shards = random.usize(0..4);
        let mut options = vec![format!("--threads={}", random.usize(1..4))];
        options
            .extend((shards > 0).then(|| format!("--shard={}/{shards}", random.usize(0..shards))));
        let mut child = start(
            &sandbox,
            &options.iter().map(String::as_str).collect::<Vec<_>>(),
        );
        let deadline = Instant::now() + UNDISTURBED.1.mul_f64(random.f64() / 6.0);
        wait_until(|| Instant::now() >= deadline || child.try_wait().unwrap().is_some());
        child.kill().unwrap();
        let run = end(child);
        assert!(!run.stderr.contains("damaged"), "{run:?}");
        match run.status {
            None => kills += 1,
            Some(0) if shards == 0 => {
                assert_ends_undisturbed(&sandbox);
                sandbox = Sandbox::new();
            }
            Some(status) => assert!([0, 75].contains(&status), "{run:?}"),
        }
    }
    assert_ends_undisturbed(&sandbox);
}

#[test]
fn signals_and_the_time_limit_save_and_exit_75() {
    let sandbox = Sandbox::new();
    sandbox
        .run(&format!("run {MODEL} --time-limit 0.01s"))
        .exits(75)
        .notes("the time limit");
    for signal in ["TERM", "INT", "USR1"] {
        let before = journals(&sandbox).len();
        let child = start(&sandbox, &["--threads=1"]);
        wait_until(|| journals(&sandbox).len() > before);
        send(signal, child.id());
        let sent = Instant::now();
        end(child)
            .exits(75)
            .notes(&format!("stopped by SIG{signal}"));
        assert!(sent.elapsed() < Duration::from_secs(5));
    }
    let status = sandbox
        .run(&format!("status {MODEL} --json"))
        .exits(0)
        .json();
    assert!(status["units_done"].as_u64() < status["units_total"].as_u64());
    sandbox
        .run(&format!("run {MODEL}"))
        .exits(0)
        .notes("reused");
    assert_ends_undisturbed(&sandbox);
}

#[test]
fn damaged_and_truncated_checkpoints_are_reported_once_and_recomputed() {
    let damages: [fn(&mut Vec<u8>); 3] = [
        |bytes| bytes.truncate(bytes.len() / 2),
        |bytes| bytes.iter_mut().step_by(97).for_each(|byte| *byte ^= 1),
        Vec::clear,
    ];
    for damage in damages {
        let sandbox = Sandbox::new();
        let table = mined(&sandbox, "idm");
        let journal = &journals(&sandbox)[0];
        let mut bytes = fs::read(journal).unwrap();
        damage(&mut bytes);
        fs::write(journal, bytes).unwrap();
        sandbox
            .run("run idm --out second")
            .exits(0)
            .notes("damaged checkpoint");
        assert_eq!(mined(&sandbox, "idm --out second"), table);
        let later = sandbox.run("run idm --out third").exits(0);
        assert!(!later.stderr.contains("damaged"), "{later:?}");
    }
}

/// A limit on file size fails a write as a full disk does, and needs no privileges.
#[test]
fn full_disk_is_a_clear_error_and_the_job_resumes() {
    let sandbox = Sandbox::new();
    let run_with_room_for = |blocks: &str, out: &str| {
        let mut shell = Command::new("sh");
        shell.args(["-c", r#"ulimit -f "$1" && exec "$0" run "$2" --out "$3""#]);
        shell.args([env!("CARGO_BIN_EXE_miner"), blocks, MODEL, out]);
        let run = Finished::from(shell.current_dir(sandbox.path("")).output().unwrap());
        run.exits(1).notes("the disk is full")
    };
    run_with_room_for("16", "output").notes(".journal");
    assert_ends_undisturbed(&sandbox);
    run_with_room_for("16", "second").notes(".json.zst");
    assert_eq!(fs::read_dir(sandbox.path("second")).unwrap().count(), 0);
}

#[test]
fn two_processes_on_one_job_do_no_harm() {
    let sandbox = Sandbox::new();
    let children = [(); 2].map(|()| start(&sandbox, &["--threads=1"]));
    for child in children {
        let run = end(child).exits(0);
        assert!(!run.stderr.contains("damaged"), "{run:?}");
    }
    assert_ends_undisturbed(&sandbox);
}

#[test]
fn shards_that_all_exit_0_have_done_every_unit() {
    let sandbox = Sandbox::new();
    let round = || {
        let children =
            ["--shard=0/3", "--shard=1/3", "--shard=2/3"].map(|shard| start(&sandbox, &[shard]));
        let statuses = children.map(|child| end(child).status);
        assert!(
            statuses.iter().all(|status| matches!(status, Some(0 | 75))),
            "{statuses:?}"
        );
        statuses == [Some(0); 3]
    };
    assert!((0..50).any(|_| round()));
    assert!(!sandbox.path("output").exists(), "a shard wrote the table");
    let status = sandbox
        .run(&format!("status {MODEL} --json"))
        .exits(0)
        .json();
    let stages = status["stages"].as_array().unwrap();
    assert!(!stages.is_empty());
    assert!(
        stages
            .iter()
            .all(|stage| stage["units_done"] == stage["units_total"]),
        "{status:#}"
    );
    assert_ends_undisturbed(&sandbox);
}
