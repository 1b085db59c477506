//! The shape of a file's rows: how one becomes a point, and how it is written back.

use std::io;
use std::ops::Range;

use rug::Rational;

use super::cells::{self, Delimiter};
use super::columns::{Source, describe};
use super::lines::{Line, Lines};
use crate::human::counted;

/// A quoted cell may run over this many lines. Past them, its opening quote is a stray one.
const MOST_LINES_IN_A_ROW: usize = 100;

/// What the header says about the rows below it.
pub struct Layout {
    pub header: Option<Line>,
    pub delimiter: Delimiter,
    /// One for each column, and empty where it has none.
    pub names: Vec<String>,
    /// One for each coupling.
    pub sources: Vec<Source>,
    /// Whether the rows start with an index that the header has no cell for.
    pub has_index: bool,
    /// Whether numbers that are added to a row should have a decimal comma.
    pub decimal_commas: bool,
}

/// Why a row gives no point.
#[derive(Debug)]
pub struct BadRow {
    /// Counted from 0.
    pub column: usize,
    pub cause: String,
}

type Ranges = Vec<Range<usize>>;

impl Layout {
    /// Splits `text` into `shift` cells and one for each of `names`, or else returns the cells
    /// that it has. Empty cells and a comment at the end are cut off.
    pub fn fit<'a>(
        text: &'a [u8],
        delimiter: Delimiter,
        names: &[String],
        shift: usize,
    ) -> Result<(&'a [u8], Ranges), Ranges> {
        let widest = shift + names.len();
        let last_named = names.iter().rposition(|name| !name.is_empty());
        let narrowest = last_named.map_or(widest, |last| shift + last + 1);
        let fit = |text: &'a [u8]| {
            let mut cells = delimiter.split(text);
            if cells.unclosed || cells.ranges.len() < narrowest || cells.filled(text) > widest {
                return Err(cells.ranges);
            }
            cells.ranges.truncate(widest);
            let end = cells.ranges.last().map_or(0, |last| last.end);
            Ok((&text[..end], cells.ranges))
        };
        let starts_comment =
            |&place: &usize| text[..place].last().is_some_and(u8::is_ascii_whitespace);
        // A `#` in a last cell of text, as in `run #3`, is part of it.
        let follows_number = |(text, ranges): &(&[u8], Ranges)| {
            ranges
                .last()
                .is_some_and(|last| cells::number(&text[last.clone()]).is_ok())
        };
        let comment = memchr::memchr_iter(b'#', text).find(starts_comment);
        match comment.map(|place| fit(text[..place].trim_ascii_end())) {
            Some(Ok(row)) if follows_number(&row) => Ok(row),
            Some(Ok(row)) => fit(text).or(Ok(row)),
            _ => fit(text),
        }
    }

    fn cells<'a>(&self, text: &'a [u8]) -> Result<(&'a [u8], Ranges), Ranges> {
        Self::fit(text, self.delimiter, &self.names, 0)
    }

    /// Whether `line` holds a point. Files that were joined repeat their header.
    pub fn is_row(&self, line: &Line) -> bool {
        let is_header = self
            .header
            .as_ref()
            .is_some_and(|header| header.text == line.text);
        !(is_header || line.is_blank() || line.comment().is_some())
    }

    /// Joins the lines after `row` to it, if a quoted cell runs on into them.
    pub fn complete(&self, row: &mut Line, lines: &mut Lines) -> io::Result<()> {
        let is_open = |text: &[u8]| text.contains(&b'"') && self.delimiter.split(text).unclosed;
        if !is_open(&row.text) {
            return Ok(());
        }
        let (mut joined, mut later) = (row.text.clone(), Vec::new());
        while later.len() < MOST_LINES_IN_A_ROW
            && let Some(line) = lines.read()?
        {
            // A stray quote must not swallow good rows.
            let is_row_itself = self.point(&line.text).is_ok();
            let may_close = line.text.contains(&b'"');
            joined.push(b'\n');
            joined.extend(&line.text);
            later.push(line);
            if is_row_itself || (may_close && !is_open(&joined)) {
                break;
            }
        }
        match self.cells(&joined) {
            Ok(_) => row.text = joined,
            Err(_) => lines.take_back(later.into_iter()),
        }
        Ok(())
    }

    /// The couplings of a row.
    pub fn point(&self, row: &[u8]) -> Result<Vec<Rational>, BadRow> {
        let (text, ranges) = self
            .cells(row)
            .map_err(|ranges| self.misfit(row, ranges.len()))?;
        let cell = |column: usize| &text[ranges[column].clone()];
        let holds = |mark| self.columns().any(|column| cell(column).contains(&mark));
        if holds(b',') && holds(b'.') {
            let is_doubtful = |&column: &usize| {
                b",."
                    .iter()
                    .any(|&mark| cells::may_be_thousands(cell(column), mark))
            };
            if let Some(column) = self.columns().find(is_doubtful) {
                let cause = format!(
                    "the row has both points and commas, so `{}` may have a thousands separator; \
                     use one decimal mark and no separator",
                    cells::name(cell(column))
                );
                return Err(BadRow { column, cause });
            }
        }
        let value = |source: &Source| match *source {
            Source::Column(column) => {
                cells::number(cell(column)).map_err(|cause| BadRow { column, cause })
            }
            Source::Fixed(ref value) => Ok(value.clone()),
            Source::RealCoupling | Source::Unused => Ok(Rational::new()),
        };
        self.sources.iter().map(value).collect()
    }

    fn columns(&self) -> impl Iterator<Item = usize> {
        self.sources.iter().filter_map(|source| match source {
            Source::Column(column) => Some(*column),
            _ => None,
        })
    }

    fn misfit(&self, row: &[u8], found: usize) -> BadRow {
        if self.delimiter.split(row).unclosed {
            let cause = "a quote is never closed; close it or remove it".to_owned();
            return BadRow {
                column: found - 1,
                cause,
            };
        }
        let width = self.names.len();
        let advice = match self.delimiter {
            _ if found < width => "fill in what is missing",
            Delimiter::Comma => "quote text that holds a comma, and write decimals with a point",
            _ => "quote text that holds the delimiter",
        };
        BadRow {
            column: found.min(width),
            cause: format!(
                "the row has {} and should have {width}; {advice}",
                counted(found as u64, "cell")
            ),
        }
    }

    /// Where a bad row went wrong, and why.
    pub fn complaint(&self, line: u64, bad: &BadRow) -> String {
        format!(
            "line {line}, {}: {}",
            describe(&self.names, bad.column),
            bad.cause
        )
    }

    /// The header as it was, with a cell for every column.
    pub fn write_header(&self, out: &mut Vec<u8>) {
        let Some(header) = &self.header else { return };
        let is_comment = header.comment().is_some();
        match self.delimiter {
            _ if !self.has_index => {}
            // The `#` already stands above the index.
            Delimiter::Spaces if is_comment => {}
            Delimiter::Spaces => out.extend(b"index "),
            other => out.push(other.byte()),
        }
        let padding = self.delimiter == Delimiter::Spaces;
        out.extend(if padding {
            header.text.trim_ascii_end()
        } else {
            &header.text
        });
    }

    /// The row as it was. One of the wrong width is padded, or its last cells are quoted as one,
    /// so that what follows stands under its own heading.
    pub fn write_row(&self, row: &[u8], out: &mut Vec<u8>) {
        let width = self.names.len();
        let written = match self.cells(row) {
            Ok((text, ranges)) => {
                out.extend(text);
                ranges.len()
            }
            Err(ranges) => {
                let written = ranges.len().clamp(1, width);
                let last = ranges.get(written - 1).map_or(0, |last| last.start);
                if ranges.len() > width || self.delimiter.split(row).unclosed {
                    out.extend(&row[..last]);
                    out.push(b'"');
                    for &byte in &row[last..] {
                        out.extend(std::iter::repeat_n(byte, 1 + usize::from(byte == b'"')));
                    }
                    out.push(b'"');
                } else {
                    out.extend(row);
                }
                written
            }
        };
        for _ in written..width {
            self.write_cell(self.delimiter.placeholder(), out);
        }
    }

    /// Adds a cell to a row.
    pub fn write_cell(&self, cell: &str, out: &mut Vec<u8>) {
        out.push(self.delimiter.byte());
        out.extend(cell.as_bytes());
    }
}
