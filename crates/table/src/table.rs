//! A polynomial and the job that it answers.

use std::collections::BTreeMap;

use miner_factored::Factored;
use miner_model::{Eigen, Model};
use rug::Rational;

use crate::{Error, files::sha256};

/// How the name of a table's file ends.
pub const EXTENSION: &str = ".json.zst";

/// A characteristic polynomial, with its model, its definition and the couplings that are fixed.
#[derive(Clone, Debug)]
pub struct Table {
    model: Model,
    eigen: Eigen,
    fixed: Vec<Option<Rational>>,
    max_level: Option<usize>,
    polynomial: Factored,
}

impl Table {
    /// A table for a job. `fixed` has an entry for each coupling of the model, and `max_level` is
    /// `None` for the top level.
    ///
    /// # Errors
    /// [`Error::Invalid`] if the polynomial is malformed, or is not in the couplings left free.
    pub fn new(
        model: Model,
        eigen: Eigen,
        fixed: Vec<Option<Rational>>,
        max_level: Option<usize>,
        polynomial: Factored,
    ) -> Result<Self, Error> {
        let couplings = model.couplings().iter().zip(&fixed);
        let free = couplings.filter_map(|(name, value)| value.is_none().then_some(name));
        let mut combinations = polynomial.combinations.iter();
        let fault = if fixed.len() != model.couplings().len() || !free.eq(&polynomial.couplings) {
            "its couplings are not those that the model leaves free".into()
        } else if combinations.any(|combination| combination.name.starts_with('@')) {
            "the name of a combination starts with @".into()
        } else if let Err(error) = polynomial.validate() {
            error.to_string()
        } else {
            return Ok(Self {
                model,
                eigen,
                fixed,
                max_level,
                polynomial,
            });
        };
        Err(Error::Invalid(fault))
    }

    /// The model.
    pub fn model(&self) -> &Model {
        &self.model
    }

    /// Which characteristic polynomial this is.
    pub fn eigen(&self) -> Eigen {
        self.eigen
    }

    /// For each coupling of the model, its value, or `None` if it is symbolic.
    pub fn fixed(&self) -> &[Option<Rational>] {
        &self.fixed
    }

    /// The number of real fields that count, if not all do.
    pub fn max_level(&self) -> Option<usize> {
        self.max_level
    }

    /// The polynomial.
    pub fn polynomial(&self) -> &Factored {
        &self.polynomial
    }

    /// The polynomial, without a copy.
    pub fn into_polynomial(self) -> Factored {
        self.polynomial
    }

    /// The name that its file should have; see [`file_name`].
    pub fn file_name(&self) -> String {
        file_name(&self.model, self.eigen, &self.fixed, self.max_level)
    }

    /// The fixed couplings and their values as text, sorted by name.
    pub fn fixed_by_name(&self) -> BTreeMap<String, String> {
        by_name(&self.model, &self.fixed)
    }
}

fn by_name(model: &Model, fixed: &[Option<Rational>]) -> BTreeMap<String, String> {
    let couplings = model.couplings().iter().zip(fixed);
    let pairs =
        couplings.filter_map(|(name, value)| Some((name.clone(), value.as_ref()?.to_string())));
    pairs.collect()
}

/// The name of a job's table: `idm.h.json.zst`, or with a level and a hash of the fixed couplings
/// `idm.level3.slice-0123456789ab.h.json.zst`.
pub fn file_name(
    model: &Model,
    eigen: Eigen,
    fixed: &[Option<Rational>],
    max_level: Option<usize>,
) -> String {
    let mut name = model.name().to_owned();
    if let Some(level) = max_level {
        name += &format!(".level{level}");
    }
    let values = by_name(model, fixed).into_iter();
    let values: String = values
        .map(|(name, value)| format!("{name}={value},"))
        .collect();
    if !values.is_empty() {
        name += &format!(".slice-{}", &sha256(&values)[..12]);
    }
    format!("{name}.{eigen}{EXTENSION}")
}
