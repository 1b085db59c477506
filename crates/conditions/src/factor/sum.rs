//! The value and the gradient of a long sum of terms, at Gaussian integers.
//!
//! Each monomial is the product of two halves, of which there are few. So the terms are a sparse
//! matrix between the halves, and cost one product with a small number each.

use miner_flint::Terms;
use rug::Integer;
use rustc_hash::{FxHashMap, FxHashSet};

/// A real and an imaginary part.
pub(super) type Complex = [Integer; 2];

fn times([a, b]: &Complex, [c, d]: &Complex) -> Complex {
    if b.is_zero() && d.is_zero() {
        return [(a * c).into(), Integer::new()];
    }
    [Integer::from(a * c) - b * d, Integer::from(a * d) + b * c]
}

fn add_multiple(sum: &mut Complex, factor: &Integer, other: &Complex) {
    for (sum, other) in sum.iter_mut().zip(other).filter(|part| !part.1.is_zero()) {
        *sum += factor * other;
    }
}

/// The distinct monomials in some of the variables.
#[derive(Debug)]
struct Half {
    monomials: Vec<Vec<u16>>,
    /// For each term, its monomial.
    places: Vec<usize>,
}

impl Half {
    fn new<'a>(exponents: impl Iterator<Item = &'a [u16]>) -> Self {
        let exponents: Vec<&[u16]> = exponents.collect();
        let monomials: FxHashSet<&[u16]> = exponents.iter().copied().collect();
        let mut monomials: Vec<Vec<u16>> = monomials.into_iter().map(<[u16]>::to_vec).collect();
        monomials.sort_unstable();
        let place = |own: &&[u16]| monomials.partition_point(|other| other[..] < **own);
        let places = exponents.iter().map(place).collect();
        Self { monomials, places }
    }

    /// The monomials are sorted, so each shares the product of its first powers with the one before.
    fn values(&self, arguments: &[Complex]) -> Vec<Complex> {
        let one = || [Integer::from(1), Integer::new()];
        let mut powers = vec![vec![one()]; arguments.len()];
        let (mut partial, mut previous) = (vec![one()], &[][..]);
        let mut values = Vec::with_capacity(self.monomials.len());
        for monomial in &self.monomials {
            let shared = monomial
                .iter()
                .zip(previous)
                .take_while(|(a, b)| a == b)
                .count();
            partial.truncate(shared + 1);
            for (index, &exponent) in monomial.iter().enumerate().skip(shared) {
                let (powers, exponent) = (&mut powers[index], usize::from(exponent));
                while powers.len() <= exponent {
                    powers.push(times(&powers[powers.len() - 1], &arguments[index]));
                }
                partial.push(times(&partial[index], &powers[exponent]));
            }
            values.extend(partial.pop());
            previous = monomial;
        }
        values
    }

    /// The gradient of Σ `coefficients[h]`·(monomial h), from Euler's x·∂/∂x where x is not zero.
    fn gradient(
        &self,
        arguments: &[Complex],
        values: &[Complex],
        coefficients: &[Complex],
    ) -> Vec<Complex> {
        let terms = |values: &[Complex]| -> Vec<Complex> {
            values
                .iter()
                .zip(coefficients)
                .map(|(a, b)| times(a, b))
                .collect()
        };
        let weighted = |terms: &[Complex], weight: &dyn Fn(&[u16]) -> u16| {
            let mut sum = Complex::default();
            for (monomial, term) in self.monomials.iter().zip(terms) {
                let weight = u32::from(weight(monomial));
                let parts = sum
                    .iter_mut()
                    .zip(term)
                    .filter(|part| weight > 0 && !part.1.is_zero());
                parts.for_each(|(sum, part)| *sum += part * weight);
            }
            sum
        };
        let at_point = terms(values);
        let derivative = |(index, [re, im]): (usize, &Complex)| {
            let norm = re.clone().square() + im * im;
            if norm == 0 {
                let mut moved = arguments.to_vec();
                moved[index][0] += 1;
                return weighted(&terms(&self.values(&moved)), &|e| (e[index] == 1).into());
            }
            let euler = weighted(&at_point, &|e| e[index]);
            times(&euler, &[re.clone(), -im.clone()]).map(|part| part.div_exact(&norm))
        };
        arguments.iter().enumerate().map(derivative).collect()
    }
}

/// The number of distinct monomials in none of these variables, in the first, in the first two, and so on.
fn distinct(terms: &Terms, variables: impl Iterator<Item = usize>) -> Vec<usize> {
    let (mut counts, mut kinds) = (vec![1], vec![0; terms.len()]);
    for variable in variables {
        let mut known = FxHashMap::default();
        for (kind, (_, exponents)) in kinds.iter_mut().zip(terms.iter()) {
            let next = known.len();
            *kind = *known.entry((*kind, exponents[variable])).or_insert(next);
        }
        counts.push(known.len());
    }
    counts
}

#[derive(Debug)]
pub(crate) struct Sum {
    pub terms: Terms,
    /// The number of variables in the first half, chosen to leave the fewest monomials.
    pub cut: usize,
    halves: [Half; 2],
}

impl Sum {
    pub(super) fn new(terms: Terms) -> Self {
        let count = terms.variables();
        let (before, after) = (
            distinct(&terms, 0..count),
            distinct(&terms, (0..count).rev()),
        );
        let cut = (0..=count).min_by_key(|&cut| before[cut] + after[count - cut]);
        let cut = cut.unwrap_or(0);
        let left = Half::new(terms.iter().map(|(_, e)| &e[..cut]));
        let halves = [left, Half::new(terms.iter().map(|(_, e)| &e[cut..]))];
        Self { terms, cut, halves }
    }

    /// The coefficient of each monomial of one half, given the values of the other half's.
    fn coefficients(&self, side: usize, others: &[Complex]) -> Vec<Complex> {
        let (own, other) = (&self.halves[side], &self.halves[1 - side]);
        let mut sums = vec![Complex::default(); own.monomials.len()];
        for (((number, _), &i), &j) in self.terms.iter().zip(&own.places).zip(&other.places) {
            add_multiple(&mut sums[i], number, &others[j]);
        }
        sums
    }

    /// The value, and then the derivatives if they are wanted.
    pub(super) fn at(&self, arguments: &[Complex], with_gradient: bool) -> Vec<Complex> {
        let arguments: [&[Complex]; 2] = arguments.split_at(self.cut).into();
        let values = [0, 1].map(|side| self.halves[side].values(arguments[side]));
        let (left, mut value) = (self.coefficients(0, &values[1]), Complex::default());
        for (a, b) in left.iter().zip(&values[0]) {
            add_multiple(&mut value, Integer::ONE, &times(a, b));
        }
        let mut jet = vec![value];
        if with_gradient {
            let right = self.coefficients(1, &values[0]);
            jet.extend(self.halves[0].gradient(arguments[0], &values[0], &left));
            jet.extend(self.halves[1].gradient(arguments[1], &values[1], &right));
        }
        jet
    }
}
