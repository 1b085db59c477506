//! Upper bounds on the minimum: directions found in floating point, and evaluated exactly.

mod descent;
mod directions;
mod landscape;
mod zeros;

pub(crate) use descent::Descent;
pub(crate) use directions::{nearest_neutral, random_start, shortest_negative};
pub(crate) use landscape::{Direction, Landscape};
pub(crate) use zeros::is_exact_zero;
