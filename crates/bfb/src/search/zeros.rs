//! Exact zeros of the potential, among field values whose squares are rational.

use rug::{Integer, Rational};

use super::Landscape;
use crate::{coefficients::Fractions, real::Real};

/// Whether the potential is exactly zero at square roots of fractions that match `x`² to `digits`
/// binary places, up to a common factor.
pub(crate) fn is_exact_zero<T: Real>(
    landscape: &Landscape,
    coefficients: &Fractions,
    x: &[T],
    digits: u32,
) -> bool {
    let sizes = x.iter().map(|x| x.clone().magnitude());
    let Some(largest) = sizes.reduce(|a, b| if b > a { b } else { a }) else {
        return false;
    };
    let square = |x: &T| {
        let mut ratio = x.clone();
        ratio /= &largest;
        ratio *= &ratio.clone();
        ratio.simple_fraction(digits)
    };
    let squares = Fractions::new(&x.iter().map(square).collect::<Vec<_>>()).numerators;

    // The potential is a sum of c·√n, where no two n differ by a square factor.
    let mut sums: Vec<(Integer, Rational)> = Vec::new();
    for (term, coefficient) in landscape.terms.iter().zip(&coefficients.numerators) {
        let radicand: Integer = term.iter().map(|&variable| &squares[variable]).product();
        if radicand == 0 {
            continue;
        }
        let known = sums
            .iter()
            .position(|(n, _)| Integer::from(n * &radicand).is_perfect_square());
        let class = known.unwrap_or_else(|| {
            sums.push((radicand.clone(), Rational::new()));
            sums.len() - 1
        });
        let (n, sum) = &mut sums[class];
        let sign: i32 = term
            .iter()
            .map(|&variable| if x[variable] < 0.0 { -1 } else { 1 })
            .product();
        *sum += Rational::from(((radicand * &*n).sqrt() * coefficient * sign, &*n));
    }
    squares.iter().any(|square| *square != 0) && sums.iter().all(|(_, sum)| *sum == 0)
}
