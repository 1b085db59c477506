//! The value of a factor at given couplings, in any kind of number.
//!
//! Where λ is a plain argument, the terms are collected by its powers. Where it hides in
//! combinations, sums of numbers at a few values of λ cost far less than one sum of polynomials, so
//! the factor is interpolated.

use rayon::prelude::*;
use rug::Integer;

use crate::{
    Factor, Factored, Symbol,
    bounds::EigenvalueDegrees,
    interpolate::{Field, interpolate},
    ring::Ring,
    summation::Summation,
};

/// Less work than this is not worth handing to another thread.
const TERMS_IN_A_TASK: usize = 10_000;

/// Something that a symbol can stand for.
pub(crate) trait Value: Ring {
    /// The imaginary unit.
    fn unit(&self) -> Self;
    /// The quotient by an integer, if there is one.
    fn over(&self, denominator: &Integer) -> Option<Self>;
    /// A prepared sum at these arguments. `self` only tells the ring.
    fn sum(&self, summation: &Summation, arguments: Vec<Self>) -> Vec<Self>;
}

/// The value of every symbol.
pub(crate) struct Point<'a, V> {
    couplings: &'a [V],
    eigenvalue: V,
    combinations: Vec<V>,
}

impl<V: Value> Point<'_, V> {
    fn arguments(&self, symbols: &[Symbol]) -> Vec<V> {
        let value = |symbol: &Symbol| match *symbol {
            Symbol::Coupling(index) => self.couplings[index].clone(),
            Symbol::Eigenvalue => self.eigenvalue.clone(),
            Symbol::ImaginaryUnit => self.eigenvalue.unit(),
            Symbol::Combination(index) => self.combinations[index].clone(),
        };
        symbols.iter().map(value).collect()
    }

    pub fn sum(&self, summation: &Summation, symbols: &[Symbol]) -> Vec<V> {
        self.eigenvalue.sum(summation, self.arguments(symbols))
    }

    /// The product of a factor's divisors.
    pub fn divisor(&self, factor: &Factor) -> V {
        let powers = factor.divisors.iter();
        let powers = powers.map(|&(index, power)| self.combinations[index].power(power.into()));
        powers.fold(self.eigenvalue.small(1), |product, power| {
            product.times(&power)
        })
    }
}

/// A valid polynomial whose combinations are prepared for evaluation.
pub(crate) struct Evaluator<'a> {
    pub polynomial: &'a Factored,
    pub degrees: EigenvalueDegrees<'a>,
    combinations: Vec<Summation<'a>>,
}

impl<'a> Evaluator<'a> {
    pub fn new(polynomial: &'a Factored) -> Self {
        let combinations = polynomial.combinations.iter();
        Self {
            polynomial,
            degrees: polynomial.eigenvalue_degrees(),
            combinations: combinations
                .map(|c| Summation::new(&c.terms, None))
                .collect(),
        }
    }

    /// The combinations that `factor` needs, at a point. `None` if a denominator vanishes.
    pub fn point<'b, V: Value>(
        &self,
        factor: &Factor,
        couplings: &'b [V],
        eigenvalue: V,
    ) -> Option<Point<'b, V>> {
        let mut point = Point {
            couplings,
            eigenvalue,
            combinations: Vec::new(),
        };
        let needed = self.polynomial.combinations_of(factor);
        for (index, combination) in self.polynomial.combinations.iter().enumerate() {
            point.combinations.push(if needed[index] {
                let sum = point.sum(&self.combinations[index], &combination.arguments);
                sum[0].over(&combination.denominator)?
            } else {
                point.eigenvalue.small(0)
            });
        }
        Some(point)
    }

    /// Prepares the terms of a factor for [`factor`](Self::factor).
    pub fn summation(&self, factor: &Factor) -> Summation<'a> {
        let terms = &self.polynomial.term_lists[factor.term_list];
        Summation::new(terms, plain_eigenvalue(factor, &self.degrees))
    }

    /// `count` points at whole values of λ where no divisor vanishes, if there are so many.
    pub fn regular_points<'b, V: Value>(
        &self,
        factor: &Factor,
        couplings: &'b [V],
        zero: &V,
        count: usize,
    ) -> Option<Vec<Point<'b, V>>> {
        let divisors = factor.divisors.iter();
        let roots = divisors.map(|&(index, _)| self.degrees.symbol(Symbol::Combination(index)));
        // Divisors with more roots than their degrees allow vanish identically.
        let mut spare = roots.sum::<u64>();
        let mut points = Vec::new();
        let mut eigenvalue = zero.clone();
        while points.len() < count {
            let point = self.point(factor, couplings, eigenvalue.clone())?;
            if point.divisor(factor).is_zero() {
                spare = spare.checked_sub(1)?;
            } else {
                points.push(point);
            }
            eigenvalue = eigenvalue.plus(&zero.small(1));
        }
        Some(points)
    }

    /// The coefficients of a factor, lowest power first, with no zero on top.
    ///
    /// If it has to be interpolated, that is at `samples` values of λ. `None` if a denominator
    /// vanishes, or a divisor does for every λ.
    pub fn factor<V: Value + Field + Send + Sync>(
        &self,
        factor: &Factor,
        summation: &Summation,
        couplings: &[V],
        zero: &V,
        samples: usize,
    ) -> Option<Vec<V>> {
        let plain = plain_eigenvalue(factor, &self.degrees).is_some();
        let count = if plain { 1 } else { samples };
        let points = self.regular_points(factor, couplings, zero, count)?;
        let at = |point: &Point<V>| {
            let scale = point.divisor(factor).inverse()?;
            let sums = point.sum(summation, &factor.arguments);
            Some(sums.iter().map(|sum| sum.times(&scale)).collect())
        };
        let terms = self.polynomial.term_lists[factor.term_list].len();
        let shares = points
            .par_iter()
            .with_min_len(TERMS_IN_A_TASK / (terms + 1));
        let mut values = shares.map(at).collect::<Option<Vec<Vec<V>>>>()?.concat();
        if !plain {
            let nodes: Vec<V> = points.into_iter().map(|point| point.eigenvalue).collect();
            values = interpolate(&nodes, values)?;
        }
        Some(trimmed(values))
    }
}

pub(crate) fn trimmed<R: Ring>(mut coefficients: Vec<R>) -> Vec<R> {
    while coefficients.pop_if(|top| top.is_zero()).is_some() {}
    coefficients
}

/// Which argument is λ, if the factor depends on λ in no other way.
pub(crate) fn plain_eigenvalue(factor: &Factor, degrees: &EigenvalueDegrees) -> Option<usize> {
    let arguments = factor.arguments.iter();
    let carriers = arguments.clone().filter(|&&s| degrees.symbol(s) > 0);
    let position = arguments.clone().position(|&s| s == Symbol::Eigenvalue);
    position.filter(|_| carriers.count() == 1 && degrees.divisor(factor) == 0)
}

impl Factored {
    /// For each combination, whether `factor` uses it, directly or through others.
    ///
    /// # Panics
    /// If the polynomial does not [`validate`](Self::validate), or the factor is not one of its own.
    pub fn combinations_of(&self, factor: &Factor) -> Vec<bool> {
        fn mark(needed: &mut [bool], symbols: &[Symbol]) {
            for symbol in symbols {
                if let Symbol::Combination(index) = *symbol {
                    needed[index] = true;
                }
            }
        }
        let mut needed = vec![false; self.combinations.len()];
        mark(&mut needed, &factor.arguments);
        for &(index, _) in &factor.divisors {
            needed[index] = true;
        }
        for (index, combination) in self.combinations.iter().enumerate().rev() {
            if needed[index] {
                mark(&mut needed, &combination.arguments);
            }
        }
        needed
    }
}
