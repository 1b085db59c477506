//! Sentences with formulas in them, for plain text and LaTeX alike.

use super::expression::Notation;

pub(super) enum Piece {
    Words(String),
    Formula(String),
    /// A good place for a new line.
    Break,
}

/// A sentence, and the field directions that it guards.
pub(super) struct Statement(pub Vec<Piece>, pub Option<String>);

impl Statement {
    /// "where", and one formula on each line.
    pub fn definitions(formulas: Vec<String>) -> Vec<Self> {
        let starts = ["where "].into_iter().chain(std::iter::repeat("      "));
        let line = |(start, formula)| Self(vec![words(start), Piece::Formula(formula)], None);
        starts.zip(formulas).map(line).collect()
    }
}

/// How formulas and names look.
pub(super) struct Style {
    pub notation: Notation,
    pub name: fn(&str) -> String,
    /// The eigenvalue, and another name for it in case a coupling has that one.
    pub lambda: [&'static str; 2],
    pub epsilon: &'static str,
    pub arrow: &'static str,
    pub partial: &'static str,
    /// ±
    pub either: &'static str,
    /// The imaginary unit.
    pub unit: &'static str,
}

/// The pieces as plain text.
pub(super) fn joined(pieces: &[Piece]) -> String {
    let texts = pieces.iter().map(|piece| match piece {
        Piece::Words(text) | Piece::Formula(text) => &text[..],
        Piece::Break => "",
    });
    texts.collect()
}

pub(super) fn words(text: &str) -> Piece {
    Piece::Words(text.to_owned())
}

pub(super) fn listed(formulas: impl IntoIterator<Item = String>, separator: &str) -> Vec<Piece> {
    let pieces = formulas
        .into_iter()
        .flat_map(|f| [Piece::Break, words(separator), Piece::Formula(f)]);
    pieces.skip(2).collect()
}
