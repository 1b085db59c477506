//! Diagonal couplings are drawn as squares, so that the known conditions can be evaluated in
//! integers. The grid is coarse enough to hit the boundary now and then.

use miner_bfb::{Checker, Verdict};
use rug::Rational;

use crate::support::named;

/// The verdict on Σ root_i²·y_i² + 2·Σ_{i<j} cross_k·y_i·y_j for y ≥ 0, where k is the third index
/// (Hadeler, Linear Algebra Appl. 49 (1983) 79).
fn copositivity(root: [i64; 3], cross: [i64; 3]) -> Verdict {
    let pairs = [0, 1, 2].map(|k| cross[k] + root[(k + 1) % 3] * root[(k + 2) % 3]);
    let linear = root.iter().product::<i64>() + (0..3).map(|k| cross[k] * root[k]).sum::<i64>();
    let triple = linear * linear.abs() + 2 * pairs.iter().product::<i64>();
    from_margin(pairs.into_iter().fold(triple, i64::min))
}

fn from_margin(margin: i64) -> Verdict {
    [Verdict::Unbounded, Verdict::Flat, Verdict::Bounded][(margin.signum() + 1) as usize]
}

fn compare<const N: usize>(
    name: &str,
    mut draw: impl FnMut(&mut fastrand::Rng) -> ([i64; N], Verdict),
) {
    let checker = Checker::new(&named(name));
    let mut random = fastrand::Rng::with_seed(7);
    let mut counts = [0; 4];
    for _ in 0..10_000 {
        let (couplings, expected) = draw(&mut random);
        let point = couplings.map(|coupling| Rational::from((coupling, 100)));
        assert_eq!(checker.verdict(&point), Ok(expected), "{name} at {point:?}");
        counts[expected as usize] += 1;
    }
    assert!(
        counts[0] > 2000 && counts[1] > 2000 && counts[2] > 5,
        "{counts:?}"
    );
}

#[test]
fn idm_follows_the_papers_conditions() {
    compare("idm", |random| {
        let [a, b] = [(); 2].map(|()| random.i64(1..16));
        let [l3, l4, l5] = [(); 3].map(|()| random.i64(-150..150));
        (
            [a * a, b * b, l3, l4, l5],
            from_margin(2 * a * b + l3 + (l4 - l5.abs()).min(0)),
        )
    });
}

#[test]
fn trsm_follows_copositivity() {
    compare("trsm", |random| {
        let root = [(); 3].map(|()| random.i64(1..16));
        let cross = [(); 3].map(|()| random.i64(-90..90));
        let [h, s, x] = root.map(|root| root * root);
        (
            [h, s, x, 2 * cross[2], 2 * cross[1], 2 * cross[0]],
            copositivity(root, cross),
        )
    });
}

#[test]
fn n2hdm_follows_copositivity() {
    compare("n2hdm", |random| {
        let root = [(); 3].map(|()| random.i64(1..16));
        let [l3, l4, l5, l7, l8] = [(); 5].map(|()| random.i64(-70..90));
        let [a, b, s] = root.map(|root| root * root);
        let couplings = [2 * a, 2 * b, 2 * l3, 2 * l4, 2 * l5, 8 * s, 4 * l7, 4 * l8];
        (
            couplings,
            copositivity(root, [l8, l7, l3 + (l4 - l5.abs()).min(0)]),
        )
    });
}
