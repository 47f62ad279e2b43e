//! The compiled part of the Python package. It converts arguments and results, and computes nothing.
//! `eedf/_core.pyi` gives its signatures.

mod call;
mod data;
mod distribution;
mod theory;

#[pyo3::pymodule]
mod _core {
    use std::ffi::OsString;

    use pyo3::prelude::*;

    #[pymodule_export]
    use crate::data::{compare, fret, sample};
    #[pymodule_export]
    use crate::distribution::{UnitChain, nu_range, walk_nu};
    #[pymodule_export]
    use crate::theory::{audit, constant, evaluate, names, resum_coefficients, resum_named, series};

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");

    /// A value with its error, as the command line prints it.
    #[pyfunction]
    fn compact(value: f64, error: f64) -> String {
        eedf::precise::Estimate { value, error }.to_string()
    }

    #[pyfunction]
    fn run_command_line(py: Python<'_>, arguments: Vec<OsString>) -> PyResult<u8> {
        crate::call::briefly(py, || Ok(eedf::run_command_line_with(arguments)))
    }
}
