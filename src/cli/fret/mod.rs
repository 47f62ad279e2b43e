mod fit;
mod table;

use std::path::{Path, PathBuf};

use super::output::{Format, Output};
use super::{arguments, markup};
use crate::error::require;
use crate::fret::{ChainFit, Fret, Labelled, PairStudy, Unit};
use crate::input::{DecimalMark, Measurement, MeasurementColumns, MeasurementRow, Measurements, Observed};
use crate::precise::{Estimate, Measured};
use crate::theory::Shape;
use crate::{Error, Result};

/// Turn a mean FRET efficiency into the size of a chain, or back
///
/// A value written 0.30(2) has an error, which is propagated.
#[derive(clap::Args)]
#[command(
    group = clap::ArgGroup::new("observed").required(true),
    after_help = "Examples:\n  eedf fret --efficiency '0.30(2)' --forster 5.4 --bonds 91 --linker 9\n  eedf fret --rms 7.9 --forster 5.4 --nu-eff 0.55\n  eedf fret --file docs/examples/efficiencies.csv --forster 5.4\n  eedf fret --file docs/examples/pairs.csv --forster 5.4 --monomers 140 --linker 9 --fit"
)]
pub struct Arguments {
    /// The mean transfer efficiency, between 0 and 1
    #[arg(long, group = "observed", allow_hyphen_values = true, value_name = "E")]
    efficiency: Option<Measured>,
    /// The rms distance between the dyes, to get the efficiency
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
    /// The labelled monomers, counted from 1: add the shape of that pair, and the sizes of the whole chain
    #[arg(long, value_name = "I,J", value_parser = arguments::two_counts, requires = "monomers", allow_hyphen_values = true)]
    pair: Option<[usize; 2]>,
    /// The number of monomers in the whole chain; a file then gives its pairs in the columns i and j
    #[arg(long, value_name = "N", value_parser = arguments::count::<usize>, allow_hyphen_values = true)]
    monomers: Option<usize>,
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
    #[command(flatten)]
    fitting: FitFlags,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum Shown {
    /// The fitted numbers
    Fit,
    /// Each pair's predicted efficiency and residual
    Pairs,
}

#[derive(clap::Args)]
#[command(next_help_heading = "A fit of all pairs")]
struct FitFlags {
    /// Fit one chain to all the pairs of the file, as the derived chain and as a power law
    #[arg(long, requires_all = ["file", "monomers"], conflicts_with_all = ["pair", "z", "nu_eff", "shape", "bonds", "prefactor", "lifetime"])]
    fit: bool,
    /// A measured radius of gyration with its error, to hold the fits against
    #[arg(
        long,
        value_name = "R",
        requires = "fit",
        conflicts_with = "condition",
        allow_hyphen_values = true
    )]
    rg: Option<Measured>,
    /// Fit that radius together with the efficiencies
    #[arg(long, requires = "rg")]
    join_rg: bool,
    /// The column that sorts the rows into conditions, with one fit for each
    #[arg(long, value_name = "C", requires = "fit")]
    condition: Option<String>,
    /// Which of the two tables CSV and JSON hold [default: fit]
    #[arg(long, value_enum, requires = "fit")]
    show: Option<Shown>,
    /// Draw the efficiencies and the residuals into this SVG file
    #[arg(long, value_name = "F", requires = "fit")]
    plot: Option<PathBuf>,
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
    /// The two columns of the labelled monomers [default: i,j]
    #[arg(long, value_name = "C,C", value_delimiter = ',', requires = "monomers", conflicts_with = "pair")]
    pair_columns: Vec<String>,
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
            ..MeasurementColumns::default()
        }
    }
}

impl Arguments {
    /// What a row of a file says comes before the flags.
    fn forster(&self, row: Option<&Measurement>) -> Result<Estimate> {
        let missing =
            || Error::Invalid("there is no Förster radius; give --forster, or a column forster".into());
        let radius = row
            .and_then(|row| row.forster)
            .or(self.forster.as_ref().map(Estimate::from))
            .ok_or_else(missing)?;
        Ok(Estimate { error: row.and_then(|row| row.forster_error).unwrap_or(radius.error), ..radius })
    }

    fn linker(&self, row: Option<&Measurement>) -> f64 {
        row.and_then(|row| row.linker_bonds).or(self.linker).unwrap_or(0.0)
    }

    /// Where only other rows `have_bonds`, a row needs none.
    fn experiment(&self, row: Option<&Measurement>, have_bonds: bool) -> Result<Fret> {
        let either = |of_row: fn(&Measurement) -> Option<Estimate>, flag: &Option<Measured>| {
            row.and_then(of_row).or(flag.as_ref().map(Estimate::from))
        };
        let bonds = row.and_then(|row| row.bonds).or(self.bonds);

        let mut fret = Fret::new(self.forster(row)?)?.with_unit(self.unit);
        if let Some(monomers) = self.monomers {
            let missing = || Error::Invalid("--monomers needs the labelled ones, as --pair I,J".into());
            fret =
                fret.with_pair(row.and_then(|row| row.pair).or(self.pair).ok_or_else(missing)?, monomers)?;
            fret = fret.with_fractional_linker(self.linker(row))?;
        }
        fret = either(|row| row.nu_eff, &self.nu_eff).into_iter().try_fold(fret, Fret::with_nu_eff)?;
        fret = either(|row| row.lifetime, &self.lifetime).into_iter().try_fold(fret, Fret::with_lifetime)?;
        fret = self.z.into_iter().try_fold(fret, Fret::with_z)?;
        fret = self.shape.iter().copied().try_fold(fret, Fret::with_shape)?;
        fret = bonds.into_iter().try_fold(fret, Fret::with_bonds)?;
        if bonds.is_some() || !have_bonds {
            fret = fret.with_fractional_linker(self.linker(row))?;
            fret = self.prefactor.into_iter().try_fold(fret, Fret::with_prefactor)?;
        }
        Ok(fret)
    }

    fn read(&self, path: &Path) -> Result<Measurements> {
        let pair = match &self.columns.pair_columns[..] {
            [] => (self.monomers.is_some() && self.pair.is_none()).then(|| ["i", "j"].map(String::from)),
            [first, second] => Some([first.clone(), second.clone()]),
            _ => {
                return Err(Error::Invalid(
                    "--pair-columns takes two columns, with a comma between them".into(),
                ));
            }
        };
        let stated =
            MeasurementColumns { pair, condition: self.fitting.condition.clone(), ..self.columns.stated() };
        Measurements::read_columns(path, self.decimal, &stated)
    }

    fn fit(&self, path: &Path, format: Format, explains: bool) -> Result<Output> {
        let FitFlags { rg, join_rg, show, plot, .. } = &self.fitting;
        let study = PairStudy::new(self.monomers.unwrap_or(0))?.with_unit(self.unit);
        let study = rg.iter().try_fold(study, |study, rg| study.with_gyration(rg.into(), *join_rg))?;
        let Measurements { rows, notes, mut read_as, .. } = self.read(path)?;
        let labelled = |row: Measurement| {
            let (Observed::Efficiency(efficiency), Some(pair)) = (row.observed, row.pair) else {
                return Err(Error::Invalid("a fit takes efficiencies, each with its pair".into()));
            };
            let labelled = Labelled {
                pair,
                efficiency,
                forster: self.forster(Some(&row))?,
                linker: self.linker(Some(&row)),
            };
            study.check(&labelled).map(|()| (row.condition.unwrap_or_default(), labelled))
        };
        let located = |MeasurementRow { line, measurement, .. }| {
            measurement.and_then(labelled).map_err(|error| error.within(format_args!("line {line}")))
        };
        let rows = rows.into_iter().map(located).collect::<Result<Vec<_>>>();
        let fits = rows
            .and_then(|rows| fit::by_condition(&study, rows))
            .map_err(|error| error.within(path.display()))?;
        require!(!fits.is_empty(), Invalid, "{}: the table has no rows", path.display());
        if let Some(path) = plot {
            markup::write(path, &ChainFit::figure(&fits)?)?;
        }
        read_as.retain(|(role, _)| {
            !["bonds", "nu_eff", "lifetime"].iter().any(|unused| role.starts_with(unused))
        });
        let output = fit::output(&fits, format, explains, *show == Some(Shown::Pairs));
        Ok(output.noting([table::how_it_was_read(&read_as)]).noting(notes))
    }

    fn table(&self, path: &Path, format: Format) -> Result<Output> {
        let table = self.read(path)?;
        let have_bonds = table
            .rows
            .iter()
            .any(|row| row.measurement.as_ref().is_ok_and(|measurement| measurement.bonds.is_some()));
        table::answer(table, path, format, self.monomers.is_some(), |row| {
            self.experiment(Some(row), have_bonds)?.convert(row.observed)
        })
    }

    pub fn run(self, format: Format, explains: bool) -> Result<Output> {
        let path = self.file.as_deref().unwrap_or(Path::new("-"));
        let observed = match (&self.efficiency, &self.rms) {
            (Some(efficiency), _) => Observed::Efficiency(efficiency.into()),
            (_, Some(rms)) => Observed::Rms(rms.into()),
            _ if self.fitting.fit => return self.fit(path, format, explains),
            _ => return self.table(path, format),
        };
        Ok(Output::of_report(&self.experiment(None, false)?.convert(observed)?.report(), format, explains))
    }
}
