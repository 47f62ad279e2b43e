//! How well a curve describes the data, once it is given their size.
//!
//! The test is Hotelling's T² on the cumulative distribution at a few edges, with the covariance
//! from the jackknife. So it assumes no independence between bins or between samples. The fitted
//! size, and the fitted shape of the effective curve, enter the covariance to first order.

use super::blocks::{Blocks, Means};
use super::finite::Fitted;
use super::finite_family::Family;
use super::tail::{Tail, TailTest};
use crate::Result;
use crate::statistics::dot;
use crate::statistics::fit::{gram, solve};
use crate::statistics::p_values::{chi_square_p_value, hotelling_p_value};
use crate::theory::interior::GOOD_SOLVENT;
use crate::theory::moments::m4_slope;
use crate::theory::{Dimension, EndToEnd, Shape};

const MOST_BINS: usize = 16;
const LEAST_BINS: usize = 4;
/// Each bin should hold this many independent samples, and there should be this many blocks for each bin.
const SAMPLES_PER_BIN: f64 = 20.0;
const BLOCKS_PER_BIN: usize = 4;
/// A curve is consistent with the data above this p-value.
const SIGNIFICANCE: f64 = 0.01;
/// The significance level of the test of the tail. It is low, so that the second test adds few false alarms.
const TAIL_SIGNIFICANCE: f64 = 0.005;
/// A curve fits well if its cumulative distribution is this close, whatever a test can detect.
pub(super) const GOOD_GAP: f64 = 0.01;
/// A CDF difference of `GOOD_GAP` moves M₄ by this much along the effective curves. A larger miss must lie in the tail.
const GOOD_M4: f64 = 0.035;

/// How well one curve describes the data.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Goodness {
    /// The curve.
    pub shape: Shape,
    /// The largest gap between the two cumulative distributions.
    pub gap: f64,
    /// The goodness-of-fit test, if the number of independent samples is known and large enough.
    pub test: Option<Test>,
    /// The test of the tail, under the same condition.
    pub tail: Option<TailTest>,
    /// Whether a parameter of the curve stopped at the end of its range. Such a curve never fits.
    pub is_at_a_bound: bool,
    /// The M₄ of the data minus that of the curve.
    pub(super) m4_excess: f64,
}

impl Goodness {
    pub(super) fn passes(&self) -> bool {
        !self.is_at_a_bound
            && self.test.is_some_and(|test| test.p_value > SIGNIFICANCE)
            && !self.misses_the_tail()
    }

    pub(super) fn misses_the_tail(&self) -> bool {
        self.tail.is_some_and(|test| test.p_value <= TAIL_SIGNIFICANCE)
    }

    /// Whether it is close in the bulk, and in the tail as far as can be told.
    pub(super) fn is_close(&self) -> bool {
        let has_the_tail =
            self.m4_excess.abs() <= GOOD_M4 || (self.tail.is_some() && !self.misses_the_tail());
        !self.is_at_a_bound && self.gap <= GOOD_GAP && has_the_tail
    }
}

/// The test of one curve.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Test {
    /// Hotelling's T², the χ² of correlated bins with an estimated covariance.
    pub chi_square: f64,
    /// One less than the number of bins, and for the finite curve up to two fewer.
    pub degrees_of_freedom: usize,
    /// The p-value of that statistic.
    pub p_value: f64,
}

impl Test {
    /// The CDF difference that this test detects with 80% power in so many independent samples, wherever it lies.
    pub(super) fn detectable_gap(&self, independent: f64) -> f64 {
        // The critical χ² by Wilson and Hilferty, with the normal quantiles of the level and of the power.
        const QUANTILES: [f64; 2] = [2.326, 0.842];
        let (degrees, spread) =
            (self.degrees_of_freedom as f64, 2.0 / (9.0 * self.degrees_of_freedom as f64));
        let critical = degrees * (1.0 - spread + QUANTILES[0] * spread.sqrt()).powi(3);
        // A gap δ adds 4nδ² to χ² at the least, which is at the median.
        ((critical - degrees + 1.0).sqrt() + QUANTILES[1]) / (2.0 * independent.sqrt())
    }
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
    if let Shape::Interior { z, start, end } = shape
        && 0.0 < z
        && z < GOOD_SOLVENT
    {
        // The curves of one pair lie almost on a line, so its two ends give the slope.
        let [ideal, swollen] =
            [0.0, GOOD_SOLVENT].map(|z| EndToEnd::new(dimension, Shape::Interior { z, start, end }, 1.0));
        let (ideal, swollen) = (ideal?, swollen?);
        let rise = ideal.moment(4.0)? - swollen.moment(4.0)?;
        return Ok(edges.iter().map(|&r| (ideal.cdf(r) - swollen.cdf(r)) / rise).collect());
    }
    let Shape::Effective(nu) = shape else { return Ok(vec![0.0; edges.len()]) };
    let family = Family::new(dimension, edges, 1.0, nu)?;
    let per_nu = family.slope(&family.at([nu, 0.0]), 0);
    let m4_per_nu = m4_slope(dimension, nu);
    Ok(per_nu.into_iter().map(|slope| slope / m4_per_nu).collect())
}

/// Everything except Hotelling's test, for the curve with this CDF at the edges and these M₄, M₆ and M₈.
fn untested(blocks: &Blocks, shape: Shape, below: &[f64], ratios: [f64; 3], tail: Option<&Tail>) -> Goodness {
    let data = &blocks.means.whole;
    Goodness {
        shape,
        gap: data.below.iter().zip(below).fold(0.0, |gap, (data, curve)| (data - curve).abs().max(gap)),
        test: None,
        tail: tail.map(|tail| tail.test(below, ratios)),
        is_at_a_bound: false,
        m4_excess: data.moment_ratio(2) - ratios[0],
    }
}

/// A curve at one tested edge.
struct AtEdge {
    edge: usize,
    below: f64,
    /// The derivatives of that CDF with respect to the data's ⟨R²⟩ and M₄.
    per_square: f64,
    per_m4: f64,
}

/// Hotelling's test at these edges. Each of the `freedoms` is a direction in which the curve was fitted, and costs one
/// degree of freedom.
fn test(blocks: &Blocks, curve: &[AtEdge], freedoms: &[Vec<f64>]) -> Option<Test> {
    let degrees_of_freedom = curve.len().checked_sub(freedoms.len()).filter(|&degrees| degrees > 0)?;
    let moves = |at: &AtEdge| {
        blocks.means.deviations(|means: &Means| {
            means.below[at.edge] - at.per_square * means.even_powers[1] - at.per_m4 * means.moment_ratio(2)
        })
    };
    let deviations: Vec<Vec<f64>> = curve.iter().map(moves).collect();
    let covariance = gram(&deviations);
    let excesses: Vec<f64> = curve.iter().map(|at| blocks.means.whole.below[at.edge] - at.below).collect();
    let least_chi_square = || {
        let slopes: Vec<Vec<f64>> =
            freedoms.iter().map(|slope| curve.iter().map(|at| slope[at.edge]).collect()).collect();
        let whitened: Vec<Vec<f64>> =
            slopes.iter().map(|slope| solve(&covariance, slope)).collect::<Option<_>>()?;
        let curvature: Vec<Vec<f64>> =
            slopes.iter().map(|a| whitened.iter().map(|b| dot(a, b)).collect()).collect();
        let pulls: Vec<f64> = whitened.iter().map(|slope| dot(slope, &excesses)).collect();
        let gain = if pulls.is_empty() { 0.0 } else { dot(&solve(&curvature, &pulls)?, &pulls) };
        Some((dot(&solve(&covariance, &excesses)?, &excesses) - gain).max(0.0))
    };
    // A singular covariance means bins that are never visited, which no curve here allows.
    let chi_square = least_chi_square().unwrap_or(f64::INFINITY);
    let p_value = match blocks.count {
        Some(count) if count <= degrees_of_freedom => return None,
        Some(count) => hotelling_p_value(chi_square, degrees_of_freedom, count),
        None => chi_square_p_value(chi_square, degrees_of_freedom),
    };
    Some(Test { chi_square, degrees_of_freedom, p_value })
}

/// Compares the data with a curve, and tests it at these edges.
pub(super) fn measure(
    blocks: &Blocks,
    dimension: Dimension,
    shape: Shape,
    tested: &[usize],
    tail: Option<&Tail>,
) -> Result<Goodness> {
    let square = blocks.means.whole.even_powers[1];
    let curve = EndToEnd::new(dimension, shape, square.sqrt())?;
    let places: Vec<f64> = tested.iter().map(|&edge| blocks.edges[edge]).collect();
    let at_edge = |((&edge, &r), per_m4): ((&usize, &f64), f64)| AtEdge {
        edge,
        below: curve.cdf(r),
        per_square: -r * curve.pdf(r) / (2.0 * square),
        per_m4,
    };
    let at_edges: Vec<AtEdge> =
        tested.iter().zip(&places).zip(response_to_m4(dimension, shape, &places)?).map(at_edge).collect();
    let ratio = |k: i32| Result::Ok(curve.moment(f64::from(2 * k))? / square.powi(k));
    let ratios = [ratio(2)?, ratio(3)?, ratio(4)?];
    let below: Vec<f64> = blocks.edges.iter().map(|&r| curve.cdf(r)).collect();
    Ok(Goodness { test: test(blocks, &at_edges, &[]), ..untested(blocks, shape, &below, ratios, tail) })
}

/// Compares the data with the finite curve that was fitted to them.
pub(super) fn measure_finite(
    blocks: &Blocks,
    fitted: &Fitted,
    tested: &[usize],
    tail: Option<&Tail>,
) -> Goodness {
    let at_edge = |&edge: &usize| AtEdge {
        edge,
        below: fitted.below[edge],
        per_square: fitted.per_square[edge],
        per_m4: 0.0,
    };
    let shape = Shape::Finite { nu: fitted.nu.value, extension: fitted.extension.value };
    Goodness {
        is_at_a_bound: fitted.is_at_a_limit,
        test: test(blocks, &tested.iter().map(at_edge).collect::<Vec<_>>(), &fitted.freedoms),
        ..untested(blocks, shape, &fitted.below, fitted.moment_ratios, tail)
    }
}
