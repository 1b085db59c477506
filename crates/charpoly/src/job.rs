//! What is to be mined.

use std::{collections::BTreeMap, sync::Arc};

use miner_model::{Eigen, Form, Gaussian, Model, Potential};
use miner_resultant::engine::Random;
use rug::{Rational, ops::Pow};

use crate::{Error, e::Surveys};

/// Changes whenever a job's stages, keys or units change, so that saved work is never misread.
pub const PLAN_VERSION: u32 = 1;

/// For each monomial in the symbolic couplings, the form that it multiplies.
pub(crate) type Parts = BTreeMap<Vec<u16>, Form>;

/// A model, which of its polynomials is wanted, and the couplings that are fixed.
#[derive(Clone)]
pub struct Job {
    model: Model,
    eigen: Eigen,
    fixed: Vec<Option<Rational>>,
    max_level: Option<usize>,
    /// What planning has found out, so that mining need not find it again.
    pub(crate) surveys: Arc<Surveys>,
}

impl Job {
    /// `fixed` has one entry for each of the model's couplings; `None` leaves it symbolic.
    /// `max_level` keeps only the first so many real fields, and applies to H alone.
    ///
    /// # Errors
    /// [`Error::Invalid`] if the number of entries is wrong, or there is no such level.
    pub fn new(
        model: Model,
        eigen: Eigen,
        fixed: Vec<Option<Rational>>,
        max_level: Option<usize>,
    ) -> Result<Self, Error> {
        let (name, couplings) = (model.name(), model.couplings().len());
        if fixed.len() != couplings {
            return Err(Error::Invalid(format!(
                "{name} has {couplings} couplings, and {} were given",
                fixed.len()
            )));
        }
        let max_level = match max_level {
            None => None,
            Some(_) if eigen == Eigen::E => {
                return Err(Error::Invalid(
                    "only H has levels: add --eigen h, or leave out --max-level".into(),
                ));
            }
            Some(level) => {
                let top = model.real_potential().variables.len();
                if !(1..=top).contains(&level) {
                    return Err(Error::Invalid(format!(
                        "{name} has no level {level}: it has {top} real fields, so its levels are 1 to {top}"
                    )));
                }
                (level < top).then_some(level)
            }
        };
        Ok(Self {
            model,
            eigen,
            fixed,
            max_level,
            surveys: Arc::default(),
        })
    }

    /// The model.
    pub fn model(&self) -> &Model {
        &self.model
    }

    /// Which polynomial is wanted.
    pub fn eigen(&self) -> Eigen {
        self.eigen
    }

    /// The value of each coupling that is fixed.
    pub fn fixed(&self) -> &[Option<Rational>] {
        &self.fixed
    }

    /// The level at which the recursion stops, or `None` if that is the top.
    pub fn max_level(&self) -> Option<usize> {
        self.max_level
    }

    /// The names of the couplings that stay symbolic.
    pub(crate) fn symbolic(&self) -> Vec<String> {
        self.model
            .couplings()
            .iter()
            .zip(&self.fixed)
            .filter(|(_, value)| value.is_none())
            .map(|(name, _)| name.clone())
            .collect()
    }

    /// `potential` with the fixed couplings put in.
    pub(crate) fn parts(&self, potential: &Potential) -> Parts {
        let mut parts = Parts::new();
        for (powers, form) in &potential.parts {
            let powers = || powers.iter().zip(&self.fixed);
            let factors = powers().filter_map(|(&power, value)| {
                Some(Rational::from(value.as_ref()?.pow(u32::from(power))))
            });
            let factor = Gaussian::from(factors.product::<Rational>());
            let part = parts
                .entry(
                    powers()
                        .filter(|(_, value)| value.is_none())
                        .map(|(&power, _)| power)
                        .collect(),
                )
                .or_default();
            for (monomial, coefficient) in form {
                *part.entry(monomial.clone()).or_default() += &(coefficient * &factor);
            }
        }
        parts
            .values_mut()
            .for_each(|form| form.retain(|_, coefficient| !coefficient.is_zero()));
        parts.retain(|_, form| !form.is_empty());
        parts
    }

    /// The source of all primes and points. It depends on the job's mathematics alone.
    pub(crate) fn random(&self) -> Random {
        let coefficients = self
            .model
            .invariant_potential()
            .parts
            .values()
            .flat_map(Form::values);
        Random::new(0).keyed(
            coefficients
                .flat_map(|c| [&c.re, &c.im])
                .chain(self.fixed.iter().flatten()),
        )
    }
}

impl std::fmt::Debug for Job {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        let Self {
            model,
            eigen,
            fixed,
            max_level,
            ..
        } = self;
        formatter
            .debug_tuple("Job")
            .field(&model.name())
            .field(eigen)
            .field(fixed)
            .field(max_level)
            .finish()
    }
}

/// Whether no symbolic coupling occurs.
pub(crate) fn is_point(parts: &Parts) -> bool {
    parts.keys().flatten().all(|&power| power == 0)
}

/// The parts with `map` applied to each form.
pub(crate) fn mapped(parts: &Parts, map: impl Fn(&Form) -> Form) -> Parts {
    parts
        .iter()
        .map(|(powers, form)| (powers.clone(), map(form)))
        .filter(|(_, form)| !form.is_empty())
        .collect()
}
