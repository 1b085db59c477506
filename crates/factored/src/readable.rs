//! Factors as a person would write them.
//!
//! Several forms are tried and the shortest wins: the plain sum; the sum collected by powers of λ;
//! and, where λ only shifts some of the variables, as on the diagonal of a determinant, the sum
//! collected by the shifted variables. What is collected is factored.

use std::collections::BTreeMap;

use miner_flint::{MPoly, Terms};
use rug::{Integer, Rational};

use crate::{Factored, Names, Notation, Symbol, ring::Ring};

/// A longer sum is printed as it is, and so is one of a higher degree.
const TIDIED_TERMS: usize = 200;
const TIDIED_DEGREE: u16 = 24;

/// A number, and bases with their exponents.
type Product = (Integer, Vec<(String, u64)>);

/// Writes the parts of a polynomial that has passed [`Factored::validate`].
///
/// Its methods panic if there is no factor or combination at the index.
#[derive(Clone, Debug)]
pub struct Printer<'a> {
    polynomial: &'a Factored,
    names: Names,
    notation: Notation,
}

impl Factored {
    /// A printer with the polynomial's own [`names`](Self::names), and `*` and `^`.
    pub fn printer(&self) -> Printer<'_> {
        Printer::new(self, self.names(), Notation::PLAIN)
    }
}

impl<'a> Printer<'a> {
    /// A printer with other names or another notation.
    pub fn new(polynomial: &'a Factored, names: Names, notation: Notation) -> Self {
        Self {
            polynomial,
            names,
            notation,
        }
    }

    /// The whole polynomial, with an entry of `bases` standing for each factor.
    pub fn product(&self, bases: &[String]) -> String {
        // The constant of H is often a huge power of two, and reads better as one.
        let [open, close] = self.notation.power;
        let short = |part: &Integer| match part.significant_bits() {
            bits @ 20.. if part.is_power_of_two() => format!("2{open}{}{close}", bits - 1),
            _ => part.to_string(),
        };
        let constant = &self.polynomial.constant;
        let sign = if constant.is_negative() { "-" } else { "" };
        let mut number = format!("{sign}{}", short(&constant.numer().as_abs()));
        if !constant.is_integer() {
            number += &format!("/{}", short(constant.denom()));
        }
        let multiplicities = self.polynomial.factors.iter().map(|f| f.multiplicity);
        let mut text = String::new();
        self.notation.append(
            &mut text,
            &number,
            bases.iter().map(String::as_str).zip(multiplicities),
        );
        text
    }

    /// One factor without its multiplicity, such as `(a - λ)*(c - λ) - b^2`.
    pub fn factor(&self, index: usize) -> String {
        let factor = &self.polynomial.factors[index];
        let sum = self.sum(
            &self.polynomial.term_lists[factor.term_list],
            &factor.arguments,
        );
        match self.divisor(index) {
            Some(divisor) => format!("({sum})/{divisor}"),
            None => sum,
        }
    }

    /// The product of a factor's divisors as it can follow a `/`, if it has any.
    pub fn divisor(&self, index: usize) -> Option<String> {
        let divisors = &self.polynomial.factors[index].divisors;
        let power = |&(c, power): &(usize, u32)| (self.names.combinations[c].clone(), power.into());
        let product = self.join(vec![(1.into(), divisors.iter().map(power).collect())]);
        match divisors.len() {
            0 => None,
            1 => Some(product),
            _ => Some(format!("({product})")),
        }
    }

    /// What a combination stands for.
    pub fn combination(&self, index: usize) -> String {
        let combination = &self.polynomial.combinations[index];
        let sum = self.sum(&combination.terms, &combination.arguments);
        match &combination.denominator {
            one if *one == 1 => sum,
            denominator if combination.terms.len() == 1 => format!("{sum}/{denominator}"),
            denominator => format!("({sum})/{denominator}"),
        }
    }

    fn sum(&self, terms: &Terms, arguments: &[Symbol]) -> String {
        let names = self.names.of_all(arguments);
        let plain = self.plain(terms, &names);
        let low = terms.degrees().iter().all(|&d| d <= TIDIED_DEGREE);
        let small = low && terms.len() <= TIDIED_TERMS && names.len() <= TIDIED_TERMS;
        let eigenvalue = arguments.iter().position(|&s| s == Symbol::Eigenvalue);
        let Some(eigenvalue) = eigenvalue.filter(|_| small) else {
            return plain;
        };
        let mut bases = vec![None; names.len()];
        bases[eigenvalue] = Some(names[eigenvalue].to_owned());
        let by_powers = self.collected(terms, &names, &bases);
        let forms = [
            Some(plain),
            self.shifted(terms, &names, eigenvalue),
            by_powers,
        ];
        let shortest = forms
            .into_iter()
            .flatten()
            .min_by_key(|form| form.chars().count());
        shortest.unwrap_or_default()
    }

    fn plain(&self, terms: &Terms, names: &[&str]) -> String {
        let product = |(c, e): (&Integer, &[u16])| (c.clone(), powers(names.iter().copied(), e));
        self.join(terms.iter().map(product).collect())
    }

    /// The sum, with `b - a` for `-a + b`.
    fn join(&self, mut products: Vec<Product>) -> String {
        if matches!(&products[..], [first, second] if first.0 < 0 && second.0 > 0) {
            products.reverse();
        }
        let mut text = String::new();
        for (coefficient, powers) in &products {
            let powers = powers.iter().map(|(base, e)| (base.as_str(), *e));
            self.notation.append(&mut text, coefficient, powers);
        }
        if text.is_empty() { "0".into() } else { text }
    }

    /// The sum collected by the variables that have an entry in `bases`, which is printed for them.
    fn collected(&self, terms: &Terms, names: &[&str], bases: &[Option<String>]) -> Option<String> {
        let mut groups = BTreeMap::new();
        for (coefficient, exponents) in terms.iter() {
            let split = |(&e, base): (&u16, &Option<_>)| base.as_ref().map_or((0, e), |_| (e, 0));
            let (outer, inner): (Vec<u16>, Vec<u16>) =
                exponents.iter().zip(bases).map(split).unzip();
            let group = groups
                .entry(outer)
                .or_insert_with(|| Terms::new(names.len()));
            group.push(coefficient.clone(), &inner);
        }
        let mut products = Vec::new();
        for (outer, group) in groups.iter().rev() {
            let (constant, factors) = MPoly::from_terms(group).factor()?;
            let mut parts = Vec::new();
            for (factor, multiplicity) in factors {
                let sum = self.plain(&factor.to_terms()?, names);
                let bracketed = factor.len() > 1;
                parts.push((
                    if bracketed { format!("({sum})") } else { sum },
                    multiplicity,
                ));
            }
            parts.sort_by_key(|(text, _)| (text.starts_with('('), text.clone()));
            parts.extend(powers(
                bases.iter().map(|base| base.as_deref().unwrap_or("")),
                outer,
            ));
            products.push((constant, parts));
        }
        Some(self.join(products))
    }

    /// The sum F(x, λ) as F(x − bλ, 0), if there is such a b and it brings in no fractions.
    fn shifted(&self, terms: &Terms, names: &[&str], eigenvalue: usize) -> Option<String> {
        let shifts = shifts(terms, eigenvalue)?;
        let base = |(&name, shift): (&&str, &Rational)| {
            let mut text = String::new();
            self.notation.append(&mut text, shift.denom(), [(name, 1)]);
            self.notation.append(
                &mut text,
                &*shift.numer().as_neg(),
                [(names[eigenvalue], 1)],
            );
            (!shift.is_zero()).then(|| format!("({text})"))
        };
        let bases: Vec<_> = names.iter().zip(&shifts).map(base).collect();
        let mut at_zero = Terms::new(names.len());
        for (coefficient, exponents) in terms.iter().filter(|term| term.1[eigenvalue] == 0) {
            let scales = shifts.iter().zip(exponents);
            let scale: Integer = scales.map(|(b, &e)| b.denom().power(e.into())).product();
            let (quotient, remainder) = coefficient.clone().div_rem(scale);
            at_zero.push(remainder.is_zero().then_some(quotient)?, exponents);
        }
        self.collected(&at_zero, names, &bases)
    }
}

fn powers<'a>(names: impl Iterator<Item = &'a str>, exponents: &[u16]) -> Vec<(String, u64)> {
    let powers = names.zip(exponents).filter(|power| *power.1 > 0);
    powers
        .map(|(name, &e)| (name.to_owned(), e.into()))
        .collect()
}

/// A solution b of Σ b_i ∂F/∂x_i + ∂F/∂λ = 0, by Gauss–Jordan elimination.
fn shifts(terms: &Terms, eigenvalue: usize) -> Option<Vec<Rational>> {
    let width = terms.variables();
    let mut equations = BTreeMap::new();
    for (coefficient, exponents) in terms.iter() {
        for variable in (0..width).filter(|&variable| exponents[variable] > 0) {
            let mut monomial = exponents.to_vec();
            monomial[variable] -= 1;
            let row = equations
                .entry(monomial)
                .or_insert_with(|| vec![Rational::new(); width]);
            row[variable] += coefficient.clone() * exponents[variable];
        }
    }
    let mut rows: Vec<Vec<Rational>> = equations.into_values().collect();
    let mut pivots = Vec::new();
    for column in (0..width).filter(|&column| column != eigenvalue) {
        let rank = pivots.len();
        let Some(found) = (rank..rows.len()).find(|&row| !rows[row][column].is_zero()) else {
            continue;
        };
        let pivot = rows.swap_remove(found);
        for row in &mut rows {
            let ratio = Rational::from(&row[column] / &pivot[column]);
            for (entry, other) in row.iter_mut().zip(&pivot) {
                *entry -= Rational::from(&ratio * other);
            }
        }
        rows.insert(rank, pivot);
        pivots.push(column);
    }
    let mut shifts = vec![Rational::new(); width];
    for (row, &column) in rows.iter().zip(&pivots) {
        shifts[column] = -Rational::from(&row[eigenvalue] / &row[column]);
    }
    let rest = &rows[pivots.len()..];
    rest.iter()
        .all(|row| row[eigenvalue].is_zero())
        .then_some(shifts)
}
