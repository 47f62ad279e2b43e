//! The traces of a periodic box in the distances.
//!
//! A *folded* vector is the shortest between the images of two ends. *Wrapped* ends were each put into the box, so
//! that a chain across a face seems to span the box.

use once_cell::race::OnceBox;

use super::blocks::Blocks;
use super::warning::Warning;
use crate::Result;
use crate::precise::significant;
use crate::statistics::p_values::chi_square_p_value;
use crate::theory::{Dimension, EndToEnd, Exponents, Shape};

/// Half a side, with room for a box that breathes at constant pressure.
pub(super) const HALF_AND_MORE: f64 = 0.51;
/// Folding so small a share of the samples moves M₄ by about 10⁻³.
const NEGLIGIBLE_SHARE: f64 = 1e-4;

/// Whether folding into a box with these sides can have changed data of this size. Returns a note if not, and a warning
/// if so.
pub(super) fn of_box(
    sides: &[f64],
    rms: f64,
    longest: f64,
    has_left_it: bool,
) -> std::result::Result<String, Warning> {
    // The share is computed for the Gaussian chain, whose distribution is the widest.
    let beyond = |side: &f64| chi_square_p_value(sides.len() as f64 * (side / (2.0 * rms)).powi(2), 1);
    let share = 1.0 - sides.iter().map(|side| 1.0 - beyond(side)).product::<f64>();
    let diagonal = sides.iter().fold(0.0, |length, side| side.hypot(length));
    if has_left_it || longest > HALF_AND_MORE * diagonal {
        Ok("some samples reach beyond half the box, so they are not folded into it".into())
    } else if share < NEGLIGIBLE_SHARE {
        Ok(format!(
            "the box is {} times R_rms, so folding into it cannot matter",
            significant(sides.iter().copied().fold(f64::INFINITY, f64::min) / rms, 2)
        ))
    } else {
        Err(Warning::SmallBox { share })
    }
}

/// A Gaussian chain in the plane exceeds this multiple of its median with a probability of 0.002.
const FAR: f64 = 3.0;

/// The side of the box, if the far samples gather at one distance with a valley below it.
pub(super) fn wrapping_side(distances: &[f64]) -> Option<f64> {
    const MOST_SORTED: usize = 1 << 14;
    let mut sorted: Vec<f64> =
        distances.iter().copied().step_by(distances.len().div_ceil(MOST_SORTED)).collect();
    sorted.sort_by(f64::total_cmp);
    // The lower quartile still belongs to whole chains when half of them are split. Their median is 1 to 1.5 times it.
    let below = |r: f64| sorted.partition_point(|&other| other < r);
    let far = &sorted[below(FAR * 1.5 * sorted[sorted.len() / 4])..];
    let side = *far.get(far.len() / 2)?;
    let [valley, cluster] = [[0.5, 0.8], [0.85, 1.15]].map(|[low, high]| {
        // Rejected Monte Carlo moves repeat a value.
        sorted[below(low * side)..below(high * side)].chunk_by(|a, b| a == b).count() as f64
    });
    // The cluster spreads by about R_rms, which is under a quarter of the side, and the valley is as wide and below it.
    // In a falling tail the valley holds more. Three standard deviations above twice as many is no accident.
    (cluster > 2.0 * valley + 3.0 * (valley + 1.0).sqrt()).then_some(side)
}

/// The shares are compared in so many bins of R_rms/8.
const BINS: usize = 24;
/// Each model is drawn with this many points, which is good for data of up to [`MOST_SAMPLES`].
const POINTS: usize = 1 << 14;
const MOST_SAMPLES: f64 = 1e4;
/// A box must lower the χ² of the best free chain by this much. With one parameter, that has a p-value of 10⁻⁴.
const EVIDENCE: f64 = 15.0;

/// A chain of some shape in a cubic box.
struct Boxed {
    is_folded: bool,
    /// The side of the box, in units of the observed R_rms.
    side: f64,
    shares: Vec<f64>,
}

/// Vectors of a chain with R_rms = 1, each with the place of its first end in a unit box. They are spread
/// evenly, by steps that are the square roots of primes.
fn quasi_random(dimension: Dimension, nu: f64) -> Result<Vec<[[f64; 3]; 2]>> {
    let curve = EndToEnd::new(dimension, Shape::Effective(nu), 1.0)?;
    let point = |index: usize| {
        let [height, turn, x, y, z] =
            [2.0, 3.0, 5.0, 7.0, 11.0].map(|prime: f64| (index as f64 * prime.sqrt()).fract());
        let r = curve.quantile((index as f64 + 0.5) / POINTS as f64);
        let cosine = if dimension == Dimension::Two { 0.0 } else { 2.0 * height - 1.0 };
        let (across, (sin, cos)) =
            (r * (1.0 - cosine * cosine).sqrt(), (std::f64::consts::TAU * turn).sin_cos());
        [[across * cos, across * sin, r * cosine], [x, y, z]]
    };
    Ok((0..POINTS).map(point).collect())
}

impl Boxed {
    fn new(points: &[[[f64; 3]; 2]], side: f64, is_folded: bool) -> Self {
        let square = |[vector, start]: &[[f64; 3]; 2]| {
            let seen = |axis: usize| {
                let (x, offset) = (vector[axis] / side, if is_folded { 0.5 } else { start[axis] });
                // No vector is 16 sides long, so this is the floor, without a call.
                x - f64::from((x + offset + 16.0) as i32 - 16)
            };
            (0..3).map(|axis| seen(axis).powi(2)).sum::<f64>()
        };
        let squares: Vec<f64> = points.iter().map(square).collect();
        let mean = squares.iter().sum::<f64>() / POINTS as f64;
        let mut shares = vec![0.0; BINS];
        squares.iter().for_each(|square| {
            shares[((8.0 * (square / mean).sqrt()) as usize).min(BINS - 1)] += 1.0 / POINTS as f64
        });
        Self { is_folded, side: mean.sqrt().recip(), shares }
    }

    /// Chains from the ideal to the thick, in boxes from one to four times their size.
    fn all(dimension: Dimension) -> Result<&'static [Self]> {
        static KNOWN: [OnceBox<Vec<Boxed>>; 2] = [OnceBox::new(), OnceBox::new()];
        let known = KNOWN[dimension as usize - 2].get_or_try_init(|| {
            let (walk, mut all) = (Exponents::modern(dimension).central().nu, Vec::new());
            for nu in [0.5, walk.midpoint(0.5), walk, walk + 0.04] {
                let points = quasi_random(dimension, nu)?;
                for side in (0..24).map(|step| 1.06_f64.powi(step)) {
                    all.extend([true, false].map(|is_folded| Self::new(&points, side, is_folded)));
                }
            }
            Result::Ok(Box::new(all))
        });
        Ok(known?)
    }
}

/// Warns if a chain in a box explains the data clearly better than the CDF of the `free` chain does.
pub(super) fn of_shape(
    blocks: &Blocks,
    free: &[f64],
    dimension: Dimension,
    independent: f64,
    unit: f64,
) -> Result<Option<Warning>> {
    let shares = |below: &[f64]| blocks.coarse_shares(below, BINS);
    let (count, seen) = (independent.min(MOST_SAMPLES), shares(&blocks.means.whole.below));
    // Anscombe's transform makes a count normal with a variance of ¼, even if it is small.
    let chi_square = |model: &[f64]| {
        let root = |share: &f64| (count * share + 0.375).sqrt();
        4.0 * seen.iter().zip(model).map(|(a, b)| (root(a) - root(b)).powi(2)).sum::<f64>()
    };
    let of_free = chi_square(&shares(free));
    if of_free < EVIDENCE {
        return Ok(None);
    }
    let scored = Boxed::all(dimension)?.iter().map(|model| (chi_square(&model.shares), model));
    let best = scored.min_by(|a, b| a.0.total_cmp(&b.0));
    // Twice the number of bins allows for the coarse steps in shape and side.
    let found = best.filter(|(of_box, _)| of_box + EVIDENCE < of_free && *of_box < 2.0 * BINS as f64);
    Ok(found.map(|(_, model)| match model.side * unit {
        side if model.is_folded => Warning::Folded { side },
        side => Warning::Wrapped { side },
    }))
}
