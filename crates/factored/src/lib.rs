//! Characteristic polynomials in factored form, and their evaluation.
//!
//! Multiplied out, most characteristic polynomials would fit on no disk. A [`Factored`] keeps the
//! factors apart, writes a large one in the few combinations of couplings that it depends on, and
//! lets several share one list of terms.
//!
//! ```
//! use miner_factored::{Factor, Factored, Symbol, Terms};
//!
//! // (a − λ)²
//! let mut terms = Terms::new(2);
//! terms.push(1.into(), &[1, 0]);
//! terms.push((-1).into(), &[0, 1]);
//! let square = Factored {
//!     couplings: vec!["a".into()],
//!     constant: 1.into(),
//!     combinations: Vec::new(),
//!     term_lists: vec![terms],
//!     factors: vec![Factor {
//!         label: "x alone".into(),
//!         multiplicity: 2,
//!         degree: 1,
//!         term_list: 0,
//!         arguments: vec![Symbol::Coupling(0), Symbol::Eigenvalue],
//!         divisors: Vec::new(),
//!     }],
//! };
//! assert_eq!(square.printer().factor(0), "a - λ");
//! assert_eq!(square.evaluate(&[3.into()])?, [9, -6, 1]);
//! # Ok::<(), miner_factored::Error>(())
//! ```

#![forbid(unsafe_code)]

mod bounds;
mod error;
mod exact;
mod expand;
mod interpolate;
mod modular;
mod notation;
mod point;
mod readable;
mod ring;
mod summation;
mod validate;

use rug::{Integer, Rational};

pub use error::Error;
pub use exact::FactorValue;
pub use expand::{Expansion, ExpansionSize};
pub use miner_flint::Terms;
pub use notation::{Names, Notation};
pub use readable::Printer;

/// What a variable of a list of terms stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Symbol {
    /// An entry of [`Factored::couplings`].
    Coupling(usize),
    /// The eigenvalue λ.
    Eigenvalue,
    /// The imaginary unit.
    ImaginaryUnit,
    /// An entry of [`Factored::combinations`].
    Combination(usize),
}

/// A named polynomial in the couplings, λ, the imaginary unit and earlier combinations.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Combination {
    /// A name that no coupling and no other combination has.
    pub name: String,
    /// What each variable of `terms` stands for.
    pub arguments: Vec<Symbol>,
    /// The numerator.
    pub terms: Terms,
    /// A positive integer that divides the terms' sum.
    pub denominator: Integer,
}

/// One factor: a list of terms at its arguments, divided by its divisors.
///
/// The division is exact, so a factor is a polynomial in the couplings and λ even where a divisor
/// vanishes.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Factor {
    /// Where its roots come from, such as "neutral".
    pub label: String,
    /// The power to which it occurs.
    pub multiplicity: u64,
    /// Its degree in λ for generic couplings, without the multiplicity.
    pub degree: usize,
    /// An entry of [`Factored::term_lists`].
    pub term_list: usize,
    /// What each variable of the term list stands for.
    pub arguments: Vec<Symbol>,
    /// Entries of [`Factored::combinations`], each with the power that is divided out.
    pub divisors: Vec<(usize, u32)>,
}

/// A polynomial in λ and the couplings: a constant times a product of powers of factors.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Factored {
    /// The couplings that are symbolic, in the model's order.
    pub couplings: Vec<String>,
    /// The constant in front.
    pub constant: Rational,
    /// Abbreviations that the factors use.
    pub combinations: Vec<Combination>,
    /// The factors' terms. A factor and its dual share one list.
    pub term_lists: Vec<Terms>,
    /// The factors.
    pub factors: Vec<Factor>,
}

impl Factored {
    /// The degree in λ for generic couplings.
    pub fn degree(&self) -> u64 {
        let degree = |factor: &Factor| factor.multiplicity.saturating_mul(factor.degree as u64);
        self.factors.iter().map(degree).fold(0, u64::saturating_add)
    }

    /// The number of stored terms. A list that several factors share counts once.
    pub fn terms(&self) -> usize {
        self.term_lists.iter().map(Terms::len).sum()
    }
}
