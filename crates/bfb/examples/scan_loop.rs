//! Asks for a proved verdict inside one's own scan: `cargo run --release --example scan_loop`.

use std::{collections::BTreeMap, error::Error};

use miner_bfb::{Checker, Verdict};
use miner_model::Model;
use rug::Rational;

fn main() -> Result<(), Box<dyn Error>> {
    // `Model::load` reads a model file of one's own.
    let model = Model::from_catalogue("3hdm-z3").ok_or("the catalogue has no such model")?;
    // Build the checker once. Threads can share it by reference.
    let checker = Checker::new(&model);

    let mut random = fastrand::Rng::with_seed(1);
    let mut counts = BTreeMap::new();
    let mut first_allowed = None;
    for _ in 0..10_000 {
        let draw: Vec<f64> = model
            .couplings()
            .iter()
            .map(|_| 4.0 * random.f64() - 1.0)
            .collect();
        // Every finite double is a fraction, so the verdict is about exactly these numbers.
        let point = draw
            .into_iter()
            .map(Rational::try_from)
            .collect::<Result<Vec<_>, _>>()?;
        let verdict = checker.verdict(&point)?;
        *counts.entry(verdict.as_str()).or_insert(0) += 1;
        if verdict == Verdict::Bounded {
            // The rest of the analysis goes here.
            first_allowed.get_or_insert(point);
        }
    }
    println!("{counts:?}");

    if let Some(point) = first_allowed {
        let report = checker.check(&point)?;
        println!(
            "the first bounded point has the minimum {}: {}",
            report.minimum, report.evidence
        );
    }
    Ok(())
}
