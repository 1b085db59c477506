//! The values of one leaf, from blocks of Macaulay's matrix.

use std::collections::BTreeSet;

use miner_model::Form;
use miner_resultant::engine::{Macaulay, Oracle, Point, Program, Random, Stencil};
use rug::Rational;

use super::symmetry::{Leaf, mask, members};
use crate::Error;

/// Whether every field of the leaf occurs only squared. The leaf is then the whole characteristic
/// polynomial of a smaller system in the squares: for a quartic, of the matrix of couplings.
pub(super) fn is_in_squares(leaf: &Leaf, order: usize) -> bool {
    leaf.parities.dimension() == 0 && order > 2
}

/// The degree of each form of the leaf's system.
pub(super) fn form_degree(leaf: &Leaf, order: usize) -> u16 {
    (if is_in_squares(leaf, order) {
        order / 2
    } else {
        order
    }) as u16
        - 1
}

/// One block of the matrix for one leaf's fields.
struct Block {
    coefficients: Program<'static>,
    matrix: Macaulay,
    /// The earlier blocks whose leaves divide this block's polynomial, with their powers.
    divisors: Vec<(usize, u64)>,
}

/// A leaf of Σ xₐ·formₐ as a monic polynomial in λ, or only its value at λ = 0.
pub(super) struct LeafOracle {
    blocks: Vec<Block>,
    only_constant_term: bool,
}

/// For each form fᵢ = ∂ᵢV/m on the leaf's fields: its monomials, and their coefficients as linear
/// forms in the coordinates.
fn system(
    leaf: &Leaf,
    forms: &[Form],
    order: usize,
) -> (Vec<Stencil>, Vec<Vec<(usize, Rational)>>) {
    let is_inside = |monomial: &&Vec<u16>| {
        mask(monomial.iter().copied().enumerate(), |e| e > 0) & !leaf.fields == 0
    };
    let monomials: BTreeSet<&Vec<u16>> = forms
        .iter()
        .flat_map(Form::keys)
        .filter(is_inside)
        .collect();
    let (mut stencils, mut coefficients) = (Vec::new(), Vec::new());
    for field in members(leaf.fields) {
        let mut stencil = Stencil {
            degree: form_degree(leaf, order),
            monomials: Vec::new(),
        };
        for monomial in monomials.iter().filter(|monomial| monomial[field] > 0) {
            let exponent = |other: usize| {
                monomial[other] / if is_in_squares(leaf, order) { 2 } else { 1 }
                    - u16::from(other == field)
            };
            stencil
                .monomials
                .push(members(leaf.fields).map(exponent).collect());
            let share = Rational::from((monomial[field], order));
            let terms = forms.iter().enumerate().filter_map(|(index, form)| {
                Some((index, Rational::from(&form.get(*monomial)?.re * &share)))
            });
            coefficients.push(terms.collect());
        }
        stencils.push(stencil);
    }
    (stencils, coefficients)
}

impl LeafOracle {
    /// `all` are the leaves of the level.
    pub fn new(
        leaf: &Leaf,
        all: &[Leaf],
        forms: &[Form],
        order: usize,
        only_constant_term: bool,
        random: &Random,
    ) -> Result<Self, Error> {
        let mut oracle = Self {
            blocks: Vec::new(),
            only_constant_term,
        };
        oracle.add(leaf, all, forms, order, random, &mut Vec::new())?;
        Ok(oracle)
    }

    /// Adds the block of `leaf` after those that it needs, and returns its place.
    fn add(
        &mut self,
        leaf: &Leaf,
        all: &[Leaf],
        forms: &[Form],
        order: usize,
        random: &Random,
        added: &mut Vec<u64>,
    ) -> Result<usize, Error> {
        if let Some(place) = added.iter().position(|&fields| fields == leaf.fields) {
            return Ok(place);
        }
        let (stencils, linear_forms) = system(leaf, forms, order);
        let mut divisors = Vec::new();
        let matrix = if is_in_squares(leaf, order) {
            Macaulay::new(&stencils)?
        } else {
            let character = |monomial: &[u16]| {
                leaf.parities.reduce(mask(
                    members(leaf.fields).zip(monomial.iter().copied()),
                    |e| e % 2 == 1,
                ))
            };
            let (matrix, character) = Macaulay::block(&stencils, character)?;
            // An orbit of eigenvectors shows once in each block whose character is trivial on its
            // stabiliser. A lower leaf may have more symmetries than it inherits, and so more orbits.
            for lower in all
                .iter()
                .filter(|lower| leaf.contains(lower) && lower.fields != leaf.fields)
            {
                let reach = leaf
                    .parities
                    .clone()
                    .with(members(lower.fields).map(|field| 1 << field));
                if reach.reduce(character) == 0 {
                    let inherited = reach.dimension() - leaf.parities.dimension();
                    divisors.push((
                        self.add(lower, all, forms, order, random, added)?,
                        1 << (lower.rank() - inherited),
                    ));
                }
            }
            matrix
        };
        let coefficients = Program::learn(forms.len(), random, move |calculator, point| {
            let mut value = |terms: &Vec<(usize, Rational)>| {
                let pairs: Vec<_> = terms
                    .iter()
                    .map(|(index, factor)| Ok((point[*index], calculator.constant(factor)?)))
                    .collect::<Result<_, Error>>()?;
                Ok(calculator.dot(&pairs))
            };
            linear_forms.iter().map(&mut value).collect()
        })?;
        self.blocks.push(Block {
            coefficients,
            matrix,
            divisors,
        });
        added.push(leaf.fields);
        Ok(added.len() - 1)
    }
}

impl Oracle for LeafOracle {
    fn sample(&self, points: &[Point]) -> Vec<Option<Vec<u64>>> {
        let samples: Vec<_> = self
            .blocks
            .iter()
            .map(|block| block.matrix.sample_after(&block.coefficients, points))
            .collect();
        let leaf_at = |(index, point): (usize, &Point)| {
            let mut leaves: Vec<miner_flint::ModPoly> = Vec::new();
            for (block, samples) in self.blocks.iter().zip(&samples) {
                let whole = point.field.polynomial(samples[index].as_ref()?);
                leaves.push(
                    block
                        .divisors
                        .iter()
                        .try_fold(whole, |rest, &(lower, power)| {
                            rest.divide_exactly(&leaves[lower].pow(power))
                        })?,
                );
            }
            let coefficients = leaves.last()?.coefficients();
            Some(
                if self.only_constant_term {
                    &coefficients[..1]
                } else {
                    coefficients
                }
                .to_vec(),
            )
        };
        points.iter().enumerate().map(leaf_at).collect()
    }

    fn cost(&self) -> f64 {
        self.blocks
            .iter()
            .map(|block| block.coefficients.cost() + block.matrix.cost())
            .sum()
    }
}
