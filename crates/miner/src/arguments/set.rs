//! `--set`: exact values for couplings.

use miner_model::{Gaussian, Model, parse_number, parse_polynomial};
use rug::Rational;

use super::{Coupling, pairs};
use crate::error::{Error, Result};

/// The `--set` options of a command.
#[derive(clap::Args)]
pub struct Set {
    /// Exact values of couplings, as in L1=1,L2=-3/7,L3=0.25 (may be repeated)
    #[arg(long, value_name = "COUPLING=VALUE,...")]
    set: Vec<String>,
}

impl Set {
    /// A value for each of `couplings` that was set. A complex `X=1+2*I` sets `X_re` and `X_im`.
    pub fn values(&self, couplings: &[String]) -> Result<Vec<Option<Rational>>> {
        let mut values: Vec<Option<Rational>> = vec![None; couplings.len()];
        let mut assign = |index: usize, value: Rational| match &values[index] {
            Some(earlier) if *earlier != value => Err(Error::BadInput(format!(
                "--set: {} is set twice, to {earlier} and to {value}; keep one",
                couplings[index]
            ))),
            _ => {
                values[index] = Some(value);
                Ok(())
            }
        };
        for (name, text) in pairs(&self.set, "--set", "L1=1,L2=-3/7")? {
            let unreadable = |cause| Error::BadInput(format!("--set {name}: {cause}"));
            match Coupling::find(name, couplings, "--set")? {
                Coupling::Real(index) => assign(index, parse_number(text).map_err(unreadable)?)?,
                Coupling::Complex { re, im } => {
                    let value = parse_complex(text).map_err(unreadable)?;
                    assign(re, value.re)?;
                    assign(im, value.im)?;
                }
            }
        }
        Ok(values)
    }

    /// A value for every coupling of `model`; see [`complete_point`].
    pub fn point(&self, model: &Model) -> Result<Vec<Rational>> {
        complete_point(model, self.values(model.couplings())?)
    }
}

fn parse_complex(text: &str) -> std::result::Result<Gaussian, miner_model::Error> {
    parse_number(text)
        .map(|real| Gaussian::new(real, 0))
        .or_else(|not_real| match parse_polynomial(text) {
            Ok((names, form)) if names.is_empty() => {
                Ok(form.into_values().next().unwrap_or_default())
            }
            _ => Err(not_real),
        })
}

/// Insists on a value for every coupling that the top-degree part depends on.
pub fn complete_point(model: &Model, values: Vec<Option<Rational>>) -> Result<Vec<Rational>> {
    let missing: Vec<&str> = (0..values.len())
        .filter(|&index| values[index].is_none() && model.depends_on(index))
        .map(|index| model.couplings()[index].as_str())
        .collect();
    match missing.first() {
        None => Ok(values.into_iter().map(Option::unwrap_or_default).collect()),
        Some(first) => Err(Error::BadInput(format!(
            "no value for {}; give every coupling, as in --set {first}=0",
            missing.join(", ")
        ))),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn values(arguments: &[&str]) -> std::result::Result<String, String> {
        let couplings = ["L1", "L2", "L5_re", "L5_im"].map(String::from);
        let set = arguments.iter().map(ToString::to_string).collect();
        let values = Set { set }.values(&couplings).map_err(|e| e.to_string())?;
        let show = |value: Option<Rational>| value.map_or("?".into(), |value| value.to_string());
        Ok(values.into_iter().map(show).collect::<Vec<_>>().join(" "))
    }

    #[test]
    fn values_are_exact_and_options_add_up() {
        assert_eq!(values(&["L1=0.1, L5_im=-3/7,"]).unwrap(), "1/10 ? ? -3/7");
        assert_eq!(values(&["L2=1", "L5=2"]).unwrap(), "? 1 2 0");
        assert_eq!(values(&["L5=1/2-3*I"]).unwrap(), "? ? 1/2 -3");
    }

    #[test]
    fn mistakes_are_named() {
        for (argument, message) in [
            ("lambda2=1", "did you mean `L2`"),
            ("L1=0,5", "with a point"),
            ("L1=1,L1=2", "set twice"),
            ("L1=", "cannot read `L1=`"),
            ("L5=x", "--set L5"),
        ] {
            let error = values(&[argument]).unwrap_err();
            assert!(error.contains(message), "{argument}: {error}");
        }
    }
}
