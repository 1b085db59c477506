//! What all commands share.

use crate::support::{Finished, Sandbox};

#[test]
fn completions_know_the_shared_options() {
    for shell in ["bash", "zsh", "fish"] {
        let run = Sandbox::new().run(&format!("completions {shell}"));
        run.exits(0).prints("threads");
    }
}

#[test]
fn version_names_flint_and_the_kernel() {
    let version = Sandbox::new().run("--version").exits(0).prints("FLINT 3.");
    version.prints(&format!("kernel: {}", miner_resultant::kernel_name()));
}

#[test]
fn closed_pipe_ends_quietly() {
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    let sandbox = Sandbox::new();
    let mut command = sandbox.command(&["completions", "bash"]);
    let run = Finished::from(command.stdout(writer).output().unwrap());
    assert_eq!(run.exits(0).stderr, "");
}

#[test]
fn zero_threads_are_refused() {
    let run = Sandbox::new().run("completions bash --threads 0");
    run.exits(2).notes("from 1 to");
}
