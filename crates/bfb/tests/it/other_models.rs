//! Certificates and searches are built independently, from the invariants and from real fields. So
//! bounds that meet, without crossing, on dense random potentials test the identities of both.

use miner_bfb::{Checker, Verdict};
use miner_model::Model;
use rug::Rational;

use crate::support::{audited, model, point};

/// The norm to a power, plus many products of gauge invariants with couplings of their own.
fn dense(doublets: usize, singlets: bool, order: usize, complex: bool) -> Model {
    let names: Vec<_> = (0..doublets).map(|a| format!("p{a}")).collect();
    let mut norm: Vec<_> = names.iter().map(|a| format!("dag({a})*{a}")).collect();
    let mut bilinears: Vec<_> = names
        .iter()
        .flat_map(|a| names.iter().map(move |b| format!("(dag({a})*{b})")))
        .collect();
    let mut declarations = format!("doublets = {names:?}\n");
    if singlets {
        declarations += "real_fields = ['s']\ncomplex_fields = ['z']\n";
        norm.push("s^2 + abs2(z)".into());
        bilinears.extend(["s^2", "s*z", "s*conj(z)", "z^2", "abs2(z)"].map(String::from));
    }
    let mut random = fastrand::Rng::with_seed(11);
    let couplings: Vec<_> = (0..40).map(|i| format!("c{i}")).collect();
    let term = |coupling: &String| {
        (0..order / 2).fold(coupling.clone(), |term, _| {
            term + "*" + random.choice(&bilinears).unwrap()
        })
    };
    let terms: Vec<_> = couplings.iter().map(term).collect();
    declarations += &format!(
        "{} = {couplings:?}",
        if complex {
            "complex_parameters"
        } else {
            "parameters"
        }
    );
    model(
        &declarations,
        &format!(
            "({})^{} + ({} + h.c.)",
            norm.join(" + "),
            order / 2,
            terms.join(" + ")
        ),
    )
}

fn bounds_meet(model: &Model) {
    let checker = Checker::new(model);
    let mut random = fastrand::Rng::with_seed(5);
    for (scale, expected) in [(10_000, Verdict::Bounded), (1, Verdict::Unbounded)] {
        let couplings: Vec<_> = model
            .couplings()
            .iter()
            .map(|_| Rational::from((random.i32(-100..100), scale)))
            .collect();
        assert_eq!(audited(model, &checker, &couplings).verdict, expected);
    }
}

#[test]
fn doublets_with_real_and_complex_singlets() {
    for (doublets, complex) in [(0, true), (1, false), (2, false), (2, true), (3, true)] {
        bounds_meet(&dense(doublets, true, 4, complex));
    }
}

#[test]
fn other_orders() {
    for (doublets, singlets, order) in [(3, true, 2), (1, true, 6), (2, false, 8), (3, false, 6)] {
        bounds_meet(&dense(doublets, singlets, order, false));
        bounds_meet(&dense(doublets, singlets, order, true));
    }
}

#[test]
fn four_doublets() {
    bounds_meet(&dense(4, false, 4, true));
}

#[test]
fn one_field() {
    let single = model("real_fields = ['x']\nparameters = ['g']", "(g^2 - 4)*x^4");
    for (coupling, expected) in [
        ("3", Verdict::Bounded),
        ("2", Verdict::Flat),
        ("1", Verdict::Unbounded),
    ] {
        assert_eq!(
            audited(&single, &Checker::new(&single), &point(coupling)).verdict,
            expected
        );
    }
}

#[test]
fn a_term_that_vanishes_on_real_fields_does_not_shift_the_other_couplings() {
    let k = |a, b| format!("(dag(p{a})*p{b})");
    let permutations = [
        ("+", [0, 1, 2]),
        ("+", [1, 2, 0]),
        ("+", [2, 0, 1]),
        ("-", [0, 2, 1]),
        ("-", [2, 1, 0]),
        ("-", [1, 0, 2]),
    ];
    let determinant = permutations
        .map(|(sign, [a, b, c])| format!("{sign} {}*{}*{}", k(0, a), k(1, b), k(2, c)))
        .concat();
    let potential = format!(
        "a*({} + {} + {})^3 + b*(0 {determinant})",
        k(0, 0),
        k(1, 1),
        k(2, 2)
    );
    let sextic = model(
        "doublets = ['p0', 'p1', 'p2']\nparameters = ['a', 'b']",
        &potential,
    );
    assert_eq!(
        audited(&sextic, &Checker::new(&sextic), &point("2 -100"))
            .minimum
            .to_string(),
        "2"
    );
}
