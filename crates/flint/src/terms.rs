//! Sparse multivariate polynomials as plain data.

use rug::Integer;

/// A polynomial with integer coefficients, as a flat list of terms.
///
/// This is the form in which large polynomials are stored and passed on. The terms keep the order
/// in which they were pushed.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Terms {
    variables: usize,
    exponents: Vec<u16>,
    coefficients: Vec<Integer>,
}

impl Terms {
    /// The zero polynomial in `variables` variables.
    pub fn new(variables: usize) -> Self {
        Self {
            variables,
            ..Self::default()
        }
    }

    /// Appends a term.
    ///
    /// # Panics
    /// If there is not exactly one exponent for each variable.
    pub fn push(&mut self, coefficient: Integer, exponents: &[u16]) {
        assert_eq!(
            exponents.len(),
            self.variables,
            "one exponent for each variable"
        );
        self.exponents.extend_from_slice(exponents);
        self.coefficients.push(coefficient);
    }

    /// The number of variables.
    pub fn variables(&self) -> usize {
        self.variables
    }

    /// The number of terms.
    pub fn len(&self) -> usize {
        self.coefficients.len()
    }

    /// Whether there is no term.
    pub fn is_empty(&self) -> bool {
        self.coefficients.is_empty()
    }

    /// The coefficient and the exponents of one term.
    ///
    /// # Panics
    /// If `index` is not below [`len`](Self::len).
    pub fn term(&self, index: usize) -> (&Integer, &[u16]) {
        (
            &self.coefficients[index],
            &self.exponents[index * self.variables..][..self.variables],
        )
    }

    /// The terms in order.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = (&Integer, &[u16])> + Clone {
        (0..self.len()).map(|index| self.term(index))
    }

    /// The highest exponent of each variable.
    pub fn degrees(&self) -> Vec<u16> {
        let mut degrees = vec![0; self.variables];
        for (_, exponents) in self.iter() {
            for (degree, &exponent) in degrees.iter_mut().zip(exponents) {
                *degree = exponent.max(*degree);
            }
        }
        degrees
    }
}
