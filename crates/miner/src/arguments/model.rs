//! MODEL: a catalogue name or the path of a model file.

use std::path::Path;

use miner_model::{Model, catalogue_names, closest};

use crate::error::{Error, Result};
use crate::output::note;

/// The MODEL of a command.
#[derive(clap::Args)]
pub struct ModelArgument {
    /// A name from `miner models`, or the path of a .toml file
    #[arg(value_hint = clap::ValueHint::FilePath)]
    model: String,
}

impl ModelArgument {
    /// See [`load_model`].
    pub fn load(&self) -> Result<Model> {
        load_model(&self.model)
    }
}

/// Finds and reads a model, and prints its notes. A catalogue name wins over a file of that name.
pub fn load_model(argument: &str) -> Result<Model> {
    let path = Path::new(argument);
    let is_path = argument.contains('/') || path.extension().is_some() || path.is_file();
    let model = match Model::from_catalogue(argument) {
        Some(model) => model,
        None if argument.ends_with(".json.zst") => {
            return Err(Error::BadInput(format!(
                "{argument} is a table, and a model is needed here; give a name from \
                 `miner models` or a .toml file"
            )));
        }
        None if is_path => Model::load(path).map_err(Error::bad_input)?,
        None => return Err(unknown(argument)),
    };
    for text in model.notes() {
        note(format_args!("note: {text}"));
    }
    Ok(model)
}

fn unknown(name: &str) -> Error {
    let file = format!("{name}.toml");
    let guess = if Path::new(&file).is_file() {
        Some(file.as_str())
    } else {
        closest(name, catalogue_names().map(|name| -> &str { name }))
    };
    let guess = guess.map_or(".".to_owned(), |guess| format!("; did you mean `{guess}`?"));
    Error::BadInput(format!(
        "there is no model `{name}`{guess} `miner models` lists the catalogue, and the path of a \
         .toml file works too"
    ))
}
