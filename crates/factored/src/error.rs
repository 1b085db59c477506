//! What can go wrong with a factored polynomial.

/// Why a [`Factored`](crate::Factored) cannot be used as asked.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The polynomial contradicts itself.
    #[error("{0}")]
    Malformed(String),
    /// There is not one value for each coupling.
    #[error("{given} values were given for {expected} couplings")]
    Values {
        /// The number of couplings.
        expected: usize,
        /// The number of values.
        given: usize,
    },
    /// The result would not fit in memory.
    #[error("{0}")]
    TooLarge(String),
}

impl Error {
    /// A fault of the factor at `index`. Messages count factors from 1.
    pub(crate) fn in_factor(index: usize, fault: &str) -> Self {
        Self::Malformed(format!("factor {} {fault}", index + 1))
    }

    pub(crate) fn not_real() -> Self {
        Self::Malformed("the product of the factors is not real".into())
    }
}
