//! Tests on polynomials that are written by hand.

mod evaluation;
mod printing;

use miner_factored::{Combination, Factor, Factored, Symbol, Terms};

/// A polynomial in a, b and c. A name that starts with `C` is a combination, and `i` is the unit.
struct Builder(Factored);

impl Builder {
    fn new() -> Self {
        Self(Factored {
            couplings: ["a", "b", "c"].map(String::from).into(),
            constant: 1.into(),
            combinations: Vec::new(),
            term_lists: Vec::new(),
            factors: Vec::new(),
        })
    }

    fn combination(mut self, text: &str, denominator: u32) -> Self {
        let (terms, arguments) = parse(text);
        self.0.combinations.push(Combination {
            name: format!("C{}", self.0.combinations.len()),
            arguments,
            terms,
            denominator: denominator.into(),
        });
        self
    }

    fn factor(mut self, text: &str, degree: usize, power: u64, divisors: &[(usize, u32)]) -> Self {
        let (terms, arguments) = parse(text);
        self.0.factors.push(Factor {
            label: "test".into(),
            multiplicity: power,
            degree,
            term_list: self.0.term_lists.len(),
            arguments,
            divisors: divisors.into(),
        });
        self.0.term_lists.push(terms);
        self
    }
}

fn parse(text: &str) -> (Terms, Vec<Symbol>) {
    let (names, form) = miner_model::parse_polynomial(text).unwrap();
    let mut terms = Terms::new(names.len());
    for (exponents, coefficient) in form.iter().rev() {
        terms.push(coefficient.re.numer().clone(), exponents);
    }
    let symbol = |name: &String| match name.as_str() {
        "λ" => Symbol::Eigenvalue,
        "i" => Symbol::ImaginaryUnit,
        "a" | "b" | "c" => Symbol::Coupling("abc".find(name).unwrap()),
        _ => Symbol::Combination(name[1..].parse().unwrap()),
    };
    (terms, names.iter().map(symbol).collect())
}
