//! The real roots of a product of polynomials, as exact algebraic numbers.

use std::cmp::Ordering;

use miner_flint::{IntPoly, Interval};

const FIRST_BITS: u32 = 64;

struct Irreducible {
    polynomial: IntPoly,
    multiplicity: u64,
    bits: u32,
    roots: Vec<Interval>,
}

impl Irreducible {
    fn refine(&mut self) {
        self.bits *= 2;
        self.roots = self.polynomial.real_roots(self.bits);
    }
}

/// Distinct real roots in ascending order. Each interval shows its root's sign and holds no other.
pub(crate) struct RealRoots {
    factors: Vec<Irreducible>,
    /// The factor of each root, and its rank among that factor's real roots.
    order: Vec<(usize, usize)>,
}

impl RealRoots {
    /// The roots of a product of powers.
    pub(crate) fn new(powers: &[(IntPoly, u64)]) -> Self {
        let mut factors: Vec<Irreducible> = Vec::new();
        for (power, exponent) in powers {
            for (polynomial, multiplicity) in power.factor() {
                let (polynomial, multiplicity) =
                    (polynomial.primitive_part(), multiplicity * exponent);
                if let Some(known) = factors
                    .iter_mut()
                    .find(|known| known.polynomial == polynomial)
                {
                    known.multiplicity += multiplicity;
                } else {
                    let roots = polynomial.real_roots(FIRST_BITS);
                    factors.push(Irreducible {
                        polynomial,
                        multiplicity,
                        bits: FIRST_BITS,
                        roots,
                    });
                }
            }
        }
        let order = factors
            .iter()
            .enumerate()
            .flat_map(|(f, factor)| (0..factor.roots.len()).map(move |rank| (f, rank)));
        let mut roots = Self {
            order: order.collect(),
            factors,
        };
        // Different irreducible factors share no root, so this ends.
        loop {
            roots
                .order
                .sort_by_key(|&(factor, rank)| &roots.factors[factor].roots[rank].lower);
            let Some(overlap) =
                (1..roots.len()).find(|&i| roots.interval(i - 1).meets(roots.interval(i)))
            else {
                return roots;
            };
            roots.refine(overlap - 1);
            roots.refine(overlap);
        }
    }

    pub(crate) fn len(&self) -> usize {
        self.order.len()
    }

    fn factor(&self, root: usize) -> &Irreducible {
        &self.factors[self.order[root].0]
    }

    pub(crate) fn interval(&self, root: usize) -> &Interval {
        &self.factor(root).roots[self.order[root].1]
    }

    pub(crate) fn multiplicity(&self, root: usize) -> u64 {
        self.factor(root).multiplicity
    }

    pub(crate) fn minimal_polynomial(&self, root: usize) -> &IntPoly {
        &self.factor(root).polynomial
    }

    /// The roots that may lie in `window`.
    pub(crate) fn within(&self, window: &Interval) -> Vec<usize> {
        (0..self.len())
            .filter(|&root| self.interval(root).meets(window))
            .collect()
    }

    /// Where a root of `other` is in this list.
    pub(crate) fn position(&self, other: &Self, root: usize) -> Option<usize> {
        let same = |&own: &usize| {
            self.order[own].1 == other.order[root].1
                && self.minimal_polynomial(own) == other.minimal_polynomial(root)
        };
        (0..self.len()).find(same)
    }

    /// Doubles the number of bits to which a root is known.
    pub(crate) fn refine(&mut self, root: usize) {
        self.factors[self.order[root].0].refine();
    }

    /// An interval that holds the value of `polynomial` at a root.
    pub(crate) fn enclose(&self, root: usize, polynomial: &IntPoly) -> Interval {
        polynomial.enclose(self.interval(root), 2 * self.factor(root).bits)
    }

    /// The exact sign of `polynomial` at a root.
    pub(crate) fn sign(&mut self, root: usize, polynomial: &IntPoly) -> Ordering {
        if polynomial
            .divide_exactly(self.minimal_polynomial(root))
            .is_some()
        {
            return Ordering::Equal;
        }
        loop {
            let value = self.enclose(root, polynomial);
            if value.lower > 0 || value.upper < 0 {
                return value.lower.cmp0();
            }
            self.refine(root);
        }
    }
}
