//! Conditions for readers and for programs.

mod compiled;
mod expression;
mod factors;
mod mathematica;
mod merge;
mod names;
mod prose;
mod python;
mod sentence;
mod sheet;
mod spelling;
mod tidy;
mod typeset;

use std::{fmt, str::FromStr};

use crate::{Conditions, Error};

/// A form in which conditions are written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Language {
    /// Plain text.
    Text,
    /// A whole document.
    Latex,
    /// A module that needs only the standard library, and computes exactly.
    Python,
    /// A C99 function in doubles.
    C,
    /// A Fortran 2003 module in doubles.
    Fortran,
    /// The Wolfram Language, exact for exact arguments.
    Mathematica,
}

impl Language {
    /// All languages.
    pub const ALL: &[Self] = &[
        Self::Text,
        Self::Latex,
        Self::Python,
        Self::C,
        Self::Fortran,
        Self::Mathematica,
    ];
}

impl fmt::Display for Language {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&format!("{self:?}").to_lowercase())
    }
}

impl FromStr for Language {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        let found = Self::ALL
            .iter()
            .find(|language| language.to_string().eq_ignore_ascii_case(name));
        let names: Vec<String> = Self::ALL.iter().map(Self::to_string).collect();
        let unknown = || {
            Error::Invalid(format!(
                "conditions are not written in {name:?}; choose one of {}",
                names.join(", ")
            ))
        };
        found.copied().ok_or_else(unknown)
    }
}

impl Conditions {
    /// The conditions in a language. A comment at the top of a program says how to use it.
    ///
    /// # Errors
    /// [`Error::Refused`] for C and Fortran, where doubles would not be accurate.
    pub fn render(&self, language: Language) -> Result<String, Error> {
        Ok(match language {
            Language::Text => typeset::text(self),
            Language::Latex => typeset::document(self),
            Language::Python => python::module(self),
            Language::C => compiled::c(self)?,
            Language::Fortran => compiled::fortran(self)?,
            Language::Mathematica => mathematica::package(self),
        })
    }

    /// One `aligned` environment with no preamble, as MathJax shows it.
    pub fn latex_body(&self) -> String {
        typeset::aligned(self)
    }
}
