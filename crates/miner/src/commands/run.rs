//! `miner run`

use std::sync::Arc;
use std::time::Duration;

use serde_json::json;

use crate::error::{Error, Result};
use crate::job::{self, JobOptions, Ledger, OutFolder, Outcome, Share, Stop, WorkFolder};
use crate::output::{Output, note};

/// Mine a table; the same command resumes an interrupted job
#[derive(clap::Args)]
#[command(after_help = "Examples:
  miner run 3hdm-z3
  miner run idm --eigen e --set L1=1,L2=1/2
  miner run my-model.toml --shard 3/16 --time-limit 11h --work /scratch/work")]
pub struct Args {
    #[command(flatten)]
    job: JobOptions,

    #[command(flatten)]
    out: OutFolder,

    #[command(flatten)]
    work: WorkFolder,

    /// Do only the I-th of N shares, counting from 0; a later run without it writes the table
    #[arg(long, value_name = "I/N")]
    shard: Option<Share>,

    /// Save and stop after this long: 90s, 45m, 1h30m or 01:30:00
    #[arg(long, value_name = "T", value_parser = job::parse_time_limit)]
    time_limit: Option<Duration>,

    /// Start a job even if the plan calls it hopeless
    #[arg(long)]
    force: bool,
}

pub fn run(args: &Args, out: &Output) -> Result {
    let stop = Stop::watch(args.time_limit)?;
    let ledger = Arc::new(Ledger::open(args.job.job()?, &args.work.work)?);
    let share = args.shard.unwrap_or(Share::All);
    match job::mine(&ledger, share, &args.out.out, args.force, &stop)? {
        Outcome::Table(table) => out.table(&table),
        Outcome::ShareDone => {
            note("this shard's share is done; a run without --shard writes the table");
            if out.is_json() {
                out.result(&json!({ "table": null }), "")
            } else {
                Ok(())
            }
        }
        Outcome::NeededAgain => Err(Error::Stopped(
            "this shard's share of the current stage is done and saved. Later stages need it: run \
             it again when the other shards have ended."
                .to_owned(),
        )),
    }
}
