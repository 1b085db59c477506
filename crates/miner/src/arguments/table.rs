//! TABLE: the path of a table.

use std::path::{Path, PathBuf};

use miner_model::Model;
use miner_table::{EXTENSION, Table};

use crate::error::{Error, Result};

/// The TABLE of a command.
#[derive(clap::Args)]
pub struct TableArgument {
    /// The path of a .json.zst file
    #[arg(value_hint = clap::ValueHint::FilePath)]
    table: PathBuf,
}

impl TableArgument {
    /// Reads the table. If a model was given instead, the error says how to get to its table.
    pub fn load(&self) -> Result<Table> {
        let given = self.table.display().to_string();
        let model = match self.table.extension().is_some_and(|kind| kind == "toml") {
            true => Model::load(&self.table).ok(),
            false => Model::from_catalogue(&given).filter(|_| !self.table.is_file()),
        };
        let Some(model) = model else {
            return Ok(Table::read(&self.table)?);
        };
        let next = match miner_table::find(&model, model.eigen()).first() {
            Some(path) => format!("its table is {}", path.display()),
            None => format!("`miner run {given}` mines one"),
        };
        Err(Error::BadInput(format!(
            "{given} is a model, and a {EXTENSION} table is needed here; {next}"
        )))
    }

    /// The path as it was typed.
    pub fn path(&self) -> &Path {
        &self.table
    }
}
