//! Polynomials in one variable modulo a word-size prime.

use std::{fmt, mem::MaybeUninit, ops, slice};

use flint_sys::{nmod_poly::*, nmod_types::nmod_poly_struct};

/// A polynomial in one variable modulo a prime.
///
/// The modulus must be prime, and the operands of an operation must share it.
pub struct ModPoly(nmod_poly_struct);

// SAFETY: as for `IntPoly`.
unsafe impl Send for ModPoly {}
unsafe impl Sync for ModPoly {}

impl ModPoly {
    fn zero(prime: u64) -> Self {
        assert!(prime > 1, "the modulus must be prime");
        let mut raw = MaybeUninit::uninit();
        // SAFETY: the modulus is not zero, and `init` sets every field.
        unsafe {
            nmod_poly_init(raw.as_mut_ptr(), prime);
            Self(raw.assume_init())
        }
    }

    fn written_by(prime: u64, write: impl FnOnce(*mut nmod_poly_struct)) -> Self {
        let mut result = Self::zero(prime);
        write(&mut result.0);
        result
    }

    fn shared_prime(&self, other: &Self) -> u64 {
        assert_eq!(self.prime(), other.prime(), "the moduli differ");
        self.prime()
    }

    /// The polynomial with these coefficients, lowest power first.
    ///
    /// # Panics
    /// If `prime` is below 2.
    pub fn new(prime: u64, coefficients: &[u64]) -> Self {
        Self::written_by(prime, |result| {
            for (power, &coefficient) in coefficients.iter().enumerate().rev() {
                // SAFETY: the polynomial grows as needed, and FLINT reduces the coefficient.
                unsafe { nmod_poly_set_coeff_ui(result, power as _, coefficient) };
            }
        })
    }

    /// The monic polynomial of least degree whose coefficients are a linear recurrence of
    /// `sequence` (Berlekamp and Massey). It is the sequence's minimal polynomial if the sequence
    /// has at least twice as many terms as that polynomial's degree.
    ///
    /// # Panics
    /// If `prime` is below 2.
    pub fn recurrence(prime: u64, sequence: &[u64]) -> Self {
        let mut result = Self::zero(prime);
        let reduced: Vec<u64> = sequence.iter().map(|term| term % prime).collect();
        let mut raw = MaybeUninit::uninit();
        // SAFETY: the state is initialised first and cleared last. Its polynomial V is never zero.
        unsafe {
            nmod_berlekamp_massey_init(raw.as_mut_ptr(), prime);
            let state = raw.assume_init_mut();
            nmod_berlekamp_massey_add_points(state, reduced.as_ptr(), reduced.len() as _);
            nmod_berlekamp_massey_reduce(state);
            nmod_poly_make_monic(&mut result.0, nmod_berlekamp_massey_V_poly(state));
            nmod_berlekamp_massey_clear(state);
        }
        result
    }

    /// The polynomial of least degree with the given value at each point, unless two points coincide.
    ///
    /// # Panics
    /// If `prime` is below 2.
    pub fn interpolate(prime: u64, points_and_values: &[(u64, u64)]) -> Option<Self> {
        let mut result = Self::zero(prime);
        let (points, values): (Vec<u64>, Vec<u64>) = points_and_values
            .iter()
            .map(|(x, y)| (x % prime, y % prime))
            .unzip();
        if points
            .iter()
            .collect::<std::collections::HashSet<_>>()
            .len()
            < points.len()
        {
            return None;
        }
        // SAFETY: the points are reduced and distinct, and there are as many values.
        unsafe {
            nmod_poly_interpolate_nmod_vec(
                &mut result.0,
                points.as_ptr(),
                values.as_ptr(),
                points.len() as _,
            )
        };
        Some(result)
    }

    /// The polynomial with a leading coefficient of 1 whose square this is, if there is one.
    pub fn monic_square_root(&self) -> Option<Self> {
        let mut root = Self::zero(self.prime());
        // SAFETY: no precondition but a prime modulus.
        (self.coefficients().last() == Some(&1)
            && unsafe { nmod_poly_sqrt(&mut root.0, &self.0) } != 0)
            .then(|| root.monic())
    }

    /// The modulus.
    pub fn prime(&self) -> u64 {
        self.0.mod_.n
    }

    /// The coefficients, lowest power first. The zero polynomial has none.
    pub fn coefficients(&self) -> &[u64] {
        match self.0.length {
            0 => &[],
            // SAFETY: FLINT keeps `length` coefficients at this address.
            length => unsafe { slice::from_raw_parts(self.0.coeffs, length as usize) },
        }
    }

    /// The degree, or `None` for the zero polynomial.
    pub fn degree(&self) -> Option<usize> {
        self.coefficients().len().checked_sub(1)
    }

    /// The value at `point`.
    pub fn evaluate(&self, point: u64) -> u64 {
        // SAFETY: the point is reduced.
        unsafe { nmod_poly_evaluate_nmod(&self.0, point % self.prime()) }
    }

    /// The derivative.
    pub fn derivative(&self) -> Self {
        // SAFETY: no precondition.
        Self::written_by(self.prime(), |result| unsafe {
            nmod_poly_derivative(result, &self.0)
        })
    }

    /// The polynomial over its leading coefficient. Zero stays zero.
    pub fn monic(&self) -> Self {
        Self::written_by(self.prime(), |result| {
            if self.degree().is_some() {
                // SAFETY: the polynomial is not zero.
                unsafe { nmod_poly_make_monic(result, &self.0) }
            }
        })
    }

    /// A power. The caller must see to it that the result fits in memory.
    pub fn pow(&self, exponent: u64) -> Self {
        // SAFETY: no precondition.
        Self::written_by(self.prime(), |result| unsafe {
            nmod_poly_pow(result, &self.0, exponent)
        })
    }

    /// The monic greatest common divisor.
    ///
    /// # Panics
    /// If the moduli differ.
    pub fn gcd(&self, other: &Self) -> Self {
        // SAFETY: the moduli agree.
        Self::written_by(self.shared_prime(other), |result| unsafe {
            nmod_poly_gcd(result, &self.0, &other.0)
        })
    }

    /// The inverse modulo `modulus`, if that has positive degree and shares no factor with this.
    ///
    /// # Panics
    /// If the moduli differ.
    pub fn inverse_modulo(&self, modulus: &Self) -> Option<Self> {
        let (_, reduced) = self.divide(modulus)?;
        reduced.degree()?;
        let mut inverse = Self::zero(self.prime());
        // SAFETY: the operand is reduced and not zero, so the modulus has positive degree.
        (unsafe { nmod_poly_invmod(&mut inverse.0, &reduced.0, &modulus.0) } != 0)
            .then_some(inverse)
    }

    /// The monic product of the distinct irreducible factors, if the degree is below the modulus.
    pub fn squarefree_part(&self) -> Self {
        self.divide_exactly(&self.gcd(&self.derivative()))
            .unwrap_or_else(|| self.clone())
            .monic()
    }

    /// The quotient and the remainder, or `None` if `divisor` is zero.
    ///
    /// # Panics
    /// If the moduli differ.
    pub fn divide(&self, divisor: &Self) -> Option<(Self, Self)> {
        divisor.degree()?;
        let prime = self.shared_prime(divisor);
        let (mut quotient, mut remainder) = (Self::zero(prime), Self::zero(prime));
        // SAFETY: the divisor is not zero, and the moduli agree.
        unsafe { nmod_poly_divrem(&mut quotient.0, &mut remainder.0, &self.0, &divisor.0) };
        Some((quotient, remainder))
    }

    /// The quotient, if `divisor` is not zero and leaves no remainder.
    ///
    /// # Panics
    /// If the moduli differ.
    pub fn divide_exactly(&self, divisor: &Self) -> Option<Self> {
        let (quotient, remainder) = self.divide(divisor)?;
        remainder.degree().is_none().then_some(quotient)
    }
}

macro_rules! operator {
    ($name:ident, $method:ident, $function:ident) => {
        impl ops::$name for &ModPoly {
            type Output = ModPoly;

            fn $method(self, other: Self) -> ModPoly {
                // SAFETY: the moduli agree.
                ModPoly::written_by(self.shared_prime(other), |result| unsafe {
                    $function(result, &self.0, &other.0)
                })
            }
        }
    };
}
operator!(Add, add, nmod_poly_add);
operator!(Sub, sub, nmod_poly_sub);
operator!(Mul, mul, nmod_poly_mul);

impl Clone for ModPoly {
    fn clone(&self) -> Self {
        // SAFETY: the moduli agree.
        Self::written_by(self.prime(), |result| unsafe {
            nmod_poly_set(result, &self.0)
        })
    }
}

impl PartialEq for ModPoly {
    fn eq(&self, other: &Self) -> bool {
        self.prime() == other.prime() && self.coefficients() == other.coefficients()
    }
}

impl Eq for ModPoly {}

impl fmt::Debug for ModPoly {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        write!(formatter, "{:?} mod {}", self.coefficients(), self.prime())
    }
}

impl Drop for ModPoly {
    fn drop(&mut self) {
        // SAFETY: the value is initialised and not used again.
        unsafe { nmod_poly_clear(&mut self.0) }
    }
}
