//! Runs of several lengths, jackknifed together.
//!
//! Replica b leaves block b out of every run. The runs are independent, so any
//! function of all of them gets its error in one pass, whatever the correlations
//! between bins, moments and the scale ξ.

use std::collections::BTreeMap;

use rayon::prelude::*;

use super::histogram::{Histogram, Profile};
use super::replicas::Replicas;
use crate::error::require;
use crate::precise::Estimate;
use crate::statistics::Jackknife;
use crate::theory::Dimension;
use crate::walk::{Batch, Run};
use crate::{Error, Result};

const BLOCKS: usize = 32;

/// A block to leave out, or none.
pub(crate) type Replica = Option<usize>;

#[derive(Clone, Debug)]
pub(crate) struct Length {
    pub steps: u32,
    pub replicas: Replicas,
    pub histograms: [Histogram; 2],
    /// What its bins count for in a joint fit, beside their own statistics.
    pub weight: f64,
}

impl Length {
    pub fn batch(&self, replica: Replica) -> &Batch {
        replica.map_or(&self.replicas.whole, |block| &self.replicas.left_out[block].rest)
    }

    pub fn histogram(&self, profile: Profile) -> &Histogram {
        &self.histograms[profile as usize]
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Ensemble {
    pub dimension: Dimension,
    /// From the shortest up.
    pub lengths: Vec<Length>,
}

impl Ensemble {
    /// Pools runs of equal length. All must be on one lattice.
    pub fn new(runs: Vec<Run>) -> Result<Self> {
        let lattice =
            runs.first().ok_or_else(|| Error::Invalid("there is no run to analyse".into()))?.lattice();
        let dimension = Dimension::try_from(lattice.dimension() as u32)?;
        let mut by_length = BTreeMap::<u32, Run>::new();
        for run in runs {
            require!(
                run.lattice() == lattice,
                Invalid,
                "the lattices differ: {lattice} and {}",
                run.lattice()
            );
            let steps = run.steps();
            let pooled = match by_length.remove(&steps) {
                Some(earlier) => earlier.merge(run)?,
                None => run,
            };
            by_length.insert(steps, pooled);
        }
        let length = |(steps, run): (u32, Run)| {
            let batches: Vec<_> = run.batches().collect();
            require!(
                batches.len() >= BLOCKS,
                Invalid,
                "the run of {steps} steps has {} batches, and the analysis needs {BLOCKS}",
                batches.len()
            );
            let histograms = [Profile::Radial, Profile::Wall].map(|profile| Histogram::new(&run, profile));
            Ok(Length { steps, replicas: Replicas::of_batches(&batches, BLOCKS), histograms, weight: 1.0 })
        };
        Ok(Self { dimension, lengths: by_length.into_par_iter().map(length).collect::<Result<_>>()? })
    }

    /// The lengths from `shortest` on, or the longest if none is that long.
    pub fn at_least(&self, shortest: u32) -> &[Length] {
        &self.lengths
            [self.lengths.partition_point(|length| length.steps < shortest).min(self.lengths.len() - 1)..]
    }
}

/// Several functions of the data, with errors.
pub(crate) fn estimates(of: impl Fn(Replica) -> Result<Vec<f64>> + Sync) -> Result<Vec<Estimate>> {
    let mut jackknife = Jackknife::new(of(None)?);
    let rests: Vec<Vec<f64>> =
        (0..BLOCKS).into_par_iter().map(|block| of(Some(block))).collect::<Result<_>>()?;
    rests.into_iter().for_each(|rest| jackknife.leave_out(rest, 1.0 / BLOCKS as f64, 1.0));
    let estimate = |index: usize| {
        let estimate = jackknife.estimate(|values| values[index]);
        require!(estimate.error.is_finite(), Failed, "the fit did not converge: its result is not finite");
        Ok(estimate)
    };
    (0..jackknife.whole.len()).map(estimate).collect()
}
