//! The equation N^r·V = L·N^(k+r) + (a sum of squares), and the exact check of a solution.

use std::collections::BTreeMap;

use miner_model::Model;
use rug::{Integer, Rational};

use super::{
    basis::{Element, blocks},
    coordinates::{Coordinates, Monomial},
    program::Program,
    symmetry::Symmetry,
};
use crate::{
    coefficients::{Fractions, LinearMap},
    fields::Fields,
    real::Real,
};

/// The most products that one interior-point step may take, and sizes that are sure to pass that.
const MOST_COST: f64 = 6e9;
const MOST_COORDINATES: usize = 3300;
const LARGEST_BLOCK: usize = 220;

/// The equation for one model and one multiplier N^r, in coordinates in which N^(k+r) is
/// (1, 0, 0, …). So the first coordinate gives L, and the others constrain the squares.
pub(crate) struct Relaxation {
    pub(super) program: Program,
    /// The coordinates of N^r·V.
    potential: LinearMap,
}

impl Relaxation {
    /// `None` if it would be too large to solve.
    pub(crate) fn new(model: &Model, multiplier: usize) -> Option<Self> {
        let (fields, potential) = (Fields::of(model), model.invariant_potential());
        let degree = model.order() / 2 + multiplier;
        let blocks = blocks(fields, &Symmetry::of(potential, fields), degree)?;
        if blocks.iter().any(|block| block.len() > LARGEST_BLOCK) {
            return None;
        }
        let mut frame = Frame::new(fields, degree)?;
        let mut program = Program::default();
        for block in &blocks {
            program.push(
                block.len(),
                gram_matrices(block, fields, &mut frame)?.into_iter(),
            );
        }
        let multiplier = power_of_norm(fields, multiplier)?;
        let mut entries = BTreeMap::<_, Rational>::new();
        for (part, form) in potential.parts.values().enumerate() {
            for ((term, coefficient), (shift, weight)) in form
                .iter()
                .flat_map(|term| multiplier.iter().map(move |m| (term, m)))
            {
                let monomial = term.iter().zip(shift).map(|(a, b)| a + b).collect();
                for (imaginary, value) in [(false, &coefficient.re), (true, &coefficient.im)]
                    .into_iter()
                    .filter(|(_, v)| **v != 0)
                {
                    // V is real, so it is half the sum of its terms and their conjugates.
                    for (row, factor) in frame.of(&monomial, imaginary)? {
                        *entries.entry((row, part)).or_default() +=
                            Rational::from(value * factor) * weight / 2;
                    }
                }
            }
        }
        program.rows = frame.coordinates.len();
        let potential = LinearMap::new(program.rows, entries);
        (program.cost() <= MOST_COST).then_some(Self { program, potential })
    }

    /// The number of equations.
    pub(crate) fn size(&self) -> usize {
        self.program.rows
    }

    /// About how many products one interior-point step takes.
    pub(crate) fn cost(&self) -> f64 {
        self.program.cost()
    }

    /// The coordinates of N^r·V at a point.
    pub(crate) fn target(&self, weights: &Fractions) -> Fractions {
        self.potential.apply(weights)
    }

    /// A proved lower bound on V over the unit sphere, from any lower-triangular blocks G.
    ///
    /// G is rounded to integers, so that X = G·Gᵀ is exactly positive semidefinite and stands for a
    /// sum of squares. What is left of N^r·V is computed exactly, and bounded by its coordinates.
    /// The closer X is to a solution, the better the bound; it is true for every G.
    pub(crate) fn prove<T: Real>(&self, target: &Fractions, factor: &[T], bits: u32) -> Rational {
        let shift = bits + 8;
        let mut gram = vec![Integer::new(); factor.len()];
        for block in &self.program.blocks {
            let (n, start) = (block.size, block.places.start);
            let row = |i: usize| {
                factor[start + i * n..][..=i]
                    .iter()
                    .map(|entry| entry.to_fixed(shift))
                    .collect()
            };
            let rows: Vec<Vec<Integer>> = (0..n).map(row).collect();
            for i in 0..n {
                for j in 0..=i {
                    gram[start + i * n + j] += Integer::dot(rows[i].iter().zip(&rows[j]));
                }
            }
        }
        let mut squares = vec![Integer::new(); self.program.rows];
        for entry in self
            .program
            .entries
            .iter()
            .filter(|entry| entry.position.0 >= entry.position.1)
        {
            let copies = if entry.position.0 == entry.position.1 {
                1
            } else {
                2
            };
            squares[entry.row] += &gram[entry.place] * (copies * entry.value);
        }
        let mut bound = Integer::new();
        for (row, (square, numerator)) in squares.iter().zip(&target.numerators).enumerate() {
            let left = Integer::from(numerator << (2 * shift)) - square * &target.denominator;
            bound += if row == 0 { left } else { left.abs() * -2 };
        }
        Rational::from((bound, Integer::from(&target.denominator << (2 * shift))))
    }
}

/// Coordinates in which a power of the norm is the first basis vector.
struct Frame {
    coordinates: Coordinates,
    /// The other coordinates that this power has before the change.
    norm: Vec<(usize, i64)>,
}

impl Frame {
    fn new(fields: Fields, degree: usize) -> Option<Self> {
        let mut coordinates = Coordinates::new(fields);
        // Its monomials are reduced and their own conjugates, and the first has coefficient 1.
        let norm = power_of_norm(fields, degree)?;
        let mut norm: Vec<_> = norm
            .iter()
            .map(|(monomial, &weight)| (coordinates.of(monomial, false)[0].0, weight))
            .collect();
        assert_eq!(norm.remove(0), (0, 1), "a pure power comes first");
        Some(Self { coordinates, norm })
    }

    /// As [`Coordinates::of`]. `None` once there are too many.
    fn of(&mut self, monomial: &Monomial, imaginary: bool) -> Option<Vec<(usize, i64)>> {
        let mut all = self.coordinates.of(monomial, imaginary);
        let first: i64 = all
            .iter()
            .filter(|(row, _)| *row == 0)
            .map(|(_, value)| value)
            .sum();
        if first != 0 {
            for &(row, weight) in &self.norm {
                all.push((row, weight.checked_mul(-first)?));
            }
        }
        (self.coordinates.len() <= MOST_COORDINATES).then_some(all)
    }
}

/// (Σ|φ|²)^`power`, or `None` if a coefficient is too large.
fn power_of_norm(fields: Fields, power: usize) -> Option<BTreeMap<Monomial, i64>> {
    let doublets = (0..fields.doublets).map(|a| vec![fields.k(a, a)]);
    let singlets =
        (fields.first_singlet()..fields.invariants()).filter(|&s| s <= fields.conjugate(s));
    let norm: Vec<_> = doublets
        .chain(singlets.map(|s| vec![s, fields.conjugate(s)]))
        .collect();
    let mut product = BTreeMap::from([(vec![0; fields.invariants()], 1)]);
    for _ in 0..power {
        for (monomial, weight) in std::mem::take(&mut product) {
            for term in &norm {
                let mut monomial = monomial.clone();
                term.iter().for_each(|&invariant| monomial[invariant] += 1);
                add(product.entry(monomial).or_default(), weight)?;
            }
        }
    }
    Some(product)
}

/// The coordinates of E_i†·E_j + E_j†·E_i for the elements of a block, by (coordinate, i, j).
fn gram_matrices(
    block: &[Element],
    fields: Fields,
    frame: &mut Frame,
) -> Option<BTreeMap<(usize, usize, usize), i64>> {
    let mut entries = BTreeMap::new();
    for (i, left) in block.iter().enumerate() {
        for (j, right) in block[..=i].iter().enumerate() {
            let sign = if left.imaginary && !right.imaginary {
                -1
            } else {
                1
            };
            let mut sum = BTreeMap::new();
            for (p, q) in left
                .terms
                .iter()
                .flat_map(|p| right.terms.iter().map(move |q| (p, q)))
            {
                for (monomial, coefficient) in p.inner_product(q, fields)? {
                    for (row, factor) in frame.of(&monomial, left.imaginary != right.imaginary)? {
                        add(
                            sum.entry(row).or_default(),
                            coefficient.checked_mul(sign * factor)?,
                        )?;
                    }
                }
            }
            for (row, value) in sum.into_iter().filter(|(_, value)| *value != 0) {
                entries.extend([((row, i, j), value), ((row, j, i), value)]);
            }
        }
    }
    Some(entries)
}

/// Adds, unless the sum is too large for a double to hold exactly.
fn add(sum: &mut i64, term: i64) -> Option<()> {
    *sum = sum
        .checked_add(term)
        .filter(|sum| sum.unsigned_abs() < 1 << f64::MANTISSA_DIGITS)?;
    Some(())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{certificate::solve, real::DOUBLE};

    #[test]
    fn symmetry_leaves_3hdm_z3_twelve_equations_in_small_blocks() {
        let relaxation = Relaxation::new(&Model::from_catalogue("3hdm-z3").unwrap(), 0).unwrap();
        let largest = relaxation
            .program
            .blocks
            .iter()
            .map(|block| block.size)
            .max();
        assert_eq!((relaxation.size(), largest), (12, Some(3)));
    }

    #[test]
    fn spoilt_squares_never_prove_too_much() {
        // The minimum is −1/4, so no squares may give more, or prove that V is not negative.
        let model = Model::from_catalogue("idm").unwrap();
        let weights = Fractions::weights(
            model.invariant_potential(),
            &[1, 1, -1, -1, 1].map(Rational::from),
        );
        let mut random = fastrand::Rng::with_seed(9);
        for multiplier in 0..3 {
            let relaxation = Relaxation::new(&model, multiplier).unwrap();
            let target = relaxation.target(&weights);
            let best = solve::<f64>(&relaxation, &target, DOUBLE, |_| false).factor;
            assert!(relaxation.prove(&target, &best, DOUBLE) > -0.250_000_001);
            for trial in 0..300 {
                let size = 0.5f64.powi(trial % 60);
                let mut spoilt: Vec<_> = best
                    .iter()
                    .map(|entry| entry + size * (random.f64() - 0.5))
                    .collect();
                if trial % 7 == 0 {
                    spoilt[random.usize(..best.len())] =
                        [0.0, f64::NAN, f64::INFINITY][trial as usize % 3];
                }
                assert!(
                    relaxation.prove(&target, &spoilt, DOUBLE) <= -0.25,
                    "{spoilt:?}"
                );
                assert!(
                    !relaxation.proves_no_negative_value(&target, &spoilt, 12, DOUBLE),
                    "{spoilt:?}"
                );
            }
        }
    }
}
