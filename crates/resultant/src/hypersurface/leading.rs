//! The leading coefficient, which restores the scale of a monic polynomial.
//!
//! Only a line shows it, as the common denominator of the monic polynomial there, and a line takes
//! many solves. So where that saves lines, a second one follows a variable and gives all its powers.

use miner_flint::Terms;

use super::line::{Lines, shifted, unit_vector};
use crate::{Error, Exponents, Oracle, Point, Program, Random};

/// The leading coefficient as an oracle, over its value at a centre that depends only on the prime.
pub(super) struct Leading<'a> {
    lines: Lines<'a>,
    /// The variable whose powers one sample gives. The points of the oracle leave it out.
    along: Option<usize>,
    width: usize,
}

impl<'a> Leading<'a> {
    /// The oracle that needs the fewest lines for this support, and the slices that it fills.
    pub fn new(lines: Lines<'a>, support: &Exponents) -> (Self, Vec<Exponents>) {
        let along = (0..support.variables())
            .map(|variable| (support.widest_along(variable), variable))
            .min()
            .filter(|(widest, _)| 2 * widest < support.len())
            .map(|(_, variable)| variable);
        let slices = along.map_or_else(|| vec![support.clone()], |v| support.slices_along(v, 0));
        let width = slices.len();
        (
            Self {
                lines,
                along,
                width,
            },
            slices,
        )
    }

    fn value(&self, point: &Point) -> Option<Vec<u64>> {
        let (field, mut end) = (point.field, point.clone());
        let mut random = Random::new(field.prime());
        let variables = end.coordinates.len() + usize::from(self.along.is_some());
        let centre = Point {
            field,
            coordinates: field.elements(variables, &mut random),
        };
        let at = |end: &Point| {
            let on_line = self
                .lines
                .leading(&centre, &centre.towards(&end.coordinates))?;
            Some(on_line.evaluate(1))
        };
        let Some(variable) = self.along else {
            return Some(vec![at(&end)?]);
        };
        let offset = random.below(field.prime());
        end.coordinates.insert(variable, offset);
        let on_axis = self
            .lines
            .leading(&end, &unit_vector(variables, variable))?;
        let mut values = shifted(field, &(&on_axis * &field.polynomial(&[at(&end)?])), offset);
        values.resize(values.len().max(self.width), 0);
        Some(values)
    }

    /// The polynomial `terms`, as interpolated from this oracle, as a function of all `variables`.
    pub fn program<'b>(
        &self,
        terms: &'b Terms,
        variables: usize,
        random: &Random,
    ) -> Result<Program<'b>, Error> {
        let along = self.along;
        Program::learn(variables, random, move |calculator, point| {
            let mut arguments: Vec<Vec<u64>> = point.iter().map(|&value| vec![value]).collect();
            let first = along.map_or_else(|| vec![1], |variable| arguments.remove(variable));
            arguments.insert(0, first);
            calculator.substitute(terms, &arguments)
        })
    }
}

impl Oracle for Leading<'_> {
    fn sample(&self, points: &[Point]) -> Vec<Option<Vec<u64>>> {
        points.iter().map(|point| self.value(point)).collect()
    }

    fn cost(&self) -> f64 {
        self.lines.cost() * if self.along.is_some() { 2.0 } else { 1.0 }
    }
}

/// A monic polynomial times its leading coefficient.
pub(super) struct Rescaled<'a> {
    pub monic: &'a Program<'a>,
    pub leading: Program<'a>,
}

impl Oracle for Rescaled<'_> {
    fn sample(&self, points: &[Point]) -> Vec<Option<Vec<u64>>> {
        let mut samples = self.monic.sample(points);
        for ((sample, leading), point) in samples
            .iter_mut()
            .zip(self.leading.sample(points))
            .zip(points)
        {
            match (sample.as_mut(), leading) {
                (Some(values), Some(leading)) => values
                    .iter_mut()
                    .for_each(|value| *value = point.field.mul(*value, leading[0])),
                _ => *sample = None,
            }
        }
        samples
    }

    fn cost(&self) -> f64 {
        self.monic.cost() + self.leading.cost()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Calculator, InMemory, Interpolation, Support};

    /// (x + 2·y + 3)^`degree`.
    fn power(calculator: &mut Calculator, point: &[u64], degree: usize) -> u64 {
        let [two, three] = [2, 3].map(|value| calculator.integer(value));
        let base = calculator.dot(&[(1, point[0]), (two, point[1]), (three, 1)]);
        calculator.pow(base, degree as u64)
    }

    #[test]
    fn one_line_and_two_give_the_denominator() {
        let mut random = Random::new(1);
        for (degree, along) in [(1, None), (9, Some(0))] {
            let monic = Program::learn(2, &random, |calculator, point| {
                let denominator = power(calculator, point, degree);
                let inverse = calculator.inverse(denominator)?;
                let numerator = calculator.mul(point[0], point[1]);
                Ok(vec![calculator.mul(numerator, inverse), 1])
            })
            .unwrap();
            let lines = Lines {
                oracle: &monic,
                degree: 1,
                total_degree: degree + 1,
            };
            let support = Support {
                bounds: vec![9; 2],
                degree: degree as u64,
                gradings: Vec::new(),
            };
            let (oracle, slices) = Leading::new(lines, &support.list().unwrap());
            assert_eq!(oracle.along, along);
            let interpolation = Interpolation {
                key: "",
                title: "",
                oracle: &oracle,
                slices,
                up_to_scale: true,
                bits: 30.0,
                is_early: false,
            };
            let found = interpolation.run(&random, &InMemory).unwrap();
            let point = Point::random(2, &mut random);
            let expected = power(
                &mut Calculator::new(point.field),
                &point.coordinates,
                degree,
            );
            let program = oracle.program(&found.terms, 2, &random).unwrap();
            assert_eq!(program.sample_one(point), Some(vec![expected]));
        }
    }
}
