//! Dense matrices modulo a word-size prime.

use std::mem::MaybeUninit;

use flint_sys::{nmod_mat::*, nmod_types::nmod_mat_struct};

/// A dense matrix modulo a prime.
pub struct ModMatrix(nmod_mat_struct);

impl ModMatrix {
    /// The matrix with the given entry in each row and column.
    ///
    /// # Panics
    /// If `prime` is below 2.
    pub fn new(
        prime: u64,
        rows: usize,
        columns: usize,
        mut entry: impl FnMut(usize, usize) -> u64,
    ) -> Self {
        assert!(prime > 1, "the modulus must be prime");
        let mut raw = MaybeUninit::uninit();
        // SAFETY: the modulus is not zero, and `init` sets every field.
        let mut matrix = unsafe {
            nmod_mat_init(raw.as_mut_ptr(), rows as _, columns as _, prime);
            Self(raw.assume_init())
        };
        for row in 0..rows {
            for column in 0..columns {
                let value = entry(row, column);
                if value != 0 {
                    // SAFETY: the position is in range, and the value is reduced.
                    unsafe {
                        nmod_mat_set_entry(&mut matrix.0, row as _, column as _, value % prime)
                    };
                }
            }
        }
        matrix
    }

    /// The rows of the reduced row echelon form that are not zero.
    pub fn into_echelon_rows(mut self) -> Vec<Vec<u64>> {
        // SAFETY: no precondition, and only entries in range are read.
        unsafe {
            let rank = nmod_mat_rref(&mut self.0);
            (0..rank)
                .map(|row| {
                    (0..self.0.c)
                        .map(|column| nmod_mat_get_entry(&self.0, row, column))
                        .collect()
                })
                .collect()
        }
    }
}

impl Drop for ModMatrix {
    fn drop(&mut self) {
        // SAFETY: the value is initialised and not used again.
        unsafe { nmod_mat_clear(&mut self.0) }
    }
}
