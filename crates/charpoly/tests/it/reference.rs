//! Values that were computed without this project's code.

use miner_charpoly::{InMemory, Job, at_point, mine, plan};
use miner_model::Eigen;
use rug::{Integer, Rational, ops::Pow};
use serde_json::Value;

use crate::support::{
    cases, has_root_near, inline, model, monic, number, numbers, point, read, table,
};

#[track_caller]
fn assert_matches(found: &[Rational], case: &Value, name: &str) {
    let expected: Vec<Rational> = case["coefficients"]
        .as_array()
        .unwrap()
        .iter()
        .map(number)
        .collect();
    let reduced = |c: &Rational| match case["modulus"].as_u64().map(Integer::from) {
        Some(modulus) => (c.denom().clone().invert(&modulus).unwrap() * c.numer())
            .modulo(&modulus)
            .into(),
        None => c.clone(),
    };
    assert!(found.iter().map(reduced).eq(expected), "{name}");
}

#[test]
fn h_of_each_reference_tensor() {
    for case in cases("char-h.json") {
        let name = case["tensor"].as_str().unwrap();
        assert_matches(
            &at_point(
                &model(&format!("reference/tensors/{name}")),
                Eigen::H,
                None,
                &[],
            )
            .unwrap(),
            &case,
            name,
        );
    }
}

#[test]
fn e_at_each_reference_point_with_and_without_a_table() {
    for cases in cases("char-e.json").chunk_by(|a, b| a["model"] == b["model"]) {
        let name = cases[0]["model"].as_str().unwrap();
        let model = model(name);
        // The one has no table, and the other's is verified where the published ones are.
        let table = (!["3hdm", "3hdm-z3-cpv"].contains(&name)).then(|| table(&model, Eigen::E));
        for case in cases {
            let point = point(&model, case);
            assert_matches(
                &at_point(&model, Eigen::E, None, &point).unwrap(),
                case,
                name,
            );
            if let Some(table) = &table {
                assert_matches(&monic(table.evaluate(&point).unwrap()), case, name);
            }
        }
    }
}

#[test]
fn every_reference_minimum_of_the_z3_model_is_a_root_of_its_table() {
    let table = table(&model("3hdm-z3"), Eigen::E);
    let mut shape: Vec<_> = table.factors.iter().map(|factor| factor.degree).collect();
    shape.sort_unstable();
    assert_eq!(shape, [1, 1, 1, 1, 1, 1, 1, 1, 10, 10]);
    assert_eq!(
        table
            .term_lists
            .iter()
            .filter(|terms| terms.len() == 15_503)
            .count(),
        1
    );

    let rows = read("reference/verdicts/3hdm-z3.csv");
    assert_eq!(rows.lines().count(), 257);
    for row in rows.lines().skip(1) {
        let mut values = numbers(
            &row.replace(",unbounded,", " ")
                .replace(",bounded,", " ")
                .replace(',', " "),
        );
        let minimum = values.pop().unwrap();
        assert!(
            has_root_near(&table.evaluate(&values).unwrap(), &minimum, 1e-10),
            "{row}"
        );
    }
}

#[test]
fn the_largest_coefficient_in_the_paper() {
    let (model, point) = (model("idm"), numbers("1 1 1 568/63 -480/47"));
    let coefficients = table(&model, Eigen::H).evaluate(&point).unwrap();
    assert_eq!(
        coefficients,
        at_point(&model, Eigen::H, None, &point).unwrap()
    );
    assert_eq!(
        (coefficients.len(), &coefficients[405]),
        (406, &Rational::from(-1))
    );
    // The paper clears the denominators of each form separately.
    let scale = (Integer::from(5922).pow(3) * 4u32).pow(81);
    let digits = (coefficients.into_iter().map(Rational::abs).max().unwrap() * scale).to_string();
    let leading: u32 = digits[..6].parse().unwrap();
    assert_eq!(((leading + 5) / 10, digits.len() - 1), (34_516, 1137));
}

#[test]
fn level_five_of_three_doublets_on_a_slice_and_at_a_point() {
    let (model, point) = (model("3hdm-z3"), numbers("2 1 3 -1 1 0 1 -2 1 1 2 -1"));
    let mut fixed: Vec<_> = point.iter().cloned().map(Some).collect();
    fixed[0] = None;
    let slice = mine(
        &Job::new(model.clone(), Eigen::H, fixed, Some(5)).unwrap(),
        &InMemory,
    )
    .unwrap();
    assert_eq!(
        (slice.degree(), &slice.couplings[..]),
        (405, &["L1".to_string()][..])
    );
    assert_eq!(
        slice.evaluate(&point[..1]).unwrap(),
        at_point(&model, Eigen::H, Some(5), &point).unwrap()
    );
}

#[test]
fn hopeless_jobs_have_an_obstacle() {
    for (name, eigen, degree, is_hopeless) in [
        ("3hdm-z3", Eigen::H, 59_049, true),
        ("3hdm", Eigen::E, 78, true),
        ("3hdm-z3-cpv", Eigen::E, 30, false),
    ] {
        let model = model(name);
        let fixed = vec![None; model.couplings().len()];
        let plan = plan(&Job::new(model, eigen, fixed, None).unwrap()).unwrap();
        assert_eq!(
            (plan.degree, plan.obstacle.is_some()),
            (degree, is_hopeless),
            "{name}"
        );
    }
}

#[test]
fn the_size_of_an_astronomical_job_is_never_inf() {
    let fields: Vec<String> = (0..7).map(|index| format!("x{index}")).collect();
    let terms = (0..7usize.pow(4))
        .map(|n| [n / 343, n / 49 % 7, n / 7 % 7, n % 7])
        .filter(|indices| indices.is_sorted())
        .map(|[a, b, c, d]| (format!("c{a}{b}{c}{d}"), format!("x{a}*x{b}*x{c}*x{d}")));
    let (names, terms): (Vec<String>, Vec<String>) = terms
        .map(|(name, monomial)| (format!("'{name}'"), format!("{name}*{monomial}")))
        .unzip();
    let fields = format!("real_fields = {fields:?}");
    let model = inline(&fields, &names.join(","), &terms.join("+"));
    let job = Job::new(model, Eigen::H, vec![None; names.len()], None).unwrap();
    let obstacle = plan(&job).unwrap().obstacle.unwrap();
    assert_eq!(
        obstacle,
        "the polynomial has degree 5103, and may have over 1e300 terms"
    );
}
