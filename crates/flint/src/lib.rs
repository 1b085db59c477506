//! Owning, safe wrappers over the parts of FLINT that the miner uses.

mod terms;

pub use terms::Terms;
