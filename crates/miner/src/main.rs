//! The `miner` command: arguments, progress, Slurm and plots. The algebra is in the libraries.

#![forbid(unsafe_code)]
// `println!` panics on a closed pipe, so everything goes through `output`.
#![deny(clippy::print_stdout, clippy::print_stderr)]

mod arguments;
mod cli;
mod columns;
mod commands;
mod error;
mod human;
mod job;
mod output;
mod plot;
mod progress;
mod scan;
mod slurm;
mod tables;
mod threads;
mod verification;

use std::process::ExitCode;

use cli::Cli;
use output::Output;

fn main() -> ExitCode {
    let cli = Cli::from_command_line();
    // Cargo hides a build script's warning when it installs from git or from a registry.
    if !miner_flint::is_optimised() {
        output::note(
            "warning: FLINT was built without optimisation, and is about three times as slow; \
             build again from scratch with CC=\"cc -O2\"",
        );
    }
    let out = Output::new(cli.json);
    match threads::start_pool(cli.threads).and_then(|()| cli.command.run(&out)) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            out.error(&error);
            ExitCode::from(error.status())
        }
    }
}
