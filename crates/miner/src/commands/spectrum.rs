//! `miner spectrum`

use miner_bfb::{Eigenvalue, decimal};
use miner_model::Eigen;
use rug::float::Round;
use serde_json::{Value, json};

use crate::arguments::{ModelArgument, Set};
use crate::error::{Error, Result};
use crate::output::Output;
use crate::progress::{Counting, Progress};
use crate::tables::TableChoice;

/// List the real roots at one point, and which of them have a real eigenvector
#[derive(clap::Args)]
#[command(after_help = "Examples:
  miner spectrum example-quartic --set a=1,b=100,c=1
  miner spectrum idm --eigen e --set L1=1,L2=1,L3=1,L4=568/63,L5=-480/47

The potential is bounded from below if every root with a real eigenvector is positive.")]
pub struct Args {
    #[command(flatten)]
    model: ModelArgument,

    #[command(flatten)]
    set: Set,

    /// The paper's polynomial (h) or the gauge-invariant one (e) [default: the table's or the model's]
    #[arg(long, value_name = "h|e")]
    eigen: Option<Eigen>,

    #[command(flatten)]
    tables: TableChoice,
}

pub fn run(args: &Args, out: &Output) -> Result {
    let model = args.model.load()?;
    let point = args.set.point(&model)?;
    let (checker, held) = args.tables.checker_and_eigen(&model)?;
    let eigen = args.eigen.or(held).unwrap_or(model.eigen());
    if let Some(held) = held.filter(|held| *held != eigen) {
        return Err(Error::BadInput(format!(
            "--table holds the polynomial {held}, and --eigen asks for {eigen}; leave one of them out"
        )));
    }
    let roots = {
        let _working = Progress::new("solving", Some(1), Counting::Items("point"));
        checker
            .spectrum(eigen, &point)
            .map_err(|error| match error {
                miner_bfb::Error::Polynomial(miner_resultant::Error::TooLarge(cause))
                    if eigen == Eigen::H =>
                {
                    Error::BadInput(format!(
                        "{cause}; or use the far smaller polynomial of --eigen e"
                    ))
                }
                miner_bfb::Error::Polynomial(cause) => cause.into(),
                other => Error::bad_input(other),
            })?
    };
    let object =
        json!({ "eigen": eigen.to_string(), "roots": roots.iter().map(object).collect::<Value>() });
    out.result(&object, text(&roots))
}

fn object(root: &Eigenvalue) -> Value {
    json!({
        "value": root.value(),
        "interval": [root.lower.to_string(), root.upper.to_string()],
        "multiplicity": root.multiplicity,
        "real_eigenvector": root.real_eigenvector,
    })
}

fn text(roots: &[Eigenvalue]) -> String {
    let values = |digits| -> Vec<_> {
        roots
            .iter()
            .map(|root| decimal(&root.lower, digits, Round::Nearest))
            .collect()
    };
    // Enough digits to tell neighbours apart.
    let distinct = |values: &Vec<String>| values.windows(2).all(|pair| pair[0] != pair[1]);
    let values = (0..10)
        .map(|doublings| values(12 << doublings))
        .find(distinct)
        .unwrap_or_else(|| values(12));
    let width = values
        .iter()
        .map(String::len)
        .max()
        .unwrap_or(0)
        .max("root".len());
    let mut lines = vec![format!(
        "{:>width$}  multiplicity  real eigenvector",
        "root"
    )];
    for (root, value) in roots.iter().zip(values) {
        let real = root
            .real_eigenvector
            .map_or("not known", |real| if real { "yes" } else { "no" });
        lines.push(format!(
            "{value:>width$}  {:>12}  {real}",
            root.multiplicity
        ));
    }
    lines.join("\n")
}
