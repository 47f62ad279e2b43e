//! What a file holds, once it is read.

use super::Options;
use crate::error::require;
use crate::theory::Dimension;
use crate::{Error, Result};

/// End-to-end distances, ready for an [`Assessment`](crate::analysis::Assessment).
#[derive(Clone, Debug)]
pub struct Data {
    pub(crate) numbers: Numbers,
    pub(crate) dimension: Dimension,
    /// 1, or the number of components of the vectors that were read.
    pub(super) components: usize,
    /// What was skipped or assumed.
    pub(crate) notes: Vec<String>,
    /// Reasons to think that these are not the distances of a free chain, each with a remedy.
    pub(crate) doubts: Vec<String>,
}

#[derive(Clone, Debug)]
pub(crate) enum Numbers {
    Chains(Chains),
    Histogram(Bins),
}

/// Samples of one chain after another, each in the order of time.
#[derive(Clone, Debug)]
pub(crate) struct Chains {
    pub values: Vec<f64>,
    /// Where each chain ends in `values`. None is empty.
    pub ends: Vec<usize>,
    /// How many samples were left out at the start of each.
    pub skipped: usize,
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

impl Chains {
    pub fn single(values: Vec<f64>) -> Self {
        Self { ends: vec![values.len()], values, skipped: 0 }
    }

    /// These chains, none of which may be empty.
    pub fn joined(chains: impl Iterator<Item = Vec<f64>>) -> Self {
        let mut joined = Self { values: Vec::new(), ends: Vec::new(), skipped: 0 };
        for chain in chains {
            joined.values.extend(chain);
            joined.ends.push(joined.values.len());
        }
        joined
    }

    /// Sorts samples into chains, given a small number for the chain of each.
    pub(super) fn labelled(values: Vec<f64>, labels: impl Iterator<Item = usize> + Clone) -> Self {
        let mut places = vec![0_u32; labels.clone().max().map_or(0, |label| label + 1)];
        labels.clone().for_each(|label| places[label] += 1);
        let (mut ends, mut start) = (Vec::new(), 0);
        for place in places.iter_mut().filter(|count| **count > 0) {
            start += std::mem::replace(place, start);
            ends.push(start as usize);
        }
        if labels.clone().is_sorted() {
            return Self { values, ends, skipped: 0 };
        }
        let mut sorted = vec![0.0; values.len()];
        for (value, label) in values.into_iter().zip(labels) {
            sorted[places[label] as usize] = value;
            places[label] += 1;
        }
        Self { values: sorted, ends, skipped: 0 }
    }

    /// Rows of `width` samples, with one chain to a column. If neighbours in a row are clearly
    /// more alike than those in a column, it is the rows that are chains.
    pub(super) fn from_grid(values: Vec<f64>, width: usize) -> Self {
        if width == 1 {
            return Self::single(values);
        }
        let count = values.len();
        let roughness = |stride: usize| {
            let steps = values.iter().zip(values.iter().skip(stride)).map(|(a, b)| (a - b).abs());
            steps.sum::<f64>() / count.saturating_sub(stride) as f64
        };
        // For independent samples the ratio of the two is 1 ± 1/√count.
        let rows_are_chains = roughness(1) < roughness(width) * (1.0 - 5.0 / (count as f64).sqrt());
        let label = move |index: usize| if rows_are_chains { index / width } else { index % width };
        Self::labelled(values, (0..count).map(label))
    }

    pub fn iter(&self) -> impl Iterator<Item = &[f64]> + Clone {
        let starts = std::iter::once(&0).chain(&self.ends);
        starts.zip(&self.ends).map(|(&start, &end)| &self.values[start..end])
    }

    pub fn longest(&self) -> usize {
        self.iter().map(<[f64]>::len).max().unwrap_or(0)
    }

    fn skip(&mut self, count: usize) -> Result<()> {
        let longest = self.longest();
        require!(count < longest, Invalid, "--skip {count} leaves nothing of a chain of {longest} samples");
        let (mut start, mut kept) = (0, 0);
        for end in &mut self.ends {
            let rest = (start + count).min(*end)..*end;
            self.values.copy_within(rest.clone(), kept);
            kept += rest.len();
            start = std::mem::replace(end, kept);
        }
        self.values.truncate(kept);
        self.ends.dedup();
        self.ends.retain(|&end| end > 0);
        self.skipped = count;
        Ok(())
    }
}

impl Data {
    pub(crate) fn new(numbers: Numbers) -> Self {
        Self { numbers, dimension: Dimension::Three, components: 1, notes: Vec::new(), doubts: Vec::new() }
    }

    /// Puts these notes first.
    pub(super) fn noting(mut self, notes: impl IntoIterator<Item = String>) -> Self {
        self.notes.splice(..0, notes);
        self
    }

    /// Applies the options that are the same for every format.
    pub(super) fn settled(mut self, options: &Options) -> Result<Self> {
        let is_planar = self.components == 2;
        require!(
            !is_planar || options.dim != Some(Dimension::Three),
            Invalid,
            "the vectors have 2 components, and --dim is 3"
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
                    "these are samples, and --samples and --histogram are for a histogram".into(),
                ));
            }
            Numbers::Chains(chains) if options.skip > 0 => {
                chains.skip(options.skip)?;
                self.notes.push(format!("each chain is read from its sample {} on", options.skip + 1));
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
                    "--samples must lie between 3 and 1e12"
                );
                bins.independent_samples = options.samples;
            }
        }
        Ok(self)
    }
}
