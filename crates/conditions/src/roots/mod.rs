//! The condition "no root λ ≤ 0 of this factor passes these tests".

mod explicit;

use miner_flint::{IntPoly, Interval};
use rug::{Integer, Rational};

use crate::{
    algebra::{poly::Poly, signs::Signs},
    factor::Factor,
};

/// The bits to which a root is refined, in turn. A test that is still not told from 0 counts as 0.
const PRECISIONS: [u32; 3] = [64, 256, 2048];

#[derive(Clone, Debug)]
pub(crate) struct RootClause {
    pub label: String,
    pub factor: Factor,
    /// The factor multiplied out, if it is short.
    pub poly: Option<Poly>,
    /// The table's own form of it, unless that has other factors that depend on λ.
    pub tabled: Option<Factor>,
    /// The polynomial in λ is the factor at the couplings minus λ times this.
    pub direction: Vec<Integer>,
    pub degree: usize,
    /// Polynomials in the values of the terms, which are the gradient over its product with `direction`.
    pub tests: Vec<Poly>,
}

impl RootClause {
    /// `true` if it holds near this point, `false` if it fails at points that tend to it, and `None`
    /// if a root is degenerate.
    pub fn holds(&self, point: &[Integer]) -> Option<bool> {
        if self.is_explicit() {
            return self.holds_by_formula(point);
        }
        let line = |with_gradient| {
            self.factor
                .line(point, &self.direction, self.degree, with_gradient)
        };
        let polynomial = IntPoly::from_coefficients(&line(false)?[0]);
        (polynomial.degree() == Some(self.degree)).then_some(())?;
        let roots = |bits| {
            let mut roots = polynomial.real_roots(bits);
            roots.retain(|root| root.lower <= 0);
            roots
        };
        let mut open: Vec<usize> = (0..roots(PRECISIONS[0]).len()).collect();
        if open.is_empty() {
            return Some(true);
        }
        let gradient: Vec<IntPoly> = line(true)?[1..]
            .iter()
            .map(|c| IntPoly::from_coefficients(c))
            .collect();
        for bits in PRECISIONS {
            let roots = roots(bits);
            let outcome = |&index: &usize| (index, self.passes(&gradient, &roots[index], bits));
            let outcomes: Vec<_> = open.iter().map(outcome).collect();
            if outcomes.iter().any(|(_, passes)| *passes == Some(true)) {
                return Some(false);
            }
            open = outcomes
                .iter()
                .filter(|o| o.1.is_none())
                .map(|o| o.0)
                .collect();
            if open.is_empty() {
                return Some(true);
            }
        }
        None
    }

    fn passes(&self, gradient: &[IntPoly], root: &Interval, bits: u32) -> Option<bool> {
        let values: Vec<Interval> = gradient.iter().map(|p| p.enclose(root, 2 * bits)).collect();
        let (middles, radius) = scaled(&values, 2 * bits);
        let sign = |test: &Poly| {
            let sizes = test.map_terms(|coefficient, _| Some(coefficient.clone().abs()));
            let at = |extra: &Integer| {
                sizes.at(&middles
                    .iter()
                    .map(|m| m.clone().abs() + extra)
                    .collect::<Vec<_>>())
            };
            let (value, error) = (test.at(&middles), at(&radius) - at(&Integer::ZERO));
            if *value.as_abs() > error {
                value.cmp0().into()
            } else {
                Signs::ANY
            }
        };
        // This is minus the derivative in λ, so a multiple root gets no further.
        let scale = sign(&Poly::linear(gradient.len() + 1, &self.direction));
        (scale != Signs::ANY).then_some(())?;
        let signs = self.tests.iter().map(|test| match test.degree() % 2 {
            0 => sign(test),
            _ => sign(test) * scale,
        });
        let signs: Vec<Signs> = signs.collect();
        if signs.contains(&Signs::NEGATIVE) {
            return Some(false);
        }
        (!signs.contains(&Signs::ANY)).then_some(true)
    }
}

/// Whole numbers of about `bits` bits, and a radius, that enclose one positive multiple of the values.
fn scaled(values: &[Interval], bits: u32) -> (Vec<Integer>, Integer) {
    let ends = values.iter().flat_map(|value| [&value.lower, &value.upper]);
    let size = |end: &Rational| {
        i64::from(end.numer().significant_bits()) - i64::from(end.denom().significant_bits())
    };
    let shift = (i64::from(bits) - ends.map(size).max().unwrap_or(0)) as isize;
    let floor = |end: &Rational| (end.clone() << shift).floor().into_numer_denom().0;
    let widths = values
        .iter()
        .map(|value| floor(&value.upper) - floor(&value.lower) + 1);
    let lower = values.iter().map(|value| floor(&value.lower));
    (lower.collect(), widths.max().unwrap_or_default())
}
