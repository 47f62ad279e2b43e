//! The observables of one run.

use std::fmt;

use super::replicas::Replicas;
use crate::Result;
use crate::named::named;
use crate::precise::Estimate;
use crate::walk::{Batch, Run};

/// A batch should span this many autocorrelation times; errors are then low by about 1%.
const TIMES_PER_BATCH: f64 = 50.0;

named! {
    /// What a run measures.
    pub enum Observable as "observable" {
        Acceptance = "acceptance": "the share of attempts that are accepted",
        MeanSquare = "Re2": "<R^2>",
        M4 = "M4": "<R^4>/<R^2>^2",
        M6 = "M6": "<R^6>/<R^2>^3",
        M8 = "M8": "<R^8>/<R^2>^4",
        M10 = "M10": "<R^10>/<R^2>^5",
        R4 = "R4": "<x^4 + y^4 + ...>/<R^4>, (5.6)",
        R6 = "R6": "the same of sixth powers",
        R8 = "R8": "the same of eighth powers",
        R10 = "R10": "the same of tenth powers",
        MeanDistance = "R_mean": "<R>",
        MeanInverseDistance = "R_inverse_mean": "<1/R>",
        AutocorrelationTime = "tau_int": "the integrated autocorrelation time of R^2, in attempts",
    }
}

/// A mean over samples, or a function of such means, with its statistical error.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct SampleMean(pub(crate) Estimate);

impl SampleMean {
    /// The value and one standard error.
    pub fn estimate(self) -> Estimate {
        self.0
    }
}

impl fmt::Display for SampleMean {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

/// The means of a run, with jackknife errors over its batches.
#[derive(Clone, Debug)]
pub struct Summary {
    /// In the order of [`Observable::ALL`].
    means: Vec<Estimate>,
    attempts: u64,
    warnings: Vec<String>,
}

impl Summary {
    /// Summarizes what has been measured so far.
    ///
    /// # Errors
    /// If the run has too few measurements for a mean.
    pub fn of(run: &Run) -> Result<Self> {
        let replicas = Replicas::of_run(run)?;
        let (whole, size) = (&replicas.whole, replicas.estimate(|batch| batch.mean_square()));
        let mut means = vec![replicas.estimate(Batch::acceptance), size];
        means.extend((2..=5).map(|k| replicas.estimate(|batch| batch.moment_ratio(k))));
        means.extend((2..=5).map(|k| replicas.estimate(|batch| batch.axial_ratio(k))));
        means
            .extend([Batch::mean_distance, Batch::mean_inverse_distance].map(|mean| replicas.estimate(mean)));

        // The variance of a mean of n samples is 2τ/n times that of one sample.
        let variance = (whole.moment_ratio(2) - 1.0) * size.value.powi(2);
        let time =
            if variance > 0.0 { whole.attempts as f64 * size.error.powi(2) / (2.0 * variance) } else { 0.5 };
        let error = time * (2.0 / (replicas.left_out.len() - 1) as f64).sqrt();
        means.push(Estimate { value: time, error });

        let length = whole.attempts as f64 / run.batches().count() as f64;
        let renewal = f64::from(run.steps()) / whole.acceptance().max(0.01);
        let mut warnings = Vec::new();
        if length < TIMES_PER_BATCH * time.max(1.0 / whole.acceptance().max(0.01)) {
            warnings.push(format!(
                "the run is too short: a batch of {length:.0} attempts spans under {TIMES_PER_BATCH} autocorrelation times, so the errors may be too small"
            ));
        } else if length < renewal {
            warnings.push(format!(
                "the run is too short for the error of the acceptance: a batch has {length:.0} attempts, and renewing the walk takes about {renewal:.0}"
            ));
        }
        let plan = run.plan();
        if plan.warm_up < crate::walk::Pivot::warm_up(plan.lattice, plan.steps) {
            warnings.push(
                "the warm-up is shorter than the default, so the straight start may bias the means"
                    .to_owned(),
            );
        }
        Ok(Self { means, attempts: whole.attempts, warnings })
    }

    /// The mean of one observable.
    pub fn get(&self, observable: Observable) -> SampleMean {
        SampleMean(self.means[observable as usize])
    }

    /// Every [`Observable`] by name, with its mean.
    pub fn means(&self) -> impl Iterator<Item = (&str, SampleMean)> {
        Observable::ALL.iter().map(|&observable| (observable.name(), self.get(observable)))
    }

    /// One of [`means`](Self::means), by name.
    pub fn mean(&self, name: &str) -> Option<SampleMean> {
        name.parse().ok().map(|observable| self.get(observable))
    }

    /// The number of measured attempts.
    pub fn attempts(&self) -> u64 {
        self.attempts
    }

    /// Reasons not to trust the errors.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }
}
