//! What a file holds, once it is read.

use super::Options;
use crate::advice::Advice;
use crate::error::require;
use crate::statistics::Chains;
use crate::theory::Dimension;
use crate::{Error, Result};

/// End-to-end distances, ready for an [`Assessment`](crate::assess::Assessment).
#[derive(Clone, Debug)]
pub struct Data {
    pub(crate) numbers: Numbers,
    pub(crate) dimension: Dimension,
    /// 1, or the number of components of the vectors that were read.
    pub(super) components: usize,
    /// What was skipped or assumed.
    pub(crate) notes: Vec<Advice>,
    /// Reasons to think that these are not the distances of a free chain, each with a remedy.
    pub(crate) doubts: Vec<Advice>,
}

#[derive(Clone, Debug)]
pub(crate) enum Numbers {
    Chains(Chains),
    Histogram(Bins),
}

/// A histogram with bins of equal width.
#[derive(Clone, Debug)]
pub(crate) struct Bins {
    pub first_centre: f64,
    pub width: f64,
    /// In any normalization.
    pub heights: Vec<f64>,
    pub independent_samples: Option<u64>,
}

impl Bins {
    /// The centre and the height of each bin.
    pub fn iter(&self) -> impl Iterator<Item = (f64, f64)> {
        self.heights
            .iter()
            .enumerate()
            .map(|(bin, &height)| (self.first_centre + bin as f64 * self.width, height))
    }
}

/// The length of a vector, in any units.
pub(super) fn length(vector: &[f64]) -> f64 {
    let square: f64 = vector.iter().map(|x| x * x).sum();
    if square.is_normal() { square.sqrt() } else { vector.iter().fold(0.0, |length, x| x.hypot(length)) }
}

impl Data {
    pub(crate) fn new(numbers: Numbers) -> Self {
        Self { numbers, dimension: Dimension::Three, components: 1, notes: Vec::new(), doubts: Vec::new() }
    }

    /// Puts these notes first.
    pub(super) fn noting(mut self, notes: impl IntoIterator<Item = impl Into<Advice>>) -> Self {
        self.notes.splice(..0, notes.into_iter().map(Into::into));
        self
    }

    /// Applies the options that are the same for every format.
    pub(super) fn settled(mut self, options: &Options) -> Result<Self> {
        let is_planar = self.components == 2;
        require!(
            !is_planar || options.dim != Some(Dimension::Three),
            Invalid,
            "the vectors have 2 components, and the dimension given is 3"
        );
        self.dimension = options.dim.unwrap_or(if is_planar { Dimension::Two } else { Dimension::Three });
        if is_planar && options.dim.is_none() {
            self.notes.push(
                "the vectors have two components, so the chain is taken to lie in a plane, d = 2".into(),
            );
        }
        match &mut self.numbers {
            Numbers::Chains(_) if options.samples.is_some() || options.histogram.is_some() => {
                return Err(Error::Invalid(
                    "these are samples, and the options given are for a histogram".into(),
                ));
            }
            Numbers::Chains(chains) if options.skip > 0 => {
                let (count, longest) = (options.skip, chains.longest());
                require!(
                    count < longest,
                    Invalid,
                    "skipping {count} leaves nothing of a chain of {longest} samples"
                );
                chains.skip(count);
                self.notes.push(format!("each chain is read from its sample {} on", options.skip + 1).into());
            }
            Numbers::Chains(_) => {}
            Numbers::Histogram(bins) => {
                let is_for_samples =
                    options.skip > 0 || !options.chains.is_empty() || options.chain_column.is_some();
                require!(
                    !is_for_samples,
                    Invalid,
                    "this is a histogram, which has no samples to skip or to sort into chains"
                );
                require!(
                    options.squared != Some(true),
                    Invalid,
                    "a histogram must be of the distance, not of its square"
                );
                require!(
                    options.samples.is_none_or(|samples| (3..=10_u64.pow(12)).contains(&samples)),
                    Invalid,
                    "the number of samples must lie between 3 and 1e12"
                );
                bins.independent_samples = options.samples;
            }
        }
        Ok(self)
    }
}
