//! Complex numbers with rational parts.

use std::{
    fmt,
    ops::{Add, AddAssign, Mul, Neg, Sub},
};

use rug::Rational;

/// The exact complex number `re` + i·`im`.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Gaussian {
    /// The real part.
    pub re: Rational,
    /// The imaginary part.
    pub im: Rational,
}

impl Gaussian {
    /// The number `re` + i·`im`.
    pub fn new(re: impl Into<Rational>, im: impl Into<Rational>) -> Self {
        Self {
            re: re.into(),
            im: im.into(),
        }
    }

    /// The complex conjugate.
    pub fn conj(&self) -> Self {
        Self::new(&self.re, -&self.im)
    }

    /// Whether both parts are zero.
    pub fn is_zero(&self) -> bool {
        self.re.is_zero() && self.im.is_zero()
    }

    /// The reciprocal, unless this is zero.
    pub(crate) fn inverse(&self) -> Option<Self> {
        let norm = (self * &self.conj()).re;
        (!norm.is_zero()).then(|| &self.conj() * &Self::from(norm.recip()))
    }

    /// The length of the longest numerator or denominator.
    pub(crate) fn bits(&self) -> u32 {
        let bits = |x: &Rational| {
            x.numer()
                .significant_bits()
                .max(x.denom().significant_bits())
        };
        bits(&self.re).max(bits(&self.im))
    }
}

impl From<Rational> for Gaussian {
    fn from(re: Rational) -> Self {
        let im = Rational::new();
        Self { re, im }
    }
}

impl AddAssign<&Gaussian> for Gaussian {
    fn add_assign(&mut self, other: &Gaussian) {
        self.re += &other.re;
        if !other.im.is_zero() {
            self.im += &other.im;
        }
    }
}

impl Add for &Gaussian {
    type Output = Gaussian;

    fn add(self, other: Self) -> Gaussian {
        Gaussian::new(&self.re + &other.re, &self.im + &other.im)
    }
}

impl Sub for &Gaussian {
    type Output = Gaussian;

    fn sub(self, other: Self) -> Gaussian {
        Gaussian::new(&self.re - &other.re, &self.im - &other.im)
    }
}

impl Mul for &Gaussian {
    type Output = Gaussian;

    fn mul(self, other: Self) -> Gaussian {
        let product = |a: &Rational, b: &Rational| Rational::from(a * b);
        if self.im.is_zero() && other.im.is_zero() {
            return product(&self.re, &other.re).into();
        }
        Gaussian {
            re: product(&self.re, &other.re) - product(&self.im, &other.im),
            im: product(&self.re, &other.im) + product(&self.im, &other.re),
        }
    }
}

macro_rules! by_value {
    ($($operator:ident $method:ident),*) => {$(
        impl $operator for Gaussian {
            type Output = Gaussian;

            fn $method(self, other: Self) -> Gaussian {
                (&self).$method(&other)
            }
        }
    )*};
}
by_value!(Add add, Sub sub, Mul mul);

impl Neg for Gaussian {
    type Output = Gaussian;

    fn neg(self) -> Gaussian {
        Self::new(-self.re, -self.im)
    }
}

/// Prints `3/7` or `(1 + -2*I)`, which the expression parser reads back.
impl fmt::Display for Gaussian {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.im.is_zero() {
            write!(f, "{}", self.re)
        } else {
            write!(f, "({} + {}*I)", self.re, self.im)
        }
    }
}
