//! Options of the form `COUPLING=…`.

use miner_model::closest;

use super::Spelling;
use crate::error::{Error, Result};

/// What a coupling's name stands for, as places in the list of real couplings.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Coupling {
    /// A real coupling, or one part of a complex one.
    Real(usize),
    /// A whole complex coupling `X`, which is `X_re` and `X_im`.
    Complex { re: usize, im: usize },
}

impl Coupling {
    /// Every name that may be used: `couplings`, and then the complex couplings that they make up.
    pub fn all(couplings: &[String]) -> impl Iterator<Item = (&str, Self)> + Clone {
        let named = couplings.iter().map(String::as_str).zip(0..);
        let complex = named.clone().filter_map(|(name, re)| {
            let whole = name.strip_suffix("_re")?;
            let is_partner = |other: &String| other.strip_suffix("_im") == Some(whole);
            let im = couplings.iter().position(is_partner)?;
            let is_free = couplings.iter().all(|other| other != whole);
            is_free.then_some((whole, Self::Complex { re, im }))
        });
        let real = named.map(|(name, index)| (name, Self::Real(index)));
        real.chain(complex)
    }

    /// Looks up a name that was given to `option`.
    pub fn find(name: &str, couplings: &[String], option: &str) -> Result<Self> {
        if let Some((_, coupling)) = Self::all(couplings).find(|(known, _)| *known == name) {
            return Ok(coupling);
        }
        let names = || Self::all(couplings).map(|(known, _)| known);
        let typed = Spelling::of(name);
        let guess = names().find(|known| typed.is(&Spelling::of(known)));
        let guess = guess.or_else(|| closest(name, names()));
        let guess = guess.map_or(".".to_owned(), |guess| format!("; did you mean `{guess}`?"));
        let known = match couplings {
            [] => "No coupling is left to give".to_owned(),
            _ => format!("The couplings are {}", couplings.join(", ")),
        };
        Err(Error::BadInput(format!(
            "{option}: there is no coupling `{name}`{guess} {known}"
        )))
    }

    /// The real coupling, or the real part.
    pub fn real_part(self) -> usize {
        match self {
            Self::Real(re) | Self::Complex { re, .. } => re,
        }
    }
}

/// Splits the values of `option`, each a comma-separated list like `example`, at their `=`.
pub fn pairs<'a>(
    values: &'a [String],
    option: &str,
    example: &str,
) -> Result<Vec<(&'a str, &'a str)>> {
    let items = values.iter().flat_map(|value| value.split(','));
    let split = |item: &'a str| match item.split_once('=') {
        Some((name, value)) if !value.trim().is_empty() => Ok((name.trim(), value.trim())),
        _ => {
            let hint = match item
                .trim()
                .starts_with(|first: char| first.is_ascii_digit())
            {
                true => ". A comma separates couplings, so write decimals with a point",
                false => "",
            };
            Err(Error::BadInput(format!(
                "{option}: cannot read `{item}`; write it like {option} {example}{hint}"
            )))
        }
    };
    items
        .filter(|item| !item.trim().is_empty())
        .map(split)
        .collect()
}
