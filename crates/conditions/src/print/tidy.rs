//! A short expression for a polynomial.
//!
//! It is factored. An irreducible one is written in the linear combinations that it depends on, and
//! then collected by a variable or as a completed square, whichever is shortest.

use std::collections::BTreeMap;

use rug::{Integer, Rational, ops::Pow};

use super::expression::{Base, Sum};
use crate::algebra::{
    poly::Poly,
    span::{Span, Vector, add_entry, content},
};

/// Up to this many terms, several ways are followed to their end.
const SEARCHED: usize = 40;
/// Past this many, the variable is chosen by its degree alone.
const FORESEEN: usize = 1500;

/// It remembers what it has written.
#[derive(Default)]
pub(super) struct Tidier(BTreeMap<(usize, Poly), Sum>);

/// `Σ number·∏ poly^exponent`
type Outline = Vec<(Rational, Vec<(Poly, u16)>)>;

impl Tidier {
    pub fn sum(&mut self, poly: &Poly) -> Sum {
        if poly.degree() <= 1 && poly.primitive() == *poly {
            return plain(poly);
        }
        let (number, factors) = poly.factor();
        self.outlined(&vec![(number.into(), factors)])
    }

    fn outlined(&mut self, outline: &Outline) -> Sum {
        let mut terms = Vec::new();
        for (number, factors) in outline {
            let factors = factors
                .iter()
                .map(|(f, e)| (self.irreducible(f), *e))
                .collect();
            let product = Sum::product(number, factors);
            terms.extend(match &product.0[..] {
                [term] if *term.number.as_abs() == 1 => match &term.powers[..] {
                    [(Base::Group(sum), 1)] if term.number > 0 || outline.len() == 1 => {
                        sum.clone().times(&term.number).0
                    }
                    _ => product.0,
                },
                _ => product.0,
            });
        }
        Sum(terms)
    }

    fn irreducible(&mut self, poly: &Poly) -> Sum {
        if poly.degree() <= 1 {
            return plain(poly);
        }
        let key = (poly.variables(), poly.clone());
        if let Some(known) = self.0.get(&key) {
            return known.clone();
        }
        let combined = self.combined(poly);
        let mut forms = Vec::new();
        if combined.is_none() || poly.len() <= SEARCHED {
            forms.push(plain(poly));
            forms.extend(outlines(poly).iter().map(|outline| self.outlined(outline)));
        }
        let shortest = combined.into_iter().chain(forms).min_by_key(Sum::cost);
        self.0
            .entry(key)
            .or_insert(shortest.unwrap_or_default())
            .clone()
    }

    /// The polynomial in fewer linear forms than it has variables, if its gradient allows that.
    fn combined(&mut self, poly: &Poly) -> Option<Sum> {
        let support = poly.support();
        let mut gradient = BTreeMap::<Vec<u16>, Vector<usize>>::new();
        for &variable in &support {
            for (monomial, coefficient) in poly.derivative(variable).to_vector() {
                gradient
                    .entry(monomial)
                    .or_default()
                    .insert(variable, coefficient);
            }
        }
        let mut span = Span::new();
        for row in gradient.values() {
            span.insert(row);
            (span.dimension() < support.len()).then_some(())?;
        }
        let forms: BTreeMap<usize, &Vector<usize>> =
            span.rows().map(|(&v, row)| (v, row)).collect();
        let is_kept = |e: &[u16]| support.iter().all(|v| e[*v] == 0 || forms.contains_key(v));
        let outer = self.sum(&poly.map_terms(|c, e| is_kept(e).then(|| c.clone())));
        let form = |variable: usize| {
            let scale = content(forms[&variable].values());
            let whole = linear(forms[&variable]).times(&scale.clone().recip());
            Sum::product(scale, vec![(whole, 1)])
        };
        Some(outer.map(&|base| match base {
            Base::Variable(variable) => form(variable),
            Base::Group(sum) => Sum::product(1, vec![(cancelled(&sum).unwrap_or(sum), 1)]),
            other => other.into(),
        }))
    }
}

/// A sum of linear forms without its brackets, if it gets no more terms by that: (a − c) − (b − c) is a − b.
fn cancelled(sum: &Sum) -> Option<Sum> {
    fn collect(sum: &Sum, scale: &Rational, into: &mut Vector<usize>) -> Option<()> {
        sum.0.iter().try_for_each(|term| {
            let number = term.number.clone() * scale;
            match &term.powers[..] {
                [(Base::Variable(variable), 1)] => add_entry(into, *variable, number),
                [(Base::Group(inner), 1)] => collect(inner, &number, into)?,
                _ => return None,
            }
            Some(())
        })
    }
    let mut entries = Vector::new();
    collect(sum, Rational::ONE, &mut entries)?;
    (entries.len() <= sum.0.len()).then(|| linear(&entries))
}

fn linear(entries: &Vector<usize>) -> Sum {
    let term = |(&v, number)| Sum::from(Base::Variable(v)).times(number).0;
    Sum(entries.iter().flat_map(term).collect())
}

fn plain(poly: &Poly) -> Sum {
    let term = |(coefficient, exponents): (&Integer, &[u16])| {
        let powers = exponents.iter().enumerate();
        Sum::product(
            coefficient,
            powers
                .map(|(v, &e)| (Base::Variable(v).into(), e))
                .collect(),
        )
        .0
    };
    Sum(poly.terms().iter().flat_map(term).collect())
}

/// The most promising ways to break a polynomial into shorter ones.
fn outlines(poly: &Poly) -> Vec<Outline> {
    let (mut support, degrees) = (poly.support(), poly.terms().degrees());
    if poly.len() > FORESEEN {
        support.sort_by_key(|&variable| degrees[variable]);
        support.truncate(1);
    }
    let mut outlines = Vec::new();
    for variable in support {
        let (x, coefficients) = (
            Poly::variable(poly.variables(), variable),
            poly.coefficients(variable),
        );
        let collected = (0u16..).zip(&coefficients).map(|(power, coefficient)| {
            let (number, mut factors) = coefficient.factor();
            factors.push((x.clone(), power));
            (number.into(), factors)
        });
        let mut collected: Outline = collected.collect();
        collected.reverse();
        outlines.push(collected);
        outlines.extend(completed_square(&x, &coefficients));
    }
    outlines.sort_by_key(|outline| {
        let factors = outline
            .iter()
            .filter(|part| !part.0.is_zero())
            .flat_map(|part| &part.1);
        factors
            .filter(|f| f.1 > 0)
            .map(|(f, _)| f.len() * (f.degree() + 1))
            .sum::<usize>()
    });
    outlines.truncate(if poly.len() <= SEARCHED { 3 } else { 1 });
    outlines
}

/// a·x² + b·x + c as a rest plus k·(g·x + h)², where a = k·g² and k·g divides b over the rationals.
fn completed_square(x: &Poly, coefficients: &[Poly]) -> Option<Outline> {
    let [c, b, a] = coefficients else {
        return None;
    };
    (!b.is_zero()).then_some(())?;
    let (number, factors) = a.factor();
    let part = |power: fn(u16) -> u16| {
        factors
            .iter()
            .fold(x.number(1), |p, (f, e)| &p * &f.pow(power(*e)))
    };
    let (k, g) = (part(|e| e % 2), part(|e| e / 2));
    // With n = number: 4n·(a·x² + b·x + c) = k·(2n·g·x + h)² + 4n·c − k·h².
    let h = b.divide(&(&k * &g))?;
    let inner = &(&g * x).scale(&(number.clone() * 2)) + &h;
    let four = number * 4;
    let (outside, mut square) = inner.factor();
    square.iter_mut().for_each(|factor| factor.1 *= 2);
    square.extend(k.factor().1);
    let (scale, rest) = (&c.scale(&four) - &(&k * &h.pow(2))).factor();
    Some(vec![
        ((scale, &four).into(), rest),
        ((outside.pow(2u32), four).into(), square),
    ])
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn short_forms_keep_their_values() {
        let mut random = fastrand::Rng::with_seed(3);
        for _ in 0..40 {
            let mut linear = || Poly::linear(4, &[(); 4].map(|()| random.i32(-2..=2).into()));
            let [a, b, c] = [(); 3].map(|()| linear());
            let poly = &(&(&a * &b) * &c) - &(&linear().pow(2) * &a.number(3));
            let (scale, sum) = Tidier::default().sum(&poly).whole();
            let point = [(); 4].map(|()| random.i32(-9..=9));
            let value = sum.approximate(&point.map(f64::from), &[]);
            let expected = Rational::from(poly.at(&point.map(Integer::from))) / scale;
            assert_eq!(value, expected, "{poly:?}");
        }
    }
}
