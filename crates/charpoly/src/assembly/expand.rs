//! Small factors, written out in the couplings and λ.

use miner_flint::{MPoly, Terms};
use rug::Integer;

/// Factoring beyond these sizes can take long, and hardly ever finds anything.
const HIGHEST_FACTORED_DEGREE: u16 = 48;
const MOST_FACTORED_TERMS: usize = 5000;

/// A real polynomial with the roots of `complex`, whose last variable is the imaginary unit. That
/// variable is dropped. Where `complex` is not real up to a unit, its conjugate's roots come too.
pub(super) fn real_multiple(complex: &MPoly) -> Option<MPoly> {
    let last = complex.variables() - 1;
    let mut parts = [Terms::new(last), Terms::new(last)];
    for (coefficient, exponents) in complex.to_terms()?.iter() {
        let signed = if exponents[last] % 4 < 2 {
            coefficient.clone()
        } else {
            Integer::from(-coefficient)
        };
        parts[usize::from(exponents[last] % 2)].push(signed, &exponents[..last]);
    }
    let [real, imaginary] = parts.map(|part| MPoly::from_terms(&part));
    Some(if real.is_empty() || imaginary.is_empty() {
        &real + &imaginary
    } else {
        &(&real * &real) + &(&imaginary * &imaginary)
    })
}

/// Whether [`factors`] splits these terms, whose last variable is λ, into irreducible ones.
pub(super) fn is_small(terms: &Terms) -> bool {
    terms.len() <= MOST_FACTORED_TERMS && terms.degrees().last() <= Some(&HIGHEST_FACTORED_DEGREE)
}

/// The primitive factors that depend on λ, the last variable, with their multiplicities. Each has
/// the sign of (a − λ)ⁿ.
pub(super) fn factors(polynomial: &MPoly) -> Option<Vec<(Terms, u64)>> {
    let terms = polynomial.to_terms()?;
    let last = terms.variables() - 1;
    let pieces = if is_small(&terms) {
        polynomial
            .factor()?
            .1
            .into_iter()
            .map(|(factor, multiplicity)| Some((factor.to_terms()?, multiplicity)))
            .collect::<Option<_>>()?
    } else {
        vec![(terms, 1)]
    };
    let normalised = |(terms, multiplicity): (Terms, u64)| {
        let degree = Some(terms.degrees()[last]).filter(|&degree| degree > 0)?;
        let mut content = terms
            .iter()
            .fold(Integer::new(), |gcd, (coefficient, _)| gcd.gcd(coefficient));
        if leading_coefficient(&terms)?.is_negative() != (degree % 2 == 1) {
            content = -content;
        }
        let mut primitive = Terms::new(terms.variables());
        terms.iter().for_each(|(coefficient, exponents)| {
            primitive.push(coefficient.div_exact_ref(&content).into(), exponents)
        });
        Some((primitive, multiplicity))
    };
    Some(pieces.into_iter().filter_map(normalised).collect())
}

/// The coefficient of the first term that has the highest power of the last variable.
pub(super) fn leading_coefficient(terms: &Terms) -> Option<&Integer> {
    let degree = *terms.degrees().last()?;
    terms
        .iter()
        .find(|(_, exponents)| exponents.last() == Some(&degree))
        .map(|(coefficient, _)| coefficient)
}
