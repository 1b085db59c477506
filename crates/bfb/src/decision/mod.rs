//! Closing in on the minimum from both sides, with the cheapest means that suffice.
//!
//! The verdict is read off two exact bounds and nothing else. Searches lower the upper one,
//! certificates raise the lower one, and roots of a characteristic polynomial move both.

mod conclusion;
mod numeric;

use miner_flint::Interval;
use rug::{Float, Integer, Rational};

use crate::{
    Checker, Evidence, Verdict,
    coefficients::Fractions,
    real::{DOUBLE, Real},
    search::Direction,
};

/// The precisions that follow a double's, in bits.
const PRECISIONS: [u32; 2] = [192, 512];

/// When to stop.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Goal {
    /// When the sign of the minimum is known.
    Verdict,
    /// When the bounds are also tight.
    Minimum,
}

/// The work on one point. Every value is in units of 2^`exponent`, so that coefficients are near 1.
pub(crate) struct Decision<'a> {
    checker: &'a Checker,
    goal: Goal,
    exponent: i32,
    weights: Fractions,
    /// Of the potential in real fields.
    coefficients: Fractions,
    /// Proved bounds on the minimum.
    bounds: Interval,
    /// Where the bounds that matter came from, or what stopped them.
    evidence: Evidence,
    /// The lowest direction so far.
    best: Direction,
    /// The least multiplier that may still give a tight certificate.
    multiplier: usize,
    /// The highest precision used so far.
    bits: u32,
    random: fastrand::Rng,
}

impl<'a> Decision<'a> {
    /// Works until the goal or a limit is reached.
    pub(crate) fn reach(checker: &'a Checker, couplings: &'a [Rational], goal: Goal) -> Self {
        let mut decision = Self::new(checker, couplings, goal, false);
        decision.certify::<f64>(DOUBLE);
        for bits in PRECISIONS {
            if decision.is_settled() {
                return decision;
            }
            decision.polish(bits);
            decision.certify::<Float>(bits);
        }
        decision
    }

    fn new(checker: &'a Checker, couplings: &'a [Rational], goal: Goal, negated: bool) -> Self {
        let mut weights = Fractions::weights(checker.model.invariant_potential(), couplings);
        if negated {
            weights.negate();
        }
        let mut coefficients = checker.landscape.coefficients(&weights);
        let exponent = coefficients.exponent().unwrap_or(0);
        weights.divide_by_power_of_two(exponent);
        coefficients.divide_by_power_of_two(exponent);

        // No monomial exceeds 1 on the sphere.
        let total: Integer = coefficients
            .numerators
            .iter()
            .map(|numerator| numerator.clone().abs())
            .sum();
        let mut first_axis = vec![Integer::new(); checker.fields.components()];
        first_axis[0] += 1;
        let best = Direction {
            value: checker.landscape.potential(&coefficients, &first_axis),
            components: first_axis,
        };
        Self {
            checker,
            goal,
            exponent,
            weights,
            bounds: Interval {
                lower: (-total, &coefficients.denominator).into(),
                upper: best.value.clone(),
            },
            coefficients,
            evidence: Evidence::NoTerms,
            best,
            multiplier: 0,
            bits: DOUBLE,
            random: fastrand::Rng::with_seed(0),
        }
    }

    pub(crate) fn verdict(&self) -> Verdict {
        match &self.bounds {
            Interval { upper, .. } if *upper < 0 => Verdict::Unbounded,
            Interval { lower, .. } if *lower > 0 => Verdict::Bounded,
            Interval { lower, upper } if *lower == 0 && *upper == 0 => Verdict::Flat,
            _ => Verdict::Undecided,
        }
    }

    /// The bounds, in the model's own units.
    pub(crate) fn minimum(&self) -> Interval {
        let [lower, upper] =
            [&self.bounds.lower, &self.bounds.upper].map(|bound| bound.clone() << self.exponent);
        Interval { lower, upper }
    }

    /// How far apart tight bounds on a minimum near `value` may be.
    fn tolerance<T: Real>(&self, value: &T, bits: u32) -> T {
        let size = value.clone().magnitude();
        let unit = T::tiny(self.exponent.max(0).unsigned_abs(), bits);
        let absolute = if size > unit { size.clone() } else { unit }.times(0.99e-9);
        let relative = size.times(0.99e-2);
        if absolute < relative {
            absolute
        } else {
            relative
        }
    }

    fn is_tight(&self) -> bool {
        let upper = Float::with_val(DOUBLE, &self.bounds.upper);
        Rational::from(&self.bounds.upper - &self.bounds.lower) <= self.tolerance(&upper, DOUBLE)
    }

    fn is_settled(&self) -> bool {
        match (self.verdict(), self.goal) {
            (Verdict::Undecided, _) => false,
            (_, Goal::Verdict) => true,
            (verdict, Goal::Minimum) => {
                self.is_tight() && (verdict != Verdict::Unbounded || self.best.value < 0)
            }
        }
    }

    fn raise_lower_bound(&mut self, bound: Rational, evidence: Evidence) {
        if bound > self.bounds.lower {
            (self.bounds.lower, self.evidence) = (bound, evidence);
        }
    }
}
