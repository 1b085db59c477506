//! Exact numbers.

use rug::{Integer, Rational};

use crate::{Error, error::quote, limits};

/// The hyphen, the minus sign, and the dash that word processors put in their place.
pub(crate) const MINUS: [char; 3] = ['-', '−', '–'];

/// Reads a number exactly: `0.1` is one tenth.
///
/// It takes integers, decimals, fractions (`-3/7`) and exponents as C (`1e-3`), Fortran (`1.5D-03`)
/// and Mathematica (`1.5*^-3`) write them.
///
/// # Errors
/// For anything else, and past [`limits::DIGITS`].
pub fn parse_number(text: &str) -> Result<Rational, Error> {
    let signed = |part: &str| {
        let (negative, part) = split_sign(part.trim());
        match leading_decimal(part.trim_start(), &["e", "E", "d", "D", "*^"])? {
            Some((value, "")) => Ok(if negative { -value } else { value }),
            _ => Err(not_a_number(text)),
        }
    };
    let Some((numerator, denominator)) = text.split_once('/') else {
        return signed(text);
    };
    let (numerator, denominator) = (signed(numerator)?, signed(denominator)?);
    if denominator.is_zero() {
        let cause = format!("{} divides by zero", quote(text));
        return Err(Error::new(cause, "give a finite number"));
    }
    Ok(numerator / denominator)
}

fn not_a_number(text: &str) -> Error {
    let help = if text.contains(',') {
        "use a decimal point and no thousands separator, as in 1234.5"
    } else {
        "write it like 2, -0.1, 1e-3 or 3/7"
    };
    Error::new(format!("{} is not a number", quote(text)), help)
}

/// Reads the unsigned decimal that `text` starts with, if any, and returns the rest too.
///
/// One of `markers` may introduce a decimal exponent.
pub(crate) fn leading_decimal<'a>(
    text: &'a str,
    markers: &[&str],
) -> Result<Option<(Rational, &'a str)>, Error> {
    let (whole, rest) = split_digits(text);
    let (fraction, rest) = rest.strip_prefix('.').map_or(("", rest), split_digits);
    let length = whole.len() + fraction.len();
    if length == 0 {
        return Ok(None);
    }
    let (negative, (exponent, rest)) = markers
        .iter()
        .find_map(|marker| rest.strip_prefix(marker))
        .map(split_sign)
        .map(|(negative, tail)| (negative, split_digits(tail)))
        .filter(|(_, (exponent, _))| !exponent.is_empty())
        .unwrap_or((false, ("0", rest)));
    let exponent = exponent.parse().unwrap_or(usize::MAX);
    if length.max(exponent) > limits::DIGITS {
        let number = quote(&text[..text.len() - rest.len()]);
        let limit = limits::DIGITS;
        return Err(Error::new(
            format!("{number} is past the limit of {limit} for digits and decimal exponents"),
            "round the number, or rescale the couplings",
        ));
    }

    let digits = || whole.bytes().chain(fraction.bytes());
    let mantissa = if length <= u64::MAX.ilog10() as usize {
        Integer::from(digits().fold(0, |sum, digit| 10 * sum + u64::from(digit - b'0')))
    } else {
        let digits: Vec<u8> = digits().collect();
        Integer::parse(digits).expect("only digits").into()
    };
    let shift = if negative { -1 } else { 1 } * exponent as i32 - fraction.len() as i32;
    let scale = Integer::from(Integer::u_pow_u(10, shift.unsigned_abs()));
    let value = if shift < 0 {
        Rational::from((mantissa, scale))
    } else {
        Rational::from(mantissa * scale)
    };
    Ok(Some((value, rest)))
}

fn split_sign(text: &str) -> (bool, &str) {
    match text.strip_prefix(MINUS) {
        Some(rest) => (true, rest),
        None => (false, text.strip_prefix('+').unwrap_or(text)),
    }
}

fn split_digits(text: &str) -> (&str, &str) {
    text.split_at(text.bytes().take_while(u8::is_ascii_digit).count())
}
