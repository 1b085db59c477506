//! Mathematica, Singular and Macaulay2.
//!
//! Each gets the same lists of polynomials in its own syntax, and then a fixed piece of code from
//! `templates/` that substitutes values into them. The combinations are variables of the ring, because
//! a large factor is hopeless in the couplings themselves.

use std::{
    io::{self, Write},
    ops::Range,
};

use miner_factored::{Combination, Notation, Symbol, Terms};

use super::{Export, comment};

/// Parsers nest a long sum or take quadratic time over it, so brackets hold at most this many parts.
const GROUP: usize = 32;

pub(super) struct Syntax {
    comment: [&'static str; 2],
    call: [&'static str; 2],
    list: [&'static str; 2],
    /// What makes a polynomial of a bracket that may hold only a number.
    polynomial: &'static str,
    /// The words that declare an integer, a fraction and a list.
    types: [&'static str; 3],
    /// An entry of the list of coefficients, counted from 0.
    coefficient: fn(usize) -> String,
    /// The declarations of couplings and combinations, with the imaginary unit or without.
    ring: fn(&[String], &[String], bool) -> String,
    code: &'static str,
}

pub(super) const MATHEMATICA: Syntax = Syntax {
    comment: ["(* ", " *)"],
    call: ["[", "]"],
    list: ["{", "}"],
    polynomial: "",
    types: ["", "", ""],
    coefficient: |power| format!("charCoefficients[[{}]]", power + 1),
    ring: |couplings, combinations, _| {
        let [couplings, combinations] = [couplings, combinations].map(|names| names.join(", "));
        format!("charCouplings = {{{couplings}}};\ncharCombinationNames = {{{combinations}}};")
    },
    code: include_str!("../../templates/mathematica.txt"),
};

pub(super) const SINGULAR: Syntax = Syntax {
    comment: ["// ", ""],
    call: ["(", ")"],
    list: ["list(", ")"],
    polynomial: "poly",
    types: ["int ", "number ", "list "],
    coefficient: |power| format!("charCoefficients[{}]", power + 1),
    ring: |couplings, combinations, complex| {
        let variables = variables(couplings, combinations).join(", ");
        match complex {
            true => format!("ring charRing = (0, imag), ({variables}), dp;\nminpoly = imag^2 + 1;"),
            false => format!("ring charRing = 0, ({variables}), dp;"),
        }
    },
    code: include_str!("../../templates/singular.txt"),
};

pub(super) const MACAULAY2: Syntax = Syntax {
    comment: ["-- ", ""],
    call: ["(", ")"],
    list: ["{", "}"],
    polynomial: "",
    types: ["", "", ""],
    coefficient: |power| format!("(charCoefficients#{power})"),
    ring: |couplings, combinations, complex| {
        let variables = variables(couplings, combinations).join(", symbol ");
        let field = match complex {
            true => "(toField(QQ[symbol imag]/(imag^2 + 1)))",
            false => "QQ",
        };
        format!("charRing = {field}[symbol {variables}];")
    },
    code: include_str!("../../templates/macaulay2.txt"),
};

fn variables(couplings: &[String], combinations: &[String]) -> Vec<String> {
    [couplings, &["lam".into(), "eps".into()], combinations].concat()
}

impl Syntax {
    pub fn write(&self, export: &Export, out: &mut dyn Write) -> io::Result<()> {
        let (names, polynomial) = (&export.names, export.table.polynomial());
        let [open, close] = self.comment;
        for line in export.description().into_iter().chain(self.usage(export)) {
            writeln!(out, "{open}{line}{close}")?;
        }
        let factors = polynomial.factors.iter().map(|factor| &factor.arguments);
        let mut arguments = factors.chain(polynomial.combinations.iter().map(|c| &c.arguments));
        let complex = arguments.any(|arguments| arguments.contains(&Symbol::ImaginaryUnit));
        let ring = match export.coefficients {
            Some(_) => (self.ring)(&names.couplings, &[], false),
            None => (self.ring)(&names.couplings, &names.combinations, complex),
        };
        let integer = self.types[0];
        writeln!(out, "\n{ring}")?;
        writeln!(
            out,
            "{integer}charCouplingCount = {};",
            names.couplings.len()
        )?;
        writeln!(out, "{integer}charMonic = {};", u8::from(export.is_monic()))?;
        match export.coefficients {
            Some(coefficients) => self.write_expanded(export, coefficients, out)?,
            None => self.write_factors(export, out)?,
        }
        out.write_all(self.code.as_bytes())
    }

    fn usage(&self, export: &Export) -> [String; 4] {
        let [open, close] = self.call;
        let values = format!("{open}{}{close}", export.names.couplings.join(", "));
        let monic = match export.is_monic() {
            true => "; at numbers it is monic",
            false => "",
        };
        [
            "Put numbers or polynomials in the place of the couplings:".into(),
            format!("  charPoly{values} is the polynomial in lam{monic}."),
            format!("  charFactors{values} lists its factors and their multiplicities."),
            match export.coefficients {
                Some(_) => "charCoefficients holds the coefficients, lowest power of lam first.",
                None => "charNumerators and charDivisors hold the factors as the table has them.",
            }
            .into(),
        ]
    }

    fn write_factors(&self, export: &Export, out: &mut dyn Write) -> io::Result<()> {
        let (names, polynomial) = (&export.names, export.table.polynomial());
        let [open, close] = self.comment;
        writeln!(
            out,
            "{}charConstant = {};",
            self.types[1], polynomial.constant
        )?;
        let combinations = polynomial.combinations.iter().zip(&names.combinations);
        self.list(
            "charCombinations",
            combinations,
            out,
            |(entry, name), out| {
                writeln!(out, "{open}{name}{close}")?;
                self.combination(export, entry, out)
            },
        )?;
        self.list("charNumerators", &polynomial.factors, out, |factor, out| {
            writeln!(out, "{open}{}{close}", comment(&factor.label))?;
            let terms = &polynomial.term_lists[factor.term_list];
            self.sum(terms, &names.of_all(&factor.arguments), out)
        })?;
        self.list("charDivisors", &polynomial.factors, out, |factor, out| {
            let powers = factor.divisors.iter();
            let powers = powers.map(|&(c, power)| (names.of(Symbol::Combination(c)), power.into()));
            let mut product = String::new();
            Notation::PLAIN.append(&mut product, &1, powers);
            write!(out, "{}({product})", self.polynomial)
        })?;
        self.list(
            "charMultiplicities",
            &polynomial.factors,
            out,
            |factor, out| write!(out, "{}", factor.multiplicity),
        )
    }

    /// The coefficients, and their sum as the only factor.
    fn write_expanded(
        &self,
        export: &Export,
        coefficients: &[Combination],
        out: &mut dyn Write,
    ) -> io::Result<()> {
        self.list("charCoefficients", coefficients, out, |coefficient, out| {
            self.combination(export, coefficient, out)
        })?;
        self.list(
            "charNumerators",
            Some(0..coefficients.len()),
            out,
            |powers, out| {
                grouped(powers, out, &|powers| {
                    let terms = powers.map(|k| format!("{}*lam^{k}", (self.coefficient)(k)));
                    terms.collect::<Vec<_>>().join(" + ")
                })
            },
        )?;
        let ([open, close], [_, fraction, list]) = (self.list, self.types);
        writeln!(out, "{fraction}charConstant = 1;")?;
        writeln!(out, "{list}charCombinations = {open}{close};")?;
        writeln!(out, "{list}charDivisors = {open}1{close};")?;
        writeln!(out, "{list}charMultiplicities = {open}1{close};")
    }

    fn list<T>(
        &self,
        name: &str,
        items: impl IntoIterator<Item = T>,
        out: &mut dyn Write,
        write: impl Fn(T, &mut dyn Write) -> io::Result<()>,
    ) -> io::Result<()> {
        write!(out, "{}{name} = {}", self.types[2], self.list[0])?;
        for (index, item) in items.into_iter().enumerate() {
            writeln!(out, "{}", if index == 0 { "" } else { "," })?;
            write(item, out)?;
        }
        writeln!(out, "{};", self.list[1])
    }

    fn combination(
        &self,
        export: &Export,
        entry: &Combination,
        out: &mut dyn Write,
    ) -> io::Result<()> {
        if entry.denominator != 1 {
            write!(out, "(1/{})*", entry.denominator)?;
        }
        self.sum(&entry.terms, &export.names.of_all(&entry.arguments), out)
    }

    fn sum(&self, terms: &Terms, names: &[&str], out: &mut dyn Write) -> io::Result<()> {
        out.write_all(self.polynomial.as_bytes())?;
        grouped(0..terms.len(), out, &|range| {
            Notation::PLAIN.sum(range.map(|index| terms.term(index)), names)
        })
    }
}

/// A sum in brackets, as a tree whose leaves `sum` writes.
fn grouped(
    range: Range<usize>,
    out: &mut dyn Write,
    sum: &dyn Fn(Range<usize>) -> String,
) -> io::Result<()> {
    if range.len() <= GROUP {
        return write!(out, "({})", sum(range));
    }
    let step = GROUP.pow((range.len() - 1).ilog(GROUP));
    for start in range.clone().step_by(step) {
        out.write_all(if start == range.start { b"(" } else { b" +\n" })?;
        grouped(start..range.end.min(start + step), out, sum)?;
    }
    out.write_all(b")")
}
