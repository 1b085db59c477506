//! Characteristic polynomials in factored form, and their evaluation.

use rug::{Integer, Rational};

pub use miner_flint::Terms;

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
