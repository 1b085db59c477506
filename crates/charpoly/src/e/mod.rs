//! E, the gauge-invariant polynomial, whose roots are the critical values of V on the unit sphere.

mod check;
mod extraneous;
mod family;
mod findings;
mod last_check;
mod point;
mod route;
mod selection;
mod symbolic;

pub(crate) use findings::Findings;
use last_check::LastCheck;
use miner_factored::Factored;
use miner_model::Model;
use miner_modular::{Point, Program, Random};
use point::AtPoint;
use symbolic::Symbolic;

use crate::{Error, Plan, Runner, modular, parts::is_point, problem::Problem, space};

pub(crate) fn plan(problem: &Problem, findings: &Findings) -> Result<Plan, Error> {
    if is_point(&findings.parts(problem)) {
        AtPoint::new(problem, findings)?.plan()
    } else {
        Symbolic::new(problem, findings, Random::fresh())?.plan()
    }
}

pub(crate) fn mine(
    problem: &Problem,
    findings: &Findings,
    runner: &dyn Runner,
) -> Result<Factored, Error> {
    if is_point(&findings.parts(problem)) {
        return AtPoint::new(problem, findings)?.mine(Some(runner));
    }
    let check = LastCheck::new(runner)?;
    let symbolic = Symbolic::new(problem, findings, Random::new(check.seed))?;
    match space::uncut(&problem.model) {
        Some(space) if symbolic.finds_uncut_work(runner)? => {
            let findings = Findings::in_space(space);
            Symbolic::new(problem, &findings, Random::new(check.seed))?.mine(runner, &check)
        }
        _ => symbolic.mine(runner, &check),
    }
}

/// E for a job in which no symbolic coupling occurs, with nothing saved.
pub(crate) fn at_point(problem: &Problem, findings: &Findings) -> Result<Factored, Error> {
    AtPoint::new(problem, findings)?.mine(None)
}

/// E as a function of all the model's couplings modulo primes, as mining evaluates it.
pub fn modular_e(model: &Model) -> Result<Program<'_>, Error> {
    let space = space::of(model);
    let parts = space.potential().parts.clone();
    let sectors = space.sectors(&parts)?;
    let forms: Vec<_> = parts.values().cloned().collect();
    Program::learn(
        model.couplings().len(),
        &Random::new(0),
        move |calculator, couplings| {
            let weights = modular::weights(calculator, &parts, couplings);
            space::eigenvalues(calculator, &sectors, &forms, &weights)
        },
    )
}

/// The route by which `polynomial` is E at one random point, up to a factor that is free of λ.
/// `None` if it is not.
///
/// The equations are ones that mining never uses. Those of another gauge may be out of reach, or
/// have other complex solutions, and then the job's own decide.
pub(crate) fn agrees(
    problem: &Problem,
    findings: &Findings,
    polynomial: &Factored,
    random: &mut Random,
) -> Result<Option<&'static str>, Error> {
    let point = Point::random(polynomial.couplings.len(), random);
    let (space, parts) = (findings.space(problem), findings.parts(problem));
    let agrees = |sectors: space::Sectors| {
        let expected = space::union(&point, &space::images(&sectors, &parts, &point)?);
        check::has_value(polynomial, &point, &expected)
    };
    let other = findings.other_sectors(problem);
    let is_decisive = other.is_some() && space.has_closed_sectors();
    if let Some((sectors, route)) = other {
        match agrees(sectors) {
            Ok(true) => return Ok(Some(route)),
            Err(error) if is_decisive => return Err(error),
            _ => {}
        }
    }
    let is_right = !is_decisive && agrees(findings.sectors(problem)?)?
        || is_point(&parts) && AtPoint::new(problem, findings)?.has_limit(polynomial, random)?;
    Ok(is_right.then_some("a fresh Gröbner basis of the equations that mining uses"))
}
