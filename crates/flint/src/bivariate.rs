//! Factoring in two variables modulo a word-size prime.

use std::mem::MaybeUninit;

use flint_sys::{mpoly_types::ordering_t_ORD_LEX, nmod_mpoly::*, nmod_mpoly_factor::*};

/// The distinct irreducible factors of Σ `rows[i][j]`·xⁱ·yʲ, each in the same layout with rows of
/// equal length. `None` if `prime` is not prime, or FLINT gives up.
pub fn factor_bivariate(prime: u64, rows: &[Vec<u64>]) -> Option<Vec<Vec<Vec<u64>>>> {
    if !crate::is_prime(prime) {
        return None;
    }
    let (mut context, mut product, mut list) = (
        MaybeUninit::uninit(),
        MaybeUninit::uninit(),
        MaybeUninit::uninit(),
    );
    // SAFETY: each object is initialised first and cleared last. The terms are pushed reduced,
    // without zeros and in descending order, which is FLINT's canonical form.
    unsafe {
        nmod_mpoly_ctx_init(context.as_mut_ptr(), 2, ordering_t_ORD_LEX, prime);
        let context = context.assume_init_mut();
        nmod_mpoly_init(product.as_mut_ptr(), context);
        let product = product.assume_init_mut();
        nmod_mpoly_factor_init(list.as_mut_ptr(), context);
        let list = list.assume_init_mut();
        for (i, row) in rows.iter().enumerate().rev() {
            for (j, value) in row.iter().map(|value| value % prime).enumerate().rev() {
                if value != 0 {
                    nmod_mpoly_push_term_ui_ui(
                        product,
                        value,
                        [i as u64, j as u64].as_ptr(),
                        context,
                    );
                }
            }
        }
        let factors = (nmod_mpoly_factor(list, product, context) != 0).then(|| {
            let dense = |index| {
                let factor = list.poly.add(index);
                let mut degrees = [0; 2];
                nmod_mpoly_degrees_si(degrees.as_mut_ptr(), factor, context);
                let mut rows = vec![vec![0; degrees[1] as usize + 1]; degrees[0] as usize + 1];
                for term in 0..(*factor).length {
                    let mut powers = [0; 2];
                    nmod_mpoly_get_term_exp_ui(powers.as_mut_ptr(), factor, term, context);
                    rows[powers[0] as usize][powers[1] as usize] =
                        nmod_mpoly_get_term_coeff_ui(factor, term, context);
                }
                rows
            };
            (0..list.num as usize).map(dense).collect()
        });
        nmod_mpoly_factor_clear(list, context);
        nmod_mpoly_clear(product, context);
        nmod_mpoly_ctx_clear(context);
        factors
    }
}
