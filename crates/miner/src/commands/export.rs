//! `miner export`

use std::io::Write;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use miner_factored::Expansion;
use miner_table::{Language, Table};
use serde_json::json;

use crate::arguments::TableArgument;
use crate::error::{Error, Result};
use crate::human;
use crate::output::{Output, note};

/// An expansion that may take more memory is refused.
const EXPANSION_BYTES: f64 = 2e9;

/// Write a table for Mathematica, Python, Singular, Macaulay2 or LaTeX
#[derive(clap::Args)]
#[command(after_help = "Examples:
  miner export output/3hdm-z3.e.json.zst --to mathematica > z3.wl
  miner export output/2hdm.e.json.zst --to python --expand > thdm.py

A comment at the top of the export says how to use it.")]
pub struct Args {
    #[command(flatten)]
    table: TableArgument,

    /// The language
    #[arg(long, value_name = "FORMAT", ignore_case = true, value_parser = languages())]
    to: Language,

    /// Multiply the factors out, and give the coefficient of each power of λ
    #[arg(long)]
    expand: bool,

    /// Expand even if the estimate says that memory may run out
    #[arg(long, requires = "expand")]
    force: bool,
}

fn languages() -> impl TypedValueParser<Value = Language> {
    let names = Language::ALL.iter().map(ToString::to_string);
    PossibleValuesParser::new(names).try_map(|name| name.parse())
}

pub fn run(args: &Args, out: &Output) -> Result {
    let table = args.table.load()?;
    let expansion = args
        .expand
        .then(|| expand(&table, args.force))
        .transpose()?;
    let export = |to: &mut dyn Write| {
        let written = table.export(args.to, expansion.as_ref(), to);
        written.and_then(|()| to.flush()).map_err(Error::printing)
    };
    if !out.is_json() {
        return export(&mut out.stream());
    }
    let mut text = Vec::new();
    export(&mut text)?;
    let text = String::from_utf8_lossy(&text);
    out.result(&json!({ "format": args.to.to_string(), "text": text }), "")
}

fn expand(table: &Table, force: bool) -> Result<Expansion> {
    let size = table
        .polynomial()
        .expansion_size()
        .map_err(Error::bad_input)?;
    let estimate = format!(
        "multiplied out, this polynomial has up to {} terms and takes up to {}",
        human::amount(size.terms),
        human::bytes(size.bytes)
    );
    if size.bytes > EXPANSION_BYTES && !force {
        return Err(Error::BadInput(format!(
            "{estimate}, and the limit is {}. Export it without --expand, mine a slice with \
             `miner run --set`, or pass --force if this machine has the memory",
            human::bytes(EXPANSION_BYTES)
        )));
    }
    note(estimate);
    table.polynomial().expand().map_err(Error::bad_input)
}
