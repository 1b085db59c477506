//! Decides rows on all threads and hands them on in their order, in bounded memory.
//!
//! One thread reads, and gives each batch of rows to the pool. The caller's thread takes the
//! batches' results from a bounded queue, so reading waits whenever writing falls behind.

use std::sync::Arc;
use std::sync::mpsc::{self, Receiver, SyncSender};
use std::{io, thread};

use miner_bfb::{Checker, Minimum, Verdict};
use rayon::prelude::*;

use super::Rows;
use super::layout::{BadRow, Layout};
use super::lines::{Line, Lines};
use crate::error::{Error, Result};
use crate::progress::{Counting, Progress};

const ROWS_IN_A_BATCH: usize = 256;
/// Enough to keep the other threads busy while one is held up by a hard point.
const BATCHES_FOR_A_THREAD: usize = 16;

/// A row with its outcome.
pub struct Decided {
    pub row: Line,
    pub outcome: std::result::Result<(Verdict, Option<Minimum>), BadRow>,
}

struct Judge {
    layout: Arc<Layout>,
    checker: Checker,
    with_minimum: bool,
    progress: Arc<Progress>,
}

impl Judge {
    fn decide(&self, row: Line) -> Decided {
        const WHOLE_POINT: &str = "a layout has one source for each coupling";
        let outcome = self.layout.point(&row.text).map(|point| {
            if self.with_minimum {
                let report = self.checker.check(&point).expect(WHOLE_POINT);
                (
                    report.verdict,
                    Some(report.minimum).filter(Minimum::is_tight),
                )
            } else {
                (self.checker.verdict(&point).expect(WHOLE_POINT), None)
            }
        });
        self.progress.advance(1);
        Decided { row, outcome }
    }
}

/// Passes every row to `deliver`, a batch at a time and in the order of the input.
pub fn decide_rows(
    rows: Rows,
    checker: Checker,
    with_minimum: bool,
    mut deliver: impl FnMut(&[Decided]) -> Result,
) -> Result {
    let progress = Arc::new(Progress::new(
        "scan",
        rows.expected,
        Counting::Items("rows"),
    ));
    let judge = Arc::new(Judge {
        layout: rows.layout,
        checker,
        with_minimum,
        progress: progress.clone(),
    });
    let (queue, batches) = mpsc::sync_channel(BATCHES_FOR_A_THREAD * rayon::current_num_threads());
    // Not a scoped thread: after a closed pipe, nobody waits for a read of standard input.
    let reader = thread::spawn(move || read_batches(rows.lines, &judge, &queue));
    let delivered = batches
        .iter()
        .try_for_each(|batch| deliver(&batch.recv().map_err(Error::failed)?));
    progress.finish();
    delivered?;
    let read = reader
        .join()
        .unwrap_or_else(|panic| std::panic::resume_unwind(panic));
    read.map_err(|cause| Error::reading(rows.origin.as_ref(), cause))
}

fn read_batches(
    mut lines: Lines,
    judge: &Arc<Judge>,
    queue: &SyncSender<Receiver<Vec<Decided>>>,
) -> io::Result<()> {
    loop {
        let mut batch = Vec::new();
        let more = fill(&mut batch, &mut lines, &judge.layout);
        let (sender, result) = mpsc::channel();
        if queue.send(result).is_err() {
            return Ok(());
        }
        let judge = judge.clone();
        rayon::spawn_fifo(move || {
            let decided = batch.into_par_iter().map(|row| judge.decide(row));
            // The receiver is gone only if writing has failed, which the caller reports.
            sender.send(decided.collect()).ok();
        });
        if !more? {
            return Ok(());
        }
    }
}

/// Returns whether more may follow. It never holds rows back to wait for more, so a program can
/// write one point and wait for its verdict.
fn fill(batch: &mut Vec<Line>, lines: &mut Lines, layout: &Layout) -> io::Result<bool> {
    while batch.is_empty() || (batch.len() < ROWS_IN_A_BATCH && lines.is_ready()) {
        let Some(mut line) = lines.read()? else {
            return Ok(false);
        };
        if layout.is_row(&line) {
            layout.complete(&mut line, lines)?;
            batch.push(line);
        }
    }
    Ok(true)
}
