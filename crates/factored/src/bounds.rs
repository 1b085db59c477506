//! Upper bounds on degrees and sizes, found without expanding anything.

use miner_flint::Terms;
use rug::Integer;

use crate::{Factor, Factored, Symbol};

/// A bound for each symbol on something that adds up under products: a degree, or a length in bits.
pub(crate) struct Bounds<'a, F> {
    polynomial: &'a Factored,
    /// The bound for a symbol that is no combination.
    base: F,
    /// Whether coefficients and denominators count, as they do for a length.
    numbers: bool,
    combinations: Vec<u64>,
}

impl<'a, F: Fn(Symbol) -> u64> Bounds<'a, F> {
    /// Degrees, where `base` gives the degree of λ, of the imaginary unit and of each coupling.
    pub fn degrees(polynomial: &'a Factored, base: F) -> Self {
        Self::new(polynomial, base, false)
    }

    /// Roughly the bits of a value, where `base` gives those of the plain symbols.
    pub fn bits(polynomial: &'a Factored, base: F) -> Self {
        Self::new(polynomial, base, true)
    }

    fn new(polynomial: &'a Factored, base: F, numbers: bool) -> Self {
        let mut bounds = Self {
            polynomial,
            base,
            numbers,
            combinations: Vec::new(),
        };
        for combination in &polynomial.combinations {
            let sum = bounds.sum(&combination.terms, &combination.arguments);
            let bound = sum.saturating_add(bounds.number(&combination.denominator));
            bounds.combinations.push(bound);
        }
        bounds
    }

    fn number(&self, number: &Integer) -> u64 {
        u64::from(self.numbers) * u64::from(number.significant_bits())
    }

    pub fn symbol(&self, symbol: Symbol) -> u64 {
        match symbol {
            Symbol::Combination(index) => self.combinations[index],
            _ => (self.base)(symbol),
        }
    }

    fn sum(&self, terms: &Terms, arguments: &[Symbol]) -> u64 {
        let bounds: Vec<u64> = arguments.iter().map(|&s| self.symbol(s)).collect();
        let term = |(coefficient, exponents): (&Integer, &[u16])| {
            let powers = bounds.iter().zip(exponents);
            let monomial: u128 = powers.map(|(&b, &e)| u128::from(b) * u128::from(e)).sum();
            u64::try_from(monomial + u128::from(self.number(coefficient))).unwrap_or(u64::MAX)
        };
        terms.iter().map(term).max().unwrap_or(0)
    }

    /// The bound for a factor before its divisors are divided out.
    pub fn numerator(&self, factor: &Factor) -> u64 {
        let terms = &self.polynomial.term_lists[factor.term_list];
        self.sum(terms, &factor.arguments)
    }

    /// The bound for the product of a factor's divisors.
    pub fn divisor(&self, factor: &Factor) -> u64 {
        let power =
            |&(index, power): &(usize, u32)| self.combinations[index].saturating_mul(power.into());
        factor
            .divisors
            .iter()
            .map(power)
            .fold(0, u64::saturating_add)
    }

    /// The bound for the product of all numerators.
    pub fn product(&self) -> u64 {
        let power = |factor| self.numerator(factor).saturating_mul(factor.multiplicity);
        let factors = self.polynomial.factors.iter();
        factors.map(power).fold(0, u64::saturating_add)
    }

    /// The largest bound for anything that has to be computed on the way to a factor.
    pub fn largest_step(&self) -> u64 {
        let factors = self.polynomial.factors.iter();
        let factors = factors.map(|factor| self.numerator(factor).max(self.divisor(factor)));
        factors.chain(self.combinations.clone()).max().unwrap_or(0)
    }
}

pub(crate) type EigenvalueDegrees<'a> = Bounds<'a, fn(Symbol) -> u64>;

impl Factored {
    pub(crate) fn eigenvalue_degrees(&self) -> EigenvalueDegrees<'_> {
        Bounds::degrees(self, |symbol| u64::from(symbol == Symbol::Eigenvalue))
    }
}
