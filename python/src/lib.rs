//! The compiled part of the Python package. It converts arguments and results, and computes nothing.
//! `eedf/_core.pyi` gives its signatures.

mod call;
mod compare;
mod distribution;
mod fret;
mod fret_fit;
mod report;
mod sample;
mod theory;
mod trajectory;

#[pyo3::pymodule]
mod _core {
    use pyo3::prelude::*;

    #[pymodule_export]
    use crate::compare::{compare, option_names, run_command_line};
    #[pymodule_export]
    use crate::distribution::{
        Scattering, UnitChain, crossover, pair_shape, shape_names, shape_ranges, walk_nu,
    };
    #[pymodule_export]
    use crate::fret::{fret, measurements};
    #[pymodule_export]
    use crate::fret_fit::{fit_pairs, fit_power_law};
    #[pymodule_export]
    use crate::sample::sample;
    #[pymodule_export]
    use crate::theory::{audit, constant, evaluate, names, resum_coefficients, resum_named, series};

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");

    /// A value with its error, as the command line prints it.
    #[pyfunction]
    fn compact(value: f64, error: f64) -> String {
        eedf::precise::Estimate { value, error }.to_string()
    }
}
