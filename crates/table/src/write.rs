//! Writing a table.

use std::{
    borrow::Cow,
    io::{self, BufWriter, Write},
    path::{Path, PathBuf},
};

use miner_factored::{Names, Symbol};
use serde::Serialize;

use crate::{
    Error, Table,
    document::{
        CombinationEntry, Document, EIGENVALUE, FORMAT, FactorEntry, IMAGINARY_UNIT, ModelEntry,
        VERSION,
    },
    files::{commit, draft, sha256},
    terms::TermList,
};

/// Digits have no repeats to find. Level 9 takes ten times as long, saves a tenth on short
/// coefficients, and loses on long ones.
const LEVEL: i32 = 1;

impl Table {
    /// Writes the table into `folder` under its [`file_name`](Self::file_name), and returns the path.
    ///
    /// The file appears whole or not at all, and replaces any of that name.
    ///
    /// # Errors
    /// If the folder cannot be made or written to.
    pub fn write_into(&self, folder: impl AsRef<Path>) -> Result<PathBuf, Error> {
        let path = folder.as_ref().join(self.file_name());
        let mut file = draft(folder.as_ref())?;
        self.write(file.as_file_mut())
            .map_err(Error::writing(&path))?;
        commit(file, &path).map(|()| path)
    }

    /// Writes the bytes of the table's file. They depend on nothing but the table.
    ///
    /// # Errors
    /// Those of `out`.
    pub fn write(&self, out: impl Write) -> io::Result<()> {
        let mut encoder = zstd::Encoder::new(out, LEVEL)?;
        encoder.include_checksum(true)?;
        let mut text = BufWriter::with_capacity(1 << 16, encoder);
        self.write_json(&mut text)?;
        text.into_inner()?.finish()?.flush()
    }

    /// The header takes the first line, so that it can be read alone. Each entry takes another.
    fn write_json(&self, out: &mut impl Write) -> io::Result<()> {
        let polynomial = self.polynomial();
        let header = serde_json::to_vec(&self.header())?;
        out.write_all(header.strip_suffix(b"}").unwrap_or(&header))?;

        let names = Names {
            eigenvalue: EIGENVALUE.into(),
            imaginary_unit: IMAGINARY_UNIT.into(),
            ..polynomial.names()
        };
        let arguments = |symbols: &[Symbol]| symbols.iter().map(|&s| names.of(s).into()).collect();
        let combinations = polynomial.combinations.iter().map(|c| CombinationEntry {
            name: c.name.as_str().into(),
            arguments: arguments(&c.arguments),
            denominator: c.denominator.to_string(),
            terms: TermList(Cow::Borrowed(&c.terms)),
        });
        write_list(out, "combinations", combinations)?;

        let mut first_users = vec![None; polynomial.term_lists.len()];
        let factors = polynomial
            .factors
            .iter()
            .enumerate()
            .map(|(index, factor)| {
                let terms_of = first_users[factor.term_list];
                first_users[factor.term_list].get_or_insert(index);
                let terms = TermList(Cow::Borrowed(&polynomial.term_lists[factor.term_list]));
                let divisor =
                    |&(c, power): &(usize, u32)| (names.of(Symbol::Combination(c)).into(), power);
                FactorEntry {
                    label: factor.label.as_str().into(),
                    multiplicity: factor.multiplicity,
                    degree: factor.degree,
                    arguments: arguments(&factor.arguments),
                    divisors: factor.divisors.iter().map(divisor).collect(),
                    terms: terms_of.is_none().then_some(terms),
                    terms_of,
                }
            });
        write_list(out, "factors", factors)?;
        out.write_all(b"}\n")
    }

    fn header(&self) -> Document<'_> {
        let (model, polynomial) = (self.model(), self.polynomial());
        Document {
            format: FORMAT.into(),
            version: VERSION,
            model: ModelEntry {
                name: model.name().into(),
                content_sha256: sha256(&model.content()),
                text: model.text().into(),
            },
            eigen: self.eigen().to_string(),
            max_level: self.max_level(),
            fixed: self.fixed_by_name(),
            couplings: polynomial.couplings.clone(),
            degree: polynomial.degree(),
            constant: polynomial.constant.to_string(),
            combinations: Vec::new(),
            factors: Vec::new(),
        }
    }
}

fn write_list(
    out: &mut impl Write,
    key: &str,
    entries: impl Iterator<Item = impl Serialize>,
) -> io::Result<()> {
    write!(out, ",\n\"{key}\":[")?;
    for (index, entry) in entries.enumerate() {
        out.write_all(if index == 0 { b"\n" } else { b",\n" })?;
        serde_json::to_writer(&mut *out, &entry)?;
    }
    out.write_all(b"]")
}
