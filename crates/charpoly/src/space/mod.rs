//! Field spaces: the variables in which V is written, and the sectors of its critical points.
//!
//! All that E needs to know about a model's fields is behind [`Space`] and [`Sector`].

mod bilinear;
mod sector;
mod strata;

use miner_model::{Model, Potential};
pub(crate) use sector::{Reduction, Sector, Sectors, eigenvalues, images, union};

pub(crate) use strata::frames;

use crate::{Error, parts::Parts};

/// One way to write down the critical points of a model's potentials on the unit sphere.
pub(crate) trait Space: Send + Sync {
    /// The model's potential in the space's variables.
    fn potential(&self) -> &Potential;

    /// Sectors that together hold the value of every real critical point of a generic potential
    /// made of `parts`. The largest comes last.
    fn sectors(&self, parts: &Parts) -> Result<Sectors, Error>;

    /// The sectors in which a symbolic job is mined: its own, with some cut into smaller ones.
    fn refined(&self, sectors: Sectors, _parts: &Parts) -> Sectors {
        sectors
    }

    /// The sectors of the whole model, if solving them is affordable beside a solve at one point.
    fn generic_sectors(&self) -> Option<Sectors>;

    /// Whether the sectors of the whole model also hold every critical point at special couplings.
    fn has_closed_sectors(&self) -> bool;

    /// Sectors with other equations than mining uses, and what to call that route, if there are any.
    fn other_sectors(&self, parts: &Parts) -> Option<(Sectors, &'static str)>;
}

/// The bilinears of doublets and singlets with each rank as one sector, however dear that is.
pub(crate) fn uncut(model: &Model) -> Option<Box<dyn Space>> {
    Some(Box::new(bilinear::Ranks::uncut(model)?))
}

/// The field space of a model: bilinears where they serve, and otherwise strata.
pub(crate) fn of(model: &Model) -> Box<dyn Space> {
    match bilinear::Ranks::new(model) {
        Some(ranks) => Box::new(ranks),
        None => Box::new(strata::Strata(model.clone())),
    }
}
