//! The little arithmetic that evaluation needs, for numbers and polynomials alike.

use miner_flint::{IntPoly, MPoly};
use rug::{Integer, Rational};

/// An element of a commutative ring. It knows its ring: the modulus, or the number of variables.
pub(crate) trait Ring: Clone {
    /// An integer, in the ring of `self`.
    fn integer(&self, value: &Integer) -> Self;
    fn is_zero(&self) -> bool;
    fn plus(&self, other: &Self) -> Self;
    fn minus(&self, other: &Self) -> Self;
    fn times(&self, other: &Self) -> Self;

    fn small(&self, value: i64) -> Self {
        self.integer(&value.into())
    }

    /// Adds `scalar` times `other`. This is the innermost loop.
    fn add_multiple(&mut self, scalar: &Integer, other: &Self) {
        *self = self.plus(&other.times(&self.integer(scalar)));
    }

    fn power(&self, exponent: u64) -> Self {
        match exponent {
            0 => self.small(1),
            1 => self.clone(),
            _ if exponent % 2 == 1 => self.power(exponent - 1).times(self),
            _ => {
                let root = self.power(exponent / 2);
                root.times(&root)
            }
        }
    }
}

macro_rules! operators {
    () => {
        fn plus(&self, other: &Self) -> Self {
            Self::from(self + other)
        }

        fn minus(&self, other: &Self) -> Self {
            Self::from(self - other)
        }

        fn times(&self, other: &Self) -> Self {
            Self::from(self * other)
        }
    };
}

impl Ring for Integer {
    operators!();

    fn integer(&self, value: &Integer) -> Self {
        value.clone()
    }

    fn is_zero(&self) -> bool {
        self.is_zero()
    }

    fn add_multiple(&mut self, scalar: &Integer, other: &Self) {
        *self += scalar * other;
    }
}

impl Ring for Rational {
    operators!();

    fn integer(&self, value: &Integer) -> Self {
        value.into()
    }

    fn is_zero(&self) -> bool {
        self.is_zero()
    }
}

impl Ring for IntPoly {
    operators!();

    fn integer(&self, value: &Integer) -> Self {
        Self::from_coefficients(std::slice::from_ref(value))
    }

    fn is_zero(&self) -> bool {
        self.degree().is_none()
    }
}

impl Ring for MPoly {
    operators!();

    fn integer(&self, value: &Integer) -> Self {
        Self::constant(self.variables(), value)
    }

    fn is_zero(&self) -> bool {
        self.is_empty()
    }
}

/// A ring with the imaginary unit adjoined.
#[derive(Clone, Debug)]
pub(crate) struct Complex<R> {
    pub re: R,
    pub im: R,
}

impl<R: Ring> Complex<R> {
    pub fn real(re: R) -> Self {
        let im = re.small(0);
        Self { re, im }
    }

    /// The imaginary unit, in the ring of `self`.
    pub fn unit(&self) -> Self {
        let (re, im) = (self.re.small(0), self.re.small(1));
        Self { re, im }
    }

    pub fn conj(&self) -> Self {
        let (re, im) = (self.re.clone(), self.re.small(0).minus(&self.im));
        Self { re, im }
    }

    pub fn map<S>(&self, convert: impl Fn(&R) -> S) -> Complex<S> {
        let (re, im) = (convert(&self.re), convert(&self.im));
        Complex { re, im }
    }

    /// The part that is left if the other is zero.
    pub fn only_part(self) -> Option<R> {
        if self.im.is_zero() {
            Some(self.re)
        } else {
            self.re.is_zero().then_some(self.im)
        }
    }
}

impl<R: Ring> Ring for Complex<R> {
    fn integer(&self, value: &Integer) -> Self {
        Self::real(self.re.integer(value))
    }

    fn is_zero(&self) -> bool {
        self.re.is_zero() && self.im.is_zero()
    }

    fn plus(&self, other: &Self) -> Self {
        let (re, im) = (self.re.plus(&other.re), self.im.plus(&other.im));
        Self { re, im }
    }

    fn minus(&self, other: &Self) -> Self {
        let (re, im) = (self.re.minus(&other.re), self.im.minus(&other.im));
        Self { re, im }
    }

    fn times(&self, other: &Self) -> Self {
        if other.im.is_zero() {
            return self.map(|part| part.times(&other.re));
        }
        Self {
            re: self.re.times(&other.re).minus(&self.im.times(&other.im)),
            im: self.re.times(&other.im).plus(&self.im.times(&other.re)),
        }
    }

    fn add_multiple(&mut self, scalar: &Integer, other: &Self) {
        self.re.add_multiple(scalar, &other.re);
        self.im.add_multiple(scalar, &other.im);
    }
}
