//! Linear systems over the rationals.

use std::mem::MaybeUninit;

use flint_sys::{
    fmpq_mat::{fmpq_mat_can_solve, fmpq_mat_clear, fmpq_mat_entry, fmpq_mat_init},
    fmpq_types::fmpq_mat_struct,
    fmpz::{fmpz_set, fmpz_swap},
};
use rug::Rational;

use crate::integer::Fmpz;

/// An owned `fmpq_mat`.
struct Matrix(fmpq_mat_struct);

impl Matrix {
    fn new<'a>(rows: usize, columns: usize, entry: impl Fn(usize, usize) -> &'a Rational) -> Self {
        let mut raw = MaybeUninit::uninit();
        // SAFETY: `init` sets every field, each index is in range, and rug's fractions are reduced.
        unsafe {
            fmpq_mat_init(raw.as_mut_ptr(), rows as _, columns as _);
            let matrix = Self(raw.assume_init());
            for (i, j) in (0..rows).flat_map(|i| (0..columns).map(move |j| (i, j))) {
                let (target, value) = (fmpq_mat_entry(&matrix.0, i as _, j as _), entry(i, j));
                fmpz_swap(&mut (*target).num, &mut Fmpz::new(value.numer()).0);
                fmpz_swap(&mut (*target).den, &mut Fmpz::new(value.denom()).0);
            }
            matrix
        }
    }

    fn into_first_column(self) -> Vec<Rational> {
        let entry = |row| {
            let (mut numerator, mut denominator) = (Fmpz::default(), Fmpz::default());
            // SAFETY: the row is in range, and the only caller has one column.
            unsafe {
                let source = fmpq_mat_entry(&self.0, row, 0);
                fmpz_set(&mut numerator.0, &(*source).num);
                fmpz_set(&mut denominator.0, &(*source).den);
            }
            Rational::from((numerator.to_integer(), denominator.to_integer()))
        };
        (0..self.0.r).map(entry).collect()
    }
}

impl Drop for Matrix {
    fn drop(&mut self) {
        // SAFETY: the value is initialised and not used again.
        unsafe { fmpq_mat_clear(&mut self.0) }
    }
}

/// Weights with which `columns` add up to `target`, if there are any.
///
/// # Panics
/// If a column is shorter than `target`.
pub fn solve_linear(columns: &[Vec<Rational>], target: &[Rational]) -> Option<Vec<Rational>> {
    let zero = Rational::new();
    if target.iter().all(|entry| *entry == zero) {
        return Some(vec![zero; columns.len()]);
    }
    columns.first()?;
    let matrix = Matrix::new(target.len(), columns.len(), |i, j| &columns[j][i]);
    let target = Matrix::new(target.len(), 1, |i, _| &target[i]);
    let mut weights = Matrix::new(columns.len(), 1, |_, _| &zero);
    // SAFETY: the shapes match, and none is empty.
    let solved = unsafe { fmpq_mat_can_solve(&mut weights.0, &matrix.0, &target.0) } != 0;
    solved.then(|| weights.into_first_column())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_target_in_the_span_is_reached() {
        // FLINT changes its algorithm at 16 rows.
        for rows in [3, 20] {
            let column = |power: u32| {
                (1..=rows)
                    .map(|i: i32| Rational::from((i.pow(power), 7)))
                    .collect::<Vec<_>>()
            };
            let columns = [column(0), column(0), column(1)];
            let target: Vec<_> = (1..=rows).map(|i| Rational::from((3 * i + 1, 2))).collect();
            let [a, b, c] = <[_; 3]>::try_from(solve_linear(&columns, &target).unwrap()).unwrap();
            assert_eq!([a + b, c], [(7, 2), (21, 2)].map(Rational::from));
            assert_eq!(solve_linear(&columns, &column(2)), None);
            assert_eq!(solve_linear(&[], &target), None);
        }
    }
}
