//! The conditions as a reader is told them.

use rug::Rational;

use super::{
    expression::Writer,
    factors::{Factors, beside},
    names::{exact, fresh},
    sentence::{Piece, Statement, Style, joined, listed, words},
    sheet::Sheet,
};
use crate::{Conditions, algebra::poly::Poly};

/// Closed clauses with more terms are not even tried on a reader, if there is another form.
const HOPELESS_TERMS: usize = 3000;

/// Everything after the heading. Clauses are stated by their roots only if that saves a fifth.
pub(super) fn statements(conditions: &Conditions, style: &Style) -> Vec<Statement> {
    let Some(by_roots) = conditions.for_readers.as_deref() else {
        return statements_of(conditions, style);
    };
    let literals = conditions.closed.iter().flat_map(|clause| &clause.literals);
    let terms: usize = literals.flat_map(|l| &l.factors).map(Poly::len).sum();
    let (short, long) = rayon::join(
        || statements_of(by_roots, style),
        || (terms <= HOPELESS_TERMS).then(|| statements_of(conditions, style)),
    );
    let length = |all: &[Statement]| all.iter().map(|s| joined(&s.0).len()).sum::<usize>();
    long.filter(|long| 4 * length(long) <= 5 * length(&short))
        .unwrap_or(short)
}

fn statements_of(conditions: &Conditions, style: &Style) -> Vec<Statement> {
    let (family, arrow) = (&conditions.family, style.arrow);
    let free: Vec<String> = conditions
        .couplings()
        .into_iter()
        .map(String::from)
        .collect();
    let coordinates = family.coordinate_names();
    let (clauses, variables) = match &conditions.written {
        Some(written) => (written, &free),
        None => (&conditions.closed, &coordinates),
    };
    let sheet = Sheet::for_readers(clauses);
    let taken = [&free[..], &coordinates[..]].concat();
    let writer = |variables: &[String]| Writer {
        notation: style.notation,
        variables: variables.iter().map(|name| (style.name)(name)).collect(),
        named: fresh("x", &taken)
            .take(sheet.definitions.len())
            .map(|x| (style.name)(&x))
            .collect(),
    };
    let (own, of_family) = (writer(variables), writer(&coordinates));

    if sheet.lines.iter().any(|line| line.alternatives.is_empty()) {
        let never = "never: the top-degree part has no positive minimum. Where it is flat, \
                     the lower-order terms decide.";
        return vec![Statement(vec![words(never)], None)];
    }
    let mut statements = Vec::new();
    for line in &sheet.lines {
        let mut pieces = listed(own.alternatives(line), " or ");
        for (index, flip) in line.flips.iter().enumerate() {
            let joint = if index == 0 {
                " and the same with "
            } else {
                " and with "
            };
            pieces.extend([words(","), Piece::Break, words(joint)]);
            for (place, name) in flip.iter().map(|sum| own.sum(sum)).enumerate() {
                pieces.extend((place > 0).then(|| words(", ")));
                pieces.push(Piece::Formula(format!("{name} {arrow} -{name}")));
            }
        }
        statements.push(Statement(pieces, Some(line.label.clone())));
    }
    let mut definitions: Vec<String> = (own.named.iter().zip(&sheet.definitions))
        .map(|(name, sum)| format!("{name} = {}", own.sum(sum)))
        .collect();
    let inward = conditions.written.as_ref().map(|_| &conditions.inward[..]);
    let factors = Factors::new(&conditions.roots, style, &of_family, &taken, inward);
    statements.extend(factors.clauses);
    if statements.is_empty() {
        return vec![Statement(vec![words("always")], None)];
    }

    if conditions.written.is_none() || !conditions.roots.is_empty() {
        let of_free = writer(&free);
        for (name, poly) in of_family.variables.iter().zip(&family.embedding) {
            let value = of_free.sum(&exact(poly).times(&Rational::from((1, &family.denominator))));
            definitions.extend((value != *name).then(|| format!("{name} = {value}")));
        }
    }
    statements.extend(Statement::definitions(definitions));
    statements.extend(factors.explanations);
    if conditions.written.is_none() {
        let mut pieces = vec![words(
            "An expression that is 0 counts with the sign that it has at ",
        )];
        pieces.extend(beside(style, &of_family, &conditions.inward));
        statements.push(Statement(pieces, None));
    }
    statements
}
