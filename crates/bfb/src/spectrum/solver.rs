//! Decides for which eigenvalues a system has a real solution.
//!
//! When the solutions are finitely many, each unknown is a rational function of one linear form t
//! (Rouillier, AAECC 9 (1999) 433). The real solutions are then the real roots of t's minimal
//! polynomial, and each condition is an exact sign test. When they are not, real solutions are
//! sought where some unknowns vanish, and finding none proves nothing unless the system is linear.

use std::{cmp::Ordering, collections::BTreeMap};

use miner_flint::{IntPoly, Interval};
use miner_resultant::{Polynomial, Shape, eliminate, has_finitely_many_solutions};
use rug::{Integer, Rational};

use super::{
    algebra::{add_multiple, term},
    system::System,
};
use crate::roots::RealRoots;

/// The most systems that one point may take. What is left then stays unknown.
const MOST_SYSTEMS: usize = 4000;

/// Collects the answers from systems that together hold every real eigenvector.
pub(super) struct Solver<'a> {
    roots: &'a RealRoots,
    /// `Some(false)` until a system has a real solution, or cannot be decided.
    answers: BTreeMap<usize, Option<bool>>,
    systems: usize,
    random: fastrand::Rng,
}

impl<'a> Solver<'a> {
    pub(super) fn new(roots: &'a RealRoots, wanted: &[usize]) -> Self {
        let answers = wanted.iter().map(|&root| (root, Some(false))).collect();
        Self {
            roots,
            answers,
            systems: 0,
            random: fastrand::Rng::with_seed(3),
        }
    }

    pub(super) fn into_answers(self) -> Vec<(usize, Option<bool>)> {
        self.answers.into_iter().collect()
    }

    pub(super) fn solve(&mut self, system: System) {
        if let Some(branches) = system.split().filter(|_| self.systems < MOST_SYSTEMS) {
            self.systems += 1;
            branches.into_iter().for_each(|branch| self.solve(branch));
        } else {
            let wanted = self.answers.keys().copied().collect();
            self.examine(&system.in_squares(), wanted, None);
        }
    }

    fn leave_open(&mut self, roots: &[usize]) {
        self.answers.extend(roots.iter().map(|&root| (root, None)));
    }

    /// `first_cut` is `None` until λ is pinned to one irreducible factor, and from then on the first
    /// unknown that may still be set to zero.
    fn examine(&mut self, system: &System, mut wanted: Vec<usize>, first_cut: Option<usize>) {
        wanted.retain(|root| self.answers[root] != Some(true));
        if wanted.is_empty() {
            return;
        }
        self.systems += 1;
        let by_eigenvalue = || {
            eliminate(
                system.unknowns + 1,
                &system.all_equations(),
                &system.conditions,
            )
            .ok()
        };
        let Some(shape) = (self.systems <= MOST_SYSTEMS).then(by_eigenvalue).flatten() else {
            return self.leave_open(&wanted);
        };
        let mut eigenvalues = Solutions::new(shape);
        wanted.retain(|&root| {
            eigenvalues
                .roots
                .position(self.roots, root)
                .is_some_and(|own| eigenvalues.may_satisfy(own, 0))
        });
        if wanted.is_empty() {
            return;
        }
        if let Some(found) = self.real_solutions(system, &eigenvalues.roots) {
            let has_one = |&root: &usize| {
                eigenvalues
                    .roots
                    .position(self.roots, root)
                    .is_some_and(|own| found.contains(&own))
            };
            self.answers.extend(
                wanted
                    .into_iter()
                    .filter(has_one)
                    .map(|root| (root, Some(true))),
            );
        } else if let Some(first_cut) = first_cut {
            if !system.is_polyhedral() {
                self.leave_open(&wanted);
            }
            for unknown in (first_cut..system.unknowns).filter(|&unknown| system.involves(unknown))
            {
                self.examine(
                    &system.with_zero(unknown),
                    wanted.clone(),
                    Some(unknown + 1),
                );
            }
        } else {
            // A family of solutions has one eigenvalue, and need not stand in the way of the others.
            while let Some(&first) = wanted.first() {
                let factor = self.roots.minimal_polynomial(first);
                let conjugates = wanted
                    .extract_if(.., |root| self.roots.minimal_polynomial(*root) == factor)
                    .collect();
                self.examine(&system.with_eigenvalue(factor), conjugates, Some(0));
            }
        }
    }

    /// Which of `eigenvalues` have a real solution that meets the conditions. `None` unless a random
    /// linear form tells all solutions apart.
    fn real_solutions(&mut self, system: &System, eigenvalues: &RealRoots) -> Option<Vec<usize>> {
        let t = system.unknowns + 1;
        has_finitely_many_solutions(t, &system.all_equations())
            .ok()?
            .then_some(())?;
        let widen = |p: &Polynomial| {
            p.iter()
                .map(|(exponents, c)| ([&exponents[..], &[0]].concat(), c.clone()))
                .collect()
        };
        let mut equations: Vec<Polynomial> = system.all_equations().iter().map(widen).collect();
        let variables: Vec<_> = (0..t).map(|variable| term(t + 1, &[variable], 1)).collect();
        let mut form = term(t + 1, &[t], -1);
        variables
            .iter()
            .for_each(|variable| add_multiple(&mut form, self.random.i32(1..100_000), variable));
        equations.push(form);
        let observables: Vec<_> = variables
            .into_iter()
            .chain(system.conditions.iter().map(widen))
            .collect();

        let shape = eliminate(t + 1, &equations, &observables)
            .ok()
            .filter(|shape| shape.observables.iter().all(Option::is_some))?;
        let mut solutions = Solutions::new(shape);
        let mut found = Vec::new();
        for solution in 0..solutions.roots.len() {
            if solutions.may_satisfy(solution, t) {
                found.push(solutions.identify(solution, system.unknowns, eigenvalues)?);
            }
        }
        Some(found)
    }
}

/// The real values of the last variable, and the observables as functions of it.
struct Solutions {
    roots: RealRoots,
    slope: IntPoly,
    observables: Vec<Option<(IntPoly, Integer)>>,
}

impl Solutions {
    fn new(shape: Shape) -> Self {
        Self {
            slope: shape.eliminant.derivative(),
            roots: RealRoots::new(&[(shape.eliminant, 1)]),
            observables: shape.observables,
        }
    }

    /// Whether none of the observables from `first` on is known to be negative at a root.
    fn may_satisfy(&mut self, root: usize, first: usize) -> bool {
        self.observables[first..]
            .iter()
            .flatten()
            .all(|(numerator, denominator)| {
                let signs = [
                    self.roots.sign(root, numerator),
                    self.roots.sign(root, &self.slope),
                    denominator.cmp0(),
                ];
                signs.into_iter().map(|sign| sign as i32).product::<i32>() >= 0
            })
    }

    /// Which of `values` an observable takes at a root, given that it is one of them.
    fn identify(&mut self, root: usize, observable: usize, values: &RealRoots) -> Option<usize> {
        let (numerator, denominator) = self.observables[observable].as_ref()?;
        // The sign test leaves the root so precise that the slope's interval excludes zero.
        while self.roots.sign(root, &self.slope) != Ordering::Equal {
            let (above, below) = (
                self.roots.enclose(root, numerator),
                self.roots.enclose(root, &self.slope),
            );
            let corners = [&above.lower, &above.upper]
                .map(|a| [&below.lower, &below.upper].map(|b| Rational::from(a / b) / denominator));
            let corners = corners.as_flattened().iter().cloned();
            let candidates = values.within(&Interval {
                lower: corners.clone().min()?,
                upper: corners.max()?,
            });
            if candidates.len() <= 1 {
                return candidates.first().copied();
            }
            self.roots.refine(root);
        }
        None
    }
}
