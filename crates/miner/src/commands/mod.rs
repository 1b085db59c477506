//! The subcommands. Each module has an `Args` and a `run`.

mod completions;
mod scan;

use crate::error::Result;
use crate::output::Output;

/// The subcommands, in the order of `--help`.
#[derive(clap::Subcommand)]
pub enum Command {
    Scan(scan::Args),
    Completions(completions::Args),
}

impl Command {
    /// Does what the command line asks.
    pub fn run(self, out: &Output) -> Result {
        match self {
            Self::Scan(args) => scan::run(&args, out),
            Self::Completions(args) => completions::run(&args, out),
        }
    }
}
