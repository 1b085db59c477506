//! The comparison of conditions with proved verdicts, which rest on no table.

use fastrand::Rng;
use miner_bfb::{Checker, Verdict};
use rayon::prelude::*;
use rug::{Integer, Rational};

use crate::{
    Conditions, Error, algebra::span::whole, closed::formula::Formula, conditions::Sample, points,
};

/// The number of points at which the conditions and a proved verdict agreed, and those of them that
/// are in the free couplings.
pub(crate) fn check(conditions: &Conditions) -> Result<(usize, Vec<Sample>), Error> {
    let family = &conditions.family;
    let count = conditions.affordable();
    let checker = Checker::new(family.model());
    let forms = || std::iter::once(conditions).chain(conditions.for_readers.as_deref());
    let seeds = || {
        (0..count)
            .into_par_iter()
            .map(|seed| Rng::with_seed(seed as u64))
    };

    let in_family = |mut random: Rng| -> Result<Vec<bool>, Error> {
        let mut points = across_boundary(conditions, &checker, &mut random);
        points.extend(points::lattice(family, count / 100, &mut random));
        let compare = |point: &Vec<Integer>| {
            agreed(
                &checker,
                &couplings(conditions, point),
                forms().map(|form| form.decide(point)),
                family.model().couplings(),
            )
        };
        points
            .iter()
            .filter_map(|point| compare(point).transpose())
            .collect()
    };
    let verdicts: Vec<Vec<bool>> = seeds().map(in_family).collect::<Result<_, _>>()?;
    let verdicts = verdicts.concat();
    if [true, false]
        .iter()
        .any(|kind| verdicts.iter().filter(|v| *v == kind).count() < count / 2)
    {
        return Err(Error::Withheld(
            "too few points had a proved verdict to compare them with".into(),
        ));
    }

    // The model's own couplings test the embedding, and the clauses as they are written.
    let checker = if family.is_given_model() {
        checker
    } else {
        Checker::new(&family.given)
    };
    let written = conditions
        .written
        .as_deref()
        .filter(|_| conditions.roots.is_empty())
        .map(Formula::new);
    let answer = |point: &[Rational]| match &written {
        Some(formula) => Some(formula.holds(point)),
        None => conditions.is_bounded(point),
    };
    let in_model = |mut random: Rng| -> Result<Vec<Sample>, Error> {
        let mut compared = Vec::new();
        for point in own_points(family.free.len(), written.as_ref(), &mut random) {
            let mut all: Vec<Rational> = family
                .fixed
                .iter()
                .map(|v| v.clone().unwrap_or_default())
                .collect();
            family
                .free
                .iter()
                .zip(&point)
                .for_each(|(&c, value)| all[c] = value.clone());
            let verdict = agreed(&checker, &all, [answer(&point)], family.given.couplings())?;
            compared.extend(verdict.map(|verdict| (point, verdict)));
        }
        Ok(compared)
    };
    let samples: Vec<_> = seeds()
        .take(count / 4)
        .map(in_model)
        .collect::<Result<_, _>>()?;
    let samples = samples.concat();
    Ok((verdicts.len() + samples.len(), samples))
}

/// The verdict, if there is one and the conditions give the same.
fn agreed(
    checker: &Checker,
    couplings: &[Rational],
    answers: impl IntoIterator<Item = Option<bool>>,
    names: &[String],
) -> Result<Option<bool>, Error> {
    let verdict = checker.verdict(couplings).unwrap_or(Verdict::Undecided);
    let expected = Some(verdict == Verdict::Bounded);
    match (
        verdict,
        answers.into_iter().find(|&answer| answer != expected),
    ) {
        (Verdict::Undecided, _) | (Verdict::Flat, Some(None)) => Ok(None),
        (_, None) => Ok(expected),
        (_, Some(answer)) => {
            let values = names
                .iter()
                .zip(couplings)
                .map(|(name, value)| format!("{name}={value}"));
            let point = values.collect::<Vec<_>>().join(",");
            let said = answer.map_or("cannot decide", |holds| if holds { "hold" } else { "fail" });
            Err(Error::Withheld(format!(
                "they {said} at {point}, where the potential is proved {verdict}. The tests for real \
                 fields do not suffice for this model; `miner check` and `miner scan` decide its points"
            )))
        }
    }
}

fn couplings(conditions: &Conditions, point: &[Integer]) -> Vec<Rational> {
    let family = &conditions.family;
    let mut all = vec![Rational::new(); family.model().couplings().len()];
    family
        .coordinates
        .iter()
        .zip(point)
        .for_each(|(&c, value)| all[c] = value.into());
    all
}

/// A random potential, shifted along the norm to either side of the boundary.
fn across_boundary(
    conditions: &Conditions,
    checker: &Checker,
    random: &mut Rng,
) -> Vec<Vec<Integer>> {
    let family = &conditions.family;
    let start = points::generic(family.dimension(), random);
    let Ok(report) = checker.check(&couplings(conditions, &start)) else {
        return vec![start];
    };
    let resolution: u32 = 1 << random.u32(0..8);
    let minimum = (report.minimum.upper().clone() * resolution).round();
    let shifted = |offset: i32| {
        let shift: Rational = (minimum.clone() + offset) / resolution;
        let moved = start
            .iter()
            .zip(&family.norm)
            .map(|(x, n)| -(shift.clone() * n) + x);
        whole(&moved.collect::<Vec<Rational>>())
    };
    vec![shifted(-1), shifted(1)]
}

/// Random values of the free couplings. If `formula` tells some apart, also two close ones that it does.
fn own_points(count: usize, formula: Option<&Formula>, random: &mut Rng) -> Vec<Vec<Rational>> {
    let mut draw = |lowest: i32| -> Vec<Rational> {
        let size = 1 << random.u32(7..11);
        (0..count)
            .map(|_| (random.i32(lowest..=1000), size).into())
            .collect()
    };
    let first = draw(-500);
    let Some(formula) = formula else {
        return vec![first];
    };
    let side = formula.holds(&first);
    let mut others = (0..50).map(|attempt| draw([-1000, -300, 0][attempt % 3]));
    let Some(other) = others.find(|other| formula.holds(other) != side) else {
        return vec![first];
    };
    let mut ends = [first.clone(), other];
    for _ in 0..14 {
        let middle = ends[0]
            .iter()
            .zip(&ends[1])
            .map(|(a, b)| Rational::from(a + b) / 2);
        let middle: Vec<Rational> = middle.collect();
        let end = usize::from(formula.holds(&middle) != side);
        ends[end] = middle;
    }
    [first].into_iter().chain(ends).collect()
}
