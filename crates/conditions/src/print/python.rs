//! A Python module that computes as [`Conditions::is_bounded`] does.

use std::fmt::{Display, Write};

use super::{
    expression::Notation,
    names::{exact, purpose, wrapped, writer},
    sheet::Sheet,
};
use crate::{
    Conditions, algebra::poly::Poly, conditions::SQUEEZES, factor::Sum, roots::RootClause,
};

const NOTATION: Notation = Notation {
    times: "*",
    power: "#**@",
    number: "#",
    root: "_sqrt(#)",
    absolute: "_sqrt((#)**2)",
    relations: ["< 0", "== 0", "<= 0", "> 0", "!= 0", ">= 0"],
};

const INTERFACE: &str = include_str!("../../templates/interface.txt");
const SURDS: &str = include_str!("../../templates/surds.txt");
const EXPLICIT: &str = include_str!("../../templates/explicit.txt");
const ROOTS: &str = include_str!("../../templates/roots.txt");

fn spell(name: &str) -> String {
    miner_table::Language::Python.spell(name)
}

fn list(items: impl IntoIterator<Item = impl Display>) -> String {
    let items: Vec<String> = items.into_iter().map(|item| item.to_string()).collect();
    format!("[{}]", items.join(", "))
}

/// Names hold no quotation marks or backslashes.
fn quoted(name: &str) -> String {
    format!("\"{name}\"")
}

pub(super) fn module(conditions: &Conditions) -> String {
    let (family, sheet) = (&conditions.family, Sheet::for_code(&conditions.closed));
    let (all, free) = (family.given.couplings(), conditions.couplings());
    let of_free = writer(NOTATION, &free, 0, spell);
    let own = writer(
        NOTATION,
        &family.coordinate_names(),
        sheet.definitions.len(),
        spell,
    );

    let example: Vec<String> = of_free
        .variables
        .iter()
        .map(|name| format!("{name}=1"))
        .collect();
    let mut code = format!(
        "\"\"\"{}\n\n{}\n\nValues are integers, fractions or strings such as \"-3/7\" and \"0.1\", and the \
         arithmetic is exact.\n\"\"\"\n\nfrom __future__ import annotations\n\nimport math as _math\n\
         from fractions import Fraction as _Fraction\n\n",
        wrapped(&purpose(conditions), "\n"),
        wrapped(
            &format!("    is_bounded({})", example.join(", ")),
            "\n        "
        ),
    );
    let mut line =
        |text: String| writeln!(code, "{}", wrapped(&text, "\n            ")).unwrap_or_default();
    let fixed = family
        .fixed_values()
        .map(|(name, value)| format!("({}, \"{value}\")", quoted(name)));
    let is_absent = |&c: &usize| !family.given.depends_on(c);
    let renamed = free
        .iter()
        .zip(&of_free.variables)
        .filter(|(_, new)| !all.contains(new));
    line(format!(
        "COUPLINGS = {}",
        list(free.iter().map(|name| quoted(name)))
    ));
    line(format!(
        "_ALIASES = dict({})",
        list(renamed.map(|(old, new)| format!("({}, {})", quoted(new), quoted(old))))
    ));
    line(format!("_FIXED = dict({})", list(fixed)));
    line(format!(
        "_WITHOUT_EFFECT = {}",
        list((0..all.len()).filter(is_absent).map(|c| quoted(&all[c])))
    ));
    line(format!("_INWARD = {}", list(&conditions.inward)));
    line(format!("_DEGREE = {}", conditions.formula.extent.degree));
    line(format!("_HEIGHT = {}", conditions.formula.extent.height));
    line(format!("_SQUEEZES = {}\n\n", list(SQUEEZES)));

    line(format!(
        "def _coordinates({}):",
        of_free.variables.join(", ")
    ));
    line(format!(
        "    return {}\n\n",
        list(
            family
                .embedding
                .iter()
                .map(|poly| of_free.sum(&exact(poly)))
        )
    ));
    line(format!("def _inequalities({}):", own.variables.join(", ")));
    let mut defined = 0;
    for clause in &sheet.lines {
        while defined < clause.definitions_needed() {
            let (name, value) = (&own.named[defined], own.sum(&sheet.definitions[defined]));
            let value = if value.len() > 60 {
                format!("({value})")
            } else {
                value
            };
            code += &(wrapped(&format!("    {name} = {value}"), "\n            ") + "\n");
            defined += 1;
        }
        let test = own.alternatives(clause).join(" or ");
        let test = format!(
            "    if not ({}):",
            if test.is_empty() { "False" } else { &test }
        );
        code += &format!(
            "    # {}\n{}\n        return False\n",
            clause.label,
            wrapped(&test, "\n            ")
        );
    }
    let has_explicit = conditions.roots.iter().any(RootClause::is_explicit);
    let has_root = has_explicit || code.contains("_sqrt(");
    code += "    return True\n\n\n";
    code += INTERFACE;
    if has_root {
        code += &format!("\n\n{SURDS}");
    }
    if conditions.roots.is_empty() {
        return code + "\n\n_ROOT_CLAUSES = []\n";
    }
    code += &format!("\n\n{ROOTS}\n\n");
    if has_explicit {
        code += &format!("{EXPLICIT}\n\n");
    }
    let mut sums: Vec<&Sum> = Vec::new();
    let mut clauses = String::new();
    for clause in &conditions.roots {
        let sum = &*clause.factor.sum;
        let index = sums
            .iter()
            .position(|known| known.terms == sum.terms)
            .unwrap_or_else(|| {
                code += &format!(
                    "_SUM{} = _Sum(\"\"\"\n{}\"\"\")\n",
                    sums.len(),
                    long_sum(sum)
                );
                sums.push(sum);
                sums.len() - 1
            });
        clauses += &root_clause(clause, index);
    }
    code + &format!("_ROOT_CLAUSES = [\n{clauses}]\n")
}

/// A term on each line: its coefficient, and the two halves of its exponents.
fn long_sum(sum: &Sum) -> String {
    let half = |exponents: &[u16]| {
        exponents
            .iter()
            .map(|e| format!("{e},"))
            .collect::<String>()
    };
    let term = |(coefficient, exponents): (_, &[u16])| {
        let (left, right) = exponents.split_at(sum.cut);
        format!("{coefficient}:{}:{}\n", half(left), half(right))
    };
    sum.terms.iter().map(term).collect()
}

/// Terms, each a coefficient and its variables with repetition.
fn short_sum(poly: &Poly) -> String {
    list(poly.terms().iter().map(|(coefficient, exponents)| {
        let repeated = exponents
            .iter()
            .enumerate()
            .flat_map(|(v, &e)| std::iter::repeat_n(v, e.into()));
        format!("({coefficient}, {})", list(repeated))
    }))
}

fn root_clause(clause: &RootClause, sum: usize) -> String {
    let factor = &clause.factor;
    let arguments = list(
        factor
            .arguments
            .iter()
            .map(|parts| list(parts.iter().map(short_sum))),
    );
    let divisors = list(
        factor
            .divisors
            .iter()
            .map(|(poly, power)| format!("({}, {power})", short_sum(poly))),
    );
    let mut fields = vec![
        format!("terms=_SUM{sum}"),
        format!("arguments={arguments}"),
        format!("divisors={divisors}"),
        format!("direction={}", list(&clause.direction)),
        format!("degree={}", clause.degree),
        format!("tests={}", list(clause.tests.iter().map(short_sum))),
    ];
    let extent = clause.extent();
    let class = extent.as_ref().map_or("_RootClause", |_| "_ExplicitClause");
    fields.extend(extent.map(|e| {
        format!(
            "extent=({}, 1 << {})",
            e.degree,
            e.height.significant_bits()
        )
    }));
    let line = |field: &String| wrapped(&format!("        {field},"), "\n            ");
    let fields: Vec<String> = fields.iter().map(line).collect();
    format!(
        "    # {}\n    {class}(\n{}\n    ),\n",
        clause.label,
        fields.join("\n")
    )
}
