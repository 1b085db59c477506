//! The part of a potential that decides its behaviour at large fields.

use crate::{
    Error, Potential,
    error::{Fault, quote},
    fields::Fields,
    file::Text,
    gauge::Gauge,
    limits,
    parser::{evaluate, locate},
    polynomial::{Budget, Monomial, Polynomial},
    scope::Scope,
};

#[derive(Debug)]
pub(crate) struct TopDegree {
    pub potential: Potential,
    pub order: usize,
    /// For each coupling, whether it occurs in `potential`.
    pub occurs: Vec<bool>,
    pub notes: Vec<String>,
}

impl TopDegree {
    /// Expands the potential, checks that it is real and of even degree, and drops the lower terms.
    pub fn new(
        text: &Text,
        fields: &Fields,
        gauge: &Gauge,
        scope: &mut Scope,
    ) -> Result<Self, Error> {
        let at_start = |error| text.place(Fault { offset: 0, error });
        let value = evaluate(&text.value, scope).map_err(|fault| text.place(fault))?;
        let full = value.into_scalar().map_err(at_start)?;
        let order = checked_order(&full, fields).map_err(|(monomial, error)| {
            scope.algebra.budget = Budget::for_input(text.value.len());
            let offset = monomial.and_then(|monomial| locate(&text.value, scope, monomial));
            text.place(Fault::at(offset.unwrap_or(0))(error))
        })?;

        let layout = fields.layout();
        let top: Polynomial = (full.terms().iter())
            .filter(|(monomial, _)| layout.degree(monomial) == order)
            .map(|(monomial, coefficient)| (monomial.clone(), coefficient.clone()))
            .collect();
        let variables = layout.invariants() + fields.couplings.len();
        let budget = &mut scope.algebra.budget;
        budget
            .spend_on_exponents(top.terms().len(), variables)
            .map_err(at_start)?;
        let potential = Potential::new(&top, fields.invariant_names(), fields.couplings.len());
        gauge.check_size(&potential).map_err(at_start)?;

        let occurs: Vec<bool> = (0..fields.couplings.len())
            .map(|coupling| potential.parts.keys().any(|powers| powers[coupling] > 0))
            .collect();
        let mut notes = Vec::new();
        if top.terms().len() < full.terms().len() {
            notes.push(format!(
                "terms of degree below {order} in the fields are dropped: \
                 only the top degree counts at large fields"
            ));
        }
        let absent = fields
            .couplings
            .iter()
            .zip(&occurs)
            .filter(|(_, occurs)| !**occurs);
        let absent: Vec<&str> = absent.map(|(name, _)| name.as_str()).collect();
        if !absent.is_empty() {
            let absent = absent.join(", ");
            notes.push(format!(
                "the terms of degree {order} do not depend on {absent}"
            ));
        }
        Ok(Self {
            potential,
            order,
            occurs,
            notes,
        })
    }
}

/// The degree in the fields, or what is wrong with the potential and the term that shows it.
fn checked_order<'a>(
    potential: &'a Polynomial,
    fields: &Fields,
) -> Result<usize, (Option<&'a Monomial>, Error)> {
    let layout = fields.layout();
    let conjugate = layout.conj(potential);
    let mut terms = potential.terms().iter();
    if let Some((monomial, _)) = terms.find(|&(m, c)| conjugate.terms().get(m) != Some(c)) {
        let term = describe(monomial, fields);
        let error = Error::new(
            format!("the potential is not real: its term in {term} lacks a matching conjugate"),
            "write a complex term as (… + h.c.), and keep the couplings of real terms real",
        );
        return Err((Some(monomial), error));
    }

    let highest = potential.terms().keys().max_by_key(|m| layout.degree(m));
    let order = highest.map_or(0, |monomial| layout.degree(monomial));
    let error = if order == 0 {
        Error::new(
            "the potential does not depend on the fields",
            "write its quartic terms, and check that they do not cancel",
        )
    } else if order > limits::ORDER {
        let limit = limits::ORDER;
        let cause = format!("degree {order} in the fields is past the limit of {limit}");
        Error::new(cause, "check the exponents")
    } else if order % 2 == 1 {
        Error::new(
            format!("the top degree in the fields is {order}, which is odd"),
            "such a potential is never bounded from below; add the terms of even degree above it",
        )
    } else {
        return Ok(order);
    };
    Err((highest, error))
}

fn describe(monomial: &Monomial, fields: &Fields) -> String {
    let mut names = fields.invariant_names();
    let couplings = monomial.partition_point(|&(v, _)| usize::from(v) < names.len());
    names.extend(fields.couplings.iter().cloned());
    let mut factors: Vec<String> = (monomial.iter())
        .map(
            |&(variable, power)| match (&names[usize::from(variable)], power) {
                (name, 1) => name.clone(),
                (name, _) if name.contains('*') => format!("({name})^{power}"),
                (name, _) => format!("{name}^{power}"),
            },
        )
        .collect();
    factors.rotate_left(couplings);
    if factors.is_empty() {
        return "no field".into();
    }
    quote(&factors.join("*"))
}
