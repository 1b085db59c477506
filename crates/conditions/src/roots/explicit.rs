//! Clauses on a factor of degree 1 or 2, whose roots have a formula. They are decided at every point.

use std::cmp::Ordering;

use rug::{Integer, ops::Pow};

use super::RootClause;
use crate::algebra::{nudge::Extent, poly::Poly, radical};

/// One root of a factor, as polynomials in s = √`radicand`.
struct Root {
    radicand: Integer,
    /// A number with the sign of the root.
    sign: Poly,
    /// The product of the gradient with the direction, and then the tests at the gradient.
    tests: Vec<Poly>,
}

impl Root {
    fn parts(&self, poly: &Poly) -> [Integer; 2] {
        radical::parts(poly, 0, &poly.number(&self.radicand)).map(|part| part.leading())
    }

    fn sign_of(&self, poly: &Poly) -> Ordering {
        let [a, b] = self.parts(poly);
        radical::sign(a.into(), b.into(), &(&self.radicand).into())
    }
}

impl RootClause {
    /// Whether the factor is multiplied out, and has degree 1 or 2.
    pub fn is_explicit(&self) -> bool {
        self.degree <= 2 && self.poly.is_some()
    }

    /// Whether it holds at `point` − ε·`inward` for all small ε. An explicit clause always knows, if
    /// it [is generic](Self::is_generic) at `inward`.
    pub fn holds_beside(&self, point: &[Integer], inward: &[Integer]) -> Option<bool> {
        let beside = || self.holds(&self.extent()?.nudged(point, inward));
        self.holds(point).or_else(beside)
    }

    /// Whether nothing that the signs of an explicit clause depend on vanishes at this point.
    pub fn is_generic(&self, point: &[Integer]) -> bool {
        let is_regular = |root: &Root| {
            let norms = root.tests.iter().map(|test| root.parts(test));
            { norms }.all(|[a, b]| a.square() != b.square() * &root.radicand)
        };
        !self.is_explicit() || self.solved(point).is_some_and(|r| r.iter().all(is_regular))
    }

    /// For an explicit clause, a bound on those expressions and their norms as polynomials.
    pub fn extent(&self) -> Option<Extent> {
        let poly = self.poly.as_ref().filter(|_| self.is_explicit())?;
        let (own, total) = (self.degree as u32, poly.degree() as u32);
        let longest = self.direction.iter().map(|w| w.clone().abs()).max()?;
        // This bounds the factor and each derivative on the line, and 4 times it both parts of the root.
        let line = poly.height() * total * (longest + 1u32).pow(total);
        let gradient = Integer::from(&line * 4).pow(own) * line;
        let scale = Poly::linear(poly.variables(), &self.direction);
        let tests = || self.tests.iter().chain([&scale]);
        let order = tests().map(Poly::degree).max()? as u32;
        Some(Extent {
            degree: own * order * total * (own + 1),
            height: (gradient.pow(order) * tests().map(Poly::height).max()?).pow(own),
        })
    }

    pub(super) fn holds_by_formula(&self, point: &[Integer]) -> Option<bool> {
        let mut answer = Some(true);
        for root in self.solved(point)? {
            if root.radicand < 0 || root.sign_of(&root.sign).is_gt() {
                continue;
            }
            let scale = root.sign_of(&root.tests[0]);
            let sign = |(value, test): (&Poly, &Poly)| match root.sign_of(value) {
                sign if scale.is_lt() && test.degree() % 2 == 1 => sign.reverse(),
                sign => sign,
            };
            let signs = root.tests[1..].iter().zip(&self.tests).map(sign);
            match signs.min().unwrap_or(Ordering::Greater) {
                _ if scale.is_eq() => answer = None,
                Ordering::Less => {}
                Ordering::Equal => answer = None,
                Ordering::Greater => return Some(false),
            }
        }
        answer
    }

    /// The roots, real or not. `None` if the degree drops.
    fn solved(&self, point: &[Integer]) -> Option<Vec<Root>> {
        let line = self
            .factor
            .line(point, &self.direction, self.degree, true)?;
        let (number, s) = (|n: &Integer| Poly::constant(1, n), Poly::variable(1, 0));
        let (tops, bottom, radicand) = match &line[0][..] {
            [c, b] => (vec![-&number(c)], number(b), Integer::new()),
            [c, b, a] => (
                vec![&s - &number(b), &-&s - &number(b)],
                number(a).scale(&2.into()),
                Integer::from(b * b) - Integer::from(a * c) * 4,
            ),
            _ => return None,
        };
        (!bottom.is_zero()).then_some(())?;
        let scale = Poly::linear(line.len(), &self.direction);
        let root = |top: Poly| {
            let at_root = |coefficients: &Vec<Integer>| {
                let terms = (0..).zip(coefficients.iter().rev());
                terms.fold(top.number(0), |sum, (k, coefficient)| {
                    &(&sum * &top) + &bottom.pow(k).scale(coefficient)
                })
            };
            let gradient = line[1..].iter().map(at_root).chain([top.number(0)]);
            let gradient: Vec<Poly> = gradient.collect();
            let tests = [&scale].into_iter().chain(&self.tests);
            Root {
                radicand: radicand.clone(),
                sign: &top * &bottom,
                tests: tests.map(|test| test.compose(&gradient)).collect(),
            }
        };
        Some(tops.into_iter().map(root).collect())
    }
}
