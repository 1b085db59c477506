//! Fewer lines for a reader: square roots for pairs of inequalities, and absolute values or changes of
//! sign for clauses that differ only in signs. Each step keeps the meaning at every point.

use rug::{Integer, Rational};

use super::{
    expression::{Base, Sum},
    sheet::{Line, Sheet},
};
use crate::{
    algebra::{
        cone::possible_signs,
        poly::Poly,
        radical::{has_root, root_variable},
        signs::Signs,
    },
    closed::clause::{Clause, Literal},
};

/// `linear` − Σ |absolute| + √`under` > 0
#[derive(Clone)]
struct Bound {
    linear: Poly,
    absolute: Vec<Poly>,
    under: Poly,
}

fn bound(clause: &Clause, facts: &[Poly]) -> Option<Bound> {
    let (linear, under) = match &clause.literals[..] {
        [only] => only.positive().map(|x| (x.clone(), x.number(0)))?,
        [a, b] => under_root(a, b, facts).or_else(|| under_root(b, a, facts))?,
        _ => return None,
    };
    let absolute = Vec::new();
    Some(Bound {
        linear,
        absolute,
        under,
    })
}

/// "x ≥ 0 or P > c·x²" is "x + √(P/c) > 0" where P is positive. On a slice, P − c·x² may be in factors.
fn under_root(proviso: &Literal, main: &Literal, facts: &[Poly]) -> Option<(Poly, Poly)> {
    let strict = Literal {
        signs: proviso.signs & Signs::NOT_ZERO,
        ..proviso.clone()
    };
    let whole = Literal {
        factors: Vec::from_iter(main.factors.iter().cloned().reduce(|a, b| &a * &b)),
        signs: main.signs,
    };
    let (x, f) = (strict.positive()?, whole.positive()?);
    x.support().into_iter().find_map(|variable| {
        let slope = x.derivative(variable).as_constant()?;
        let curvature = -f.derivative(variable).derivative(variable).as_constant()?;
        let (p, q) = Rational::from((curvature, slope.square() * 2)).into_numer_denom();
        let under = (&f.scale(&q) + &x.pow(2).scale(&p)).scale(&p);
        let is_proved = p > 0 && possible_signs(&under, facts) == Signs::POSITIVE;
        is_proved.then(|| (x.scale(&p), under))
    })
}

/// The lesser of x + y and x − y is x − |y|.
fn joined(a: &Bound, b: &Bound) -> Option<Bound> {
    (a.under == b.under && a.absolute == b.absolute).then_some(())?;
    let two = a.linear.number(2);
    let (x, y) = (
        (&a.linear + &b.linear).divide(&two)?,
        (&a.linear - &b.linear).divide(&two)?,
    );
    let is_apart = y.support().into_iter().all(|variable| !x.has(variable));
    (is_apart && !y.is_zero() && y.degree() > 0).then(|| {
        let mut joined = Bound {
            linear: x,
            ..a.clone()
        };
        joined.absolute.push(if y.leading() < 0 { -&y } else { y });
        joined
    })
}

/// Whether `a` is `b` with a number added that is not negative, and so follows from it.
fn is_weaker(a: &Bound, b: &Bound) -> bool {
    let excess = (&a.linear - &b.linear).as_constant();
    a.under == b.under && a.absolute == b.absolute && excess.is_some_and(|excess| excess >= 0)
}

impl Sheet {
    /// The clauses in as few lines as these rules give.
    pub fn push_merged(&mut self, clauses: &[Clause]) {
        let facts: Vec<Poly> = clauses.iter().filter_map(Clause::fact).collect();
        let mut items: Vec<(&Clause, Option<Bound>)> =
            clauses.iter().map(|c| (c, bound(c, &facts))).collect();
        for index in (0..items.len()).rev() {
            let (clause, own) = items.remove(index);
            let implies = |(other, bound): &(&Clause, Option<Bound>)| {
                let both = own.as_ref().zip(bound.as_ref());
                other.radicand == clause.radicand && both.is_some_and(|(a, b)| is_weaker(a, b))
            };
            if !items.iter().any(implies) {
                items.insert(index, (clause, own));
            }
        }
        let pair = |items: &[(&Clause, Option<Bound>)]| {
            let mut pairs = (0..items.len()).flat_map(|j| (0..j).map(move |i| (i, j)));
            pairs.find_map(|(i, j)| {
                let ((first, a), (second, b)) = (&items[i], &items[j]);
                (first.radicand == second.radicand && first.label == second.label).then_some(())?;
                Some((i, j, joined(a.as_ref()?, b.as_ref()?)?))
            })
        };
        while let Some((i, j, joined)) = pair(&items) {
            items[i].1 = Some(joined);
            items.remove(j);
        }
        while !items.is_empty() {
            let (clause, bound) = items.remove(0);
            let Some(bound) = bound else {
                let mut line = self.line(clause);
                let mut flips = Vec::new();
                items.retain(|(other, bound)| {
                    let flip = flip_between(clause, other).filter(|_| bound.is_none());
                    flip.map(|flip| flips.push(flip)).is_none()
                });
                let mut flipped = |variable: &Poly| {
                    let sum = self.expression(variable, clause.radicand.as_ref());
                    sum.whole().1
                };
                let sums = |flip: &Vec<Poly>| flip.iter().map(&mut flipped).collect();
                line.flips = flips.iter().map(sums).collect();
                self.lines.push(line);
                continue;
            };
            let sum = self.bound(&bound, clause.radicand.as_ref());
            self.lines.push(Line {
                label: clause.label.clone(),
                alternatives: vec![(sum.whole().1, Signs::POSITIVE)],
                flips: Vec::new(),
            });
        }
    }

    fn bound(&mut self, bound: &Bound, radicand: Option<&Poly>) -> Sum {
        let opened = |sum: Sum| {
            let (number, sum) = sum.whole();
            sum.times(&number).0
        };
        let mut terms = opened(self.expression(&bound.linear, radicand));
        for poly in &bound.absolute {
            let s = Poly::variable(poly.variables(), root_variable(poly));
            let (outside, inside) = poly
                .divide(&s)
                .map_or((s.number(1), poly.clone()), |inside| (s, inside));
            let sum = self.expression(&inside, radicand);
            let size = if inside.degree() == 0 {
                sum
            } else {
                Base::Absolute(Sum(opened(sum))).into()
            };
            terms.extend(
                Sum::product(
                    -1,
                    vec![(self.expression(&outside, radicand), 1), (size, 1)],
                )
                .0,
            );
        }
        if !bound.under.is_zero() {
            terms.extend(self.root(&bound.under).0);
        }
        Sum(terms)
    }

    /// The root of a polynomial that is not negative where it matters.
    pub fn root(&mut self, radicand: &Poly) -> Sum {
        let (number, factors) = radicand.factor();
        if number.is_perfect_square() && factors.iter().all(|factor| factor.1 == 2) {
            let size =
                |(factor, _): &(Poly, u16)| (Base::Absolute(self.tidier.sum(factor)).into(), 1);
            return Sum::product(
                Integer::from(number.sqrt_ref()),
                factors.iter().map(size).collect(),
            );
        }
        Base::Root(self.tidier.sum(radicand)).into()
    }
}

/// Up to two variables whose change of sign takes one clause to the other.
fn flip_between(clause: &Clause, other: &Clause) -> Option<Vec<Poly>> {
    let shape = |clause: &Clause| {
        let mut sizes: Vec<usize> = clause
            .literals
            .iter()
            .flat_map(|l| &l.factors)
            .map(Poly::len)
            .collect();
        sizes.sort_unstable();
        sizes
    };
    (clause.label == other.label && shape(clause) == shape(other)).then_some(())?;
    let main = clause.literals.last()?.factors.last()?;
    let is_used = |&v: &usize| {
        clause
            .literals
            .iter()
            .flat_map(|l| &l.factors)
            .any(|f| f.has(v))
    };
    let mut variables: Vec<usize> = (0..main.variables()).filter(is_used).collect();
    variables.retain(|&v| v != root_variable(main) || has_root(main));
    let pairs = (0..variables.len()).flat_map(|j| (0..j).map(move |i| [i, j]));
    let pairs = pairs.map(|pair| pair.map(|k| variables[k]).to_vec());
    let mut flips = variables.iter().map(|&v| vec![v]).chain(pairs);
    let flip = flips.find(|flip| clause.is_flipped(flip, other))?;
    let variable = |&v: &usize| Poly::variable(main.variables(), v);
    Some(flip.iter().map(variable).collect())
}
