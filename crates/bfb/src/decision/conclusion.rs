//! From a finished decision to its report.

use miner_flint::Interval;
use miner_model::Gaussian;
use rug::{Float, Integer, Rational};

use super::{Decision, PRECISIONS};
use crate::{
    Evidence, Minimum, Report, Sector, Verdict, Witness,
    real::{DOUBLE, Real},
    search::{Descent, Direction, nearest_neutral, random_start, shortest_negative},
};

/// How many random starts look for a neutral direction that is as low as a charged one.
const NEUTRAL_STARTS: usize = 8;

impl Decision<'_> {
    pub(crate) fn into_report(mut self) -> Report {
        let sector = (self.checker.fields.doublets > 0).then(|| self.prefer_neutral());
        let (verdict, Interval { lower, upper }) = (self.verdict(), self.minimum());
        let evidence = match verdict {
            Verdict::Unbounded if self.best.value < 0 => Evidence::Witness(self.witness()),
            Verdict::Undecided => Evidence::Limit(self.limit()),
            _ => self.evidence.clone(),
        };
        Report {
            verdict,
            minimum: Minimum {
                lower,
                upper,
                tight: self.is_tight(),
            },
            sector,
            evidence,
        }
    }

    /// Makes the best direction a neutral one if one is as low, and returns its sector.
    fn prefer_neutral(&mut self) -> Sector {
        if self.best.components[self.checker.fields.neutral()..]
            .iter()
            .all(|component| *component == 0)
        {
            return Sector::Neutral;
        }
        let tie = if self.bits == DOUBLE {
            self.neutral_tie::<f64>()
        } else {
            self.neutral_tie::<Float>()
        };
        let Some(neutral) = tie else {
            return Sector::ChargeBreaking;
        };
        self.bounds.upper = Rational::min(self.bounds.upper.clone(), neutral.value.clone());
        self.best = neutral;
        Sector::Neutral
    }

    fn neutral_tie<T: Real>(&mut self) -> Option<Direction> {
        let (fields, bits) = (self.checker.fields, self.bits);
        let mut starts = vec![nearest_neutral(fields, &self.best.unit::<f64>(DOUBLE))];
        starts.extend(
            (0..NEUTRAL_STARTS).map(|_| random_start(fields, fields.neutral(), &mut self.random)),
        );
        let mut descent = Descent::<T>::new(&self.checker.landscape, &self.coefficients, bits);
        let best = &self.best.value;
        let mut level = T::ratio(best.numer(), best.denom(), bits);
        level += &T::tiny(bits - 8, bits);
        starts.into_iter().find_map(|start| {
            let mut x: Vec<_> = start.into_iter().map(|x| T::new(x, bits)).collect();
            let ties = descent.run(&mut x, f64::NEG_INFINITY) < level;
            ties.then(|| self.round(&x, bits))?
                .filter(|neutral| *best >= 0 || neutral.value < 0)
        })
    }

    fn witness(&self) -> Witness {
        let (model, fields, landscape) = (
            &self.checker.model,
            self.checker.fields,
            &self.checker.landscape,
        );
        let mut simple = self.best.unit(DOUBLE);
        let level = self.best.value.to_f64() * (1.0 - 1e-6);
        Descent::new(landscape, &self.coefficients, DOUBLE).simplify(&mut simple, &level);
        let simple = self
            .round(&simple, DOUBLE)
            .filter(|simple| simple.value < level);
        let x = shortest_negative(
            landscape,
            &self.coefficients,
            simple.as_ref().unwrap_or(&self.best),
        );
        let number = |parts: &[Option<usize>]| {
            let [re, im] = [parts[0], parts[1]]
                .map(|part| part.map_or_else(Integer::new, |i| x[i].clone()).into());
            Gaussian { re, im }
        };
        let doublets =
            (0..fields.doublets).map(|a| fields.doublet(a).chunks(2).map(number).collect());
        let first_complex = fields.first_singlet_component() + fields.real;
        let real = (fields.first_singlet_component()..first_complex)
            .map(|i| vec![number(&[Some(i), None])]);
        let complex = (first_complex..fields.neutral())
            .step_by(2)
            .map(|i| vec![number(&[Some(i), Some(i + 1)])]);
        let names = model
            .doublets()
            .iter()
            .chain(model.real_fields())
            .chain(model.complex_fields())
            .cloned();
        Witness {
            fields: names.zip(doublets.chain(real).chain(complex)).collect(),
            potential: landscape.potential(&self.coefficients, &x) << self.exponent,
        }
    }

    fn limit(&self) -> String {
        let certificates = match self.checker.relaxation(self.multiplier) {
            None if self.multiplier == 0 => {
                "the model is too large for a sum-of-squares certificate".to_owned()
            }
            None => format!(
                "no sum of squares exists with a multiplier below (Σ|φ|²)^{}, which is past the limit",
                self.multiplier
            ),
            Some(_) => format!(
                "the minimum is too near zero for the precision that this model allows (at most {} bits)",
                PRECISIONS[PRECISIONS.len() - 1]
            ),
        };
        let roots = self.trap.obstacle().map_or_else(
            || "the characteristic polynomial has roots of more than one sign that may be the minimum".to_owned(),
            ToString::to_string,
        );
        format!("no negative direction was found, {certificates}, and {roots}")
    }
}
