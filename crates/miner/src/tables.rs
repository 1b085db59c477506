//! Which mined tables a verdict may use.

use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};

use miner_bfb::Checker;
use miner_factored::Factored;
use miner_model::{Eigen, Model};
use miner_table::Table;

use crate::error::{Error, Result};
use crate::output::note;
use crate::verification::verify_apart;

/// A larger table takes far longer to read and evaluate than one point takes to compute.
const LARGEST_FOUND: u64 = 1_000_000;

/// The options that choose a table.
#[derive(clap::Args)]
pub struct TableChoice {
    /// A mined table of this model [default: one from ./output or from `miner fetch`, if it fits]
    #[arg(long, value_name = "FILE")]
    table: Option<PathBuf>,

    /// Use no table, and compute at the point when a polynomial is needed
    #[arg(long, conflicts_with = "table")]
    no_table: bool,
}

impl TableChoice {
    /// A checker with the chosen tables.
    pub fn checker(&self, model: &Model) -> Result<Checker> {
        Ok(self.checker_and_eigen(model)?.0)
    }

    /// The same, and which polynomial `--table` holds. That file is read at once, so that a mistake
    /// shows. Any other is looked for, and each is verified, only when a point needs it.
    pub fn checker_and_eigen(&self, model: &Model) -> Result<(Checker, Option<Eigen>)> {
        let checker = Checker::new(model);
        if self.no_table {
            return Ok((checker, None));
        }
        let Some(path) = &self.table else {
            let model = model.clone();
            return Ok((
                checker.with_tables(move |eigen| search(&model, eigen)),
                None,
            ));
        };
        let table = read_fitting(path, model)?;
        let held = table.eigen();
        let (path, unused) = (path.clone(), Mutex::new(Some(table)));
        let hand_over = move |eigen| {
            let table = unused
                .lock()
                .unwrap_or_else(PoisonError::into_inner)
                .take_if(|_| eigen == held)?;
            adopt(&path, Ok(table))
        };
        Ok((checker.with_tables(hand_over), Some(held)))
    }
}

fn search(model: &Model, eigen: Eigen) -> Option<Factored> {
    let is_small = |path: &&PathBuf| {
        path.metadata()
            .is_ok_and(|file| file.len() <= LARGEST_FOUND)
    };
    miner_table::find(model, eigen)
        .iter()
        .filter(is_small)
        .find_map(|path| adopt(path, read_fitting(path, model)))
}

/// The table's polynomial if it is right. A file may have come from anywhere, and a verdict that
/// is computed at the point is as good, so a fault is only noted.
fn adopt(path: &Path, table: Result<Table>) -> Option<Factored> {
    let verified = |table: Table| match verify_apart(&table) {
        Ok(_) => Ok(table.into_polynomial()),
        Err(why) => Err(Error::Failed(format!("{}: {why}", path.display()))),
    };
    table
        .and_then(verified)
        .inspect(|_| note(format_args!("note: using the table {}", path.display())))
        .inspect_err(|error| note(format_args!("note: going on without a table: {error}")))
        .ok()
}

fn read_fitting(path: &Path, model: &Model) -> Result<Table> {
    let table = Table::read(path).map_err(Error::bad_input)?;
    let fault = if table.model().content() != model.content() {
        format!(
            "was mined from `{}`, whose fields, couplings or potential differ from this model's",
            table.model().name()
        )
    } else if table.fixed().iter().any(Option::is_some) {
        "is a slice with some couplings fixed, and the whole polynomial is needed".to_owned()
    } else if table.max_level().is_some() {
        "holds only a lower level, and the whole polynomial is needed".to_owned()
    } else {
        return Ok(table);
    };
    Err(Error::BadInput(format!(
        "{} {fault}; leave out --table to compute at the point",
        path.display()
    )))
}
