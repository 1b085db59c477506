//! A factor of E at λ = 0, and its restriction to a line of couplings.
//!
//! λ enters E only through V − λ·N^k, so the value at λ = 0 is the whole factor.

pub(crate) mod read;
mod sum;

use std::sync::Arc;

use miner_flint::Terms;
use rayon::prelude::*;
use rug::{Integer, Rational, ops::Pow};

use crate::algebra::{
    poly::Poly,
    products::{Irreducibles, Product},
    span::whole,
};
pub(crate) use sum::Sum;

/// A sum of terms at complex arguments, over powers of divisors. The quotient is a homogeneous
/// polynomial in the coordinates. All polynomials here have one variable more, which does not occur.
#[derive(Clone, Debug)]
pub(crate) struct Factor {
    pub label: String,
    pub sum: Arc<Sum>,
    pub arguments: Vec<[Poly; 2]>,
    pub divisors: Vec<(Poly, u32)>,
    /// The gradients of the arguments' parts, and then of the divisors.
    gradients: Vec<Vec<Poly>>,
}

/// Polynomials in λ, each as its coefficients from the lowest power, with a common scale.
pub(crate) type Line = Vec<Vec<Integer>>;

impl Factor {
    fn new(
        label: String,
        sum: Arc<Sum>,
        arguments: Vec<[Poly; 2]>,
        divisors: Vec<(Poly, u32)>,
    ) -> Self {
        let polys = arguments
            .iter()
            .flatten()
            .chain(divisors.iter().map(|d| &d.0));
        let gradient = |poly: &Poly| {
            (0..poly.variables() - 1)
                .map(|a| poly.derivative(a))
                .collect()
        };
        Self {
            label,
            gradients: polys.map(gradient).collect(),
            sum,
            arguments,
            divisors,
        }
    }

    pub fn from_poly(label: &str, poly: &Poly) -> Self {
        let argument = |v| [Poly::variable(poly.variables(), v), poly.number(0)];
        let count = poly.variables() - 1;
        let arguments = (0..count).map(argument).collect();
        let mut terms = Terms::new(count);
        for (coefficient, exponents) in poly.terms().iter() {
            terms.push(coefficient.clone(), &exponents[..count]);
        }
        let sum = Arc::new(Sum::new(terms));
        Self::new(label.to_owned(), sum, arguments, Vec::new())
    }

    fn jet_of_sum(&self, point: &[Integer], with_gradient: bool) -> Vec<sum::Complex> {
        let value = |parts: &[Poly; 2]| parts.each_ref().map(|part| part.at(point));
        let arguments: Vec<_> = self.arguments.iter().map(value).collect();
        self.sum.at(&arguments, with_gradient)
    }

    /// Whether the value at this point is real or imaginary. Only such a factor can be evaluated.
    pub fn is_real_at(&self, point: &[Integer]) -> bool {
        let is_real = self.arguments.iter().all(|[_, im]| im.is_zero());
        is_real || self.jet_of_sum(point, false)[0].contains(&Integer::ZERO)
    }

    /// The value, and then the derivatives if they are wanted. No divisor may vanish at the point.
    fn jet(&self, point: &[Integer], with_gradient: bool) -> Vec<Rational> {
        let divisors = self.divisors.iter().map(|(divisor, _)| divisor.at(point));
        let divisors: Vec<Integer> = divisors.collect();
        let outer = self.jet_of_sum(point, with_gradient);
        // One of the two parts is zero.
        let value = Integer::from(&outer[0][0] + &outer[0][1]);
        let mut jet = vec![Rational::from(&value)];
        if with_gradient {
            let of_parts =
                (outer[1..].iter()).flat_map(|[re, im]| [(re + im).into(), (re - im).into()]);
            let of_parts = of_parts.map(|weight: Integer| Rational::from(weight));
            let of_divisors = (divisors.iter().zip(&self.divisors))
                .map(|(divisor, (_, power))| -Rational::from((value.clone() * power, divisor)));
            jet.resize(1 + point.len(), Rational::new());
            for (weight, gradient) in of_parts.chain(of_divisors).zip(&self.gradients) {
                for (sum, inner) in jet[1..].iter_mut().zip(gradient).filter(|d| !d.1.is_zero()) {
                    *sum += weight.clone() * inner.at(point);
                }
            }
        }
        let powers = divisors.into_iter().zip(&self.divisors);
        let denominator: Integer = powers.map(|(divisor, (_, k))| divisor.pow(k)).product();
        jet.into_iter().map(|entry| entry / &denominator).collect()
    }

    /// The factor at `point` − λ·`direction`, and then its derivatives there if they are wanted.
    ///
    /// The factor must have at most this degree along the direction, and then so have its
    /// derivatives. `None` if a divisor vanishes on the whole line.
    pub fn line(
        &self,
        point: &[Integer],
        direction: &[Integer],
        degree: usize,
        with_gradient: bool,
    ) -> Option<Line> {
        let spare: usize = self.divisors.iter().map(|d| d.0.degree()).sum();
        let moved = |node: usize| -> Vec<Integer> {
            let pairs = point.iter().zip(direction);
            pairs.map(|(x, w)| x - w.clone() * node).collect()
        };
        let is_regular = |&node: &usize| self.divisors.iter().all(|d| d.0.at(&moved(node)) != 0);
        let nodes = (0..=degree + spare).filter(is_regular).take(degree + 1);
        let nodes: Vec<usize> = nodes.collect();
        (nodes.len() > degree).then_some(())?;
        let jet = |&node: &usize| self.jet(&moved(node), with_gradient);
        let jets: Vec<Vec<Rational>> = nodes.par_iter().map(jet).collect();
        let column =
            |k: usize| interpolate(&nodes, jets.iter().map(|jet| jet[k].clone()).collect());
        let coefficients: Vec<Rational> = (0..jets[0].len()).flat_map(column).collect();
        Some(
            whole(&coefficients)
                .chunks(degree + 1)
                .map(<[_]>::to_vec)
                .collect(),
        )
    }

    /// The degree along `direction` from a generic point, or `bound` + 1 if it is higher.
    pub fn degree_along(&self, generic: &[Integer], direction: &[Integer], bound: usize) -> usize {
        let mut polys = self.arguments.iter().flatten();
        if polys.all(|poly| poly.along(direction).is_zero()) && self.divisors.is_empty() {
            return 0;
        }
        let line = self.line(generic, direction, bound + 1, false);
        line.map_or(bound + 1, |line| {
            line[0].iter().rposition(|c| *c != 0).unwrap_or(0)
        })
    }

    /// The irreducible factors that are real, multiplied out. `None` if that is too much work.
    pub fn real_factors(&self) -> Option<Vec<Poly>> {
        let variables = self.arguments.first()?[0].variables();
        let (mut known, unit) = (
            Irreducibles::new(variables),
            Poly::variable(variables, variables - 1),
        );
        let mut divisor = Product::new(1);
        for (poly, power) in &self.divisors {
            divisor.multiply(&known.factor(poly)?, *power);
        }
        let argument = |[re, im]: &[Poly; 2]| known.factor(&(re + &(im * &unit)));
        let arguments: Vec<Product> = self.arguments.iter().map(argument).collect::<Option<_>>()?;
        let (common, rest) = known.substitute(&self.sum.terms, &arguments)?;
        let mut fraction = [common, divisor];
        Product::extract_common(&mut fraction);
        let common = known.expand(&fraction[0])?;
        let whole = known.times(&common, &rest)?;
        let [re, im] = crate::algebra::radical::parts(&whole, variables - 1, &whole.number(-1));
        let mut real = re.gcd(&im);
        for (&index, &power) in &fraction[1].powers {
            for _ in 0..power {
                real = real.divide(&known.list[index])?;
            }
        }
        let mut own = Irreducibles::new(variables);
        own.factor(&real).map(|_| own.list)
    }
}

/// Newton's divided differences, and then the coefficients from the lowest power.
fn interpolate(nodes: &[usize], mut values: Vec<Rational>) -> Vec<Rational> {
    let count = nodes.len();
    for level in 1..count {
        for i in (level..count).rev() {
            values[i] = Rational::from(&values[i] - &values[i - 1]) / (nodes[i] - nodes[i - level]);
        }
    }
    for level in (0..count - 1).rev() {
        for i in level..count - 1 {
            let carried = values[i + 1].clone() * nodes[level];
            values[i] -= carried;
        }
    }
    values
}
