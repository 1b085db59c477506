//! The symmetric tensor of a potential.

use std::collections::BTreeMap;

use rug::{Integer, Rational};

use crate::{Form, Gaussian, Potential};

/// The fully symmetric Q with V = Q_ijkl x_i x_j x_k x_l, summed over all indices.
///
/// A potential of another order has that many indices. They count the real fields from 0. An entry
/// is a polynomial in the couplings.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct QuarticTensor {
    entries: BTreeMap<Vec<usize>, Form>,
}

impl QuarticTensor {
    pub(crate) fn new(potential: &Potential) -> Self {
        let factorial = |n: usize| Integer::from(Integer::factorial(n as u32));
        let mut entries = BTreeMap::<_, Form>::new();
        for (couplings, form) in &potential.parts {
            for (monomial, coefficient) in form {
                let counts = monomial.iter().map(|&exponent| usize::from(exponent));
                let indices: Vec<usize> = (counts.clone().enumerate())
                    .flat_map(|(field, count)| std::iter::repeat_n(field, count))
                    .collect();
                // The coefficient is shared among all orderings of the indices.
                let repeats: Integer = counts.map(factorial).product();
                let share = Gaussian::from(Rational::from((repeats, factorial(indices.len()))));
                let entry = entries.entry(indices).or_default();
                entry.insert(couplings.clone(), coefficient * &share);
            }
        }
        Self { entries }
    }

    /// The entry at these indices, in any order. An empty form is zero.
    pub fn entry(&self, indices: &[usize]) -> Form {
        let mut sorted = indices.to_vec();
        sorted.sort_unstable();
        self.entries.get(&sorted).cloned().unwrap_or_default()
    }

    /// The non-zero entries whose indices ascend.
    pub fn entries(&self) -> impl Iterator<Item = (&[usize], &Form)> {
        let entries = self.entries.iter();
        entries.map(|(indices, entry)| (indices.as_slice(), entry))
    }
}
