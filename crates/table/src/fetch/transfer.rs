//! Copying one file of a site, through cut connections and busy servers.

use std::{
    fs::File,
    io::{self, Cursor, Read, Seek, SeekFrom, Write},
    thread,
    time::Duration,
};

use super::{Event, Source, http, source::Place};
use crate::{Error, error::printable};

const FIRST_PAUSE: Duration = Duration::from_millis(250);
const LONGEST_PAUSE: Duration = Duration::from_secs(30);

#[derive(Clone, Copy)]
pub(super) enum Size {
    Exactly(u64),
    AtMost(u64),
}

/// Where the bytes go.
pub(super) trait Target: Write + Seek {
    fn clear(&mut self) -> io::Result<()>;
}

impl Target for File {
    fn clear(&mut self) -> io::Result<()> {
        self.set_len(0).and_then(|()| self.rewind())
    }
}

impl Target for Cursor<Vec<u8>> {
    fn clear(&mut self) -> io::Result<()> {
        *self = Self::default();
        Ok(())
    }
}

pub(super) enum Failure {
    /// Another attempt may succeed. The server may have said when.
    Passing(String, Option<Duration>),
    Lasting(String),
}

impl Failure {
    pub fn passing(cause: impl ToString) -> Self {
        Self::Passing(printable(cause), None)
    }

    pub fn of_network(error: &io::Error) -> Self {
        let tls = error.get_ref().and_then(|cause| cause.downcast_ref());
        match error.kind() {
            io::ErrorKind::WouldBlock | io::ErrorKind::TimedOut => Self::passing("timed out"),
            io::ErrorKind::UnexpectedEof => Self::passing("the connection was cut"),
            _ if matches!(tls, Some(rustls::Error::InvalidCertificate(_))) => {
                Self::Lasting(format!(
                    "{}; if you trust this server, put its certificate in a file and set SSL_CERT_FILE",
                    printable(error)
                ))
            }
            _ => Self::passing(error),
        }
    }

    fn of_disk(error: io::Error) -> Self {
        Self::Lasting(format!("cannot store it: {error}"))
    }
}

/// The bytes of a file from `start` on, and their number if it was announced.
pub(super) struct Body {
    pub start: u64,
    pub length: Option<u64>,
    pub bytes: Box<dyn Read>,
}

impl Source {
    /// Completes `target`, which may hold the start of the file already.
    pub(super) fn transfer(
        &self,
        file: &str,
        size: Size,
        target: &mut dyn Target,
        report: &dyn Fn(Event),
    ) -> Result<(), Error> {
        let (mut furthest, mut failures) = (0, 0);
        let cause = loop {
            let (cause, asked) = match self.attempt(file, size, target, report) {
                Ok(()) => return Ok(()),
                Err(Failure::Lasting(cause)) => break cause,
                Err(Failure::Passing(cause, asked)) => (cause, asked),
            };
            // Only attempts that get no further count, so a long download survives many cuts.
            let reached = target.stream_position().unwrap_or(0);
            if reached > furthest {
                (furthest, failures) = (reached, 0);
            }
            if failures >= self.retries {
                break format!("{cause}; check the address and the network, and run this again");
            }
            let pause = FIRST_PAUSE * (1 << failures.min(10));
            let pause = pause.max(asked.unwrap_or_default()).min(LONGEST_PAUSE);
            failures += 1;
            report(Event::Retry {
                cause: &cause,
                pause,
            });
            thread::sleep(pause);
        };
        Err(Error::Download(format!(
            "cannot fetch {}: {cause}",
            self.address_of(file)
        )))
    }

    fn attempt(
        &self,
        file: &str,
        size: Size,
        target: &mut dyn Target,
        report: &dyn Fn(Event),
    ) -> Result<(), Failure> {
        let held = target.seek(SeekFrom::End(0)).map_err(Failure::of_disk)?;
        let (wanted, most) = match size {
            Size::Exactly(size) if held == size => return Ok(()),
            Size::Exactly(size) => (if held < size { held } else { 0 }, size),
            // Without a checksum, parts of two answers must not be joined.
            Size::AtMost(size) => (0, size),
        };
        let mut body = self.open(file, wanted)?;
        if body.start != held {
            target.clear().map_err(Failure::of_disk)?;
        }
        let mut position = body.start;
        let mut buffer = vec![0; 1 << 16];
        loop {
            report(Event::Received(position));
            let length = body
                .bytes
                .read(&mut buffer)
                .map_err(|e| Failure::of_network(&e))?;
            position += length as u64;
            if position > most {
                target.clear().map_err(Failure::of_disk)?;
                let cause = format!("it is larger than the expected {most} bytes");
                return Err(Failure::Lasting(cause + "; tell whoever runs the site"));
            } else if length == 0 {
                break;
            }
            target
                .write_all(&buffer[..length])
                .map_err(Failure::of_disk)?;
        }
        let announced = body.length.map(|length| body.start.saturating_add(length));
        match size {
            _ if announced.is_some_and(|end| position < end) => {
                Err(Failure::passing("the connection was cut"))
            }
            Size::Exactly(size) if position < size => Err(Failure::passing(format!(
                "it ended after {position} of the {size} bytes that the index states"
            ))),
            _ => Ok(()),
        }
    }

    /// The file from byte `wanted` on, or else from its start.
    fn open(&self, file: &str, wanted: u64) -> Result<Body, Failure> {
        match &self.place {
            Place::Web(site) => {
                let mut url = site.clone();
                url.set_path(&format!("{}{file}", site.path()));
                http::get(&url, wanted, self.timeout)
            }
            Place::Folder(folder) => match File::open(folder.join(file)) {
                Ok(file) => Ok(Body {
                    start: 0,
                    length: None,
                    bytes: Box::new(file),
                }),
                Err(error) => Err(Failure::Lasting(format!("{error}; publish the site again"))),
            },
        }
    }
}
