//! What is prepared once for a model, and the calls that use it.

use std::sync::OnceLock;

use miner_factored::Factored;
use miner_flint::IntPoly;
use miner_model::{Eigen, Model};
use rug::Rational;

use crate::{
    Eigenvalue, Error, Report, Verdict,
    certificate::Relaxation,
    decision::{Decision, Goal},
    fields::Fields,
    roots::RealRoots,
    search::Landscape,
    spectrum,
};

/// Certificates are sought with the powers of Σ|φ|² below this one as multipliers.
const MULTIPLIERS: usize = 5;

type TableLoader = Box<dyn Fn(Eigen) -> Option<Factored> + Send + Sync>;

/// Decides points of one model. Build it once, and share it between threads by reference.
///
/// Every call takes one exact value for each of [`Model::couplings`], in that order, and fails with
/// [`Error::CouplingCount`] otherwise. The same point always gets the same answer.
pub struct Checker {
    pub(crate) model: Model,
    pub(crate) fields: Fields,
    pub(crate) landscape: Landscape,
    relaxations: [OnceLock<Option<Relaxation>>; MULTIPLIERS],
    load: TableLoader,
    tables: [OnceLock<Option<Factored>>; 2],
}

impl Checker {
    /// A checker that computes a characteristic polynomial at the point, when it needs one.
    pub fn new(model: &Model) -> Self {
        Self {
            model: model.clone(),
            fields: Fields::of(model),
            landscape: Landscape::new(model),
            relaxations: Default::default(),
            load: Box::new(|_| None),
            tables: Default::default(),
        }
    }

    /// Takes characteristic polynomials from mined tables where `load` has one.
    ///
    /// Most points need none, so `load` is called only when the first one does, and at most once for
    /// each kind. What it returns is trusted to be this model's whole polynomial; it is ignored
    /// unless all the couplings are symbolic in it.
    #[must_use]
    pub fn with_tables(
        self,
        load: impl Fn(Eigen) -> Option<Factored> + Send + Sync + 'static,
    ) -> Self {
        Self {
            load: Box::new(load),
            tables: Default::default(),
            ..self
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

    /// The real roots of a characteristic polynomial in ascending order, and which of them have a
    /// real eigenvector. Fails with [`Error::Polynomial`] if the polynomial is out of reach.
    pub fn spectrum(&self, eigen: Eigen, couplings: &[Rational]) -> Result<Vec<Eigenvalue>, Error> {
        self.accept(couplings)?;
        let roots = self
            .tabulated_roots(eigen, couplings)
            .map_or_else(|| self.computed_roots(eigen, couplings), Ok)?;
        Ok(spectrum::classify(self, eigen, couplings, &roots))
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

    /// The roots from a table, unless there is none or it vanishes identically at the point.
    pub(crate) fn tabulated_roots(
        &self,
        eigen: Eigen,
        couplings: &[Rational],
    ) -> Option<RealRoots> {
        let load = || (self.load)(eigen).filter(|table| table.couplings == self.model.couplings());
        let table = self.tables[usize::from(eigen == Eigen::E)]
            .get_or_init(load)
            .as_ref()?;
        let coefficients = table
            .evaluate(couplings)
            .ok()
            .filter(|coefficients| !coefficients.is_empty())?;
        Some(RealRoots::new(&[(
            IntPoly::from_rationals(&coefficients),
            1,
        )]))
    }

    pub(crate) fn computed_roots(
        &self,
        eigen: Eigen,
        couplings: &[Rational],
    ) -> Result<RealRoots, Error> {
        Ok(RealRoots::new(&miner_charpoly::factors_at_point(
            &self.model,
            eigen,
            None,
            couplings,
        )?))
    }
}
