//! Holds the samples in the order of the input, and sorts them into chains at the end.

use crate::Result;
use crate::error::require;
use crate::input::data::{Probe, Samples};
use crate::input::limits::MOST_ROWS;
use crate::input::plan::Order;
use crate::statistics::Chains;

/// Directions and radii are kept for this many samples at most, which fixes their means to half a per cent.
const MOST_PROBES: usize = 1 << 16;
/// 2⁶⁴ over the golden ratio. Its multiples spread evenly along every stride, so thinning favours no chain.
const GOLDEN: u64 = 0x9e37_79b9_7f4a_7c15;

#[derive(Default)]
pub struct Store {
    /// The distances. A sample that is left out is NaN, so that each keeps its place in the input.
    pub distances: Vec<f64>,
    /// The logarithms of the weights, or nothing if all weights are equal.
    pub log_weights: Vec<f64>,
    /// The chain of each sample. It stays empty while all belong to chain 0.
    pub labels: Vec<u32>,
    /// The probes, each with its place in the input.
    pub probes: Vec<(usize, Probe)>,
    /// How often the probes were thinned by half.
    halvings: u32,
    has_gaps: bool,
}

fn is_probed(place: usize, halvings: u32) -> bool {
    (place as u64).wrapping_mul(GOLDEN).leading_zeros() >= halvings
}

impl Store {
    /// Adds a sample, or with `None` the place of one.
    #[inline]
    pub fn push(&mut self, distance: Option<f64>, label: u32, log_weight: Option<f64>) -> Result<()> {
        require!(self.distances.len() < MOST_ROWS, Limit, "the input is limited to {MOST_ROWS} samples");
        if label > 0 || !self.labels.is_empty() {
            self.labels.resize(self.distances.len(), 0);
            self.labels.push(label);
        }
        self.has_gaps |= distance.is_none();
        self.distances.push(distance.unwrap_or(f64::NAN));
        self.log_weights.extend(log_weight);
        Ok(())
    }

    /// Keeps all that is known of the next sample, if it is among those that are probed.
    #[inline]
    pub fn probe(&mut self, probe: impl FnOnce() -> Probe) {
        if is_probed(self.distances.len(), self.halvings) {
            self.probes.push((self.distances.len(), probe()));
        }
        if self.probes.len() == MOST_PROBES {
            self.halvings += 1;
            self.probes.retain(|(place, _)| is_probed(*place, self.halvings));
        }
    }

    /// Leaves out the last `count` samples that have not been left out yet.
    pub fn withdraw(&mut self, count: usize) {
        self.distances.iter_mut().rev().filter(|r| !r.is_nan()).take(count).for_each(|r| *r = f64::NAN);
        self.has_gaps = true;
    }

    /// The frame of each sample within its labelled chain.
    pub fn frames(&self) -> impl Iterator<Item = u32> {
        let mut seen = vec![0; self.labels.iter().max().map_or(0, |&last| last as usize + 1)];
        self.labels.iter().map(move |&label| {
            seen[label as usize] += 1;
            seen[label as usize] - 1
        })
    }

    /// Whether there are several labelled chains, each of exactly so many frames.
    pub fn has_chains_of(&self, frames: usize) -> bool {
        let firsts = || self.frames().filter(|&frame| frame == 0).count();
        frames < self.labels.len()
            && self.frames().all(|frame| (frame as usize) < frames)
            && firsts() * frames == self.labels.len()
    }

    /// A copy of the samples that are in, of the chains whose label passes this test.
    pub fn part(&self, order: Order, is_wanted: impl Fn(u32) -> bool) -> Self {
        let label =
            |place: usize| self.labels.get(place).copied().unwrap_or_else(|| order.chain(place) as u32);
        let is_in = |place: &usize| !self.distances[*place].is_nan() && is_wanted(label(*place));
        let places = || (0..self.distances.len()).filter(is_in);
        Self {
            distances: places().map(|place| self.distances[place]).collect(),
            log_weights: places().filter_map(|place| self.log_weights.get(place).copied()).collect(),
            labels: places().map(label).collect(),
            probes: self.probes.iter().filter(|(place, _)| is_in(place)).cloned().collect(),
            ..Self::default()
        }
    }

    fn sorted(self, labels: impl Iterator<Item = usize> + Clone) -> Samples {
        let mut probes: Vec<Probe> = self.probes.into_iter().map(|(_, probe)| probe).collect();
        probes.sort_by_key(|probe| (probe.chain, probe.row));
        Samples {
            distances: Chains::labelled(self.distances, labels.clone()),
            weights: (!self.log_weights.is_empty()).then(|| Chains::labelled(self.log_weights, labels)),
            probes,
        }
    }

    pub fn into_samples(mut self, order: Order) -> Result<Samples> {
        if self.has_gaps {
            self = self.part(order, |_| true);
        }
        let (count, labels) = (self.distances.len(), std::mem::take(&mut self.labels));
        require!(count > 0, Invalid, "no frame lies in the range that was given");
        Ok(match labels[..] {
            [] if order.width == 1 => self.sorted(std::iter::repeat_n(0, count)),
            [] => self.sorted((0..count).map(|place| order.chain(place))),
            _ => self.sorted(labels.iter().map(|&label| label as usize)),
        })
    }
}
