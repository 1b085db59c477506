//! E, the gauge-invariant polynomial, whose roots are the critical values of V on the unit sphere.

mod equations;
mod family;
mod hessian;
mod point;
mod reduction;
mod route;
mod sector;
mod selection;
mod symbolic;

pub(crate) use family::Surveys;
use miner_factored::Factored;
use miner_model::Model;
use miner_resultant::engine::{Point, Program, Random};
use point::AtPoint;
use sector::{Rank, Sector};
use symbolic::Symbolic;

use crate::{Error, Job, Plan, Runner, assembly, job::is_point, modular};

pub(crate) fn plan(job: &Job) -> Result<Plan, Error> {
    let parts = job.parts(job.model().invariant_potential());
    if is_point(&parts) {
        AtPoint::new(job, parts)?.plan()
    } else {
        Symbolic::new(job, parts)?.plan()
    }
}

pub(crate) fn mine(job: &Job, runner: &dyn Runner) -> Result<Factored, Error> {
    let parts = job.parts(job.model().invariant_potential());
    if is_point(&parts) {
        AtPoint::new(job, parts)?.mine(Some(runner))
    } else {
        Symbolic::new(job, parts)?.mine(runner)
    }
}

/// E for a job in which no symbolic coupling occurs, with nothing saved.
pub(crate) fn at_point(job: &Job) -> Result<Factored, Error> {
    AtPoint::new(job, job.parts(job.model().invariant_potential()))?.mine(None)
}

/// E as a function of all the model's couplings modulo primes, as mining evaluates it.
pub fn modular_e(model: &Model) -> Result<Program<'_>, Error> {
    let parts = &model.invariant_potential().parts;
    let sectors = Sector::all(model, parts, &[Rank::Neutral, Rank::Charged])?;
    let forms: Vec<_> = parts.values().cloned().collect();
    Program::learn(
        model.couplings().len(),
        &Random::new(0),
        move |calculator, couplings| {
            let weights = modular::weights(calculator, parts, couplings);
            point::eigenvalues(calculator, &sectors, &forms, &weights)
        },
    )
}

/// Whether `polynomial` is E at one random point, up to a factor that is free of λ.
///
/// Up to three doublets, the equations are those of both ranks at once, which mining never uses.
pub(crate) fn agrees(job: &Job, polynomial: &Factored, random: &mut Random) -> Result<bool, Error> {
    let (model, point) = (
        job.model(),
        Point::random(polynomial.couplings.len(), random),
    );
    let value = |polynomial: &Factored| {
        let mut product = point.field.polynomial(&[1]);
        for (image, factor) in assembly::images(polynomial, &point)?
            .iter()
            .zip(&polynomial.factors)
        {
            if image.degree() != Some(factor.degree) || polynomial.constant.is_zero() {
                return Ok(None);
            }
            product = &product * &image.pow(factor.multiplicity);
        }
        Ok::<_, Error>(Some(product.monic()))
    };
    let parts = job.parts(model.invariant_potential());
    let ranks: &[Rank] = if model.doublets().len() > 3 {
        &[Rank::Neutral, Rank::Charged]
    } else {
        &[Rank::Either]
    };
    let expected = point::union(
        &point,
        &point::images(&Sector::all(model, &parts, ranks)?, &parts, &point)?,
    );
    if expected.degree() == Some(polynomial.degree() as usize)
        && value(polynomial)? == Some(expected)
    {
        return Ok(true);
    }
    if !is_point(&parts) {
        return Ok(false);
    }
    // At a degenerate point the multiplicities come from a limit, which has to be taken again.
    let again = at_point(job)?;
    Ok(again.degree() == polynomial.degree() && value(&again)? == value(polynomial)?)
}
