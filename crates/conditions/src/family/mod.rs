//! The family of potentials whose table the conditions come from.

mod moments;
mod operators;
mod source;
mod steps;
mod table;

use std::collections::BTreeMap;

use miner_model::Model;
use rug::{Integer, Rational, ops::Pow};

use crate::{
    Error,
    algebra::{
        poly::Poly,
        span::{Span, add_multiple, content, whole},
    },
};
pub(crate) use moments::Block;
use operators::{Form, Halves};

/// A model with some couplings fixed, and the least family that holds it and has every term that the
/// tests for real fields need.
///
/// That family is usually the model itself. It is smaller where fixed couplings bring a symmetry,
/// and larger where the model lacks a term that its symmetry allows.
#[derive(Clone, Debug)]
pub struct Family {
    /// The model as it was given, and the values of its fixed couplings.
    pub(crate) given: Model,
    pub(crate) fixed: Vec<Option<Rational>>,
    /// The couplings of `given` that are symbolic and occur.
    pub(crate) free: Vec<usize>,
    model: Model,
    /// The couplings of `model` that are the family's coordinates. Any other is 0.
    pub(crate) coordinates: Vec<usize>,
    /// Each coordinate times `denominator`, in the free couplings and one more variable.
    pub(crate) embedding: Vec<Poly>,
    pub(crate) denominator: Integer,
    /// The coordinates of N^k.
    pub(crate) norm: Vec<Rational>,
    /// The directions in which λ shifts the couplings before the last one, which is `norm`.
    pub(crate) steps: Vec<Vec<Integer>>,
    pub(crate) blocks: Vec<Block>,
    /// The fields in groups that no term tells apart, each with couplings that vanish only with it.
    pub(crate) fields: Vec<(Vec<String>, Vec<Integer>)>,
}

impl Family {
    /// `fixed` has one entry for each of the model's couplings; `None` leaves it symbolic.
    ///
    /// # Errors
    /// [`Error::Invalid`] if the number of entries is wrong, and [`Error::Refused`] if there are too
    /// many fields for the tests.
    pub fn new(model: &Model, fixed: &[Option<Rational>]) -> Result<Self, Error> {
        let count = model.couplings().len();
        if fixed.len() != count {
            let (name, given) = (model.name(), fixed.len());
            return Err(Error::Invalid(format!(
                "{name} has {count} couplings, and {given} were given"
            )));
        }
        let too_large = || {
            Error::Refused(format!(
                "the tests for real fields cannot be derived: {} has too many fields or terms for \
                 them. `miner check` and `miner scan` decide its points",
                model.name()
            ))
        };
        let is_free = |&c: &usize| fixed[c].is_none() && model.depends_on(c);
        let free: Vec<usize> = (0..count).filter(is_free).collect();
        let parts = parts(model, fixed, &free);
        let halves =
            Halves::new(model.space().weights(), model.order() / 2).ok_or_else(too_large)?;
        let norm = steps::norm_power(model, &steps::all_fields(model));
        let start: Vec<Form> = parts.values().rev().chain([&norm]).cloned().collect();
        let (span, algebra) = halves.complete(&start).ok_or_else(too_large)?;

        let (family, coordinates, forms) = match own_basis(model, &span) {
            Some((coordinates, forms)) => (model.clone(), coordinates, forms),
            None => {
                let (names, forms) = new_basis(model, &free, &parts, &span);
                let family = written(model, &names, &forms).ok_or_else(too_large)?;
                (family, (0..forms.len()).collect(), forms)
            }
        };
        let basis: Span<_> = forms.iter().collect();
        let locate = |form| basis.coordinates(form).expect("the family holds its start");
        let located: Vec<_> = parts
            .iter()
            .map(|(powers, form)| (powers, locate(form)))
            .collect();
        let denominator = content(located.iter().flat_map(|part| &part.1))
            .into_numer_denom()
            .1;
        let embedding = (0..forms.len()).map(|a| {
            let term = |(powers, values): &(&Vec<u16>, Vec<Rational>)| {
                let coefficient = (values[a].clone() * &denominator).into_numer_denom().0;
                (coefficient, [&powers[..], &[0]].concat())
            };
            Poly::collect(free.len() + 1, located.iter().map(term))
        });
        let projection = moments::Projection::new(&halves, &forms);
        let mut fields: Vec<(Vec<String>, Vec<Integer>)> = Vec::new();
        for field in model.space().fields() {
            let share = steps::share(model, field.coordinates.clone());
            let share =
                whole(&projection.coordinates(forms.iter().map(|f| halves.product(f, &share))));
            match fields.iter_mut().find(|group| group.1 == share) {
                Some(group) => group.0.push(field.name.clone()),
                None => fields.push((vec![field.name.clone()], share)),
            }
        }
        Ok(Self {
            given: model.clone(),
            fixed: fixed.to_vec(),
            model: family,
            coordinates,
            embedding: embedding.collect(),
            norm: locate(&norm),
            steps: steps::steps(model, &forms),
            blocks: moments::blocks(&halves, &forms, &algebra),
            fields,
            denominator,
            free,
        })
    }

    /// The model whose E, with every coupling symbolic, is needed.
    pub fn model(&self) -> &Model {
        &self.model
    }

    /// Whether that is the model which was given.
    pub fn is_given_model(&self) -> bool {
        self.model.text() == self.given.text()
    }

    pub(crate) fn fixed_values(&self) -> impl Iterator<Item = (&String, &Rational)> {
        let couplings = self.given.couplings().iter().zip(&self.fixed);
        couplings.filter_map(|(name, value)| Some((name, value.as_ref()?)))
    }

    pub(crate) fn dimension(&self) -> usize {
        self.coordinates.len()
    }

    pub(crate) fn coordinate_names(&self) -> Vec<String> {
        let name = |&c: &usize| self.model.couplings()[c].clone();
        self.coordinates.iter().map(name).collect()
    }

    /// A positive multiple of the coordinates at these values of the free couplings.
    pub(crate) fn embed(&self, couplings: &[Rational]) -> Vec<Integer> {
        let values = self.embedding.iter().map(|c| c.at_rationals(couplings));
        whole(&values.collect::<Vec<_>>())
    }
}

/// For each monomial in the couplings, its form.
fn all_parts(model: &Model) -> impl Iterator<Item = (&Vec<u16>, Form)> {
    model
        .component_potential()
        .parts
        .iter()
        .map(|(powers, form)| {
            let terms = form.iter().map(|(exponents, coefficient)| {
                let repeated = |(x, &e): (u16, &u16)| std::iter::repeat_n(x, e.into());
                (
                    (0..).zip(exponents).flat_map(repeated).collect(),
                    coefficient.re.clone(),
                )
            });
            (powers, terms.collect())
        })
}

/// For each monomial in the free couplings, its form.
fn parts(model: &Model, fixed: &[Option<Rational>], free: &[usize]) -> BTreeMap<Vec<u16>, Form> {
    let mut parts = BTreeMap::<_, Form>::new();
    for (powers, form) in all_parts(model) {
        let power = |(value, &e): (&Option<Rational>, &u16)| Some(value.clone()?.pow(u32::from(e)));
        let factor: Rational = fixed.iter().zip(powers).filter_map(power).product();
        let part = parts.entry(free.iter().map(|&c| powers[c]).collect());
        add_multiple(part.or_default(), &factor, &form);
    }
    parts.retain(|_, form| !form.is_empty());
    parts
}

/// The coupling that a monomial is, if it is one.
fn lone_coupling(powers: &[u16]) -> Option<usize> {
    let is_linear = powers.iter().map(|&e| u32::from(e)).sum::<u32>() == 1;
    powers.iter().position(|&e| e == 1).filter(|_| is_linear)
}

/// Couplings whose terms are a basis of `span`, if the model is linear and spans exactly that.
fn own_basis(model: &Model, span: &Span<Vec<u16>>) -> Option<(Vec<usize>, Vec<Form>)> {
    let terms = all_parts(model).map(|(powers, form)| Some((lone_coupling(powers)?, form)));
    let terms: BTreeMap<usize, Form> = terms.collect::<Option<_>>()?;
    let mut own = Span::new();
    let is_inside = terms.values().all(|form| span.coordinates(form).is_some());
    let basis = terms
        .into_iter()
        .filter(|term| own.insert(&term.1).is_some());
    let basis: (Vec<usize>, Vec<Form>) = basis.unzip();
    (is_inside && basis.0.len() == span.dimension()).then_some(basis)
}

/// A basis of `span` that starts with the model's terms. A coordinate that is a coupling has its name.
fn new_basis(
    model: &Model,
    free: &[usize],
    parts: &BTreeMap<Vec<u16>, Form>,
    span: &Span<Vec<u16>>,
) -> (Vec<String>, Vec<Form>) {
    let (mut basis, mut chosen) = (Span::new(), Vec::new());
    let own = parts
        .iter()
        .rev()
        .map(|(powers, form)| (lone_coupling(powers), form));
    let own = own.filter(|(coupling, _)| coupling.is_some());
    let others: Vec<Form> = all_parts(model).map(|(_, form)| form).collect();
    let others = others
        .iter()
        .rev()
        .filter(|form| span.coordinates(form).is_some());
    let others = others.chain(span.rows().map(|(_, row)| row));
    for (coupling, form) in own.chain(others.map(|form| (None, form))) {
        chosen.extend(basis.insert(form).map(|_| (coupling, form.clone())));
    }
    let located: Vec<_> = parts
        .values()
        .filter_map(|f| basis.coordinates(f))
        .collect();
    let is_taken = |name: &String| {
        let mut fields = model.space().fields().iter();
        model.couplings().contains(name) || fields.any(|field| field.name == *name)
    };
    let mut fresh = (1..)
        .map(|n| format!("c{n}"))
        .filter(|name| !is_taken(name));
    let named = chosen.into_iter().enumerate().map(|(a, (coupling, form))| {
        let is_alone = located.iter().filter(|values| !values[a].is_zero()).count() == 1;
        let own = coupling
            .filter(|_| is_alone)
            .map(|c| model.couplings()[free[c]].clone());
        (own.or_else(|| fresh.next()).unwrap_or_default(), form)
    });
    named.unzip()
}

/// The model of a family, if it reads back as these forms.
fn written(model: &Model, names: &[String], forms: &[Form]) -> Option<Model> {
    let family = Model::parse(&source::model_text(model, names, forms)?, "family").ok()?;
    let is_same = own_basis(&family, &forms.iter().collect())?.1 == forms;
    is_same.then_some(family)
}
