//! The part of an [`Assessment`] that concerns one series of samples and the curves of infinite chains.

#![expect(deprecated, reason = "this is where they are defined")]

use super::{Assessment, Goodness, Reading, Warning};
use crate::Result;
use crate::input::{Data, Numbers, Samples};
use crate::precise::Estimate;
use crate::simulation::SampleMean;
use crate::theory::Dimension;

/// How well one curve describes the data.
#[derive(Clone, Debug)]
#[non_exhaustive]
#[deprecated(since = "0.1.1", note = "use `Goodness`, from `Assessment::curves`")]
pub struct Agreement {
    /// `spectral`, `ansatz` or `gaussian`.
    pub model: &'static str,
    /// Hotelling's T², the χ² of correlated bins with an estimated covariance.
    pub chi_square: f64,
    /// One less than the number of bins.
    pub degrees_of_freedom: usize,
    /// The chance of a T² this large if the curve is right.
    pub p_value: f64,
    /// The largest gap between the cumulative distributions.
    pub largest_gap: f64,
}

/// What a series of end-to-end distances says. An [`Assessment`] adds the effective curve and the checks on the data.
#[derive(Clone, Debug)]
#[non_exhaustive]
#[deprecated(since = "0.1.1", note = "use `Assessment`, which also checks the data")]
pub struct Comparison {
    /// The number of samples.
    pub samples: usize,
    /// The integrated autocorrelation time of R², in samples; ½ if they are independent.
    pub autocorrelation_time: f64,
    /// The root mean square distance.
    pub rms: SampleMean,
    /// M₄, M₆, M₈ and M₁₀.
    pub moment_ratios: [SampleMean; 4],
    /// The ν that M₄ points to, between a Gaussian chain and a self-avoiding
    /// walk or beyond; `None` if no ν from 0.2 to 1 does.
    pub effective_nu: Option<Estimate>,
    /// The three curves; empty if the series is short.
    pub agreements: Vec<Agreement>,
    /// Whether there are fewer than 100 samples, or fewer than 50 independent ones.
    pub is_short: bool,
}

fn agreement(curve: &Goodness) -> Option<Agreement> {
    curve.test.map(|test| Agreement {
        model: curve.shape.name(),
        chi_square: test.chi_square,
        degrees_of_freedom: test.degrees_of_freedom,
        p_value: test.p_value,
        largest_gap: curve.gap,
    })
}

impl Comparison {
    /// Analyses distances in the order they were sampled: at least three, finite,
    /// not negative, and not all equal.
    ///
    /// # Errors
    /// If the distances are not such a series.
    pub fn new(distances: Vec<f64>, dimension: Dimension) -> Result<Self> {
        let (samples, mut data) = (distances.len(), Data::new(Numbers::Samples(Samples::plain(distances))));
        data.stated.dimension = dimension;
        let assessment = Assessment::new(data)?;
        let mean = |reading: Reading| {
            SampleMean(Estimate { value: reading.value, error: reading.error.unwrap_or(0.0) })
        };
        Ok(Self {
            samples,
            autocorrelation_time: assessment.autocorrelation_time.unwrap_or(0.5),
            rms: mean(assessment.rms),
            moment_ratios: assessment.moment_ratios.map(mean),
            effective_nu: assessment.effective_nu.and_then(Reading::estimate),
            agreements: assessment.curves[..3].iter().filter_map(agreement).collect(),
            is_short: assessment.warnings.contains(&Warning::TooFew),
        })
    }

    /// The number of independent samples that would give R² as precisely.
    pub fn effective_samples(&self) -> f64 {
        self.samples as f64 / (2.0 * self.autocorrelation_time)
    }
}
