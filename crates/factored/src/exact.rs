//! Exact evaluation at rational couplings.

use miner_flint::IntPoly;
use rug::{Integer, Rational};

use crate::{
    Error, Factor, Factored, Symbol,
    bounds::Bounds,
    interpolate::{Field, interpolate},
    point::{Evaluator, Value, trimmed},
    ring::{Complex, Ring},
    summation::Summation,
};

/// The most bits that a result may be estimated to take.
const RESULT_BITS: f64 = 2e10;

type Number = Complex<Rational>;

/// One factor at given couplings: a polynomial in λ, lowest power first, with no zero on top.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct FactorValue {
    /// The real part.
    pub re: Vec<Rational>,
    /// The imaginary part. It is empty for a real factor.
    pub im: Vec<Rational>,
}

impl Field for Number {
    fn inverse(&self) -> Option<Self> {
        if self.im.is_zero() {
            return (!self.re.is_zero()).then(|| Self::real(self.re.clone().recip()));
        }
        let conjugate = self.conj();
        Some(conjugate.times(&self.times(&conjugate).inverse()?))
    }
}

impl Value for Number {
    fn unit(&self) -> Self {
        Complex::unit(self)
    }

    fn over(&self, denominator: &Integer) -> Option<Self> {
        Some(self.map(|part| Rational::from(part / denominator)))
    }

    /// Over a common denominator the sum runs in integers, with no greatest common divisors.
    fn sum(&self, summation: &Summation, arguments: Vec<Self>) -> Vec<Self> {
        let common = common_denominator(arguments.iter().flat_map(|z| [&z.re, &z.im]));
        let scaled = arguments.iter().map(|z| z.map(|x| numerator(x, &common)));
        let sums = if arguments.iter().all(|z| z.im.is_zero()) {
            let sums = summation.at(scaled.map(|z| z.re).collect(), &common);
            sums.into_iter().map(Complex::real).collect()
        } else {
            summation.at(scaled.collect(), &Complex::real(common.clone()))
        };
        let denominator = common.power(summation.degree().into());
        let fraction = |part: &Integer| Rational::from((part, &denominator));
        sums.iter().map(|sum| sum.map(fraction)).collect()
    }
}

fn common_denominator<'a>(numbers: impl Iterator<Item = &'a Rational>) -> Integer {
    numbers.fold(Integer::from(1), |common, x| common.lcm(x.denom()))
}

fn numerator(number: &Rational, denominator: &Integer) -> Integer {
    Integer::from(denominator.div_exact_ref(number.denom())) * number.numer()
}

impl Factored {
    /// The polynomial in λ at these couplings, lowest power first. It is empty if it is zero.
    ///
    /// # Errors
    /// As for [`evaluate_factors`](Self::evaluate_factors), and if the product is too large or not real.
    pub fn evaluate(&self, couplings: &[Rational]) -> Result<Vec<Rational>, Error> {
        self.check_values(couplings.len())?;
        check_size(bits(self, couplings).product(), self.degree())?;
        let mut product = Complex::real(IntPoly::one());
        let mut scale = self.constant.clone();
        for (factor, value) in self.factors.iter().zip(self.factor_values(couplings)?) {
            let common = common_denominator(value.re.iter().chain(&value.im));
            let [re, im] = [value.re, value.im].map(|part| {
                let integers: Vec<Integer> = part.iter().map(|x| numerator(x, &common)).collect();
                IntPoly::from_coefficients(&integers)
            });
            product = product.times(&Complex { re, im }.power(factor.multiplicity));
            scale /= common.power(factor.multiplicity);
        }
        let coefficients = product
            .only_part()
            .ok_or_else(Error::not_real)?
            .coefficients();
        let scaled = coefficients.into_iter().map(|c| c * scale.clone());
        Ok(trimmed(scaled.collect()))
    }

    /// Each factor at these couplings, without its multiplicity or the constant.
    ///
    /// A factor of T terms takes about T multiplications of integers if λ is a plain argument, and
    /// d + 2 times as many if it has degree d and λ is inside its combinations. Where a divisor
    /// vanishes for every λ, the value is a limit, which takes some tens of times as long again.
    ///
    /// # Errors
    /// If the number of values is wrong, if the polynomial is malformed, or if a value would take
    /// gigabytes.
    pub fn evaluate_factors(&self, couplings: &[Rational]) -> Result<Vec<FactorValue>, Error> {
        self.check_values(couplings.len())?;
        self.factor_values(couplings)
    }

    fn factor_values(&self, couplings: &[Rational]) -> Result<Vec<FactorValue>, Error> {
        let degree = self.factors.iter().map(|f| f.degree).max().unwrap_or(0);
        check_size(bits(self, couplings).largest_step(), degree as u64)?;
        let couplings: Vec<Number> = couplings.iter().cloned().map(Complex::real).collect();
        let evaluator = Evaluator::new(self);
        let values = self.factors.iter().enumerate().map(|(index, factor)| {
            let exact = ExactFactor {
                evaluator: &evaluator,
                factor,
                summation: evaluator.summation(factor),
            };
            let value = exact.at(&couplings).or_else(|| exact.limit(&couplings));
            let value = value.ok_or_else(|| Error::in_factor(index, "divides by zero"))?;
            if value.len() > factor.degree + 1 {
                let fault = "is not a polynomial of the degree that it states";
                return Err(Error::in_factor(index, fault));
            }
            let (re, im) = value.into_iter().map(|z| (z.re, z.im)).unzip();
            let (re, im) = (trimmed(re), trimmed(im));
            Ok(FactorValue { re, im })
        });
        values.collect()
    }
}

fn bits<'a>(
    polynomial: &'a Factored,
    couplings: &[Rational],
) -> Bounds<'a, impl Fn(Symbol) -> u64> {
    Bounds::bits(polynomial, |symbol| match symbol {
        Symbol::Coupling(index) => {
            let value = &couplings[index];
            u64::from(value.numer().significant_bits())
                + u64::from(value.denom().significant_bits())
        }
        _ => 1,
    })
}

fn check_size(coefficient_bits: u64, degree: u64) -> Result<(), Error> {
    let bits = coefficient_bits as f64 * (degree as f64 + 1.0);
    if bits <= RESULT_BITS && coefficient_bits < 1 << 31 {
        return Ok(());
    }
    Err(Error::TooLarge(format!(
        "a polynomial of degree {degree} at these couplings could take {:.1e} bytes",
        bits / 8.0
    )))
}

struct ExactFactor<'a> {
    evaluator: &'a Evaluator<'a>,
    factor: &'a Factor,
    summation: Summation<'a>,
}

impl ExactFactor<'_> {
    fn at(&self, couplings: &[Number]) -> Option<Vec<Number>> {
        // One sample more than needed shows a divisor that does not divide.
        let samples = self.factor.degree + 2;
        (self.evaluator).factor(self.factor, &self.summation, couplings, &zero(), samples)
    }

    /// The value where a divisor vanishes for every λ.
    ///
    /// On a line through the point the factor is a polynomial in the line's parameter, so its values
    /// elsewhere on the line give the one that is wanted.
    fn limit(&self, couplings: &[Number]) -> Option<Vec<Number>> {
        let direction = self.way_out(couplings)?;
        let degrees = Bounds::degrees(self.evaluator.polynomial, |symbol| match symbol {
            Symbol::Coupling(index) => u64::from(direction[index] != 0),
            _ => 0,
        });
        let count = degrees.numerator(self.factor) as usize + 1;
        let steps = 1..=(count as u64 + degrees.divisor(self.factor)) as i64;
        let sample = |step| {
            Some((
                zero().small(step),
                self.at(&moved(couplings, &direction, step))?,
            ))
        };
        let (nodes, values): (Vec<_>, Vec<_>) = steps.filter_map(sample).take(count).unzip();
        let length = values.iter().map(Vec::len).max()?;
        let coefficient = |power: usize| {
            let column = values
                .iter()
                .map(|v| v.get(power).cloned().unwrap_or_else(zero));
            interpolate(&nodes, column.collect())?.into_iter().next()
        };
        (0..length)
            .map(coefficient)
            .collect::<Option<_>>()
            .map(trimmed)
    }

    /// A direction in which the divisors do not vanish. It moves few couplings, which keeps the
    /// degree along it low.
    fn way_out(&self, couplings: &[Number]) -> Option<Vec<i64>> {
        let leads_out = |direction: &Vec<i64>| {
            let point = moved(couplings, direction, 1);
            (self
                .evaluator
                .regular_points(self.factor, &point, &zero(), 1))
            .is_some()
        };
        let mut random = fastrand::Rng::with_seed(0);
        let mut draw = |bits: u32| couplings.iter().map(|_| random.i64(1..1 << bits)).collect();
        let mut direction = (3..32).map(&mut draw).find(leads_out)?;
        for index in 0..direction.len() {
            let component = std::mem::take(&mut direction[index]);
            if !leads_out(&direction) {
                direction[index] = component;
            }
        }
        Some(direction)
    }
}

fn zero() -> Number {
    Complex::real(Rational::new())
}

fn moved(couplings: &[Number], direction: &[i64], step: i64) -> Vec<Number> {
    let shifted = |(value, component): (&Number, &i64)| value.plus(&value.small(component * step));
    couplings.iter().zip(direction).map(shifted).collect()
}
