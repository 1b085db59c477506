//! Polynomials in several variables over the integers.

use std::{fmt, mem::MaybeUninit, ops};

use flint_sys::{
    fmpz_mpoly::*,
    fmpz_mpoly_factor::*,
    fmpz_types::fmpz_mpoly_struct,
    mpoly_types::{fmpz_mpoly_ctx_struct, ordering_t_ORD_LEX},
};
use rug::Integer;

use crate::{Terms, integer::Fmpz};

/// A polynomial in a fixed number of variables, with integer coefficients.
///
/// The operands of an operation must have the same number of variables, or it panics. The caller
/// must see to it that results fit in memory.
pub struct MPoly {
    raw: fmpz_mpoly_struct,
    // A context owns no memory and depends only on the number of variables.
    context: Box<fmpz_mpoly_ctx_struct>,
    variables: usize,
}

// SAFETY: as for `IntPoly`.
unsafe impl Send for MPoly {}
unsafe impl Sync for MPoly {}

type Context = *const fmpz_mpoly_ctx_struct;

impl MPoly {
    /// The zero polynomial.
    pub fn zero(variables: usize) -> Self {
        let (mut context, mut raw) = (MaybeUninit::zeroed(), MaybeUninit::uninit());
        // SAFETY: the context is plain data, and `init` sets every field of the polynomial.
        unsafe {
            fmpz_mpoly_ctx_init(context.as_mut_ptr(), variables as _, ordering_t_ORD_LEX);
            fmpz_mpoly_init(raw.as_mut_ptr(), context.as_ptr());
            Self {
                raw: raw.assume_init(),
                context: Box::new(context.assume_init()),
                variables,
            }
        }
    }

    fn written_by(variables: usize, write: impl FnOnce(*mut fmpz_mpoly_struct, Context)) -> Self {
        let mut result = Self::zero(variables);
        write(&mut result.raw, &*result.context);
        result
    }

    fn shared_variables(&self, other: &Self) -> usize {
        assert_eq!(
            self.variables, other.variables,
            "the numbers of variables differ"
        );
        self.variables
    }

    /// A constant.
    pub fn constant(variables: usize, value: &Integer) -> Self {
        // SAFETY: no precondition.
        Self::written_by(variables, |result, context| unsafe {
            fmpz_mpoly_set_fmpz(result, &Fmpz::new(value).0, context)
        })
    }

    /// One of the variables.
    ///
    /// # Panics
    /// If `index` is not below `variables`.
    pub fn variable(variables: usize, index: usize) -> Self {
        assert!(index < variables, "no such variable");
        // SAFETY: the index is in range.
        Self::written_by(variables, |result, context| unsafe {
            fmpz_mpoly_gen(result, index as _, context)
        })
    }

    /// The sum of `terms`, which may come in any order and may repeat.
    pub fn from_terms(terms: &Terms) -> Self {
        let mut powers = Vec::new();
        // SAFETY: each term has one exponent for each variable, and the last two calls restore the
        // canonical form.
        Self::written_by(terms.variables(), |result, context| unsafe {
            for (coefficient, exponents) in terms.iter() {
                powers.clear();
                powers.extend(exponents.iter().map(|&exponent| u64::from(exponent)));
                fmpz_mpoly_push_term_fmpz_ui(
                    result,
                    &Fmpz::new(coefficient).0,
                    powers.as_ptr(),
                    context,
                );
            }
            fmpz_mpoly_sort_terms(result, context);
            fmpz_mpoly_combine_like_terms(result, context);
        })
    }

    /// The terms in descending lexicographic order, or `None` if an exponent is past 65,535.
    pub fn to_terms(&self) -> Option<Terms> {
        // SAFETY: no precondition.
        if unsafe { fmpz_mpoly_degrees_fit_si(&self.raw, &*self.context) } == 0 {
            return None;
        }
        let mut terms = Terms::new(self.variables);
        let (mut coefficient, mut powers) = (Fmpz::default(), vec![0; self.variables]);
        for index in 0..self.raw.length {
            // SAFETY: the index is in range, and the exponents fit a word.
            unsafe {
                fmpz_mpoly_get_term_coeff_fmpz(
                    &mut coefficient.0,
                    &self.raw,
                    index,
                    &*self.context,
                );
                fmpz_mpoly_get_term_exp_ui(powers.as_mut_ptr(), &self.raw, index, &*self.context);
            }
            let exponents: Option<Vec<u16>> =
                powers.iter().map(|&power| power.try_into().ok()).collect();
            terms.push(coefficient.to_integer(), &exponents?);
        }
        Some(terms)
    }

    /// The number of variables.
    pub fn variables(&self) -> usize {
        self.variables
    }

    /// The number of terms.
    pub fn len(&self) -> usize {
        self.raw.length as usize
    }

    /// Whether this is the zero polynomial.
    pub fn is_empty(&self) -> bool {
        self.raw.length == 0
    }

    /// The product with an integer.
    pub fn scale(&self, factor: &Integer) -> Self {
        // SAFETY: no precondition.
        Self::written_by(self.variables, |result, context| unsafe {
            fmpz_mpoly_scalar_mul_fmpz(result, &self.raw, &Fmpz::new(factor).0, context)
        })
    }

    /// A power.
    pub fn pow(&self, exponent: u16) -> Self {
        // SAFETY: no precondition. FLINT declines only exponents far past 16 bits.
        Self::written_by(self.variables, |result, context| unsafe {
            fmpz_mpoly_pow_ui(result, &self.raw, exponent.into(), context);
        })
    }

    /// The quotient, if `divisor` is not zero and divides this polynomial over the integers.
    pub fn divide_exactly(&self, divisor: &Self) -> Option<Self> {
        let mut quotient = Self::zero(self.shared_variables(divisor));
        // SAFETY: the divisor is not zero.
        let exact = !divisor.is_empty()
            && unsafe {
                fmpz_mpoly_divides(&mut quotient.raw, &self.raw, &divisor.raw, &*self.context)
            } != 0;
        exact.then_some(quotient)
    }

    /// The greatest common divisor, or `None` if FLINT gives up.
    pub fn gcd(&self, other: &Self) -> Option<Self> {
        let mut gcd = Self::zero(self.shared_variables(other));
        // SAFETY: the contexts agree.
        (unsafe { fmpz_mpoly_gcd(&mut gcd.raw, &self.raw, &other.raw, &*self.context) } != 0)
            .then_some(gcd)
    }

    /// The polynomial with each variable replaced by its entry of `arguments`, which are
    /// polynomials in `variables` variables. `None` if the counts do not match, or FLINT gives up.
    pub fn compose(&self, variables: usize, arguments: &[Self]) -> Option<Self> {
        if arguments.len() != self.variables || arguments.iter().any(|a| a.variables != variables) {
            return None;
        }
        let mut result = Self::zero(variables);
        let pointers: Vec<_> = arguments
            .iter()
            .map(|a| (&raw const a.raw).cast_mut())
            .collect();
        // SAFETY: there is one argument for each variable, and FLINT only reads them.
        let done = unsafe {
            fmpz_mpoly_compose_fmpz_mpoly(
                &mut result.raw,
                &self.raw,
                pointers.as_ptr(),
                &*self.context,
                &*result.context,
            )
        };
        (done != 0).then_some(result)
    }

    /// A constant, and the irreducible factors with their multiplicities. Each factor is primitive
    /// and has a positive first term. `None` if FLINT gives up.
    pub fn factor(&self) -> Option<(Integer, Vec<(Self, u64)>)> {
        let mut raw = MaybeUninit::uninit();
        // SAFETY: the list is initialised first, read within its length, and cleared last.
        unsafe {
            fmpz_mpoly_factor_init(raw.as_mut_ptr(), &*self.context);
            let list = raw.assume_init_mut();
            let result = (fmpz_mpoly_factor(list, &self.raw, &*self.context) != 0).then(|| {
                let mut constant = Fmpz::default();
                flint_sys::fmpz::fmpz_set(&mut constant.0, list.constant.as_ptr());
                let factor = |i| {
                    let base = Self::written_by(self.variables, |f, context| {
                        fmpz_mpoly_set(f, list.poly.add(i), context)
                    });
                    (base, flint_sys::fmpz::fmpz_get_ui(list.exp.add(i)))
                };
                (
                    constant.to_integer(),
                    (0..list.num as usize).map(factor).collect(),
                )
            });
            fmpz_mpoly_factor_clear(list, &*self.context);
            result
        }
    }
}

macro_rules! operator {
    ($name:ident, $method:ident, $function:ident) => {
        impl ops::$name for &MPoly {
            type Output = MPoly;

            fn $method(self, other: Self) -> MPoly {
                // SAFETY: the contexts agree.
                MPoly::written_by(self.shared_variables(other), |result, context| unsafe {
                    $function(result, &self.raw, &other.raw, context)
                })
            }
        }
    };
}
operator!(Add, add, fmpz_mpoly_add);
operator!(Sub, sub, fmpz_mpoly_sub);
operator!(Mul, mul, fmpz_mpoly_mul);

impl Clone for MPoly {
    fn clone(&self) -> Self {
        // SAFETY: the contexts agree.
        Self::written_by(self.variables, |result, context| unsafe {
            fmpz_mpoly_set(result, &self.raw, context)
        })
    }
}

impl PartialEq for MPoly {
    fn eq(&self, other: &Self) -> bool {
        // SAFETY: the contexts agree.
        self.variables == other.variables
            && unsafe { fmpz_mpoly_equal(&self.raw, &other.raw, &*self.context) != 0 }
    }
}

impl Eq for MPoly {}

impl fmt::Debug for MPoly {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        self.to_terms().fmt(formatter)
    }
}

impl Drop for MPoly {
    fn drop(&mut self) {
        // SAFETY: both values are initialised and not used again.
        unsafe {
            fmpz_mpoly_clear(&mut self.raw, &*self.context);
            fmpz_mpoly_ctx_clear(&mut *self.context);
        }
    }
}
