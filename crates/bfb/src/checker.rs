//! What is prepared once for a model, and the calls that use it.

use std::sync::OnceLock;

use miner_model::Model;
use rug::Rational;

use crate::{
    Error, Report, Verdict,
    certificate::Relaxation,
    decision::{Decision, Goal},
    fields::Fields,
    search::Landscape,
};

/// Certificates are sought with the powers of Σ|φ|² below this one as multipliers.
const MULTIPLIERS: usize = 5;

/// Decides points of one model. Build it once, and share it between threads by reference.
///
/// Every call takes one exact value for each of [`Model::couplings`], in that order, and fails with
/// [`Error::CouplingCount`] otherwise. The same point always gets the same answer.
pub struct Checker {
    pub(crate) model: Model,
    pub(crate) fields: Fields,
    pub(crate) landscape: Landscape,
    relaxations: [OnceLock<Option<Relaxation>>; MULTIPLIERS],
}

impl Checker {
    /// A checker that computes a characteristic polynomial at the point, when it needs one.
    pub fn new(model: &Model) -> Self {
        Self {
            model: model.clone(),
            fields: Fields::of(model),
            landscape: Landscape::new(model),
            relaxations: Default::default(),
        }
    }

    /// The proved verdict alone. It stops as soon as the sign of the minimum is known, which makes
    /// it the call for scans.
    pub fn verdict(&self, couplings: &[Rational]) -> Result<Verdict, Error> {
        self.accept(couplings)?;
        Ok(Decision::reach(self, couplings, Goal::Verdict).verdict())
    }

    /// The verdict with the minimum, the sector and the evidence.
    pub fn check(&self, couplings: &[Rational]) -> Result<Report, Error> {
        self.accept(couplings)?;
        Ok(Decision::reach(self, couplings, Goal::Minimum).into_report())
    }

    fn accept(&self, couplings: &[Rational]) -> Result<(), Error> {
        let (expected, given) = (self.model.couplings().len(), couplings.len());
        if given == expected {
            Ok(())
        } else {
            Err(Error::CouplingCount { expected, given })
        }
    }

    /// `None` if it is too large, as all later ones are then.
    pub(crate) fn relaxation(&self, multiplier: usize) -> Option<&Relaxation> {
        self.relaxations
            .get(multiplier)?
            .get_or_init(|| Relaxation::new(&self.model, multiplier))
            .as_ref()
    }
}
