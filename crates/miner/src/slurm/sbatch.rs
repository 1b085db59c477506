//! Hands scripts to `sbatch`. No shell sees an option: each is one argument.

use std::borrow::Cow;
use std::io::{self, Write};
use std::process::{Command, Stdio};

use crate::error::{Error, Result};

/// What each Slurm job asks for.
#[derive(clap::Args)]
pub struct Resources {
    /// Slurm's partition
    #[arg(long, value_name = "NAME")]
    partition: Option<String>,

    /// Slurm's account
    #[arg(long, value_name = "NAME")]
    account: Option<String>,

    /// The time limit of each task, as Slurm writes it: minutes, HH:MM:SS or D-HH:MM:SS
    #[arg(long, value_name = "T")]
    time: Option<String>,

    /// The memory of each task, such as 16G
    #[arg(long, value_name = "SIZE", alias = "memory")]
    mem: Option<String>,

    /// The CPUs of each task
    #[arg(long, value_name = "N", visible_alias = "cpus-per-task", value_parser = crate::threads::parse)]
    threads: Option<usize>,

    /// Any other option for sbatch, as in --sbatch=--qos=long (may be repeated)
    #[arg(long, value_name = "OPTION", allow_hyphen_values = true, value_parser = parse_option)]
    sbatch: Vec<String>,
}

fn parse_option(text: &str) -> std::result::Result<String, &'static str> {
    match text.starts_with('-') && text != "-" && text != "--" {
        true => Ok(text.to_owned()),
        false => Err("give one whole option with its value, as in --sbatch=--qos=long"),
    }
}

impl Resources {
    fn options(&self, threads: &str, extra: &str) -> Vec<String> {
        let named = [
            ("partition", self.partition.clone()),
            ("account", self.account.clone()),
            ("time", self.time.clone()),
            ("mem", self.mem.clone()),
            (threads, self.threads.map(|count| count.to_string())),
        ];
        let named = named
            .into_iter()
            .filter_map(|(name, value)| Some(format!("--{name}={}", value?)));
        named
            .chain(self.sbatch.iter().map(|option| format!("{extra}{option}")))
            .collect()
    }

    /// As options of `sbatch`.
    pub fn for_sbatch(&self) -> Vec<String> {
        self.options("cpus-per-task", "")
    }

    /// As options of `miner submit`.
    pub fn for_submit(&self) -> Vec<String> {
        self.options("threads", "--sbatch=")
    }
}

/// `words` as a line of shell, in which each stays one word and nothing is expanded.
pub fn shell_line(words: &[String]) -> String {
    fn quote(word: &str) -> Cow<'_, str> {
        let is_plain =
            |character: char| character.is_ascii_alphanumeric() || "-_=/.,:@%+".contains(character);
        match !word.is_empty() && word.chars().all(is_plain) {
            true => Cow::Borrowed(word),
            false => Cow::Owned(format!("'{}'", word.replace('\'', r"'\''"))),
        }
    }
    words
        .iter()
        .map(|word| quote(word))
        .collect::<Vec<_>>()
        .join(" ")
}

/// Submits jobs, or writes down what it would submit.
pub struct Submitter {
    dry_run: bool,
    /// The numbers of the jobs so far. In a dry run, the shell variables that would hold them.
    pub jobs: Vec<String>,
    /// A shell script that does the same.
    pub transcript: String,
}

impl Submitter {
    pub fn new(dry_run: bool) -> Self {
        Self {
            dry_run,
            jobs: Vec::new(),
            transcript: String::new(),
        }
    }

    /// Submits `command` as a batch job, and returns its number. `after` is a kind of dependency
    /// with the jobs that it is on. A failure cancels the jobs before it too: half a round would
    /// only use up CPU time.
    pub fn submit(
        &mut self,
        options: &[String],
        after: Option<(&str, &[String])>,
        command: &str,
    ) -> Result<String> {
        // With `exec`, the miner is the batch process, which is the one that `--signal=B:` reaches.
        let script = format!("#!/bin/sh\nexec {command}\n");
        let dependency =
            after.map(|(kind, jobs)| format!("--dependency={kind}:{}", jobs.join(":")));
        let job = if self.dry_run {
            let variable = format!("job{}", self.jobs.len() + 1);
            let dependency = dependency
                .map(|option| format!(" {option}"))
                .unwrap_or_default();
            let options = shell_line(options);
            self.transcript += &format!(
                "{variable}=$(sbatch --parsable {options}{dependency} <<'END'\n{script}END\n)\n\n"
            );
            format!("${variable}")
        } else {
            sbatch(options.iter().chain(&dependency), &script).inspect_err(|_| self.cancel())?
        };
        self.jobs.push(job.clone());
        Ok(job)
    }

    fn cancel(&self) {
        if !self.jobs.is_empty() {
            // The failure of sbatch is the one to report.
            Command::new("scancel").args(&self.jobs).status().ok();
        }
    }
}

fn sbatch<'a>(options: impl Iterator<Item = &'a String>, script: &str) -> Result<String> {
    let mut command = Command::new("sbatch");
    command.arg("--parsable").args(options);
    command.stdin(Stdio::piped()).stdout(Stdio::piped());
    let output = command.spawn().and_then(|mut child| {
        // If sbatch rejects an option it reads nothing, and its exit status tells.
        child
            .stdin
            .take()
            .map(|mut input| input.write_all(script.as_bytes()));
        child.wait_with_output()
    });
    let output = output.map_err(|cause| match cause.kind() {
        io::ErrorKind::NotFound => Error::failed(
            "sbatch was not found; submit from a Slurm cluster's login node, see the scripts with \
             --dry-run, or start `miner run --shard I/N` with another launcher",
        ),
        _ => Error::Failed(format!("cannot run sbatch: {cause}")),
    })?;
    // The answer is `NUMBER` or `NUMBER;CLUSTER`, and a site's wrapper may print lines before it.
    let answer = String::from_utf8_lossy(&output.stdout);
    let job = answer
        .trim()
        .lines()
        .last()
        .and_then(|line| line.split(';').next());
    match job.filter(|job| job.parse::<u64>().is_ok()) {
        Some(job) if output.status.success() => Ok(job.to_owned()),
        _ if output.status.success() => Err(Error::Failed(format!(
            "sbatch answered `{}`, which is no job number; see with squeue what it submitted",
            answer.trim()
        ))),
        _ => Err(Error::failed(
            "sbatch refused the job, for the reason above; check --partition, --account, --time and --mem",
        )),
    }
}
