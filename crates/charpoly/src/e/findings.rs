//! What planning finds out about a job, kept so that mining need not find it again.

use std::sync::OnceLock;

use super::family::Surveys;
use crate::{
    Error,
    parts::Parts,
    problem::Problem,
    space::{self, Sectors, Space},
};

#[derive(Default)]
pub(crate) struct Findings {
    space: OnceLock<Box<dyn Space>>,
    sectors: OnceLock<Result<Sectors, Error>>,
    other_sectors: OnceLock<Option<(Sectors, &'static str)>>,
    pub(super) surveys: Surveys,
}

/// The value in `cell`. Finding it uses the thread pool, whose other tasks may come here too, so
/// none may wait for another.
fn kept<T>(cell: &OnceLock<T>, find: impl FnOnce() -> T) -> &T {
    cell.get().unwrap_or_else(|| {
        let found = find();
        cell.get_or_init(|| found)
    })
}

impl Findings {
    /// Nothing found yet, with the space already chosen.
    pub(super) fn in_space(space: Box<dyn Space>) -> Self {
        Self {
            space: space.into(),
            ..Self::default()
        }
    }

    pub(super) fn space(&self, problem: &Problem) -> &dyn Space {
        &**kept(&self.space, || space::of(&problem.model))
    }

    /// The job's potential in the variables of its space.
    pub(super) fn parts(&self, problem: &Problem) -> Parts {
        problem.parts(self.space(problem).potential())
    }

    /// The sectors of that potential.
    pub(super) fn sectors(&self, problem: &Problem) -> Result<Sectors, Error> {
        let find = || self.space(problem).sectors(&self.parts(problem));
        kept(&self.sectors, find).clone()
    }

    /// Those with which a table is verified, and the name of that route.
    pub(super) fn other_sectors(&self, problem: &Problem) -> Option<(Sectors, &'static str)> {
        let find = || self.space(problem).other_sectors(&self.parts(problem));
        kept(&self.other_sectors, find).clone()
    }
}
