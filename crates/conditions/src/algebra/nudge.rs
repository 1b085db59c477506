//! A step that is too small for any of some polynomials to change its sign twice.

use rug::{Integer, ops::Pow};

/// Bounds on the degrees of some polynomials, and on the sum of the sizes of each one's coefficients.
#[derive(Clone, Debug)]
pub(crate) struct Extent {
    pub degree: u32,
    pub height: Integer,
}

impl Extent {
    /// A multiple of `point` − ε·`inward`, where ε is below the least positive root that any of the
    /// polynomials has on that line. That root is at least 1/(1 + the largest coefficient), by Cauchy.
    pub fn nudged(&self, point: &[Integer], inward: &[Integer]) -> Vec<Integer> {
        let pairs = || point.iter().zip(inward);
        let size = pairs().map(|(x, w)| x.clone().abs() + &*w.as_abs());
        let scale = size.max().unwrap_or_default().pow(self.degree) * &self.height + 2;
        pairs().map(|(x, w)| x.clone() * &scale - w).collect()
    }
}
