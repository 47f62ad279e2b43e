use std::path::{Path, PathBuf};

use super::output::{Cell, Output, Sheet};
use super::{arguments, flags, markup};
use crate::Result;
use crate::assess::{Assessment, Reading, Scaling};
use crate::error::require;
use crate::input::{BinPosition, DecimalMark, Options};
use crate::theory::Dimension;

/// Hold your own end-to-end distances against the theory
///
/// Reads samples or a histogram from plain tables, LAMMPS, GROMACS, PLUMED, Colvars, cpptraj and numpy files, gzipped or not, up to 25 million rows. Columns go by name, or by number from 1.
#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  eedf compare docs/examples/distances.csv --plot fit.svg\n  eedf compare docs/examples/distances.csv --column x,y,z\n\nFor one model at several lengths:\n  $ eedf compare N50.dat N100.dat N200.dat --lengths 50,100,200 --plot m4.svg"
)]
pub struct Arguments {
    /// The file, or - for stdin; with --lengths, one file for each length
    #[arg(value_name = "FILE", required = true)]
    files: Vec<PathBuf>,
    /// The number of bonds of the chain in each file: find what the chains head for
    #[arg(long, value_delimiter = ',', value_parser = arguments::count::<u32>, value_name = "N,...")]
    lengths: Vec<u32>,
    /// The column of distances, or the columns of a vector
    #[arg(long, visible_alias = "columns", value_delimiter = ',', value_name = "C,...")]
    column: Vec<String>,
    /// The columns that hold one chain each, or all
    #[arg(long, value_delimiter = ',', value_name = "C,...", conflicts_with = "column")]
    chains: Vec<String>,
    /// The column that says which chain a row belongs to
    #[arg(long, value_name = "C")]
    chain_column: Option<String>,
    /// One data set of a Grace file, or one run of a LAMMPS log
    #[arg(long, value_name = "S")]
    set: Option<String>,
    /// The column holds squared distances
    #[arg(long)]
    squared: bool,
    /// The column holds distances, though its name suggests squares
    #[arg(long, conflicts_with = "squared")]
    not_squared: bool,
    /// The file is a histogram; --histogram=left if it lists the lower edges of the bins
    #[arg(long, value_enum, num_args = 0..=1, require_equals = true, default_missing_value = "centres", value_name = "AT")]
    histogram: Option<BinPosition>,
    /// The number of independent samples behind a histogram, for errors and p-values
    #[arg(long, alias = "effective-samples", value_parser = arguments::count::<u64>, value_name = "N")]
    samples: Option<u64>,
    /// Leave out the first N samples of each chain
    #[arg(long, default_value = "0", value_parser = arguments::count::<usize>, value_name = "N")]
    skip: usize,
    /// The dimension, 2 or 3 [default: 3, or that of the vectors]
    #[arg(long, value_parser = arguments::dimension, value_name = "D")]
    dim: Option<Dimension>,
    /// The decimal mark, where a comma is ambiguous
    #[arg(long, value_enum)]
    decimal: Option<DecimalMark>,
    /// Draw the histogram over the curves, or with --lengths M4 against the length, into this SVG file
    #[arg(long, value_name = "F")]
    plot: Option<PathBuf>,
}

/// A figure that describes the fit, and has no error of its own.
fn rough(value: f64) -> Cell {
    Cell::Digits(match value {
        0.0 => "0".to_owned(),
        0.01..10.0 => format!("{value:.3}"),
        10.0..1e6 => format!("{value:.1}"),
        _ => format!("{value:.2e}"),
    })
}

fn cell(reading: Reading) -> Cell {
    reading.estimate().map_or_else(|| Cell::Digits(reading.to_string()), Cell::from)
}

fn sheet(assessment: &Assessment) -> Sheet {
    let mut rows: Vec<Vec<Cell>> = Vec::new();
    let mut add = |name: &str, value: Option<Cell>| rows.extend(value.map(|value| vec![name.into(), value]));
    add("samples", assessment.samples.map(Cell::plain));
    add("chains", assessment.chains.filter(|&count| count > 1).map(Cell::plain));
    add(
        "effective_samples",
        assessment.effective_samples.map(|count| Cell::Digits(format!("{:.0}", count.max(1.0)))),
    );
    add("tau_int", assessment.autocorrelation_time.map(rough));
    add("R_rms", Some(cell(assessment.rms)));
    for (k, ratio) in (2..).zip(assessment.moment_ratios) {
        add(&format!("M{}", 2 * k), Some(cell(ratio)));
    }
    add("nu_eff", assessment.effective_nu.map(cell));
    for curve in &assessment.curves {
        let name = curve.shape.name();
        add(&format!("chi2_{name}"), curve.test.map(|test| rough(test.chi_square)));
        add(&format!("p_{name}"), curve.test.map(|test| rough(test.p_value)));
        add(&format!("gap_{name}"), Some(rough(curve.gap)));
    }
    add("dof", assessment.curves[0].test.map(|test| Cell::plain(test.degrees_of_freedom)));
    Sheet::new(&["name", "value±error"], rows)
}

fn scaling_sheet(scaling: &Scaling) -> Sheet {
    let mut rows = vec![
        vec!["nu_growth".into(), scaling.growth_exponent.into(), Cell::Empty],
        vec!["M4_limit".into(), scaling.m4_limit.into(), scaling.outlook.name().into()],
    ];
    for at in &scaling.lengths {
        rows.push(vec![format!("R_rms:N={}", at.bonds).into(), at.rms.into(), Cell::Empty]);
        rows.push(vec![format!("M4:N={}", at.bonds).into(), at.m4.into(), Cell::Empty]);
    }
    Sheet::new(&["name", "value±error", "outlook"], rows)
}

fn notes(assessment: &Assessment) -> impl Iterator<Item = String> {
    assessment.notes_with_remedies().iter().map(flags::worded)
}

fn warnings(assessment: &Assessment) -> impl Iterator<Item = String> {
    assessment.warnings_with_remedies().iter().map(flags::worded)
}

fn name_of(path: &Path) -> String {
    path.file_name()
        .filter(|name| *name != "-")
        .map_or("standard input".into(), |name| name.to_string_lossy().into_owned())
}

impl Arguments {
    fn assess(&self, path: &Path) -> Result<Assessment> {
        let options = Options {
            column: self.column.clone(),
            chains: self.chains.clone(),
            chain_column: self.chain_column.clone(),
            set: self.set.clone(),
            squared: (self.squared || self.not_squared).then_some(self.squared),
            histogram: self.histogram,
            samples: self.samples,
            skip: self.skip,
            dim: self.dim,
            decimal: self.decimal,
        };
        Assessment::new(options.read(path)?).map_err(|error| error.within(path.display()))
    }

    fn one_length(&self, file: &Path) -> Result<Output> {
        let assessment = self.assess(file)?;
        if let Some(path) = &self.plot {
            markup::write(path, &assessment.figure(&name_of(file))?)?;
        }
        let warnings = warnings(&assessment).map(|warning| format!("warning: {warning}"));
        let notes = notes(&assessment).chain(assessment.on_infinite_chains()).chain(warnings);
        Ok(Output::from(sheet(&assessment)).opening_with(assessment.answer()).noting(notes))
    }

    fn several_lengths(&self) -> Result<Output> {
        let (files, lengths) = (self.files.len(), self.lengths.len());
        require!(
            files == lengths,
            Invalid,
            "--lengths must give one length for each file, got {lengths} for {files}"
        );
        let (mut chains, mut remarks) = (Vec::new(), Vec::new());
        for (index, (file, &bonds)) in self.files.iter().zip(&self.lengths).enumerate() {
            require!(!self.files[..index].contains(file), Invalid, "{} is given twice", file.display());
            let assessment = self.assess(file)?;
            remarks.extend(notes(&assessment).map(|note| format!("N = {bonds}: {note}")));
            remarks.extend(warnings(&assessment).map(|warning| format!("warning: N = {bonds}: {warning}")));
            chains.push((bonds, assessment));
        }
        let scaling = Scaling::new(&chains)?;
        if let Some(path) = &self.plot {
            markup::write(path, &scaling.figure()?)?;
        }
        Ok(Output::from(scaling_sheet(&scaling)).opening_with(scaling.answer()).noting(remarks))
    }

    pub fn run(self) -> Result<Output> {
        self.plot.iter().try_for_each(|path| markup::check_destination(path))?;
        match (&self.files[..], &self.lengths[..]) {
            ([file], []) => self.one_length(file),
            _ => self.several_lengths(),
        }
    }
}
