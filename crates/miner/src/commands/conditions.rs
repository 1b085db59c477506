//! `miner conditions`

use std::path::Path;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use miner_charpoly::Job;
use miner_conditions::{Family, Language};
use miner_factored::Factored;
use miner_jobs::{Ledger, Outcome, adopt_table, read_table, verify};
use miner_model::{Eigen, Model};
use miner_table::{EXTENSION, Table};
use rug::Rational;
use serde_json::json;

use crate::arguments::{Set, load_model};
use crate::error::{Error, Result};
use crate::human::counted;
use crate::job::{self, OutFolder, WorkFolder};
use crate::output::{Output, note};
use crate::progress::{Counting, Progress};

/// The table of a family that no model file names is not saved, and so may take this many
/// core-seconds: for this command, and for a site's page.
const UNSAVED_SECONDS: f64 = 3600.0;
const SITE_SECONDS: f64 = 10.0;
/// The largest table whose conditions are derived for a site.
const SITE_BYTES: u64 = 5_000_000;

/// Derive the necessary and sufficient conditions for a potential to be bounded from below
#[derive(clap::Args)]
#[command(after_help = "Examples:
  miner conditions idm
  miner conditions 2hdm --set L6_re=0,L6_im=0,L7_re=0,L7_im=0 --to latex > thdm.tex
  miner conditions output/3hdm-z3.e.json.zst --to python > z3.py

The table of E is mined if there is none. The conditions are compared with proved verdicts before
they are printed. Python and Mathematica compute exactly, and C and Fortran in doubles.")]
pub struct Args {
    /// A name from `miner models`, the path of a .toml file, or the path of a table
    #[arg(value_name = "MODEL|TABLE", value_hint = clap::ValueHint::FilePath)]
    source: String,

    #[command(flatten)]
    set: Set,

    /// The language
    #[arg(long, value_name = "FORMAT", default_value = "text", ignore_case = true, value_parser = languages())]
    to: Language,

    #[command(flatten)]
    out: OutFolder,

    #[command(flatten)]
    work: WorkFolder,
}

fn languages() -> impl TypedValueParser<Value = Language> {
    let names = Language::ALL.iter().map(ToString::to_string);
    PossibleValuesParser::new(names).try_map(|name| name.parse())
}

pub fn run(args: &Args, out: &Output) -> Result {
    let is_table = args.source.ends_with(EXTENSION);
    let table = is_table.then(|| Table::read(&args.source)).transpose()?;
    let model = match &table {
        Some(table) => table.model().clone(),
        None => load_model(&args.source)?,
    };
    let mut fixed = args.set.values(model.couplings())?;
    if let Some(table) = &table {
        keep_fixed(table, &mut fixed)?;
    }
    let family = Family::new(&model, &fixed).map_err(explained)?;
    let polynomial = match table.filter(|table| serves(table, &family)) {
        Some(table) => {
            verify(&table).map_err(|why| Error::failed(format!("{}: {why}", args.source)))?;
            table.into_polynomial()
        }
        None if family.is_given_model() => found_or_mined(&model, args)?,
        None => {
            note(format_args!("note: mining {}", family.table_wanted()));
            let _heartbeat = Progress::new(model.name(), None, Counting::Time);
            family.mine(UNSAVED_SECONDS).map_err(explained)?
        }
    };
    let heartbeat = Progress::new(model.name(), None, Counting::Time);
    let conditions = family.conditions(&polynomial).map_err(explained)?;
    let text = conditions.render(args.to).map_err(explained)?;
    drop(heartbeat);
    let compared = conditions.points_compared();
    note(format_args!(
        "note: the conditions agree with proved verdicts at {}",
        counted(compared as u64, "point")
    ));
    let object = json!({
        "model": model.name(),
        "couplings": conditions.couplings(),
        "closed": conditions.is_closed(),
        "points_compared": compared,
        "format": args.to.to_string(),
        "text": text,
    });
    out.result(&object, text.trim_end())
}

/// The conditions as text for a site's table, which has been verified. A refusal is only noted.
pub(super) fn for_site(path: &Path) -> Option<String> {
    let text = || -> Result<String> {
        if path.metadata().is_ok_and(|file| file.len() > SITE_BYTES) {
            return Err(Error::bad_input(
                "so large a table takes minutes; use `miner conditions`",
            ));
        }
        let table = Table::read(path)?;
        let family = Family::new(table.model(), table.fixed()).map_err(explained)?;
        let polynomial = match serves(&table, &family) {
            true => table.into_polynomial(),
            false => family.mine(SITE_SECONDS).map_err(explained)?,
        };
        let conditions = family.conditions(&polynomial);
        conditions
            .and_then(|conditions| conditions.render(Language::Text))
            .map_err(explained)
    };
    let name = path.file_name().unwrap_or_default().display();
    note(format_args!("deriving the conditions of {name}"));
    text()
        .inspect_err(|why| note(format_args!("note: the page shows none: {why}")))
        .ok()
}

fn explained(error: miner_conditions::Error) -> Error {
    match error {
        miner_conditions::Error::Withheld(_) => Error::failed(error),
        _ => Error::bad_input(error),
    }
}

/// Adds the values that a slice's table has fixed to those of `--set`.
fn keep_fixed(table: &Table, fixed: &mut [Option<Rational>]) -> Result {
    let couplings = table.model().couplings().iter().zip(table.fixed());
    for ((name, held), wanted) in couplings.zip(fixed) {
        if let Some(held) = held
            && wanted.get_or_insert_with(|| held.clone()) != held
        {
            return Err(Error::BadInput(format!(
                "--set gives {name} another value than the table, which is a slice with \
                 {name} = {held}; give the model in the table's place"
            )));
        }
    }
    Ok(())
}

fn serves(table: &Table, family: &Family) -> bool {
    let is_whole = table.eigen() == Eigen::E && table.fixed().iter().all(Option::is_none);
    is_whole && family.is_given_model()
}

fn found_or_mined(model: &Model, args: &Args) -> Result<Factored> {
    let adopt = |path: &Path| adopt_table(path, read_table(path, model).ok()?, &|text| note(text));
    if let Some(table) = miner_table::find(model, Eigen::E)
        .iter()
        .find_map(|path| adopt(path))
    {
        return Ok(table.into_polynomial());
    }
    let job = Job::new(
        model.clone(),
        Eigen::E,
        vec![None; model.couplings().len()],
        None,
    )?;
    let ledger = Ledger::open(job, &args.work.work)?;
    let _heartbeat = Progress::new(model.name(), None, Counting::Time);
    let outcome = job::mining(ledger, &args.out.out).run().map_err(|error| match error {
        // Its further lines offer options that do not lead to conditions.
        miner_jobs::Error::BadInput(why) => Error::BadInput(format!(
            "the conditions need the table of E for {} in all its couplings: {}\nFix couplings with \
             --set so that the potential gains a symmetry, or decide points with `miner check` and `miner scan`.",
            model.name(),
            why.lines().next().unwrap_or_default()
        )),
        other => other.into(),
    })?;
    let Outcome::Table(path) = outcome else {
        return Err(Error::failed(
            "the job ended without a table; see `miner status`",
        ));
    };
    note(format_args!("note: mined the table {}", path.display()));
    Ok(read_table(&path, model)?.into_polynomial())
}
