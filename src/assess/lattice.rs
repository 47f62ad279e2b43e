//! Walks on the square and cubic lattices, whose ends lie on shells of sites.
//!
//! Their cumulative distribution is a staircase, which a test soon tells from any smooth curve. The steps are
//! those of the lattice and hardly depend on the chain, so they are computed and taken out.

use super::blocks::Blocks;
use crate::Result;
use crate::statistics::dot;
use crate::theory::{Dimension, EndToEnd, Shape, effective};

/// The spacing is guessed from this many samples, and then checked on all.
const HEAD: usize = 4096;
/// R² may be this far from a whole number, which allows for three decimals at 100 spacings.
const TOLERANCE: f64 = 0.1;
/// The chance that this many different values are all that close to whole numbers is 10⁻⁸.
const LEAST_SHELLS: usize = 12;
/// The shells are counted up to this R², in d = 2 and 3. Walks that go further have steps under 10⁻⁴.
const LAST_SHELL: [usize; 2] = [2_500_000, 160_000];

/// R² has the parity of the number of steps. Its remainder by this also tells which shells a walk on the
/// body-centred or the diamond lattice can reach, which lie within the cubic one.
const MODULUS: usize = 8;

pub(super) struct Lattice {
    pub spacing: f64,
    /// The share of the samples at each remainder of R².
    by_remainder: [f64; MODULUS],
    /// The number of sites at each R².
    sites: Vec<u32>,
    visits_origin: bool,
}

/// How many sites have each R², by adding one axis at a time.
fn sites(dimension: usize, last: usize) -> Vec<u32> {
    let mut counts = vec![1];
    for _ in 0..dimension {
        let mut next = vec![0; last + 1];
        for (square, &count) in counts.iter().enumerate().filter(|(_, count)| **count > 0) {
            (0..=(last - square).isqrt())
                .for_each(|x| next[square + x * x] += if x == 0 { count } else { 2 * count });
        }
        counts = next;
    }
    counts
}

/// The squared spacing near `guess` that makes these rising squares whole, if one does.
fn refined(squares: &[f64], mut guess: f64) -> Option<f64> {
    let mut shells = Vec::new();
    for &square in squares {
        let shell = (square / guess).round();
        // A square that has overflowed fails this too.
        ((square / guess - shell).abs() <= 2.0 * TOLERANCE && shell <= LAST_SHELL[0] as f64).then_some(())?;
        if shell > 0.0 && guess != 1.0 {
            guess = square / shell;
        }
        shells.push(shell);
    }
    shells.dedup();
    // Distances that are merely rounded are whole multiples of one length.
    let is_multiple = |shell: &&f64| (**shell * shells[shells.len() - 1]).sqrt().fract() == 0.0;
    (shells.len() >= LEAST_SHELLS && 2 * shells.iter().filter(is_multiple).count() < shells.len())
        .then_some(guess)
}

/// R² and the weight of every `stride`-th sample. Trapped walks have the weight zero and may end anywhere, so they are
/// left out.
fn counted(distances: &[f64], weights: Option<&[f64]>, stride: usize) -> impl Iterator<Item = (f64, f64)> {
    let sample =
        move |index: usize| (distances[index].powi(2), weights.map_or(1.0, |weights| weights[index]));
    (0..distances.len()).step_by(stride).map(sample).filter(|&(_, weight)| weight > 0.0)
}

/// The largest step of the cumulative distribution, if the distances take few values, as rounded ones do.
pub(super) fn tallest_step(distances: &[f64], weights: Option<&[f64]>) -> Option<f64> {
    /// Squares this close count as one value, which allows for components that were printed with five digits.
    const SAME: f64 = 1e-4;
    let mut samples: Vec<(f64, f64)> = counted(distances, weights, distances.len().div_ceil(HEAD)).collect();
    // A rejected Monte Carlo move repeats a value on any scale.
    let moves = samples.chunk_by(|a, b| a.0 == b.0).count();
    samples.sort_by(|a, b| a.0.total_cmp(&b.0));
    let values = samples.chunk_by(|a, b| b.0 - a.0 <= SAME * b.0);
    let steps: Vec<f64> = values.map(|ties| ties.iter().map(|(_, weight)| weight).sum()).collect();
    // Among this many continuous distances, more than four in five are distinct.
    (4 * steps.len() < moves).then(|| steps.iter().copied().fold(0.0, f64::max) / steps.iter().sum::<f64>())
}

impl Lattice {
    /// The lattice on which all these distances lie, if there is one.
    pub fn find(distances: &[f64], weights: Option<&[f64]>, dimension: Dimension) -> Option<Self> {
        let mut squares: Vec<f64> =
            counted(distances, weights, distances.len().div_ceil(HEAD)).map(|(square, _)| square).collect();
        squares.sort_by(f64::total_cmp);
        squares.dedup_by(|a, b| *a - *b <= 1e-6 * *a);
        // Neighbouring shells are one, two or four squared spacings apart, by their parity.
        let gap =
            squares.windows(2).take(LEAST_SHELLS).map(|pair| pair[1] - pair[0]).fold(f64::INFINITY, f64::min);
        let mut guesses =
            [1.0, gap / 2.0, gap, gap / 4.0].into_iter().filter_map(|guess| refined(&squares, guess));
        guesses.find_map(|square| Self::checked(distances, weights, square, dimension))
    }

    fn checked(
        distances: &[f64],
        weights: Option<&[f64]>,
        squared_spacing: f64,
        dimension: Dimension,
    ) -> Option<Self> {
        let samples =
            || counted(distances, weights, 1).map(|(square, weight)| (square / squared_spacing, weight));
        let total: f64 = samples().map(|(_, weight)| weight).sum();
        let mean = samples().map(|(square, weight)| square * weight).sum::<f64>() / total;
        // The cumulative distribution is kept up to 4 R_rms.
        let last = samples().fold(16.0 * mean, |last, (square, _)| last.max(square)).ceil();
        if last > LAST_SHELL[dimension as usize - 2] as f64 {
            return None;
        }
        let (sites, mut by_remainder, mut visits_origin) =
            (sites(dimension as usize, last as usize), [0.0; MODULUS], false);
        for (square, weight) in samples() {
            let shell = square.round() as usize;
            if (square - shell as f64).abs() > TOLERANCE || sites[shell] == 0 {
                return None;
            }
            by_remainder[shell % MODULUS] += weight / total;
            visits_origin |= shell == 0;
        }
        Some(Self { spacing: squared_spacing.sqrt(), by_remainder, sites, visits_origin })
    }

    fn radius(&self, shell: f64) -> f64 {
        self.spacing * shell.sqrt()
    }

    /// Undoes the rounding of the distances, so that each shell falls on one side of an edge.
    pub fn snap(&self, distances: &mut [f64]) {
        distances.iter_mut().for_each(|r| *r = self.radius((*r / self.spacing).powi(2).round()));
    }

    /// Subtracts from the CDFs the steps that the lattice sites would give to a curve of about this shape.
    pub fn smooth(&self, blocks: &mut Blocks, unit: f64, dimension: Dimension, nu: f64) -> Result<()> {
        let curve = EndToEnd::new(
            dimension,
            Shape::Effective(nu.clamp(0.5, *effective::range(dimension).end())),
            1.0,
        )?;
        let (mut cells, mut totals) = (vec![[0.0; MODULUS]; blocks.edges.len()], [0.0; MODULUS]);
        for (shell, &count) in self.sites.iter().enumerate() {
            let r = self.radius(shell as f64) / unit;
            // The density has a cusp at the origin, which a walk either avoids or treats like its neighbours.
            let at = if shell == 0 { self.spacing / unit } else { r };
            let share = f64::from(count) * f64::from(shell > 0 || self.visits_origin) * curve.pdf(at)
                / at.powi(dimension as i32 - 1);
            totals[shell % MODULUS] += share;
            cells.get_mut(Blocks::cell(r)).into_iter().for_each(|cell| cell[shell % MODULUS] += share);
        }
        // Each remainder has the weight that it has in the data.
        let scale = |(share, &total): (&f64, &f64)| if total > 0.0 { share / total } else { 0.0 };
        let scales: Vec<f64> = self.by_remainder.iter().zip(&totals).map(scale).collect();
        let mut sum = 0.0;
        let step = |(cell, &edge): (&[f64; MODULUS], &f64)| {
            sum += dot(cell, &scales);
            sum - curve.cdf(edge)
        };
        let steps: Vec<f64> = cells.iter().zip(&blocks.edges).map(step).collect();
        blocks.for_each(|means| means.below.iter_mut().zip(&steps).for_each(|(below, step)| *below -= step));
        Ok(())
    }

    pub fn description(&self, dimension: Dimension) -> String {
        let name = if dimension == Dimension::Two { "square" } else { "cubic" };
        let has = |parity: usize| self.by_remainder[parity..].iter().step_by(2).any(|&share| share > 0.0);
        let parity = match (has(0), has(1)) {
            (_, false) => "an even number of steps apart",
            (false, _) => "an odd number of steps apart",
            _ => "with either parity",
        };
        let spacing = crate::precise::significant(self.spacing, 3);
        format!(
            "the ends lie on a {name} lattice of spacing {spacing}, {parity}; the tests allow for its sites"
        )
    }
}

#[test]
fn the_shells_have_the_known_numbers_of_sites() {
    // Sequences A004018 and A005875 of the OEIS.
    assert_eq!(sites(2, 10), [1, 4, 4, 0, 4, 8, 0, 0, 4, 4, 8]);
    assert_eq!(sites(3, 10), [1, 6, 12, 8, 6, 24, 24, 0, 12, 30, 24]);
}
