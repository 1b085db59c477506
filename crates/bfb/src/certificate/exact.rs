//! A sum of squares with nothing left over, for a potential whose minimum is exactly zero.
//!
//! Its Gram matrix X is singular, so rounding would spoil it. Instead the row space of each block is
//! recognised as rational, X = Rᵀ·Y·R, and the regular Y is rounded and then corrected by an exact
//! linear solve (Peyrl and Parrilo, Theoret. Comput. Sci. 409 (2008) 269, treat the regular case).

use miner_flint::solve_linear;
use rug::{Integer, Rational};

use super::{Relaxation, program::Block};
use crate::{
    coefficients::Fractions,
    matrix::{add_multiple, dot},
    real::Real,
};

/// The most entries that the linear system may have.
const MOST_ENTRIES: usize = 500_000;

type Matrix = Vec<Vec<Rational>>;

/// One block of X, as Rᵀ·Y·R.
struct Face {
    rows: Matrix,
    /// The lower triangle of Y.
    gram: Matrix,
}

impl Relaxation {
    /// Whether the Cholesky `factor` of a near solution leads to a proof that V ≥ 0. Numbers that
    /// agree to `digits` binary places are taken to be equal while it is sought.
    pub(crate) fn proves_no_negative_value<T: Real>(
        &self,
        target: &Fractions,
        factor: &[T],
        digits: u32,
        bits: u32,
    ) -> bool {
        let blocks = &self.program.blocks;
        let mut faces: Vec<_> = blocks
            .iter()
            .map(|block| Face::near(&factor[block.places.clone()], block.size, digits, bits))
            .collect();
        if faces
            .iter()
            .flat_map(|face| &face.gram)
            .map(Vec::len)
            .sum::<usize>()
            * self.size()
            > MOST_ENTRIES
        {
            return false;
        }
        let columns: Matrix = blocks
            .iter()
            .zip(&faces)
            .flat_map(|(block, face)| self.columns(block, &face.rows))
            .collect();
        let left_over = |faces: &[Face]| {
            let mut rest: Vec<_> = target
                .numerators
                .iter()
                .map(|n| Rational::from((n, &target.denominator)))
                .collect();
            for (column, weight) in columns
                .iter()
                .zip(faces.iter().flat_map(|face| face.gram.iter().flatten()))
            {
                let used = rest
                    .iter_mut()
                    .zip(column)
                    .filter(|(_, entry)| **entry != 0);
                used.for_each(|(rest, entry)| *rest -= Rational::from(entry * weight));
            }
            rest
        };
        let Some(corrections) = solve_linear(&columns, &left_over(&faces)) else {
            return false;
        };
        let weights = faces
            .iter_mut()
            .flat_map(|face| face.gram.iter_mut().flatten());
        weights
            .zip(corrections)
            .for_each(|(weight, correction)| *weight += correction);
        left_over(&faces).iter().all(|rest| *rest == 0)
            && faces
                .into_iter()
                .all(|face| is_positive_definite(face.gram))
    }

    /// What each entry of Y's lower triangle, together with its mirror image, adds to the coordinates.
    fn columns(&self, block: &Block, rows: &Matrix) -> Matrix {
        let column = |(i, j): (usize, usize)| {
            let mut column = vec![Rational::new(); self.size()];
            for entry in &self.program.entries[block.entries.clone()] {
                let (left, right) = (&rows[i][entry.position.0], &rows[j][entry.position.1]);
                if *left != 0 && *right != 0 {
                    column[entry.row] +=
                        Rational::from(left * right) * entry.value * if i == j { 1 } else { 2 };
                }
            }
            column
        };
        (0..rows.len())
            .flat_map(|i| (0..=i).map(move |j| (i, j)))
            .map(column)
            .collect()
    }
}

impl Face {
    /// Gauss–Jordan elimination, always on the largest diagonal entry that is left.
    fn near<T: Real>(factor: &[T], n: usize, digits: u32, bits: u32) -> Self {
        let row = |i: usize| &factor[i * n..][..=i];
        let x: Vec<Vec<T>> = (0..n)
            .map(|i| (0..n).map(|j| dot(row(i), row(j), bits)).collect())
            .collect();
        let (mut reduced, mut pivots) = (x.clone(), Vec::new());
        loop {
            let open =
                (0..n).filter(|i| !pivots.contains(i) && reduced[*i][*i] > T::tiny(digits, bits));
            let Some(pivot) = open.reduce(|a, b| if reduced[b][b] > reduced[a][a] { b } else { a })
            else {
                break;
            };
            let mut unit = reduced[pivot].clone();
            unit.iter_mut()
                .for_each(|entry| *entry /= &reduced[pivot][pivot]);
            for row in &mut reduced {
                let factor = -row[pivot].clone();
                add_multiple(row, &factor, &unit);
            }
            reduced[pivot] = unit;
            pivots.push(pivot);
        }
        let rounded = |value: &T| {
            Rational::from((
                value.to_fixed(digits + 16),
                Integer::from(1) << (digits + 16),
            ))
        };
        Self {
            rows: pivots
                .iter()
                .map(|&i| {
                    reduced[i]
                        .iter()
                        .map(|entry| entry.simple_fraction(digits))
                        .collect()
                })
                .collect(),
            gram: (0..pivots.len())
                .map(|i| {
                    pivots[..=i]
                        .iter()
                        .map(|&j| rounded(&x[pivots[i]][j]))
                        .collect()
                })
                .collect(),
        }
    }
}

/// By symmetric elimination on the lower triangle.
fn is_positive_definite(mut rows: Matrix) -> bool {
    while let Some(last) = rows.pop() {
        let pivot = &last[rows.len()];
        if *pivot <= 0 {
            return false;
        }
        for (row, entry) in rows.iter_mut().zip(&last) {
            let ratio = Rational::from(entry / pivot);
            row.iter_mut()
                .zip(&last)
                .for_each(|(target, source)| *target -= Rational::from(source * &ratio));
        }
    }
    true
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn positive_diagonals_and_small_minors_do_not_make_a_matrix_definite() {
        let with = |off: i32| {
            [vec![10], vec![off, 10], vec![off, off, 10]]
                .map(|row| row.into_iter().map(Rational::from).collect())
                .to_vec()
        };
        assert_eq!(
            [-4, -5, -6].map(|off| is_positive_definite(with(off))),
            [true, false, false]
        );
    }
}
