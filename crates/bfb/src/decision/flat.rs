//! A direct proof that the minimum is zero: an exact zero, and a sum of squares with nothing left over.
//!
//! It needs no characteristic polynomial, so it also serves models that are too large for one. It
//! works where the flat directions are described by short fractions.

use rug::Rational;

use super::Decision;
use crate::{
    Verdict,
    certificate::Relaxation,
    coefficients::Fractions,
    real::Real,
    search::{Descent, is_exact_zero},
};

impl Decision<'_> {
    /// `factor` is the best that the interior-point method found for `relaxation` and `target`.
    pub(super) fn prove_flat<T: Real>(
        &mut self,
        relaxation: &Relaxation,
        target: &Fractions,
        factor: &[T],
        bits: u32,
    ) {
        let level = T::tiny(bits - 8, bits);
        if self.verdict() != Verdict::Undecided
            || T::ratio(self.best.value.numer(), self.best.value.denom(), bits) > level
        {
            return;
        }
        // Half the bits are right at a minimum that is quadratic, and a quarter at a quartic one.
        let digits = [bits * 2 / 5, bits * 2 / 9];
        if self.bounds.upper > 0 {
            let (landscape, mut x) = (&self.checker.landscape, self.best.unit::<T>(bits));
            Descent::new(landscape, &self.coefficients, bits).simplify(&mut x, &level);
            if !digits
                .iter()
                .any(|&digits| is_exact_zero(landscape, &self.coefficients, &x, digits))
            {
                return;
            }
            self.bounds.upper = Rational::new();
        }
        if digits
            .iter()
            .any(|&digits| relaxation.proves_no_negative_value(target, factor, digits, bits))
        {
            self.raise_lower_bound(Rational::new());
        }
    }
}
