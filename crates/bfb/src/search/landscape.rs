//! The potential in gauge-fixed real fields, laid out for fast evaluation.

use std::collections::BTreeMap;

use miner_model::Model;
use rug::{Assign, Integer, Rational, ops::Pow};

use crate::coefficients::{Fractions, LinearMap};

/// Integer field values, and the exact value of V/(Σ|φ|²)^(order/2) there.
#[derive(Clone, Debug)]
pub(crate) struct Direction {
    pub(crate) components: Vec<Integer>,
    pub(crate) value: Rational,
}

/// One term of one second derivative.
pub(super) struct HessianTerm {
    /// The two variables, with `row >= column`.
    pub(super) row: usize,
    pub(super) column: usize,
    /// The term of the potential that it comes from.
    pub(super) term: usize,
    pub(super) factor: f64,
    /// An entry of [`Landscape::products`], counted from 1; 0 is the empty product.
    pub(super) product: usize,
}

/// The terms of a model's potential, for any couplings.
pub(crate) struct Landscape {
    pub(super) order: usize,
    /// Each term as a list of variables, with repeats.
    pub(super) terms: Vec<Vec<usize>>,
    coefficients: LinearMap,
    /// Monomials, each an earlier one times a variable.
    pub(super) products: Vec<(usize, usize)>,
    pub(super) hessian: Vec<HessianTerm>,
}

impl Landscape {
    pub(crate) fn new(model: &Model) -> Self {
        let mut numbers = BTreeMap::new();
        let mut entries = Vec::new();
        // Parts are numbered as in the invariants, where one can be present that is zero on real fields.
        for (part, couplings) in model.invariant_potential().parts.keys().enumerate() {
            for (exponents, coefficient) in model
                .real_potential()
                .parts
                .get(couplings)
                .into_iter()
                .flatten()
            {
                let next = numbers.len();
                entries.push((
                    (*numbers.entry(exponents).or_insert(next), part),
                    coefficient.re.clone(),
                ));
            }
        }
        let mut landscape = Self {
            order: model.order(),
            terms: vec![Vec::new(); numbers.len()],
            coefficients: LinearMap::new(numbers.len(), entries),
            products: Vec::new(),
            hessian: Vec::new(),
        };
        let mut known = BTreeMap::new();
        for (exponents, term) in numbers {
            landscape.terms[term] = variables(exponents).collect();
            landscape.differentiate(term, exponents.clone(), &mut known);
        }
        landscape
    }

    fn differentiate(
        &mut self,
        term: usize,
        mut exponents: Vec<u16>,
        known: &mut BTreeMap<(usize, usize), usize>,
    ) {
        let present: Vec<_> = (0..exponents.len()).filter(|&v| exponents[v] > 0).collect();
        for &row in &present {
            let first = f64::from(exponents[row]);
            exponents[row] -= 1;
            for &column in present.iter().filter(|&&column| column <= row) {
                if exponents[column] == 0 {
                    continue;
                }
                let factor = first * f64::from(exponents[column]);
                exponents[column] -= 1;
                let product = variables(&exponents).fold(0, |earlier, variable| {
                    *known.entry((earlier, variable)).or_insert_with(|| {
                        self.products.push((earlier, variable));
                        self.products.len()
                    })
                });
                self.hessian.push(HessianTerm {
                    row,
                    column,
                    term,
                    factor,
                    product,
                });
                exponents[column] += 1;
            }
            exponents[row] += 1;
        }
    }

    /// About how many products one step of a descent takes.
    pub(crate) fn cost(&self, components: usize) -> f64 {
        (self.products.len() + self.hessian.len() + components.pow(3) / 6 + 6 * components.pow(2))
            as f64
    }

    /// The coefficient of each term.
    pub(crate) fn coefficients(&self, weights: &Fractions) -> Fractions {
        self.coefficients.apply(weights)
    }

    /// The exact potential at integer field values.
    pub(crate) fn potential(&self, coefficients: &Fractions, components: &[Integer]) -> Rational {
        let (mut sum, mut product) = (Integer::new(), Integer::new());
        for (term, coefficient) in self.terms.iter().zip(&coefficients.numerators) {
            if term.iter().all(|&variable| components[variable] != 0) {
                product.assign(coefficient);
                term.iter()
                    .for_each(|&variable| product *= &components[variable]);
                sum += &product;
            }
        }
        Rational::from((sum, &coefficients.denominator))
    }

    /// The direction of these field values, unless all are zero.
    pub(crate) fn direction(
        &self,
        coefficients: &Fractions,
        components: Vec<Integer>,
    ) -> Option<Direction> {
        let norm = Integer::from(Integer::dot(components.iter().zip(&components)));
        (norm != 0).then(|| Direction {
            value: self.potential(coefficients, &components) / norm.pow(self.order as u32 / 2),
            components,
        })
    }
}

/// The variables of a monomial in ascending order, with repeats.
fn variables(exponents: &[u16]) -> impl Iterator<Item = usize> {
    exponents
        .iter()
        .enumerate()
        .flat_map(|(variable, &power)| std::iter::repeat_n(variable, power.into()))
}
