use std::{
    io::Write,
    process::{Command, Stdio},
};

use miner_bfb::{Checker, Verdict};
use miner_model::Model;
use rug::Rational;

use super::Conditions;
use crate::{Family, Language, derive};

/// The conditions with no clause multiplied out, as they are where that is too much work.
fn by_roots(model: &Model) -> Conditions {
    let family = Family::new(model, &vec![None; model.couplings().len()]).unwrap();
    let mut demands = derive::demands(&family, &family.mine(60.0).unwrap()).unwrap();
    demands.iter_mut().for_each(|demand| demand.systems = None);
    Conditions::assemble(&family, demands).unwrap()
}

fn python_answers(conditions: &Conditions, points: &[Vec<i32>]) -> String {
    let program = format!(
        "{}\nfor row in {points:?}:\n    print(is_bounded(**dict(zip(COUPLINGS, row))))\n",
        conditions.render(Language::Python).unwrap()
    );
    let mut command = Command::new("python3");
    let command = command.stdin(Stdio::piped()).stdout(Stdio::piped());
    let mut python = command.spawn().unwrap();
    let input = python.stdin.as_mut().unwrap();
    input.write_all(program.as_bytes()).unwrap();
    String::from_utf8(python.wait_with_output().unwrap().stdout).unwrap()
}

#[test]
fn roots_of_degree_up_to_two_decide_flat_and_degenerate_points() {
    let mut random = fastrand::Rng::with_seed(5);
    for name in ["type2-seesaw", "2hdm-z2-cpv", "3hdm-sigma36"] {
        let model = Model::from_catalogue(name).unwrap();
        let (conditions, checker) = (by_roots(&model), Checker::new(&model));
        assert!(conditions.is_closed() && conditions.closed.is_empty());
        assert!(conditions.render(Language::C).is_err());

        let mut point = || {
            model
                .couplings()
                .iter()
                .map(|_| random.i32(-1..=2))
                .collect()
        };
        let points: Vec<Vec<i32>> = (0..200).map(|_| point()).collect();
        let answers = python_answers(&conditions, &points);
        assert_eq!(answers.lines().count(), points.len(), "{name}");
        let mut verdicts = Vec::new();
        for (point, answer) in points.iter().zip(answers.lines()) {
            let couplings: Vec<Rational> = point.iter().map(|&x| x.into()).collect();
            let verdict = checker.verdict(&couplings).unwrap();
            let expected = verdict == Verdict::Bounded;
            assert_eq!(
                conditions.is_bounded(&couplings),
                Some(expected),
                "{name} {point:?}"
            );
            assert_eq!(
                answer.to_lowercase(),
                expected.to_string(),
                "{name} {point:?}"
            );
            verdicts.push(verdict);
        }
        let kinds = [Verdict::Bounded, Verdict::Flat, Verdict::Unbounded];
        assert!(kinds.iter().all(|kind| verdicts.contains(kind)), "{name}");
    }
}
