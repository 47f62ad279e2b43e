use std::path::PathBuf;

use rayon::prelude::*;

use super::output::{Cell, Column, Format, Output, Sheet};
use super::{arguments, markup};
use crate::Result;
use crate::precise::{Estimate, Measured, Number};
use crate::report::Report;
use crate::theory::crossover::{Crossover, chain};
use crate::theory::{Dimension, interior};

/// Print the size and shape of a chain at any solvent quality z
///
/// For N segments of length b with the excluded volume v, z = (3/(2 pi b^2))^(3/2) v sqrt(N). The swelling is <R^2>/(N b^2), and the local exponent d ln R/d ln N.
#[derive(clap::Args)]
#[command(
    group = clap::ArgGroup::new("given"),
    after_help = "Examples:\n  eedf crossover --z 1\n  eedf crossover --swelling '1.70(2)'\n  eedf crossover --pair 20,80 --monomers 100\n  eedf crossover --grid 0:4:9 --plot crossover.svg"
)]
pub struct Arguments {
    /// The solvent quality, from 0 at the theta point; 1.0(1) has an error. By default the solvent is good
    #[arg(long, group = "given", allow_hyphen_values = true, value_parser = arguments::solvent_quality)]
    z: Option<Estimate>,
    /// Evenly spaced values of z, one to a row
    #[arg(long, group = "given", value_name = "FROM:TO:COUNT", allow_hyphen_values = true)]
    grid: Option<String>,
    /// Solve for the z that has this swelling
    #[arg(long, group = "given", allow_hyphen_values = true, value_name = "A2")]
    swelling: Option<Measured>,
    /// Solve for the z that has this M4
    #[arg(long = "M4", alias = "m4", group = "given", allow_hyphen_values = true, value_name = "M4")]
    m4: Option<Measured>,
    #[command(flatten)]
    pair: arguments::PairOptions,
    /// The dimension, which must be 3
    #[arg(long, default_value = "3", value_parser = arguments::dimension, value_name = "D")]
    dim: Dimension,
    /// Draw the swelling and M4 against z, over simulated walks, into this SVG file
    #[arg(long, value_name = "F")]
    plot: Option<PathBuf>,
}

impl Arguments {
    pub fn run(self, format: Format, explains: bool) -> Result<Output> {
        chain::check(self.dim, 0.0)?;
        let pair = self.pair.resolve()?;
        let chains = match (self.z, &self.swelling, &self.m4, &self.grid) {
            (Some(z), ..) => vec![Crossover::at(z)?],
            (_, Some(swelling), ..) => vec![Crossover::with_swelling(swelling)?],
            (.., Some(m4), _) => vec![Crossover::with_m4(m4)?],
            (.., Some(grid)) => {
                arguments::grid(grid)?.into_par_iter().map(Crossover::at).collect::<Result<_>>()?
            }
            _ => Vec::new(),
        };
        if let Some(path) = &self.plot {
            markup::write(path, &Crossover::figure(chains.last().map_or(0.0, |chain| chain.z.value))?)?;
        }
        let reports: Vec<Report> = match &chains[..] {
            [] => vec![interior::report(None, pair)?],
            _ => chains.par_iter().map(|chain| interior::report(Some(chain), pair)).collect::<Result<_>>()?,
        };
        if let [report] = &reports[..] {
            return Ok(Output::of_report(report, format, explains));
        }
        // A grid has a column for each row of the report. Its z is exact, and so has no column of errors.
        let mut columns: Vec<Column> =
            reports[0].rows.iter().map(|row| Column::with_error(&row.name)).collect();
        columns[0].error = None;
        let cells = |report: &Report| {
            let z = Cell::Digits(Number::try_from(report.rows[0].value.number)?.to_string());
            Ok([z].into_iter().chain(report.rows[1..].iter().map(|row| row.value.into())).collect())
        };
        Ok(Sheet { columns, rows: reports.iter().map(cells).collect::<Result<_>>()?, ..Sheet::default() }
            .into())
    }
}
