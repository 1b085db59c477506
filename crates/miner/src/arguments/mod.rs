//! Arguments that several commands take.

mod couplings;
mod model;
mod set;
mod slha;
mod spelling;
mod table;

pub use couplings::{Coupling, pairs};
pub use model::{ModelArgument, load_model};
pub use set::{Set, complete_point};
pub use slha::Slha;
pub use spelling::Spelling;
pub use table::TableArgument;
