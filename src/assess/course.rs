//! Tests of stationarity: whether a run starts in equilibrium, and stays there.
//!
//! Each test compares mean distances by Student's t. The variance comes from stretches taken
//! about their own means, so that the fault does not hide itself by inflating it.

use std::ops::Range;

use super::warning::Warning;
use crate::statistics::Chains;
use crate::statistics::autocorrelation::{WINDOW, lagged_sum, variance_of_total};
use crate::statistics::p_values::student_p_value;

/// The run is summed into at most this many bundles of chains, and this many slices of time.
const MOST_BUNDLES: usize = 64;
const MOST_SLICES: usize = 1024;
/// The false-alarm rates: of each length of transient that is tried, of drift, and of unequal chains.
const TRANSIENT_SIGNIFICANCE: f64 = 2e-4;
const DRIFT_SIGNIFICANCE: f64 = 3e-3;
const UNEQUAL_SIGNIFICANCE: f64 = 1e-3;
/// Once there is a transient, weaker evidence is enough to skip more.
const TRACE_SIGNIFICANCE: f64 = 5e-3;
/// An exponential transient is most significant over 1.26 decay times. Skipping this multiple of that leaves under 1%
/// of it.
const SKIP_FACTOR: usize = 4;

/// Subtracting a chain's own mean biases its variance low by two autocorrelation windows over its length. With this
/// many windows the bias is a tenth.
const LEAST_WINDOWS: f64 = 20.0;

/// Weighted sums over some samples.
#[derive(Clone, Copy, Default)]
struct Cell {
    count: f64,
    /// Σw², to which the variance of a sum is proportional.
    spread: f64,
    distances: f64,
    squares: f64,
}

impl Cell {
    fn plus(self, other: &Self) -> Self {
        Self {
            count: self.count + other.count,
            spread: self.spread + other.spread,
            distances: self.distances + other.distances,
            squares: self.squares + other.squares,
        }
    }

    fn mean(self) -> f64 {
        self.distances / self.count
    }

    /// Kish's effective sample size.
    fn samples(self) -> f64 {
        self.count * self.count / self.spread
    }
}

/// How much the mean distance scatters.
#[derive(Clone, Copy)]
struct Noise {
    /// The variance of the mean of a long stretch, times its number of samples.
    long_run: f64,
    /// The variance of the mean of a single slice, times its number of samples.
    one_slice: f64,
    degrees_of_freedom: f64,
}

pub(super) struct Course {
    /// The sums, indexed by bundle and then by slice.
    cells: Vec<Vec<Cell>>,
    slices: usize,
    samples_per_slice: usize,
    skipped: usize,
}

impl Course {
    pub fn new(chains: &Chains, weights: Option<&Chains>) -> Self {
        let samples_per_slice = chains.longest().div_ceil(MOST_SLICES);
        let slices = chains.longest().div_ceil(samples_per_slice);
        let mut cells = vec![vec![Cell::default(); slices]; chains.ends.len().min(MOST_BUNDLES)];
        let mut weights = weights.into_iter().flat_map(|weights| &weights.values).copied();
        for (index, chain) in chains.iter().enumerate() {
            for (cell, slice) in cells[index % MOST_BUNDLES].iter_mut().zip(chain.chunks(samples_per_slice)) {
                for &r in slice {
                    let w = weights.next().unwrap_or(1.0);
                    *cell =
                        cell.plus(&Cell { count: w, spread: w * w, distances: w * r, squares: w * r * r });
                }
            }
        }
        Self { cells, slices, samples_per_slice, skipped: chains.skipped }
    }

    fn total(&self, slices: Range<usize>) -> Cell {
        self.cells.iter().flat_map(|bundle| &bundle[slices.clone()]).fold(Cell::default(), Cell::plus)
    }

    /// The noise in these rows of cells, each taken about the mean beside it.
    fn noise<'a>(stretches: impl Iterator<Item = (&'a [Cell], f64)> + Clone) -> Noise {
        let residuals = |(cells, mean): (&[Cell], f64)| {
            cells.iter().map(|cell| cell.distances - cell.count * mean).collect()
        };
        let centred = Chains::joined(stretches.clone().map(residuals));
        let all = stretches.flat_map(|(cells, _)| cells);
        let (count, filled) =
            (all.clone().map(|cell| cell.spread).sum::<f64>(), all.filter(|cell| cell.count > 0.0).count());
        let one_slice = lagged_sum(&centred, 0) / count;
        let long_run = (variance_of_total(&centred) / count).max(one_slice);
        // A window of W lags to each side leaves one degree of freedom in 2W slices.
        let degrees_of_freedom =
            (filled as f64 * one_slice / (WINDOW * long_run)).max(centred.ends.len() as f64 - 3.0);
        Noise { long_run, one_slice, degrees_of_freedom }
    }

    /// The noise within these stretches of time.
    fn noise_within(&self, stretches: &[Range<usize>]) -> Noise {
        let of_stretch = |slices: &Range<usize>| {
            let (slices, mean) = (slices.clone(), self.total(slices.clone()).mean());
            self.cells.iter().map(move |bundle| (&bundle[slices.clone()], mean))
        };
        Self::noise(stretches.iter().flat_map(of_stretch))
    }

    /// Student's t for the difference between two stretches.
    fn contrast(&self, stretches: [Range<usize>; 2], noise: Noise) -> f64 {
        // A stretch that is shorter than the autocorrelation time scatters no more than one slice does.
        let variance = |slices: &Range<usize>| {
            noise.long_run.min(noise.one_slice * slices.len() as f64) / self.total(slices.clone()).samples()
        };
        let error = stretches.iter().map(variance).sum::<f64>().sqrt();
        let [first, second] = stretches.map(|slices| self.total(slices).mean());
        (first - second).abs() / error
    }

    /// The length of the stretch from `start` on that differs most from the second half, if any clearly does.
    fn transient_from(&self, start: usize, level: f64) -> Option<usize> {
        let late = self.slices / 2..self.slices;
        let noise = self.noise_within(std::slice::from_ref(&late));
        let lengths =
            std::iter::successors(Some(1), |&length: &usize| Some((length + 1).max(length * 3 / 2)));
        let contrasts = lengths
            .take_while(|&length| start + length <= self.slices / 3)
            .map(|length| (length, self.contrast([start..start + length, late.clone()], noise)));
        let (length, t) = contrasts.max_by(|(_, a), (_, b)| a.total_cmp(b))?;
        (student_p_value(t, noise.degrees_of_freedom) < level).then_some(length)
    }

    /// How many slices to leave out for a transient of this length, so that no trace of it is left.
    fn slices_to_skip(&self, length: usize) -> usize {
        let mut skip = SKIP_FACTOR * length;
        while let Some(rest) = self.transient_from(skip, TRACE_SIGNIFICANCE) {
            skip += 2 * rest;
        }
        skip.min(self.slices / 2)
    }

    fn thirds(&self, start: usize) -> [Range<usize>; 3] {
        let cut = |third: usize| start + (self.slices - start) * third / 3;
        [0, 1, 2].map(|third| cut(third)..cut(third + 1))
    }

    /// Whether the first and last thirds of what follows `start` clearly differ.
    fn drifts_after(&self, start: usize) -> bool {
        let thirds = self.thirds(start);
        let noise = self.noise_within(&thirds);
        let [first, _, last] = thirds;
        student_p_value(self.contrast([first, last], noise), noise.degrees_of_freedom) < DRIFT_SIGNIFICANCE
    }

    pub fn transient_or_drift(&self, rms: f64) -> Option<Warning> {
        if self.slices < 6 {
            return None;
        }
        let transient = self.transient_from(0, TRANSIENT_SIGNIFICANCE);
        let skip = transient.map(|length| self.slices_to_skip(length));
        let is_long = transient.is_some_and(|length| length > self.slices / 4);
        if self.drifts_after(skip.unwrap_or(0)) || (is_long && self.drifts_after(0)) {
            let size = |slices: Range<usize>| {
                rms * (self.total(slices.clone()).squares / self.total(slices).count).sqrt()
            };
            let [first, _, last] = self.thirds(0).map(size);
            return Some(Warning::Drift { first, last });
        }
        skip.map(|slices| Warning::Transient { skip: self.skipped + slices * self.samples_per_slice })
    }

    /// A warning if one chain's mean clearly differs from the others'. Each must be long enough to have a mean of its own.
    pub fn unequal_chains(&self) -> Option<Warning> {
        let totals: Vec<Cell> =
            self.cells.iter().map(|bundle| bundle.iter().fold(Cell::default(), Cell::plus)).collect();
        let noise =
            Self::noise(self.cells.iter().zip(&totals).map(|(bundle, total)| (&bundle[..], total.mean())));
        let (whole, bundles) = (self.total(0..self.slices), totals.len() as f64);
        // Over a short chain the residuals about its own mean cancel, and the noise comes out too low.
        let memory = noise.long_run / noise.one_slice;
        let is_long_enough = self.slices as f64 >= LEAST_WINDOWS * WINDOW * memory.max(1.0);
        if totals.len() < 2 || !is_long_enough {
            return None;
        }
        let t = |bundle: &Cell| {
            (bundle.mean() - whole.mean()).abs()
                / (noise.long_run
                    * (bundle.samples().recip() * (1.0 - 2.0 * bundle.count / whole.count)
                        + whole.samples().recip()))
                .sqrt()
        };
        let level = student_p_value(totals.iter().map(t).fold(0.0, f64::max), noise.degrees_of_freedom);
        (bundles * level < UNEQUAL_SIGNIFICANCE).then_some(Warning::UnequalChains)
    }
}
