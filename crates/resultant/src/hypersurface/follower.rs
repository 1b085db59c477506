//! Following each irreducible factor from one base point to any other point.

use miner_flint::{IntPoly, ModPoly, factor_bivariate};
use rug::Rational;

use super::line::{Lines, Plane, at};
use crate::{Error, Field, InMemory, Interpolation, Oracle, Point, Program, Random};

/// The coordinates of the base point are near 2 to this power. By Hilbert's irreducibility theorem
/// the factors there are almost surely those of the whole polynomial.
const BASE_BITS: u32 = 30;

/// A point, and each factor there as a polynomial in t.
///
/// A factor's scale is the same at all stations modulo one prime.
pub(super) struct Station {
    pub point: Point,
    pub images: Vec<ModPoly>,
}

pub(super) struct Follower<'a> {
    program: Program<'a>,
    total_degree: usize,
    pub base: Vec<Rational>,
    /// The irreducible factors at the base point.
    pub factors: Vec<IntPoly>,
}

/// An oracle at one rational point, which leaves only the prime to choose.
struct Fixed<'a>(&'a dyn Oracle, &'a [Rational]);

impl Oracle for Fixed<'_> {
    fn sample(&self, points: &[Point]) -> Vec<Option<Vec<u64>>> {
        self.0.sample(
            &points
                .iter()
                .map(|point| integer_point(point.field, self.1))
                .collect::<Vec<_>>(),
        )
    }

    fn cost(&self) -> f64 {
        self.0.cost()
    }
}

fn integer_point(field: Field, coordinates: &[Rational]) -> Point {
    Point {
        field,
        coordinates: coordinates
            .iter()
            .map(|x| field.integer(x.numer()))
            .collect(),
    }
}

impl<'a> Follower<'a> {
    pub fn new(program: Program<'a>, variables: usize, random: &Random) -> Result<Self, Error> {
        let total_degree =
            Lines::new(&program, variables, program.width() - 1, random)?.total_degree;
        let mut draw = random.named("base");
        let mut coordinate = || {
            ((1i64 << BASE_BITS) - draw.below(1 << (BASE_BITS - 3)) as i64)
                * if draw.word().is_multiple_of(2) { 1 } else { -1 }
        };
        let base: Vec<Rational> = (0..variables).map(|_| coordinate().into()).collect();
        let bits = (2 * total_degree * BASE_BITS as usize) as f64;
        let image = Interpolation::of_constants(
            "base",
            "base point",
            &Fixed(&program, &base),
            program.width(),
            bits,
        )
        .run(random, &InMemory)?;
        let mut factors: Vec<IntPoly> = image
            .univariate()
            .factor()
            .into_iter()
            .map(|(factor, _)| factor)
            .collect();
        factors.sort_by_cached_key(|factor| (factor.degree(), factor.coefficients()));
        Ok(Self {
            program,
            total_degree,
            base,
            factors,
        })
    }

    pub fn lines(&self) -> Lines<'_> {
        Lines {
            oracle: &self.program,
            degree: self.program.width() - 1,
            total_degree: self.total_degree,
        }
    }

    /// Roughly the seconds for one call of [`planes`](Self::planes).
    pub fn cost(&self) -> f64 {
        let size = (self.total_degree * self.program.width()) as f64;
        self.lines().cost()
            + if self.factors.len() > 1 {
                2e-5 + 6e-8 * size.powf(1.5)
            } else {
                0.0
            }
    }

    /// Roughly the size of a factor's coefficients, from how far its value at the base point exceeds
    /// that of one monomial.
    pub fn bits(&self, factor: usize, total_degree: usize) -> f64 {
        let value_bits = self.factors[factor].coefficient(0).significant_bits();
        (f64::from(value_bits) - total_degree as f64 * (f64::from(BASE_BITS) - 0.1)).max(1.0)
    }

    pub fn base_station(&self, field: Field) -> Station {
        let image = |factor: &IntPoly| {
            field.polynomial(
                &factor
                    .coefficients()
                    .iter()
                    .map(|c| field.integer(c))
                    .collect::<Vec<_>>(),
            )
        };
        Station {
            point: integer_point(field, &self.base),
            images: self.factors.iter().map(image).collect(),
        }
    }

    /// Each factor on the line through a station, with the scale that it has there.
    pub fn planes(&self, from: &Station, direction: &[u64]) -> Option<Vec<Plane>> {
        let field = from.point.field;
        let whole = self.lines().restrict(&from.point, direction)?;
        let pieces = if self.factors.len() == 1 {
            vec![whole]
        } else {
            let rows: Vec<Vec<u64>> = whole
                .iter()
                .map(|row| row.coefficients().to_vec())
                .collect();
            factor_bivariate(field.prime(), &rows)?
                .iter()
                .map(|rows| rows.iter().map(|row| field.polynomial(row)).collect())
                .collect()
        };
        // A factor may split further modulo the prime, or on a special line.
        let mut planes: Vec<Plane> = vec![vec![field.polynomial(&[1])]; self.factors.len()];
        for piece in pieces {
            let start = at(field, &piece, 0);
            let owner = from
                .images
                .iter()
                .position(|image| image.divide_exactly(&start).is_some())?;
            planes[owner] = product(field, &planes[owner], &piece);
        }
        let scaled = |(plane, image): (Plane, &ModPoly)| {
            let scale = image
                .divide_exactly(&at(field, &plane, 0))
                .filter(|scale| scale.degree() == Some(0))?;
            Some(plane.iter().map(|row| row * &scale).collect())
        };
        planes.into_iter().zip(&from.images).map(scaled).collect()
    }

    /// The station at `point`, and each factor on the line from the base point to it.
    pub fn travel(&self, point: Point) -> Option<(Station, Vec<Plane>)> {
        let (field, base) = (point.field, self.base_station(point.field));
        let planes = self.planes(&base, &base.point.towards(&point.coordinates))?;
        Some((
            Station {
                point,
                images: planes.iter().map(|plane| at(field, plane, 1)).collect(),
            },
            planes,
        ))
    }
}

fn product(field: Field, a: &Plane, b: &Plane) -> Plane {
    let mut rows = vec![field.polynomial(&[]); a.len() + b.len() - 1];
    for (i, a) in a.iter().enumerate() {
        for (j, b) in b.iter().enumerate() {
            rows[i + j] = &rows[i + j] + &(a * b);
        }
    }
    rows
}
