//! Which column, or which fixed value, gives each coupling.

use miner_model::{Model, closest};
use rug::Rational;

use crate::arguments::{Coupling, Spelling, pairs};
use crate::error::{Error, Result};

const MOST_RIVALS_NAMED: usize = 5;

/// Where a real coupling's value comes from.
#[derive(Clone, Debug, PartialEq)]
pub enum Source {
    /// A column, counted from 0.
    Column(usize),
    /// `--set`.
    Fixed(Rational),
    /// The imaginary part of a complex coupling that has one real column.
    RealCoupling,
    /// Nowhere, because the top-degree part does not depend on it.
    Unused,
}

/// The sources that a header offers.
pub struct Binding {
    /// One for each coupling. It is usable only if there are no `problems`.
    pub sources: Vec<Source>,
    /// The columns that seem to hold couplings, ambiguous ones included.
    pub columns: Vec<usize>,
    pub problems: Vec<String>,
}

/// Matches headers against a model and the user's options.
pub struct Matcher {
    model: Model,
    fixed: Vec<Option<Rational>>,
    /// Each name that may be spelt in a header, with what it stands for.
    names: Vec<(String, Spelling, Coupling)>,
    /// The values of `--column`.
    chosen: Vec<(Coupling, String)>,
}

/// A column that offers itself for a coupling; `whole` if it stands for a whole complex one.
#[derive(Clone, Copy, PartialEq)]
struct Offer {
    column: usize,
    whole: bool,
}

impl Matcher {
    /// `columns` are the values of `--column`.
    pub fn new(model: &Model, fixed: Vec<Option<Rational>>, columns: &[String]) -> Result<Self> {
        let couplings = model.couplings();
        let choose = |(name, column): (&str, &str)| {
            Ok((
                Coupling::find(name, couplings, "--column")?,
                column.to_owned(),
            ))
        };
        let chosen = pairs(columns, "--column", "L1=my_column,L2=3")?
            .into_iter()
            .map(choose);
        let spell = |(name, coupling): (&str, _)| (name.to_owned(), Spelling::of(name), coupling);
        Ok(Self {
            model: model.clone(),
            fixed,
            names: Coupling::all(couplings).map(spell).collect(),
            chosen: chosen.collect::<Result<_>>()?,
        })
    }

    /// Finds each coupling among the cells of a header.
    pub fn bind(&self, header: &[String]) -> Binding {
        let mut problems = Vec::new();
        let offers = self.offers(header, &mut problems);
        let mut sources = vec![Source::Unused; offers.len()];
        let mut missing = Vec::new();
        for (index, name) in self.model.couplings().iter().enumerate() {
            match (&offers[index][..], &self.fixed[index]) {
                _ if !self.model.depends_on(index) => {}
                ([], Some(value)) => sources[index] = Source::Fixed(value.clone()),
                ([], None) if self.is_given_as_real(index, &offers) => {
                    sources[index] = Source::RealCoupling;
                }
                ([], None) => missing.push(name.as_str()),
                ([offer], None) => sources[index] = Source::Column(offer.column),
                ([offer], Some(_)) => problems.push(format!(
                    "{name} is given both by --set and by {}; keep one",
                    describe(header, offer.column)
                )),
                (several, _) => {
                    let options = several
                        .iter()
                        .take(MOST_RIVALS_NAMED)
                        .map(|offer| describe(header, offer.column));
                    problems.push(format!(
                        "{name} is ambiguous: it could be {}; choose with --column {name}={}",
                        options.collect::<Vec<_>>().join(" or "),
                        several[0].column + 1
                    ));
                }
            }
        }
        if let Some(first) = missing.first() {
            problems.push(format!(
                "no column for {}; name one with --column {first}=NAME or --column {first}=NUMBER, \
                 or fix the value with --set {first}=VALUE",
                missing.join(", ")
            ));
        }
        let needed = offers
            .iter()
            .enumerate()
            .filter(|(index, _)| self.model.depends_on(*index));
        let columns = needed
            .flat_map(|(_, offers)| offers)
            .map(|offer| offer.column);
        Binding {
            columns: columns.collect(),
            sources,
            problems,
        }
    }

    /// The columns that offer themselves for each coupling. `--column` silences all others.
    fn offers(&self, header: &[String], problems: &mut Vec<String>) -> Vec<Vec<Offer>> {
        let mut offers = vec![Vec::new(); self.fixed.len()];
        let offer = |column, coupling| Offer {
            column,
            whole: matches!(coupling, Coupling::Complex { .. }),
        };
        for &(coupling, ref wanted) in &self.chosen {
            match find_columns(header, wanted) {
                Ok(found) => offers[coupling.real_part()]
                    .extend(found.iter().map(|&column| offer(column, coupling))),
                Err(problem) => problems.push(problem),
            }
        }
        let by_user = offers.clone();
        for (column, cell) in header.iter().enumerate() {
            let mut meanings = self.meanings(cell);
            meanings.retain(|meaning| by_user[meaning.real_part()].is_empty());
            match meanings[..] {
                _ if by_user.iter().flatten().any(|offer| offer.column == column) => {}
                [] => {}
                [coupling] => offers[coupling.real_part()].push(offer(column, coupling)),
                [first, second, ..] => {
                    let [first, second] =
                        [first, second].map(|one| &self.model.couplings()[one.real_part()]);
                    problems.push(format!(
                        "{} is ambiguous: it could be {first} or {second}; choose with --column {first}={}",
                        describe(header, column),
                        column + 1
                    ));
                }
            }
        }
        offers
    }

    /// The couplings that a header's cell may mean. An exact name means nothing else.
    fn meanings(&self, cell: &str) -> Vec<Coupling> {
        if let Some((_, _, coupling)) = self.names.iter().find(|(name, ..)| name == cell) {
            return vec![*coupling];
        }
        // The search for the header tries whole rows of numbers.
        if cell.starts_with(|first: char| first.is_ascii_digit() || first == '-') {
            return Vec::new();
        }
        let spelling = Spelling::of(cell);
        let mut meanings = Vec::new();
        for (_, known, coupling) in &self.names {
            let meaning = match *coupling {
                _ if spelling.is(known) => *coupling,
                Coupling::Complex { re, .. } if spelling.is_real_part_of(known) => {
                    Coupling::Real(re)
                }
                Coupling::Complex { im, .. } if spelling.is_imaginary_part_of(known) => {
                    Coupling::Real(im)
                }
                _ => continue,
            };
            if !meanings.contains(&meaning) {
                meanings.push(meaning);
            }
        }
        meanings
    }

    fn is_given_as_real(&self, imaginary_part: usize, offers: &[Vec<Offer>]) -> bool {
        self.names.iter().any(|(.., coupling)| match *coupling {
            Coupling::Complex { re, im } => {
                im == imaginary_part && offers[re].iter().any(|offer| offer.whole)
            }
            Coupling::Real(_) => false,
        })
    }

    /// Says where each coupling comes from.
    pub fn explain(&self, sources: &[Source], header: &[String]) -> String {
        let explain = |(name, source): (&String, &Source)| match source {
            Source::Column(column) => Some(format!("{name} <- {}", describe(header, *column))),
            Source::Fixed(value) => Some(format!("{name} = {value}")),
            Source::RealCoupling => Some(format!("{name} = 0 (one real column)")),
            Source::Unused => None,
        };
        let parts = self
            .model
            .couplings()
            .iter()
            .zip(sources)
            .filter_map(explain);
        parts.collect::<Vec<_>>().join(", ")
    }
}

/// A column, counted from 0, as a message names it.
pub fn describe(header: &[String], column: usize) -> String {
    match header.get(column).filter(|name| !name.is_empty()) {
        Some(name) => format!("column {} ({name})", column + 1),
        None => format!("column {}", column + 1),
    }
}

/// The columns that the value of a `--column` means: by number, or else by name.
fn find_columns(header: &[String], wanted: &str) -> std::result::Result<Vec<usize>, String> {
    let matching = |same: &dyn Fn(&str) -> bool| -> Option<Vec<usize>> {
        let columns = (0..header.len()).filter(|&column| same(&header[column]));
        Some(columns.collect()).filter(|found: &Vec<_>| !found.is_empty())
    };
    let numbered = wanted
        .parse::<usize>()
        .ok()
        .filter(|number| (1..=header.len()).contains(number));
    numbered
        .map(|number| vec![number - 1])
        .or_else(|| matching(&|name| name == wanted))
        .or_else(|| matching(&|name| name.to_lowercase() == wanted.to_lowercase()))
        .ok_or_else(|| {
            let guess = closest(wanted, header.iter().map(String::as_str));
            let advice = match guess {
                Some(guess) => format!("did you mean `{guess}`?"),
                None => format!("give its name, or its number from 1 to {}", header.len()),
            };
            format!("--column: there is no column `{wanted}`; {advice}")
        })
}

impl Binding {
    /// The sources, or everything that is wrong with the header at `place`.
    pub fn into_sources(self, place: &str) -> Result<Vec<Source>> {
        match self.problems.is_empty() {
            true => Ok(self.sources),
            false => Err(Error::BadInput(format!(
                "{place}: {}",
                self.problems.join("\n  and ")
            ))),
        }
    }
}

impl Source {
    /// The source once `columns` more columns stand before it.
    pub fn shifted(self, columns: usize) -> Self {
        match self {
            Self::Column(column) => Self::Column(column + columns),
            other => other,
        }
    }
}
