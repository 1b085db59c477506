//! The exact value of a list of clauses, at a point and just beside it.

use std::cmp::Ordering;

use rug::{Integer, Rational};

use super::clause::Clause;
use crate::algebra::{
    nudge::Extent,
    poly::Poly,
    radical::{self, root_variable},
    signs::Signs,
};

/// a + b·√d
#[derive(Clone, Debug, PartialEq)]
struct Atom {
    a: Poly,
    b: Poly,
    d: Poly,
}

impl Atom {
    /// The sign, and whether it is the same at all points nearby.
    fn sign(&self, value: &dyn Fn(&Poly) -> Rational) -> (Ordering, bool) {
        let (a, d) = (value(&self.a), value(&self.d));
        let is_regular = self.b.is_zero() || !d.is_zero();
        let sign = radical::sign(a, value(&self.b), &d);
        (sign, is_regular && sign.is_ne())
    }
}

/// A literal's atoms and signs.
type Test = (Vec<usize>, Signs);

/// Clauses, ready to be evaluated.
#[derive(Clone, Debug)]
pub(crate) struct Formula {
    atoms: Vec<Atom>,
    clauses: Vec<Vec<Test>>,
    /// That of each a, b, d and a² − b²·d.
    pub extent: Extent,
}

impl Formula {
    pub fn new(clauses: &[Clause]) -> Self {
        let mut atoms: Vec<Atom> = Vec::new();
        let mut index = |factor: &Poly, radicand: &Option<Poly>| {
            let d = radicand.clone().filter(|_| radical::has_root(factor));
            let d = d.unwrap_or_else(|| factor.number(0));
            let [a, b] = radical::parts(factor, root_variable(factor), &d);
            let atom = Atom { a, b, d };
            atoms
                .iter()
                .position(|known| *known == atom)
                .unwrap_or_else(|| {
                    atoms.push(atom);
                    atoms.len() - 1
                })
        };
        let mut compiled = Vec::new();
        for Clause {
            radicand, literals, ..
        } in clauses
        {
            let tests = literals.iter().map(|literal| {
                (
                    literal.factors.iter().map(|f| index(f, radicand)).collect(),
                    literal.signs,
                )
            });
            compiled.push(tests.collect());
        }
        let degree = |Atom { a, b, d }: &Atom| match b.is_zero() {
            true => a.degree(),
            false => (2 * a.degree()).max(2 * b.degree() + d.degree()),
        };
        let height =
            |Atom { a, b, d }: &Atom| a.height().square() + b.height().square() * d.height();
        Self {
            extent: Extent {
                degree: atoms.iter().map(degree).max().unwrap_or(0) as u32,
                height: atoms.iter().map(height).max().unwrap_or_default(),
            },
            clauses: compiled,
            atoms,
        }
    }

    /// Whether no expression that a sign depends on vanishes at this point.
    pub fn is_generic(&self, point: &[Integer]) -> bool {
        self.atoms.iter().all(|atom| {
            let [a, b, d] = [&atom.a, &atom.b, &atom.d].map(|poly| poly.at(point));
            let is_plain = atom.b.is_zero();
            (a != 0 || atom.a.is_zero())
                && (is_plain || (b != 0 && d != 0 && a.square() != b.square() * d))
        })
    }

    /// Whether the clauses hold as they are written.
    pub fn holds(&self, point: &[Rational]) -> bool {
        let sign = |atom: usize| self.atoms[atom].sign(&|poly| poly.at_rationals(point)).0;
        self.clauses
            .iter()
            .all(|tests| tests.iter().any(|test| passes(test, sign)))
    }

    pub fn at<'a>(&'a self, point: &'a [Integer], inward: &'a [Integer]) -> Evaluation<'a> {
        Evaluation {
            formula: self,
            point,
            inward,
            signs: vec![[None; 2]; self.atoms.len()],
            has_tie: false,
        }
    }
}

fn passes((atoms, signs): &Test, mut sign: impl FnMut(usize) -> Ordering) -> bool {
    let product = (atoms.iter()).fold(Signs::POSITIVE, |product, &atom| {
        product * sign(atom).into()
    });
    product.within(*signs)
}

/// Where the signs are taken.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Place {
    /// At the point itself.
    Point,
    /// At the point minus ε·`inward`, for all small ε. If `inward` is generic and bounded, no sign is
    /// zero there, and the potential is bounded there exactly if it is at the point.
    Beside,
}

/// The signs at one point, as far as they have been needed.
pub(crate) struct Evaluation<'a> {
    formula: &'a Formula,
    point: &'a [Integer],
    inward: &'a [Integer],
    signs: Vec<[Option<(Ordering, bool)>; 2]>,
    /// Whether a sign that was needed may change nearby.
    pub has_tie: bool,
}

impl Evaluation<'_> {
    fn sign(&mut self, index: usize, place: Place) -> Ordering {
        let at = |point: &[Integer]| self.formula.atoms[index].sign(&|poly| poly.at(point).into());
        let [here, beside] = &mut self.signs[index];
        let (sign, is_stable) = *here.get_or_insert_with(|| at(self.point));
        self.has_tie |= !is_stable;
        if is_stable || place == Place::Point {
            return sign;
        }
        beside
            .get_or_insert_with(|| at(&self.formula.extent.nudged(self.point, self.inward)))
            .0
    }

    /// The sign of a literal's product.
    pub fn sign_of(&mut self, clause: usize, literal: usize, place: Place) -> Signs {
        let atoms = &self.formula.clauses[clause][literal].0;
        (atoms.iter()).fold(Signs::POSITIVE, |product, &atom| {
            product * self.sign(atom, place).into()
        })
    }

    pub fn clause_holds(&mut self, clause: usize, place: Place) -> bool {
        let tests = &self.formula.clauses[clause];
        tests
            .iter()
            .any(|test| passes(test, |atom| self.sign(atom, place)))
    }

    pub fn holds(&mut self, place: Place) -> bool {
        (0..self.formula.clauses.len()).all(|clause| self.clause_holds(clause, place))
    }
}
