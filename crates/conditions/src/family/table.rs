//! The table of a family, where no file holds it.

use miner_charpoly::{InMemory, Job};
use miner_factored::Factored;
use miner_model::Eigen;

use super::Family;
use crate::Error;

impl Family {
    /// Mines E for [`model`](Self::model) in memory, on rayon's current thread pool.
    ///
    /// # Errors
    /// [`Error::Refused`] if the plan says that it takes more than `seconds` on one core, or if
    /// mining fails.
    pub fn mine(&self, seconds: f64) -> Result<Factored, Error> {
        let refused = |why: &dyn std::fmt::Display| {
            Error::Refused(format!(
                "the conditions need {}, which is out of reach: {why}",
                self.table_wanted()
            ))
        };
        let symbolic = vec![None; self.model().couplings().len()];
        let job =
            Job::new(self.model().clone(), Eigen::E, symbolic, None).map_err(|e| refused(&e))?;
        let plan = miner_charpoly::plan(&job).map_err(|e| refused(&e))?;
        if let Some(obstacle) = &plan.obstacle {
            return Err(refused(obstacle));
        }
        if plan.seconds > seconds {
            return Err(refused(&format_args!(
                "it would take {:.0} s on one core",
                plan.seconds
            )));
        }
        miner_charpoly::mine(&job, &InMemory).map_err(|e| refused(&e))
    }

    /// Which table is needed, in words.
    pub fn table_wanted(&self) -> String {
        let (name, count) = (self.given.name(), self.dimension());
        match self.is_given_model() {
            true => format!("the table of E for {name} in all its couplings"),
            false => format!(
                "the table of E for all {count} terms that have the symmetry of this potential"
            ),
        }
    }
}
