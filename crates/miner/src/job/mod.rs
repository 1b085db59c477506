//! A mining job with its checkpoints: what `run`, `status`, `clean` and `submit` share.

mod delivery;
mod ledger;
mod mining;
mod options;
mod runner;
mod share;
mod stop;

pub use delivery::Delivered;
pub use ledger::{Ledger, StageProgress};
pub use mining::{Outcome, accept, alternatives, mine};
pub use options::{JobOptions, OutFolder, WorkFolder, defining_options};
pub use share::Share;
pub use stop::{Stop, parse_time_limit};
