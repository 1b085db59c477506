//! From the factors of a table to clauses.

use std::collections::BTreeSet;

use miner_factored::Factored;
use rayon::prelude::*;
use rug::Integer;

use crate::{
    Error, Family,
    algebra::{poly::Poly, span::whole},
    closed::{
        choice,
        clause::{Clause, simplified},
        stratum,
        system::{self, System},
    },
    factor::{Factor, Line, read},
    reality,
    roots::RootClause,
};

/// A factor of a higher degree is multiplied out only if it has at most this many terms.
const SHORT: usize = 300;

/// Where the conditions cannot all be closed, a clause with a longer polynomial than this is stated
/// by its root, which is far shorter.
const LONGEST_BESIDE_ROOTS: usize = 1000;

/// A reader may get a clause by its root if it has more terms than this when multiplied out, and
/// this many times as many as its factor and tests.
const LONG_FOR_READERS: (usize, usize) = (300, 3);

/// An irreducible factor, and the direction of the step at which it matters.
struct Piece {
    factor: Factor,
    poly: Option<Poly>,
    tabled: Option<Factor>,
    direction: Vec<Integer>,
    degree: usize,
}

/// What one factor asks of the couplings.
#[derive(Clone)]
pub(crate) struct Demand {
    pub on_root: RootClause,
    /// The same multiplied out, where that is possible. It is right at generic couplings.
    pub systems: Option<Vec<System>>,
}

impl Demand {
    /// Whether what is left of it in `clauses` is far longer, on the slice, than its factor and tests.
    // A polynomial caches its terms, which changes neither its value nor its order.
    #[allow(clippy::mutable_key_type)]
    pub fn is_long_in(&self, clauses: &[Clause], family: &Family) -> bool {
        let rows = (self.systems.iter().flatten()).flat_map(|s| s.rows.iter().chain([&s.root]));
        let own: BTreeSet<&Poly> = rows.flat_map(|row| &row.factors).collect();
        let literals = clauses.iter().flat_map(|clause| &clause.literals);
        let left: BTreeSet<&Poly> = literals.flat_map(|literal| &literal.factors).collect();
        let root = Poly::variable(family.free.len() + 1, family.free.len());
        let slice = [&family.embedding[..], &[root]].concat();
        let length: usize = (&own & &left).iter().map(|f| f.compose(&slice).len()).sum();
        let by_root = self.on_root.tests.iter().chain(&self.on_root.poly);
        let by_root: usize = by_root.map(Poly::len).sum();
        length > LONG_FOR_READERS.0.max(LONG_FOR_READERS.1 * by_root)
    }
}

/// The demand of each irreducible factor that can have a real eigenvector.
pub(crate) fn demands(family: &Family, table: &Factored) -> Result<Vec<Demand>, Error> {
    let mut random = fastrand::Rng::with_seed(1);
    let generic: Vec<Integer> = (0..family.dimension())
        .map(|_| random.i32(..).into())
        .collect();
    let factors = read::factors(family, table)?;
    let (directions, steps) = directions(family, &factors, &generic);
    let split = |((factor, _), step)| pieces(factor, step, &directions, &generic);
    let split: Vec<Vec<Piece>> = factors
        .into_par_iter()
        .zip(steps)
        .map(split)
        .collect::<Result<_, _>>()?;
    let mut pieces: Vec<Piece> = Vec::new();
    for piece in split.into_iter().flatten() {
        if piece.poly.is_none() || pieces.iter().all(|known| known.poly != piece.poly) {
            pieces.push(piece);
        }
    }
    let is_closed = pieces.iter().all(|piece| piece.degree <= 2);
    let longest = if is_closed {
        usize::MAX
    } else {
        LONGEST_BESIDE_ROOTS
    };
    let demands = pieces
        .into_par_iter()
        .filter_map(|piece| demand(family, piece, &generic, longest).transpose());
    demands.collect()
}

/// The closed clauses, and the others.
pub(crate) fn clauses(demands: Vec<Demand>) -> (Vec<Clause>, Vec<RootClause>) {
    let (mut systems, mut roots) = (Vec::new(), Vec::new());
    for demand in demands {
        match demand.systems {
            Some(own) => systems.extend(own),
            None => roots.push(demand.on_root),
        }
    }
    roots.sort_by_key(|clause| (!clause.is_explicit(), clause.factor.sum.terms.len()));
    (simplified(system::clauses(systems)), roots)
}

/// The index of a step's direction, and a degree along it.
type Step = (usize, usize);

/// The first direction along which a factor varies, and its degree there, up to `bound` + 1.
fn step_of(
    factor: &Factor,
    bound: usize,
    directions: &[Vec<Integer>],
    generic: &[Integer],
) -> Option<Step> {
    let degrees = directions
        .iter()
        .map(|direction| factor.degree_along(generic, direction, bound));
    degrees.enumerate().find(|&(_, degree)| degree > 0)
}

/// The directions of the steps, and the step of each factor. At the last, its degree is the table's.
///
/// Steps give the shorter inequalities. They are given up if they would raise a degree.
fn directions(
    family: &Family,
    factors: &[(Factor, usize)],
    generic: &[Integer],
) -> (Vec<Vec<Integer>>, Vec<Step>) {
    let step = |(factor, bound): &(Factor, usize)| {
        step_of(factor, *bound, &family.steps, generic).unwrap_or((family.steps.len(), *bound))
    };
    let steps: Vec<Step> = factors.par_iter().map(step).collect();
    let last = vec![whole(&family.norm)];
    match steps.iter().zip(factors).all(|(step, f)| step.1 <= f.1) {
        true => ([&family.steps[..], &last[..]].concat(), steps),
        false => (last, factors.iter().map(|factor| (0, factor.1)).collect()),
    }
}

fn pieces(
    factor: Factor,
    (first, bound): Step,
    directions: &[Vec<Integer>],
    generic: &[Integer],
) -> Result<Vec<Piece>, Error> {
    let is_short = factor.sum.terms.len() <= SHORT && factor.divisors.is_empty();
    let expanded = (bound <= 2 || is_short)
        .then(|| factor.real_factors())
        .flatten();
    let factors = match expanded {
        Some(polys) => polys
            .into_iter()
            .map(|p| (Factor::from_poly(&factor.label, &p), Some(p)))
            .collect(),
        None if factor.is_real_at(generic) => vec![(factor.clone(), None)],
        None => {
            return Err(Error::Refused(
                "a large factor of the table is not real".into(),
            ));
        }
    };
    let piece = |(factor, poly): (Factor, Option<Poly>)| {
        let (step, degree) = match poly {
            Some(_) => step_of(&factor, bound, directions, generic)?,
            None if first + 1 < directions.len() => (first, bound),
            None => (
                first,
                step_of(&factor, bound, &directions[first..], generic)?.1,
            ),
        };
        let direction = directions[step].clone();
        Some(Piece {
            factor,
            poly,
            tabled: None,
            direction,
            degree,
        })
    };
    let mut pieces: Vec<Piece> = factors.into_iter().filter_map(piece).collect();
    if let [only] = &mut pieces[..] {
        let is_whole = only.degree == bound && only.direction == directions[first];
        only.tabled = (is_whole || only.poly.is_none()).then_some(factor);
    }
    if pieces.iter().any(|piece| piece.degree > bound) {
        return Err(Error::Refused(
            "a factor has a higher degree than the table says; is it a table of E?".into(),
        ));
    }
    Ok(pieces)
}

fn demand(
    family: &Family,
    piece: Piece,
    generic: &[Integer],
    longest: usize,
) -> Result<Option<Demand>, Error> {
    let Piece {
        factor,
        poly,
        tabled,
        direction,
        degree,
    } = piece;
    let line = factor.line(generic, &direction, degree, true);
    let line = line.ok_or_else(|| Error::Refused("a divisor of the table vanishes".into()))?;
    let Some(tests) = reality::tests(&family.blocks, &line)? else {
        return Ok(None);
    };
    let label = label(family, &factor, &line);
    let closed = poly.as_ref().filter(|_| degree <= 2);
    let solve = |poly: &Poly| {
        stratum::systems(
            &label,
            poly,
            &direction,
            &choice::decisive(poly, &direction, &tests),
            longest,
        )
    };
    let systems = closed.and_then(solve);
    let on_root = RootClause {
        label,
        factor,
        poly,
        tabled,
        direction,
        degree,
        tests,
    };
    Ok(Some(Demand { on_root, systems }))
}

/// The fields that do not vanish at the factor's eigenvectors, and their sector.
fn label(family: &Family, factor: &Factor, line: &Line) -> String {
    let is_present = |direction: &[Integer]| {
        let coefficient = |k: usize| -> Integer {
            line[1..]
                .iter()
                .zip(direction)
                .map(|(p, w)| Integer::from(&p[k] * w))
                .sum()
        };
        (0..line[0].len()).any(|k| coefficient(k) != 0)
    };
    let groups = family.fields.iter().filter(|(_, share)| is_present(share));
    let groups: Vec<&Vec<String>> = groups.map(|(names, _)| names).collect();
    let name = |names: &&Vec<String>| match &names[..] {
        [only] => only.clone(),
        _ => format!("some of {}", names.join(", ")),
    };
    let label = groups.iter().map(name).collect::<Vec<_>>();
    let is_grouped = groups.iter().any(|names| names.len() > 1);
    let mut label = label.join(if is_grouped { "; " } else { ", " });
    let fields = || groups.iter().copied().flatten();
    if fields().count() == 1 && family.given.space().fields().len() > 1 {
        label += " alone";
    }
    let doublets = fields().filter(|name| family.given.doublets().contains(name));
    let sector = ["neutral", "charge-breaking"]
        .into_iter()
        .find(|s| factor.label.starts_with(s));
    match sector.filter(|_| doublets.count() > 1) {
        Some(sector) => format!("{label}: {sector}"),
        None => label,
    }
}
