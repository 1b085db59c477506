//! Opens the rows of a file, of standard input or of a grid.

use std::fs::File;
use std::io::{self, BufRead, BufReader, IsTerminal};
use std::path::Path;
use std::sync::Arc;

use super::cells::Delimiter;
use super::layout::Layout;
use super::lines::{Line, Lines};
use super::{Grid, Matcher, header};
use crate::error::{Error, Result};
use crate::output::note;

/// Rows that are ready to be read.
pub struct Rows {
    /// What messages call the source.
    pub origin: String,
    pub layout: Arc<Layout>,
    /// About how many there are, if that is known.
    pub expected: Option<u64>,
    pub(super) lines: Lines,
}

impl Rows {
    /// Reads the header of `path`, or of standard input, and says how its columns were matched.
    pub fn open(path: Option<&Path>, matcher: &Matcher) -> Result<Self> {
        if path.is_none() && io::stdin().is_terminal() {
            return Err(Error::bad_input(
                "no points to scan; give a FILE, pipe one in, or use --grid",
            ));
        }
        let path = path.filter(|path| *path != Path::new("-"));
        let origin = path.map_or("standard input".to_owned(), |path| {
            path.display().to_string()
        });
        let lines = match path {
            Some(path) => File::open(path).and_then(Lines::new),
            None => Lines::new(io::stdin()),
        };
        let mut lines = lines.map_err(|cause| Error::reading(origin.as_ref(), cause))?;
        let layout = header::find(&mut lines, matcher, &origin)?;
        if layout.has_index {
            note("column 1 has no heading, and is taken for an index");
        }
        note(format_args!(
            "columns: {}",
            matcher.explain(&layout.sources, &layout.names)
        ));
        if layout.names.iter().any(|name| name == "verdict") {
            note(
                "the input has a verdict column already; it is kept, and the new one comes after it",
            );
        }
        let above = layout.header.as_ref().map_or(0, |header| header.number);
        let all_lines = path
            .filter(|path| path.is_file())
            .and_then(|path| count_lines(path).ok());
        Ok(Self {
            origin,
            layout: Arc::new(layout),
            expected: all_lines.and_then(|all| all.checked_sub(above)),
            lines,
        })
    }

    /// The points of `grid`, with commas between the cells.
    pub fn of_grid(grid: &Grid, matcher: &Matcher) -> Result<Self> {
        let (origin, names) = ("--grid".to_owned(), grid.names());
        let layout = Layout {
            header: Some(Line {
                number: 0,
                text: names.join(",").into_bytes(),
            }),
            delimiter: Delimiter::Comma,
            sources: matcher.bind(&names).into_sources(&origin)?,
            names,
            has_index: false,
            decimal_commas: false,
        };
        Ok(Self {
            origin,
            layout: Arc::new(layout),
            expected: Some(grid.points),
            lines: Lines::new(grid.rows()).map_err(Error::failed)?,
        })
    }
}

/// For the time left. It costs far less than the verdicts.
fn count_lines(path: &Path) -> io::Result<u64> {
    let mut reader = BufReader::with_capacity(1 << 20, File::open(path)?);
    let mut count = 0;
    loop {
        let buffer = reader.fill_buf()?;
        if buffer.is_empty() {
            return Ok(count);
        }
        count += memchr::memchr_iter(b'\n', buffer).count() as u64;
        let used = buffer.len();
        reader.consume(used);
    }
}
