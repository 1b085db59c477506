//! Doublets and singlets, in the bilinears K_ab = φ_a†φ_b. The sectors are the ranks of K.

mod coplanar;
mod equations;
mod hessian;
mod reduction;
mod sector;

use std::{any::Any, collections::BTreeSet, sync::Arc};

use miner_model::{Bilinears, Form, Gaussian, Model, Potential};
use miner_modular::{Calculator, Point, Random};
use miner_resultant::Residues;
use sector::{Rank, RankSector};

use super::{Reduction, Sector, Sectors, Space};
use crate::{
    Error,
    basis::Basis,
    modular,
    parts::{Parts, mapped, pure_power},
};

/// Up to this many doublets, both ranks can be solved at once, and at generic couplings.
const FEW_DOUBLETS: usize = 3;

/// A potential of so few parts has a small table however it is written.
const FEW_PARTS: usize = 4;

/// Singlets that rotate into one another may be the components of a multiplet. From this many on,
/// they are taken as singlets only if that takes at most so many multiplications.
const MANY_SINGLETS: usize = 4;
const MOST_SINGLET_WORK: u64 = 100_000_000;

pub(super) struct Ranks {
    model: Model,
    counts: Bilinears,
    may_cut: bool,
}

impl Ranks {
    /// `None` if the model has other fields, or if its symmetry is the better way.
    pub fn new(model: &Model) -> Option<Self> {
        let counts = model.space().bilinears()?;
        let moves_singlets = |model: &Model| {
            let mut entries = model.symmetry().generators().iter().flatten();
            entries.any(|(row, ..)| *row >= 4 * counts.doublets)
        };
        let may_be_multiplets = counts.doublets < FEW_DOUBLETS
            && counts.singlets() >= MANY_SINGLETS
            && moves_singlets(model);
        let ranks = Self {
            may_cut: true,
            ..Self::uncut(model)?
        };
        (!may_be_multiplets || ranks.is_quick()).then_some(ranks)
    }

    pub fn uncut(model: &Model) -> Option<Self> {
        Some(Self {
            counts: model.space().bilinears()?,
            model: model.clone(),
            may_cut: false,
        })
    }

    fn is_quick(&self) -> bool {
        let parts = &self.potential().parts;
        let point = Point::random(self.model.couplings().len(), &mut Random::fresh());
        let calculator = &mut Calculator::with_limit(point.field, MOST_SINGLET_WORK);
        let mut solve = |sectors: Sectors| {
            let largest = &sectors[sectors.len() - 1];
            let restricted = mapped(parts, |form| largest.restrict(form));
            let potential = modular::potential(calculator, &restricted, &point.coordinates)?;
            largest.eigenvalues(calculator, &potential)
        };
        self.sectors(parts).and_then(&mut solve).is_ok()
    }

    fn of_ranks(&self, parts: &Parts, ranks: &[Rank]) -> Result<Sectors, Error> {
        let sectors = RankSector::all(&self.model, self.counts, parts, ranks)?.into_iter();
        Ok(sectors.map(|sector| Arc::new(sector) as _).collect())
    }
}

impl Space for Ranks {
    fn potential(&self) -> &Potential {
        self.model.invariant_potential()
    }

    fn sectors(&self, parts: &Parts) -> Result<Sectors, Error> {
        self.of_ranks(parts, &[Rank::Neutral, Rank::Charged])
    }

    fn refined(&self, sectors: Sectors, parts: &Parts) -> Sectors {
        let cut = |sector: Arc<dyn Sector>| {
            let pieces = self.may_cut.then(|| sector.split(parts)).flatten();
            pieces.unwrap_or_else(|| vec![sector])
        };
        sectors.into_iter().flat_map(cut).collect()
    }

    fn generic_sectors(&self) -> Option<Sectors> {
        let sectors = self.sectors(&self.potential().parts).ok();
        sectors.filter(|_| self.counts.doublets <= FEW_DOUBLETS)
    }

    fn has_closed_sectors(&self) -> bool {
        true
    }

    fn other_sectors(&self, parts: &Parts) -> Option<(Sectors, &'static str)> {
        let sectors = self.of_ranks(parts, &[Rank::Either]).ok()?;
        let route = "a fresh Gröbner basis of the critical equations";
        (self.counts.doublets <= FEW_DOUBLETS).then_some((sectors, route))
    }
}

/// The variable and its exponent, if `form` is a pure power.
fn as_pure_power(form: &Form) -> Option<(usize, u16)> {
    let (monomial, _) = form
        .first_key_value()
        .filter(|(_, coefficient)| form.len() == 1 && coefficient.im.is_zero())?;
    let exponents = monomial.iter().copied().enumerate();
    let mut used = exponents.filter(|&(_, exponent)| exponent > 0);
    used.next().filter(|_| used.next().is_none())
}

impl Sector for RankSector {
    fn label(&self) -> &str {
        &self.label
    }

    fn restrict(&self, form: &Form) -> Form {
        RankSector::restrict(self, form)
    }

    fn norm_power(&self) -> Form {
        RankSector::norm_power(self)
    }

    fn eigenvalues(
        &self,
        calculator: &mut Calculator,
        potential: &Residues,
    ) -> Result<Vec<u64>, Error> {
        self.critical_values(calculator, potential, &self.norm(), -i64::from(self.power))
    }

    fn is_axis(&self, form: &Form) -> bool {
        as_pure_power(form).is_some()
    }

    fn singular_members(
        &self,
        calculator: &mut Calculator,
        potential: &Residues,
        axis: &Form,
    ) -> Result<Vec<u64>, Error> {
        let (variable, power) = as_pure_power(axis)
            .ok_or_else(|| Error::Invalid("that term is no pure power".into()))?;
        let monomial = pure_power(self.variables(), variable, 1);
        self.critical_values(calculator, potential, &[monomial], power.into())
    }

    fn has_equations_of(&self, other: &dyn Sector) -> bool {
        let shape = |s: &Self| (s.doublets, s.rank, s.power, s.norm());
        (other as &dyn Any).downcast_ref().map(shape) == Some(shape(self))
    }

    /// The family in which each term has a coupling of its own.
    fn widest_family(&self, parts: &Parts) -> Option<Basis> {
        let (d, norm) = (self.doublets, RankSector::norm_power(self));
        let is_real = parts
            .values()
            .flat_map(Form::values)
            .all(|coefficient| coefficient.im.is_zero());
        let monomials: BTreeSet<&Vec<u16>> =
            parts.values().chain([&norm]).flat_map(Form::keys).collect();
        let term = |monomial: &Vec<u16>| {
            let transposed = (0..monomial.len())
                .map(|i| monomial[if i < d * d { i % d * d + i / d } else { i }])
                .collect();
            // With real couplings, a term stays tied to its conjugate where that is its transpose.
            let twin = Some(transposed).filter(|twin| {
                is_real
                    && parts
                        .values()
                        .all(|form| form.get(twin) == form.get(monomial))
            });
            [monomial.clone()]
                .into_iter()
                .chain(twin)
                .map(|monomial| (monomial, Gaussian::new(1, 0)))
                .collect()
        };
        let terms: Vec<Form> = monomials.into_iter().map(term).collect();
        Some(Basis::new(&terms))
    }

    fn split(&self, parts: &Parts) -> Option<Sectors> {
        let is_worth_it = self.doublets > FEW_DOUBLETS && parts.len() > FEW_PARTS;
        let parts = is_worth_it.then(|| mapped(parts, |form| self.restrict(form)))?;
        coplanar::split(self, &parts)
    }

    fn reduction(&self, family: &Basis) -> Option<Reduction> {
        let (sector, parts, determinants) = reduction::reduce(self, family)?;
        Some(Reduction {
            sector: Arc::new(sector),
            parts,
            determinants,
        })
    }
}
