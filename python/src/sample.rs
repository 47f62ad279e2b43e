//! The sampler.

use eedf::simulation::Summary;
use eedf::walk::{Plan, Run};
use pyo3::prelude::*;

use crate::call::{SLICE, briefly, exception, narrow, patiently, pool};

#[derive(IntoPyObject)]
pub struct Sampled {
    means: Vec<(String, (f64, f64))>,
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
        means: summary
            .means()
            .map(|(name, mean)| (name.to_owned(), (mean.estimate().value, mean.estimate().error)))
            .collect(),
        warnings: summary.warnings().to_vec(),
    })
}
