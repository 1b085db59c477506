//! `miner show`

use miner_table::Table;
use serde_json::{Value, json};

use crate::arguments::TableArgument;
use crate::error::Result;
use crate::human::counted;
use crate::output::Output;

/// A sum of more terms, or a longer one, is summarised.
const SHOWN_TERMS: usize = 60;
const SHOWN_CHARACTERS: usize = 1200;
/// The product is spelt out if it fits on a line of this length.
const LINE: usize = 100;

/// Print the factors of a table
#[derive(clap::Args)]
#[command(after_help = "Examples:
  miner show output/idm.h.json.zst
  miner show output/3hdm-z3.e.json.zst --full > factors.txt")]
pub struct Args {
    #[command(flatten)]
    table: TableArgument,

    /// Print large factors too, instead of a summary
    #[arg(long)]
    full: bool,
}

pub fn run(args: &Args, out: &Output) -> Result {
    let table = args.table.load()?;
    let polynomial = table.polynomial();
    let printer = polynomial.printer();
    let shown = |terms: usize, print: &dyn Fn() -> String| {
        let text = (args.full || terms <= SHOWN_TERMS).then(print);
        text.filter(|text| args.full || text.len() <= SHOWN_CHARACTERS)
    };
    let factors: Vec<_> = (table.factor_sizes().iter().enumerate())
        .map(|(index, size)| shown(size.terms, &|| printer.factor(index)))
        .collect();
    let combinations: Vec<_> = (polynomial.combinations.iter().enumerate())
        .map(|(index, entry)| shown(entry.terms.len(), &|| printer.combination(index)))
        .collect();
    let object = object(&table, &factors, &combinations);
    out.result(&object, text(&table, &factors, &combinations))
}

fn object(table: &Table, factors: &[Option<String>], combinations: &[Option<String>]) -> Value {
    let polynomial = table.polynomial();
    let factors = (table.factor_sizes().into_iter().zip(factors)).map(|(size, formula)| {
        let mut factor = json!(size);
        factor["formula"] = json!(formula);
        factor
    });
    let combinations = (polynomial.combinations.iter().zip(combinations))
        .map(|(entry, formula)| json!({ "name": entry.name, "formula": formula }));
    json!({
        "model": table.model().name(),
        "eigen": table.eigen().to_string(),
        "max_level": table.max_level(),
        "fixed": table.fixed_by_name(),
        "couplings": polynomial.couplings,
        "degree": polynomial.degree(),
        "constant": polynomial.constant.to_string(),
        "factors": factors.collect::<Value>(),
        "combinations": combinations.collect::<Value>(),
    })
}

fn text(table: &Table, factors: &[Option<String>], combinations: &[Option<String>]) -> String {
    let polynomial = table.polynomial();
    let names = polynomial.names();
    let mut lines = heading(table, &names.eigenvalue);
    let symbols: Vec<String> = (1..=factors.len()).map(|n| format!("f{n}")).collect();
    let bracketed = factors
        .iter()
        .map(|text| Some(format!("({})", text.as_ref()?)));
    let spelt = bracketed
        .collect::<Option<Vec<_>>>()
        .map(|bases| polynomial.printer().product(&bases));
    let product = match (factors, spelt) {
        ([Some(only)], Some(spelt)) if spelt.len() == only.len() + 2 && spelt.len() <= LINE => {
            only.clone()
        }
        (_, Some(spelt)) if spelt.chars().count() <= LINE => spelt,
        _ => polynomial.printer().product(&symbols),
    };
    lines.push(format!("\nChar({}) = {product}", names.eigenvalue));

    for (index, size) in table.factor_sizes().iter().enumerate() {
        let (factor, symbol) = (&polynomial.factors[index], &symbols[index]);
        let terms = counted(size.terms as u64, "term");
        let summary = || {
            let arguments = names.of_all(&factor.arguments).join(", ");
            let divisor = polynomial.printer().divisor(index);
            let divisor = divisor.map(|text| format!("/{text}")).unwrap_or_default();
            format!("[{terms} in {arguments}]{divisor}")
        };
        let formula = factors[index].clone().unwrap_or_else(summary);
        lines.push(format!(
            "\n{symbol}: degree {}, multiplicity {}, {terms}; {}\n    {formula}",
            size.degree, size.multiplicity, size.label
        ));
    }
    if !combinations.is_empty() {
        lines.push("\nwhere".into());
    }
    for (entry, formula) in polynomial.combinations.iter().zip(combinations) {
        let summary = || format!("[{}]", counted(entry.terms.len() as u64, "term"));
        let formula = formula.clone().unwrap_or_else(summary);
        lines.push(format!("    {} = {formula}", entry.name));
    }
    if factors.iter().chain(combinations).any(Option::is_none) {
        lines.push("\n--full prints what is in [brackets], and so does `miner export`.".into());
    }
    lines.join("\n")
}

fn heading(table: &Table, eigenvalue: &str) -> Vec<String> {
    let (model, polynomial) = (table.model(), table.polynomial());
    let title = model.title().map(|title| format!(": {title}"));
    let level = table.max_level().map(|level| format!(" at level {level}"));
    let mut lines = vec![
        format!("{}{}", model.name(), title.unwrap_or_default()),
        format!(
            "{} polynomial{}, of degree {} in {eigenvalue}",
            table.eigen().to_string().to_uppercase(),
            level.unwrap_or_default(),
            polynomial.degree(),
        ),
    ];
    let couplings = model.couplings().iter().zip(table.fixed());
    let fixed = couplings.filter_map(|(name, value)| Some(format!("{name} = {}", value.as_ref()?)));
    for (what, list) in [
        ("couplings", &polynomial.couplings),
        ("fixed", &fixed.collect()),
    ] {
        if !list.is_empty() {
            lines.push(format!("{what}: {}", list.join(", ")));
        }
    }
    lines
}
