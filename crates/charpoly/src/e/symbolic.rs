//! E with symbolic couplings, sector by sector.

use std::sync::Arc;

use miner_factored::Factored;
use miner_flint::ModPoly;
use miner_interpolation::Component;
use miner_modular::{Point, Random};

use super::{
    family::Surveyed,
    findings::Findings,
    last_check::LastCheck,
    route::{MOST_ROUTES, Route, Task},
    selection::Selection,
};
use crate::{
    Error, Runner,
    assembly::merge,
    gather::gather,
    parts::{Parts, mapped},
    plan::{MANY_PARTS, Plan, Step, is_in_reach, roughly, slowdown},
    problem::Problem,
    space::{Sectors, images, union},
};

pub(super) struct Symbolic<'a> {
    problem: &'a Problem,
    findings: &'a Findings,
    parts: Parts,
    couplings: Vec<String>,
    sectors: Sectors,
    /// A point and a prime from the system's randomness, and each sector's polynomial there by
    /// a Gröbner basis of its own. Every factor is checked against these.
    point: Point,
    expected: Vec<ModPoly>,
}

/// What mining has produced so far.
struct Progress<'a> {
    families: Vec<Surveyed>,
    components: Vec<Result<Arc<Vec<Component>>, Error>>,
    selection: Selection,
    check: &'a LastCheck<'a>,
}

fn route_key(sector: usize, route: usize) -> String {
    format!("sector-{sector}.route-{route}")
}

impl<'a> Symbolic<'a> {
    pub fn new(
        problem: &'a Problem,
        findings: &'a Findings,
        mut fresh: Random,
    ) -> Result<Self, Error> {
        let (couplings, parts) = (problem.symbolic(), findings.parts(problem));
        let sectors = (findings.space(problem)).refined(findings.sectors(problem)?, &parts);
        let point = Point::random(couplings.len(), &mut fresh);
        let expected = images(&sectors, &parts, &point)?;
        Ok(Self {
            problem,
            findings,
            parts,
            couplings,
            sectors,
            point,
            expected,
        })
    }

    fn degree(&self) -> u64 {
        union(&self.point, &self.expected).degree().unwrap_or(0) as u64
    }

    /// The sectors that have an eigenvalue which no earlier one has.
    fn tasks(&self) -> impl Iterator<Item = (usize, Task<'_>)> {
        let mut known = self.point.field.polynomial(&[1]);
        let is_new = move |index: &usize| {
            let own = &self.expected[*index];
            let is_new = known.divide_exactly(own).is_none();
            known = &known * own;
            is_new
        };
        (0..self.sectors.len()).filter(is_new).map(|index| {
            let sector = &self.sectors[index];
            let restricted = |parts| mapped(parts, |form| sector.restrict(form));
            let (parts, model_parts) = (
                restricted(&self.parts),
                restricted(&self.findings.space(self.problem).potential().parts),
            );
            let degree = self.expected[index].degree().unwrap_or(0);
            (
                index,
                Task {
                    sector,
                    parts,
                    model_parts,
                    couplings: &self.couplings,
                    degree,
                    surveys: &self.findings.surveys,
                    random: &self.problem.random,
                },
            )
        })
    }

    pub fn plan(&self) -> Result<Plan, Error> {
        let (mut steps, mut chosen, mut heaviest) = (Vec::new(), Vec::new(), None::<Route>);
        // The last sector is the largest. Among many, it alone is planned if it is hopeless.
        let mut tasks: Vec<Task> = self.tasks().map(|(_, task)| task).collect();
        let is_hopeless = |task: &Task| {
            !task
                .choose(&[], &[])
                .is_ok_and(|route| is_in_reach(route.forecast()))
        };
        if tasks.len() > MANY_PARTS && tasks.last().is_some_and(is_hopeless) {
            tasks.drain(..tasks.len() - 1);
        }
        for task in tasks {
            let route = match task.choose(&[], &chosen) {
                Err(Error::TooLarge(size)) => {
                    return Ok(Plan::hopeless(
                        self.degree(),
                        format!("E has degree {}, and {size}", self.degree()),
                    ));
                }
                other => other?,
            };
            let (label, is_known) = (task.sector.label(), route.is_among(&chosen));
            let title = if is_known {
                format!("{label}, from an earlier factor")
            } else {
                label.to_string()
            };
            steps.extend(route.surveyed.forecasts().map(|(degree, forecast)| {
                Step::new(
                    title.clone(),
                    degree as u64,
                    if is_known {
                        Default::default()
                    } else {
                        forecast
                    },
                )
            }));
            chosen.push(route.surveyed.clone());
            let (seconds, is_reached) = (route.forecast().seconds, is_in_reach(route.forecast()));
            if heaviest
                .as_ref()
                .is_none_or(|other| seconds > other.forecast().seconds)
            {
                heaviest = Some(route);
            }
            if !is_reached {
                break;
            }
        }
        let cost = heaviest
            .as_ref()
            .map_or(0.0, |route| route.surveyed.oracle().cost());
        let trial =
            |Route { surveyed, .. }| slowdown(surveyed.oracle(), surveyed.variables(), cost);
        Ok(Plan::new(self.degree(), steps, cost, || {
            heaviest.map_or(1.0, trial)
        }))
    }

    /// Whether `runner` holds more factors of one of the first two sectors than its degree allows.
    /// That work is then of the same job with uncut ranks for sectors, as release 81f29e8 saved it.
    pub fn finds_uncut_work(&self, runner: &dyn Runner) -> Result<bool, Error> {
        for (index, task) in self.tasks().take_while(|(index, _)| *index < 2) {
            for route in 0..MOST_ROUTES {
                let key = format!("{}.factor-{}", route_key(index, route), task.degree);
                if runner.recall(&key, task.sector.label())?.is_some() {
                    return Ok(true);
                }
            }
        }
        Ok(false)
    }

    pub fn mine(&self, runner: &dyn Runner, check: &LastCheck) -> Result<Factored, Error> {
        let mut progress = Progress {
            families: Vec::new(),
            components: Vec::new(),
            selection: Selection::new(&self.point),
            check,
        };
        let pieces = gather(
            self.tasks()
                .map(|(index, task)| self.mine_sector(index, &task, &mut progress, runner)),
        )?;
        Ok(merge(&self.couplings, pieces.into_iter().flatten()))
    }

    /// The sector's factors that no earlier sector has. A route whose factors fail the check is
    /// given up for the next.
    fn mine_sector(
        &self,
        index: usize,
        task: &Task,
        progress: &mut Progress,
        runner: &dyn Runner,
    ) -> Result<Vec<Factored>, Error> {
        let mut excluded = Vec::new();
        loop {
            let route = task.choose(&excluded, &progress.families)?;
            let forecast = route.forecast();
            if !excluded.is_empty() && !is_in_reach(forecast) {
                return Err(Error::TooLarge(format!(
                    "the {} factors may have {} terms",
                    task.sector.label(),
                    roughly(forecast.terms)
                )));
            }
            let place = progress
                .families
                .iter()
                .position(|family| Arc::ptr_eq(family, &route.surveyed))
                .unwrap_or_else(|| {
                    let key = route_key(index, route.number);
                    progress.components.push(
                        route
                            .surveyed
                            .mine(&key, task.sector.label(), runner)
                            .map(Arc::new),
                    );
                    progress.families.push(route.surveyed.clone());
                    progress.families.len() - 1
                });
            let pieces = task.pieces(&route, &progress.components[place].clone()?)?;
            let valued = |(number, piece): (usize, Factored)| {
                let key = format!("{}.piece-{number}", route_key(index, route.number));
                let image = progress.check.image(&key, &piece, &self.point)?;
                Ok((piece, image))
            };
            let pieces: Result<_, Error> = pieces.into_iter().enumerate().map(valued).collect();
            if let Some(new) = progress.selection.extend(pieces?, &self.expected[index]) {
                return Ok(new);
            }
            // What is missing may be a factor of a sector that other processes are still mining.
            if let Some(waiting) = progress.components.iter().find_map(|c| c.as_ref().err()) {
                return Err(waiting.clone());
            }
            excluded.push(route.number);
        }
    }
}
