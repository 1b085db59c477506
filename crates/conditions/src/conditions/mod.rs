//! The conditions of one model, and their value at a point.

use miner_factored::Factored;
use rug::{Integer, Rational};

use crate::{
    Error, Family,
    algebra::span::whole,
    closed::{
        clause::{Clause, simplified},
        formula::{Formula, Place},
        ties,
    },
    derive::{self, Demand},
    points,
    roots::RootClause,
};

/// The points with small whole couplings at which ties are settled.
const LATTICE_POINTS: usize = 30_000;
/// Checks evaluate as often as this many terms allow, within limits.
const AFFORDABLE_TERMS: usize = 800_000;
const TERMS_OF_OVERHEAD: usize = 5000;
const EVALUATIONS: std::ops::RangeInclusive<usize> = 4..=200;
/// At a degenerate root, the points this many bits away on either side are tried, in turn.
pub(crate) const SQUEEZES: [u32; 2] = [24, 96];

/// Values of the free couplings, and whether the potential is bounded there.
pub(crate) type Sample = (Vec<Rational>, bool);

/// Necessary and sufficient conditions for a positive minimum.
#[derive(Clone, Debug)]
pub struct Conditions {
    pub(crate) family: Family,
    /// In the coordinates of the family.
    pub(crate) closed: Vec<Clause>,
    pub(crate) roots: Vec<RootClause>,
    pub(crate) formula: Formula,
    /// The coordinates of a bounded potential at which no expression of `closed` vanishes.
    pub(crate) inward: Vec<Integer>,
    /// `closed` in the free couplings, unless it has to be read beside a point with a tie.
    pub(crate) written: Option<Vec<Clause>>,
    /// The same conditions with their longest clauses stated by their roots, if any are long.
    pub(crate) for_readers: Option<Box<Self>>,
    /// What the check found.
    pub(crate) compared: usize,
    pub(crate) samples: Vec<Sample>,
}

impl Conditions {
    /// The conditions before their check.
    pub(crate) fn derive(family: &Family, table: &Factored) -> Result<Self, Error> {
        let mut demands = derive::demands(family, table)?;
        let mut conditions = Self::assemble(family, demands.clone())?;
        let mut is_shortened = false;
        for demand in &mut demands {
            if demand.is_long_in(&conditions.closed, family) {
                (demand.systems, is_shortened) = (None, true);
            }
        }
        if is_shortened {
            conditions.for_readers = Some(Box::new(Self::assemble(family, demands)?));
        }
        Ok(conditions)
    }

    fn assemble(family: &Family, demands: Vec<Demand>) -> Result<Self, Error> {
        let (closed, roots) = derive::clauses(demands);
        let mut conditions = Self {
            family: family.clone(),
            formula: Formula::new(&closed),
            closed,
            roots,
            inward: Vec::new(),
            written: None,
            for_readers: None,
            compared: 0,
            samples: Vec::new(),
        };
        let mut random = fastrand::Rng::with_seed(2);
        conditions.inward = conditions.find_inward(&mut random)?;
        let lattice = points::lattice(family, LATTICE_POINTS, &mut random);
        let mut tries = 0..conditions.affordable();
        let excused = |point: &[Integer]| {
            conditions
                .roots
                .iter()
                .any(|clause| match clause.is_explicit() {
                    true => clause.holds_beside(point, &conditions.inward) != Some(true),
                    false => tries.next().is_none() || clause.holds(point) != Some(true),
                })
        };
        if let Some(settled) =
            ties::settled(&conditions.closed, &conditions.inward, &lattice, excused)
        {
            let substituted = settled.iter().map(|c| c.substituted(&family.embedding));
            conditions.written = Some(simplified(substituted.collect()));
            conditions.formula = Formula::new(&settled);
            conditions.closed = settled;
        }
        Ok(conditions)
    }

    /// How many evaluations of the conditions a check may take.
    pub(crate) fn affordable(&self) -> usize {
        let terms = self
            .roots
            .iter()
            .map(|clause| clause.factor.sum.terms.len() + TERMS_OF_OVERHEAD);
        (AFFORDABLE_TERMS / terms.sum::<usize>().max(1))
            .clamp(*EVALUATIONS.start(), *EVALUATIONS.end())
    }

    /// Small generic couplings near a multiple of the norm, which the conditions prove bounded.
    fn find_inward(&self, random: &mut fastrand::Rng) -> Result<Vec<Integer>, Error> {
        let norm = whole(&self.family.norm);
        let mut candidates = (2..40).map(|size: i64| -> Vec<Integer> {
            let entry =
                |n: &Integer| n.clone() * (4 * size * size) + random.i64(-size..=size) * 2 + 1;
            norm.iter().map(entry).collect()
        });
        let is_inward = |point: &Vec<Integer>| {
            self.formula.is_generic(point)
                && self.formula.at(point, point).holds(Place::Point)
                && self
                    .roots
                    .iter()
                    .all(|clause| clause.is_generic(point) && clause.holds(point) == Some(true))
        };
        let why = "they reject potentials that are close to a power of the norm";
        candidates
            .find(is_inward)
            .ok_or_else(|| Error::Withheld(why.into()))
    }

    /// The couplings that the conditions are in: those that are not fixed, and occur in the potential.
    pub fn couplings(&self) -> Vec<&str> {
        let names = self.family.given.couplings();
        self.family.free.iter().map(|&c| &names[c][..]).collect()
    }

    /// Whether they are all explicit inequalities, with no condition on the roots of a polynomial.
    pub fn is_closed(&self) -> bool {
        self.roots.iter().all(RootClause::is_explicit)
    }

    /// The number of points at which they were found to agree with a proved verdict.
    pub fn points_compared(&self) -> usize {
        self.compared
    }

    /// Whether the minimum is positive, at one value for each of [`couplings`](Self::couplings).
    ///
    /// It is `None` only if the conditions are not closed, a root is degenerate, and the point is
    /// within 2⁻⁹⁶ of the boundary.
    ///
    /// # Panics
    /// If the number of values is wrong.
    pub fn is_bounded(&self, couplings: &[Rational]) -> Option<bool> {
        assert_eq!(
            couplings.len(),
            self.family.free.len(),
            "one value for each coupling"
        );
        self.decide(&self.family.embed(couplings))
    }

    pub(crate) fn decide(&self, point: &[Integer]) -> Option<bool> {
        if point.iter().all(|x| *x == 0) {
            return Some(false);
        }
        let size = |values: &[Integer]| {
            values
                .iter()
                .map(Integer::significant_bits)
                .max()
                .unwrap_or(0)
        };
        // Adding a bounded potential keeps a bounded one bounded.
        let squeeze = |bits: u32| {
            let shift = (bits + size(&self.inward) + 1).saturating_sub(size(point));
            [true, false].into_iter().find(|&answer| {
                let moved = point.iter().zip(&self.inward).map(|(x, w)| match answer {
                    true => (x.clone() << shift) - w,
                    false => (x.clone() << shift) + w,
                });
                self.at(&moved.collect::<Vec<_>>()) == Some(answer)
            })
        };
        self.at(point)
            .or_else(|| SQUEEZES.into_iter().find_map(squeeze))
    }

    fn at(&self, point: &[Integer]) -> Option<bool> {
        if !self.formula.at(point, &self.inward).holds(Place::Beside) {
            return Some(false);
        }
        let mut answer = Some(true);
        for clause in &self.roots {
            match clause.holds_beside(point, &self.inward) {
                Some(false) => return Some(false),
                Some(true) => {}
                None => answer = None,
            }
        }
        answer
    }
}

#[cfg(test)]
mod tests;
