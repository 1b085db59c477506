//! Small dense matrices, as row-major slices. The kernels write into the caller's space.

use crate::real::Real;

/// Compiles `$body` apart for each of the smallest sizes, so that its loops unroll. In a symmetric
/// model nearly every block is that small, and setting up loops would take most of the time.
macro_rules! by_size {
    ($n:ident, $body:expr) => {
        by_size!($n, $body, 1 2 3)
    };
    ($n:ident, $body:expr, $($size:literal)*) => {
        match $n {
            $($size => {
                let $n: usize = $size;
                $body
            })*
            _ => $body,
        }
    };
}
pub(crate) use by_size;

#[inline(always)]
pub(crate) fn dot<T: Real>(a: &[T], b: &[T], bits: u32) -> T {
    let mut sum = T::new(0.0, bits);
    a.iter().zip(b).for_each(|(a, b)| sum.add_product(a, b));
    sum
}

/// `target` += `factor`·`source`.
#[inline(always)]
pub(crate) fn add_multiple<T: Real>(target: &mut [T], factor: &T, source: &[T]) {
    target
        .iter_mut()
        .zip(source)
        .for_each(|(t, s)| t.add_product(factor, s));
}

#[inline(always)]
pub(crate) fn clear<T: Real>(entries: &mut [T]) {
    entries.iter_mut().for_each(|entry| entry.set(0.0));
}

/// `product` = `a`·`b`, all `n` by `n`.
pub(crate) fn multiply<T: Real>(product: &mut [T], a: &[T], b: &[T], n: usize) {
    by_size!(n, {
        clear(&mut product[..n * n]);
        for i in 0..n {
            for k in 0..n {
                add_multiple(&mut product[i * n..][..n], &a[i * n + k], &b[k * n..][..n]);
            }
        }
    });
}

/// Overwrites the lower triangle of a symmetric matrix with its Cholesky factor, in n³/6 products.
/// Returns whether the matrix was positive definite.
pub(crate) fn cholesky<T: Real>(a: &mut [T], n: usize) -> bool {
    by_size!(n, {
        for i in 0..n {
            let pivot = eliminate_row(a, n, i);
            if pivot.partial_cmp(&0.0) != Some(std::cmp::Ordering::Greater) {
                return false;
            }
            a[i * n + i] = pivot.square_root();
        }
    });
    true
}

/// Like [`cholesky`], for a matrix that is positive definite but for rounding. A pivot that falls to
/// `noise` times its diagonal entry is made infinite, so that [`solve`] leaves its unknown at zero.
pub(crate) fn cholesky_skipping<T: Real>(a: &mut [T], n: usize, noise: &T) {
    for i in 0..n {
        let mut floor = a[i * n + i].clone().magnitude();
        floor *= noise;
        let pivot = eliminate_row(a, n, i);
        if pivot > floor {
            a[i * n + i] = pivot.square_root();
        } else {
            a[i * n + i].set(f64::INFINITY);
        }
    }
}

/// Finishes row `i` of the factor up to the diagonal, and returns the square of its pivot.
#[inline(always)]
fn eliminate_row<T: Real>(a: &mut [T], n: usize, i: usize) -> T {
    let (done, rest) = a.split_at_mut(i * n);
    let (row, diagonal) = rest.split_at_mut(i);
    substitute_forwards(done, n, row);
    let mut pivot = diagonal[0].clone();
    pivot.sub_dot(row, row);
    pivot
}

#[inline(always)]
fn substitute_forwards<T: Real>(factor: &[T], n: usize, b: &mut [T]) {
    for j in 0..b.len() {
        let (known, rest) = b.split_at_mut(j);
        let row = &factor[j * n..][..=j];
        rest[0].sub_dot(known, &row[..j]);
        rest[0] /= &row[j];
    }
}

/// Overwrites `b` with the solution of L·Lᵀ·x = `b`, for the Cholesky factor L.
pub(crate) fn solve<T: Real>(factor: &[T], b: &mut [T]) {
    let n = b.len();
    substitute_forwards(factor, n, b);
    for j in (0..n).rev() {
        let (unknown, rest) = b.split_at_mut(j);
        let row = &factor[j * n..][..=j];
        rest[0] /= &row[j];
        unknown
            .iter_mut()
            .zip(row)
            .for_each(|(x, l)| x.sub_product(l, &rest[0]));
    }
}
