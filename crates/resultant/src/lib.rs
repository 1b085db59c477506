//! Multivariate resultants, elimination and interpolation.
//!
//! The resultant of n homogeneous polynomials in n variables vanishes exactly when they have a
//! common zero other than the origin. Nothing here manipulates symbolic coefficients. A computation
//! is learnt once modulo a prime, replayed at many points and primes in vector lanes, interpolated,
//! lifted to the rationals, and checked modulo a fresh prime.
//!
//! ```
//! use miner_resultant::{Algorithm, InMemory, Polynomial, System};
//!
//! // Res(x + a·y, x² − 2·y²) = a² − 2. Each term lists the exponents of x, y and a.
//! let line = Polynomial::from([(vec![1, 0, 0], 1.into()), (vec![0, 1, 1], 1.into())]);
//! let conic = Polynomial::from([(vec![2, 0, 0], 1.into()), (vec![0, 2, 0], (-2).into())]);
//! let resultant = System::new(&[line, conic], 1)?.resultant(Algorithm::Poisson, &InMemory)?;
//! assert_eq!(resultant, Polynomial::from([(vec![2], 1.into()), (vec![0], (-2).into())]));
//! # Ok::<(), miner_resultant::Error>(())
//! ```

mod eliminant;
mod error;
mod field;
mod groebner;
mod hypersurface;
mod interpolation;
mod kernel;
mod linear;
mod macaulay;
mod oracle;
mod poisson;
mod program;
mod random;
mod shape;
mod span;
mod support;
mod system;
mod work;

use engine::*;
pub use error::Error;
pub use kernel::kernel_name;
pub use shape::{Shape, eliminate, has_finitely_many_solutions};
pub use system::{Algorithm, Polynomial, System};
pub use work::{InMemory, Runner, Stage, Unit};

/// The modular machinery, for the miner's own crates. It may change in any release.
#[doc(hidden)]
pub mod engine {
    pub use crate::{
        eliminant::eliminant,
        field::{Field, PRIME_BITS},
        groebner::Residues,
        hypersurface::{Axis, Component, Family, Hypersurface, Lines, Plane, at},
        interpolation::{Forecast, Interpolated, Interpolation, evaluate, remembered},
        linear::{common_denominator, dot, echelon, integer_kernel, pivot_of},
        macaulay::{Macaulay, Stencil},
        oracle::{Oracle, Point, Pointwise, through},
        poisson::{ModularForm, poisson},
        program::{Calculator, Program},
        random::Random,
        support::{Census, Exponents, Grading, Support, binomial},
    };
}
