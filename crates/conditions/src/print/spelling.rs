//! The factors themselves for a reader: multiplied out, or as the table has them if that is shorter.

use miner_flint::Terms;
use rayon::prelude::*;

use super::{
    expression::{Base, Sum, Writer},
    names::{exact, fresh},
    sentence::{Piece, Statement, Style, listed, words},
    sheet::Sheet,
};
use crate::{algebra::poly::Poly, factor::Factor, roots::RootClause};

/// Up to this many terms, a factor is simply multiplied out.
const SHORT: usize = 120;
/// A polynomial with more terms is not written out.
const LONGEST: usize = 400;
/// Nor are arguments with more terms in all. They repeat much, and so come out shorter.
const LONGEST_ARGUMENTS: usize = 1000;

/// How one factor is written.
struct Form<'a> {
    /// The table's terms and their short form, unless the factor is multiplied out.
    outer: Option<(&'a Terms, Sum)>,
    /// In the couplings and the imaginary unit: the factor, or the divisor and the arguments.
    inner: Vec<Sum>,
}

impl<'a> Form<'a> {
    fn shortest(clause: &'a RootClause) -> Option<Self> {
        let poly = clause.poly.iter().filter(|poly| poly.len() <= LONGEST);
        let expanded = poly.map(|poly| Self {
            outer: None,
            inner: vec![exact(poly).whole().1],
        });
        let is_short = clause.poly.as_ref().is_some_and(|poly| poly.len() <= SHORT);
        let tabled = clause.tabled.as_ref().filter(|_| !is_short);
        let forms = expanded.chain(tabled.and_then(Self::tabled));
        forms.min_by_key(Self::cost)
    }

    fn tabled(factor: &'a Factor) -> Option<Self> {
        let (terms, parts) = (&factor.sum.terms, factor.arguments.iter().flatten());
        let parts = parts.chain(factor.divisors.iter().map(|divisor| &divisor.0));
        (terms.len() <= LONGEST && parts.map(Poly::len).sum::<usize>() <= LONGEST_ARGUMENTS)
            .then_some(())?;
        let outer = terms.iter().map(|(c, e)| (c.clone(), e.to_vec()));
        let outer = exact(&Poly::collect(terms.variables(), outer));
        let divisors = factor.divisors.iter().map(|(d, k)| (exact(d), *k as u16));
        let argument = |[re, im]: &[Poly; 2]| {
            let unit = Base::Variable(re.variables() - 1).into();
            Sum([
                exact(re).0,
                Sum::product(1, vec![(unit, 1), (exact(im), 1)]).0,
            ]
            .concat())
        };
        let mut inner = vec![Sum::product(1, divisors.collect())];
        inner.extend(factor.arguments.iter().map(argument));
        let outer = Some((terms, outer));
        Some(Self { outer, inner })
    }

    fn cost(&self) -> usize {
        let (inner, definitions) = Sheet::abbreviated(self.inner.clone());
        let outer = self.outer.iter().map(|outer| &outer.1);
        let sums = inner.iter().chain(&definitions).chain(outer);
        sums.map(|sum| sum.cost() + 6).sum()
    }
}

/// The words for each clause's factor, and the definitions that they need.
pub(super) struct Speller {
    pub spelt: Vec<Vec<Piece>>,
    pub definitions: Vec<Statement>,
}

impl Speller {
    pub fn new(clauses: &[RootClause], style: &Style, writer: &Writer, taken: &[String]) -> Self {
        let names = |stem, count| -> Vec<String> {
            let names = fresh(stem, taken).take(count);
            names.map(|name| (style.name)(&name)).collect()
        };
        let forms: Vec<Option<Form>> = clauses.par_iter().map(Form::shortest).collect();
        let inner = forms.iter().flatten().flat_map(|form| form.inner.clone());
        let (inner, repeated) = Sheet::abbreviated(inner.collect());
        let mut writer = writer.renamed([&writer.variables[..], &[style.unit.into()]].concat());
        writer.named = names("y", repeated.len());

        let mut inner = inner.iter().map(|sum| writer.sum(sum));
        let (mut lists, mut definitions) = (Vec::<&Terms>::new(), Vec::new());
        let mut spelt = Vec::new();
        for form in forms {
            let Some(form) = form else {
                spelt.push(vec![words(
                    "a factor of E at eigenvalue 0 that is too long to print (the Python and Mathematica forms hold it)",
                )]);
                continue;
            };
            let first = inner.next().unwrap_or_default();
            let Some((terms, outer)) = form.outer else {
                spelt.push(vec![Piece::Formula(first)]);
                continue;
            };
            let arguments = names("u", terms.variables());
            let index = lists.iter().position(|known| *known == terms);
            let name = names("g", index.unwrap_or(lists.len()) + 1)
                .pop()
                .unwrap_or_default();
            if index.is_none() {
                lists.push(terms);
                let outer = writer.renamed(arguments.clone()).sum(&outer);
                definitions.push(format!("{name} = {outer}"));
            }
            let is_whole = form.inner[0] == Sum::product(1, Vec::new());
            let quotient = if is_whole {
                name
            } else {
                format!("{name}/({first})")
            };
            let values = arguments.iter().zip(&mut inner);
            let mut pieces = vec![Piece::Formula(quotient), words(" at ")];
            pieces.extend(listed(
                values.map(|(u, value)| format!("{u} = {value}")),
                ", ",
            ));
            spelt.push(pieces);
        }
        let repeated = writer.named.iter().zip(&repeated);
        definitions.extend(repeated.map(|(name, sum)| format!("{name} = {}", writer.sum(sum))));
        let definitions = Statement::definitions(definitions);
        Self { spelt, definitions }
    }
}
