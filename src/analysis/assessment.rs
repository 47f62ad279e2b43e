//! A user's end-to-end distances against the curves: the numbers, the warnings and the verdict.

use std::fmt;

use super::autocorrelation::integrated_time;
use super::blocks::Blocks;
use super::goodness::{self, Goodness};
use super::warning::{LEAST_INDEPENDENT, LEAST_SAMPLES, Warning};
use super::{checks, moments};
use crate::error::require;
use crate::input::{Bins, Chains, Data, Numbers};
use crate::precise::{Estimate, significant};
use crate::theory::{Dimension, Shape, effective};
use crate::{Error, Result};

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

/// Whether the effective curve describes the data.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Verdict {
    /// It passes the test at the 1% level.
    Consistent,
    /// Its cumulative distribution is within 0.01 of theirs, though a test can tell them apart or cannot be made.
    Close,
    /// It fails the test and is not close, or no effective curve has their M₄.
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
    pub(crate) blocks: Blocks,
    /// The length that is 1 in the blocks.
    pub(crate) unit: f64,
}

/// What the numbers come to before any curve is held against them.
struct Reduced {
    blocks: Blocks,
    unit: f64,
    autocorrelation_time: Option<f64>,
    effective_samples: Option<f64>,
    fault: Option<Warning>,
}

fn reduce_chains(chains: &mut Chains, dimension: Dimension) -> Result<Reduced> {
    let (values, count) = (&mut chains.values, chains.ends.last().copied().unwrap_or(0));
    require!(count >= 3, Invalid, "at least 3 distances are needed, got {count}");
    if let Some(index) = values.iter().position(|r| !(r.is_finite() && *r >= 0.0)) {
        return Err(Error::Invalid(format!(
            "distance {} is {}, not a finite length",
            index + 1,
            values[index]
        )));
    }
    require!(
        values.iter().any(|r| *r != values[0]),
        Invalid,
        "all the distances are equal, so they have no distribution"
    );
    // Scaling by the largest first keeps any units from overflowing.
    let largest = values.iter().copied().fold(0.0, f64::max);
    let unit = largest * (values.iter().map(|r| (r / largest).powi(2)).sum::<f64>() / count as f64).sqrt();
    values.iter_mut().for_each(|r| *r /= unit);

    let time = integrated_time(chains);
    Ok(Reduced {
        blocks: Blocks::of_chains(chains, time),
        unit,
        autocorrelation_time: Some(time),
        effective_samples: Some(count as f64 / (2.0 * time)),
        fault: if count >= 20 { checks::of_course(chains, dimension, unit)? } else { None },
    })
}

fn reduce_histogram(bins: &mut Bins, notes: &mut Vec<String>) -> Reduced {
    let (end, peak) = (
        bins.first_centre + bins.width * bins.heights.len() as f64,
        bins.heights.iter().copied().fold(0.0, f64::max),
    );
    bins.heights.iter_mut().for_each(|height| *height /= peak);
    let squares: f64 = bins.iter().map(|(r, height)| height * (r / end).powi(2)).sum();
    let unit = end * (squares / bins.heights.iter().sum::<f64>()).sqrt();
    (bins.first_centre, bins.width) = (bins.first_centre / unit, bins.width / unit);

    let (mut blocks, samples) =
        (Blocks::of_histogram(bins), bins.independent_samples.map(|count| count as f64));
    // Bins add width²/24 to R_rms. That is taken out once it is a tenth of the error, or 5 in the fourth digit.
    if bins.width.powi(2) / 24.0 > samples.map_or(1.0, |count| 0.04 / count.sqrt()).min(5e-4) {
        blocks.correct_for_width(bins.width);
        notes.push("the moments are corrected for the width of the bins".into());
    }
    if samples.is_none() {
        notes.push("without the number of independent samples there are no errors and no p-values; give it with --samples".into());
    }
    Reduced { blocks, unit, autocorrelation_time: None, effective_samples: samples, fault: None }
}

impl Assessment {
    /// Analyses the data. Samples must be at least three, and not all equal.
    pub fn new(data: Data) -> Result<Self> {
        let Data { mut numbers, dimension, mut notes, doubts, .. } = data;
        let (reduced, samples, chains) = match &mut numbers {
            Numbers::Chains(chains) => {
                (reduce_chains(chains, dimension)?, Some(chains.values.len()), Some(chains.ends.len()))
            }
            Numbers::Histogram(bins) => (reduce_histogram(bins, &mut notes), None, None),
        };
        let Reduced { blocks, unit, autocorrelation_time, effective_samples, fault } = reduced;
        let ratios = [2, 3, 4, 5].map(|k| blocks.estimate(|means| means.moment_ratio(k)));
        let rms = blocks.estimate(|means| means.even_powers[1].sqrt()).times(unit);
        let is_finite = |estimate: &Estimate| estimate.value.is_finite() && estimate.error.is_finite();
        require!(
            ratios.iter().chain([&rms]).all(is_finite),
            Invalid,
            "too few of the distances differ from zero"
        );
        let nu = moments::effective_nu(ratios[0], dimension);

        let is_short = samples.is_some_and(|count| count < LEAST_SAMPLES)
            || effective_samples.is_some_and(|count| count < LEAST_INDEPENDENT);
        let mut warnings: Vec<Warning> = doubts.into_iter().map(Warning::Doubt).collect();
        warnings.extend(match (fault, checks::of_width(&blocks, dimension)?.filter(|_| !is_short)) {
            // A wide distribution has far-out samples, and a fault in the run distorts the width.
            (Some(Warning::DominantRow { .. }), wide @ Some(Warning::TooWide)) => wide,
            (fault, width) => fault.or(width),
        });
        warnings.extend(is_short.then_some(Warning::TooFew));

        let tested = match effective_samples.filter(|_| !is_short) {
            Some(count) => goodness::tested_edges(&blocks, dimension, count)?,
            None => Vec::new(),
        };
        let fitted =
            nu.map(|nu| nu.value).filter(|nu| effective::range(dimension).contains(nu)).map(Shape::Effective);
        let shapes = [Shape::Spectral, Shape::Ansatz, Shape::Gaussian].into_iter().chain(fitted);
        let reading = |estimate: Estimate| Reading {
            value: estimate.value,
            error: blocks.has_errors().then_some(estimate.error),
        };
        Ok(Self {
            dimension,
            samples,
            chains,
            autocorrelation_time,
            effective_samples,
            rms: reading(rms),
            moment_ratios: ratios.map(reading),
            effective_nu: nu.map(reading),
            curves: shapes
                .map(|shape| goodness::measure(&blocks, dimension, shape, &tested))
                .collect::<Result<_>>()?,
            warnings,
            notes,
            blocks,
            unit,
        })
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
