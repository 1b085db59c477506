//! Multivariate resultants, elimination and interpolation modulo primes.

mod error;
mod work;

pub use error::Error;
pub use work::{InMemory, Runner, Stage, Unit};
