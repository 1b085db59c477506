//! `miner models`

use miner_model::{Model, catalogue};
use serde_json::{Value, json};

use crate::arguments::load_model;
use crate::columns::columns;
use crate::error::Result;
use crate::output::Output;

/// List the built-in models, or print the file of one
#[derive(clap::Args)]
#[command(after_help = "Examples:
  miner models
  miner models 2hdm > my-model.toml")]
pub struct Args {
    /// Print this model's file, to read its conventions or to start one of your own
    model: Option<String>,
}

pub fn run(args: &Args, out: &Output) -> Result {
    if let Some(name) = &args.model {
        let model = load_model(name)?;
        return out.result(&describe(&model), model.text().trim_end());
    }
    let models = catalogue();
    let heading = ["name", "eigen", "couplings", "title"].map(String::from);
    let rows = models.iter().map(|model| {
        [
            model.name().to_owned(),
            model.eigen().to_string(),
            model.couplings().len().to_string(),
            model.title().unwrap_or_default().to_owned(),
        ]
    });
    let object = json!({ "models": models.iter().map(describe).collect::<Value>() });
    out.result(&object, columns(heading, rows))
}

fn describe(model: &Model) -> Value {
    json!({
        "name": model.name(),
        "title": model.title(),
        "reference": model.reference(),
        "eigen": model.eigen().to_string(),
        "doublets": model.doublets(),
        "real_fields": model.real_fields(),
        "complex_fields": model.complex_fields(),
        "couplings": model.couplings(),
        "order": model.order(),
        "text": model.text(),
    })
}
