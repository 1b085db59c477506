//! Terms as text.

use std::fmt::Display;

use rug::Integer;

use crate::{Factored, Symbol};

/// How products and powers are written.
#[derive(Clone, Copy, Debug)]
pub struct Notation {
    /// What stands between two factors.
    pub times: &'static str,
    /// What stands before an exponent, and after it.
    pub power: [&'static str; 2],
}

impl Notation {
    /// `2*a*b^3`
    pub const PLAIN: Self = Self {
        times: "*",
        power: ["^", ""],
    };

    /// Appends a term to a sum: `-2*a` if `text` is empty, and otherwise ` - 2*a`.
    pub fn append<'a>(
        self,
        text: &mut String,
        coefficient: &impl Display,
        powers: impl IntoIterator<Item = (&'a str, u64)>,
    ) {
        let number = coefficient.to_string();
        let size = number.trim_start_matches('-');
        *text += match (text.is_empty(), size.len() < number.len()) {
            (true, true) => "-",
            (true, false) => "",
            (false, true) => " - ",
            (false, false) => " + ",
        };
        let mut powers = powers.into_iter().filter(|power| power.1 > 0).peekable();
        let mut separator = "";
        if size != "1" || powers.peek().is_none() {
            *text += size;
            separator = self.times;
        }
        for (base, exponent) in powers {
            text.extend([separator, base]);
            if exponent > 1 {
                text.extend([self.power[0], &exponent.to_string(), self.power[1]]);
            }
            separator = self.times;
        }
    }

    /// The sum of `terms` in variables of these `names`. An empty sum is `0`.
    pub fn sum<'a>(
        self,
        terms: impl IntoIterator<Item = (&'a Integer, &'a [u16])>,
        names: &[impl AsRef<str>],
    ) -> String {
        let mut text = String::new();
        for (coefficient, exponents) in terms {
            let exponents = exponents.iter().map(|&exponent| exponent.into());
            self.append(
                &mut text,
                coefficient,
                names.iter().map(AsRef::as_ref).zip(exponents),
            );
        }
        if text.is_empty() { "0".into() } else { text }
    }
}

/// A name for each symbol.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Names {
    /// The names of the couplings.
    pub couplings: Vec<String>,
    /// The names of the combinations.
    pub combinations: Vec<String>,
    /// The name of λ.
    pub eigenvalue: String,
    /// The name of the imaginary unit.
    pub imaginary_unit: String,
}

impl Names {
    /// The name of one symbol.
    ///
    /// # Panics
    /// If it is a coupling or a combination that has none.
    pub fn of(&self, symbol: Symbol) -> &str {
        match symbol {
            Symbol::Coupling(index) => &self.couplings[index],
            Symbol::Combination(index) => &self.combinations[index],
            Symbol::Eigenvalue => &self.eigenvalue,
            Symbol::ImaginaryUnit => &self.imaginary_unit,
        }
    }

    /// The names of several.
    ///
    /// # Panics
    /// As [`of`](Self::of) does.
    pub fn of_all(&self, symbols: &[Symbol]) -> Vec<&str> {
        symbols.iter().map(|&symbol| self.of(symbol)).collect()
    }
}

impl Factored {
    /// The polynomial's own names, with `λ` and `I`. Those two get primes where they are taken.
    pub fn names(&self) -> Names {
        let couplings = self.couplings.clone();
        let combinations: Vec<String> = self.combinations.iter().map(|c| c.name.clone()).collect();
        let [eigenvalue, imaginary_unit] = ["λ", "I"].map(|name| {
            let mut name = name.to_owned();
            while couplings.contains(&name) || combinations.contains(&name) {
                name.push('\'');
            }
            name
        });
        Names {
            couplings,
            combinations,
            eigenvalue,
            imaginary_unit,
        }
    }
}
