//! The distribution of the distance, over arrays.

use std::time::Instant;

use eedf::precise::Estimate;
use eedf::theory::crossover::Crossover;
use eedf::theory::interior::{self, FormFactor, GOOD_SOLVENT, Pair};
use eedf::theory::{EndToEnd, Exponents, Shape};
use numpy::{PyArray1, PyArrayMethods, PyReadonlyArray1};
use pyo3::prelude::*;

use crate::call::{SLICE, briefly, exception};
use crate::report::Reported;

/// Points between looks at the clock. The slowest, far out in a tail, take 0.1 ms each.
const CHUNK: usize = 1024;

type Array<'py> = Bound<'py, PyArray1<f64>>;

/// A chain with R_rms = 1.
#[pyclass(frozen, module = "eedf._core")]
pub struct UnitChain(EndToEnd);

/// A function at each point. It can be interrupted, and lets other threads run.
fn map<'py>(
    points: &PyReadonlyArray1<'py, f64>,
    function: impl Fn(f64) -> f64 + Sync,
) -> PyResult<Array<'py>> {
    let (py, points) = (points.py(), points.as_slice()?);
    let result = PyArray1::zeros(py, points.len(), false);
    let mut writable = result.readwrite();
    let mut chunks = writable.as_slice_mut()?.chunks_mut(CHUNK).zip(points.chunks(CHUNK));
    while chunks.len() > 0 {
        briefly(py, || {
            let start = Instant::now();
            for (values, points) in &mut chunks {
                values.iter_mut().zip(points).for_each(|(value, &x)| *value = function(x));
                if start.elapsed() > SLICE {
                    break;
                }
            }
            Ok(())
        })?;
        py.check_signals()?;
    }
    Ok(result)
}

impl UnitChain {
    fn map<'py>(
        &self,
        points: &PyReadonlyArray1<'py, f64>,
        function: impl Fn(&EndToEnd, f64) -> f64 + Sync,
    ) -> PyResult<Array<'py>> {
        map(points, |x| function(&self.0, x))
    }
}

/// The form factor at one z, or with `None` in a good solvent.
#[pyclass(frozen, module = "eedf._core")]
pub struct Scattering(FormFactor, f64);

#[pymethods]
impl Scattering {
    #[classattr]
    const LARGEST_MOMENTUM: f64 = FormFactor::LARGEST_MOMENTUM;

    #[new]
    fn new(py: Python<'_>, z: Option<f64>) -> PyResult<Self> {
        let z = z.unwrap_or(GOOD_SOLVENT);
        briefly(py, || Ok(Self(FormFactor::new(z)?, z)))
    }

    fn at<'py>(&self, momenta: PyReadonlyArray1<'py, f64>, rg: f64) -> PyResult<Array<'py>> {
        map(&momenta, |q| self.0.at(q * rg))
    }

    fn errors(&self, py: Python<'_>, momenta: Vec<f64>, rg: f64) -> PyResult<Vec<f64>> {
        let found = briefly(py, || FormFactor::with_errors(self.1, rg, &momenta))?;
        Ok(found.into_iter().map(|each| each.error).collect())
    }
}

#[pymethods]
impl UnitChain {
    /// A curve by the name of its shape, with as many parameters as that has.
    #[new]
    #[pyo3(signature = (dim, name, *parameters))]
    fn new(py: Python<'_>, dim: u32, name: &str, parameters: Vec<f64>) -> PyResult<Self> {
        briefly(py, || EndToEnd::new(dim.try_into()?, Shape::named(name, &parameters)?, 1.0).map(Self))
    }

    fn pdf<'py>(&self, points: PyReadonlyArray1<'py, f64>) -> PyResult<Array<'py>> {
        self.map(&points, EndToEnd::pdf)
    }

    fn logpdf<'py>(&self, points: PyReadonlyArray1<'py, f64>) -> PyResult<Array<'py>> {
        self.map(&points, EndToEnd::ln_pdf)
    }

    fn cdf<'py>(&self, points: PyReadonlyArray1<'py, f64>) -> PyResult<Array<'py>> {
        self.map(&points, EndToEnd::cdf)
    }

    fn sf<'py>(&self, points: PyReadonlyArray1<'py, f64>) -> PyResult<Array<'py>> {
        self.map(&points, EndToEnd::sf)
    }

    fn logcdf<'py>(&self, points: PyReadonlyArray1<'py, f64>) -> PyResult<Array<'py>> {
        self.map(&points, EndToEnd::ln_cdf)
    }

    fn logsf<'py>(&self, points: PyReadonlyArray1<'py, f64>) -> PyResult<Array<'py>> {
        self.map(&points, EndToEnd::ln_sf)
    }

    fn ppf<'py>(&self, points: PyReadonlyArray1<'py, f64>) -> PyResult<Array<'py>> {
        self.map(&points, EndToEnd::quantile)
    }

    fn isf<'py>(&self, points: PyReadonlyArray1<'py, f64>) -> PyResult<Array<'py>> {
        self.map(&points, EndToEnd::upper_quantile)
    }

    fn stretch<'py>(&self, points: PyReadonlyArray1<'py, f64>) -> PyResult<Array<'py>> {
        self.map(&points, |chain, force| chain.mean_extension(force).unwrap_or(f64::NAN))
    }

    /// Infinite where it diverges or overflows, as scipy has it.
    fn moment<'py>(&self, points: PyReadonlyArray1<'py, f64>) -> PyResult<Array<'py>> {
        self.map(&points, |chain, power| chain.moment(power).unwrap_or(f64::INFINITY))
    }
}

#[pyfunction]
pub fn shape_names() -> Vec<&'static str> {
    Shape::NAMES.to_vec()
}

/// The name of each parameter of a shape, with its lowest and highest value.
#[pyfunction]
pub fn shape_ranges(dim: u32, name: &str) -> PyResult<Vec<(&'static str, (f64, f64))>> {
    let parameters =
        dim.try_into().and_then(|dimension| Shape::parameters(name, dimension)).map_err(exception)?;
    Ok(parameters.into_iter().map(|parameter| (parameter.name, parameter.range.into_inner())).collect())
}

#[pyfunction]
pub fn walk_nu(dim: u32) -> PyResult<f64> {
    Ok(Exponents::modern(dim.try_into().map_err(exception)?).nu().value().to_f64())
}

/// The parameters of the shape `interior` for two monomers of a chain.
#[pyfunction]
pub fn pair_shape(pair: [usize; 3], z: Option<f64>) -> PyResult<Vec<f64>> {
    Ok(Pair::new(pair[0], pair[1], pair[2]).map_err(exception)?.shape(z.unwrap_or(GOOD_SOLVENT)).values())
}

/// The rows of the chain whose row of this name has this value and error, or else of one in a good solvent.
#[pyfunction]
pub fn crossover(
    py: Python<'_>,
    given: Option<(String, f64, f64)>,
    pair: Option<[usize; 3]>,
) -> PyResult<Reported> {
    let solve = |(name, value, error): (String, f64, f64)| match &*name {
        "swelling" => Crossover::with_swelling(Estimate { value, error }),
        "M4" => Crossover::with_m4(Estimate { value, error }),
        _ => Crossover::at(Estimate { value, error }),
    };
    let report = briefly(py, || {
        let pair = pair.map(|[first, second, monomers]| Pair::new(first, second, monomers)).transpose()?;
        interior::report(given.map(solve).transpose()?.as_ref(), pair)
    })?;
    Ok(report.into())
}
