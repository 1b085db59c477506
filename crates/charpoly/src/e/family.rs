//! One sector's discriminant on a linear family of potentials.

use std::sync::{Arc, Mutex};

use miner_resultant::engine::{Axis, Calculator, Family, Hypersurface, Random};
use rug::Rational;

use super::sector::Sector;
use crate::{Error, basis::Basis, modular};

/// A survey whose first round alone would take longer than this is not made.
const SURVEY_SECONDS: f64 = 20.0;
/// In this many couplings only a sector of low degree can be mined, and its survey is short.
const MANY_COUPLINGS: usize = 32;
const SHORT_SURVEY_SECONDS: f64 = 1.0;

/// The potentials of a family that have a critical zero in a sector. The family holds the norm.
struct Discriminant {
    sector: Sector,
    basis: Basis,
    main_direction: Vec<Rational>,
}

impl Discriminant {
    /// The variable and its exponent, if a basis form is a pure power.
    fn pure_power(&self, index: usize) -> Option<(usize, u16)> {
        let form = &self.basis.forms[index];
        let (monomial, _) = form
            .first_key_value()
            .filter(|(_, coefficient)| form.len() == 1 && coefficient.im.is_zero())?;
        let mut used = monomial
            .iter()
            .copied()
            .enumerate()
            .filter(|&(_, exponent)| exponent > 0);
        used.next().filter(|_| used.next().is_none())
    }
}

impl Family for Discriminant {
    fn main_direction(&self) -> &[Rational] {
        &self.main_direction
    }

    fn has_axis(&self, axis: Axis) -> bool {
        !matches!(axis, Axis::Variable(index) if self.pure_power(index).is_none())
    }

    fn image(
        &self,
        calculator: &mut Calculator,
        point: &[u64],
        axis: Axis,
    ) -> Result<Vec<u64>, Error> {
        let potential = modular::combine(calculator, &self.basis.forms, point)?;
        let Axis::Variable(index) = axis else {
            return self.sector.eigenvalues(calculator, &potential);
        };
        let (variable, power) = self
            .pure_power(index)
            .ok_or_else(|| Error::Invalid("that term is no pure power".into()))?;
        self.sector.singular_members(
            calculator,
            &potential,
            &[modular::pure_power(self.sector.variables(), variable, 1)],
            power.into(),
        )
    }
}

pub(super) type Surveyed = Arc<Hypersurface<'static>>;

/// The families that have been surveyed for one job.
#[derive(Default)]
pub(crate) struct Surveys(Mutex<Vec<Survey>>);

type Survey = (Sector, Basis, Result<Surveyed, Error>);

impl Surveys {
    pub(super) fn get(
        &self,
        sector: &Sector,
        basis: &Basis,
        random: &Random,
    ) -> Result<Surveyed, Error> {
        let lock = || {
            self.0
                .lock()
                .unwrap_or_else(std::sync::PoisonError::into_inner)
        };
        if let Some((_, _, known)) = lock()
            .iter()
            .find(|(s, b, _)| s.has_equations_of(sector) && b == basis)
        {
            return known.clone();
        }
        let main_direction = basis
            .coordinates(&sector.norm_power())
            .into_iter()
            .map(|coordinate| -coordinate.re)
            .collect();
        let family = Discriminant {
            sector: sector.clone(),
            basis: basis.clone(),
            main_direction,
        };
        let seconds = if basis.forms.len() >= MANY_COUPLINGS {
            SHORT_SURVEY_SECONDS
        } else {
            SURVEY_SECONDS
        };
        let surveyed = Hypersurface::survey(family, seconds, random).map(Arc::new);
        lock().push((sector.clone(), basis.clone(), surveyed.clone()));
        surveyed
    }
}
