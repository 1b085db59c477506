//! Takes a job as far as this process can.

use std::fs;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use miner_charpoly::{Error as Halt, Job, plan};
use miner_model::Eigen;

use super::delivery::rehearse;
use super::runner::SavingRunner;
use super::{Ledger, Share, Stop};
use crate::error::{Error, Result};
use crate::human::{bytes, duration};
use crate::output::note;
use crate::progress::{Counting, Progress};

/// A shorter job is not announced with its estimates.
const NOTEWORTHY_SECONDS: f64 = 10.0;

/// How a process ended its part of a job.
pub enum Outcome {
    /// The table is at this path.
    Table(PathBuf),
    /// Its share is done, and a run without `--shard` will write the table.
    ShareDone,
    /// A later stage needs it, once the other shards have done their share of this one.
    NeededAgain,
}

/// What to try in place of a hopeless job.
pub fn alternatives(job: &Job) -> String {
    let mut lines = vec!["What does work:"];
    if job.eigen() == Eigen::H {
        lines
            .push("  --eigen e          the gauge-invariant polynomial, whose degree is far lower");
        lines.push("  --max-level K      the polynomial of the first K real fields");
    }
    lines.push("  --set NAME=VALUE   a slice, with fewer symbolic couplings");
    lines.push("  miner check, scan  verdicts at points, which need no table");
    lines.join("\n")
}

/// Plans a job that was never started, and refuses a hopeless one unless it is forced. Returns
/// the estimate of its units, if that is new.
pub fn accept(ledger: &Ledger, force: bool) -> Result<Option<usize>> {
    if ledger.planned_units()?.is_some() {
        return Ok(None);
    }
    let plan = plan(&ledger.job)?;
    match plan.obstacle {
        Some(obstacle) if !force => {
            return Err(Error::BadInput(format!(
                "this job is out of reach: {obstacle}\n{}\n--force starts it all the same.",
                alternatives(&ledger.job)
            )));
        }
        _ if plan.seconds < NOTEWORTHY_SECONDS => {}
        _ => note(format_args!(
            "degree {}; this should take {} on one core, and {} of memory",
            plan.degree,
            duration(plan.seconds),
            bytes(plan.memory_bytes)
        )),
    }
    Ok(Some(plan.units))
}

/// Does `share` of the job, and writes the table into `out` unless this is a shard.
pub fn mine(
    ledger: &Arc<Ledger>,
    share: Share,
    out: &Path,
    force: bool,
    stop: &Stop,
) -> Result<Outcome> {
    let table = ledger.table_path(out);
    let draft = ledger.draft_path(out);
    let outcome = stop.supervise({
        let (ledger, stop, draft) = (ledger.clone(), stop.clone(), draft.clone());
        move || advance(&ledger, share, force, &stop, &draft, table)
    });
    fs::remove_file(&draft).ok();
    let committed = ledger.store.commit();
    let outcome = outcome.transpose()?.flatten();
    committed?;
    outcome.ok_or_else(|| {
        Error::Stopped(format!(
            "stopped by {}; all finished work is saved in {}. Run the same command to go on.",
            stop.reason().unwrap_or("request"),
            ledger.store.folder().display()
        ))
    })
}

/// `None` if it was stopped.
fn advance(
    ledger: &Ledger,
    share: Share,
    force: bool,
    stop: &Stop,
    draft: &Path,
    table: PathBuf,
) -> Result<Option<Outcome>> {
    ledger.report_damage()?;
    if ledger.is_delivered_to(&table)? {
        note("this job is already finished; reused its table");
        return Ok(Some(Outcome::Table(table)));
    }
    let planned_units = accept(ledger, force)?;
    let is_shard = matches!(share, Share::Shard { .. });
    if !is_shard {
        rehearse(draft, &table)?;
    }
    planned_units
        .map(|units| ledger.save_planned_units(units))
        .transpose()?;

    let _heartbeat = Progress::new(ledger.job.model().name(), None, Counting::Time);
    let runner = SavingRunner::new(ledger, share, stop);
    let mined = miner_charpoly::mine(&ledger.job, &runner);
    let mined = mined.and_then(|polynomial| runner.check_stop().map(|()| polynomial));
    runner.finish()?;
    ledger.report_damage()?;
    Ok(Some(match mined {
        Ok(_) if is_shard => Outcome::ShareDone,
        Ok(polynomial) => {
            ledger.deliver(polynomial, draft, &table)?;
            Outcome::Table(table)
        }
        Err(Halt::Waiting { needed_again: true }) => Outcome::NeededAgain,
        Err(Halt::Waiting { .. }) => Outcome::ShareDone,
        Err(Halt::Stopped) => return Ok(None),
        Err(other) => return Err(other.into()),
    }))
}
