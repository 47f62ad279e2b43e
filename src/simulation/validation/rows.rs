//! The tables that a validation gives.

use crate::precise::Estimate;
use crate::statistics::fit::Fit;
use crate::{Error, Result};

/// One measured quantity beside its prediction.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Row {
    /// The name in the rows of the command line.
    pub name: String,
    /// Absent if the fit failed; the note then says why.
    pub measured: Option<Estimate>,
    /// The prediction, if there is one.
    pub theory: Option<Estimate>,
    /// How good the fit is, or how the value was obtained.
    pub note: String,
}

impl Row {
    pub(super) fn new(
        name: impl Into<String>,
        measured: std::result::Result<Estimate, &Error>,
        theory: Option<Estimate>,
    ) -> Self {
        let note = measured.err().map(ToString::to_string).unwrap_or_default();
        Self { name: name.into(), measured: measured.ok(), theory, note }
    }

    pub(super) fn fitted(
        name: impl Into<String>,
        fit: &Result<(Estimate, Fit)>,
        theory: Option<Estimate>,
    ) -> Self {
        let quality = fit
            .as_ref()
            .ok()
            .filter(|(_, fit)| fit.degrees_of_freedom > 0)
            .map(|(_, fit)| format!("χ²/dof = {:.1}/{}", fit.chi_square, fit.degrees_of_freedom));
        Self::new(name, fit.as_ref().map(|(limit, _)| *limit), theory).noting(quality.unwrap_or_default())
    }

    pub(super) fn noting(self, note: impl Into<String>) -> Self {
        if self.measured.is_some() { Self { note: note.into(), ..self } } else { self }
    }

    /// The measured value less the prediction, over their combined error.
    pub fn pull(&self) -> Option<f64> {
        Some(self.measured?.pull(self.theory?)).filter(|pull| pull.is_finite())
    }
}

/// Rows under a title.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Section {
    /// What the rows are, with the paper's equation or table.
    pub title: String,
    /// The rows.
    pub rows: Vec<Row>,
    /// Whether it concerns single lengths.
    pub is_detail: bool,
}

impl Section {
    pub(super) fn new(title: impl Into<String>, rows: Vec<Row>) -> Self {
        Self { title: title.into(), rows, is_detail: false }
    }

    pub(super) fn detail(title: impl Into<String>, rows: Vec<Row>) -> Self {
        Self { is_detail: true, ..Self::new(title, rows) }
    }
}
