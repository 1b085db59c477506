//! The Wolfram Language.

use std::fmt::Display;

use miner_factored::Notation as TermNotation;

use super::{
    expression::{Notation, Writer},
    names::{exact, purpose, wrapped, writer},
    sheet::Sheet,
};
use crate::{Conditions, algebra::poly::Poly, roots::RootClause};

const NOTATION: Notation = Notation {
    times: "*",
    power: "#^@",
    number: "#",
    root: "Sqrt[Max[#, 0]]",
    absolute: "Abs[#]",
    relations: ["< 0", "== 0", "<= 0", "> 0", "!= 0", ">= 0"],
};

const ROOTS: &str = include_str!("../../templates/mathematica.txt");

/// The helpers' names start with `bfb`.
fn spell(name: &str) -> String {
    match miner_table::Language::Mathematica.spell(name) {
        name if name.starts_with("bfb") || name == "isBounded" => format!("my{name}"),
        name => name,
    }
}

fn joined(items: impl IntoIterator<Item = impl Display>, separator: &str) -> String {
    let items: Vec<String> = items.into_iter().map(|item| item.to_string()).collect();
    items.join(separator)
}

/// A definition. It may be broken anywhere, because its right side is in brackets.
fn define(name: &str, writer: &Writer, body: &str) -> String {
    let patterns = joined(writer.variables.iter().map(|name| format!("{name}_")), ", ");
    let lines = body
        .lines()
        .map(|line| wrapped(&format!("  {line}"), "\n      "));
    format!("{name}[{patterns}] := (\n{});\n\n", joined(lines, "\n"))
}

pub(super) fn package(conditions: &Conditions) -> String {
    let (family, free) = (&conditions.family, conditions.couplings());
    let coordinates = family.coordinate_names();
    let sheet = Sheet::for_code(conditions.written.as_ref().unwrap_or(&conditions.closed));
    let of_free = writer(NOTATION, &free, sheet.definitions.len(), spell);
    let of_family = writer(NOTATION, &coordinates, sheet.definitions.len(), spell);
    let own = if conditions.written.is_some() {
        &of_free
    } else {
        &of_family
    };

    let definitions = own.named.iter().zip(&sheet.definitions);
    let definitions = definitions.map(|(name, sum)| format!("{name} = {};\n", own.sum(sum)));
    let clauses = (sheet.lines.iter()).map(|line| {
        format!(
            "  (* {} *) Or[{}]",
            line.label,
            own.alternatives(line).join(", ")
        )
    });
    let body = format!(
        "Module[{{{}}},\n{}And[\n{}]]",
        own.named.join(", "),
        joined(definitions, ""),
        joined(clauses, ",\n")
    );
    let arguments = of_free.variables.join(", ");
    let degenerate = match conditions.roots.is_empty() {
        true => "",
        false => " It gives Indeterminate where a root is degenerate.",
    };
    let usage = format!(
        "(* {} Load it with Get, and call isBounded[{arguments}] with exact numbers.{degenerate} *)",
        purpose(conditions)
    );
    let mut code = wrapped(&usage, "\n   ") + "\n\n";
    if conditions.roots.is_empty() && conditions.written.is_some() {
        return code + &define("isBounded", own, &body);
    }

    code += &(define("bfbInequalities", own, &body) + ROOTS + "\n");
    let mut parts = vec![match conditions.written {
        Some(_) => format!("bfbInequalities[{arguments}]"),
        None => format!(
            "bfbInequalities @@ bfbBeside[bfbPoint, {{{}}}, {}, {}]",
            joined(&conditions.inward, ", "),
            conditions.formula.extent.degree,
            conditions.formula.extent.height
        ),
    }];
    for (number, clause) in (1..).zip(&conditions.roots) {
        code += &root_clause(clause, number);
        parts.push(format!("bfbClause{number}[bfbPoint]"));
    }
    let point = joined(
        family
            .embedding
            .iter()
            .map(|poly| of_free.sum(&exact(poly))),
        ", ",
    );
    let body = format!(
        "With[{{bfbPoint = Rationalize[{{{point}}}, 0]}},\nAnd[{}]]",
        parts.join(", ")
    );
    code + &define("isBounded", &of_free, &body)
}

fn root_clause(clause: &RootClause, number: usize) -> String {
    let factor = &clause.factor;
    let names = |stem: &str, count: usize| -> Vec<String> {
        (1..=count).map(|k| format!("{stem}[{k}]")).collect()
    };
    let (inner, outer) = (
        names("bfbX", clause.direction.len()),
        names("bfbU", factor.arguments.len()),
    );
    let sum = |poly: &Poly| TermNotation::PLAIN.sum(poly.terms().iter(), &inner);
    let arguments = factor.arguments.iter().map(|[re, im]| match im.is_zero() {
        true => sum(re),
        false => format!("{} + I*({})", sum(re), sum(im)),
    });
    let divisors = factor
        .divisors
        .iter()
        .map(|(poly, power)| format!("{{{}, {power}}}", sum(poly)));
    let parts = [
        TermNotation::PLAIN.sum(factor.sum.terms.iter(), &outer),
        format!("{{{}}}", joined(arguments, ", ")),
        format!("{{{}}}", joined(divisors, ", ")),
        format!("{{{}}}", joined(&clause.direction, ", ")),
        clause.degree.to_string(),
        format!("{{{}}}", joined(clause.tests.iter().map(sum), ", ")),
    ];
    let parts = parts.map(|part| wrapped(&format!("  {part}"), "\n    "));
    format!(
        "(* {} *)\nbfbClause{number} = bfbNoRoot[\n{}];\n\n",
        clause.label,
        parts.join(",\n")
    )
}
