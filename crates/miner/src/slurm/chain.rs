//! The Slurm jobs that one mining job is made of.

use std::io::Write;
use std::path::{self, Path, PathBuf};
use std::str::FromStr;
use std::{env, fs, io};

use sha2::{Digest, Sha256};

use super::sbatch::{Resources, Submitter, shell_line};
use crate::error::{Error, Result};
use crate::job::{Ledger, defining_options};

/// Slurm's default `MaxArraySize` allows no index above 1000, so more shards take more arrays.
const TASKS_IN_AN_ARRAY: usize = 1000;
/// After this many steps in a row that saved nothing, something is wrong that a retry cannot mend.
const MOST_IDLE_STEPS: u32 = 3;

/// What one gathering step tells the next.
#[derive(Clone, Copy, Default)]
pub struct History {
    finished_work: usize,
    idle_steps: u32,
}

impl FromStr for History {
    type Err = &'static str;

    fn from_str(text: &str) -> std::result::Result<Self, Self::Err> {
        let history = text.split_once(':').and_then(|(work, idle)| {
            Some(Self {
                finished_work: work.parse().ok()?,
                idle_steps: idle.parse().ok()?,
            })
        });
        history.ok_or("only the scripts of `miner submit` give this option")
    }
}

/// A job with all that is needed to submit its next step from any node.
pub struct Chain<'a> {
    ledger: &'a Ledger,
    resources: &'a Resources,
    shards: usize,
    /// Where the logs and the copy of the model are.
    pub folder: PathBuf,
    /// The name of all its Slurm jobs.
    pub name: String,
    program: String,
    model: PathBuf,
    /// MODEL and the options after it.
    arguments: Vec<String>,
    idle_steps: u32,
}

/// An absolute path, because a batch job need not start where it was submitted.
fn text(path: &Path) -> Result<String> {
    let absolute = path::absolute(path).map_err(|cause| Error::reading(path, cause))?;
    let text = absolute
        .to_str()
        .filter(|text| !text.contains(char::is_control));
    text.map(String::from).ok_or_else(|| {
        Error::BadInput(format!(
            "{absolute:?} is not printable UTF-8, so Slurm cannot take it; choose another folder"
        ))
    })
}

impl<'a> Chain<'a> {
    pub fn new(
        ledger: &'a Ledger,
        resources: &'a Resources,
        shards: usize,
        work: &Path,
        out: &Path,
    ) -> Result<Self> {
        let folder = PathBuf::from(text(&ledger.store.folder().join("slurm"))?);
        // The job reads a copy, so the user may edit the model while it waits in the queue.
        let digest = format!("{:x}", Sha256::digest(ledger.job.model().text()));
        let model = folder.join(format!("model-{}.toml", &digest[..8]));
        let mut arguments = vec![text(&model)?];
        arguments.extend(defining_options(&ledger.job));
        arguments.extend([
            format!("--work={}", text(work)?),
            format!("--out={}", text(out)?),
        ]);
        Ok(Self {
            ledger,
            resources,
            shards,
            name: format!(
                "miner-{}",
                ledger
                    .store
                    .folder()
                    .file_name()
                    .unwrap_or_default()
                    .display()
            ),
            folder,
            program: text(&env::current_exe().map_err(Error::failed)?)?,
            model,
            arguments,
            idle_steps: 0,
        })
    }

    /// Creates the folder for the logs, with the copy of the model.
    pub fn prepare(&self) -> Result {
        let write = || -> io::Result<()> {
            fs::create_dir_all(&self.folder)?;
            // Tasks of an earlier submission may be reading the file.
            let mut copy = tempfile::Builder::new()
                .make_in(&self.folder, |path| fs::File::create_new(path))?;
            copy.write_all(self.ledger.job.model().text().as_bytes())?;
            copy.persist(&self.model)?.sync_all()
        };
        write().map_err(|cause| Error::writing(&self.model, cause))
    }

    /// Takes over from the step before, unless the chain has stopped getting anywhere.
    pub fn resume(&mut self, history: History) -> Result {
        if self.ledger.finished_work() <= history.finished_work {
            self.idle_steps = history.idle_steps.saturating_add(1);
        }
        if self.idle_steps < MOST_IDLE_STEPS {
            return Ok(());
        }
        Err(Error::Failed(format!(
            "{MOST_IDLE_STEPS} steps in a row saved no work, so no more are submitted. The logs in \
             {} say why; often the cure is more --time or --mem. Submit again to go on.",
            self.folder.display()
        )))
    }

    /// Submits the shards, and the gathering step after them.
    pub fn submit_round(&self, submitter: &mut Submitter) -> Result {
        let mut arrays = Vec::new();
        for first in (0..self.shards).step_by(TASKS_IN_AN_ARRAY) {
            let last_index = (self.shards - first).min(TASKS_IN_AN_ARRAY) - 1;
            let (log, index) = match first {
                0 => ("shard-%a.log".to_owned(), "$SLURM_ARRAY_TASK_ID".to_owned()),
                _ => (
                    format!("shard-{first}+%a.log"),
                    format!("$(({first} + SLURM_ARRAY_TASK_ID))"),
                ),
            };
            let options = self.options(&log, "--requeue", &format!("--array=0-{last_index}"));
            let command = format!(
                "{} --shard=\"{index}/{}\"",
                self.command("run", []),
                self.shards
            );
            arrays.push(submitter.submit(&options, None, &command)?);
        }
        self.submit_gathering(submitter, "afterany", &arrays)
    }

    /// Submits the stand-in of the running gathering step, whose number is `job`.
    pub fn submit_stand_in(&self, job: String) -> Result {
        self.submit_gathering(&mut Submitter::new(false), "afternotok", &[job])
    }

    fn submit_gathering(
        &self,
        submitter: &mut Submitter,
        dependency: &str,
        jobs: &[String],
    ) -> Result {
        // A requeued step would submit a second stand-in, and the chain would fork.
        let options = self.options("gather.log", "--no-requeue", "--kill-on-invalid-dep=yes");
        let state = [
            format!("--shards={}", self.shards),
            format!(
                "--gather={}:{}",
                self.ledger.finished_work(),
                self.idle_steps
            ),
        ];
        let command = self.command(
            "submit",
            self.resources.for_submit().into_iter().chain(state),
        );
        submitter
            .submit(&options, Some((dependency, jobs)), &command)
            .map(drop)
    }

    fn command(&self, name: &str, more: impl IntoIterator<Item = String>) -> String {
        let mut words = vec![self.program.clone(), name.to_owned()];
        words.extend(self.arguments.iter().cloned().chain(more));
        shell_line(&words)
    }

    /// The user's options override the first of ours, and not those that the chain rests on.
    fn options(&self, log: &str, requeue: &str, essential: &str) -> Vec<String> {
        let folder = self.folder.to_string_lossy();
        // In a file name Slurm expands `%`, unless there is a backslash anywhere.
        let folder = match folder.contains('\\') {
            true => folder.replace('\\', r"\\"),
            false => folder.replace('%', "%%"),
        };
        let output = format!("--output={folder}/{log}");
        let defaults = [
            "--ntasks=1",
            "--signal=B:USR1@30",
            "--open-mode=append",
            &output,
            requeue,
        ];
        let mut options = defaults.map(String::from).to_vec();
        options.extend(self.resources.for_sbatch());
        options.extend([format!("--job-name={}", self.name), essential.to_owned()]);
        options
    }
}
