use std::path::PathBuf;
use std::time::Duration;

use rayon::prelude::*;

use super::arguments::{self, ExponentSet};
use super::output::{Cell, Output, Sheet};
use super::progress::Progress;
use super::{markup, tell};
use crate::Result;
use crate::simulation::{Row, Section, Summary, Validation};
use crate::theory::Dimension;
use crate::walk::{Lattice, Plan, Run};

/// The lengths sampled when no run is given. Short walks are cheap, and five
/// lengths allow two correction terms.
const LENGTHS: [u32; 6] = [125, 250, 500, 1000, 2000, 8000];

/// Test the theory against simulation, as section 5 of the paper does
///
/// With no run file and no --reference it samples for about a minute first.
#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  eedf validate --reference --report report.html\n  eedf validate --attempts 2e5 --dim 2"
)]
pub struct Arguments {
    /// Run files on one lattice, of any lengths
    #[arg(value_name = "F", conflicts_with_all = ["reference", "attempts", "seed"])]
    files: Vec<PathBuf>,
    /// Analyse the runs built into the program
    #[arg(long, conflicts_with_all = ["attempts", "seed"])]
    reference: bool,
    /// The dimension, 2 or 3 [default: 3, or that of the files]
    #[arg(long, value_parser = arguments::dimension, value_name = "D")]
    dim: Option<Dimension>,
    /// Which tabulated exponents the theory takes
    #[arg(long, value_enum, default_value = "modern")]
    exponents: ExponentSet,
    /// Attempts at each of the six lengths sampled
    #[arg(long, default_value = "6e7", value_parser = arguments::count::<u64>, value_name = "M")]
    attempts: u64,
    /// The seed for sampling
    #[arg(long, default_value = "1", value_parser = arguments::count::<u64>, value_name = "S")]
    seed: u64,
    /// Also print the moments and the fits at each length
    #[arg(long)]
    all: bool,
    /// Write everything, with figures, as one HTML page
    #[arg(long, value_name = "F")]
    report: Option<PathBuf>,
    /// Draw the data over the ansatz, beside the spectral curve, into this SVG file
    #[arg(long, value_name = "F")]
    plot: Option<PathBuf>,
}

fn sheet(section: &Section) -> Sheet {
    let cells = |row: &Row| {
        let pull = row.pull().map(|pull| Cell::Digits(format!("{pull:.1}")));
        vec![
            row.name.as_str().into(),
            row.measured.into(),
            row.theory.into(),
            pull.into(),
            row.note.as_str().into(),
        ]
    };
    Sheet::new(
        &["name", "value±error", "theory±theory_error", "pull", "note"],
        section.rows.iter().map(cells),
    )
    .titled(&section.title)
}

impl Arguments {
    fn sample(&self, dimension: Dimension) -> Result<Vec<Run>> {
        let lattice = Lattice::try_from(dimension as u32)?;
        // Each length has its own stream, since the fits take them to be independent.
        let plan = |steps| {
            Plan::new(
                lattice,
                steps,
                self.attempts,
                self.seed.wrapping_mul(1 << 16).wrapping_add(steps.into()),
            )
        };
        let mut runs = LENGTHS.iter().map(|&steps| Run::new(&plan(steps))).collect::<Result<Vec<_>>>()?;
        tell(format_args!(
            "sampling {} lengths on the {lattice} lattice, {:e} attempts each",
            runs.len(),
            self.attempts
        ));
        let mut progress = Progress::new(0, runs.iter().map(|run| run.progress().1).sum());
        while !runs.iter().all(Run::is_finished) {
            runs.par_iter_mut().with_max_len(1).for_each(|run| run.advance(Duration::from_millis(100)));
            progress.set(runs.iter().map(|run| run.progress().0).sum());
        }
        Ok(runs)
    }

    fn runs(&self) -> Result<Vec<Run>> {
        let dimension = self.dim.unwrap_or(Dimension::Three);
        let runs = match () {
            () if self.reference => return Validation::reference_runs(dimension),
            () if self.files.is_empty() => self.sample(dimension)?,
            () => self.files.iter().map(|path| Run::load(path)).collect::<Result<_>>()?,
        };
        for run in &runs {
            let warnings = Summary::of(run).map(|summary| summary.warnings().to_vec()).unwrap_or_default();
            warnings.iter().for_each(|warning| tell(format_args!("warning: N = {}: {warning}", run.steps())));
        }
        Ok(runs)
    }

    pub fn run(self) -> Result<Output> {
        self.report.iter().chain(&self.plot).try_for_each(|path| markup::check_destination(path))?;
        let runs = self.runs()?;
        let dimension = self.dim.map_or_else(|| (runs[0].lattice().dimension() as u32).try_into(), Ok)?;
        let analyse =
            if self.all || self.report.is_some() { Validation::with_details } else { Validation::new };
        let validation = analyse(runs, &self.exponents.in_dimension(dimension))?;
        if let Some(path) = &self.report {
            markup::write(path, &validation.page()?)?;
        }
        if let Some(path) = &self.plot {
            markup::write(path, &validation.figure()?)?;
        }
        let shown = validation.sections().iter().filter(|section| self.all || !section.is_detail);
        Ok(Output::of(shown.map(sheet).collect()).noting(validation.conclusions()?))
    }
}
