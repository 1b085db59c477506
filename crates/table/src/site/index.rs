//! `index.json`, as docs/table-format.md specifies it.

use std::{collections::BTreeMap, fmt, io::Read};

use miner_model::{Eigen, Model};
use serde::{Deserialize, Serialize};

use crate::{
    EXTENSION, Error, Table,
    document::other_version,
    error::printable,
    files::{Fingerprint, sha256},
};

pub(crate) const FILE: &str = "index.json";
const FORMAT: &str = "bfb-miner-index";
const VERSION: u64 = 1;
/// The largest index that is read.
pub(crate) const BYTES: u64 = 16 << 20;

/// The list of a site's tables.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Index {
    format: String,
    version: u64,
    /// The tables, sorted by file name.
    pub tables: Vec<Entry>,
}

/// One table of a site.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Entry {
    /// The name of its file. It never leads into another folder.
    pub file: String,
    /// The model's name.
    pub model: String,
    /// The SHA-256 of the model's [content](Model::content).
    pub content_sha256: String,
    /// The definition: `h` or `e`.
    pub eigen: String,
    /// The number of real fields that count, if not all do.
    pub max_level: Option<usize>,
    /// The couplings that are not symbolic, and their values.
    pub fixed: BTreeMap<String, String>,
    /// The degree in λ.
    pub degree: u64,
    /// The number of stored terms.
    pub terms: usize,
    /// The size of the file in bytes.
    pub size: u64,
    /// The SHA-256 of the file.
    pub sha256: String,
    /// How the publisher checked it.
    pub verification: Verification,
    /// The sizes of its factors.
    pub factors: Vec<FactorSize>,
    /// The text of the model file.
    pub model_text: String,
}

/// How a table was found to be right.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Verification {
    /// The algorithm that recomputed it.
    pub route: String,
    /// At how many random points.
    pub points: usize,
    /// A wrong table passes with a chance of at most 2 to this power.
    pub log2_miss: f64,
}

impl fmt::Display for Verification {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (route, points) = (&self.route, self.points);
        let plural = if points == 1 { "" } else { "s" };
        let exponent = (self.log2_miss * std::f64::consts::LOG10_2).ceil().min(0.0);
        write!(
            f,
            "Recomputed at {points} random point{plural} by {route}. "
        )?;
        write!(
            f,
            "A wrong table passes with a chance of at most 1e{exponent}."
        )
    }
}

/// One factor of a table, without its terms.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct FactorSize {
    /// Where its roots come from.
    pub label: String,
    /// Its degree in λ, without the multiplicity.
    pub degree: usize,
    /// The power to which it occurs.
    pub multiplicity: u64,
    /// The number of its terms.
    pub terms: usize,
}

impl Table {
    /// The size of each factor.
    pub fn factor_sizes(&self) -> Vec<FactorSize> {
        let polynomial = self.polynomial();
        let sizes = polynomial.factors.iter().map(|factor| FactorSize {
            label: factor.label.clone(),
            degree: factor.degree,
            multiplicity: factor.multiplicity,
            terms: polynomial.term_lists[factor.term_list].len(),
        });
        sizes.collect()
    }
}

impl Entry {
    pub(crate) fn new(table: &Table, file: Fingerprint, verification: Verification) -> Self {
        Self {
            file: table.file_name(),
            model: table.model().name().into(),
            content_sha256: sha256(&table.model().content()),
            eigen: table.eigen().to_string(),
            max_level: table.max_level(),
            fixed: table.fixed_by_name(),
            degree: table.polynomial().degree(),
            terms: table.polynomial().terms(),
            size: file.size,
            sha256: file.sha256,
            verification,
            factors: table.factor_sizes(),
            model_text: table.model().text().into(),
        }
    }

    /// Whether this is a table of `model`, judged by its content and not by its name.
    pub fn is_of(&self, model: &Model) -> bool {
        self.content_sha256 == sha256(&model.content())
    }

    /// Whether this is the polynomial of that kind.
    pub fn has_eigen(&self, eigen: Eigen) -> bool {
        self.eigen == eigen.to_string()
    }

    /// Whether all couplings are symbolic and all fields count.
    pub fn is_full(&self) -> bool {
        self.fixed.is_empty() && self.max_level.is_none()
    }

    pub(crate) fn fingerprint(&self) -> Fingerprint {
        let (size, sha256) = (self.size, self.sha256.clone());
        Fingerprint { size, sha256 }
    }

    /// What is unsafe about an entry whose text ends up in paths and on terminals.
    pub(crate) fn fault(&self) -> Option<String> {
        let plain = |name: &str| {
            name.starts_with(char::is_alphanumeric)
                && name
                    .chars()
                    .all(|c| c.is_alphanumeric() || "-_.+".contains(c))
        };
        let is_hash = self.sha256.len() == 64 && self.sha256.chars().all(|c| c.is_ascii_hexdigit());
        let mut fixed = self.fixed.iter().flat_map(|(name, value)| [name, value]);
        if !plain(&self.file) || !self.file.ends_with(EXTENSION) {
            Some(format!(
                "the file name {:.80?} is not a plain name of a table",
                self.file
            ))
        } else if !plain(&self.model) || !plain(&self.eigen) || !is_hash {
            Some(format!(
                "the entry of {} has a malformed model, kind or checksum",
                self.file
            ))
        } else if fixed.any(|text| text.contains(char::is_control)) {
            Some(format!(
                "the entry of {} has unprintable couplings",
                self.file
            ))
        } else {
            None
        }
    }
}

impl Index {
    pub(crate) fn new(tables: Vec<Entry>) -> Self {
        Self {
            format: FORMAT.into(),
            version: VERSION,
            tables,
        }
    }

    /// Errors call the index `origin`.
    pub(crate) fn read(reader: impl Read, origin: &str) -> Result<Self, Error> {
        let mut bytes = Vec::new();
        let read = reader.take(BYTES + 1).read_to_end(&mut bytes);
        let index = read
            .map_err(|error| error.to_string())
            .and_then(|_| Self::parse(&bytes));
        index.map_err(|fault| Error::Invalid(format!("cannot use {origin}: {}", printable(fault))))
    }

    fn parse(bytes: &[u8]) -> Result<Self, String> {
        #[derive(Deserialize)]
        struct Head {
            format: String,
            version: u64,
        }
        let foreign = |why: &dyn fmt::Display| {
            format!("it is not an index that `miner publish` wrote ({why}); check the address")
        };
        if bytes.len() as u64 > BYTES {
            return Err(foreign(&"it is too large"));
        }
        let text = miner_model::decode_text(bytes).map_err(|error| foreign(&error.cause()))?;
        match serde_json::from_str::<Head>(&text).map_err(|error| foreign(&error))? {
            head if head.format != FORMAT => return Err(foreign(&"it has another format")),
            head if head.version != VERSION => return Err(other_version(head.version, VERSION)),
            _ => {}
        }
        let index: Self = serde_json::from_str(&text).map_err(|error| foreign(&error))?;
        let fault = index.tables.iter().find_map(Entry::fault);
        fault.map_or(Ok(index), |fault| {
            Err(fault + "; tell whoever runs the site")
        })
    }
}
