//! `miner submit`

use std::env;
use std::sync::Arc;
use std::time::Duration;

use serde_json::json;

use crate::error::{Error, Result};
use crate::job::{self, JobOptions, Ledger, OutFolder, Outcome, Share, Stop, WorkFolder};
use crate::output::{Output, note};
use crate::slurm::{Chain, History, Resources, Submitter};

/// A gathering step works this long on units that shards could do, before it queues for them.
/// It is well below the shortest time limit, or the step would never get to hand over.
const GATHERING_BUDGET: Duration = Duration::from_secs(10);

/// Run a job on Slurm, over as many time limits and preemptions as it needs
#[derive(clap::Args)]
#[command(after_help = "Examples:
  miner submit 3hdm-z3 --shards 4 --dry-run
  miner submit 3hdm-z3-cpv --shards 32 --threads 4 --time 02:00:00 --mem 16G --sbatch=--qos=long")]
pub struct Args {
    #[command(flatten)]
    job: JobOptions,

    #[command(flatten)]
    out: OutFolder,

    #[command(flatten)]
    work: WorkFolder,

    /// The number of array tasks
    #[arg(long, value_name = "N", alias = "tasks", default_value_t = 4, value_parser = clap::value_parser!(u16).range(1..=10_000))]
    shards: u16,

    #[command(flatten)]
    resources: Resources,

    /// Print the scripts, and submit nothing
    #[arg(long)]
    dry_run: bool,

    /// Submit a job even if the plan calls it hopeless
    #[arg(long)]
    force: bool,

    /// Act as the gathering step of a round
    #[arg(long, hide = true, conflicts_with = "dry_run")]
    gather: Option<History>,
}

pub fn run(args: &Args, out: &Output) -> Result {
    let ledger = Arc::new(Ledger::open(args.job.job()?, &args.work.work)?);
    let table = ledger.table_path(&args.out.out);
    if !args.dry_run && ledger.is_delivered_to(&table)? {
        note("this job is already finished; nothing was submitted");
        return out.table(&table);
    }
    let mut chain = Chain::new(
        &ledger,
        &args.resources,
        args.shards.into(),
        &args.work.work,
        &args.out.out,
    )?;
    if let Some(history) = args.gather {
        let stop = Stop::watch(None)?;
        let own_job = env::var("SLURM_JOB_ID")
            .map_err(|_| Error::bad_input("--gather works only inside a Slurm job"))?;
        chain.resume(history)?;
        chain.submit_stand_in(own_job)?;
        let share = Share::Brief(GATHERING_BUDGET);
        if let Outcome::Table(table) = job::mine(&ledger, share, &args.out.out, true, &stop)? {
            return out.table(&table);
        }
    } else {
        let planned_units = job::accept(&ledger, args.force)?;
        if !args.dry_run {
            planned_units
                .map(|units| ledger.save_planned_units(units))
                .transpose()?;
            ledger.store.commit()?;
            chain.prepare()?;
        }
    }

    let mut submitter = Submitter::new(args.dry_run);
    chain.submit_round(&mut submitter)?;
    if args.dry_run {
        let script = submitter.transcript.trim_end();
        return out.result(&json!({ "script": script }), script);
    }
    let (jobs, logs, table) = (
        &submitter.jobs,
        chain.folder.to_string_lossy(),
        table.to_string_lossy(),
    );
    let text = format!(
        "submitted {} shards and their gathering step, as the Slurm jobs {}\n\
         the table will be {table}\n\
         logs:     {logs}\n\
         progress: miner status, with the same model and options\n\
         cancel:   scancel --name={}",
        args.shards,
        jobs.join(", "),
        chain.name
    );
    out.result(
        &json!({ "jobs": jobs, "name": chain.name, "logs": logs, "table": table }),
        text,
    )
}
