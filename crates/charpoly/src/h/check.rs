//! H by Poisson's recursion, which shares no step with the way that it is mined.

use miner_factored::Factored;
use miner_resultant::engine::{Calculator, ModularForm, Point, Random, poisson};
use rug::Rational;

use crate::{
    Error,
    assembly::images,
    job::Parts,
    modular::{self, Collector, pure_power},
};

/// Whether the product of `pieces` is level `level` of H at a random point, λ and prime.
pub(crate) fn agrees(
    parts: &Parts,
    level: usize,
    order: usize,
    pieces: &[&Factored],
    random: &mut Random,
) -> Result<bool, Error> {
    let point = Point::random(pieces[0].couplings.len(), random);
    let (field, calculator) = (point.field, &mut Calculator::new(point.field));
    let eigenvalue = random.below(field.prime());

    let inside = |(monomial, value): (Vec<u16>, u64)| {
        monomial[level..]
            .iter()
            .all(|&e| e == 0)
            .then(|| (monomial[..level].to_vec(), value))
    };
    let potential = modular::potential(calculator, parts, &point.coordinates)?
        .into_iter()
        .filter_map(inside)
        .collect();
    let (degree, share) = (
        order as u16 - 1,
        calculator.constant(&Rational::from((1, order)))?,
    );
    let form = |index: usize| {
        let mut terms = Collector::default();
        terms.add_scaled(&modular::derivative(calculator, &potential, index), share);
        terms.add(
            pure_power(level, index, degree),
            field.sub(0, eigenvalue),
            1,
        );
        ModularForm {
            degree,
            terms: terms.finish(calculator),
        }
    };
    let forms: Vec<ModularForm> = (0..level).map(form).collect();
    let expected = poisson(calculator, &forms)?;

    let mut product = 1;
    for piece in pieces {
        product = field.mul(product, calculator.constant(&piece.constant)?);
        for (image, factor) in images(piece, &point)?.iter().zip(&piece.factors) {
            if image.degree() != Some(factor.degree) {
                return Ok(false);
            }
            product = field.mul(
                product,
                field.pow(image.evaluate(eigenvalue), factor.multiplicity),
            );
        }
    }
    Ok(product == expected)
}
