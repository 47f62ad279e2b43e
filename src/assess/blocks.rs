//! The data as independent blocks, from which the jackknife gets every error.
//!
//! Samples are cut into blocks much longer than their autocorrelation time. In a histogram each
//! independent sample is a block, and those of one bin are alike. Lengths are in units of R_rms.

use crate::input::Bins;
use crate::statistics::{Chains, Jackknife};

/// A block spans this many autocorrelation times, where the data allow.
const TIMES_PER_BLOCK: f64 = 40.0;
/// With these numbers of blocks, a standard error is itself known to 18% and to 4%.
const LEAST_BLOCKS: usize = 16;
const MOST_BLOCKS: usize = 256;
/// The CDF is kept in steps of R_rms/128 up to 4 R_rms, beyond which a chain has a probability of 10⁻⁷ at most.
const CELLS_PER_UNIT: f64 = 128.0;
const CELLS: usize = 512;

/// The likelihood uses 32 bins of R_rms/8, and one more for all larger distances.
pub(super) const COARSE_BINS: usize = 33;

/// A block with less than this share of the weight is lost in the rounding of the others.
const LIGHTEST: f64 = 1e-14;

/// Means over some of the data.
#[derive(Clone, Debug)]
pub(crate) struct Means {
    pub distance: f64,
    /// ⟨R²ᵏ⟩ for k = 0 to 5.
    pub even_powers: [f64; 6],
    /// ⟨E⟩ and ⟨E²⟩ of the FRET efficiency, if there is a Förster radius.
    pub transfer: [f64; 2],
    /// The share of the distances below each edge.
    pub below: Vec<f64>,
}

impl Means {
    fn zero(edges: usize) -> Self {
        Self { distance: 0.0, even_powers: [0.0; 6], transfer: [0.0; 2], below: vec![0.0; edges] }
    }

    /// Adds to the sums a distance with this weight, which lies just below the edge `cell`.
    fn count(&mut self, r: f64, cell: usize, weight: f64, forster: Option<f64>) {
        if let Some(efficiency) = forster.map(|radius| (1.0 + (r / radius).powi(6)).recip()) {
            self.transfer[0] += weight * efficiency;
            self.transfer[1] += weight * efficiency * efficiency;
        }
        self.distance += weight * r;
        let mut power = weight;
        for sum in &mut self.even_powers {
            *sum += power;
            power *= r * r;
        }
        if let Some(count) = self.below.get_mut(cell) {
            *count += weight;
        }
    }

    /// Turns the sums into means, and the counts into a CDF.
    fn normalized(mut self) -> Self {
        (1..self.below.len()).for_each(|edge| self.below[edge] += self.below[edge - 1]);
        Self::zero(self.below.len()).plus(self.even_powers[0].recip(), &self)
    }

    fn plus(mut self, factor: f64, other: &Self) -> Self {
        self.distance += factor * other.distance;
        let ours = self.even_powers.iter_mut().chain(&mut self.transfer).chain(&mut self.below);
        ours.zip(other.even_powers.iter().chain(&other.transfer).chain(&other.below))
            .for_each(|(ours, other)| *ours += factor * other);
        self
    }

    /// These means without a `block` that is this share of the data.
    fn without(&self, share: f64, block: &Self) -> Self {
        let scale = (1.0 - share).recip();
        Self::zero(self.below.len()).plus(scale, self).plus(1.0 - scale, block)
    }

    fn weight(&self) -> f64 {
        self.even_powers[0]
    }

    /// M₂ₖ.
    pub fn moment_ratio(&self, k: usize) -> f64 {
        self.even_powers[k] / self.even_powers[1].powi(k as i32)
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Blocks {
    pub edges: Vec<f64>,
    /// The means with their jackknife. If the number of samples is unknown, no block is left out and all errors are
    /// zero.
    pub means: Jackknife<Means>,
    /// The number of blocks behind the covariance. It is `None` for a histogram, whose covariance is multinomial.
    pub count: Option<usize>,
}

/// The ends of the blocks. They are evenly spaced, but move to the end of a nearby chain if there are enough chains.
fn cuts(chains: &Chains, count: usize) -> Vec<usize> {
    let (total, ends) = (chains.values.len(), &chains.ends);
    let cut = |block: usize| {
        let even = total * block / count;
        let next = ends.partition_point(|&end| end < even);
        let nearest =
            ends[next.saturating_sub(1)..=next].iter().copied().min_by_key(|end| end.abs_diff(even));
        nearest.filter(|end| ends.len() >= count && 2 * end.abs_diff(even) * count < total).unwrap_or(even)
    };
    let mut cuts: Vec<usize> = (0..=count).map(|block| if block == 0 { 0 } else { cut(block) }).collect();
    cuts.dedup();
    cuts
}

impl Blocks {
    /// Builds the jackknife from the sums of each block. `copies` gives the number of identical independent blocks that
    /// make up a given share of the data. Every variance is multiplied by `inflation`.
    fn new(edges: Vec<f64>, sums: Vec<Means>, copies: impl Fn(f64) -> f64, inflation: f64) -> Self {
        let total: f64 = sums.iter().map(Means::weight).sum();
        let shares: Vec<f64> = sums.iter().map(|block| block.weight() / total).collect();
        let blocks: Vec<Means> = sums.into_iter().map(Means::normalized).collect();
        let mut whole = Means::zero(edges.len());
        for (block, &share) in blocks.iter().zip(&shares) {
            whole = whole.plus(share, block);
        }

        let mut means = Jackknife::new(whole);
        for (block, &share) in blocks.iter().zip(&shares) {
            let copies = copies(share);
            if copies > 0.0 {
                means.leave_out(
                    means.whole.without(share / copies, block),
                    share / copies,
                    copies * inflation,
                );
            }
        }
        Self { edges, means, count: None }
    }

    pub fn of_chains(
        chains: &Chains,
        weights: Option<&[f64]>,
        autocorrelation_time: f64,
        forster: Option<f64>,
    ) -> Self {
        let total = chains.values.len();
        let affordable = (total as f64 / (TIMES_PER_BLOCK * autocorrelation_time)) as usize;
        let cuts =
            cuts(chains, affordable.max(chains.ends.len()).clamp(LEAST_BLOCKS, MOST_BLOCKS).min(total));
        let sum = |span: &[usize]| {
            let mut sums = Means::zero(CELLS);
            for (index, &r) in (span[0]..).zip(&chains.values[span[0]..span[1]]) {
                sums.count(r, Self::cell(r), weights.map_or(1.0, |weights| weights[index]), forster);
            }
            sums
        };
        // A cut within a chain drops the covariance across it, which is that of about τ samples.
        let within = cuts[1..].iter().filter(|cut| chains.ends.binary_search(cut).is_err()).count();
        let dropped = (within as f64 * (autocorrelation_time - 0.5) / total as f64).min(0.5);
        let edges = Self::fine_edges();
        let sums: Vec<Means> =
            cuts.windows(2).map(sum).filter(|block| block.weight() > LIGHTEST * total as f64).collect();
        Self { count: Some(sums.len()), ..Self::new(edges, sums, |_| 1.0, (1.0 - dropped).recip()) }
    }

    fn fine_edges() -> Vec<f64> {
        (1..=CELLS).map(|edge| edge as f64 / CELLS_PER_UNIT).collect()
    }

    /// The blocks of distances that are listed with their counts. Like a histogram, they have no order in time.
    pub fn of_counts(
        distances: &[f64],
        counts: &[f64],
        independent_samples: Option<u64>,
        forster: Option<f64>,
    ) -> Self {
        let mut sums = vec![Means::zero(CELLS); CELLS + 1];
        for (&r, &count) in distances.iter().zip(counts) {
            sums[Self::cell(r).min(CELLS)].count(r, Self::cell(r), count, forster);
        }
        sums.retain(|cell| cell.weight() > 0.0);
        Self::new(Self::fine_edges(), sums, |share| share * independent_samples.unwrap_or(0) as f64, 1.0)
    }

    /// The index of the first edge above this distance.
    pub fn cell(r: f64) -> usize {
        (r * CELLS_PER_UNIT) as usize
    }

    /// Corrects the means of the whole, and those without each block.
    pub fn for_each(&mut self, correct: impl FnMut(&mut Means)) {
        self.means
            .left_out
            .iter_mut()
            .map(|block| &mut block.rest)
            .chain([&mut self.means.whole])
            .for_each(correct);
    }

    pub fn of_histogram(bins: &Bins, forster: Option<f64>) -> Self {
        let group = ((bins.width * CELLS_PER_UNIT).recip() as usize).max(1);
        let upper_edge = |cell: usize| bins.first_centre + bins.width * ((group * (cell + 1)) as f64 - 0.5);
        let is_kept = |edge: &f64| *edge <= CELLS as f64 / CELLS_PER_UNIT;
        let edges: Vec<f64> =
            (0..bins.heights.len().div_ceil(group)).map(upper_edge).take_while(is_kept).collect();
        let mut sums = vec![Means::zero(edges.len()); edges.len() + 1];
        for (bin, (centre, height)) in bins.iter().enumerate() {
            let cell = (bin / group).min(edges.len());
            sums[cell].count(centre, cell, height, forster);
        }
        sums.retain(|cell| cell.even_powers[0] > 0.0);
        Self::new(edges, sums, |share| share * bins.independent_samples.unwrap_or(0) as f64, 1.0)
    }

    /// Sheppard's corrections: takes out of the moments what bins of this width add to them.
    pub fn correct_for_width(&mut self, width: f64) {
        // The Bernoulli polynomials B₂ⱼ at ½.
        const BERNOULLI: [f64; 6] =
            [1.0, -1.0 / 12.0, 7.0 / 240.0, -31.0 / 1344.0, 127.0 / 3840.0, -2555.0 / 33792.0];
        let binomial = |n: usize, k: usize| (0..k).map(|i| (n - i) as f64 / (i + 1) as f64).product::<f64>();
        self.for_each(|means| {
            let raw = means.even_powers;
            let term = |k: usize, j: usize| {
                binomial(2 * k, 2 * j) * BERNOULLI[j] * width.powi(2 * j as i32) * raw[k - j]
            };
            means.even_powers = std::array::from_fn(|k| (0..=k).map(|j| term(k, j)).sum());
        });
    }

    /// The lower edge of one of the [`COARSE_BINS`].
    pub fn coarse_edge(bin: usize) -> f64 {
        bin as f64 / 8.0
    }

    /// The probabilities of the first `bins` coarse bins, from a CDF at the edges. The last bin takes all larger
    /// distances.
    pub fn coarse_shares(&self, below: &[f64], bins: usize) -> Vec<f64> {
        let at = |bin: usize| {
            let r = Self::coarse_edge(bin);
            match self.edges.partition_point(|&edge| edge < r) {
                _ if bin == 0 => 0.0,
                _ if bin == bins => 1.0,
                next if next == below.len() => below.last().copied().unwrap_or(1.0),
                0 => 0.0,
                next => {
                    let rise = (below[next] - below[next - 1]) / (self.edges[next] - self.edges[next - 1]);
                    below[next] - rise * (self.edges[next] - r)
                }
            }
        };
        (0..bins).map(|bin| (at(bin + 1) - at(bin)).max(0.0)).collect()
    }

    pub fn has_errors(&self) -> bool {
        !self.means.left_out.is_empty()
    }
}
