//! What a reader is told of a clause that is stated by its factor, and not multiplied out.

use rug::Integer;

use super::{
    expression::{Base, Sum, Writer},
    names::{exact, fresh},
    sentence::{Piece, Statement, Style, listed, words},
    spelling::Speller,
};
use crate::{
    algebra::{poly::Poly, signs::Signs},
    roots::RootClause,
};

/// The clauses, and the sentences that explain them.
pub(super) struct Factors<'a> {
    style: &'a Style,
    /// For the coordinates of the family.
    writer: &'a Writer,
    lambda: &'a str,
    pub clauses: Vec<Statement>,
    pub explanations: Vec<Statement>,
}

impl<'a> Factors<'a> {
    /// `inward` is the direction that settles ties, unless the reader is told of it elsewhere.
    pub fn new(
        clauses: &[RootClause],
        style: &'a Style,
        writer: &'a Writer,
        taken: &[String],
        inward: Option<&[Integer]>,
    ) -> Self {
        let is_taken = writer.variables.iter().any(|v| v == style.lambda[0]);
        let mut factors = Self {
            style,
            writer,
            lambda: style.lambda[usize::from(is_taken)],
            clauses: Vec::new(),
            explanations: Vec::new(),
        };
        let Speller { spelt, definitions } = Speller::new(clauses, style, writer, taken);
        let names = fresh("f", taken).zip(fresh("z", taken));
        for ((clause, spelt), (f, z)) in clauses.iter().zip(spelt).zip(names) {
            let f = (style.name)(&f);
            match clause.is_explicit() {
                true => factors.push_explicit(clause, &f, &(style.name)(&z), spelt),
                false => factors.push_root(clause, &f, spelt),
            }
        }
        factors.explanations.extend(definitions);
        if clauses.iter().any(RootClause::is_explicit) {
            factors.explain_explicit(inward);
        }
        if !clauses.iter().all(RootClause::is_explicit) {
            factors.explain_roots();
        }
        factors
    }

    fn tests(&self, clause: &RootClause, signs: Signs) -> Vec<String> {
        let term = |name: &String| format!("t[{name}]");
        let of_terms = self
            .writer
            .renamed(self.writer.variables.iter().map(term).collect());
        let text = |test| {
            let (sum, signs) = exact(test).whole().1.with_a_plus(signs);
            format!(
                "{} {}",
                of_terms.sum(&sum),
                self.style.notation.relation(signs)
            )
        };
        clause.tests.iter().map(text).collect()
    }

    fn push_explicit(&mut self, clause: &RootClause, f: &str, root: &str, spelt: Vec<Piece>) {
        let (notation, d) = (self.style.notation, self.style.partial);
        let alternatives = [format!("{root} {}", notation.relation(Signs::POSITIVE))];
        let alternatives = alternatives
            .into_iter()
            .chain(self.tests(clause, Signs::AT_MOST_ZERO));
        let label = Some(clause.label.clone());
        (self.clauses).push(Statement(listed(alternatives, " or "), label));

        let mut pieces = match clause.degree {
            1 => vec![Piece::Formula(format!("{root} = {f}/{f}'"))],
            _ => {
                let square = notation.power.replace('@', "2");
                let square = square.replace('#', &format!("({f}')"));
                let radicand = format!("{square} - 2{0}{f}{0}{f}''", notation.times);
                let (sign, surd) = (self.style.either, notation.root.replace('#', &radicand));
                let formula = format!("{root} = ({f}' {sign} {surd})/{f}''");
                vec![Piece::Formula(formula), words(" takes each real value")]
            }
        };
        let derivatives = self.writer.variables.iter().map(|x| format!("{d}/{d}{x}"));
        let along = Poly::linear(clause.direction.len(), &clause.direction);
        pieces.extend([
            words(". The prime is "),
            Piece::Formula(
                self.writer
                    .renamed(derivatives.collect())
                    .sum(&exact(&along)),
            ),
            words(", and "),
            Piece::Formula(f.into()),
            words(" is "),
        ]);
        pieces.extend(spelt.into_iter().chain([words(".")]));
        self.explanations.push(Statement(pieces, None));
    }

    fn explain_explicit(&mut self, inward: Option<&[Integer]>) {
        let d = self.style.partial;
        let mut pieces = vec![
            words("In a clause on "),
            Piece::Formula("z".into()),
            words(", "),
            Piece::Formula(format!("t[X] = {d}z/{d}X")),
            words(" is the value of the term that the coupling "),
            Piece::Formula("X".into()),
            words(" multiplies."),
        ];
        if let Some(inward) = inward {
            pieces.push(words(
                " Where a denominator or a test is 0, take the clause at ",
            ));
            pieces.extend(beside(self.style, self.writer, inward));
        }
        self.explanations.push(Statement(pieces, None));
    }

    fn push_root(&mut self, clause: &RootClause, f: &str, spelt: Vec<Piece>) {
        let lambda = self.lambda;
        let name = || Piece::Formula(format!("{f}({lambda})"));
        let root = format!(
            "{lambda} {}",
            self.style.notation.relation(Signs::AT_MOST_ZERO)
        );
        let mut pieces = vec![name(), words(" has no root "), Piece::Formula(root)];
        pieces.extend((!clause.tests.is_empty()).then(|| words(" with ")));
        pieces.extend(listed(self.tests(clause, Signs::POSITIVE), " and "));
        (self.clauses).push(Statement(pieces, Some(clause.label.clone())));

        let degree = words(&format!(", of degree {}, is ", clause.degree));
        let mut pieces = vec![name(), degree];
        pieces.extend(spelt.into_iter().chain([words(", with ")]));
        pieces.extend(shifts(self.style, self.writer, &clause.direction, lambda));
        pieces.push(words("."));
        self.explanations.push(Statement(pieces, None));
    }

    fn explain_roots(&mut self) {
        let (lambda, d) = (self.lambda, self.style.partial);
        let pieces = vec![
            Piece::Formula(format!("t[X] = -({d}f/{d}X)/({d}f/{d}{lambda})")),
            words(" at the root is the value there of the term that the coupling "),
            Piece::Formula("X".into()),
            words(
                " multiplies. Where a root is multiple, a degree drops or a test is 0, decide nearby points instead.",
            ),
        ];
        self.explanations.push(Statement(pieces, None));
    }
}

/// `a → a − 2·λ` for each coupling that moves.
fn shifts(style: &Style, writer: &Writer, direction: &[Integer], by: &str) -> Vec<Piece> {
    let mut writer = writer.renamed(writer.variables.clone());
    writer.named.push(by.to_owned());
    let moving = direction.iter().enumerate().filter(|step| *step.1 != 0);
    let shift = |(index, step): (usize, &Integer)| {
        let moved = Sum::from(Base::Named(0)).times(&(-step.clone()).into());
        let sum = Sum([Sum::from(Base::Variable(index)).0, moved.0].concat());
        let (name, arrow) = (&writer.variables[index], style.arrow);
        format!("{name} {arrow} {}", writer.sum(&sum))
    };
    listed(moving.map(shift), ", ")
}

/// The end of a sentence that names the point beside a tie.
pub(super) fn beside(style: &Style, writer: &Writer, inward: &[Integer]) -> Vec<Piece> {
    let mut pieces = shifts(style, writer, inward, style.epsilon);
    let small = Piece::Formula(format!("{} > 0", style.epsilon));
    pieces.extend([words(" for small "), small, words(".")]);
    pieces
}
