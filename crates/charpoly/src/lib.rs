//! The characteristic polynomials of a scalar potential, at a point or with symbolic couplings.
//!
//! H is the resultant of arXiv:1802.07976, and E is the gauge-invariant polynomial whose roots are
//! the critical values of V on the unit sphere. The minimum of V on the matching sphere is a root
//! of each. This crate splits them into factors, finds the few combinations of couplings that each
//! factor depends on, and hands the work in units to a [`Runner`]. It knows no disk and no scheduler.
//!
//! ```
//! use miner_charpoly::{InMemory, Job, mine};
//! use miner_model::{Eigen, Model};
//!
//! let text = r#"
//!     name = "portal"
//!     real_fields = ["x", "y"]
//!     parameters = ["a", "b", "c"]
//!     potential = "a*x^4 + 2*b*x^2*y^2 + c*y^4"
//! "#;
//! let job = Job::new(Model::parse(text, "example")?, Eigen::H, vec![None; 3], None)?;
//! let polynomial = mine(&job, &InMemory)?;
//!
//! // (a − λ)·(c − λ)·((a − λ)·(c − λ) − b²)²
//! let shape: Vec<_> = polynomial.factors.iter().map(|f| (f.degree, f.multiplicity)).collect();
//! assert_eq!(shape, [(1, 1), (1, 1), (2, 2)]);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

#![forbid(unsafe_code)]

mod assembly;
mod basis;
mod e;
mod h;
mod job;
mod modular;
mod plan;
mod point;
mod verify;

// For the benchmark. It may change in any release.
#[doc(hidden)]
pub use e::modular_e;
pub use job::{Job, PLAN_VERSION};
use miner_factored::Factored;
use miner_model::Eigen;
pub use miner_resultant::{Error, InMemory, Runner, Stage, Unit};
pub use plan::{Plan, Step};
pub use point::{at_point, factors_at_point};
pub use verify::{Verification, verify};

/// The job's degree, size, time and memory, from its degrees and gradings and a short trial.
///
/// # Errors
/// [`Error::TooLarge`] if not even the degree is in reach. Any other hopeless job has a plan, with
/// an [`obstacle`](Plan::obstacle).
pub fn plan(job: &Job) -> Result<Plan, Error> {
    match job.eigen() {
        Eigen::H => h::Recursion::new(job).plan(1),
        Eigen::E => e::plan(job),
    }
}

/// Mines the job's polynomial on rayon's current thread pool.
///
/// The result depends on the job alone, and each factor has been checked at a fresh point modulo a
/// fresh prime. A hopeless job is not refused, so ask for its [`plan`] first.
///
/// # Errors
/// Those of the runner; [`Error::TooLarge`] past a limit; and [`Error::Failed`] if a check fails.
pub fn mine(job: &Job, runner: &dyn Runner) -> Result<Factored, Error> {
    match job.eigen() {
        Eigen::H => h::Recursion::new(job).mine(1, runner),
        Eigen::E => e::mine(job, runner),
    }
}

/// All results of independent pieces of work. One that waits for other processes does not keep
/// this process from its share of the rest.
fn gather<T>(results: impl Iterator<Item = Result<T, Error>>) -> Result<Vec<T>, Error> {
    let (mut values, mut waiting) = (Vec::new(), None);
    for result in results {
        match result {
            Ok(value) => values.push(value),
            Err(Error::Waiting { needed_again }) => waiting = waiting.max(Some(needed_again)),
            Err(error) => return Err(error),
        }
    }
    waiting.map_or(Ok(values), |needed_again| {
        Err(Error::Waiting { needed_again })
    })
}
