use std::path::{Path, PathBuf};

use super::flags::OptionFlags;
use super::output::{FAILED_CHECK, Format, Output};
use super::{arguments, markup};
use crate::assess::{Design, Input, Study};
use crate::error::require;
use crate::input::{Data, Options, foreign};
use crate::{Error, Result};

/// Measures the chains in a topology and a trajectory, with a selection of atoms. Only the Python package can.
pub type Measure = dyn Fn(&Path, &Path, Option<&str>, &Options) -> Result<Data>;

/// Test your own end-to-end distances against the theory
///
/// Reads samples or a histogram from plain tables, LAMMPS, GROMACS, PLUMED, Colvars, cpptraj and numpy files, gzipped or not, up to 25 million rows. Give columns by name, or by number from 1. The command that pip installs also measures a topology with its trajectories.
#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  eedf compare docs/examples/distances.csv --plot fit.svg\n  eedf compare docs/examples/distances.csv --column x,y,z\n\nFor one model at several lengths:\n  $ eedf compare N50.dat N100.dat N200.dat --lengths 50,100,200 --plot m4.svg"
)]
pub struct Arguments {
    /// The file, or - for stdin. Several files are replicas of one system, or with --lengths one for each length
    #[arg(value_name = "FILE", required = true)]
    files: Vec<PathBuf>,
    /// The number of bonds in each file, or the column of one file that holds it; this tells the solvent quality
    #[arg(long, value_delimiter = ',', value_name = "N,...")]
    lengths: Vec<String>,
    /// With --lengths, predict R_rms and M4 for a chain of N bonds
    #[arg(long, value_parser = arguments::count::<u32>, value_name = "N", requires = "lengths")]
    predict: Option<u32>,
    /// The backbone of a trajectory, as MDAnalysis selects atoms: 'name CA'
    #[arg(long, value_name = "ATOMS")]
    select: Option<String>,
    /// The table to print, and the figure that --plot draws
    #[arg(long, value_enum, default_value = "summary", conflicts_with = "lengths")]
    show: Show,
    /// Draw the histogram over the curves, the profile, or with --lengths M4 against the length, into this SVG file
    #[arg(long, value_name = "F")]
    plot: Option<PathBuf>,
    /// Exit with status 1 unless the curve fits
    #[arg(long)]
    strict: bool,
    #[command(flatten)]
    options: OptionFlags,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum Show {
    /// The size, the shape and the tests
    Summary,
    /// The histogram with its errors, and each curve's mean density over each bin
    Bins,
    /// The distance, M4 and the contacts of beads, against their separation along the chain
    Profile,
}

/// A table, or a trajectory with its topology.
struct File<'a> {
    path: &'a Path,
    topology: Option<&'a Path>,
    select: Option<&'a str>,
    measure: Option<&'a Measure>,
}

impl Input for File<'_> {
    fn name(&self) -> String {
        self.path.display().to_string()
    }

    fn read(&self, options: &Options) -> Result<Data> {
        match (self.topology, self.measure) {
            (None, _) => options.read(self.path),
            (Some(topology), Some(measure)) => measure(topology, self.path, self.select, options),
            (Some(_), None) => {
                Err(Error::Invalid(foreign::HOW_TO_READ_TRAJECTORIES.into()).within(self.name()))
            }
        }
    }

    fn read_lengths(&self, options: &Options, column: &str) -> Result<Vec<(u32, Data)>> {
        options.read_lengths(self.path, column)
    }
}

impl Arguments {
    /// The tables among these paths, or the trajectories that follow a topology.
    fn replicas<'a>(&'a self, paths: &'a [PathBuf], measure: Option<&'a Measure>) -> Vec<File<'a>> {
        let select = self.select.as_deref();
        let are_trajectories = select.is_some() || paths.iter().any(|path| foreign::is_trajectory(path));
        let topology = are_trajectories.then(|| paths[0].as_path());
        let replicas = &paths[usize::from(are_trajectories && paths.len() > 1)..];
        replicas.iter().map(|path| File { path, topology, select, measure }).collect()
    }

    fn design<'a>(&'a self, measure: Option<&'a Measure>) -> Result<Design<File<'a>>> {
        match (&self.files[..], &self.lengths[..]) {
            (files, []) => Ok(Design::Replicas(self.replicas(files, measure))),
            (file @ [_], [column]) => {
                Ok(Design::LengthsInColumn(self.replicas(file, measure).remove(0), column.clone()))
            }
            (files, lengths) => {
                require!(
                    files.len() == lengths.len(),
                    Invalid,
                    "--lengths must give one length for each file, got {} for {}",
                    lengths.len(),
                    files.len()
                );
                let system = |(file, bonds): (_, &String)| {
                    let bonds = arguments::count(bonds).map_err(|error| error.within("--lengths"))?;
                    Ok((bonds, self.replicas(file, measure)))
                };
                files.chunks(1).zip(lengths).map(system).collect::<Result<_>>().map(Design::Lengths)
            }
        }
    }

    pub fn run(self, format: Format, explains: bool, measure: Option<&Measure>) -> Result<Output> {
        self.plot.iter().try_for_each(|path| markup::check_destination(path))?;
        let study = Study::new(self.design(measure)?, &self.options.0, self.predict)?;
        let mut report = study.report();
        let name = self.files[0].file_name().filter(|name| *name != "-");
        let title = name.map_or("standard input".into(), |name| name.to_string_lossy());
        let draw = |figure: &dyn Fn() -> Result<String>| {
            self.plot.iter().try_for_each(|path| markup::write(path, &figure()?))
        };
        let table = match &study {
            Study::SeveralLengths(lengths) => draw(&|| lengths.scaling.figure()).map(|()| None)?,
            Study::OneSystem(assessment) if self.show == Show::Profile => {
                let internal = assessment.internal.as_ref().ok_or_else(|| {
                    Error::Invalid("a profile needs three beads or more, from --beads or a trajectory".into())
                })?;
                draw(&|| internal.figure(&title))?;
                Some(internal.table())
            }
            Study::OneSystem(assessment) => {
                draw(&|| assessment.figure(&title))?;
                (self.show == Show::Bins).then(|| assessment.histogram()).transpose()?
            }
        };
        if table.is_some() {
            report.legend.clear();
        }
        let mut output = Output::of_report(&report, format, explains);
        if let Some(table) = table {
            output.sheets = vec![table.into()];
        }
        if self.strict && !report.verdict.is_some_and(|verdict| verdict.fits) {
            output.status = FAILED_CHECK;
        }
        Ok(output)
    }
}
