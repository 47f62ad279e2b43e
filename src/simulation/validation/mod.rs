//! Section 5 of the paper, redone: simulation beside theory.

mod amplitudes;
mod conclusions;
mod curves;
mod moment_ratios;
mod rows;
mod tables;

use super::ensemble::Ensemble;
use super::reference;
use super::shapes::Family;
use crate::Result;
use crate::error::require;
use crate::theory::{Curve, Dimension, Exponents, Model};
use crate::walk::Run;
pub(crate) use curves::Ratio;
pub use rows::{Row, Section};

/// Pivot runs of several lengths, extrapolated to N → ∞ and held against the theory.
/// `docs/validation.md` has the method.
///
/// ```
/// use eedf::simulation::Validation;
/// use eedf::theory::{Dimension, Exponents};
///
/// let runs = Validation::reference_runs(Dimension::Two)?;
/// let validation = Validation::new(runs, &Exponents::modern(Dimension::Two))?;
/// let m4 = &validation.sections()[0].rows[0];
/// assert!(m4.name == "M4" && m4.pull().unwrap().abs() < 2.0);
/// # Ok::<(), eedf::Error>(())
/// ```
#[derive(Debug)]
pub struct Validation {
    pub(crate) ensemble: Ensemble,
    exponents: Exponents,
    pub(crate) spectral: Curve,
    pub(crate) ansatz: Curve,
    pub(crate) ratios: Vec<Ratio>,
    sections: Vec<Section>,
}

impl Validation {
    /// The runs that are built into the library: seven lengths, from 500 to 32,000 steps.
    ///
    /// # Errors
    /// Only if a built-in run is damaged.
    pub fn reference_runs(dimension: Dimension) -> Result<Vec<Run>> {
        reference::runs(dimension)
    }

    /// Analyses runs on one lattice, in the dimension of the exponents. Runs of equal length are pooled.
    ///
    /// # Errors
    /// If there is no usable run, or the runs and the exponents differ in dimension.
    pub fn new(runs: Vec<Run>, exponents: &Exponents) -> Result<Self> {
        Self::analyse(runs, exponents, false)
    }

    /// The same with further sections, which report and fit each length alone.
    ///
    /// # Errors
    /// If there is no usable run, or the runs and the exponents differ in dimension.
    pub fn with_details(runs: Vec<Run>, exponents: &Exponents) -> Result<Self> {
        Self::analyse(runs, exponents, true)
    }

    /// The results, as tables.
    pub fn sections(&self) -> &[Section] {
        &self.sections
    }

    /// The length that the results belong to. A single one cannot be extrapolated.
    pub(crate) fn length(&self) -> String {
        match &self.ensemble.lengths[..] {
            [only] => format!("N = {}", only.steps),
            _ => "N → ∞".to_owned(),
        }
    }

    fn analyse(runs: Vec<Run>, exponents: &Exponents, has_details: bool) -> Result<Self> {
        let ensemble = Ensemble::new(runs)?;
        let (own, asked) = (ensemble.dimension, exponents.dimension());
        require!(own == asked, Invalid, "the runs are in d = {own}, and the exponents in d = {asked}");
        let (spectral, ansatz) =
            (Curve::new(Model::Spectral, exponents)?, Curve::new(Model::Ansatz, exponents)?);
        let ratios = curves::ratios(&ensemble, &spectral, &ansatz)?;
        let data =
            Self { ensemble, exponents: exponents.clone(), spectral, ansatz, ratios, sections: Vec::new() };

        let mut sections = vec![data.moment_ratios()?, data.isotropy(), data.curves()?, data.bins()];
        for family in Family::ALL {
            sections.extend(data.tables(family, has_details)?);
        }
        sections.extend(data.amplitudes()?);
        sections.extend(has_details.then(|| data.each_length()));
        Ok(Self { sections, ..data })
    }
}
