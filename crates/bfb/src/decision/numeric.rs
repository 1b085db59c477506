//! Bounds from searches and certificates, in one precision at a time.

use rug::{Float, Rational};

use super::{Decision, Goal};
use crate::{
    certificate::Relaxation,
    real::{DOUBLE, Real},
    sdp::{Progress, solve},
    search::{Descent, Direction, random_start},
};

/// The most products for one step with 192 bits.
const MOST_PRECISE_COST: f64 = 3e7;
/// The most products for one step of every descent in a search.
const MOST_SEARCH_COST: f64 = 1e8;
/// How many descents are polished in each higher precision.
const POLISHED: usize = 12;
/// The most products with 192 bits for all their steps, which are many at a degenerate minimum.
const MOST_POLISHING_COST: f64 = 1e8;
/// Local minima that doubles cannot be trusted to tell apart.
const TIE: f64 = 1e-12;

/// Whether steps of `cost` products can be taken with `bits` bits. More bits take more steps, and
/// make each product slower.
fn is_affordable(cost: f64, bits: u32) -> bool {
    bits == DOUBLE || cost * (f64::from(bits) / 192.0).powf(2.5) < MOST_PRECISE_COST
}

impl Decision<'_> {
    /// Tries certificates with growing multipliers, and searches for directions to meet them. It
    /// stops at a multiplier where only the precision is lacking.
    pub(super) fn certify<T: Real>(&mut self, bits: u32) {
        let affordable = |relaxation: &&Relaxation| is_affordable(relaxation.program.cost(), bits);
        while !self.is_enclosed() {
            let Some(relaxation) = self.prepared.relaxation(self.multiplier).filter(affordable)
            else {
                if bits == DOUBLE {
                    self.search(2000);
                }
                return;
            };
            let target = relaxation.target(&self.weights);
            let progress = solve::<T>(&relaxation.program, &target, bits, |progress| {
                self.is_enough(progress, bits)
            });
            let hopeless = progress
                .ceiling
                .as_ref()
                .is_some_and(|ceiling| *ceiling < 0.0);
            if self.goal == Goal::Minimum || !hopeless {
                self.raise_lower_bound(relaxation.program.prove(&target, &progress.factor, bits));
            }
            if bits == DOUBLE {
                // The next multiplier costs far more than this one, so the search grows with it.
                self.search((24 + relaxation.program.rows.pow(2) / 8).min(4000));
            }
            self.prove_flat(relaxation, &target, &progress.factor, bits);
            let upper = T::of(&self.bounds.upper, bits);
            if self.is_settled()
                || self.is_hurried
                || !progress
                    .ceiling
                    .is_some_and(|ceiling| upper.minus(&ceiling) > T::tiny(bits * 2 / 5, bits))
            {
                return;
            }
            self.multiplier += 1;
            if self.multiplier > 1 && self.is_small() {
                self.trap_between_roots();
            }
        }
    }

    fn is_enough<T: Real>(&self, progress: &Progress<T>, bits: u32) -> bool {
        let noise = T::tiny(bits - 10, bits);
        if self.goal == Goal::Verdict {
            return progress.bound > noise
                || progress
                    .ceiling
                    .as_ref()
                    .is_some_and(|ceiling| *ceiling < -noise);
        }
        let gap = progress
            .ceiling
            .clone()
            .map(|ceiling| ceiling.minus(&progress.bound));
        gap.is_some_and(|gap| gap < self.tolerance(&progress.bound, bits).times(0.5))
    }

    /// Descends from random starts in doubles, until the goal is reached.
    fn search(&mut self, starts: usize) {
        if self.is_settled() {
            return;
        }
        let mut descent = Descent::new(&self.prepared.landscape, &self.coefficients, DOUBLE);
        let target = if self.goal == Goal::Verdict {
            -TIE
        } else {
            f64::NEG_INFINITY
        };
        let mut least = self.best.value.to_f64();
        let cost = self.prepared.landscape.cost();
        for start in 0..starts.min(8 + (MOST_SEARCH_COST / cost) as usize) {
            let mut x = self.start(start);
            let value = descent.run(&mut x, target);
            if value < least - f64::EPSILON {
                least = value;
                self.offer(&x, DOUBLE);
                if self.is_settled() {
                    return;
                }
            }
        }
    }

    /// Every other start is neutral, since those descents are quicker.
    fn start(&mut self, number: usize) -> Vec<f64> {
        let landscape = &self.prepared.landscape;
        let size = [landscape.len(), landscape.neutral()][number % 2];
        random_start(landscape, size, &mut self.random)
    }

    /// Descends in a higher precision from the best direction, and from others that tie with it.
    pub(super) fn polish(&mut self, bits: u32) {
        let landscape = &self.prepared.landscape;
        if !is_affordable(POLISHED as f64 / 2.0 * landscape.cost(), bits) {
            return;
        }
        self.bits = bits;
        let mut rough = Descent::new(landscape, &self.coefficients, DOUBLE);
        let mut fine = Descent::<Float>::new(landscape, &self.coefficients, bits);
        let step_cost = landscape.cost() * f64::from(bits) / 192.0;
        fine.steps_left = (MOST_POLISHING_COST / step_cost) as usize;
        let mut starts = vec![landscape.unit(&self.best, bits)];
        let level = self.best.value.to_f64() + TIE;
        for start in 0..16 * POLISHED {
            let mut x = self.start(start);
            if starts.len() < POLISHED && rough.run(&mut x, f64::NEG_INFINITY) < level {
                starts.push(x.into_iter().map(|x| Float::with_val(bits, x)).collect());
            }
        }
        for mut x in starts {
            fine.run(&mut x, f64::NEG_INFINITY);
            self.offer(&x, bits);
            if self.is_settled() {
                return;
            }
        }
    }

    /// The exact direction nearest to `x`, whose missing components are zero.
    pub(super) fn round<T: Real>(&self, x: &[T], bits: u32) -> Option<Direction> {
        let landscape = &self.prepared.landscape;
        let components = landscape
            .variables(x, bits)
            .iter()
            .map(|y| y.to_fixed(bits))
            .collect();
        landscape.direction(&self.coefficients, components)
    }

    fn offer<T: Real>(&mut self, x: &[T], bits: u32) {
        if let Some(direction) = self
            .round(x, bits)
            .filter(|direction| direction.value < self.best.value)
        {
            self.bounds.upper = Rational::min(self.bounds.upper.clone(), direction.value.clone());
            self.best = direction;
        }
    }
}
