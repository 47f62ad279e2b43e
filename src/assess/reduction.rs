//! From samples or a histogram to independent blocks.

use super::blocks::Blocks;
use super::checks;
use super::warning::{LEAST_INDEPENDENT, LEAST_SAMPLES, Warning};
use crate::advice::Advice;
use crate::error::require;
use crate::input::{Bins, Numbers, Setting};
use crate::statistics::Chains;
use crate::statistics::autocorrelation::integrated_time;
use crate::theory::Dimension;
use crate::{Error, Result};

/// With fewer samples, a third of the run has too few for a variance.
const LEAST_FOR_A_COURSE: usize = 20;

/// What the numbers come to before any curve is held against them.
pub(super) struct Reduced {
    pub blocks: Blocks,
    /// The length that is 1 in the blocks.
    pub unit: f64,
    pub samples: Option<usize>,
    pub chains: Option<usize>,
    pub autocorrelation_time: Option<f64>,
    pub effective_samples: Option<f64>,
    /// What is wrong with the course of the run.
    pub fault: Option<Warning>,
}

impl Reduced {
    pub fn new(numbers: Numbers, dimension: Dimension, notes: &mut Vec<Advice>) -> Result<Self> {
        match numbers {
            Numbers::Chains(mut chains) => reduce_chains(&mut chains, dimension),
            Numbers::Histogram(mut bins) => Ok(reduce_histogram(&mut bins, notes)),
        }
    }

    /// Whether there is too little for a test.
    pub fn is_short(&self) -> bool {
        self.samples.is_some_and(|count| count < LEAST_SAMPLES)
            || self.effective_samples.is_some_and(|count| count < LEAST_INDEPENDENT)
    }

    /// What the numbers themselves give cause to doubt.
    pub fn warnings(&self, dimension: Dimension) -> Result<Vec<Warning>> {
        let width = checks::of_width(&self.blocks, dimension)?.filter(|_| !self.is_short());
        let plainest = match (self.fault.clone(), width) {
            // A wide distribution has far-out samples, and a fault in the run distorts the width.
            (Some(Warning::DominantRow { .. }), wide @ Some(Warning::TooWide)) => wide,
            (fault, width) => fault.or(width),
        };
        Ok(plainest.into_iter().chain(self.is_short().then_some(Warning::TooFew)).collect())
    }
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
        samples: Some(count),
        chains: Some(chains.ends.len()),
        autocorrelation_time: Some(time),
        effective_samples: Some(count as f64 / (2.0 * time)),
        fault: if count >= LEAST_FOR_A_COURSE { checks::of_course(chains, dimension, unit)? } else { None },
    })
}

fn reduce_histogram(bins: &mut Bins, notes: &mut Vec<Advice>) -> Reduced {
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
        let advice =
            Advice::new("without the number of independent samples there are no errors and no p-values");
        notes.push(advice.or("to give it", [Setting::Samples(None)]));
    }
    Reduced {
        blocks,
        unit,
        samples: None,
        chains: None,
        autocorrelation_time: None,
        effective_samples: samples,
        fault: None,
    }
}
