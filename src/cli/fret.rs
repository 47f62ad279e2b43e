use std::path::{Path, PathBuf};

use rayon::prelude::*;

use super::arguments;
use super::output::{Cell, Output, Sheet};
use crate::fret::{ByShape, Fret};
use crate::input::{DecimalMark, Measurement, Observed, measurements_in};
use crate::precise::{Estimate, Measured, significant};
use crate::{Error, Result};

/// The digits of a result whose inputs are exact. The arithmetic holds nine.
const EXACT_DIGITS: usize = 8;
const MODEL_NOTE: &str =
    "model_error is the spread over the shapes. All assume freely rotating dyes and a slow chain.";

const SIZE_COLUMNS: [&str; 4] = [
    "R_rms_gaussian±R_rms_gaussian_error",
    "R_rms_spectral±R_rms_spectral_error",
    "R_rms_effective±R_rms_effective_error",
    "R_rms_saw_nu±R_rms_saw_nu_error",
];
const EFFICIENCY_COLUMNS: [&str; 4] = [
    "efficiency_gaussian±efficiency_gaussian_error",
    "efficiency_spectral±efficiency_spectral_error",
    "efficiency_effective±efficiency_effective_error",
    "efficiency_saw_nu±efficiency_saw_nu_error",
];

/// Turn a mean FRET efficiency into the size of a chain, or back
///
/// A value written 0.30(2) has an error, which is propagated.
#[derive(clap::Args)]
#[command(
    group = clap::ArgGroup::new("observed").required(true),
    after_help = "Examples:\n  eedf fret --efficiency '0.30(2)' --forster 5.4 --bonds 100\n  eedf fret --rms 7.9 --forster 5.4 --nu-eff 0.55\n  eedf fret --file docs/examples/efficiencies.csv --forster 5.4"
)]
pub struct Arguments {
    /// The mean transfer efficiency, between 0 and 1
    #[arg(long, group = "observed", allow_hyphen_values = true, value_name = "E")]
    efficiency: Option<Measured>,
    /// The rms end-to-end distance, to get the efficiency
    #[arg(long, group = "observed", allow_hyphen_values = true, value_name = "R")]
    rms: Option<Measured>,
    /// A table with a column efficiency or rms, and any of error, forster, bonds, nu_eff and name; - for stdin
    #[arg(long, group = "observed", value_name = "F")]
    file: Option<PathBuf>,
    /// The Forster radius, in the unit of the sizes
    #[arg(long, required_unless_present = "file", allow_hyphen_values = true, value_name = "R0")]
    forster: Option<Measured>,
    /// Add the effective curve at this nu_eff
    #[arg(long, allow_hyphen_values = true, value_name = "V")]
    nu_eff: Option<Measured>,
    /// Add SAW-nu, for a protein with N bonds between the dyes; lengths must then be in nm
    #[arg(long, value_parser = arguments::count::<u32>, allow_negative_numbers = true, value_name = "N")]
    bonds: Option<u32>,
    /// The file's decimal mark, where a comma is ambiguous
    #[arg(long, value_enum, requires = "file")]
    decimal: Option<DecimalMark>,
}

fn cell(Estimate { value, error }: Estimate) -> Cell {
    if error < value.abs() * 10_f64.powi(1 - EXACT_DIGITS as i32) {
        Cell::plain(significant(value, EXACT_DIGITS))
    } else {
        Estimate { value, error }.into()
    }
}

/// The columns of a result, some of which may have no value.
fn results(observed: Observed, result: &ByShape) -> Vec<(&'static str, Option<Cell>)> {
    let columns = if matches!(observed, Observed::Rms(_)) { EFFICIENCY_COLUMNS } else { SIZE_COLUMNS };
    let values = [Some(result.gaussian), Some(result.spectral), result.effective, result.saw_nu];
    let mut cells: Vec<_> = columns.into_iter().zip(values.map(|value| value.map(cell))).collect();
    cells.push(("nu_saw_nu±nu_saw_nu_error", result.nu.map(cell)));
    cells.push(("model_error", Some(Cell::Digits(significant(result.model_error(), 2)))));
    cells
}

impl Arguments {
    /// What a row of a file says comes before the flags.
    fn convert(&self, observed: Observed, row: Option<&Measurement>) -> Result<ByShape> {
        let forster = row.and_then(|row| row.forster).or(self.forster.as_ref().map(Estimate::from));
        let missing =
            || Error::Invalid("there is no Förster radius; give --forster, or a column forster".into());
        let mut fret = Fret::new(forster.ok_or_else(missing)?)?;
        if let Some(nu_eff) = row.and_then(|row| row.nu_eff).or(self.nu_eff.as_ref().map(Estimate::from)) {
            fret = fret.with_nu_eff(nu_eff)?;
        }
        if let Some(bonds) = row.and_then(|row| row.bonds).or(self.bonds) {
            fret = fret.with_bonds(bonds)?;
        }
        match observed {
            Observed::Efficiency(efficiency) => fret.size(efficiency),
            Observed::Rms(rms) => fret.efficiency(rms),
        }
    }

    fn one(&self, observed: Observed) -> Result<Output> {
        let row = |(column, cell): (&str, Option<Cell>)| Some(vec![column.split('±').next().into(), cell?]);
        let rows = results(observed, &self.convert(observed, None)?).into_iter().filter_map(row);
        Ok(Sheet::new(&["name", "value±error"], rows).into())
    }

    fn row(&self, measurement: &Measurement) -> Result<Vec<(&'static str, Option<Cell>)>> {
        let result = self.convert(measurement.observed, Some(measurement));
        let result = result.map_err(|error| error.within(format_args!("line {}", measurement.line)))?;
        let given = match measurement.observed {
            Observed::Efficiency(value) => ("efficiency±efficiency_error", Some(value.into())),
            Observed::Rms(value) => ("R_rms±R_rms_error", Some(value.into())),
        };
        let mut cells = vec![("name", measurement.label.clone().map(Cell::UserText)), given];
        cells.extend(results(measurement.observed, &result));
        Ok(cells)
    }

    fn table(&self, path: &Path) -> Result<Output> {
        let (measurements, notes) = measurements_in(path, self.decimal)?;
        // Collected in two steps, so that the error is that of the first bad row.
        let rows: Vec<_> = measurements.par_iter().map(|measurement| self.row(measurement)).collect();
        let rows: Vec<_> =
            rows.into_iter().collect::<Result<_>>().map_err(|error| error.within(path.display()))?;
        let used: Vec<usize> =
            (0..rows[0].len()).filter(|&at| rows.iter().any(|row| row[at].1.is_some())).collect();
        let columns: Vec<&str> = used.iter().map(|&at| rows[0][at].0).collect();
        let cells = rows.iter().map(|row| used.iter().map(|&at| row[at].1.clone().into()).collect());
        Ok(Output::from(Sheet::new(&columns, cells)).noting(notes))
    }

    pub fn run(self) -> Result<Output> {
        let output = match (&self.efficiency, &self.rms) {
            (Some(efficiency), _) => self.one(Observed::Efficiency(efficiency.into())),
            (_, Some(rms)) => self.one(Observed::Rms(rms.into())),
            _ => self.table(self.file.as_deref().unwrap_or(Path::new("-"))),
        };
        Ok(output?.noting([MODEL_NOTE.to_owned()]))
    }
}
