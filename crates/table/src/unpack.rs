//! Decompression that stops a small file from filling the memory.

use std::io::{self, BufReader, Read};

/// The most credit that a stream can have, so that padding in front does not pay for a bomb behind.
const ALLOWANCE: u64 = 64 << 20;
/// The credit that each byte of the file earns. Real tables need about a tenth of it.
const RATIO: u64 = 200;
/// A string or a list costs memory beyond its text, so each `"` and `[` counts as this many bytes.
const OVERHEAD: u64 = 24;

struct Counted<R> {
    inner: R,
    bytes: u64,
}

impl<R: Read> Read for Counted<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let length = self.inner.read(buffer)?;
        self.bytes += length as u64;
        Ok(length)
    }
}

struct Guarded<R> {
    decoder: zstd::Decoder<'static, BufReader<Counted<R>>>,
    credit: u64,
}

impl<R: Read> Read for Guarded<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let length = self
            .decoder
            .read(buffer)
            .map_err(|error| match error.kind() {
                io::ErrorKind::UnexpectedEof => io::Error::other("the file is cut short"),
                _ if error.raw_os_error().is_some() => error,
                _ => io::Error::other(format!("it is not an intact zstd stream ({error})")),
            })?;
        let openers = buffer[..length].iter().filter(|&&b| b == b'"' || b == b'[');
        let cost = length as u64 + OVERHEAD * openers.count() as u64;
        let earned = RATIO * std::mem::take(&mut self.decoder.get_mut().get_mut().bytes);
        let left = (self.credit + earned).min(ALLOWANCE).checked_sub(cost);
        let fault = "it unpacks to far more than any table of its size, so reading was stopped";
        self.credit = left.ok_or_else(|| io::Error::other(fault))?;
        Ok(length)
    }
}

/// The text inside a zstd stream. The decoder's own window is at most 128 MiB.
pub(crate) fn unpack<R: Read>(inner: R) -> io::Result<BufReader<impl Read>> {
    let counted = BufReader::new(Counted { inner, bytes: 0 });
    let decoder = zstd::Decoder::with_buffer(counted)?;
    Ok(BufReader::new(Guarded {
        decoder,
        credit: ALLOWANCE,
    }))
}
