//! A model's fields, and where each one sits among the variables of its potentials.

use miner_model::Model;

/// How many fields of each kind there are.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Fields {
    pub(crate) doublets: usize,
    pub(crate) real: usize,
    pub(crate) complex: usize,
}

impl Fields {
    pub(crate) fn of(model: &Model) -> Self {
        Self {
            doublets: model.doublets().len(),
            real: model.real_fields().len(),
            complex: model.complex_fields().len(),
        }
    }

    /// The number of real singlet components.
    pub(crate) fn singlets(self) -> usize {
        self.real + 2 * self.complex
    }

    /// The number of gauge invariants: the K_ab, then the singlets and their conjugates.
    pub(crate) fn invariants(self) -> usize {
        self.first_singlet() + self.singlets()
    }

    /// The invariant K_ab.
    pub(crate) fn k(self, a: usize, b: usize) -> usize {
        a * self.doublets + b
    }

    pub(crate) fn first_singlet(self) -> usize {
        self.doublets * self.doublets
    }

    /// The invariant that is the complex conjugate of another.
    pub(crate) fn conjugate(self, invariant: usize) -> usize {
        let first_complex = self.first_singlet() + self.real;
        if invariant < self.first_singlet() {
            self.k(invariant % self.doublets, invariant / self.doublets)
        } else if invariant < first_complex {
            invariant
        } else {
            first_complex + ((invariant - first_complex) ^ 1)
        }
    }

    /// The number of gauge-fixed components that conserve charge. They come first.
    pub(crate) fn neutral(self) -> usize {
        self.first_singlet_component() + self.singlets()
    }

    /// The number of gauge-fixed real components.
    pub(crate) fn components(self) -> usize {
        self.neutral() + 2 * self.doublets.saturating_sub(1)
    }

    pub(crate) fn first_singlet_component(self) -> usize {
        (2 * self.doublets).saturating_sub(1)
    }

    /// The components that hold re and im of a doublet's upper entry, then of its lower entry.
    /// `None` where the gauge makes it zero.
    pub(crate) fn doublet(self, a: usize) -> [Option<usize>; 4] {
        if a == 0 {
            return [None, None, Some(0), None];
        }
        let charged = self.neutral() + 2 * (a - 1);
        [charged, charged + 1, 2 * a - 1, 2 * a].map(Some)
    }
}
