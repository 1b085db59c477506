//! The JSON document of a table, as docs/table-format.md specifies it.

use std::{borrow::Cow, collections::BTreeMap};

use serde::{Deserialize, Deserializer, Serialize, de::Error as _};

use crate::terms::TermList;

pub(crate) const FORMAT: &str = "bfb-miner-table";
pub(crate) const VERSION: u64 = 1;
/// No coupling or combination can have these names.
pub(crate) const EIGENVALUE: &str = "@lambda";
pub(crate) const IMAGINARY_UNIT: &str = "@i";

/// The keys are written in this order. Unknown ones are skipped, so that later versions can add some.
#[derive(Serialize, Deserialize)]
pub(crate) struct Document<'a> {
    #[serde(deserialize_with = "format")]
    pub format: String,
    #[serde(deserialize_with = "version")]
    pub version: u64,
    pub model: ModelEntry,
    pub eigen: String,
    pub max_level: Option<usize>,
    pub fixed: BTreeMap<String, String>,
    pub couplings: Vec<String>,
    pub degree: u64,
    pub constant: String,
    // These two are absent from the first line, which is a document by itself.
    #[serde(default, skip_serializing)]
    pub combinations: Vec<CombinationEntry<'a>>,
    #[serde(default, skip_serializing)]
    pub factors: Vec<FactorEntry<'a>>,
}

#[derive(Serialize, Deserialize)]
pub(crate) struct ModelEntry {
    pub name: String,
    pub content_sha256: String,
    pub text: String,
}

#[derive(Serialize, Deserialize)]
pub(crate) struct CombinationEntry<'a> {
    pub name: Cow<'a, str>,
    pub arguments: Vec<Cow<'a, str>>,
    pub denominator: String,
    pub terms: TermList<'a>,
}

#[derive(Serialize, Deserialize)]
pub(crate) struct FactorEntry<'a> {
    pub label: Cow<'a, str>,
    pub multiplicity: u64,
    pub degree: usize,
    pub arguments: Vec<Cow<'a, str>>,
    pub divisors: Vec<(Cow<'a, str>, u32)>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub terms: Option<TermList<'a>>,
    /// The earlier factor whose terms this one uses.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub terms_of: Option<usize>,
}

fn format<'de, D: Deserializer<'de>>(deserializer: D) -> Result<String, D::Error> {
    let format = String::deserialize(deserializer)?;
    if format != FORMAT {
        return Err(D::Error::custom(format!("its format is not {FORMAT}")));
    }
    Ok(format)
}

/// Stops at once, before a newer layout shows up as some other fault.
fn version<'de, D: Deserializer<'de>>(deserializer: D) -> Result<u64, D::Error> {
    let version = u64::deserialize(deserializer)?;
    if version != VERSION {
        return Err(D::Error::custom(other_version(version, VERSION)));
    }
    Ok(version)
}

pub(crate) fn other_version(found: u64, known: u64) -> String {
    format!("it has format version {found}, which needs a newer miner (this one reads {known})")
}
