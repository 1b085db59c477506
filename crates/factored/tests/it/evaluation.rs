use miner_factored::{Error, Factored, Symbol};
use miner_model::parse_polynomial;
use rug::{Integer, Rational, ops::RemRounding};

use crate::Builder;

const PRIME: u64 = 2_305_843_009_213_693_973;

/// What [`tangled`] comes to.
const PLAIN: &str = "(λ^2 - 2*a*λ + 3^90*b + 1)^3 * ((a - λ)*(c - λ)/2 + b^2 + c^2)
    * ((a - λ)^2/4 + b^2) * ((a - λ)/2 + 7) * -5/3";

/// Every feature at once: denominators, nested and complex combinations, and divisors of each kind.
fn tangled() -> Factored {
    let builder = Builder::new()
        .combination("a - λ", 2)
        .combination("b + i*c", 1)
        .combination("b - i*c", 1)
        .combination("C0*(c - λ)", 1)
        .combination("a*b - c^2", 3)
        .factor("λ^2 - 2*a*λ + 3^90*b + 1", 2, 3, &[])
        .factor("(C3 + C1*C2)*C0^2*C4^3", 2, 1, &[(0, 2), (4, 3)])
        .factor("C0 + i*b", 1, 1, &[])
        .factor("(C0 - i*b)*C1", 1, 1, &[(1, 1)])
        .factor("(a - λ + 14)*C4", 1, 1, &[(4, 1)]);
    Factored {
        constant: (-5, 6).into(),
        ..builder.0
    }
}

fn expected(point: &[Rational]) -> Vec<Rational> {
    let mut text = PLAIN.to_owned();
    for (name, value) in ["a", "b", "c"].into_iter().zip(point) {
        text = text.replace(name, &format!("({value})"));
    }
    let (_, form) = parse_polynomial(&text).unwrap();
    let coefficient = |power| form.get(&vec![power]).cloned().unwrap_or_default().re;
    (0..=11).map(coefficient).collect()
}

#[test]
fn values_agree_with_substitution_also_where_divisors_vanish() {
    let mut random = fastrand::Rng::with_seed(1);
    let mut draw = || Rational::from((random.i32(-3..4), random.i32(1..4)));
    let special = [[0, 0, 0], [1, 1, 1], [2, 0, 0]].map(|point| point.map(Rational::from));
    for point in (0..60).map(|_| [draw(), draw(), draw()]).chain(special) {
        assert_eq!(
            tangled().evaluate(&point).unwrap(),
            expected(&point),
            "{point:?}"
        );
    }
}

#[test]
fn modular_values_are_the_exact_ones_reduced() {
    let mut polynomial = tangled();
    polynomial.factors.drain(2..4);
    let point = [3, 1 << 40, 11];
    let reduce = |x: &Rational| {
        let inverse = x.denom().clone().invert(&PRIME.into()).unwrap();
        (inverse * x.numer())
            .rem_euc(Integer::from(PRIME))
            .to_u64()
            .unwrap()
    };
    let exact = polynomial
        .evaluate_factors(&point.map(Rational::from))
        .unwrap();
    let reduced: Vec<Vec<u64>> = exact
        .iter()
        .map(|f| f.re.iter().map(reduce).collect())
        .collect();
    assert_eq!(polynomial.evaluate_modulo(PRIME, &point), Some(reduced));
    assert_eq!(polynomial.evaluate_modulo(PRIME, &[1, 1, 1]), None);
}

#[test]
fn expansion_is_the_plain_polynomial() {
    let expansion = tangled().expand().unwrap();
    let (_, form) = parse_polynomial(&format!("0*a*b*c*λ + {PLAIN}")).unwrap();
    assert_eq!(expansion.terms.len(), form.len());
    for (coefficient, exponents) in expansion.terms.iter() {
        assert_eq!(expansion.scale.clone() * coefficient, form[exponents].re);
    }
    assert!(tangled().expansion_size().unwrap().terms >= form.len() as f64);
}

#[test]
fn vanishing_factor_gives_the_zero_polynomial() {
    let polynomial = Builder::new().factor("a*λ + b", 1, 2, &[]).0;
    let point = [0, 0, 1].map(Rational::from);
    assert_eq!(polynomial.evaluate(&point), Ok(Vec::new()));
    assert!(matches!(
        polynomial.evaluate(&[]),
        Err(Error::Values { .. })
    ));
}

#[test]
fn divisor_that_does_not_divide_is_noticed() {
    let builder = Builder::new().combination("a - λ", 1);
    let polynomial = builder.factor("C0^3 + b", 2, 1, &[(0, 1)]).0;
    assert!(polynomial.evaluate(&[5, 6, 7].map(Rational::from)).is_err());
    assert!(polynomial.expand().is_err());
    assert!(polynomial.evaluate_modulo(PRIME, &[5, 6, 7]).unwrap()[0].len() > 3);
}

#[test]
fn malformed_polynomials_are_refused() {
    let faults: [fn(&mut Factored); 9] = [
        |p| p.factors[0].term_list = 9,
        |p| p.factors[0].multiplicity = 0,
        |p| p.factors[0].multiplicity = u64::MAX,
        |p| p.factors[0].degree = usize::MAX,
        |p| p.factors[0].arguments.truncate(1),
        |p| p.factors[1].divisors[0] = (9, 1),
        |p| p.factors[1].divisors[0] = (0, u32::MAX),
        |p| p.combinations[0].arguments[0] = Symbol::Combination(0),
        |p| p.combinations[0].denominator = 0.into(),
    ];
    for fault in faults {
        let mut polynomial = tangled();
        fault(&mut polynomial);
        let result = polynomial.evaluate(&[1, 2, 3].map(Rational::from));
        assert!(matches!(result, Err(Error::Malformed(_))), "{result:?}");
    }
}

#[test]
fn astronomical_values_are_refused() {
    let tower = Builder::new()
        .combination("9^1000", 1)
        .combination("C0^1000", 1);
    let tower = tower.combination("C1^1000", 1).factor("C2 - λ", 1, 1, &[]);
    assert!(tower.0.validate().is_err());
    let power = Builder::new().factor("a - λ", 1, 1 << 40, &[]).0;
    let result = power.evaluate(&[1, 2, 3].map(Rational::from));
    assert!(matches!(result, Err(Error::TooLarge(_))));
}
