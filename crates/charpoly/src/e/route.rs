//! The ways to one sector's factors, and the choice among them.
//!
//! A sector's discriminant can be mined on the job's own family of potentials, or on a larger one
//! and then restricted. A larger family often has more gradings, and so far fewer monomials.

use std::sync::Arc;

use miner_factored::{Factored, Terms};
use miner_flint::MPoly;
use miner_interpolation::{Component, Forecast};
use miner_model::Form;
use miner_modular::{Calculator, Point, Random};
use miner_resultant::Polynomial;

use super::{
    extraneous::extraneous_powers,
    family::{Surveyed, Surveys},
};
use crate::{
    Error,
    assembly::{
        Assembly, cleared, is_worth_expanding, linear_combination, substituted, to_polynomial,
    },
    basis::Basis,
    modular,
    parts::Parts,
    space::{Reduction, Sector},
};

/// A route that takes less than this is taken without a look at the others.
const GOOD_ENOUGH_SECONDS: f64 = 5.0;

/// Each of three families, reduced or not.
pub(super) const MOST_ROUTES: usize = 6;

/// One way to a sector's factors.
pub(super) struct Route {
    /// Its place among the sector's candidates.
    pub number: usize,
    family: Basis,
    /// The reduced family, and the basis of its span, if that is what is mined.
    reduction: Option<(Reduction, Basis)>,
    pub surveyed: Surveyed,
}

/// One sector of one job.
pub(super) struct Task<'a> {
    pub sector: &'a Arc<dyn Sector>,
    /// The job's potential, and the model's, in the sector's variables.
    pub parts: Parts,
    pub model_parts: Parts,
    pub couplings: &'a [String],
    /// The degree of the job's own polynomial in this sector.
    pub degree: usize,
    pub surveys: &'a Surveys,
    pub random: &'a Random,
}

impl Task<'_> {
    /// The job's family; the model's; and the sector's widest.
    fn families(&self) -> Vec<Basis> {
        let (mut families, norm) = (Vec::new(), self.sector.norm_power());
        for family in [
            Basis::new(self.parts.values().chain([&norm])),
            Basis::new(self.model_parts.values().chain([&norm])),
        ]
        .into_iter()
        .chain(self.sector.widest_family(&self.parts))
        {
            if !families.contains(&family) {
                families.push(family);
            }
        }
        families
    }

    /// Whether the job's potentials are generic enough in `family` to have its degree.
    fn is_generic_in(&self, family: &Basis) -> bool {
        let point = Point::random(family.forms.len(), &mut self.random.named("generic"));
        let calculator = &mut Calculator::new(point.field);
        let eigenvalues = modular::combine(calculator, &family.forms, &point.coordinates)
            .and_then(|v| self.sector.eigenvalues(calculator, &v));
        eigenvalues.is_ok_and(|polynomial| polynomial.len() == self.degree + 1)
    }

    /// The cheapest route but those `excluded`. A family that is already `chosen` costs nothing more.
    pub fn choose(&self, excluded: &[usize], chosen: &[Surveyed]) -> Result<Route, Error> {
        let families = self.families();
        let mut candidates: Vec<(usize, bool)> = [true, false]
            .into_iter()
            .flat_map(|reduction| (0..families.len()).map(move |family| (family, reduction)))
            .collect();
        if families[0].forms.len() <= 4 {
            candidates.sort_by_key(|&candidate| candidate != (0, false));
        }
        let (mut best, mut failure) = (None::<(f64, Route)>, None);
        for (number, (index, is_reduced)) in candidates
            .into_iter()
            .enumerate()
            .filter(|(number, _)| !excluded.contains(number))
        {
            let family = families[index].clone();
            let reduction = if is_reduced {
                self.sector.reduction(&family)
            } else {
                None
            };
            if is_reduced && reduction.is_none() || index > 0 && !self.is_generic_in(&family) {
                continue;
            }
            let reduction = reduction.map(|reduction| {
                let span = Basis::new(
                    reduction
                        .parts
                        .values()
                        .chain([&reduction.sector.norm_power()]),
                );
                (reduction, span)
            });
            let (sector, basis) = reduction
                .as_ref()
                .map_or((self.sector, &family), |(reduction, span)| {
                    (&reduction.sector, span)
                });
            let surveyed = match self.surveys.get(sector, basis, self.random) {
                Ok(surveyed) => surveyed,
                Err(error) => {
                    failure = failure.or(Some(error));
                    continue;
                }
            };
            let route = Route {
                number,
                family,
                reduction,
                surveyed,
            };
            let seconds = if route.is_among(chosen) {
                0.0
            } else {
                route.forecast().seconds
            };
            if best.as_ref().is_none_or(|(least, _)| seconds < *least) {
                best = Some((seconds, route));
            }
            if seconds < GOOD_ENOUGH_SECONDS {
                break;
            }
        }
        let unfit = || {
            Error::Failed(format!(
                "the {} factors could not be written in these couplings: try couplings that enter the potential linearly",
                self.sector.label()
            ))
        };
        best.map(|(_, route)| route)
            .ok_or_else(|| failure.unwrap_or_else(unfit))
    }

    /// The mined `components` in the job's couplings. A piece that is not written out states a
    /// degree that may be too high, and some pieces may be no factors of this job at all.
    pub fn pieces(&self, route: &Route, components: &[Component]) -> Result<Vec<Factored>, Error> {
        let assembly = Assembly {
            couplings: self.couplings,
            label: self.sector.label(),
            multiplicity: 1,
            is_monic: false,
        };
        let coordinates =
            route
                .family
                .expressions(&self.parts, self.couplings.len(), &self.sector.norm_power());
        let substitute = |terms: Terms, arguments: &[Polynomial], degree| {
            assembly.substitute(terms, arguments, degree, &1.into())
        };
        let arguments = |component: &Component, of: &[Polynomial]| {
            component
                .combinations
                .iter()
                .map(|row| linear_combination(row, of))
                .collect::<Vec<_>>()
        };
        let Some((reduction, span)) = &route.reduction else {
            return Ok(components
                .iter()
                .flat_map(|c| substitute(c.terms.clone(), &arguments(c, &coordinates), c.degree))
                .collect());
        };

        let variables = coordinates.len();
        let shortened = |expression: Polynomial| {
            expression
                .into_iter()
                .map(|(powers, value)| (powers[..variables].to_vec(), value))
                .collect()
        };
        let reduced: Vec<Polynomial> = span
            .expressions(&reduction.parts, variables, &Form::new())
            .into_iter()
            .map(shortened)
            .collect();
        let mut pieces = Vec::new();
        for component in components {
            let (arguments, _) = cleared(variables, &arguments(component, &reduced));
            let powers = extraneous_powers(
                &reduction.determinants,
                &component.terms,
                &arguments,
                self.random,
            )?;
            let divisors = || {
                reduction
                    .determinants
                    .iter()
                    .zip(powers.iter().copied())
                    .filter(|&(_, power)| power > 0)
            };
            let divided = |whole| {
                divisors().try_fold(whole, |rest: MPoly, (divisor, power)| {
                    rest.divide_exactly(&MPoly::from_terms(divisor).pow(power.try_into().ok()?))
                })
            };
            let expansion = substituted(&component.terms, variables, &arguments).and_then(divided);
            match expansion
                .filter(|expansion| is_worth_expanding(expansion, component.terms.len()))
                .and_then(|expansion| expansion.to_terms())
            {
                Some(terms) => pieces.extend(substitute(terms, &coordinates, component.degree)),
                None => {
                    let divisors: Vec<_> = divisors()
                        .map(|(divisor, power)| (to_polynomial(divisor), power))
                        .collect();
                    let arguments: Vec<_> = arguments.iter().map(to_polynomial).collect();
                    pieces.push(assembly.quotient(
                        component.terms.clone(),
                        &arguments,
                        &divisors,
                        &coordinates,
                        component.degree,
                    ));
                }
            }
        }
        // Where a kernel is itself a critical point, a determinant is a true factor. Each is
        // linear in λ, because the norm squared has rank 1.
        pieces.extend(
            reduction
                .determinants
                .iter()
                .flat_map(|determinant| substitute(determinant.clone(), &coordinates, 1)),
        );
        Ok(pieces)
    }
}

impl Route {
    pub fn is_among(&self, chosen: &[Surveyed]) -> bool {
        chosen
            .iter()
            .any(|other| Surveyed::ptr_eq(other, &self.surveyed))
    }

    pub fn forecast(&self) -> Forecast {
        self.surveyed
            .forecasts()
            .map(|(_, forecast)| forecast)
            .sum()
    }
}
