//! Copying one file of a site, through cut connections and busy servers.

use std::{
    fs::File,
    io::{self, Cursor, Read, Seek, SeekFrom, Write},
    thread,
    time::Duration,
};

use attohttpc::{ErrorKind, StatusCode, header};
use url::Url;

use super::{Event, Source, source::Place};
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

enum Failure {
    /// Another attempt may succeed. The server may have said when.
    Passing(String, Option<Duration>),
    Lasting(String),
}

impl Failure {
    fn passing(cause: impl ToString) -> Self {
        Self::Passing(printable(cause), None)
    }

    fn of_network(error: &io::Error) -> Self {
        match error.kind() {
            io::ErrorKind::WouldBlock | io::ErrorKind::TimedOut => Self::passing("timed out"),
            io::ErrorKind::UnexpectedEof => Self::passing("the connection was cut"),
            // This is how the TLS library reports a certificate that it does not trust.
            io::ErrorKind::InvalidData => Self::Lasting(printable(error)),
            _ => Self::passing(error),
        }
    }

    fn of_disk(error: io::Error) -> Self {
        Self::Lasting(format!("cannot store it: {error}"))
    }
}

/// The bytes of a file from `start` on, and their number if it was announced.
struct Body {
    start: u64,
    length: Option<u64>,
    bytes: Box<dyn Read>,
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
                self.request(&url, wanted)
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

    fn request(&self, url: &Url, wanted: u64) -> Result<Body, Failure> {
        let classify = |error: attohttpc::Error| match error.kind() {
            ErrorKind::Io(cause) => Failure::of_network(cause),
            _ => Failure::Lasting(printable(error)),
        };
        let mut request = attohttpc::RequestBuilder::try_new(attohttpc::Method::GET, url)
            .map_err(classify)?
            .header(
                header::USER_AGENT,
                concat!("bfb-miner/", env!("CARGO_PKG_VERSION")),
            )
            .header(header::ACCEPT_ENCODING, "identity")
            .max_redirections(10)
            .connect_timeout(self.timeout)
            .read_timeout(self.timeout);
        if wanted > 0 {
            request = request.header(header::RANGE, format!("bytes={wanted}-"));
        }
        let (status, headers, bytes) = request.send().map_err(classify)?.split();
        let text = |name| headers.get(name).and_then(|value| value.to_str().ok());
        let number = |name| text(name).and_then(|text| text.trim().parse().ok());
        let range = text(header::CONTENT_RANGE).unwrap_or_default();
        let cause = format!("the server answered {status}");
        let start = match status {
            StatusCode::OK => 0,
            StatusCode::PARTIAL_CONTENT if range.starts_with(&format!("bytes {wanted}-")) => wanted,
            StatusCode::PARTIAL_CONTENT | StatusCode::RANGE_NOT_SATISFIABLE if wanted > 0 => {
                return self.request(url, 0);
            }
            _ if status.is_server_error() || matches!(status.as_u16(), 408 | 429) => {
                let asked = number(header::RETRY_AFTER).map(Duration::from_secs);
                return Err(Failure::Passing(cause, asked));
            }
            _ => return Err(Failure::Lasting(cause + "; check the address")),
        };
        Ok(Body {
            start,
            length: number(header::CONTENT_LENGTH),
            bytes: Box::new(bytes),
        })
    }
}
