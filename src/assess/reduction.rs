//! From samples or a histogram to independent blocks.

use super::blocks::Blocks;
use super::lattice::{Lattice, tallest_step};
use super::warning::{LEAST_INDEPENDENT, LEAST_SAMPLES};
use crate::advice::Advice;
use crate::error::require;
use crate::input::{Bins, Numbers, Samples, Setting, Stated};
use crate::statistics::autocorrelation::{Memory, memory};
use crate::theory::{Dimension, moments};
use crate::{Error, Result};

/// The data reduced to blocks, before any curve is compared with them.
pub(super) struct Reduced {
    pub blocks: Blocks,
    /// The unit of length in the blocks, which is R_rms.
    pub unit: f64,
    /// The largest distance.
    pub longest: f64,
    /// The samples, with distances in that unit and weights whose mean is 1.
    pub samples: Option<Samples>,
    pub autocorrelation_time: Option<f64>,
    pub effective_samples: Option<f64>,
    /// Whether the distances are those of a lattice in the plane, though the dimension is 3.
    pub is_planar: bool,
    /// The largest step that is left in the cumulative distribution, if the distances are discrete.
    pub tallest_step: Option<f64>,
}

impl Reduced {
    pub fn new(numbers: Numbers, stated: &Stated, notes: &mut Vec<Advice>) -> Result<Self> {
        match numbers {
            Numbers::Samples(samples) => reduce_samples(samples, stated, notes),
            Numbers::Histogram(mut bins) => Ok(reduce_histogram(&mut bins, stated, notes)),
        }
    }

    pub fn count(&self) -> Option<usize> {
        self.samples.as_ref().map(|samples| samples.distances.values.len())
    }

    /// If the run is too short for a test, the factor by which it must be longer.
    pub fn shortfall(&self) -> Option<f64> {
        let of_rows = self.count().map_or(0.0, |count| LEAST_SAMPLES as f64 / count as f64);
        let factor = self.effective_samples.map_or(0.0, |count| LEAST_INDEPENDENT / count).max(of_rows);
        (factor > 1.0).then_some(factor)
    }
}

fn check(values: &[f64]) -> Result<()> {
    require!(values.len() >= 3, Invalid, "at least 3 distances are needed, got {}", values.len());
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
    Ok(())
}

fn unknown_samples() -> Advice {
    Advice::new("without the number of independent samples there are no errors and no p-values")
        .or("to give it", [Setting::Samples(None)])
}

fn reduce_samples(mut samples: Samples, stated: &Stated, notes: &mut Vec<Advice>) -> Result<Reduced> {
    let dimension = stated.dimension;
    let values = &mut samples.distances.values;
    check(values)?;
    let find = |dimension| {
        Lattice::find(values, samples.weights.as_ref().map(|weights| &weights.values[..]), dimension)
    };
    let lattice = find(dimension);
    let is_planar = lattice.is_some() && dimension == Dimension::Three && find(Dimension::Two).is_some();
    if let Some(lattice) = &lattice {
        lattice.snap(values);
        notes.push(lattice.description(dimension).into());
    }
    let count = values.len() as f64;
    if let Some(weights) = &mut samples.weights {
        let mean = weights.values.iter().sum::<f64>() / count;
        weights.values.iter_mut().for_each(|weight| *weight /= mean);
    }
    let weights = samples.weights.as_ref().map(|weights| &weights.values[..]);

    // Scaling by the largest first keeps any units from overflowing.
    let longest = values.iter().copied().fold(0.0, f64::max);
    let square =
        |(index, r): (usize, &f64)| weights.map_or(1.0, |weights| weights[index]) * (r / longest).powi(2);
    let unit = longest * (values.iter().enumerate().map(square).sum::<f64>() / count).sqrt();
    require!(unit > 0.0, Invalid, "only distances of zero have a weight");
    values.iter_mut().for_each(|r| *r /= unit);

    let forster = stated.forster.map(|radius| radius / unit);
    let (mut blocks, time, independent) = if let Some(independent) = stated.counts {
        notes.extend(independent.is_none().then(unknown_samples));
        let blocks =
            Blocks::of_counts(&samples.distances.values, weights.unwrap_or_default(), independent, forster);
        (blocks, None, independent.map(|count| count as f64))
    } else {
        let Memory { time, independent } = memory(&samples.distances, weights);
        let blocks = Blocks::of_chains(&samples.distances, weights, time, forster);
        require!(blocks.count > Some(1), Invalid, "all the weight lies on one short stretch of the samples");
        (blocks, Some(time), Some(independent))
    };
    let tallest_step =
        if lattice.is_none() { tallest_step(&samples.distances.values, weights) } else { None };
    if let Some(lattice) = lattice {
        let nu = moments::effective_nu(blocks.means.estimate(|means| means.moment_ratio(2)), dimension);
        lattice.smooth(&mut blocks, unit, dimension, nu.map_or(0.5, |nu| nu.value))?;
    }
    Ok(Reduced {
        blocks,
        unit,
        longest,
        samples: stated.counts.is_none().then_some(samples),
        autocorrelation_time: time,
        effective_samples: independent,
        is_planar,
        tallest_step,
    })
}

fn reduce_histogram(bins: &mut Bins, stated: &Stated, notes: &mut Vec<Advice>) -> Reduced {
    let (end, peak) = (
        bins.first_centre + bins.width * bins.heights.len() as f64,
        bins.heights.iter().copied().fold(0.0, f64::max),
    );
    bins.heights.iter_mut().for_each(|height| *height /= peak);
    let squares: f64 = bins.iter().map(|(r, height)| height * (r / end).powi(2)).sum();
    let unit = end * (squares / bins.heights.iter().sum::<f64>()).sqrt();
    (bins.first_centre, bins.width) = (bins.first_centre / unit, bins.width / unit);

    let (mut blocks, samples) = (
        Blocks::of_histogram(bins, stated.forster.map(|radius| radius / unit)),
        bins.independent_samples.map(|count| count as f64),
    );
    // Binning adds width²/24 to R_rms. That is corrected once it reaches a tenth of the error, or 5 × 10⁻⁴.
    if bins.width.powi(2) / 24.0 > samples.map_or(1.0, |count| 0.04 / count.sqrt()).min(5e-4) {
        blocks.correct_for_width(bins.width);
        notes.push("the moments are corrected for the width of the bins".into());
    }
    notes.extend(samples.is_none().then(unknown_samples));
    let last = bins.heights.iter().rposition(|&height| height > 0.0).unwrap_or(0);
    let longest = unit * (bins.first_centre + bins.width * (last as f64 - 0.5));
    Reduced {
        blocks,
        unit,
        longest,
        samples: None,
        autocorrelation_time: None,
        effective_samples: samples,
        is_planar: false,
        tallest_step: None,
    }
}
