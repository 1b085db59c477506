//! Plain text and LaTeX.

use miner_table::typeset_name;

use super::{
    expression::Notation,
    names::{subject, wrapped},
    prose::statements,
    sentence::{Piece, Statement, Style, joined},
};
use crate::Conditions;

const PLAIN: Style = Style {
    notation: Notation {
        times: "*",
        power: "#^@",
        number: "#",
        root: "sqrt(#)",
        absolute: "|#|",
        relations: ["< 0", "= 0", "<= 0", "> 0", "!= 0", ">= 0"],
    },
    name: str::to_owned,
    lambda: ["λ", "μ"],
    epsilon: "ε",
    arrow: "->",
    partial: "∂",
    either: "±",
    unit: "I",
};

const LATEX: Style = Style {
    notation: Notation {
        times: "\\,",
        power: "#^{@}",
        number: "#",
        root: "\\sqrt{#}",
        absolute: "|#|",
        relations: ["< 0", "= 0", "\\le 0", "> 0", "\\ne 0", "\\ge 0"],
    },
    name: typeset_name,
    lambda: ["\\lambda", "\\hat\\lambda"],
    epsilon: "\\varepsilon",
    arrow: "\\to",
    partial: "\\partial ",
    either: "\\pm",
    unit: "\\mathrm{i}",
};

/// A statement up to this long stays on one line, with its label beside it.
const SHORT: usize = 76;

pub(super) fn text(conditions: &Conditions) -> String {
    let statements = statements(conditions, &PLAIN);
    let labelled = statements.iter().filter(|statement| statement.1.is_some());
    let lengths = labelled.map(|statement| joined(&statement.0).chars().count());
    let width = lengths.filter(|&length| length <= SHORT).max().unwrap_or(0);
    let mut text = format!(
        "{} is bounded from below if and only if\n",
        subject(conditions)
    );
    for Statement(pieces, label) in &statements {
        let line = joined(pieces);
        text += &match label {
            None => wrapped(&line, "\n        "),
            Some(label) if line.chars().count() <= SHORT => format!("  {line:width$}   [{label}]"),
            Some(label) => {
                let parts = pieces.split(|piece| matches!(piece, Piece::Break));
                let parts = parts
                    .map(|part| wrapped(&format!("    {}", joined(part).trim()), "\n        "));
                format!("  [{label}]\n{}", parts.collect::<Vec<_>>().join("\n"))
            }
        };
        text.push('\n');
    }
    text
}

fn heading(conditions: &Conditions) -> Statement {
    let name = conditions.family.given.name().replace('_', "-");
    let mut pieces = vec![Piece::Words(format!("The potential of {name}"))];
    for (index, (name, value)) in conditions.family.fixed_values().enumerate() {
        pieces.push(Piece::Words(
            if index == 0 { " with " } else { ", " }.into(),
        ));
        pieces.push(Piece::Formula(format!("{} = {value}", typeset_name(name))));
    }
    pieces.push(Piece::Words(" is bounded from below if and only if".into()));
    Statement(pieces, None)
}

/// A label with its fields' names as formulas.
fn label_pieces(conditions: &Conditions, label: &str) -> Vec<Piece> {
    let fields = conditions.family.given.space().fields();
    let is_separator = |c: char| " ,:;".contains(c);
    let piece = |word: &str| {
        let name = word.trim_end_matches(is_separator);
        match fields.iter().any(|field| field.name == name) {
            true => vec![
                Piece::Formula(typeset_name(name)),
                Piece::Words(word[name.len()..].into()),
            ],
            false => vec![Piece::Words(word.into())],
        }
    };
    label
        .split_inclusive(is_separator)
        .flat_map(piece)
        .collect()
}

/// Formulas are set in running text, where TeX breaks long ones by itself.
pub(super) fn document(conditions: &Conditions) -> String {
    let running = |pieces: &[Piece]| -> String {
        let texts = pieces.iter().map(|piece| match piece {
            Piece::Words(text) if text == " or " => " \\quad or \\quad ".into(),
            Piece::Words(text) => text.clone(),
            Piece::Formula(formula) => format!("${formula}$"),
            Piece::Break => String::new(),
        });
        texts.collect()
    };
    let (mut items, mut after) = (String::new(), String::new());
    for Statement(pieces, label) in statements(conditions, &LATEX) {
        match label.map(|label| running(&label_pieces(conditions, &label))) {
            Some(label) => {
                let item = format!(
                    "\\item {} \\hspace*{{\\fill}}\\mbox{{\\small [{label}]}}",
                    running(&pieces)
                );
                items += &(wrapped(&item, "\n  ") + "\n");
            }
            None => after += &format!("\n{}\n", wrapped(running(&pieces).trim(), "\n  ")),
        }
    }
    if !items.is_empty() {
        items = format!("\\begin{{enumerate}}\n{items}\\end{{enumerate}}\n");
    }
    format!(
        "\\documentclass{{article}}\n\\usepackage[margin=2cm]{{geometry}}\n\\begin{{document}}\n\
         \\raggedright\n\n{}\n{items}{after}\n\\end{{document}}\n",
        running(&heading(conditions).0)
    )
}

pub(super) fn aligned(conditions: &Conditions) -> String {
    let row = |pieces: &[Piece], is_long: bool| -> String {
        let texts = pieces.iter().map(|piece| match piece {
            Piece::Words(text) => format!("\\text{{{text}}}"),
            Piece::Formula(formula) => formula.clone(),
            Piece::Break => if is_long { " \\\\\n& \\qquad " } else { " " }.into(),
        });
        texts.collect()
    };
    let all = [heading(conditions)]
        .into_iter()
        .chain(statements(conditions, &LATEX));
    let rows = all.map(|Statement(pieces, label)| {
        let formula = row(
            &pieces,
            label.is_some() && row(&pieces, false).len() > 2 * SHORT,
        );
        let label = label.map(|label| {
            format!(
                " \\qquad [{}]",
                row(&label_pieces(conditions, &label), false)
            )
        });
        format!("& {formula}{}", label.unwrap_or_default())
    });
    format!(
        "\\begin{{aligned}}\n{}\n\\end{{aligned}}",
        rows.collect::<Vec<_>>().join(" \\\\\n")
    )
}
