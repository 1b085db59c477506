//! The `miner` command: arguments, progress, Slurm and plots. The algebra is in the libraries.

#![forbid(unsafe_code)]
// `println!` panics on a closed pipe, so everything goes through `output`.
#![deny(clippy::print_stdout, clippy::print_stderr)]
#![allow(dead_code, unused_imports)]

mod arguments;
mod cli;
mod commands;
mod error;
mod human;
mod output;
mod progress;
mod threads;

use std::process::ExitCode;

use cli::Cli;
use output::Output;

fn main() -> ExitCode {
    let cli = Cli::from_command_line();
    let out = Output::new(cli.json);
    match threads::start_pool(cli.threads).and_then(|()| cli.command.run(&out)) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            out.error(&error);
            ExitCode::from(error.status())
        }
    }
}
