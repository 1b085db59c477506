//! FLINT's integers, and the number theory that we take from it.

use flint_sys::{flint::fmpz, fmpq::_fmpq_reconstruct_fmpz_2, fmpz::*, ulong_extras::n_is_prime};
use rug::{Integer, Rational};

/// An owned `fmpz`. Zero is a valid value that owns nothing.
#[derive(Default)]
pub(crate) struct Fmpz(pub(crate) fmpz);

impl Fmpz {
    pub(crate) fn new(value: &Integer) -> Self {
        let mut result = Self::default();
        // SAFETY: rug and FLINT link the same GMP, so the two `mpz` structs are one type.
        unsafe { fmpz_set_mpz(&mut result.0, value.as_raw().cast()) };
        result
    }

    pub(crate) fn to_integer(&self) -> Integer {
        let mut result = Integer::new();
        // SAFETY: both are initialised; see `new` for the cast.
        unsafe { fmpz_get_mpz(result.as_raw_mut().cast(), &self.0) };
        result
    }
}

impl Drop for Fmpz {
    fn drop(&mut self) {
        // SAFETY: the value is initialised and not used again.
        unsafe { fmpz_clear(&mut self.0) }
    }
}

/// Whether `n` is prime. The answer is proved, not probable.
pub fn is_prime(n: u64) -> bool {
    // SAFETY: defined for every word.
    unsafe { n_is_prime(n) != 0 }
}

/// The fraction that is congruent to `residue` and has a numerator below 2^`numerator_bits` and a
/// denominator below 2^`denominator_bits`. `None` if there is none, or if `modulus` is too small to
/// make it unique.
pub fn reconstruct_rational(
    residue: &Integer,
    modulus: &Integer,
    numerator_bits: u32,
    denominator_bits: u32,
) -> Option<Rational> {
    let bits = numerator_bits
        .checked_add(denominator_bits)?
        .checked_add(2)?;
    if *modulus <= 2
        || numerator_bits == 0
        || denominator_bits == 0
        || bits > modulus.significant_bits()
    {
        return None;
    }
    let bound = |bits| Fmpz::new(&((Integer::from(1) << bits) - 1));
    let residue = Fmpz::new(&residue.clone().modulo(modulus));
    let (mut numerator, mut denominator) = (Fmpz::default(), Fmpz::default());
    // SAFETY: FLINT asks for a reduced residue, and for positive bounds N and D with 2·N·D < modulus.
    let found = unsafe {
        _fmpq_reconstruct_fmpz_2(
            &mut numerator.0,
            &mut denominator.0,
            &residue.0,
            &Fmpz::new(modulus).0,
            &bound(numerator_bits).0,
            &bound(denominator_bits).0,
        )
    };
    (found != 0).then(|| Rational::from((numerator.to_integer(), denominator.to_integer())))
}
