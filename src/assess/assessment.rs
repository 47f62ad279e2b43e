//! A user's end-to-end distances against the curves: the numbers, the warnings and the verdict.

use std::fmt;

use super::blocks::Blocks;
use super::goodness::{self, Goodness};
use super::reduction::Reduced;
use super::warning::Warning;
use crate::Result;
use crate::advice::Advice;
use crate::error::require;
use crate::input::Data;
use crate::precise::{Estimate, significant};
use crate::theory::{Dimension, Shape, effective, moments};

/// A curve is consistent with the data above this p-value.
pub(super) const LEVEL: f64 = 0.01;
/// A curve fits well if its cumulative distribution is this close, whatever a test can detect.
const GOOD_GAP: f64 = 0.01;

/// A figure read from the data. A histogram of unknown weight gives it no error.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Reading {
    /// The value.
    pub value: f64,
    /// One standard error.
    pub error: Option<f64>,
}

impl Reading {
    /// The value with its error, if it has one.
    pub fn estimate(self) -> Option<Estimate> {
        self.error.map(|error| Estimate { value: self.value, error })
    }
}

impl fmt::Display for Reading {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.estimate().map_or_else(|| significant(self.value, 5), |estimate| estimate.to_string()))
    }
}

/// Whether the effective curve describes the data; or if none has their M₄, any curve of an infinite chain.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Verdict {
    /// It passes the test at the 1% level.
    Consistent,
    /// Its cumulative distribution is within 0.01 of theirs, though a test can tell them apart or cannot be made.
    Close,
    /// It fails the test and is not close.
    Poor,
    /// There is a warning, or the gap is large and its noise unknown.
    Withheld,
}

impl Verdict {
    /// The name in lower case.
    pub fn name(self) -> &'static str {
        match self {
            Self::Consistent => "consistent",
            Self::Close => "close",
            Self::Poor => "poor",
            Self::Withheld => "withheld",
        }
    }
}

/// What end-to-end distances say. `docs/compare.md` has the method.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Assessment {
    /// The dimension of the curves.
    pub dimension: Dimension,
    /// The number of samples; `None` for a histogram.
    pub samples: Option<usize>,
    /// The number of chains; `None` for a histogram.
    pub chains: Option<usize>,
    /// The integrated autocorrelation time of R² along a chain, in samples; ½ if they are independent.
    pub autocorrelation_time: Option<f64>,
    /// The number of independent samples that would give R² as precisely.
    pub effective_samples: Option<f64>,
    /// The root mean square distance.
    pub rms: Reading,
    /// M₄, M₆, M₈ and M₁₀.
    pub moment_ratios: [Reading; 4],
    /// The ν_eff that gives this M₄; `None` if none from 0.2 to 1 does.
    pub effective_nu: Option<Reading>,
    /// The spectral curve, the ansatz, the Gaussian chain, and the effective curve if ν_eff is in its range.
    pub curves: Vec<Goodness>,
    /// Reasons not to trust the data.
    pub warnings: Vec<Warning>,
    /// What was skipped or assumed.
    pub notes: Vec<String>,
    notes_with_remedies: Vec<Advice>,
    warnings_with_remedies: Vec<Advice>,
    pub(crate) blocks: Blocks,
    /// The length that is 1 in the blocks.
    pub(crate) unit: f64,
}

/// Holds the data against the curves of infinite chains, and against the effective one if `nu_eff` is in its range.
fn curves(reduced: &Reduced, dimension: Dimension, nu_eff: Option<Estimate>) -> Result<Vec<Goodness>> {
    let tested = match reduced.effective_samples.filter(|_| !reduced.is_short()) {
        Some(count) => goodness::tested_edges(&reduced.blocks, dimension, count)?,
        None => Vec::new(),
    };
    let fitted = nu_eff.map(|nu| nu.value).filter(|nu| effective::range(dimension).contains(nu));
    let shapes =
        [Shape::Spectral, Shape::Ansatz, Shape::Gaussian].into_iter().chain(fitted.map(Shape::Effective));
    shapes.map(|shape| goodness::measure(&reduced.blocks, dimension, shape, &tested)).collect()
}

impl Assessment {
    /// Analyses the data. Samples must be at least three, and not all equal.
    pub fn new(data: Data) -> Result<Self> {
        let Data { numbers, dimension, mut notes, doubts, .. } = data;
        let reduced = Reduced::new(numbers, dimension, &mut notes)?;

        let means = &reduced.blocks.means;
        let rms = means.estimate(|means| means.even_powers[1].sqrt()).times(reduced.unit);
        let ratios = [2, 3, 4, 5].map(|k| means.estimate(|means| means.moment_ratio(k)));
        let is_finite = |estimate: &Estimate| estimate.value.is_finite() && estimate.error.is_finite();
        require!(
            ratios.iter().chain([&rms]).all(is_finite),
            Invalid,
            "too few of the distances differ from zero"
        );
        let nu_eff = moments::effective_nu(ratios[0], dimension);
        let has_errors = reduced.blocks.has_errors();
        let reading = |Estimate { value, error }| Reading { value, error: has_errors.then_some(error) };

        let found = reduced.warnings(dimension)?;
        let of_the_file = doubts.iter().map(|doubt| Warning::Doubt(doubt.to_string()));
        Ok(Self {
            dimension,
            samples: reduced.samples,
            chains: reduced.chains,
            autocorrelation_time: reduced.autocorrelation_time,
            effective_samples: reduced.effective_samples,
            rms: reading(rms),
            moment_ratios: ratios.map(reading),
            effective_nu: nu_eff.map(reading),
            curves: curves(&reduced, dimension, nu_eff)?,
            warnings: of_the_file.chain(found.iter().cloned()).collect(),
            warnings_with_remedies: doubts.into_iter().chain(found.iter().map(Warning::advice)).collect(),
            notes: notes.iter().map(Advice::to_string).collect(),
            notes_with_remedies: notes,
            unit: reduced.unit,
            blocks: reduced.blocks,
        })
    }

    /// Each of the [`warnings`](Self::warnings), with the options that would mend it.
    pub fn warnings_with_remedies(&self) -> &[Advice] {
        &self.warnings_with_remedies
    }

    /// Each of the [`notes`](Self::notes), with the options that would change what it assumes.
    pub fn notes_with_remedies(&self) -> &[Advice] {
        &self.notes_with_remedies
    }

    /// The effective curve, if ν_eff is in its range.
    pub fn effective(&self) -> Option<&Goodness> {
        self.curves.iter().find(|curve| matches!(curve.shape, Shape::Effective(_)))
    }

    /// Whether the effective curve describes the data.
    pub fn verdict(&self) -> Verdict {
        // A small sample can have an M₄ outside the range by chance, and then the others speak for it.
        let candidates = self.effective().map_or(&self.curves[..], std::slice::from_ref);
        if !self.warnings.is_empty() {
            Verdict::Withheld
        } else if candidates.iter().any(|curve| curve.test.is_some_and(|test| test.p_value > LEVEL)) {
            Verdict::Consistent
        } else if candidates.iter().any(|curve| curve.gap <= GOOD_GAP) {
            Verdict::Close
        } else if self.effective_samples.is_some() {
            Verdict::Poor
        } else {
            Verdict::Withheld
        }
    }
}
