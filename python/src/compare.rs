//! A user's distances.

use std::ffi::OsString;
use std::path::{Path, PathBuf};

use eedf::Error;
use eedf::assess::{Assessment, Reading};
use eedf::input::{BinPosition, Data, DecimalMark, Extra, Options};
use numpy::{PyReadonlyArrayDyn, PyUntypedArrayMethods};
use pyo3::prelude::*;

use crate::call::{briefly, exception, narrow, patiently, worded};

/// A column's name, or the numbers themselves.
#[derive(FromPyObject)]
enum Beside<'py> {
    Keys(String),
    Values(PyReadonlyArrayDyn<'py, f64>),
}

fn extra(beside: Option<Beside>) -> PyResult<Option<Extra>> {
    Ok(match beside {
        Some(Beside::Keys(keys)) => Some(keys.as_str().into()),
        Some(Beside::Values(values)) => Some(Extra::Values(values.as_slice()?.into())),
        None => None,
    })
}

/// The keywords of `eedf.compare`.
#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub struct Keywords<'py> {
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
    beads: bool,
    not_histogram: bool,
    per_volume: bool,
    free_energy: bool,
    weights: Option<Beside<'py>>,
    log_weights: Option<Beside<'py>>,
    bias: Option<Beside<'py>>,
    kt: Option<f64>,
    gyration: Option<Beside<'py>>,
    box_sides: Vec<f64>,
    unwrapped: bool,
    aligned: bool,
}

impl Keywords<'_> {
    fn into_options(self) -> PyResult<Options> {
        let invalid = |message: &str| exception(Error::Invalid(message.to_owned()));
        let mut options = Options::default();
        options.column = self.column;
        options.chains = self.chains;
        options.chain_column = self.chain_column;
        options.set = self.set;
        options.squared = self.squared;
        options.samples = self.samples;
        options.beads = self.beads;
        options.not_histogram = self.not_histogram;
        options.per_volume = self.per_volume;
        options.free_energy = self.free_energy;
        options.kt = self.kt;
        options.box_sides = self.box_sides;
        options.unwrapped = self.unwrapped;
        options.aligned = self.aligned;
        options.weights = extra(self.weights)?;
        options.log_weights = extra(self.log_weights)?;
        options.bias = extra(self.bias)?;
        options.gyration = extra(self.gyration)?;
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

/// What `eedf._trajectory` finds.
#[derive(FromPyObject)]
pub struct Measured<'py> {
    vectors: PyReadonlyArrayDyn<'py, f64>,
    gyration: Option<PyReadonlyArrayDyn<'py, f64>>,
    notes: Vec<String>,
}

impl Measured<'_> {
    fn read(self, options: &Options) -> eedf::Result<Data> {
        let is_for_tables = !options.column.is_empty() || options.beads || options.squared == Some(true);
        let names_a_column = [&options.weights, &options.log_weights, &options.bias]
            .iter()
            .any(|extra| matches!(extra, Some(Extra::Columns(_))));
        if is_for_tables || names_a_column || !options.box_sides.is_empty() {
            let message = "a trajectory has no columns, and brings its own box; its weights can be given as an array, in Python";
            return Err(Error::Invalid(message.into()));
        }
        let mut options = options.clone();
        (options.chains, options.unwrapped) = (vec!["all".into()], true);
        let radii = self.gyration.map(|radii| Extra::Values(radii.as_array().iter().copied().collect()));
        options.gyration = options.gyration.or(radii);
        let values = self.vectors.as_slice().map_err(|error| Error::Failed(error.to_string()))?;
        Ok(options.read_array(values, self.vectors.shape())?.noting(self.notes))
    }
}

#[derive(FromPyObject)]
pub enum Source<'py> {
    Array(PyReadonlyArrayDyn<'py, f64>),
    Paths(Vec<PathBuf>),
    Measured(Measured<'py>),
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
    nu_finite: Option<(f64, Option<f64>)>,
    extension: Option<(f64, Option<f64>)>,
    size_ratio: Option<(f64, Option<f64>)>,
    curve: &'static str,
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
        nu_finite: assessment.finite_nu.map(reading),
        extension: assessment.extension.map(reading),
        size_ratio: assessment.size_ratio.map(reading),
        curve: assessment.chosen().shape.name(),
        curves: curves.collect(),
        svg: assessment.figure(title)?,
    })
}

#[pyfunction]
pub fn compare(
    py: Python<'_>,
    source: Source<'_>,
    title: String,
    keywords: Keywords<'_>,
) -> PyResult<Comparison> {
    let options = keywords.into_options()?;
    match source {
        Source::Paths(paths) => patiently(py, move || {
            let read = |path: &PathBuf| Ok((path.display().to_string(), options.read(path)?));
            assess(Data::pooled(paths.iter().map(read))?, &title)
        }),
        Source::Measured(measured) => {
            let data = measured.read(&options).map_err(exception)?;
            patiently(py, move || assess(data, &title))
        }
        Source::Array(array) => {
            let (values, shape) = (array.as_slice()?, array.shape());
            let data = briefly(py, || options.read_array(values, shape))?;
            patiently(py, move || assess(data, &title))
        }
    }
}

fn measure_files(
    topology: &Path,
    trajectory: &Path,
    select: Option<&str>,
    options: &Options,
) -> eedf::Result<Data> {
    Python::attach(|py| {
        let arguments = (topology.as_os_str(), trajectory.as_os_str(), select, options.unwrapped);
        let found =
            py.import("eedf._trajectory").and_then(|module| module.call_method1("measure_files", arguments));
        let measured = found.and_then(|found| found.extract::<Measured>());
        measured
            .map_err(|error| Error::Invalid(format!("{}: {}", trajectory.display(), error.value(py))))?
            .read(options)
    })
}

#[pyfunction]
pub fn run_command_line(py: Python<'_>, arguments: Vec<OsString>) -> PyResult<u8> {
    briefly(py, || Ok(eedf::run_command_line_measuring(arguments, Some(&measure_files))))
}
