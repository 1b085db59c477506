//! `miner scan`

use std::io::{self, IsTerminal};
use std::path::PathBuf;

use crate::arguments::{ModelArgument, Set};
use crate::error::{Error, Result};
use crate::output::Output;
use crate::plot::Plot;
use crate::scan::{Format, Grid, Matcher, Report, Rows, decide_rows};
use crate::tables::TableChoice;

/// Add a verdict to each row of a file, or to each point of a grid
#[derive(clap::Args)]
#[command(after_help = "Examples:
  miner scan 3hdm-z3 points.csv --minimum > verdicts.csv
  miner scan idm points.dat --column L3=portal --set L5=0
  miner scan idm --grid L4=-5:5:100 --grid L5=-5:5:100 --set L1=1,L2=1,L3=1 --plot plane.svg")]
pub struct Args {
    #[command(flatten)]
    model: ModelArgument,

    /// A table of points under a header that names the couplings [default: standard input]
    file: Option<PathBuf>,

    /// Also add the least value of the potential on the unit sphere
    #[arg(long)]
    minimum: bool,

    /// Take a coupling from the column with this name, or this number from 1 (may be repeated)
    #[arg(long, value_name = "COUPLING=COLUMN,...", conflicts_with = "grid")]
    column: Vec<String>,

    #[command(flatten)]
    set: Set,

    /// Scan COUNT evenly spaced values, both ends included, in place of a file (may be repeated)
    #[arg(
        long,
        value_name = "COUPLING=FIRST:LAST:COUNT",
        conflicts_with = "file"
    )]
    grid: Vec<String>,

    /// Draw a grid of two couplings to a .svg or .png file
    #[arg(long, value_name = "FILE", requires = "grid", conflicts_with = "file")]
    plot: Option<PathBuf>,

    /// What the plot calls a coupling, as in LHS=λ_HS (may be repeated)
    #[arg(long, value_name = "COUPLING=TEXT,...", requires = "plot")]
    label: Vec<String>,

    #[command(flatten)]
    tables: TableChoice,
}

pub fn run(args: &Args, out: &Output) -> Result {
    let model = args.model.load()?;
    let fixed = args.set.values(model.couplings())?;
    let matcher = Matcher::new(&model, fixed.clone(), &args.column)?;
    let checker = args.tables.checker(&model)?;
    let mut plot = None;
    let rows = if args.grid.is_empty() {
        Rows::open(args.file.as_deref(), &matcher)?
    } else {
        let grid = Grid::parse(&args.grid, &model, &fixed)?;
        if let Some(path) = &args.plot {
            plot = Some(Plot::new(path, &grid, &model, &fixed, &args.label)?);
        }
        Rows::of_grid(&grid, &matcher)?
    };
    let format = if out.is_json() {
        Format::Json
    } else if plot.is_some() && io::stdout().is_terminal() {
        Format::Silent
    } else {
        Format::Text
    };

    let mut report = Report::start(out, format, &rows, args.minimum, plot.is_some())?;
    let scanned = decide_rows(rows, checker, args.minimum, |batch| {
        if let Some(plot) = &mut plot {
            plot.extend(
                batch
                    .iter()
                    .flat_map(|row| &row.outcome)
                    .map(|(verdict, _)| *verdict),
            );
        }
        report.add(batch)
    });
    if let Err(Error::BadInput(_)) = scanned {
        // The rows before the unreadable part are good, and their JSON must still be closed.
        report.finish().ok();
        return scanned;
    }
    scanned?;
    plot.as_ref().map(Plot::save).transpose()?;
    report.finish()
}
