//! Reading a table.

use std::{
    borrow::Cow,
    collections::HashMap,
    fs::File,
    io::{BufRead, ErrorKind, Read},
    path::Path,
};

use miner_factored::{Combination, Factor, Factored, Symbol};
use miner_model::Model;
use rug::Rational;

use crate::{
    Error, Table,
    document::{Document, EIGENVALUE, IMAGINARY_UNIT},
    error::printable,
    files::sha256,
    terms::integer,
    unpack::unpack,
};

impl Table {
    /// Reads a table's file. The text is never held in memory, only the polynomial.
    ///
    /// This checks the form of the table, not its mathematics.
    ///
    /// # Errors
    /// If the file cannot be opened, is damaged, has a newer format, or unpacks to far more than a
    /// real table of its size.
    pub fn read(path: impl AsRef<Path>) -> Result<Self, Error> {
        let path = path.as_ref();
        if path.is_dir() {
            return Err(Error::reading(path)(ErrorKind::IsADirectory.into()));
        }
        let file = File::open(path).map_err(Error::reading(path))?;
        Self::read_from(file, &path.display().to_string())
    }

    /// Reads the bytes of a table's file from anywhere. Errors call it `origin`.
    ///
    /// # Errors
    /// As for [`read`](Self::read).
    pub fn read_from(bytes: impl Read, origin: &str) -> Result<Self, Error> {
        parse(bytes).and_then(convert).map_err(|fault| {
            Error::Invalid(format!(
                "{origin} is not a usable table: {}; fetch it again, or mine it with `miner run`",
                printable(fault)
            ))
        })
    }
}

fn parse(bytes: impl Read) -> Result<Document<'static>, String> {
    let text = unpack(bytes).map_err(|error| error.to_string())?;
    serde_json::from_reader(text).map_err(|error| match error.is_io() {
        true => std::io::Error::from(error).to_string(),
        false => error.to_string(),
    })
}

/// All of a document but its polynomial. For a file that we wrote, that is the first line.
pub(crate) fn header(path: &Path) -> Option<Document<'static>> {
    let mut line = String::new();
    let mut text = unpack(File::open(path).ok()?).ok()?.take(1 << 24);
    text.read_line(&mut line).ok()?;
    let closed = line.strip_suffix(",\n").map(|line| line.to_owned() + "}");
    let first = closed.and_then(|line| serde_json::from_str(&line).ok());
    first.or_else(|| parse(File::open(path).ok()?).ok())
}

fn convert(document: Document) -> Result<Table, String> {
    let entry = &document.model;
    let model = Model::parse(&entry.text, "model")
        .map_err(|error| format!("the model inside it cannot be read: {}", error.cause()))?;
    if entry.name != model.name() || entry.content_sha256 != sha256(&model.content()) {
        return Err("the model inside it does not have the stated name and content hash".into());
    }
    let eigen = document
        .eigen
        .parse()
        .map_err(|_| "its `eigen` is neither h nor e")?;
    let value = |name| {
        document
            .fixed
            .get(name)
            .map(|text| rational(text))
            .transpose()
    };
    let fixed: Vec<_> = model
        .couplings()
        .iter()
        .map(value)
        .collect::<Result<_, _>>()?;
    if fixed.iter().flatten().count() != document.fixed.len() {
        return Err("it fixes a coupling that its model does not have".into());
    }

    let (max_level, degree) = (document.max_level, document.degree);
    let polynomial = polynomial(document)?;
    if polynomial.degree() != degree {
        let sum = polynomial.degree();
        return Err(format!(
            "it states degree {degree}, but its factors add up to {sum}"
        ));
    }
    Table::new(model, eigen, fixed, max_level, polynomial).map_err(|error| error.to_string())
}

fn polynomial(document: Document) -> Result<Factored, String> {
    let couplings = document.couplings.iter().cloned();
    let combinations = document.combinations.iter().map(|c| c.name.to_string());
    let symbols: HashMap<String, Symbol> = (couplings.zip((0..).map(Symbol::Coupling)))
        .chain(combinations.zip((0..).map(Symbol::Combination)))
        .chain([(EIGENVALUE.into(), Symbol::Eigenvalue)])
        .chain([(IMAGINARY_UNIT.into(), Symbol::ImaginaryUnit)])
        .collect();
    let symbol = |name: &Cow<str>| {
        let symbol = symbols.get(name.as_ref()).copied();
        symbol.ok_or_else(|| format!("it uses the undefined name {name:?}"))
    };
    let divisor = |(name, power): &(Cow<str>, u32)| match symbol(name)? {
        Symbol::Combination(index) => Ok((index, *power)),
        _ => Err(format!("the divisor {name:?} is not a combination")),
    };

    let mut polynomial = Factored {
        couplings: document.couplings,
        constant: rational(&document.constant)?,
        combinations: Vec::new(),
        term_lists: Vec::new(),
        factors: Vec::new(),
    };
    for entry in document.combinations {
        polynomial.combinations.push(Combination {
            name: entry.name.into_owned(),
            arguments: entry
                .arguments
                .iter()
                .map(symbol)
                .collect::<Result<_, _>>()?,
            terms: entry.terms.into_terms(entry.arguments.len()),
            denominator: integer(&entry.denominator)?,
        });
    }
    for entry in document.factors {
        let shared = entry.terms_of.map(|index| polynomial.factors.get(index));
        let term_list = match (entry.terms, shared) {
            (Some(terms), None) => {
                polynomial
                    .term_lists
                    .push(terms.into_terms(entry.arguments.len()));
                polynomial.term_lists.len() - 1
            }
            (None, Some(Some(earlier))) => earlier.term_list,
            _ => return Err("a factor needs `terms`, or `terms_of` an earlier factor".into()),
        };
        polynomial.factors.push(Factor {
            label: entry.label.into_owned(),
            multiplicity: entry.multiplicity,
            degree: entry.degree,
            term_list,
            arguments: entry
                .arguments
                .iter()
                .map(symbol)
                .collect::<Result<_, _>>()?,
            divisors: entry
                .divisors
                .iter()
                .map(divisor)
                .collect::<Result<_, _>>()?,
        });
    }
    Ok(polynomial)
}

fn rational(text: &str) -> Result<Rational, String> {
    let (numerator, denominator) = text.split_once('/').unwrap_or((text, "1"));
    let (numerator, denominator) = (integer(numerator)?, integer(denominator)?);
    if denominator <= 0 {
        return Err(format!("{text:.20?} has no positive denominator"));
    }
    Ok((numerator, denominator).into())
}
