//! Lower bounds on the minimum, from sums of squares.
//!
//! With N = Σ|φ|², a potential of order 2k is at least L on the unit sphere if N^r·(V − L·N^k) is a
//! sum of squares. Averaging over the gauge group and the model's sign and phase symmetries keeps it
//! one, so only symmetric sums need be sought, and their Gram matrices fall into small blocks
//! (Gatermann and Parrilo, J. Pure Appl. Algebra 192 (2004) 95). An interior-point method finds the
//! blocks in floating point; [`Relaxation::prove`] then concludes in integers.

mod basis;
mod coordinates;
mod covariant;
mod exact;
mod interior_point;
mod program;
mod relaxation;
mod symmetry;

pub(crate) use interior_point::{Progress, solve};
pub(crate) use relaxation::Relaxation;
