//! How well a curve describes the data, once it is given their size.
//!
//! The test is Hotelling's T² on the cumulative distribution at a few edges, with the covariance
//! from the jackknife. So it assumes no independence between bins or between samples. The fitted
//! size, and the fitted shape of the effective curve, enter the covariance to first order.

use super::blocks::{Blocks, Means};
use crate::Result;
use crate::statistics::dot;
use crate::statistics::fit::solve;
use crate::statistics::levels::{chi_square_level, hotelling_level};
use crate::theory::moments::m4_slope;
use crate::theory::{Dimension, EndToEnd, Shape, effective};

const MOST_BINS: usize = 16;
const LEAST_BINS: usize = 4;
/// Each bin should hold this many independent samples, and have this many blocks to its share.
const SAMPLES_PER_BIN: f64 = 20.0;
const BLOCKS_PER_BIN: usize = 4;
/// The step in ν_eff for the curve's derivative.
const NU_STEP: f64 = 1e-3;

/// How well one curve describes the data.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Goodness {
    /// The curve.
    pub shape: Shape,
    /// The largest gap between the two cumulative distributions.
    pub gap: f64,
    /// The test, if the independent samples are known and are enough.
    pub test: Option<Test>,
}

/// The test of one curve.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Test {
    /// Hotelling's T², the χ² of correlated bins with an estimated covariance.
    pub chi_square: f64,
    /// One less than the number of bins.
    pub degrees_of_freedom: usize,
    /// The chance of a T² this large if the curve is right.
    pub p_value: f64,
}

/// The edges that make the bins about equally likely under the spectral curve.
pub(super) fn tested_edges(
    blocks: &Blocks,
    dimension: Dimension,
    independent_samples: f64,
) -> Result<Vec<usize>> {
    let affordable = ((independent_samples / SAMPLES_PER_BIN) as usize)
        .min(blocks.count.unwrap_or(usize::MAX) / BLOCKS_PER_BIN);
    let (bins, curve) =
        (affordable.clamp(LEAST_BINS, MOST_BINS), EndToEnd::new(dimension, Shape::Spectral, 1.0)?);
    let nearest = |bin: usize| {
        let quantile = curve.quantile(bin as f64 / bins as f64);
        let distance = |edge: &usize| (blocks.edges[*edge] - quantile).abs();
        (0..blocks.edges.len()).min_by(|a, b| distance(a).total_cmp(&distance(b)))
    };
    let mut edges: Vec<usize> = (1..bins).filter_map(nearest).collect();
    edges.dedup();
    Ok(edges)
}

/// How the cumulative distribution at r moves with M₄, for a curve whose shape is read from M₄.
fn response_to_m4(dimension: Dimension, shape: Shape, edges: &[f64]) -> Result<Vec<f64>> {
    let Shape::Effective(nu) = shape else { return Ok(vec![0.0; edges.len()]) };
    let range = effective::range(dimension);
    let [low, high] = [nu - NU_STEP, nu + NU_STEP].map(|nu| nu.clamp(*range.start(), *range.end()));
    let [below, above] = [low, high].map(|nu| EndToEnd::new(dimension, Shape::Effective(nu), 1.0));
    let (below, above, change) = (below?, above?, (high - low) * m4_slope(dimension, nu));
    Ok(edges.iter().map(|&r| (above.cdf(r) - below.cdf(r)) / change).collect())
}

/// Holds the data against a curve, and tests it at these edges if there are any.
pub(super) fn measure(
    blocks: &Blocks,
    dimension: Dimension,
    shape: Shape,
    tested: &[usize],
) -> Result<Goodness> {
    let (whole, square) = (&blocks.means.whole, blocks.means.whole.even_powers[1]);
    let curve = EndToEnd::new(dimension, shape, square.sqrt())?;
    let excess = |edge: usize| whole.below[edge] - curve.cdf(blocks.edges[edge]);
    let gap = (0..blocks.edges.len()).fold(0.0, |gap, edge| excess(edge).abs().max(gap));
    if tested.is_empty() {
        return Ok(Goodness { shape, gap, test: None });
    }

    let places: Vec<f64> = tested.iter().map(|&edge| blocks.edges[edge]).collect();
    let mut deviations = Vec::new();
    for ((&edge, r), per_m4) in tested.iter().zip(&places).zip(response_to_m4(dimension, shape, &places)?) {
        let per_square = -r * curve.pdf(*r) / (2.0 * square);
        let expected = |means: &Means| per_square * means.even_powers[1] + per_m4 * means.moment_ratio(2);
        deviations.push(blocks.means.deviations(|means| means.below[edge] - expected(means)));
    }
    let covariance: Vec<Vec<f64>> =
        deviations.iter().map(|a| deviations.iter().map(|b| dot(a, b)).collect()).collect();
    let excesses: Vec<f64> = tested.iter().map(|&edge| excess(edge)).collect();
    // A singular covariance means bins that are never visited, which no curve here allows.
    let chi_square = solve(&covariance, &excesses).map_or(f64::INFINITY, |x| dot(&x, &excesses));
    let p_value = match blocks.count {
        Some(count) => hotelling_level(chi_square, tested.len(), count),
        None => chi_square_level(chi_square, tested.len()),
    };
    Ok(Goodness { shape, gap, test: Some(Test { chi_square, degrees_of_freedom: tested.len(), p_value }) })
}
