//! Zero couplings, repeated roots and absent fields.

use miner_charpoly::{InMemory, Job, at_point, mine, verify};
use miner_model::Eigen;
use miner_resultant::engine::Random;
use rug::Rational;

use crate::support::{
    cases, has_root_near, inline, model, monic, number, numbers, point, random_point, table,
};

#[test]
fn the_minimum_at_each_edge_point_is_a_root() {
    for case in cases("edge-points.json") {
        let model = model(case["model"].as_str().unwrap());
        let value = at_point(&model, Eigen::E, None, &point(&model, &case)).unwrap();
        assert!(
            has_root_near(&value, &number(&case["minimum"]), 1e-11),
            "{case}"
        );
    }
}

#[test]
fn a_point_equals_the_table_there_also_where_couplings_are_small_integers() {
    let mut random = Random::new(30);
    for (name, eigen) in [
        ("two-real-scalars", Eigen::H),
        ("idm", Eigen::H),
        ("trsm", Eigen::H),
        ("models/three-real-fields", Eigen::H),
        ("idm", Eigen::E),
        ("2hdm", Eigen::E),
        ("z3-dm", Eigen::E),
        ("3hdm-s3", Eigen::E),
        ("3hdm-a4", Eigen::E),
    ] {
        let model = model(name);
        let (table, mut compared) = (table(&model, eigen), 0);
        for trial in 0..24 {
            let point = random_point(&model, if trial % 4 == 0 { 7 } else { 1 }, &mut random);
            let (expected, found) = (
                table.evaluate(&point).unwrap(),
                at_point(&model, eigen, None, &point).unwrap(),
            );
            if !expected.is_empty() {
                assert_eq!(
                    found,
                    if eigen == Eigen::E {
                        monic(expected)
                    } else {
                        expected
                    },
                    "{name} {eigen} at {point:?}"
                );
                compared += 1;
            }
        }
        assert!(compared > 12, "{name} {eigen}");
    }
}

#[test]
fn a_slice_equals_the_point() {
    let mut random = Random::new(31);
    for (name, eigen) in [
        ("two-real-scalars", Eigen::H),
        ("idm", Eigen::H),
        ("2hdm", Eigen::E),
        ("3hdm-delta54", Eigen::E),
        ("models/three-doublets-z4", Eigen::E),
    ] {
        let model = model(name);
        for _ in 0..4 {
            let point = random_point(&model, 100, &mut random);
            let fixed: Vec<_> = point
                .iter()
                .map(|value| (random.below(3) > 0).then(|| value.clone()))
                .collect();
            let free: Vec<_> = point
                .iter()
                .zip(&fixed)
                .filter(|(_, fixed)| fixed.is_none())
                .map(|(value, _)| value.clone())
                .collect();
            let job = Job::new(model.clone(), eigen, fixed, None).unwrap();
            let slice = mine(&job, &InMemory).unwrap();
            assert!(verify(&job, &slice, 0).unwrap().ok, "{job:?}");
            assert_eq!(
                monic(slice.evaluate(&free).unwrap()),
                monic(at_point(&model, eigen, None, &point).unwrap()),
                "{job:?}"
            );
        }
    }
}

#[test]
fn no_potential_at_all() {
    let (model, zero) = (model("trsm"), numbers("0 0 0 0 0 0"));
    assert_eq!(
        at_point(&model, Eigen::H, None, &zero).unwrap(),
        numbers(&format!("{} -1", "0 ".repeat(27)))
    );
    assert_eq!(
        at_point(&model, Eigen::E, None, &zero)
            .unwrap()
            .iter()
            .filter(|c| !c.is_zero())
            .count(),
        1
    );
}

#[test]
fn a_field_that_does_not_occur() {
    let model = inline("real_fields = ['x', 'y']", "'a'", "a*x^4");
    // (2 − λ)³·(−λ)³
    assert_eq!(
        at_point(&model, Eigen::H, None, &[Rational::from(2)]).unwrap(),
        numbers("0 0 0 -8 12 -6 1")
    );
    assert_eq!(
        monic(
            table(&model, Eigen::E)
                .evaluate(&[Rational::from(2)])
                .unwrap()
        ),
        numbers("0 -2 1")
    );
}

#[test]
fn a_table_of_a_degenerate_point_verifies() {
    let job = Job::new(
        model("idm"),
        Eigen::E,
        numbers("1 2 1 0 0").into_iter().map(Some).collect(),
        None,
    )
    .unwrap();
    let mut polynomial = mine(&job, &InMemory).unwrap();
    assert_eq!(polynomial.degree(), 5);
    assert!(verify(&job, &polynomial, 0).unwrap().ok);
    polynomial.factors[0].multiplicity += 1;
    assert!(!verify(&job, &polynomial, 0).unwrap().ok);
}
