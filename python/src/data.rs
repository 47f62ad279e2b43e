//! A user's distances, FRET, and the sampler.

use std::path::PathBuf;

use eedf::Error;
use eedf::assess::{Assessment, Reading};
use eedf::fret::Fret;
use eedf::input::{BinPosition, Data, DecimalMark, Options};
use eedf::precise::Estimate;
use eedf::simulation::Summary;
use eedf::walk::{Plan, Run};
use numpy::{PyReadonlyArrayDyn, PyUntypedArrayMethods};
use pyo3::prelude::*;

use crate::call::{SLICE, briefly, exception, narrow, patiently, pool, worded};

/// A value and its error.
type Pair = (f64, f64);

fn pair(estimate: Estimate) -> Pair {
    (estimate.value, estimate.error)
}

fn estimate((value, error): Pair) -> Estimate {
    Estimate { value, error }
}

/// The keywords of `eedf.compare`.
#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub struct Keywords {
    column: Vec<String>,
    chains: Vec<String>,
    chain_column: Option<String>,
    set: Option<String>,
    squared: Option<bool>,
    histogram: Option<String>,
    samples: Option<u64>,
    skip: u64,
    dim: Option<u64>,
    decimal: Option<String>,
}

impl Keywords {
    fn into_options(self) -> PyResult<Options> {
        let invalid = |message: &str| exception(Error::Invalid(message.to_owned()));
        let mut options = Options::default();
        options.column = self.column;
        options.chains = self.chains;
        options.chain_column = self.chain_column;
        options.set = self.set;
        options.squared = self.squared;
        options.samples = self.samples;
        options.skip = narrow("skip", self.skip)?;
        if let Some(dim) = self.dim {
            options.dim = Some(narrow::<u32>("dim", dim)?.try_into().map_err(exception)?);
        }
        options.histogram = match self.histogram.as_deref() {
            None => None,
            Some("centres" | "centers") => Some(BinPosition::Centres),
            Some("left") => Some(BinPosition::Left),
            Some("right") => Some(BinPosition::Right),
            Some(_) => return Err(invalid("histogram must be True, 'centres', 'left' or 'right'")),
        };
        options.decimal = match self.decimal.as_deref() {
            None => None,
            Some("point") => Some(DecimalMark::Point),
            Some("comma") => Some(DecimalMark::Comma),
            Some(_) => return Err(invalid("decimal must be 'point' or 'comma'")),
        };
        Ok(options)
    }
}

#[derive(FromPyObject)]
pub enum Source<'py> {
    Array(PyReadonlyArrayDyn<'py, f64>),
    Path(PathBuf),
}

#[derive(IntoPyObject)]
struct Curve {
    name: &'static str,
    gap: f64,
    chi2: Option<f64>,
    dof: Option<usize>,
    p: Option<f64>,
}

#[derive(IntoPyObject)]
pub struct Comparison {
    verdict: &'static str,
    answer: Vec<String>,
    warnings: Vec<String>,
    notes: Vec<String>,
    dim: u32,
    samples: Option<usize>,
    chains: Option<usize>,
    effective_samples: Option<f64>,
    tau_int: Option<f64>,
    rms: (f64, Option<f64>),
    moment_ratios: [(f64, Option<f64>); 4],
    nu_eff: Option<(f64, Option<f64>)>,
    curves: Vec<Curve>,
    svg: String,
}

fn assess(data: Data, title: &str) -> eedf::Result<Comparison> {
    let assessment = Assessment::new(data)?;
    let reading = |reading: Reading| (reading.value, reading.error);
    let curves = assessment.curves.iter().map(|curve| Curve {
        name: curve.shape.name(),
        gap: curve.gap,
        chi2: curve.test.map(|test| test.chi_square),
        dof: curve.test.map(|test| test.degrees_of_freedom),
        p: curve.test.map(|test| test.p_value),
    });
    Ok(Comparison {
        verdict: assessment.verdict().name(),
        answer: assessment.answer(),
        warnings: assessment.warnings_with_remedies().iter().map(worded).collect(),
        notes: assessment.notes_with_remedies().iter().map(worded).collect(),
        dim: assessment.dimension as u32,
        samples: assessment.samples,
        chains: assessment.chains,
        effective_samples: assessment.effective_samples,
        tau_int: assessment.autocorrelation_time,
        rms: reading(assessment.rms),
        moment_ratios: assessment.moment_ratios.map(reading),
        nu_eff: assessment.effective_nu.map(reading),
        curves: curves.collect(),
        svg: assessment.figure(title)?,
    })
}

#[pyfunction]
pub fn compare(
    py: Python<'_>,
    source: Source<'_>,
    title: String,
    keywords: Keywords,
) -> PyResult<Comparison> {
    let options = keywords.into_options()?;
    match source {
        Source::Path(path) => patiently(py, move || assess(options.read(&path)?, &title)),
        Source::Array(array) => {
            let (values, shape) = (array.as_slice()?, array.shape());
            let data = briefly(py, || options.read_array(values, shape))?;
            patiently(py, move || assess(data, &title))
        }
    }
}

#[derive(IntoPyObject)]
pub struct ByShape {
    results: Vec<(&'static str, Pair)>,
    nu: Option<Pair>,
    model_error: f64,
}

/// Converts one size, or one efficiency.
#[pyfunction]
pub fn fret(
    py: Python<'_>,
    given: Pair,
    is_size: bool,
    forster: Pair,
    nu_eff: Option<Pair>,
    bonds: Option<u64>,
) -> PyResult<ByShape> {
    let bonds = bonds.map(|bonds| narrow("bonds", bonds)).transpose()?;
    briefly(py, || {
        let mut experiment = Fret::new(estimate(forster))?;
        if let Some(nu_eff) = nu_eff {
            experiment = experiment.with_nu_eff(estimate(nu_eff))?;
        }
        if let Some(bonds) = bonds {
            experiment = experiment.with_bonds(bonds)?;
        }
        let found =
            if is_size { experiment.efficiency(estimate(given)) } else { experiment.size(estimate(given)) }?;
        Ok(ByShape {
            results: found.iter().map(|(shape, result)| (shape, pair(result))).collect(),
            nu: found.nu.map(pair),
            model_error: found.model_error(),
        })
    })
}

#[derive(IntoPyObject)]
pub struct Sampled {
    means: Vec<(String, Pair)>,
    warnings: Vec<String>,
}

#[pyfunction]
pub fn sample(
    py: Python<'_>,
    dim: u64,
    steps: u64,
    attempts: u64,
    seed: u64,
    chains: u64,
) -> PyResult<Sampled> {
    let lattice = narrow::<u32>("dim", dim)?.try_into().map_err(exception)?;
    let mut plan = Plan::new(lattice, narrow("steps", steps)?, attempts, seed);
    plan.chains = narrow("chains", chains)?;
    let (mut run, pool) = (briefly(py, || Run::new(&plan))?, pool()?);
    while !run.is_finished() {
        briefly(py, || {
            pool.install(|| run.advance(SLICE));
            Ok(())
        })?;
        py.check_signals()?;
    }
    let summary = patiently(py, move || Summary::of(&run))?;
    Ok(Sampled {
        means: summary.means().map(|(name, mean)| (name.to_owned(), pair(mean.estimate()))).collect(),
        warnings: summary.warnings().to_vec(),
    })
}
