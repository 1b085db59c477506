//! Expressions as they are printed, and their text in any notation.

use rug::{Integer, Rational, ops::Pow};

use crate::algebra::{radical::split_integer_square, signs::Signs, span::content};

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Base {
    Variable(usize),
    /// An entry of a sheet's definitions.
    Named(usize),
    Root(Sum),
    Absolute(Sum),
    Group(Sum),
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Term {
    pub powers: Vec<(Base, u16)>,
    pub number: Rational,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Sum(pub Vec<Term>);

impl Base {
    pub fn inner(&self) -> Option<&Sum> {
        match self {
            Self::Variable(_) | Self::Named(_) => None,
            Self::Absolute(sum) | Self::Root(sum) | Self::Group(sum) => Some(sum),
        }
    }

    /// Roughly its length in print.
    pub fn cost(&self) -> usize {
        self.inner().map_or(3, |sum| sum.cost() + 2)
    }
}

impl From<Base> for Sum {
    fn from(base: Base) -> Self {
        let powers = vec![(base, 1)];
        Self(vec![Term {
            powers,
            number: 1.into(),
        }])
    }
}

impl Sum {
    /// `number` times powers of sums. Only a sum of several terms gets brackets.
    pub fn product(number: impl Into<Rational>, factors: Vec<(Self, u16)>) -> Self {
        let mut term = Term {
            powers: Vec::new(),
            number: number.into(),
        };
        for (sum, exponent) in factors.into_iter().filter(|factor| factor.1 > 0) {
            match &sum.0[..] {
                [] => return Self::default(),
                [only] => {
                    term.number *= only.number.clone().pow(u32::from(exponent));
                    term.powers
                        .extend(only.powers.iter().map(|(b, e)| (b.clone(), e * exponent)));
                }
                _ => term.powers.push((Base::Group(sum), exponent)),
            }
        }
        term.powers.sort();
        term.powers.dedup_by(|next, kept| {
            let is_same = next.0 == kept.0;
            kept.1 += if is_same { next.1 } else { 0 };
            is_same
        });
        Self(Vec::from_iter((!term.number.is_zero()).then_some(term)))
    }

    pub fn times(mut self, number: &Rational) -> Self {
        self.0.iter_mut().for_each(|term| term.number *= number);
        self
    }

    /// An inequality, turned round if all its terms are negative.
    pub fn with_a_plus(self, signs: Signs) -> (Self, Signs) {
        match self.0.iter().all(|term| term.number < 0) {
            true => (self.times(&(-1).into()), -signs),
            false => (self, signs),
        }
    }

    pub fn cost(&self) -> usize {
        let power = |(base, exponent): &(Base, u16)| base.cost() + usize::from(*exponent > 1);
        let term = |term: &Term| {
            let is_plain = *term.number.as_abs() == 1 && !term.powers.is_empty();
            let digits =
                term.number.numer().significant_bits() + term.number.denom().significant_bits();
            let number = if is_plain { 0 } else { 1 + digits as usize / 5 };
            2 + number + term.powers.iter().map(power).sum::<usize>()
        };
        self.0.iter().map(term).sum()
    }

    /// The sum with each base replaced, from the inside out.
    pub fn map(&self, replace: &impl Fn(Base) -> Self) -> Self {
        let power = |(base, exponent): &(Base, u16)| {
            let base = match base {
                Base::Absolute(sum) => Base::Absolute(sum.map(replace)),
                Base::Root(sum) => Base::Root(sum.map(replace)),
                Base::Group(sum) => Base::Group(sum.map(replace)),
                plain => plain.clone(),
            };
            (replace(base), *exponent)
        };
        let term =
            |term: &Term| Self::product(&term.number, term.powers.iter().map(power).collect()).0;
        Self(self.0.iter().flat_map(term).collect())
    }

    /// A positive number, and the sum over it, which has whole numbers alone.
    pub fn whole(&self) -> (Rational, Self) {
        let inner = self.map(&|base| match base {
            Base::Group(sum) => {
                let sign = if sum.0.iter().all(|term| term.number < 0) {
                    -1
                } else {
                    1
                };
                let (number, sum) = sum.times(&sign.into()).over_content();
                Self::product(number * sign, vec![(sum, 1)])
            }
            Base::Absolute(sum) => {
                let (number, sum) = sum.over_content();
                Self::from(Base::Absolute(sum)).times(&number)
            }
            Base::Root(sum) => {
                let (number, sum) = sum.over_content();
                let (outside, inside) =
                    split_integer_square(Integer::from(number.numer() * number.denom()));
                let root = Base::Root(sum.times(&inside.into()));
                Self::from(root).times(&(outside, number.denom()).into())
            }
            plain => plain.into(),
        });
        inner.over_content()
    }

    /// Also opens brackets that nothing multiplies, and starts with a positive term if there is one.
    fn over_content(self) -> (Rational, Self) {
        let number = content(self.0.iter().map(|term| &term.number));
        let is_alone = self.0.len() == 1;
        let open = |term: Term| match &term.powers[..] {
            [(Base::Group(sum), 1)] if is_alone => sum.clone().times(&term.number).0,
            _ => vec![term],
        };
        let mut terms: Vec<Term> = self
            .times(&number.clone().recip())
            .0
            .into_iter()
            .flat_map(open)
            .collect();
        if let Some(first) = terms.iter().position(|term| term.number > 0) {
            terms[..=first].rotate_right(1);
        }
        (number, Self(terms))
    }

    /// The value in doubles, with the operations in the order in which they are printed.
    pub fn approximate(&self, variables: &[f64], named: &[f64]) -> f64 {
        let power = |(base, exponent): &(Base, u16)| {
            let value = match base {
                Base::Variable(index) => variables[*index],
                Base::Named(index) => named[*index],
                Base::Absolute(sum) => sum.approximate(variables, named).abs(),
                Base::Root(sum) => sum.approximate(variables, named).max(0.0).sqrt(),
                Base::Group(sum) => sum.approximate(variables, named),
            };
            value.powi((*exponent).into())
        };
        let term = |term: &Term| {
            term.powers
                .iter()
                .map(power)
                .fold(term.number.to_f64(), |a, b| a * b)
        };
        self.0.iter().map(term).sum()
    }
}

/// How a language writes expressions. In each pattern `#` stands for the operand.
#[derive(Clone, Copy)]
pub(super) struct Notation {
    pub times: &'static str,
    /// `@` stands for the exponent.
    pub power: &'static str,
    pub number: &'static str,
    pub root: &'static str,
    pub absolute: &'static str,
    /// <, =, ≤, >, ≠ and ≥, each with its 0.
    pub relations: [&'static str; 6],
}

impl Notation {
    /// What is written after an expression that has one of these signs.
    pub fn relation(&self, signs: Signs) -> &'static str {
        let all = [
            Signs::NEGATIVE,
            Signs::ZERO,
            Signs::AT_MOST_ZERO,
            Signs::POSITIVE,
            Signs::NOT_ZERO,
            Signs::AT_LEAST_ZERO,
        ];
        let index = all.iter().position(|&own| own == signs);
        self.relations[index.expect("a literal that stays can hold and can fail")]
    }
}

/// A notation with a name for each variable and definition.
pub(super) struct Writer {
    pub notation: Notation,
    pub variables: Vec<String>,
    pub named: Vec<String>,
}

impl Writer {
    /// The same notation with other variables, and no definitions.
    pub fn renamed(&self, variables: Vec<String>) -> Self {
        Self {
            notation: self.notation,
            variables,
            named: Vec::new(),
        }
    }

    pub fn sum(&self, sum: &Sum) -> String {
        let mut text = String::new();
        for term in &sum.0 {
            text += match (text.is_empty(), term.number < 0) {
                (true, false) => "",
                (true, true) => "-",
                (false, false) => " + ",
                (false, true) => " - ",
            };
            let size = term.number.clone().abs();
            let number = (size != 1 || term.powers.is_empty())
                .then(|| self.notation.number.replace('#', &size.to_string()));
            let powers = term.powers.iter().map(|(base, exponent)| match exponent {
                1 => self.base(base),
                _ => (self.notation.power.replace('@', &exponent.to_string()))
                    .replace('#', &self.base(base)),
            });
            text += &number
                .into_iter()
                .chain(powers)
                .collect::<Vec<_>>()
                .join(self.notation.times);
        }
        if text.is_empty() {
            self.notation.number.replace('#', "0")
        } else {
            text
        }
    }

    fn base(&self, base: &Base) -> String {
        match base {
            Base::Variable(index) => self.variables[*index].clone(),
            Base::Named(index) => self.named[*index].clone(),
            Base::Absolute(sum) => self.notation.absolute.replace('#', &self.sum(sum)),
            Base::Root(sum) => self.notation.root.replace('#', &self.sum(sum)),
            Base::Group(sum) => format!("({})", self.sum(sum)),
        }
    }
}
