//! The lines of a file or a pipe, whatever its encoding and line ends.

use std::collections::VecDeque;
use std::io::{self, BufRead, BufReader, Cursor, Read};

use encoding_rs::{UTF_16BE, UTF_16LE};
use encoding_rs_io::DecodeReaderBytesBuilder;

const LONGEST_LINE: usize = 4 << 20;
const BYTE_ORDER_MARK: &[u8] = b"\xef\xbb\xbf";

/// Files that are no text, by their first bytes.
const NOT_TEXT: [(&[u8], &str); 8] = [
    (
        b"PK\x03\x04",
        "it is a spreadsheet or a zip archive; save it as CSV",
    ),
    (b"\xd0\xcf\x11\xe0", "it is a spreadsheet; save it as CSV"),
    (b"\x1f\x8b", "it is compressed; pipe it in with zcat"),
    (
        b"\x28\xb5\x2f\xfd",
        "it is compressed; pipe it in with zstd -dc",
    ),
    (b"\x89HDF", "it is an HDF5 file; export it as CSV"),
    (
        b"\x93NUM",
        "it is a NumPy file; export it with numpy.savetxt",
    ),
    (b"\xff\xfe\0\0", "it is in UTF-32; save it as UTF-8"),
    (b"\0\0\xfe\xff", "it is in UTF-32; save it as UTF-8"),
];

/// One line, without its end.
#[derive(Clone, Debug)]
pub struct Line {
    /// Counted from 1.
    pub number: u64,
    /// UTF-8, unless the file is in a legacy code page: those bytes pass through unchanged.
    pub text: Vec<u8>,
}

impl Line {
    /// The text after the `#`, if this is a comment.
    pub fn comment(&self) -> Option<&[u8]> {
        let text = self.text.trim_ascii_start();
        // A spreadsheet quotes a comment that holds a comma.
        text.strip_prefix(b"#").or(text.strip_prefix(b"\"#"))
    }

    /// Whether it holds only empty cells, a ruled line, a Markdown fence or the end mark of DOS.
    pub fn is_blank(&self) -> bool {
        let is_rule = [b"---", b"===", b"```"]
            .iter()
            .any(|rule| self.text.trim_ascii_start().starts_with(*rule));
        let is_filler =
            |byte: &u8| b" \t,;\"\x1a".contains(byte) || (is_rule && b"-=+`".contains(byte));
        self.text.iter().all(is_filler)
    }
}

/// Reads lines that end in LF, CRLF or CR, and can take some back.
pub struct Lines {
    source: BufReader<Box<dyn Read + Send>>,
    taken_back: VecDeque<Line>,
    count: u64,
    after_return: bool,
}

impl Lines {
    /// Finds the encoding from the first bytes.
    pub fn new(mut source: impl Read + Send + 'static) -> io::Result<Self> {
        let mut start = Vec::new();
        source.by_ref().take(4).read_to_end(&mut start)?;
        if let Some((_, advice)) = NOT_TEXT.iter().find(|(magic, _)| start == *magic) {
            return Err(io::Error::other(*advice));
        }
        let wide = match start[..] {
            [0xff, 0xfe, ..] | [_, 0, ..] | [_, _, _, 0] if start[0] != 0xfe && start[0] != 0 => {
                Some(UTF_16LE)
            }
            [0xfe, 0xff, ..] | [0, ..] | [_, _, 0, _] => Some(UTF_16BE),
            _ => None,
        };
        let source = Cursor::new(start).chain(source);
        let source: Box<dyn Read + Send> = match wide {
            Some(_) => Box::new(DecodeReaderBytesBuilder::new().encoding(wide).build(source)),
            None => Box::new(source),
        };
        Ok(Self {
            source: BufReader::with_capacity(1 << 16, source),
            taken_back: VecDeque::new(),
            count: 0,
            after_return: false,
        })
    }

    /// The next line, if there is one.
    pub fn read(&mut self) -> io::Result<Option<Line>> {
        if let Some(line) = self.taken_back.pop_front() {
            return Ok(Some(line));
        }
        let mut text = Vec::new();
        loop {
            let buffer = self.source.fill_buf()?;
            if std::mem::take(&mut self.after_return) && buffer.first() == Some(&b'\n') {
                self.source.consume(1);
                continue;
            }
            if buffer.is_empty() && text.is_empty() {
                return Ok(None);
            }
            let end = memchr::memchr2(b'\n', b'\r', buffer);
            let ended = end.is_some() || buffer.is_empty();
            text.extend_from_slice(&buffer[..end.unwrap_or(buffer.len())]);
            self.after_return = end.is_some_and(|end| buffer[end] == b'\r');
            let used = end.map_or(buffer.len(), |end| end + 1);
            self.source.consume(used);
            if text.len() > LONGEST_LINE {
                return Err(io::Error::other(format!(
                    "line {} is longer than {} MB; a scan needs one point on each line",
                    self.count + 1,
                    LONGEST_LINE >> 20
                )));
            }
            if ended {
                break;
            }
        }
        // Files that were joined with `cat` have such a mark on later lines too.
        if text.starts_with(BYTE_ORDER_MARK) {
            text.drain(..BYTE_ORDER_MARK.len());
        }
        self.count += 1;
        let number = self.count;
        Ok(Some(Line { number, text }))
    }

    /// Makes `lines` the next to be read.
    pub fn take_back(&mut self, lines: impl DoubleEndedIterator<Item = Line>) {
        lines
            .rev()
            .for_each(|line| self.taken_back.push_front(line));
    }

    /// Whether [`read`](Self::read) would return without waiting for the source.
    pub fn is_ready(&self) -> bool {
        let unread = self.source.buffer().get(usize::from(self.after_return)..);
        let line_end = unread.and_then(|unread| memchr::memchr2(b'\n', b'\r', unread));
        !self.taken_back.is_empty() || line_end.is_some()
    }
}
