//! A Python module: the algebra of scripts/read_table.py, followed by the table's formulas.

use std::io::{self, Write};

use miner_factored::{Combination, Notation, Symbol, Terms};
use rug::Integer;

use super::{Export, comment};

const READER: &str = include_str!("../../templates/reader.txt");
const IMPORTS: &str = "from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from fractions import Fraction
from functools import cache
from math import lcm
from typing import Any, NamedTuple";
const NOTATION: Notation = Notation {
    times: "*",
    power: ["**", ""],
};
/// Python's compiler recurses over a sum, so a longer one is written as data.
const FORMULA_TERMS: usize = 100;
/// Python refuses decimal literals of more than 4,300 digits.
const DECIMAL_BITS: u32 = 14_000;

pub(super) fn write(export: &Export, out: &mut dyn Write) -> io::Result<()> {
    let (names, polynomial) = (&export.names, export.table.polynomial());
    let couplings: String = names
        .couplings
        .iter()
        .map(|name| format!("{name}, "))
        .collect();
    let values = names.couplings.join(", ");
    let (monic, remark) = match export.is_monic() {
        true => ("True", ", and monic"),
        false => ("False", ""),
    };
    writeln!(out, "\"\"\"{}\n", export.description().join("\n"))?;
    writeln!(out, "coefficients({values})")?;
    writeln!(
        out,
        "    is the exact polynomial in lam, lowest power first{remark}."
    )?;
    writeln!(out, "factors({couplings}lam)")?;
    writeln!(
        out,
        "    lists the factors in any arithmetic: fractions, floats or symbols."
    )?;
    if export.coefficients.is_some() {
        writeln!(out, "expanded({values})")?;
        writeln!(
            out,
            "    lists the coefficients in any arithmetic, lowest power first."
        )?;
    }
    let algebra = READER
        .split("# --- ")
        .nth(1)
        .and_then(|part| part.split_once('\n'));
    writeln!(
        out,
        "\"\"\"\n\n{IMPORTS}\n{}",
        algebra.map_or("", |part| part.1).trim_end()
    )?;

    let head = format!("def factors({couplings}lam, I=1j):");
    let constant = match export.coefficients {
        Some(coefficients) => {
            write_expanded(export, coefficients, out)?;
            let sum = format!("sum(_c*lam**_k for _k, _c in enumerate(expanded({values})))");
            writeln!(out, "\n\n{head}\n    return [Factor(lambda: {sum}, 1, 1)]")?;
            "1".into()
        }
        None => {
            write_factors(export, &head, out)?;
            let constant = &polynomial.constant;
            format!(
                "{}, {}",
                literal(constant.numer()),
                literal(constant.denom())
            )
        }
    };
    writeln!(out, "\n\ndef coefficients({values}):")?;
    writeln!(
        out,
        "    return multiply_out(factors, [{values}], Fraction({constant}), {monic})"
    )
}

fn write_factors(export: &Export, head: &str, out: &mut dyn Write) -> io::Result<()> {
    let (names, polynomial) = (&export.names, export.table.polynomial());
    let combinations = polynomial.combinations.iter().map(|c| &c.terms);
    write_data("_COMBINATION", combinations, out)?;
    write_data("_TERMS", polynomial.term_lists.iter(), out)?;
    writeln!(out, "\n\n{head}")?;
    for (index, entry) in polynomial.combinations.iter().enumerate() {
        let value = combination(export, entry, &format!("_COMBINATION{index}"));
        writeln!(out, "    {} = {value}", names.combinations[index])?;
    }
    writeln!(out, "    return [")?;
    for factor in &polynomial.factors {
        let terms = &polynomial.term_lists[factor.term_list];
        let data = format!("_TERMS{}", factor.term_list);
        let numerator = sum(terms, &names.of_all(&factor.arguments), &data);
        let powers = factor.divisors.iter();
        let powers = powers.map(|&(c, power)| (names.of(Symbol::Combination(c)), power.into()));
        let mut divisor = String::new();
        NOTATION.append(&mut divisor, &1, powers);
        writeln!(out, "        # {}", comment(&factor.label))?;
        let multiplicity = factor.multiplicity;
        writeln!(
            out,
            "        Factor(lambda: {numerator}, {divisor}, {multiplicity}),"
        )?;
    }
    writeln!(out, "    ]")
}

fn write_expanded(
    export: &Export,
    coefficients: &[Combination],
    out: &mut dyn Write,
) -> io::Result<()> {
    write_data("_POWER", coefficients.iter().map(|c| &c.terms), out)?;
    let values = export.names.couplings.join(", ");
    writeln!(out, "\n\ndef expanded({values}):\n    return [")?;
    for (power, coefficient) in coefficients.iter().enumerate() {
        let value = combination(export, coefficient, &format!("_POWER{power}"));
        writeln!(out, "        {value},")?;
    }
    writeln!(out, "    ]")
}

fn is_formula(terms: &Terms) -> bool {
    let short = |(number, _): (&Integer, _)| number.significant_bits() <= DECIMAL_BITS;
    terms.len() <= FORMULA_TERMS && terms.iter().all(short)
}

fn literal(number: &Integer) -> String {
    match number.significant_bits() <= DECIMAL_BITS {
        true => number.to_string(),
        false => format!("{number:#x}"),
    }
}

/// Defines the lists that are no formulas, as `prefix` and their index.
fn write_data<'a>(
    prefix: &str,
    lists: impl Iterator<Item = &'a Terms>,
    out: &mut dyn Write,
) -> io::Result<()> {
    for (index, terms) in lists.enumerate().filter(|(_, terms)| !is_formula(terms)) {
        writeln!(out, "\n\n{prefix}{index} = [")?;
        for (number, exponents) in terms.iter() {
            let exponents: String = exponents.iter().map(|e| format!("{e},")).collect();
            writeln!(out, "    ({}, ({exponents})),", literal(number))?;
        }
        writeln!(out, "]")?;
    }
    Ok(())
}

fn sum(terms: &Terms, names: &[&str], data: &str) -> String {
    match is_formula(terms) {
        true => NOTATION.sum(terms.iter(), names),
        false => format!("evaluate({data}, [{}])", names.join(", ")),
    }
}

fn combination(export: &Export, entry: &Combination, data: &str) -> String {
    let sum = sum(&entry.terms, &export.names.of_all(&entry.arguments), data);
    match entry.denominator == 1 {
        true => sum,
        false => format!("({sum})*Fraction(1, {})", literal(&entry.denominator)),
    }
}
