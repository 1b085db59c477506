//! `miner verify`

use std::hash::{BuildHasher, RandomState};

use miner_charpoly::Job;
use miner_table::{Table, Verification};
use serde_json::json;

use crate::arguments::TableArgument;
use crate::error::{Error, Result};
use crate::output::Output;

/// Check a table against the model inside it, at random points
#[derive(clap::Args)]
#[command(after_help = "Example:
  miner verify output/3hdm-z3.e.json.zst

The exit status is 0 for a right table, 1 for a wrong one, and 2 for a file that is no table.")]
pub struct Args {
    #[command(flatten)]
    table: TableArgument,
}

pub fn run(args: &Args, out: &Output) -> Result {
    let path = args.table.path().display().to_string();
    let checked = args.table.load().and_then(|table| match verify(&table) {
        Err(miner_table::Error::Wrong(why)) => Err(Error::Failed(format!(
            "{path} is wrong: {why}. Delete it, and fetch or mine it again"
        ))),
        other => Ok(other?),
    });
    match checked {
        Ok(verification) => {
            let mut object = json!(verification);
            (object["ok"], object["table"]) = (json!(true), json!(path));
            out.result(&object, format_args!("{path}: ok\n{verification}"))
        }
        Err(error) if out.is_json() => {
            let (message, status) = (error.to_string(), error.status());
            let object = json!({ "ok": false, "table": path, "error": message, "status": status });
            out.result(&object, "").and(Err(error))
        }
        Err(error) => Err(error),
    }
}

/// The check that `verify`, `publish` and `fetch` share.
pub fn verify(table: &Table) -> std::result::Result<Verification, miner_table::Error> {
    let (model, fixed) = (table.model().clone(), table.fixed().to_vec());
    // The system's randomness, so that whoever made the table cannot know the points.
    let seed = RandomState::new().hash_one(0);
    let result = Job::new(model, table.eigen(), fixed, table.max_level())
        .and_then(|job| miner_charpoly::verify(&job, table.polynomial(), seed))
        .map_err(|error| {
            miner_table::Error::Invalid(format!("cannot verify the table: {error}"))
        })?;
    if !result.ok {
        return Err(miner_table::Error::Wrong(format!(
            "at a random point it differs from what {} gives for its model",
            result.route
        )));
    }
    Ok(Verification {
        route: result.route,
        points: result.points,
        log2_miss: result.log2_miss,
    })
}
