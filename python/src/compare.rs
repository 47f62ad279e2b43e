//! A user's distances: Python's data as the inputs of a study, and its outcome as plain values.

use std::ffi::OsString;
use std::path::PathBuf;
use std::sync::Mutex;

use eedf::Error;
use eedf::assess::{Assessment, Design, Input, Study};
use eedf::input::{Argument, Data, NamedColumn, Options};
use numpy::{PyReadonlyArray1, PyReadonlyArrayDyn, PyUntypedArrayMethods};
use pyo3::prelude::*;

use crate::call::{briefly, exception, patiently};
use crate::report::{Columns, Reported, columns};
use crate::trajectory::{self, measure_files};

/// The value of a keyword.
#[derive(FromPyObject)]
pub enum Keyword<'py> {
    Array(PyReadonlyArrayDyn<'py, f64>),
    Switch(bool),
    Text(String),
    List(Vec<String>),
}

fn options(keywords: Vec<(String, Keyword<'_>)>) -> PyResult<Options> {
    let mut options = Options::default();
    for (name, keyword) in keywords {
        let argument = match keyword {
            Keyword::Array(array) => {
                Argument::Array { values: array.as_slice()?.into(), shape: array.shape().to_vec() }
            }
            Keyword::Switch(is_on) => Argument::Switch(is_on),
            Keyword::Text(text) => Argument::Text(text),
            Keyword::List(words) => Argument::List(words),
        };
        options.set(&name, argument).map_err(exception)?;
    }
    Ok(options)
}

#[pyfunction]
pub fn option_names() -> Vec<&'static str> {
    Options::names().collect()
}

#[derive(FromPyObject)]
enum Source<'py> {
    Array(PyReadonlyArrayDyn<'py, f64>),
    Path(PathBuf),
    /// The name and the numbers of each column, and whether those stand for text.
    Table(Vec<(String, PyReadonlyArray1<'py, f64>, bool)>),
    Trajectory(Bound<'py, PyAny>),
}

/// A name, and a function that returns the [`Source`] when its turn has come.
type Deferred = (String, Py<PyAny>);

struct PythonInput<'a> {
    source: Deferred,
    /// What Python has raised, Ctrl-C too, waits here while the library unwinds.
    raised: &'a Mutex<Option<PyErr>>,
}

impl PythonInput<'_> {
    /// The data of each length in the column `lengths`, or else all of them under 0.
    fn systems(
        &self,
        py: Python<'_>,
        options: Options,
        lengths: Option<String>,
    ) -> PyResult<Vec<(u32, Data)>> {
        py.check_signals()?;
        let data = match (self.source.1.bind(py).call0()?.extract()?, lengths) {
            (Source::Table(columns), lengths) => {
                let columns = columns.iter().map(|(name, values, is_text)| {
                    Ok(NamedColumn { name, values: values.as_slice()?, is_text: *is_text })
                });
                let columns = columns.collect::<PyResult<Vec<_>>>()?;
                return briefly(py, || options.read_table(&columns, lengths.as_deref()));
            }
            (Source::Path(path), Some(column)) => {
                return patiently(py, move || options.read_lengths(&path, &column));
            }
            (_, Some(_)) => {
                return Err(exception(Error::Invalid(
                    "a column of lengths needs one file, or a DataFrame".into(),
                )));
            }
            (Source::Path(path), None) => patiently(py, move || options.read(&path))?,
            (Source::Trajectory(frames), None) => trajectory::read(&frames, &options)?.map_err(exception)?,
            (Source::Array(array), None) => {
                let (values, shape) = (array.as_slice()?, array.shape());
                briefly(py, || options.read_array(values, shape))?
            }
        };
        Ok(vec![(0, data)])
    }

    fn attached(&self, options: &Options, lengths: Option<&str>) -> eedf::Result<Vec<(u32, Data)>> {
        Python::attach(|py| self.systems(py, options.clone(), lengths.map(str::to_owned))).map_err(|error| {
            if let Ok(mut raised) = self.raised.lock() {
                *raised = Some(error);
            }
            Error::Failed("Python raised an exception".into())
        })
    }
}

impl Input for PythonInput<'_> {
    fn name(&self) -> String {
        self.source.0.clone()
    }

    fn read(&self, options: &Options) -> eedf::Result<Data> {
        Ok(self.attached(options, None)?.remove(0).1)
    }

    fn read_lengths(&self, options: &Options, column: &str) -> eedf::Result<Vec<(u32, Data)>> {
        self.attached(options, Some(column))
    }
}

/// What Python shows of one system.
#[derive(IntoPyObject)]
struct Comparison {
    report: Reported,
    dim: u32,
    chains: Option<usize>,
    /// The share of the larger population, and both sizes.
    populations: Option<(f64, f64, f64)>,
    separations: Option<(usize, usize)>,
    curve: &'static str,
    /// The name of each curve, its parameters, and its degrees of freedom.
    curves: Vec<(&'static str, Vec<f64>, Option<usize>)>,
    bins: Columns,
    profile: Option<Columns>,
    svg: String,
}

fn comparison(assessment: &Assessment, title: &str) -> eedf::Result<Comparison> {
    let curves = assessment.curves.iter();
    Ok(Comparison {
        report: assessment.report().into(),
        dim: assessment.dimension as u32,
        chains: assessment.chains,
        populations: assessment.populations.map(|both| (both.share, both.sizes[0], both.sizes[1])),
        separations: assessment
            .internal
            .as_ref()
            .and_then(|internal| Some(internal.scaling?.separations.into())),
        curve: assessment.chosen().shape.name(),
        curves: curves
            .map(|curve| {
                (curve.shape.name(), curve.shape.values(), curve.test.map(|test| test.degrees_of_freedom))
            })
            .collect(),
        bins: columns(assessment.histogram()?),
        profile: assessment.internal.as_ref().map(|internal| columns(internal.table())),
        svg: assessment.figure(title)?,
    })
}

#[derive(IntoPyObject)]
pub struct Outcome {
    /// Each system with its number of bonds, or a single one under 0.
    systems: Vec<(u32, Comparison)>,
    /// With several lengths, their report and their figure.
    scaling: Option<(Reported, String)>,
}

fn outcome(study: &Study, title: &str) -> eedf::Result<Outcome> {
    Ok(match study {
        Study::OneSystem(assessment) => {
            Outcome { systems: vec![(0, comparison(assessment, title)?)], scaling: None }
        }
        Study::SeveralLengths(lengths) => {
            let system =
                |(bonds, chain): &(u32, _)| Ok((*bonds, comparison(chain, &format!("N = {bonds}"))?));
            Outcome {
                systems: lengths.chains.iter().map(system).collect::<eedf::Result<_>>()?,
                scaling: Some((study.report().into(), lengths.scaling.figure()?)),
            }
        }
    })
}

/// The [`Design`] of a study, by the shape of its argument.
#[derive(FromPyObject)]
pub enum Systems {
    LengthsInColumn(Deferred, String),
    Lengths(Vec<(u32, Vec<Deferred>)>),
    Replicas(Vec<Deferred>),
}

#[pyfunction]
pub fn compare(
    py: Python<'_>,
    systems: Systems,
    keywords: Vec<(String, Keyword<'_>)>,
    predict: Option<u32>,
    title: &str,
) -> PyResult<Outcome> {
    let (options, raised) = (options(keywords)?, Mutex::new(None));
    let input = |source| PythonInput { source, raised: &raised };
    let inputs = |sources: Vec<Deferred>| sources.into_iter().map(input).collect();
    let design = match systems {
        Systems::LengthsInColumn(table, column) => Design::LengthsInColumn(input(table), column),
        Systems::Lengths(lengths) => {
            Design::Lengths(lengths.into_iter().map(|(bonds, own)| (bonds, inputs(own))).collect())
        }
        Systems::Replicas(replicas) => Design::Replicas(inputs(replicas)),
    };
    let found = briefly(py, || outcome(&Study::new(design, &options, predict)?, title));
    raised.into_inner().ok().flatten().map_or(found, Err)
}

#[pyfunction]
pub fn run_command_line(py: Python<'_>, arguments: Vec<OsString>) -> PyResult<u8> {
    briefly(py, || Ok(eedf::run_command_line_measuring(arguments, Some(&measure_files))))
}
