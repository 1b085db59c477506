//! Results go to standard output; notes and errors go to standard error.

use std::fmt::Display;
use std::io::{self, BufWriter, Write};
use std::path::Path;
use std::sync::atomic::{AtomicBool, Ordering};

use serde_json::{Value, json};

use crate::error::{Error, Result};
use crate::progress;

/// Standard output, in the form that the user asked for.
pub struct Output {
    json: bool,
    used: AtomicBool,
}

impl Output {
    /// With `json`, a command prints one JSON object.
    pub fn new(json: bool) -> Self {
        Self {
            json,
            used: AtomicBool::new(false),
        }
    }

    /// Whether `--json` was given.
    pub fn is_json(&self) -> bool {
        self.json
    }

    /// Prints a command's result: `object` with `--json`, and otherwise `text`.
    pub fn result(&self, object: &Value, text: impl Display) -> Result {
        if self.json {
            self.line(format_args!("{object:#}"))
        } else {
            self.line(text)
        }
    }

    /// Prints the path of a table, which is the whole result of the commands that make one.
    pub fn table(&self, path: &Path) -> Result {
        self.result(&json!({ "table": path.to_string_lossy() }), path.display())
    }

    /// Prints `text` and a line break.
    pub fn line(&self, text: impl Display) -> Result {
        let mut stream = self.stream();
        writeln!(stream, "{text}")
            .and_then(|()| stream.flush())
            .map_err(Error::printing)
    }

    /// A buffer for long results. Flush it, and pass its errors to [`Error::printing`].
    pub fn stream(&self) -> BufWriter<io::Stdout> {
        self.used.store(true, Ordering::Relaxed);
        BufWriter::with_capacity(1 << 16, io::stdout())
    }

    /// Reports why the command ended. With `--json`, a command that has printed nothing still
    /// prints one object.
    pub fn error(&self, error: &Error) {
        progress::hide();
        match error {
            Error::ClosedPipe => return,
            Error::Stopped(_) | Error::Undecided(_) => note(error),
            Error::Failed(_) | Error::BadInput(_) => note(format_args!("error: {error}")),
        }
        if self.json && !self.used.load(Ordering::Relaxed) {
            let object = json!({ "error": error.to_string(), "status": error.status() });
            // The exit status already tells of the first failure.
            self.result(&object, "").ok();
        }
    }
}

/// Prints a line on standard error, above any progress bars.
pub fn note(text: impl Display) {
    // One write, so that the lines of shards that share a log stay whole.
    let line = format!("{text}\n");
    // A closed standard error is no reason to give up the work.
    progress::suspend(|| io::stderr().write_all(line.as_bytes()).ok());
}
