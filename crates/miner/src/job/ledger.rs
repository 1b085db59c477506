//! What a job keeps in its checkpoint store, and under which keys.
//!
//! | key | value |
//! |---|---|
//! | `plan` | the estimated number of divisible units |
//! | `stage/KEY/UNITS` | the stage's title, and whether it is divisible |
//! | `unit/KEY/UNITS/INDEX` | a work unit |
//! | `result/KEY` | a finished level or factor |
//! | `table/PATH` | the checksums of a table that was written |

use std::io::ErrorKind;
use std::path::Path;
use std::time::SystemTime;

use miner_charpoly::{Job, PLAN_VERSION, Stage};
use miner_checkpoint::Store;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use super::defining_options;
use crate::error::{Error, Result};
use crate::output::note;

/// Raise it when a key or a value above changes its meaning.
const LEDGER_VERSION: u32 = 1;

/// A job's checkpoints.
pub struct Ledger {
    pub job: Job,
    pub store: Store,
}

/// How far one stage is.
#[derive(Serialize, Deserialize)]
pub struct StageProgress {
    pub title: String,
    pub units: usize,
    pub divisible: bool,
    /// When each finished unit was saved.
    #[serde(skip)]
    pub saved: Vec<SystemTime>,
}

impl From<miner_checkpoint::Error> for Error {
    fn from(error: miner_checkpoint::Error) -> Self {
        Self::Failed(format!("{error}; {}", advice(error.kind(), "--work")))
    }
}

/// The next step after a file operation failed below the folder that `option` names.
pub fn advice(kind: ErrorKind, option: &str) -> String {
    match kind {
        ErrorKind::StorageFull | ErrorKind::QuotaExceeded | ErrorKind::FileTooLarge => {
            "the disk is full or a quota is reached. Finished work is kept: make room, and run the \
             same command again"
                .to_owned()
        }
        _ => format!("check the folder, or choose another with {option}"),
    }
}

fn stage_key(stage: &Stage) -> String {
    format!("{}/{}", stage.key, stage.units)
}

/// The key of a work unit.
pub fn unit_key(stage: &Stage, index: usize) -> String {
    format!("unit/{}/{index}", stage_key(stage))
}

/// The key of a finished level or factor.
pub fn result_key(key: &str) -> String {
    format!("result/{key}")
}

impl Ledger {
    /// Opens the checkpoints of `job`. They depend on its mathematics, and not on the comments or
    /// the layout of the model file.
    pub fn open(job: Job, work: &Path) -> Result<Self> {
        let options = defining_options(&job).join("\n");
        let content = job.model().content();
        let identity =
            format!("ledger {LEDGER_VERSION}\nplan {PLAN_VERSION}\n{options}\n{content}");
        let label = format!("{}.{}", job.model().name(), job.eigen());
        let store = Store::open(work, &label, identity.as_bytes())?;
        Ok(Self { job, store })
    }

    /// Saves `value` as JSON.
    pub fn save(&self, key: &str, value: &impl Serialize) -> Result {
        let bytes = serde_json::to_vec(value).map_err(Error::failed)?;
        Ok(self.store.put(key, &bytes)?)
    }

    /// What [`save`](Self::save) saved.
    pub fn load<T: DeserializeOwned>(&self, key: &str) -> Result<Option<T>> {
        Ok(self
            .store
            .get(key)?
            .and_then(|bytes| serde_json::from_slice(&bytes).ok()))
    }

    /// The plan's estimate of the divisible units, if the job was ever started.
    pub fn planned_units(&self) -> Result<Option<usize>> {
        self.load("plan")
    }

    /// Marks the job as started.
    pub fn save_planned_units(&self, units: usize) -> Result {
        self.save("plan", &units)
    }

    /// Notes that `stage` has begun.
    pub fn begin(&self, stage: &Stage) -> Result {
        let key = format!("stage/{}", stage_key(stage));
        if self.store.get(&key)?.is_some() {
            return Ok(());
        }
        let progress = StageProgress {
            title: stage.title.clone(),
            units: stage.units,
            divisible: stage.divisible,
            saved: Vec::new(),
        };
        self.save(&key, &progress)
    }

    /// The stages that have begun, in the order in which they did.
    pub fn stages(&self) -> Result<Vec<StageProgress>> {
        let mut entries = self.store.entries("stage/");
        entries.sort_by_key(|entry| entry.saved_at);
        let mut stages = Vec::new();
        for entry in entries {
            if let Some(mut stage) = self.load::<StageProgress>(&entry.key)? {
                let units = self
                    .store
                    .entries(&(entry.key.replacen("stage", "unit", 1) + "/"));
                stage.saved = units.iter().map(|unit| unit.saved_at).collect();
                stages.push(stage);
            }
        }
        Ok(stages)
    }

    /// How many units and results are saved.
    pub fn finished_work(&self) -> usize {
        self.store.entries("unit/").len() + self.store.entries("result/").len()
    }

    /// Tells the user of new damage, once.
    pub fn report_damage(&self) -> Result {
        for damage in self.store.damage() {
            note(format_args!(
                "warning: {damage}; what is lost will be recomputed"
            ));
            self.store.acknowledge(&damage)?;
        }
        Ok(())
    }
}
