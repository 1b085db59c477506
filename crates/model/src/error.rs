//! Errors that point at their place in the input.

use std::fmt;

/// How many characters of a long line are shown on each side of the place.
const CONTEXT: usize = 50;

/// A fault in the user's input: where it is, what it is, and what to do about it.
///
/// With a place it prints on several lines, as a compiler's error does. Without, it takes one.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error(Box<Details>);

#[derive(Clone, Debug, PartialEq, Eq)]
struct Details {
    cause: String,
    help: String,
    origin: Option<String>,
    place: Option<Place>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
struct Place {
    line: usize,
    column: usize,
    before: String,
    after: String,
}

impl Error {
    pub(crate) fn new(cause: impl Into<String>, help: impl Into<String>) -> Self {
        Self(Box::new(Details {
            cause: cause.into(),
            help: help.into(),
            origin: None,
            place: None,
        }))
    }

    /// Names the file.
    pub(crate) fn within(mut self, origin: &str) -> Self {
        self.0.origin = Some(origin.to_owned());
        self
    }

    /// Points at a byte of `text`.
    pub(crate) fn at(mut self, text: &str, offset: usize) -> Self {
        let offset = (0..=offset.min(text.len())).rfind(|&i| text.is_char_boundary(i));
        let (head, tail) = text.split_at(offset.unwrap_or(0));
        let before = head.rsplit('\n').next().unwrap_or_default();
        let reversed: String = before.chars().rev().take(CONTEXT + 1).collect();
        self.0.place = Some(Place {
            line: head.matches('\n').count() + 1,
            column: before.chars().count() + 1,
            before: clip(&reversed, CONTEXT).chars().rev().collect(),
            after: clip(tail.lines().next().unwrap_or_default(), CONTEXT),
        });
        self
    }

    /// The line and the column, both counted from 1, if the fault has a place.
    pub fn position(&self) -> Option<(usize, usize)> {
        let place = self.0.place.as_ref()?;
        Some((place.line, place.column))
    }

    /// What is wrong.
    pub fn cause(&self) -> &str {
        &self.0.cause
    }

    /// What to do about it.
    pub fn help(&self) -> &str {
        &self.0.help
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (cause, help) = (self.cause(), self.help());
        match (&self.0.origin, self.position()) {
            (Some(origin), Some((line, column))) => write!(f, "{origin}:{line}:{column}: ")?,
            (None, Some((line, column))) => write!(f, "line {line}, column {column}: ")?,
            (Some(origin), None) => write!(f, "{origin}: ")?,
            (None, None) => {}
        }
        let Some(place) = &self.0.place else {
            return write!(f, "{cause}; {help}");
        };
        let gutter = " ".repeat(place.line.to_string().len());
        let indent = " ".repeat(place.before.chars().count());
        writeln!(f, "{cause}")?;
        writeln!(f, " {} | {}{}", place.line, place.before, place.after)?;
        write!(f, " {gutter} | {indent}^\nhelp: {help}")
    }
}

impl std::error::Error for Error {}

/// An error that still has to be placed: only its caller knows where the expression came from.
#[derive(Debug)]
pub(crate) struct Fault {
    /// A byte of the expression.
    pub offset: usize,
    pub error: Error,
}

impl Fault {
    pub fn new(offset: usize, cause: impl Into<String>, help: impl Into<String>) -> Self {
        let error = Error::new(cause, help);
        Self { offset, error }
    }

    /// For `map_err`.
    pub fn at(offset: usize) -> impl Fn(Error) -> Self {
        move |error| Self { offset, error }
    }
}

/// The user's text as it may stand in a message.
pub(crate) fn quote(text: &str) -> String {
    format!("`{}`", clip(text, 80))
}

/// Shortens text, and blanks the characters that would steer a terminal.
fn clip(text: &str, length: usize) -> String {
    let mut characters = text.chars().map(|c| if c.is_control() { ' ' } else { c });
    let mut clipped: String = characters.by_ref().take(length).collect();
    clipped.extend(characters.next().map(|_| '…'));
    clipped
}
