//! Multiplying everything out.

use miner_flint::{MPoly, Terms};
use rug::{Integer, Rational};

use crate::{
    Error, Factor, Factored, Symbol,
    bounds::Bounds,
    point::{Evaluator, Value},
    ring::{Complex, Ring},
    summation::Summation,
};

/// A polynomial multiplied out: `scale` times the sum of `terms`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Expansion {
    /// A number in front.
    pub scale: Rational,
    /// The variables are the couplings, and last λ.
    pub terms: Terms,
}

/// Upper estimates for an [`Expansion`] and the steps that lead to it.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct ExpansionSize {
    /// The number of terms.
    pub terms: f64,
    /// The memory that they take.
    pub bytes: f64,
}

/// A polynomial in the couplings and λ over a positive denominator.
#[derive(Clone)]
struct Fraction(Complex<MPoly>, Integer);

impl Fraction {
    fn numerator_over(&self, denominator: &Integer) -> Complex<MPoly> {
        let scale = Integer::from(denominator.div_exact_ref(&self.1));
        self.0.map(|part| part.scale(&scale))
    }

    fn divide_exactly(&self, divisor: &Self) -> Option<Self> {
        let (mut dividend, mut norm) = (
            self.numerator_over(&self.1.times(&divisor.1)),
            divisor.0.clone(),
        );
        if !norm.im.is_zero() {
            dividend = dividend.times(&norm.conj());
            norm = norm.times(&norm.conj());
        }
        // By Gauss's lemma, what divides over the rationals divides over the integers if primitive.
        let terms = norm.re.to_terms()?;
        let content = terms.iter().fold(Integer::new(), |gcd, (c, _)| gcd.gcd(c));
        let primitive = norm.re.divide_exactly(&norm.re.integer(&content))?;
        let re = dividend.re.divide_exactly(&primitive)?;
        let im = dividend.im.divide_exactly(&primitive)?;
        Some(Self(Complex { re, im }, content * &self.1))
    }
}

impl Ring for Fraction {
    fn integer(&self, value: &Integer) -> Self {
        Self(self.0.integer(value), 1.into())
    }

    fn is_zero(&self) -> bool {
        self.0.is_zero()
    }

    fn plus(&self, other: &Self) -> Self {
        let common = self.1.clone().lcm(&other.1);
        let sum = self
            .numerator_over(&common)
            .plus(&other.numerator_over(&common));
        Self(sum, common)
    }

    fn minus(&self, other: &Self) -> Self {
        self.plus(&other.times(&self.small(-1)))
    }

    fn times(&self, other: &Self) -> Self {
        Self(self.0.times(&other.0), self.1.times(&other.1))
    }
}

impl Value for Fraction {
    fn unit(&self) -> Self {
        Self(self.0.unit(), 1.into())
    }

    fn over(&self, denominator: &Integer) -> Option<Self> {
        Some(Self(self.0.clone(), self.1.times(denominator)))
    }

    fn sum(&self, summation: &Summation, arguments: Vec<Self>) -> Vec<Self> {
        summation.at(arguments, &self.small(1))
    }
}

impl Factored {
    /// Multiplies the polynomial out. Ask [`expansion_size`](Self::expansion_size) first: this does
    /// not stop before memory runs out.
    ///
    /// # Errors
    /// If the polynomial is malformed, or an exponent would pass 65,535.
    pub fn expand(&self) -> Result<Expansion, Error> {
        self.validate()?;
        let too_large = || Error::TooLarge("an exponent of the expansion passes 65,535".into());
        if self.degree() > u64::from(u16::MAX) {
            return Err(too_large());
        }
        let variables = self.couplings.len() + 1;
        let variable = |index| Fraction(Complex::real(MPoly::variable(variables, index)), 1.into());
        let couplings: Vec<Fraction> = (0..variables - 1).map(variable).collect();
        let eigenvalue = variable(variables - 1);
        let evaluator = Evaluator::new(self);
        let mut product = eigenvalue.small(1);
        for (index, factor) in self.factors.iter().enumerate() {
            let summation = Summation::new(&self.term_lists[factor.term_list], None);
            let point = evaluator.point(factor, &couplings, eigenvalue.clone());
            let value = point.and_then(|point| {
                point.sum(&summation, &factor.arguments)[0].divide_exactly(&point.divisor(factor))
            });
            let value = value.ok_or_else(|| Error::in_factor(index, "is not a polynomial"))?;
            product = product.times(&value.power(factor.multiplicity));
        }
        let real = product.0.only_part().ok_or_else(Error::not_real)?;
        Ok(Expansion {
            scale: self.constant.clone() / product.1,
            terms: real.to_terms().ok_or_else(too_large)?,
        })
    }

    /// How large [`expand`](Self::expand) can get, from the degrees and the numbers of terms.
    ///
    /// # Errors
    /// If the polynomial does not [`validate`](Self::validate).
    pub fn expansion_size(&self) -> Result<ExpansionSize, Error> {
        self.validate()?;
        let symbols = (0..self.couplings.len()).map(Symbol::Coupling);
        let degrees: Vec<u64> = (symbols.chain([Symbol::Eigenvalue]))
            .map(|symbol| Bounds::degrees(self, |s| u64::from(s == symbol)).product())
            .filter(|&degree| degree > 0)
            .collect();
        let total = Bounds::degrees(self, |s| u64::from(s != Symbol::ImaginaryUnit)).product();
        let free = degrees.len().saturating_sub(self.is_homogeneous().into());
        let by_total_degree = multisets(free as f64 + 1.0, total as f64);
        let by_degrees: f64 = degrees.iter().map(|&degree| degree as f64 + 1.0).product();
        let by_products: f64 = self.factors.iter().map(|f| self.power_terms(f)).product();

        let terms = by_total_degree.min(by_degrees).min(by_products);
        let coefficient = Bounds::bits(self, |_| 1).product() as f64 / 8.0;
        let bytes = terms * (coefficient + 32.0 + 2.0 * degrees.len() as f64);
        Ok(ExpansionSize { terms, bytes })
    }

    /// A bound on the terms of a factor's power, if it is written without combinations.
    fn power_terms(&self, factor: &Factor) -> f64 {
        if self.combinations_of(factor).contains(&true) {
            return f64::INFINITY;
        }
        let terms = self.term_lists[factor.term_list].len();
        multisets(terms as f64, factor.multiplicity as f64)
    }

    /// Whether all terms of each factor and combination have one degree in the couplings and λ.
    fn is_homogeneous(&self) -> bool {
        let degrees = Bounds::degrees(self, |s| u64::from(s != Symbol::ImaginaryUnit));
        let factors = self.factors.iter();
        let factors = factors.map(|f| (&self.term_lists[f.term_list], &f.arguments));
        let combinations = self.combinations.iter().map(|c| (&c.terms, &c.arguments));
        factors.chain(combinations).all(|(terms, arguments)| {
            let mut each = terms.iter().map(|(_, exponents)| {
                let powers = arguments.iter().zip(exponents);
                powers
                    .map(|(&s, &e)| degrees.symbol(s) * u64::from(e))
                    .sum::<u64>()
            });
            let first = each.next();
            each.all(|degree| Some(degree) == first)
        })
    }
}

/// The ways to draw `draws` times from `kinds` things, in any order and with repetition.
fn multisets(kinds: f64, draws: f64) -> f64 {
    let (fewer, more) = ((kinds - 1.0).min(draws), (kinds - 1.0).max(draws));
    (1..=fewer as u64).fold(1.0, |ways, i| ways * (more + i as f64) / i as f64)
}
