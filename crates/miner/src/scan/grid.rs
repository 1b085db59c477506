//! `--grid`: evenly spaced points, written as the rows of a file.

use std::io::{self, Read};

use miner_bfb::decimal;
use miner_model::{Model, parse_number};
use rug::Rational;
use rug::float::Round;

use crate::arguments::{Coupling, complete_point, pairs};
use crate::error::{Error, Result};

const MOST_STEPS: u64 = 1_000_000;
const MOST_POINTS: u64 = 10_000_000_000;
/// A value keeps this many digits beyond those that tell it from its neighbours.
const SPARE_DIGITS: usize = 10;

/// The values of one coupling.
#[derive(Clone)]
pub struct Axis {
    pub name: String,
    pub first: Rational,
    pub last: Rational,
    pub count: u64,
    digits: usize,
}

impl Axis {
    fn parse(name: &str, range: &str) -> Result<Self> {
        let wrong = |cause: &dyn std::fmt::Display| {
            Error::BadInput(format!("--grid {name}={range}: {cause}"))
        };
        let [first, last, count] = range.split(':').collect::<Vec<_>>()[..] else {
            return Err(wrong(&format!(
                "write FIRST:LAST:COUNT, as in {name}=-5:5:100"
            )));
        };
        let [first, last] =
            [first, last].map(|end| parse_number(end).map_err(|cause| wrong(&cause)));
        let (first, last) = (first?, last?);
        let count = count
            .trim()
            .parse()
            .ok()
            .filter(|count| (1..=MOST_STEPS).contains(count));
        let count = count.ok_or_else(|| {
            wrong(&format!(
                "the count must be a whole number from 1 to {MOST_STEPS}"
            ))
        })?;
        if (count == 1) != (first == last) {
            return Err(wrong(
                &"give two different ends and at least 2 points, or fix the coupling with --set",
            ));
        }
        let mut axis = Self {
            name: name.to_owned(),
            first,
            last,
            count,
            digits: SPARE_DIGITS,
        };
        if count > 1 {
            let steps_from_zero =
                axis.first.clone().abs().max(axis.last.clone().abs()) / axis.step().abs();
            axis.digits += steps_from_zero.ceil().to_string().len();
        }
        Ok(axis)
    }

    fn step(&self) -> Rational {
        Rational::from(&self.last - &self.first) / (self.count - 1).max(1)
    }

    /// A value as a decimal. The verdict is for exactly what is printed.
    fn value(&self, index: u64) -> String {
        self.print(&(self.step() * index + &self.first))
    }

    /// Any value along the axis, with enough digits.
    pub fn print(&self, value: &Rational) -> String {
        decimal(value, self.digits, Round::Nearest)
    }
}

/// The product of some axes. The last one runs fastest.
#[derive(Clone)]
pub struct Grid {
    pub axes: Vec<Axis>,
    pub points: u64,
}

impl Grid {
    /// Reads the values of `--grid`, which must give every coupling that `fixed` does not.
    pub fn parse(arguments: &[String], model: &Model, fixed: &[Option<Rational>]) -> Result<Self> {
        let mut given = fixed.to_vec();
        let mut real_couplings = Vec::new();
        let mut axes = Vec::new();
        for (name, range) in pairs(arguments, "--grid", "L3=-5:5:100")? {
            let coupling = Coupling::find(name, model.couplings(), "--grid")?;
            if given[coupling.real_part()]
                .replace(Rational::new())
                .is_some()
            {
                return Err(Error::BadInput(format!(
                    "{name} is given twice by --grid and --set; keep one"
                )));
            }
            if let Coupling::Complex { im, .. } = coupling {
                real_couplings.push(im);
            }
            axes.push(Axis::parse(name, range)?);
        }
        for imaginary_part in real_couplings {
            given[imaginary_part].get_or_insert_default();
        }
        complete_point(model, given)?;
        let points = axes
            .iter()
            .fold(1, |product: u64, axis| product.saturating_mul(axis.count));
        if axes.is_empty() || points > MOST_POINTS {
            return Err(Error::BadInput(format!(
                "--grid: a grid needs an axis, and may have at most {MOST_POINTS} points; change the counts"
            )));
        }
        Ok(Self { axes, points })
    }

    /// The names of the columns.
    pub fn names(&self) -> Vec<String> {
        self.axes.iter().map(|axis| axis.name.clone()).collect()
    }

    /// The rows, without a header, made as they are read.
    pub fn rows(&self) -> impl Read + Send + use<> {
        Rows {
            grid: self.clone(),
            next: 0,
            pending: io::Cursor::default(),
        }
    }

    fn row(&self, mut point: u64) -> String {
        let mut cells = Vec::new();
        for axis in self.axes.iter().rev() {
            cells.insert(0, axis.value(point % axis.count));
            point /= axis.count;
        }
        cells.join(",") + "\n"
    }
}

struct Rows {
    grid: Grid,
    next: u64,
    pending: io::Cursor<String>,
}

impl Read for Rows {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        const ROWS_AT_ONCE: u64 = 1024;
        if self.pending.position() == self.pending.get_ref().len() as u64 {
            let points = self.next..self.grid.points.min(self.next + ROWS_AT_ONCE);
            self.next = points.end;
            self.pending = io::Cursor::new(points.map(|point| self.grid.row(point)).collect());
        }
        self.pending.read(buffer)
    }
}
