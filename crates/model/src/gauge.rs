//! From gauge invariants to real fields, in the gauge of arXiv:1802.07976.
//!
//! The first doublet is (0, x). Every other complex component is x + iy, with no √2.

use std::collections::BTreeMap;

use crate::{
    Error, Form, Gaussian, Potential,
    fields::Fields,
    limits,
    polynomial::{Budget, Polynomial, exponents, past_limit},
};

/// The real fields, and each invariant variable as a polynomial in them.
#[derive(Debug)]
pub(crate) struct Gauge {
    names: Vec<String>,
    images: Vec<Polynomial>,
}

impl Gauge {
    pub fn new(fields: &Fields) -> Result<Self, Error> {
        let mut gauge = Self {
            names: Vec::new(),
            images: Vec::new(),
        };
        let (first, others) = fields.doublets.split_at(fields.doublets.len().min(1));
        let mut neutral = Vec::new();
        neutral.extend(first.iter().map(|a| gauge.real(format!("re({a}_0)"))));
        neutral.extend(others.iter().map(|a| gauge.complex(&format!("{a}_0"))));
        let mut singlets = Vec::new();
        singlets.extend(fields.real.iter().map(|name| gauge.real(name.clone())));
        for name in &fields.complex {
            let field = gauge.complex(name);
            let conjugate = field.conj(|v| v);
            singlets.extend([field, conjugate]);
        }
        let mut charged = vec![Polynomial::default()];
        charged.extend(others.iter().map(|a| gauge.complex(&format!("{a}_+"))));

        let budget = &mut Budget::unlimited();
        for a in 0..neutral.len() {
            for b in 0..neutral.len() {
                let mut bilinear = neutral[a].conj(|v| v).mul(&neutral[b], budget)?;
                bilinear.add(charged[a].conj(|v| v).mul(&charged[b], budget)?, budget)?;
                gauge.images.push(bilinear);
            }
        }
        gauge.images.extend(singlets);
        Ok(gauge)
    }

    fn real(&mut self, name: String) -> Polynomial {
        self.names.push(name);
        Polynomial::variable(self.names.len() - 1)
    }

    fn complex(&mut self, name: &str) -> Polynomial {
        self.names
            .extend([format!("re({name})"), format!("im({name})")]);
        Polynomial::complex_variable(self.names.len() - 2)
    }

    /// Refuses a potential that is too large to write in real fields, without doing so.
    pub fn check_size(&self, potential: &Potential) -> Result<(), Error> {
        let mut total = 0.0;
        for (monomial, coefficient) in potential.parts.values().flatten() {
            // The e-th power of k terms has at most C(k + e − 1, e) terms.
            let mut terms = 1.0;
            for (image, &exponent) in self.images.iter().zip(monomial) {
                let k = image.terms().len() as f64;
                terms = (1..=exponent)
                    .map(f64::from)
                    .fold(terms, |t, e| t * (k + e - 1.0) / e);
            }
            total += terms * f64::from(1 + coefficient.bits() / 128);
            if terms > limits::TERMS as f64 || total > limits::OPERATIONS as f64 {
                return Err(past_limit(limits::TERMS, "terms in real fields"));
            }
        }
        Ok(())
    }

    /// Writes in real fields a potential that has passed [`check_size`](Self::check_size).
    pub fn fix(&self, potential: &Potential) -> Potential {
        let mut expanded = BTreeMap::new();
        let mut parts = BTreeMap::new();
        for (couplings, form) in &potential.parts {
            let mut sum = Form::new();
            for (monomial, coefficient) in form {
                let image = expanded
                    .entry(monomial)
                    .or_insert_with(|| self.expand(monomial).expect("the size has been checked"));
                for (term, value) in image.terms() {
                    let entry = sum.entry(exponents(term, 0..self.names.len()));
                    // The imaginary parts cancel, because the potential is real.
                    *entry.or_default() += &Gaussian::from((coefficient * value).re);
                }
            }
            sum.retain(|_, coefficient| !coefficient.is_zero());
            if !sum.is_empty() {
                parts.insert(couplings.clone(), sum);
            }
        }
        let variables = self.names.clone();
        Potential { variables, parts }
    }

    fn expand(&self, monomial: &[u16]) -> Result<Polynomial, Error> {
        let budget = &mut Budget::unlimited();
        let mut product = Polynomial::constant(Gaussian::new(1, 0));
        for (image, &exponent) in self.images.iter().zip(monomial) {
            if exponent > 0 {
                product = product.mul(&image.pow(exponent, budget)?, budget)?;
            }
        }
        Ok(product)
    }
}
