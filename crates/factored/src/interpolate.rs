//! Newton interpolation.

use crate::ring::Ring;

/// A ring in which everything but zero has an inverse.
pub(crate) trait Field: Ring {
    fn inverse(&self) -> Option<Self>;
}

/// The coefficients, lowest power first, of the polynomial that has `values` at `nodes`.
///
/// It takes O(n²) operations for n nodes. `None` if two nodes are equal.
pub(crate) fn interpolate<F: Field>(nodes: &[F], mut values: Vec<F>) -> Option<Vec<F>> {
    let count = nodes.len();
    for order in 1..count {
        // The nodes are mostly evenly spaced, so one inverse serves a long run of differences.
        let mut last: Option<(F, F)> = None;
        for i in (order..count).rev() {
            let gap = nodes[i].minus(&nodes[i - order]);
            let inverse = match last.take() {
                Some((same, inverse)) if same.minus(&gap).is_zero() => inverse,
                _ => gap.inverse()?,
            };
            values[i] = values[i].minus(&values[i - 1]).times(&inverse);
            last = Some((gap, inverse));
        }
    }
    for (start, node) in nodes.iter().enumerate().rev() {
        for i in start + 1..count {
            values[i - 1] = values[i - 1].minus(&values[i].times(node));
        }
    }
    Some(values)
}
