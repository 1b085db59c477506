//! E at one point of the couplings.
//!
//! It is the value of the model's polynomial, as a table would give it, with repeated roots where
//! critical values merge. Where that value vanishes for every λ, it is the square-free polynomial
//! of the critical values themselves. Either way the minimum is a root.

use miner_factored::{Factored, Terms};
use miner_flint::{MPoly, ModPoly};
use miner_model::{Form, Gaussian};
use miner_resultant::engine::{
    Calculator, Forecast, Interpolation, Lines, Oracle, Point, Pointwise, Program, Random, at,
    remembered,
};
use rayon::prelude::*;

use super::sector::{Rank, Sector};
use crate::{
    Error, InMemory, Job, Runner,
    assembly::{Assembly, merge},
    basis::Basis,
    job::{Parts, mapped},
    modular::{self, pure_power},
    plan::{Plan, Step, refuse_unsaved},
};

/// A limit along a line is not taken if one prime would take longer than this.
const LIMIT_SECONDS: f64 = 0.25;

pub(super) struct AtPoint<'a> {
    job: &'a Job,
    potential: Form,
    /// Sectors that are solved together, and their degree for generic couplings if that is in reach.
    groups: Vec<(Vec<Sector>, Option<usize>)>,
    random: Random,
}

/// The eigenvalues of all `sectors`, each once, for Σ weightᵢ·formᵢ.
pub(super) fn eigenvalues(
    calculator: &mut Calculator,
    sectors: &[Sector],
    forms: &[Form],
    weights: &[u64],
) -> Result<Vec<u64>, Error> {
    sectors.iter().try_fold(vec![1], |known, sector| {
        let restricted: Vec<Form> = forms.iter().map(|form| sector.restrict(form)).collect();
        let potential = modular::combine(calculator, &restricted, weights)?;
        let own = sector.eigenvalues(calculator, &potential)?;
        calculator.lcm(&own, &known)
    })
}

/// Each sector's polynomial at a point of the couplings of `parts`.
pub(super) fn images(
    sectors: &[Sector],
    parts: &Parts,
    point: &Point,
) -> Result<Vec<ModPoly>, Error> {
    let image = |sector: &Sector| {
        let calculator = &mut Calculator::new(point.field);
        let potential = modular::potential(
            calculator,
            &mapped(parts, |form| sector.restrict(form)),
            &point.coordinates,
        )?;
        Ok(point
            .field
            .polynomial(&sector.eigenvalues(calculator, &potential)?))
    };
    sectors.par_iter().map(image).collect()
}

/// The monic polynomial that has each root of the square-free `images` once.
pub(super) fn union(point: &Point, images: &[ModPoly]) -> ModPoly {
    images
        .iter()
        .fold(point.field.polynomial(&[1]), |product, image| {
            &product * image
        })
        .squarefree_part()
}

impl<'a> AtPoint<'a> {
    pub fn new(job: &'a Job, parts: Parts) -> Result<Self, Error> {
        let (model, random) = (job.model(), job.random());
        let model_parts = &model.invariant_potential().parts;
        let sectors = Sector::all(model, model_parts, &[Rank::Neutral, Rank::Charged])?;
        let point = Point::random(model.couplings().len(), &mut random.named("generic"));
        // Past three doublets the generic solve can cost far more than that at a symmetric point.
        let generic = if model.doublets().len() > 3 {
            None
        } else {
            images(&sectors, model_parts, &point).ok()
        };
        let degrees = generic.map(|images| {
            (
                images.iter().map(ModPoly::degree).collect::<Vec<_>>(),
                union(&point, &images).degree(),
            )
        });
        let groups = match degrees {
            Some((degrees, whole)) if degrees.iter().copied().sum::<Option<usize>>() == whole => {
                sectors
                    .into_iter()
                    .map(|sector| vec![sector])
                    .zip(degrees)
                    .collect()
            }
            other => vec![(sectors, other.and_then(|(_, whole)| whole))],
        };
        Ok(Self {
            job,
            potential: parts.into_values().next().unwrap_or_default(),
            groups,
            random,
        })
    }

    fn own<'b>(&'b self, sectors: &'b [Sector]) -> Result<Program<'b>, Error> {
        Program::learn(0, &self.random, |calculator, _| {
            eigenvalues(
                calculator,
                sectors,
                std::slice::from_ref(&self.potential),
                &[1],
            )
        })
    }

    /// Calls `with` on an oracle for a group's polynomial, and its number of coefficients.
    fn solve<T>(
        &self,
        (sectors, generic): &(Vec<Sector>, Option<usize>),
        with: impl FnOnce(&dyn Oracle, usize) -> Result<T, Error>,
    ) -> Result<T, Error> {
        let own = self.own(sectors)?;
        if generic.is_none_or(|degree| own.width() == degree + 1) {
            return with(&own, own.width());
        }
        let basis = Basis::new(self.job.model().invariant_potential().parts.values());
        let (variables, target) = (basis.forms.len(), basis.coordinates(&self.potential));
        let family = Program::learn(variables, &self.random, |calculator, point| {
            eigenvalues(calculator, sectors, &basis.forms, point)
        })?;
        let lines = Lines::new(&family, variables, family.width() - 1, &self.random)?;
        let point = Point::random(0, &mut self.random.named("limit"));
        let from = |centre: u64, point: &Point| {
            limit(&lines, &target, point, &mut self.random.child(centre))
        };
        // The limit depends on the line exactly where the model's polynomial vanishes identically.
        match (lines.cost() < LIMIT_SECONDS)
            .then(|| from(0, &point).filter(|first| from(1, &point).as_ref() == Some(first)))
            .flatten()
        {
            Some(first) => with(
                &Pointwise(|point: &Point| from(0, point), lines.cost()),
                first.len(),
            ),
            None => with(&own, own.width()),
        }
    }

    fn forecast(&self, oracle: &dyn Oracle, width: usize) -> Forecast {
        // The fractions of a monic polynomial need twice the bits of its coefficients.
        let bits = 2.0 * self.bits(width);
        oracle.setup() + Forecast::new(width as f64, 1.0, width, bits, oracle.cost())
    }

    /// A guess at the coefficients' size: each degree in λ brings about five in the couplings.
    fn bits(&self, width: usize) -> f64 {
        let numbers = self.potential.values().flat_map(|c| [&c.re, &c.im]);
        let height = numbers
            .map(|x| {
                x.numer()
                    .significant_bits()
                    .max(x.denom().significant_bits())
            })
            .max()
            .unwrap_or(0);
        5.0 * width as f64 * (f64::from(height) + 2.0)
    }

    pub fn plan(&self) -> Result<Plan, Error> {
        let step = |group: &(Vec<Sector>, _)| {
            self.solve(group, |oracle, width| {
                Ok(Step::new(
                    label(&group.0).into(),
                    width as u64 - 1,
                    self.forecast(oracle, width),
                ))
            })
        };
        let steps: Vec<Step> = self.groups.iter().map(step).collect::<Result<_, _>>()?;
        Ok(Plan::new(
            steps.iter().map(|step| step.degree).sum(),
            steps,
            0.0,
            || 1.0,
        ))
    }

    /// Without a `runner` nothing is saved, so long work is refused.
    pub fn mine(&self, runner: Option<&dyn Runner>) -> Result<Factored, Error> {
        let (couplings, is_unsaved, runner) = (
            self.job.symbolic(),
            runner.is_none(),
            runner.unwrap_or(&InMemory),
        );
        let mine_group = |(index, group): (usize, &(Vec<Sector>, _))| {
            let (key, label) = (format!("sector-{index}"), label(&group.0));
            let lift = |oracle: &dyn Oracle, width: usize| {
                if is_unsaved {
                    refuse_unsaved(width as u64 - 1, self.forecast(oracle, width).seconds)?;
                }
                Interpolation::of_constants(&key, label, oracle, width, self.bits(width))
                    .run(&self.random, runner)
            };
            let found = remembered(runner, &key, label, 1, || {
                Ok(vec![self.solve(group, lift)?])
            })?;
            let mut terms = Terms::new(couplings.len() + 1);
            found[0].terms.iter().for_each(|(c, exponents)| {
                terms.push(
                    c.clone(),
                    &pure_power(couplings.len() + 1, couplings.len(), exponents[0]),
                )
            });
            let assembly = Assembly {
                couplings: &couplings,
                label,
                multiplicity: 1,
                is_monic: false,
            };
            assembly
                .expanded(&MPoly::from_terms(&terms))
                .ok_or_else(|| Error::Failed("FLINT could not factor a polynomial".into()))
        };
        Ok(merge(
            &couplings,
            crate::gather(self.groups.iter().enumerate().map(mine_group))?
                .into_iter()
                .flatten(),
        ))
    }
}

fn label(sectors: &[Sector]) -> &str {
    if let [sector] = sectors {
        &sector.label
    } else {
        "all sectors"
    }
}

/// The monic polynomial at `target`, as the end of a line from a random centre.
fn limit(
    lines: &Lines,
    target: &[Gaussian],
    point: &Point,
    random: &mut Random,
) -> Option<Vec<u64>> {
    let (field, calculator) = (point.field, &mut Calculator::new(point.field));
    let centre = Point {
        field,
        coordinates: field.elements(target.len(), random),
    };
    let end: Vec<u64> = target
        .iter()
        .map(|value| modular::residue(calculator, value).ok())
        .collect::<Option<_>>()?;
    Some(
        at(field, &lines.restrict(&centre, &centre.towards(&end))?, 1)
            .monic()
            .coefficients()
            .to_vec(),
    )
}
