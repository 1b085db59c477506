//! The couplings at exact inputs: exact as far as they can be, and balls from there on.

use rug::Rational;

use crate::error::Error;
use crate::formulas::Formulas;
use crate::node::{Id, Node};
use crate::steps::{Evaluation, MOST_BITS, Value};

/// Every number becomes a ball once those before it have this many bits in all.
const MOST_BITS_IN_ALL: u64 = 1 << 25;

/// A ball has no exact midpoint much past 10 to this power.
const MOST_DIGITS: u32 = 300_000;

/// Couplings, each of which lies within its radius of its midpoint.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Balls {
    /// One for each coupling.
    pub midpoints: Vec<Rational>,
    /// One for each coupling. It is 0 where the midpoint is the exact value.
    pub radii: Vec<Rational>,
}

impl Balls {
    /// Whether the midpoints are the couplings.
    pub fn are_exact(&self) -> bool {
        self.radii.iter().all(Rational::is_zero)
    }
}

impl Formulas {
    /// The couplings, with about `bits` bits where they are not exact. `None` if that is too few to
    /// bound them, or to tell whether the point is inside the formulas' domain.
    ///
    /// # Errors
    /// With the formula's name, if the point is outside its domain or a value is huge; and unless there is one value for
    /// each input.
    pub fn evaluate(&self, inputs: &[Rational], bits: u32) -> Result<Option<Balls>, Error> {
        if inputs.len() != self.inputs.len() {
            return Err(Error::new(format!(
                "the formulas have {} inputs, but the point has {} values; give one for each",
                self.inputs.len(),
                inputs.len()
            )));
        }
        let evaluation = self.run(inputs, bits);
        let results = || {
            self.guards
                .iter()
                .chain(&self.outputs)
                .map(|&id| &evaluation.values[id])
        };
        for result in results() {
            if let Value::Outside(id) = *result {
                let failure = self.nodes[id].failure().unwrap_or_default();
                return Err(Error::new(format!(
                    "the formula for {} has no value at this point: {failure}",
                    self.names[self.owners[id]]
                )));
            }
        }
        let enclosure = |&id: &Id| match evaluation.rational(id) {
            Some(value) => Some((value.clone(), Rational::new())),
            None => evaluation.ball(id).midpoint_and_radius(),
        };
        let is_known = !results().any(|result| matches!(result, Value::Unknown));
        let pairs: Option<_> = is_known
            .then(|| self.outputs.iter().map(enclosure).collect())
            .flatten();
        if pairs.is_none() {
            self.refuse_huge_values(&evaluation)?;
        }
        Ok(pairs.map(|(midpoints, radii)| Balls { midpoints, radii }))
    }

    /// No more bits would make a coupling of such a value.
    fn refuse_huge_values(&self, evaluation: &Evaluation) -> Result<(), Error> {
        let is_huge = |value: &Value| match value {
            Value::Ball(ball) => {
                ball.abs().log(64).bounds()[0] > f64::from(MOST_DIGITS) * std::f64::consts::LN_10
            }
            _ => false,
        };
        match evaluation.values.iter().position(is_huge) {
            None => Ok(()),
            Some(id) => Err(Error::new(format!(
                "the formula for {} has a value past the limit of 10^{MOST_DIGITS} at this point; check its powers",
                self.names[self.owners[id]]
            ))),
        }
    }

    /// How fine a scale the point has, in bits: the length of its longest input or constant, or the
    /// binary exponent of its largest or smallest value that `bits` bits tell from zero.
    ///
    /// It is a guide to the precision that could separate the couplings from a boundary.
    ///
    /// # Panics
    /// If there are fewer values than inputs.
    pub fn scale(&self, inputs: &[Rational], bits: u32) -> u32 {
        let evaluation = self.run(inputs, bits);
        let lengths =
            |value: &Rational| [value.numer(), value.denom()].map(rug::Integer::significant_bits);
        let scale = |(id, node): (Id, &Node)| match (node, evaluation.rational(id).map(lengths)) {
            (Node::Input(_) | Node::Number(_), Some([above, below])) => above.max(below),
            _ => {
                let ball = evaluation.ball(id);
                let is_not_zero = ball.is_positive() || ball.is_negative();
                let logarithm = is_not_zero.then(|| ball.abs().log(64).bounds()[0]);
                (logarithm.unwrap_or(0.0).abs() * std::f64::consts::LOG2_E) as u32
            }
        };
        self.nodes.iter().enumerate().map(scale).max().unwrap_or(0)
    }

    fn run(&self, inputs: &[Rational], bits: u32) -> Evaluation {
        let values = Vec::with_capacity(self.nodes.len());
        let (mut evaluation, mut spent) = (Evaluation { values, bits }, 0);
        for node in &self.nodes {
            let mut value = evaluation.step(node, inputs);
            if let Value::Exact(surd) = &value {
                spent += u64::from(surd.bits());
                if surd.bits() > MOST_BITS || spent > MOST_BITS_IN_ALL {
                    value = surd.ball(bits).into();
                }
            }
            evaluation.values.push(value);
        }
        evaluation
    }
}
