//! The charge-breaking sector of three doublets as the neutral sector of the inverse potential.
//!
//! The conditions M·Kᵀ = Mᵀ·K = 0 are symmetric in K and M = Q·K, and for 3×3 matrices K has rank 2
//! where M has rank 1. So the rank-2 discriminant of a quadratic form Q is the rank-1 discriminant
//! of Q⁻¹, up to factors of det Q. It has a far higher degree, and so is far better left in that form.

use std::collections::BTreeMap;

use miner_factored::Terms;
use miner_flint::MPoly;
use miner_model::{Form, Gaussian};
use miner_resultant::{
    Polynomial,
    engine::{Calculator, Point, Random, binomial},
};

use super::sector::{Rank, Sector};
use crate::{
    Error,
    assembly::{cleared, to_polynomial},
    basis::Basis,
    job::Parts,
    modular::pure_power,
};

/// The entries of K.
const SIZE: usize = 9;

/// The most terms that the determinant of one block of Q may have.
const MOST_TERMS: f64 = 2e4;

/// The inverse of a family of quadratic forms.
pub(super) struct Dual {
    /// The neutral sector.
    pub sector: Sector,
    /// A multiple of the inverse form, as a polynomial in the family's coordinates.
    pub parts: Parts,
    /// The irreducible factors of det Q.
    pub determinants: Vec<Terms>,
}

/// The rows and the columns of each block of a matrix whose entries are `linked` or zero.
fn blocks(linked: impl Fn(usize, usize) -> bool) -> Vec<(Vec<usize>, Vec<usize>)> {
    let mut blocks: Vec<(Vec<usize>, Vec<usize>)> = Vec::new();
    for row in 0..SIZE {
        let (mut rows, mut columns) = (
            vec![row],
            (0..SIZE)
                .filter(|&column| linked(row, column))
                .collect::<Vec<_>>(),
        );
        for (more_rows, more_columns) in blocks.extract_if(.., |(_, other)| {
            other.iter().any(|&column| linked(row, column))
        }) {
            rows.extend(more_rows);
            columns.extend(more_columns);
        }
        columns.sort_unstable();
        columns.dedup();
        blocks.push((rows, columns));
    }
    blocks
}

/// The minors of these rows, by the set of their columns.
fn minors(variables: usize, rows: &[&Vec<&MPoly>]) -> BTreeMap<usize, MPoly> {
    rows.iter().fold(
        BTreeMap::from([(0, MPoly::constant(variables, &1.into()))]),
        |minors, row| {
            let mut larger = BTreeMap::new();
            for (columns, minor) in &minors {
                for (column, entry) in row
                    .iter()
                    .enumerate()
                    .filter(|(column, entry)| columns >> column & 1 == 0 && !entry.is_empty())
                {
                    let (sum, product) = (
                        larger
                            .entry(columns | 1 << column)
                            .or_insert_with(|| MPoly::zero(variables)),
                        minor * *entry,
                    );
                    *sum = if (columns >> column).count_ones() % 2 == 1 {
                        &*sum - &product
                    } else {
                        &*sum + &product
                    };
                }
            }
            larger
        },
    )
}

impl Dual {
    /// `None` unless this is the charged sector of three doublets alone, and the family's quadratic
    /// form has an inverse that is small enough to write down.
    pub fn new(sector: &Sector, basis: &Basis) -> Option<Self> {
        if (
            sector.rank,
            sector.doublets,
            sector.variables(),
            sector.power,
        ) != (Rank::Charged, 3, SIZE, 2)
            || !basis.is_rational
        {
            return None;
        }
        let variables = basis.forms.len();
        let monomial = |i: usize, j: usize| {
            (0..SIZE)
                .map(|k| u16::from(k == i) + u16::from(k == j))
                .collect::<Vec<u16>>()
        };
        let entry = |index: usize| -> Polynomial {
            let (i, j) = (index / SIZE, index % SIZE);
            let term = |(a, form): (usize, &Form)| {
                Some((
                    pure_power(variables, a, 1),
                    form.get(&monomial(i, j))?.re.clone() * (1 + u8::from(i == j)),
                ))
            };
            basis.forms.iter().enumerate().filter_map(term).collect()
        };
        let entries = cleared(variables, &(0..SIZE * SIZE).map(entry).collect::<Vec<_>>()).0;
        let hessian: Vec<MPoly> = entries.iter().map(MPoly::from_terms).collect();

        // Each entry of the inverse as a fraction, and their least common denominator.
        let (mut fractions, mut denominator, mut determinants) = (
            Vec::new(),
            MPoly::constant(variables, &1.into()),
            Vec::new(),
        );
        for (rows, columns) in blocks(|i, j| !hessian[i * SIZE + j].is_empty()) {
            let n = rows.len();
            let occurring = (0..variables)
                .filter(|&a| {
                    rows.iter()
                        .flat_map(|i| &entries[i * SIZE..][..SIZE])
                        .any(|entry| entry.degrees()[a] > 0)
                })
                .count();
            if columns.len() != n || binomial((n + occurring - 1) as f64, n) > MOST_TERMS {
                return None;
            }
            let block: Vec<Vec<&MPoly>> = rows
                .iter()
                .map(|i| columns.iter().map(|j| &hessian[i * SIZE + j]).collect())
                .collect();
            let determinant = minors(variables, &block.iter().collect::<Vec<_>>())
                .pop_first()
                .map(|(_, d)| d)
                .filter(|d| !d.is_empty())?;
            for (factor, _) in determinant.factor()?.1 {
                determinants.extend(
                    factor
                        .to_terms()
                        .filter(|factor| !determinants.contains(factor)),
                );
            }
            for (skipped, &skipped_row) in rows.iter().enumerate() {
                let others: Vec<_> = (0..n)
                    .filter(|&row| row != skipped)
                    .map(|row| &block[row])
                    .collect();
                for (used, minor) in minors(variables, &others) {
                    let (column, common) =
                        (used.trailing_ones() as usize, minor.gcd(&determinant)?);
                    let below = determinant.divide_exactly(&common)?;
                    denominator =
                        &denominator * &below.divide_exactly(&below.gcd(&denominator)?)?;
                    let above = minor
                        .divide_exactly(&common)?
                        .scale(&(if (skipped + column) % 2 == 1 { -1 } else { 1 }).into());
                    fractions.push((monomial(skipped_row, columns[column]), above, below));
                }
            }
        }

        let mut terms: BTreeMap<Vec<u16>, Vec<(Vec<u16>, Gaussian)>> = BTreeMap::new();
        for (monomial, above, below) in fractions {
            for (powers, value) in
                to_polynomial(&(&above * &denominator.divide_exactly(&below)?).to_terms()?)
            {
                terms
                    .entry(powers)
                    .or_default()
                    .push((monomial.clone(), value.into()));
            }
        }
        let mut sector = sector.clone();
        sector.rank = Rank::Neutral;
        let parts = terms
            .into_iter()
            .map(|(powers, terms)| {
                (
                    powers,
                    sector.collected(terms.iter().map(|(m, c)| (m.clone(), c))),
                )
            })
            .collect();
        Some(Self {
            sector,
            parts,
            determinants,
        })
    }

    /// The power of each determinant that divides `terms` at `arguments`, from its order along a
    /// line in one coordinate.
    pub fn extraneous_powers(
        &self,
        terms: &Terms,
        arguments: &[Terms],
        random: &Random,
    ) -> Result<Vec<u32>, Error> {
        let variables = self.determinants[0].variables();
        let point = Point::random(variables, &mut random.named("determinants"));
        let (field, calculator) = (point.field, &mut Calculator::new(point.field));
        let mut power = |determinant: &Terms| {
            let candidates = (0..variables).filter(|&a| determinant.degrees()[a] > 0);
            let moving = candidates.min_by_key(|&a| {
                arguments
                    .iter()
                    .map(|argument| argument.degrees()[a])
                    .sum::<u16>()
            });
            let line: Vec<Vec<u64>> = point
                .coordinates
                .iter()
                .enumerate()
                .map(|(a, &x)| {
                    if Some(a) == moving {
                        vec![x, 1]
                    } else {
                        vec![x]
                    }
                })
                .collect();
            let on_line: Vec<Vec<u64>> = arguments
                .iter()
                .map(|argument| calculator.substitute(argument, &line))
                .collect::<Result<_, _>>()?;
            let (whole, divisor) = (
                field.polynomial(&calculator.substitute(terms, &on_line)?),
                field.polynomial(&calculator.substitute(determinant, &line)?),
            );
            let quotients = std::iter::successors(Some(whole), |rest| {
                rest.degree().and_then(|_| rest.divide_exactly(&divisor))
            });
            Ok(quotients.count() as u32 - 1)
        };
        self.determinants.iter().map(&mut power).collect()
    }
}
