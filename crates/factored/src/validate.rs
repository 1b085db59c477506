//! The checks that make a polynomial from an unknown source safe to work with.

use std::collections::HashSet;

use miner_flint::Terms;

use crate::{Error, Factor, Factored, Symbol, bounds::Bounds, point::plain_eigenvalue};

/// The largest total degree of a factor or a combination, once it is written in couplings and λ.
const TOTAL_DEGREE: u64 = 1 << 18;
/// The largest degree in λ of a factor that has to be interpolated, which takes quadratic time.
const INTERPOLATED_DEGREE: u64 = 1 << 12;
/// The largest degree in λ of the product.
const DEGREE: u64 = 1 << 48;
/// The most variables of a list of terms.
const VARIABLES: usize = 1 << 12;
/// The most bits that the numbers in a factor can come to when all symbols are small.
const BITS: u64 = 1 << 26;
/// One pass over all factors may take so many steps, and so many more for each stored term.
const STEPS: usize = 1 << 25;
const SHARING: usize = 64;

impl Factored {
    /// Checks that all indices, names and sizes make sense. It takes a few passes over the terms.
    ///
    /// This does not show that the divisors divide; evaluation does.
    ///
    /// # Errors
    /// [`Error::Malformed`], with the first fault.
    pub fn validate(&self) -> Result<(), Error> {
        self.check_structure()?;
        let steps = |f: &Factor| self.term_lists[f.term_list].len() + self.combinations.len();
        if self.factors.iter().map(steps).sum::<usize>() > STEPS + SHARING * self.terms() {
            let fault = "its factors share far more terms than those of any real table";
            return Err(Error::Malformed(fault.into()));
        }
        let total = Bounds::degrees(self, |_| 1).largest_step();
        let bits = Bounds::bits(self, |_| 1).largest_step();
        if total > TOTAL_DEGREE || bits > BITS || self.degree() > DEGREE {
            let fault = "its degrees or numbers are far larger than those of any real table";
            return Err(Error::Malformed(fault.into()));
        }
        let degrees = self.eigenvalue_degrees();
        for (index, factor) in self.factors.iter().enumerate() {
            let numerator = degrees.numerator(factor);
            if factor.degree as u64 > numerator {
                let fault = "states a higher degree than its terms have";
                return Err(Error::in_factor(index, fault));
            }
            let interpolated = plain_eigenvalue(factor, &degrees).is_none();
            if interpolated && numerator.max(degrees.divisor(factor)) > INTERPOLATED_DEGREE {
                let fault = format!("has a degree in λ past {INTERPOLATED_DEGREE} in combinations");
                return Err(Error::in_factor(index, &fault));
            }
        }
        Ok(())
    }

    fn check_structure(&self) -> Result<(), Error> {
        let mut seen = HashSet::new();
        let combinations = self.combinations.iter().map(|c| &c.name);
        let mut names = self.couplings.iter().chain(combinations);
        let unfit = |name: &str| name.is_empty() || name.contains(char::is_control);
        if let Some(name) = names.find(|name| unfit(name) || !seen.insert(*name)) {
            let fault = format!("the name {name:.80?} is used twice, or is no name");
            return Err(Error::Malformed(fault));
        }
        for (index, combination) in self.combinations.iter().enumerate() {
            let fault = self.arguments_fault(&combination.terms, &combination.arguments, index);
            let sign = (combination.denominator <= 0).then_some("has no positive denominator");
            if let Some(fault) = fault.or(sign) {
                let name = &combination.name;
                return Err(Error::Malformed(format!("combination {name} {fault}")));
            }
        }
        let known = self.combinations.len();
        for (index, factor) in self.factors.iter().enumerate() {
            let fault = match self.term_lists.get(factor.term_list) {
                None => Some("uses a term list that does not exist"),
                _ if factor.multiplicity == 0 => Some("has multiplicity 0"),
                _ if factor.label.contains(char::is_control) => Some("has an unprintable label"),
                _ if factor.divisors.iter().any(|&(divisor, _)| divisor >= known) => {
                    Some("has a divisor that does not exist")
                }
                _ if factor.divisors.iter().any(|&(_, power)| power == 0) => {
                    Some("has a divisor of power 0")
                }
                Some(terms) => self.arguments_fault(terms, &factor.arguments, known),
            };
            if let Some(fault) = fault {
                return Err(Error::in_factor(index, fault));
            }
        }
        Ok(())
    }

    fn arguments_fault(&self, terms: &Terms, arguments: &[Symbol], known: usize) -> Option<&str> {
        let undefined = |symbol: &Symbol| match *symbol {
            Symbol::Coupling(index) => index >= self.couplings.len(),
            Symbol::Combination(index) => index >= known,
            Symbol::Eigenvalue | Symbol::ImaginaryUnit => false,
        };
        if arguments.len() != terms.variables() || arguments.len() > VARIABLES {
            return Some("does not have one argument for each exponent");
        }
        let undefined = arguments.iter().any(undefined);
        undefined.then_some("uses a symbol that is not defined before it")
    }

    /// What every evaluation checks first.
    pub(crate) fn check_values(&self, given: usize) -> Result<(), Error> {
        let expected = self.couplings.len();
        if given != expected {
            return Err(Error::Values { expected, given });
        }
        self.validate()
    }
}
