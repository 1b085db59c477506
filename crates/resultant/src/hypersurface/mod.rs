//! The irreducible factors of a homogeneous polynomial that is known only up to scale on lines.
//!
//! An elimination gives F(x + t·w) as a monic polynomial in t, which hides both the factors and the
//! scale. The factors at one rational base point are followed to other points along lines
//! ([`Lines`]), as in Kaltofen and Trager's factoring of black boxes (1990). Their gradients then
//! show the few combinations that each depends on, and its gradings. The small factors are
//! interpolated from lines. The largest then needs a single solve for each sample: the others are
//! divided out, and its leading coefficient, which is small too, restores the scale.

mod follower;
mod line;
mod method;
mod survey;

use follower::Follower;
pub use line::{Lines, Plane, at};
use method::Method;
use miner_flint::Terms;
use rug::Rational;
pub use survey::Axis;
use survey::{Chart, Profile};

use crate::{
    Calculator, Error, Forecast, Interpolated, Interpolation, Oracle, Point, Pointwise, Program,
    Random, Runner, linear::dot, remembered,
};

/// A square-free homogeneous polynomial F with rational coefficients.
pub trait Family: Send + Sync {
    /// The direction of [`Axis::Main`]. Only the factors that vary along it are wanted.
    fn main_direction(&self) -> &[Rational];

    /// Whether [`image`](Self::image) works along `axis`.
    fn has_axis(&self, axis: Axis) -> bool;

    /// F(point + t·axis) as a monic polynomial in t, lowest power first.
    fn image(
        &self,
        calculator: &mut Calculator,
        point: &[u64],
        axis: Axis,
    ) -> Result<Vec<u64>, Error>;
}

/// An irreducible factor, as a polynomial in linear combinations of the family's variables.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Component {
    /// The coefficients of each combination.
    pub combinations: Vec<Vec<Rational>>,
    /// The factor in those combinations, primitive and in increasing lexicographic order.
    pub terms: Terms,
    /// Its degree along the main direction.
    pub degree: usize,
}

/// A family whose factors have been surveyed, and are ready to be interpolated.
pub struct Hypersurface<'a> {
    family: std::sync::Arc<dyn Family + 'a>,
    follower: Follower<'a>,
    profiles: Vec<Profile>,
    methods: Vec<(usize, Method)>,
    random: Random,
}

impl<'a> Hypersurface<'a> {
    /// Finds the factors' degrees, combinations and gradings. For n variables it takes at most about
    /// n²/2 lines, and gives up if n lines alone would take more than `most_seconds`.
    pub fn survey(
        family: impl Family + 'a,
        most_seconds: f64,
        random: &Random,
    ) -> Result<Self, Error> {
        let family = std::sync::Arc::new(family);
        let variables = family.main_direction().len();
        for attempt in 0..3 {
            let (random, owned) = (random.child(attempt), family.clone());
            let program = Program::learn(variables, &random, move |calculator, point| {
                owned.image(calculator, point, Axis::Main)
            })?;
            let degree = program.width() - 1;
            if (8 * degree * variables) as f64 * program.cost() > most_seconds {
                return Err(Error::TooLarge(format!(
                    "a sector of degree {degree} in {variables} independent couplings is too large even to survey"
                )));
            }
            let follower = Follower::new(program, variables, &random)?;
            let profiles = if degree == 0 {
                Some(Vec::new())
            } else {
                survey::survey(&follower, family.main_direction(), &random)
            };
            if let Some(profiles) = profiles {
                let methods = method::choose(&*family, &follower, &profiles, &random);
                return Ok(Self {
                    family,
                    follower,
                    profiles,
                    methods,
                    random,
                });
            }
        }
        Err(Error::Failed(
            "the factors could not be followed from one point to another".into(),
        ))
    }

    /// The degree along the main direction of each factor, and what it will cost, in the order of mining.
    pub fn forecasts(&self) -> impl Iterator<Item = (usize, Forecast)> {
        self.methods
            .iter()
            .map(|(factor, method)| (self.profiles[*factor].degree, method.forecast))
    }

    /// The number of the family's variables.
    pub fn variables(&self) -> usize {
        self.follower.base.len()
    }

    /// The main direction's monic polynomial as an oracle.
    pub fn oracle(&self) -> &dyn Oracle {
        self.follower.lines().oracle
    }

    /// Interpolates every factor, and keeps each with `runner` as it finishes.
    pub fn mine(
        &self,
        key: &str,
        title: &str,
        runner: &dyn Runner,
    ) -> Result<Vec<Component>, Error> {
        let (mut components, mut waiting) = (Vec::new(), None);
        let count = self.methods.len();
        for (position, (factor, method)) in self.methods.iter().enumerate() {
            if let (Some(error), true) = (&waiting, method.by_division) {
                return Err(Error::clone(error));
            }
            let task = Task {
                key: format!("{key}.factor-{position}"),
                title: format!(
                    "{title}, factor {} of {count} (degree {})",
                    position + 1,
                    self.profiles[*factor].degree
                ),
                factor: *factor,
                method,
                is_early: position + 1 < count,
            };
            match remembered(runner, &task.key, &task.title, 1, || {
                Ok(vec![self.interpolate(&task, &components, runner)?])
            }) {
                Ok(found) => components.extend(found.into_iter().map(|found| Component {
                    combinations: method.chart.forms.clone(),
                    terms: found.terms,
                    degree: self.profiles[*factor].degree,
                })),
                Err(error @ Error::Waiting { .. }) => waiting = waiting.or(Some(error)),
                Err(error) => return Err(error),
            }
        }
        waiting.map_or(Ok(components), Err)
    }

    fn interpolate(
        &self,
        task: &Task,
        known: &[Component],
        runner: &dyn Runner,
    ) -> Result<Interpolated, Error> {
        let Method { chart, bits, .. } = task.method;
        let (axis, placement) = (chart.axes[0], self.placement(chart));
        let degree = self.profiles[task.factor].degree_along(axis);
        let slices = chart.support.list()?.into_slices(degree);
        let run = |key: &str, title: &str, oracle: &dyn Oracle, slices, bits, is_early| {
            Interpolation {
                key,
                title,
                oracle,
                slices,
                up_to_scale: true,
                bits,
                is_early,
            }
            .run(&self.random, runner)
        };
        let line_cost = self.follower.cost() * if axis == Axis::Main { 1.0 } else { 2.0 };
        let by_lines = |point: &Point| {
            self.along(task.factor, &placement, axis, point)
                .filter(|image| image.len() == degree + 1)
        };
        if !task.method.by_division {
            return run(
                &task.key,
                &task.title,
                &Pointwise(by_lines, line_cost),
                slices,
                *bits,
                task.is_early,
            );
        }

        let (key, title) = (
            format!("{}.leading", task.key),
            format!("{}: leading coefficient", task.title),
        );
        let top = Pointwise(
            |point: &Point| Some(by_lines(point)?.split_off(degree)),
            line_cost,
        );
        let leading = remembered(runner, &key, &title, 1, || {
            Ok(vec![run(
                &key,
                &title,
                &top,
                vec![slices[degree].clone()],
                bits / 2.0,
                true,
            )?])
        })?;
        let direction = axis.vector(self.family.main_direction());
        let program = Program::learn(
            chart.axes.len() - 1,
            &self.random,
            |calculator, coordinates| {
                let point = place(calculator, &placement, coordinates)?;
                let mut image = self.family.image(calculator, &point, axis)?;
                for Component {
                    combinations,
                    terms,
                    ..
                } in known
                {
                    let mut argument = |form: &Vec<Rational>| {
                        Ok(vec![
                            linear(calculator, form, &point)?,
                            calculator.constant(&dot(form, &direction))?,
                        ])
                    };
                    let arguments: Vec<Vec<u64>> = combinations
                        .iter()
                        .map(&mut argument)
                        .collect::<Result<_, Error>>()?;
                    let divisor = calculator.substitute(terms, &arguments)?;
                    let divisor = calculator.monic(&divisor)?;
                    let (quotient, remainder) = calculator.divide(&image, &divisor);
                    if !remainder.is_empty() {
                        return Err(Error::Failed(format!(
                            "{}: a smaller factor does not divide",
                            task.title
                        )));
                    }
                    image = quotient;
                }
                let arguments: Vec<Vec<u64>> = [&1]
                    .into_iter()
                    .chain(coordinates)
                    .map(|&value| vec![value])
                    .collect();
                let scale = calculator.substitute(&leading[0].terms, &arguments)?;
                Ok(calculator.sum_of_products(&[(&image, &scale)]))
            },
        )?;
        run(
            &task.key,
            &task.title,
            &program,
            slices,
            *bits,
            task.is_early,
        )
    }

    /// Each of the family's variables as an affine form in the chart's coordinates after the first,
    /// which is zero. The constant comes first. What the chart leaves open is as at the base point,
    /// so that the point is generic for the other factors too.
    fn placement(&self, chart: &Chart) -> Vec<Vec<Rational>> {
        let base = &self.follower.base;
        let vectors: Vec<Vec<Rational>> = chart
            .axes
            .iter()
            .map(|axis| axis.vector(self.family.main_direction()))
            .collect();
        let at_base: Vec<Rational> = chart.forms.iter().map(|form| dot(form, base)).collect();
        let variable = |index: usize| {
            let mut form: Vec<Rational> =
                vectors.iter().map(|vector| vector[index].clone()).collect();
            form[0] = &base[index] - dot(&form, &at_base);
            form
        };
        (0..base.len()).map(variable).collect()
    }

    /// One factor along `axis` through the point with these coordinates, from lines.
    fn along(
        &self,
        factor: usize,
        placement: &[Vec<Rational>],
        axis: Axis,
        point: &Point,
    ) -> Option<Vec<u64>> {
        let field = point.field;
        let mut coordinates =
            place(&mut Calculator::new(field), placement, &point.coordinates).ok()?;
        let Axis::Variable(variable) = axis else {
            return Some(
                self.follower.travel(Point { field, coordinates })?.0.images[factor]
                    .coefficients()
                    .to_vec(),
            );
        };
        // Where the axis's own coordinate is zero the point is not generic, so the line starts off it.
        let offset = field.elements(1, &mut Random::new(field.prime()))[0];
        coordinates[variable] = field.add(coordinates[variable], offset);
        let direction: Vec<u64> = (0..coordinates.len())
            .map(|index| u64::from(index == variable))
            .collect();
        let planes = self.follower.planes(
            &self.follower.travel(Point { field, coordinates })?.0,
            &direction,
        )?;
        let (step, zero) = (
            field.polynomial(&[field.sub(0, offset), 1]),
            field.polynomial(&[]),
        );
        let shifted = planes[factor][0]
            .coefficients()
            .iter()
            .rev()
            .fold(zero, |sum, &c| &(&sum * &step) + &field.polynomial(&[c]));
        Some(shifted.coefficients().to_vec())
    }
}

/// One factor's share of the work.
struct Task<'a> {
    key: String,
    title: String,
    factor: usize,
    method: &'a Method,
    is_early: bool,
}

fn linear(calculator: &mut Calculator, form: &[Rational], point: &[u64]) -> Result<u64, Error> {
    let terms = form
        .iter()
        .zip(point)
        .filter(|(coefficient, _)| !coefficient.is_zero());
    let pairs: Vec<_> = terms
        .map(|(coefficient, &value)| Ok((calculator.constant(coefficient)?, value)))
        .collect::<Result<_, Error>>()?;
    Ok(calculator.dot(&pairs))
}

fn place(
    calculator: &mut Calculator,
    placement: &[Vec<Rational>],
    coordinates: &[u64],
) -> Result<Vec<u64>, Error> {
    let affine = [&[1], coordinates].concat();
    placement
        .iter()
        .map(|form| linear(calculator, form, &affine))
        .collect()
}
