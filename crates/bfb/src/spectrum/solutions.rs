//! Signs and values of quantities that are rational functions of one algebraic number.

use std::cmp::Ordering;

use miner_flint::{IntPoly, Interval};
use miner_resultant::Shape;
use rug::{Integer, Rational};

use crate::roots::RealRoots;

/// The real values of the last variable, and the observables as functions of it.
pub(super) struct Solutions {
    pub(super) roots: RealRoots,
    slope: IntPoly,
    observables: Vec<Option<(IntPoly, Integer)>>,
}

impl Solutions {
    pub(super) fn new(shape: Shape) -> Self {
        Self {
            slope: shape.eliminant.derivative(),
            roots: RealRoots::new(&[(shape.eliminant, 1)]),
            observables: shape.observables,
        }
    }

    /// Whether none of the observables from `first` on is known to be negative at a root.
    pub(super) fn may_satisfy(&mut self, root: usize, first: usize) -> bool {
        self.observables[first..]
            .iter()
            .flatten()
            .all(|(numerator, denominator)| {
                let signs = [
                    self.roots.sign(root, numerator),
                    self.roots.sign(root, &self.slope),
                    denominator.cmp0(),
                ];
                signs.into_iter().map(|sign| sign as i32).product::<i32>() >= 0
            })
    }

    /// Which of `values` an observable takes at a root, given that it is one of them.
    pub(super) fn identify(
        &mut self,
        root: usize,
        observable: usize,
        values: &RealRoots,
    ) -> Option<usize> {
        let (numerator, denominator) = self.observables[observable].as_ref()?;
        // The sign test leaves the root so precise that the slope's interval excludes zero.
        while self.roots.sign(root, &self.slope) != Ordering::Equal {
            let (above, below) = (
                self.roots.enclose(root, numerator),
                self.roots.enclose(root, &self.slope),
            );
            let corners = [&above.lower, &above.upper]
                .map(|a| [&below.lower, &below.upper].map(|b| Rational::from(a / b) / denominator));
            let corners = corners.as_flattened().iter().cloned();
            let candidates = values.within(&Interval {
                lower: corners.clone().min()?,
                upper: corners.max()?,
            });
            if candidates.len() <= 1 {
                return candidates.first().copied();
            }
            self.roots.refine(root);
        }
        None
    }
}
