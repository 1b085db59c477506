//! Writes a scan's rows as they arrive, and counts them.

use std::io::{BufWriter, Stdout, Write};
use std::sync::Arc;

use miner_bfb::Verdict;
use serde_json::{Map, Value, json};

use super::Rows;
use super::cells;
use super::layout::Layout;
use super::pipeline::Decided;
use crate::error::{Error, Result};
use crate::human::counted;
use crate::output::{Output, note};
use crate::progress::suspend_for_stdout;

/// What a bad row has in place of a verdict.
const BAD_ROW: &str = "error";
const OUTCOMES: [&str; 5] = ["bounded", "unbounded", "flat", "undecided", BAD_ROW];
/// Further bad rows are only marked and counted.
const MOST_COMPLAINTS: u64 = 1000;

/// How the rows are written.
#[derive(Clone, Copy, PartialEq)]
pub enum Format {
    /// As they were, with more cells.
    Text,
    /// As the list `rows` of one object.
    Json,
    /// Not at all.
    Silent,
}

/// A scan's output so far.
pub struct Report {
    stream: BufWriter<Stdout>,
    format: Format,
    layout: Arc<Layout>,
    origin: String,
    with_minimum: bool,
    /// Whether the scan has another use than its rows, and so goes on if nobody reads them.
    outlives_pipe: bool,
    /// One for each of [`OUTCOMES`].
    counts: [u64; OUTCOMES.len()],
}

impl Report {
    /// Writes the header.
    pub fn start(
        out: &Output,
        format: Format,
        rows: &Rows,
        with_minimum: bool,
        outlives_pipe: bool,
    ) -> Result<Self> {
        let mut report = Self {
            outlives_pipe,
            stream: out.stream(),
            format,
            layout: rows.layout.clone(),
            origin: rows.origin.clone(),
            with_minimum,
            counts: Default::default(),
        };
        let mut text = Vec::new();
        if format == Format::Json {
            let columns = json!(rows.layout.names);
            text.extend(format!("{{\"columns\":{columns},\"rows\":[").bytes());
        } else if format == Format::Text && rows.layout.header.is_some() {
            rows.layout.write_header(&mut text);
            report.end_row("verdict", "minimum", &mut text);
        }
        report.write(&text)?;
        Ok(report)
    }

    /// Writes the next rows, and reports the bad ones.
    pub fn add(&mut self, batch: &[Decided]) -> Result {
        let mut text = Vec::new();
        for Decided { row, outcome } in batch {
            let (verdict, minimum) = match outcome {
                Ok((verdict, minimum)) => (verdict.as_str(), minimum.as_ref()),
                Err(_) => (BAD_ROW, None),
            };
            let complaint = outcome
                .as_ref()
                .err()
                .map(|bad| self.layout.complaint(row.number, bad));
            if let Some(complaint) = &complaint
                && self.count(BAD_ROW) < MOST_COMPLAINTS
            {
                note(format_args!("{}, {complaint}", self.origin));
            }
            match self.format {
                Format::Text => {
                    self.layout.write_row(&row.text, &mut text);
                    let minimum = match minimum.map(ToString::to_string) {
                        Some(number) if self.layout.decimal_commas => number.replace('.', ","),
                        Some(number) => number,
                        None => self.layout.delimiter.placeholder().to_owned(),
                    };
                    self.end_row(verdict, &minimum, &mut text);
                }
                Format::Json => {
                    let ranges = self.layout.delimiter.split(&row.text).ranges.into_iter();
                    let cells: Vec<_> = ranges.map(|range| cells::name(&row.text[range])).collect();
                    let mut object =
                        json!({ "line": row.number, "cells": cells, "verdict": verdict });
                    if self.with_minimum {
                        object["minimum"] = json!(minimum.map(|minimum| minimum.value()));
                    }
                    if let Some(complaint) = complaint {
                        object["error"] = json!(complaint);
                    }
                    let comma = if self.total() == 0 { "" } else { "," };
                    text.extend(format!("{comma}\n{object}").bytes());
                }
                Format::Silent => {}
            }
            self.counts[place(verdict)] += 1;
        }
        self.write(&text)
    }

    /// Closes the output and prints the count. Bad or undecided rows make an error of it.
    pub fn finish(mut self) -> Result {
        if self.format == Format::Json {
            let count = |name: &str| (name.to_owned(), json!(self.count(name)));
            let counts = Value::Object(Map::from_iter(OUTCOMES.map(count)));
            self.write(format!("\n],\"counts\":{counts}}}\n").as_bytes())?;
        }
        let occurring = OUTCOMES
            .iter()
            .enumerate()
            .filter(|&(place, _)| place < 2 || self.counts[place] > 0);
        let counts: Vec<_> = occurring
            .map(|(place, name)| format!("{} {name}", self.counts[place]))
            .collect();
        note(format_args!(
            "{}: {}",
            counted(self.total(), "row"),
            counts.join(", ")
        ));
        match (self.count(BAD_ROW), self.count(Verdict::Undecided.as_str())) {
            (0, 0) => Ok(()),
            (0, undecided) => Err(Error::Undecided(format!(
                "{} stayed undecided; `miner check` names the limit that a point reached",
                counted(undecided, "row")
            ))),
            (bad, _) => Err(Error::BadInput(format!(
                "{} could not be read; the output has `{BAD_ROW}` for the verdict there",
                counted(bad, "row")
            ))),
        }
    }

    fn end_row(&self, verdict: &str, minimum: &str, text: &mut Vec<u8>) {
        self.layout.write_cell(verdict, text);
        if self.with_minimum {
            self.layout.write_cell(minimum, text);
        }
        text.push(b'\n');
    }

    fn write(&mut self, text: &[u8]) -> Result {
        // The bar and the rows may share a terminal.
        let written = suspend_for_stdout(|| {
            self.stream
                .write_all(text)
                .and_then(|()| self.stream.flush())
        });
        match written.map_err(Error::printing) {
            Err(Error::ClosedPipe) if self.outlives_pipe => Ok(()),
            other => other,
        }
    }

    fn count(&self, outcome: &str) -> u64 {
        self.counts[place(outcome)]
    }

    fn total(&self) -> u64 {
        self.counts.iter().sum()
    }
}

fn place(outcome: &str) -> usize {
    let place = OUTCOMES.iter().position(|name| *name == outcome);
    place.expect("every verdict is listed")
}
