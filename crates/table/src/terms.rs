//! Lists of terms in JSON, converted one term at a time.

use std::{borrow::Cow, fmt};

use miner_factored::Terms;
use rug::Integer;
use serde::{
    Deserialize, Deserializer, Serialize, Serializer,
    de::{Error as _, SeqAccess, Visitor},
};

/// The most digits of a number. Converting one takes more than linear time.
const DIGITS: usize = 2_000_000;

/// `[["-3", [1, 0]], …]`
pub(crate) struct TermList<'a>(pub Cow<'a, Terms>);

impl TermList<'_> {
    /// The terms. An empty list does not tell its number of variables, so that is given.
    pub fn into_terms(self, variables: usize) -> Terms {
        if self.0.is_empty() {
            Terms::new(variables)
        } else {
            self.0.into_owned()
        }
    }
}

impl Serialize for TermList<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let terms = self.0.iter();
        serializer.collect_seq(terms.map(|(number, exponents)| (number.to_string(), exponents)))
    }
}

impl<'de> Deserialize<'de> for TermList<'_> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let terms = deserializer.deserialize_seq(TermsVisitor)?;
        Ok(Self(Cow::Owned(terms)))
    }
}

struct TermsVisitor;

impl<'de> Visitor<'de> for TermsVisitor {
    type Value = Terms;

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("a list of terms")
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut list: A) -> Result<Terms, A::Error> {
        let mut terms = Terms::default();
        while let Some((number, exponents)) = list.next_element::<(String, Vec<u16>)>()? {
            if terms.is_empty() {
                terms = Terms::new(exponents.len());
            } else if exponents.len() != terms.variables() {
                return Err(A::Error::custom("the exponent lists differ in length"));
            }
            terms.push(integer(&number).map_err(A::Error::custom)?, &exponents);
        }
        Ok(terms)
    }
}

/// Reads decimal digits with an optional minus sign, and nothing else that GMP would take.
pub(crate) fn integer(text: &str) -> Result<Integer, String> {
    let digits = text.strip_prefix('-').unwrap_or(text);
    let plain = digits.len() <= DIGITS && digits.bytes().all(|byte| byte.is_ascii_digit());
    let small = || text.parse::<i128>().ok().map(Integer::from);
    let number = plain
        .then(|| small().or_else(|| text.parse().ok()))
        .flatten();
    number.ok_or_else(|| format!("{text:.20?} is not an integer of at most {DIGITS} digits"))
}
