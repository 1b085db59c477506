//! The two definitions of a tensor's eigenvalues.

use std::{fmt, str::FromStr};

use crate::{Error, error::quote};

/// Which characteristic polynomial is meant.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Eigen {
    /// The paper's: the resultant of Q_ijkl x_j x_k x_l − λ x_i³.
    #[default]
    H,
    /// The gauge-invariant one, whose roots are the critical values of V on the unit sphere.
    E,
}

impl fmt::Display for Eigen {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::H => "h",
            Self::E => "e",
        })
    }
}

impl FromStr for Eigen {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        match text.trim() {
            "h" | "H" => Ok(Self::H),
            "e" | "E" => Ok(Self::E),
            _ => Err(Error::new(
                format!("{} is not a kind of eigenvalue", quote(text)),
                "use \"h\" (the paper's) or \"e\" (gauge-invariant)",
            )),
        }
    }
}
