//! Potentials, sorted by the couplings that their terms carry.

use std::collections::BTreeMap;

use rug::{Rational, ops::Pow};

use crate::{
    Gaussian,
    polynomial::{Polynomial, exponents},
};

/// A polynomial, as a map from the exponents of its variables to non-zero coefficients.
pub type Form = BTreeMap<Vec<u16>, Gaussian>;

/// The top-degree part of a potential, with symbolic couplings.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Potential {
    /// The names of the variables of each form.
    pub variables: Vec<String>,
    /// For each monomial in the couplings, given by its exponents, the form that it multiplies.
    pub parts: BTreeMap<Vec<u16>, Form>,
}

impl Potential {
    /// Splits a polynomial in `variables` followed by the couplings.
    pub(crate) fn new(polynomial: &Polynomial, variables: Vec<String>, couplings: usize) -> Self {
        let first = variables.len();
        let mut parts = BTreeMap::<_, Form>::new();
        for (monomial, coefficient) in polynomial.terms() {
            let part = parts.entry(exponents(monomial, first..first + couplings));
            let fields = exponents(monomial, 0..first);
            part.or_default().insert(fields, coefficient.clone());
        }
        Self { variables, parts }
    }

    /// The form at given values of the couplings.
    ///
    /// # Panics
    /// If there is not exactly one value for each coupling.
    pub fn at(&self, couplings: &[Rational]) -> Form {
        let mut sum = Form::new();
        for (powers, form) in &self.parts {
            assert_eq!(powers.len(), couplings.len(), "one value for each coupling");
            let powers = couplings
                .iter()
                .zip(powers)
                .filter(|&(_, &power)| power > 0);
            let powers = powers.map(|(value, &power)| Rational::from(value.pow(u32::from(power))));
            let factor = Gaussian::from(powers.product::<Rational>());
            for (monomial, coefficient) in form {
                *sum.entry(monomial.clone()).or_default() += &(coefficient * &factor);
            }
        }
        sum.retain(|_, coefficient| !coefficient.is_zero());
        sum
    }
}
