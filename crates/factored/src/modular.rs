//! Evaluation modulo a prime.

use std::borrow::Cow;

use miner_flint::Terms;
use rug::Integer;

use crate::{
    Factored,
    interpolate::Field,
    point::{Evaluator, Value, plain_eigenvalue},
    ring::Ring,
    summation::Summation,
};

#[derive(Clone, Copy)]
struct Residue {
    value: u64,
    prime: u64,
}

impl Residue {
    fn with(self, value: u128) -> Self {
        let value = (value % u128::from(self.prime)) as u64;
        Self { value, ..self }
    }

    fn wide(self) -> u128 {
        self.value.into()
    }

    /// The terms with long coefficients reduced, which then need not be done for each value of λ.
    fn shortened(self, terms: &Terms) -> Cow<'_, Terms> {
        if terms.iter().all(|(c, _)| c.as_limbs().len() <= 2) {
            return Cow::Borrowed(terms);
        }
        let mut short = Terms::new(terms.variables());
        for (coefficient, exponents) in terms.iter() {
            short.push(self.integer(coefficient).value.into(), exponents);
        }
        Cow::Owned(short)
    }
}

impl Ring for Residue {
    fn integer(&self, value: &Integer) -> Self {
        let limbs = value.as_limbs().iter().rev();
        let size = limbs.fold(self.with(0), |high, &low| {
            self.with(high.wide() << 64 | u128::from(low))
        });
        if value.is_negative() {
            self.with(0).minus(&size)
        } else {
            size
        }
    }

    fn is_zero(&self) -> bool {
        self.value == 0
    }

    fn plus(&self, other: &Self) -> Self {
        let sum = self.value + other.value;
        let value = sum.checked_sub(self.prime).unwrap_or(sum);
        Self { value, ..*self }
    }

    fn minus(&self, other: &Self) -> Self {
        let value = self.prime - other.value;
        self.plus(&Self { value, ..*self })
    }

    fn times(&self, other: &Self) -> Self {
        self.with(self.wide() * other.wide())
    }

    fn add_multiple(&mut self, scalar: &Integer, other: &Self) {
        // Most coefficients are one word, and then one division does.
        let (size, is_negative) = match *scalar.as_limbs() {
            [word] => (word, scalar.is_negative()),
            _ => (self.integer(scalar).value, false),
        };
        let signed = if is_negative {
            self.prime - other.value
        } else {
            other.value
        };
        *self = self.with(self.wide() + u128::from(size) * u128::from(signed));
    }
}

impl Field for Residue {
    fn inverse(&self) -> Option<Self> {
        (self.value != 0).then(|| self.power(self.prime - 2))
    }
}

impl Value for Residue {
    fn unit(&self) -> Self {
        // Every second number is not a square, and this power of such a number has order 4.
        let mut roots = (2..self.prime).map(|n| self.with(n.into()).power(self.prime / 4));
        let root = roots.find(|root| root.times(root).value == self.prime - 1);
        root.expect("the modulus is a prime that is 1 modulo 4")
    }

    fn over(&self, denominator: &Integer) -> Option<Self> {
        if *denominator == 1 {
            return Some(*self);
        }
        Some(self.times(&self.integer(denominator).inverse()?))
    }

    fn sum(&self, summation: &Summation, arguments: Vec<Self>) -> Vec<Self> {
        summation.at(arguments, &self.with(1))
    }
}

impl Factored {
    /// Each factor at these couplings modulo `prime`, without its multiplicity or the constant.
    ///
    /// A factor is given by its coefficients in λ, lowest power first, with no zero on top. Its stated
    /// degree is not taken on trust: if that is too low, or its divisors do not divide, it comes out
    /// with a higher degree than it states. The imaginary unit is one fixed square root of −1.
    ///
    /// `None` if a denominator vanishes, if a divisor does for every λ, or if the polynomial does not
    /// [`validate`](Self::validate).
    ///
    /// # Panics
    /// Unless `prime` is a prime below 2⁶² that is 1 modulo 4, and each coupling has one value.
    pub fn evaluate_modulo(&self, prime: u64, couplings: &[u64]) -> Option<Vec<Vec<u64>>> {
        let suitable = prime % 4 == 1 && prime < 1 << 62 && miner_flint::is_prime(prime);
        assert!(suitable, "{prime} is not a suitable prime");
        assert_eq!(couplings.len(), self.couplings.len(), "one value for each");
        self.validate().ok()?;
        let zero = Residue { value: 0, prime };
        let couplings: Vec<Residue> = couplings.iter().map(|&c| zero.with(c.into())).collect();
        let evaluator = Evaluator::new(self);
        let degrees = &evaluator.degrees;
        let values = self.factors.iter().map(|factor| {
            // With so many samples, a result of the stated degree times the divisors is the numerator.
            let product = factor.degree as u64 + degrees.divisor(factor);
            let samples = degrees.numerator(factor).max(product) as usize + 1;
            let terms = zero.shortened(&self.term_lists[factor.term_list]);
            let summation = Summation::new(&terms, plain_eigenvalue(factor, degrees));
            let value = evaluator.factor(factor, &summation, &couplings, &zero, samples)?;
            Some(value.iter().map(|residue| residue.value).collect())
        });
        values.collect()
    }
}
