//! Tests on a table that is written by hand. Mined tables are tested with the `miner` command.

mod export;
mod format;

use miner_table::{Error, Table};
use serde_json::Value;

/// Version 1 of the format, which must stay readable.
const SAMPLE: &str = include_str!("../sample-v1.json");

fn packed(text: &str) -> Vec<u8> {
    zstd::encode_all(text.as_bytes(), 1).unwrap()
}

fn changed(change: impl FnOnce(&mut Value)) -> Result<Table, Error> {
    let mut document = serde_json::from_str(SAMPLE).unwrap();
    change(&mut document);
    Table::read_from(packed(&format!("{document:#}")).as_slice(), "sample")
}

fn sample() -> Table {
    Table::read_from(packed(SAMPLE).as_slice(), "sample").unwrap()
}
