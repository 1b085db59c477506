//! Verdicts for many points: lines become cells, cells become couplings, and rows are written back.

mod cells;
mod columns;
mod grid;
mod header;
mod layout;
mod lines;
mod pipeline;
mod report;
mod source;

pub use columns::Matcher;
pub use grid::{Axis, Grid};
pub use pipeline::decide_rows;
pub use report::{Format, Report};
pub use source::Rows;
