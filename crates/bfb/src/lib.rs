//! Exact verdicts on whether a scalar potential is bounded from below.
//!
//! Only the top-degree part V of a potential counts, and only the sign of its minimum on the sphere
//! Σ|φ|² = 1. Floating point *finds* a low direction and a sum of squares; integers then *prove* an
//! upper and a lower bound from them. Where the bounds cannot exclude zero, the minimum is trapped
//! between roots of the characteristic polynomial of arXiv:1802.07976.
//!
//! ```
//! use miner_bfb::{Checker, Verdict};
//! use miner_model::Model;
//!
//! let text = r#"
//!     name = "portal"
//!     real_fields = ["x", "y"]
//!     parameters = ["b"]
//!     potential = "x^4 + b*x^2*y^2 + y^4"
//! "#;
//! let checker = Checker::new(&Model::parse(text, "portal.toml")?);
//! assert_eq!(checker.verdict(&[(-1).into()])?, Verdict::Bounded);
//! assert_eq!(checker.verdict(&[(-2).into()])?, Verdict::Flat);
//!
//! let report = checker.check(&[(-3).into()])?;
//! assert_eq!(report.verdict, Verdict::Unbounded);
//! assert_eq!(report.minimum.to_string(), "-0.25");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

#![forbid(unsafe_code)]

mod certificate;
mod checker;
mod coefficients;
mod decimal;
mod decision;
mod fields;
mod matrix;
mod real;
mod report;
mod roots;
mod search;
mod spectrum;

pub use checker::Checker;
pub use decimal::decimal;
pub use report::{Evidence, Minimum, Report, Sector, Verdict, Witness};
pub use spectrum::Eigenvalue;

/// Why a call gave no answer. A point that is too hard for a verdict is not an error, but
/// [`Verdict::Undecided`].
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The point does not have one value for each coupling.
    #[error(
        "the model has {expected} couplings, but the point has {given} values; give one for each, in the model's order"
    )]
    CouplingCount {
        /// The number of couplings.
        expected: usize,
        /// The number of values.
        given: usize,
    },
    /// The characteristic polynomial could not be computed.
    #[error(transparent)]
    Polynomial(#[from] miner_resultant::Error),
}
