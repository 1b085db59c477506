//! The exact algebra that the derivation is written in. It knows nothing of potentials.

pub(crate) mod cone;
pub(crate) mod nudge;
pub(crate) mod poly;
pub(crate) mod products;
pub(crate) mod radical;
pub(crate) mod signs;
pub(crate) mod span;
