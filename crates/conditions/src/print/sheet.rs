//! Closed clauses as expressions, with names for what they repeat.

use std::{cell::RefCell, collections::BTreeMap};

use super::{
    expression::{Base, Sum, Writer},
    tidy::Tidier,
};
use crate::{
    algebra::{poly::Poly, radical::root_variable, signs::Signs},
    closed::clause::Clause,
};

/// What a name must save, in the units of [`Sum::cost`], for a reader to gain by it.
const WORTH_A_NAME: usize = 20;
/// In a program, a bracket that costs more gets a name in any case.
const LONGEST_BRACKET: usize = 400;

pub(super) struct Line {
    pub label: String,
    /// At least one of the sums has one of its signs.
    pub alternatives: Vec<(Sum, Signs)>,
    /// It must also hold with the signs of each of these sets changed. They are variables, or a square root.
    pub flips: Vec<Vec<Sum>>,
}

#[derive(Default)]
pub(super) struct Sheet {
    pub lines: Vec<Line>,
    /// Each uses only earlier ones.
    pub definitions: Vec<Sum>,
    pub tidier: Tidier,
}

impl Sheet {
    /// One line for each clause, as a program tests it.
    pub fn for_code(clauses: &[Clause]) -> Self {
        let mut sheet = Self::default();
        sheet.lines = clauses.iter().map(|clause| sheet.line(clause)).collect();
        sheet.name_repeats();
        sheet.name_long_brackets();
        sheet.finished()
    }

    pub fn for_readers(clauses: &[Clause]) -> Self {
        let mut sheet = Self::default();
        sheet.push_merged(clauses);
        // A root whose sign is to be changed needs a name, since other definitions may hold it.
        while let Some(root) = sheet.flipped_root() {
            sheet.name(root);
        }
        sheet.name_repeats();
        sheet.finished()
    }

    /// The same sums with names for what they repeat, and the definitions of those names.
    pub fn abbreviated(sums: Vec<Sum>) -> (Vec<Sum>, Vec<Sum>) {
        let mut sheet = Self::default();
        sheet.lines.push(Line {
            label: String::new(),
            alternatives: sums.into_iter().map(|sum| (sum, Signs::ANY)).collect(),
            flips: Vec::new(),
        });
        sheet.name_repeats();
        sheet.order_definitions();
        let sums = sheet.lines.into_iter().flat_map(|line| line.alternatives);
        (sums.map(|(sum, _)| sum).collect(), sheet.definitions)
    }

    /// A polynomial, with the root of `radicand` for its last variable.
    pub fn expression(&mut self, poly: &Poly, radicand: Option<&Poly>) -> Sum {
        let root = radicand.map(|radicand| self.root(radicand));
        self.tidier.sum(poly).map(&|base| match &root {
            Some(root) if base == Base::Variable(root_variable(poly)) => root.clone(),
            _ => base.into(),
        })
    }

    pub fn line(&mut self, clause: &Clause) -> Line {
        let mut alternatives = Vec::new();
        for literal in &clause.literals {
            let factors = literal
                .factors
                .iter()
                .map(|f| (self.expression(f, clause.radicand.as_ref()), 1));
            let product = Sum::product(1, factors.collect());
            let (sum, negated) = (product.whole().1, product.times(&(-1).into()).whole().1);
            let has_plus = |sum: &Sum| sum.0.iter().any(|term| term.number > 0);
            let is_turned =
                has_plus(&negated) && (!has_plus(&sum) || literal.signs == Signs::NEGATIVE);
            alternatives.push(if is_turned {
                (negated, -literal.signs)
            } else {
                (sum, literal.signs)
            });
        }
        Line {
            label: clause.label.clone(),
            alternatives,
            flips: Vec::new(),
        }
    }

    fn sums(&mut self) -> impl Iterator<Item = &mut Sum> {
        let of_lines = self.lines.iter_mut().flat_map(|line| {
            let alternatives = line.alternatives.iter_mut().map(|(sum, _)| sum);
            alternatives.chain(line.flips.iter_mut().flatten())
        });
        of_lines.chain(&mut self.definitions)
    }

    fn flipped_root(&self) -> Option<Base> {
        let flipped = self.lines.iter().flat_map(|line| &line.flips).flatten();
        let mut powers = flipped.flat_map(|sum| &sum.0).flat_map(|term| &term.powers);
        powers
            .find(|(base, _)| base.inner().is_some())
            .map(|power| power.0.clone())
    }

    /// Names the repeated part that saves the most, until none saves enough.
    fn name_repeats(&mut self) {
        loop {
            let mut counts = BTreeMap::new();
            for sum in self.sums() {
                count(&bracketed(sum), &mut counts);
            }
            let saving =
                |(base, count): &(Base, usize)| ((base.cost() - 3) * (count - 1)).saturating_sub(3);
            let best = counts
                .into_iter()
                .max_by_key(saving)
                .filter(|best| saving(best) >= WORTH_A_NAME);
            let Some((chosen, _)) = best else {
                break;
            };
            self.name(chosen);
        }
    }

    fn name(&mut self, chosen: Base) {
        let name = Sum::from(Base::Named(self.definitions.len()));
        let replace = |base: Base| match canonical(&base) {
            (own, sign) if own == chosen => name.clone().times(&sign.into()),
            _ => base.into(),
        };
        for sum in self.sums() {
            *sum = opened(bracketed(sum).map(&replace));
        }
        self.definitions.push(opened(chosen.into()));
    }

    /// Compilers limit the length of a statement.
    fn name_long_brackets(&mut self) {
        let (first, named) = (self.definitions.len(), RefCell::new(Vec::new()));
        let replace = |base: Base| match base {
            Base::Group(sum) if sum.cost() > LONGEST_BRACKET => {
                named.borrow_mut().push(sum);
                Base::Named(first + named.borrow().len() - 1).into()
            }
            other => Sum::from(other),
        };
        self.sums()
            .for_each(|sum| *sum = opened(bracketed(sum).map(&replace)));
        self.definitions.extend(named.into_inner());
    }

    fn finished(mut self) -> Self {
        self.order_definitions();
        for (sum, signs) in self
            .lines
            .iter_mut()
            .flat_map(|line| &mut line.alternatives)
        {
            (*sum, *signs) = std::mem::take(sum).with_a_plus(*signs);
        }
        self
    }

    /// Renumbers the definitions in the order in which the lines need them.
    fn order_definitions(&mut self) {
        fn visit(sum: &Sum, definitions: &[Sum], order: &mut Vec<usize>) {
            for (base, _) in sum.0.iter().flat_map(|term| &term.powers) {
                match base {
                    Base::Named(index) if !order.contains(index) => {
                        visit(&definitions[*index], definitions, order);
                        order.push(*index);
                    }
                    _ => base
                        .inner()
                        .into_iter()
                        .for_each(|inner| visit(inner, definitions, order)),
                }
            }
        }
        let mut order = Vec::new();
        for (sum, _) in self.lines.iter().flat_map(|line| &line.alternatives) {
            visit(sum, &self.definitions, &mut order);
        }
        self.definitions = order
            .iter()
            .map(|&old| self.definitions[old].clone())
            .collect();
        let renumber = |base| match base {
            Base::Named(old) => {
                Base::Named(order.iter().position(|&o| o == old).unwrap_or(old)).into()
            }
            other => Sum::from(other),
        };
        self.sums().for_each(|sum| *sum = sum.map(&renumber));
    }

    /// Whether the lines hold, in doubles. Flips are not taken into account.
    pub fn holds_in_doubles(&self, variables: &[f64]) -> bool {
        let mut named = Vec::new();
        for sum in &self.definitions {
            named.push(sum.approximate(variables, &named));
        }
        let holds = |(sum, signs): &(Sum, Signs)| {
            let sign = sum.approximate(variables, &named).partial_cmp(&0.0);
            sign.is_some_and(|sign| signs.meets(sign.into()))
        };
        self.lines
            .iter()
            .all(|line| line.alternatives.iter().any(holds))
    }
}

impl Line {
    /// How many of the definitions it and the lines before it need.
    pub fn definitions_needed(&self) -> usize {
        fn needed(sum: &Sum) -> usize {
            let of_base = |(base, _): &(Base, u16)| match base {
                Base::Named(index) => index + 1,
                _ => base.inner().map_or(0, needed),
            };
            sum.0
                .iter()
                .flat_map(|term| &term.powers)
                .map(of_base)
                .max()
                .unwrap_or(0)
        }
        self.alternatives
            .iter()
            .map(|(sum, _)| needed(sum))
            .max()
            .unwrap_or(0)
    }
}

impl Writer {
    pub fn alternatives(&self, line: &Line) -> Vec<String> {
        let text = |(sum, signs): &(Sum, Signs)| {
            format!("{} {}", self.sum(sum), self.notation.relation(*signs))
        };
        line.alternatives.iter().map(text).collect()
    }
}

fn bracketed(sum: &Sum) -> Sum {
    Sum::product(1, vec![(sum.clone(), 1)])
}

fn opened(sum: Sum) -> Sum {
    match &sum.0[..] {
        [term] => match &term.powers[..] {
            [(Base::Group(inner), 1)] => inner.clone().times(&term.number),
            _ => sum,
        },
        _ => sum,
    }
}

/// One of a bracket and its negative, the same for both and for any order of the terms, and its sign.
fn canonical(base: &Base) -> (Base, i32) {
    let Base::Group(sum) = base else {
        return (base.clone(), 1);
    };
    let mut sorted = sum.clone();
    sorted.0.sort();
    let sign = if sorted.0.first().is_some_and(|term| term.number < 0) {
        -1
    } else {
        1
    };
    (Base::Group(sorted.times(&sign.into())), sign)
}

fn count(sum: &Sum, counts: &mut BTreeMap<Base, usize>) {
    for (base, _) in sum.0.iter().flat_map(|term| &term.powers) {
        if let Some(inner) = base.inner() {
            *counts.entry(canonical(base).0).or_default() += 1;
            count(inner, counts);
        }
    }
}
