//! The data of an input, once they are read.

use super::limits::MOST_ROWS;
use super::plan::Stated;
use crate::advice::Advice;
use crate::conformation::Internal;
use crate::error::require;
use crate::statistics::{Chains, dot};
use crate::{Error, Result};

/// End-to-end distances, ready for an [`Assessment`](crate::assess::Assessment).
#[derive(Clone, Debug)]
pub struct Data {
    pub(crate) numbers: Numbers,
    /// What the input and the options say about the dimension, the box and the directions.
    pub(crate) stated: Stated,
    /// What was skipped or assumed.
    pub(crate) notes: Vec<Advice>,
    /// Reasons to think that these are not the distances of a free chain, each with a remedy.
    pub(crate) doubts: Vec<Advice>,
    /// The sums of internal distances, if all the beads were read.
    pub(crate) internal: Option<Internal>,
    /// The files of weights or radii that went with this input.
    pub(super) companion_files: Vec<String>,
}

#[derive(Clone, Debug)]
pub(crate) enum Numbers {
    Samples(Samples),
    Histogram(Bins),
}

#[derive(Clone, Debug)]
pub(crate) struct Samples {
    pub distances: Chains,
    /// The weights, in the same order. They are logarithms until [`prepared`](Self::prepared) is called.
    pub weights: Option<Chains>,
    /// A subsample with vectors and radii, spread evenly over the chains. It is empty if only distances were read.
    pub probes: Vec<Probe>,
}

/// All that is known of one sample.
#[derive(Clone, Debug)]
pub(crate) struct Probe {
    pub chain: usize,
    pub row: usize,
    pub distance: f64,
    /// The end-to-end vector, or zeros if only the distance is known.
    pub vector: [f64; 3],
    pub gyration: Option<f64>,
    pub weight: f64,
}

/// Two independent chains do not agree in so many samples, even on a lattice.
const SURELY_A_COPY: usize = 20;

impl Samples {
    pub fn plain(distances: Vec<f64>) -> Self {
        Self { distances: Chains::single(distances), weights: None, probes: Vec::new() }
    }

    /// Leaves out the first samples of each chain, and turns logarithms into weights. The weights add up to Kish's
    /// effective sample size (Σw)²/Σw², so that each replica counts by its information.
    pub(super) fn prepared(mut self, skip: usize) -> Result<Self> {
        if skip > 0 {
            let longest = self.distances.longest();
            require!(
                skip < longest,
                Invalid,
                "skipping {skip} leaves nothing of a chain of {longest} samples"
            );
            self.weights.iter_mut().chain([&mut self.distances]).for_each(|chains| chains.skip(skip));
            self.probes.retain(|probe| probe.row >= skip);
        }
        let (mut heaviest, mut scale) = (0.0, 1.0);
        if let Some(Chains { values, .. }) = &mut self.weights {
            heaviest = values.iter().copied().fold(f64::NEG_INFINITY, f64::max);
            require!(heaviest.is_finite(), Invalid, "all the weights are zero");
            values.iter_mut().for_each(|weight| *weight = (*weight - heaviest).exp());
            scale = values.iter().sum::<f64>() / dot(values, values);
            values.iter_mut().for_each(|weight| *weight *= scale);
        }
        self.probes.iter_mut().for_each(|probe| probe.weight = scale * (probe.weight - heaviest).exp());
        Ok(self)
    }

    fn append(&mut self, other: Self) -> Result<()> {
        let first = other.distances.iter().next();
        require!(
            !self.distances.iter().any(|chain| Some(chain) == first
                && chain.iter().any(|r| *r != chain[0])
                && chain.len() >= SURELY_A_COPY),
            Invalid,
            "these samples are given twice, and a copy is no replica"
        );
        let total = self.distances.values.len() + other.distances.values.len();
        require!(total <= MOST_ROWS, Limit, "the input is limited to {MOST_ROWS} samples");
        match (&mut self.weights, other.weights) {
            (Some(ours), Some(others)) => ours.append(others),
            (None, None) => {}
            _ => return Err(Error::Invalid("some of the replicas have weights, and some have none".into())),
        }
        self.distances.append(other.distances);
        self.probes.extend(other.probes);
        Ok(())
    }
}

/// A histogram with bins of equal width.
#[derive(Clone, Debug)]
pub(crate) struct Bins {
    pub first_centre: f64,
    pub width: f64,
    /// The heights, in any normalization.
    pub heights: Vec<f64>,
    pub independent_samples: Option<u64>,
}

impl Bins {
    /// Adds a histogram with the same bins, which counts as much as each of the `earlier` ones.
    fn append(&mut self, other: &Self, earlier: usize) -> Result<()> {
        let is_close = |a: f64, b: f64| (a - b).abs() < 1e-3 * self.width;
        require!(
            self.heights != other.heights,
            Invalid,
            "this histogram is given twice, and a copy is no replica"
        );
        let is_alike = self.heights.len() == other.heights.len()
            && is_close(self.first_centre, other.first_centre)
            && is_close(self.width, other.width);
        require!(is_alike, Invalid, "the histograms of replicas must have the same bins");
        let scale = self.heights.iter().sum::<f64>() / earlier as f64 / other.heights.iter().sum::<f64>();
        self.heights.iter_mut().zip(&other.heights).for_each(|(ours, height)| *ours += scale * height);
        self.independent_samples =
            self.independent_samples.zip(other.independent_samples).map(|(a, b)| a + b);
        Ok(())
    }

    /// The centre and the height of each bin.
    pub fn iter(&self) -> impl Iterator<Item = (f64, f64)> {
        self.heights
            .iter()
            .enumerate()
            .map(|(bin, &height)| (self.first_centre + bin as f64 * self.width, height))
    }
}

/// Lists a remark once if it holds for all the replicas, and otherwise under the name of its replica.
fn attributed(remarks: &[(usize, Advice)], names: &[String]) -> Vec<Advice> {
    let word = |(replica, remark): &(usize, Advice)| {
        if remarks.iter().filter(|(_, other)| other == remark).count() >= names.len() {
            return (*replica == 0).then(|| remark.clone());
        }
        Some(remark.clone().within(&names[*replica]))
    };
    remarks.iter().filter_map(word).collect()
}

impl Data {
    pub(crate) fn new(numbers: Numbers) -> Self {
        Self {
            numbers,
            stated: Stated::default(),
            notes: Vec::new(),
            doubts: Vec::new(),
            internal: None,
            companion_files: Vec::new(),
        }
    }

    /// Pools independent runs of one system, each given with its name.
    ///
    /// # Errors
    /// If a replica could not be read or is given twice, or if the replicas are not of one kind.
    pub fn pooled(replicas: impl IntoIterator<Item = Result<(String, Self)>>) -> Result<Self> {
        let (mut whole, mut names, mut remarks) = (None::<Self>, Vec::new(), [Vec::new(), Vec::new()]);
        for replica in replicas {
            let (name, mut data) = replica?;
            require!(!names.contains(&name), Invalid, "{name} is given twice");
            for (all, ours) in remarks.iter_mut().zip([&mut data.notes, &mut data.doubts]) {
                all.extend(ours.drain(..).map(|remark| (names.len(), remark)));
            }
            match &mut whole {
                Some(whole) => whole.append(data, names.len()).map_err(|error| error.within(&name))?,
                None => whole = Some(data),
            }
            names.push(name);
        }
        let mut whole = whole.ok_or_else(|| Error::Invalid("there is no data".into()))?;
        [whole.notes, whole.doubts] = remarks.map(|remarks| attributed(&remarks, &names));
        Ok(whole.noting(
            (names.len() > 1).then(|| format!("{} files are pooled, as replicas of one system", names.len())),
        ))
    }

    fn append(&mut self, other: Self, earlier: usize) -> Result<()> {
        require!(
            self.stated.dimension == other.stated.dimension,
            Invalid,
            "the replicas differ in dimension"
        );
        other.claim_side_files(&mut self.companion_files)?;
        self.stated.is_unwrapped &= other.stated.is_unwrapped;
        self.internal = match (self.internal.take(), other.internal) {
            (Some(mut ours), Some(others)) => {
                require!(
                    ours.separations == others.separations,
                    Invalid,
                    "the replicas differ in their number of beads"
                );
                ours.bundles.extend(others.bundles);
                Some(ours)
            }
            _ => None,
        };
        self.stated.components = self.stated.components.min(other.stated.components);
        match (&mut self.numbers, other.numbers) {
            (Numbers::Samples(ours), Numbers::Samples(others)) => ours.append(others),
            (Numbers::Histogram(ours), Numbers::Histogram(others)) => ours.append(&others, earlier),
            _ => Err(Error::Invalid("samples and a histogram cannot be pooled".into())),
        }
    }

    /// Adds the files of weights or radii that went with these data to those that are `taken`, unless one already is.
    pub(crate) fn claim_side_files(&self, taken: &mut Vec<String>) -> Result<()> {
        if let Some(file) = self.companion_files.iter().find(|file| taken.contains(file)) {
            return Err(Error::Invalid(format!(
                "{file} cannot go with several replicas or lengths; give one file for each, with commas between"
            )));
        }
        taken.extend_from_slice(&self.companion_files);
        Ok(())
    }

    /// The weight of these data among replicas.
    pub(super) fn total_weight(&self) -> f64 {
        match &self.numbers {
            Numbers::Samples(Samples { weights: Some(weights), .. }) => weights.values.iter().sum(),
            Numbers::Samples(samples) => samples.distances.values.len() as f64,
            Numbers::Histogram(_) => 1.0,
        }
    }

    /// Puts these notes, on where the numbers come from, before the others.
    pub fn noting(mut self, notes: impl IntoIterator<Item = impl Into<Advice>>) -> Self {
        self.notes.splice(..0, notes.into_iter().map(Into::into));
        self
    }
}
