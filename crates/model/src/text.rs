//! Text files as editors really save them.

use crate::Error;

const SAVE_AS_UTF8: &str = "save the file as UTF-8 text";

/// Decodes UTF-8 or UTF-16, with or without a byte-order mark, and ends every line with `\n`.
///
/// # Errors
/// For any other encoding, since a legacy code page cannot be told from the bytes.
pub fn decode_text(bytes: &[u8]) -> Result<String, Error> {
    let text = match bytes {
        [0xFF, 0xFE, ..] | [1..=0xFF, 0, ..] => decode_utf16(bytes, u16::from_le_bytes)?,
        [0xFE, 0xFF, ..] | [0, 1..=0xFF, ..] => decode_utf16(bytes, u16::from_be_bytes)?,
        _ => String::from_utf8(bytes.to_vec()).map_err(|error| {
            let valid = error.utf8_error().valid_up_to();
            let cause = format!("the byte 0x{:02X} is not UTF-8", bytes[valid]);
            Error::new(cause, SAVE_AS_UTF8).at(&String::from_utf8_lossy(bytes), valid)
        })?,
    };
    if text.contains('\0') {
        let cause = "this is neither UTF-8 nor UTF-16 text: it holds zero bytes";
        return Err(Error::new(cause, SAVE_AS_UTF8));
    }
    Ok(normalise(&text))
}

/// Drops byte-order marks and the end-of-file mark of DOS, and unifies line ends.
pub(crate) fn normalise(text: &str) -> String {
    let text = text.trim_start_matches('\u{FEFF}').trim_end_matches('\x1A');
    text.replace("\r\n", "\n").replace('\r', "\n")
}

fn decode_utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Result<String, Error> {
    let (pairs, rest) = bytes.as_chunks();
    char::decode_utf16(pairs.iter().copied().map(unit))
        .collect::<Result<String, _>>()
        .ok()
        .filter(|_| rest.is_empty())
        .ok_or_else(|| Error::new("this looks like UTF-16 text, but is damaged", SAVE_AS_UTF8))
}
