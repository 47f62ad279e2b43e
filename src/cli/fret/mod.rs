mod table;

use std::path::{Path, PathBuf};

use super::arguments;
use super::output::{Format, Output};
use crate::fret::{Fret, Unit};
use crate::input::{DecimalMark, Measurement, MeasurementColumns, Measurements, Observed};
use crate::precise::{Estimate, Measured};
use crate::theory::Shape;
use crate::{Error, Result};

/// Turn a mean FRET efficiency into the size of a chain, or back
///
/// A value written 0.30(2) has an error, which is propagated.
#[derive(clap::Args)]
#[command(
    group = clap::ArgGroup::new("observed").required(true),
    after_help = "Examples:\n  eedf fret --efficiency '0.30(2)' --forster 5.4 --bonds 91 --linker 9\n  eedf fret --rms 7.9 --forster 5.4 --nu-eff 0.55\n  eedf fret --file docs/examples/efficiencies.csv --forster 5.4"
)]
pub struct Arguments {
    /// The mean transfer efficiency, between 0 and 1
    #[arg(long, group = "observed", allow_hyphen_values = true, value_name = "E")]
    efficiency: Option<Measured>,
    /// The rms end-to-end distance, to get the efficiency
    #[arg(long, group = "observed", allow_hyphen_values = true, value_name = "R")]
    rms: Option<Measured>,
    /// A table with a column efficiency or rms, and any of name, error, forster, forster_error, bonds, linker, nu_eff and lifetime; - for stdin
    #[arg(long, group = "observed", value_name = "F")]
    file: Option<PathBuf>,
    /// The Forster radius, in the unit of the sizes
    #[arg(long, required_unless_present = "file", allow_hyphen_values = true, value_name = "R0")]
    forster: Option<Measured>,
    /// Add the effective curve at this nu_eff
    #[arg(long, allow_hyphen_values = true, value_name = "V")]
    nu_eff: Option<Measured>,
    /// Add the crossover at this solvent quality; a column z of the file is not used
    #[arg(long, allow_hyphen_values = true, value_parser = arguments::solvent_quality)]
    z: Option<Estimate>,
    /// Add any other shape by its name, such as ansatz
    #[arg(long, value_name = "NAME[:P,...]")]
    shape: Vec<Shape>,
    /// Add SAW-nu and the finite curve, for a protein with N bonds between the labelled residues
    #[arg(long, value_parser = arguments::count::<u32>, allow_negative_numbers = true, value_name = "N")]
    bonds: Option<u32>,
    /// The further bonds that the two dyes and their linkers count for, often 7 to 9
    #[arg(long, value_parser = arguments::real, allow_negative_numbers = true, value_name = "N")]
    linker: Option<f64>,
    /// b in SAW-nu's R_rms = b N^nu [default: 0.55 nm]
    #[arg(long, value_parser = arguments::real, allow_hyphen_values = true, value_name = "B")]
    prefactor: Option<f64>,
    /// The unit of all lengths
    #[arg(long, value_enum, default_value = "nm")]
    unit: Unit,
    /// The donor's mean lifetime over that without the acceptor, with its error: say which shapes agree
    #[arg(long, allow_hyphen_values = true, value_name = "T")]
    lifetime: Option<Measured>,
    /// The file's decimal mark, where a comma is ambiguous
    #[arg(long, value_enum, requires = "file")]
    decimal: Option<DecimalMark>,
    #[command(flatten)]
    columns: ColumnFlags,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Columns of the file")]
#[group(requires = "file", conflicts_with_all = ["efficiency", "rms"])]
struct ColumnFlags {
    /// The column of efficiencies, by name or by number from 1
    #[arg(long, value_name = "C")]
    column: Option<String>,
    /// The column of sizes, in its place
    #[arg(long, value_name = "C")]
    rms_column: Option<String>,
    /// The column of their errors, or none
    #[arg(long, value_name = "C")]
    error_column: Option<String>,
    /// The column of labels, or none
    #[arg(long, value_name = "C")]
    name_column: Option<String>,
    /// The column of Forster radii, or none
    #[arg(long, value_name = "C")]
    forster_column: Option<String>,
    /// The column of bonds, or none
    #[arg(long, value_name = "C")]
    bonds_column: Option<String>,
    /// The column of linkers, or none
    #[arg(long, value_name = "C")]
    linker_column: Option<String>,
    /// The column of nu_eff, or none
    #[arg(long, value_name = "C")]
    nu_eff_column: Option<String>,
    /// The column of lifetimes, or none
    #[arg(long, value_name = "C")]
    lifetime_column: Option<String>,
}

impl ColumnFlags {
    fn stated(&self) -> MeasurementColumns {
        MeasurementColumns {
            efficiency: self.column.clone(),
            rms: self.rms_column.clone(),
            error: self.error_column.clone(),
            name: self.name_column.clone(),
            forster: self.forster_column.clone(),
            bonds: self.bonds_column.clone(),
            linker: self.linker_column.clone(),
            nu_eff: self.nu_eff_column.clone(),
            lifetime: self.lifetime_column.clone(),
        }
    }
}

impl Arguments {
    /// What a row of a file says comes before the flags. Where only other rows `have_bonds`, it needs none.
    fn experiment(&self, row: Option<&Measurement>, have_bonds: bool) -> Result<Fret> {
        let either = |of_row: fn(&Measurement) -> Option<Estimate>, flag: &Option<Measured>| {
            row.and_then(of_row).or(flag.as_ref().map(Estimate::from))
        };
        let missing =
            || Error::Invalid("there is no Förster radius; give --forster, or a column forster".into());
        let mut forster = either(|row| row.forster, &self.forster).ok_or_else(missing)?;
        forster.error = row.and_then(|row| row.forster_error).unwrap_or(forster.error);
        let bonds = row.and_then(|row| row.bonds).or(self.bonds);

        let mut fret = Fret::new(forster)?.with_unit(self.unit);
        fret = either(|row| row.nu_eff, &self.nu_eff).into_iter().try_fold(fret, Fret::with_nu_eff)?;
        fret = either(|row| row.lifetime, &self.lifetime).into_iter().try_fold(fret, Fret::with_lifetime)?;
        fret = self.z.into_iter().try_fold(fret, Fret::with_z)?;
        fret = self.shape.iter().copied().try_fold(fret, Fret::with_shape)?;
        fret = bonds.into_iter().try_fold(fret, Fret::with_bonds)?;
        if bonds.is_some() || !have_bonds {
            fret = fret.with_fractional_linker(
                row.and_then(|row| row.linker_bonds).or(self.linker).unwrap_or(0.0),
            )?;
            fret = self.prefactor.into_iter().try_fold(fret, Fret::with_prefactor)?;
        }
        Ok(fret)
    }

    fn table(&self, path: &Path, format: Format) -> Result<Output> {
        let table = Measurements::read_columns(path, self.decimal, &self.columns.stated())?;
        let have_bonds = table
            .rows
            .iter()
            .any(|row| row.measurement.as_ref().is_ok_and(|measurement| measurement.bonds.is_some()));
        table::answer(table, path, format, |row| {
            self.experiment(Some(row), have_bonds)?.convert(row.observed)
        })
    }

    pub fn run(self, format: Format, explains: bool) -> Result<Output> {
        let observed = match (&self.efficiency, &self.rms) {
            (Some(efficiency), _) => Observed::Efficiency(efficiency.into()),
            (_, Some(rms)) => Observed::Rms(rms.into()),
            _ => return self.table(self.file.as_deref().unwrap_or(Path::new("-")), format),
        };
        Ok(Output::of_report(&self.experiment(None, false)?.convert(observed)?.report(), format, explains))
    }
}
