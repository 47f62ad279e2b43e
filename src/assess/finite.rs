//! The finite curve that fits the data best at their own R_rms, with errors that allow for its two parameters trading off.
//!
//! The two parameters are correlated along a curved valley of χ². Each error is half the distance along that valley to
//! the curve that is two standard errors from the data, on the longer side. So an extension of 0.50(25) is consistent
//! with no reach.

use super::blocks::{Blocks, Means};
use super::finite_family::{CLOSEST, Family, Trial};
use crate::Result;
use crate::precise::Estimate;
use crate::statistics::dot;
use crate::theory::{Dimension, effective};

/// With fewer edges than these, two parameters and the size fit anything.
const LEAST_EDGES: usize = 4;
/// The misfit is nearly linear in the closeness, so this many steps of regula falsi find an error to 5%.
const REFINEMENTS: usize = 2;

pub(super) struct Fitted {
    pub nu: Estimate,
    pub extension: Estimate,
    /// Whether the data are three errors from every curve without a reach.
    pub shows_a_reach: bool,
    /// Whether the fit stopped at a ν or a reach beyond which there is no curve.
    pub is_at_a_limit: bool,
    /// M₄, M₆ and M₈.
    pub moment_ratios: [f64; 3],
    /// The cumulative distribution at each edge.
    pub below: Vec<f64>,
    /// The derivative of that CDF with respect to ⟨R²⟩.
    pub per_square: Vec<f64>,
    /// The derivative of the CDF with respect to each parameter that is not at a bound.
    pub freedoms: Vec<Vec<f64>>,
}

fn rms(blocks: &Blocks) -> f64 {
    blocks.means.whole.even_powers[1].sqrt()
}

/// The cumulative distribution of the ideal or swollen chain that fits best.
pub(super) fn of_free_chain(blocks: &Blocks, dimension: Dimension) -> Result<Vec<f64>> {
    let (family, data) =
        (Family::new(dimension, &blocks.edges, rms(blocks), 0.5)?, &blocks.means.whole.below);
    Ok(family.nearest(&family.valley(data), data).below)
}

/// The best curve, against which the others are judged.
struct Judge<'a> {
    blocks: &'a Blocks,
    family: &'a Family,
    best: &'a Trial,
    per_square: &'a [f64],
}

impl Judge<'_> {
    /// The standard error of this weighted sum of the data's CDF, with the data scaled to unit size.
    fn noise(&self, weights: &[f64]) -> f64 {
        let of_size = dot(weights, self.per_square);
        self.blocks
            .means
            .estimate(|means: &Means| dot(weights, &means.below) - of_size * means.even_powers[1])
            .error
    }

    /// The distance of the data from another curve in standard errors, measured towards the best curve.
    fn distance(&self, other: &Trial) -> f64 {
        let direction = other.excess_of(&self.best.below);
        let of_data = dot(&direction, &other.excess_of(&self.blocks.means.whole.below));
        // Data that lie beyond a limit of the curves say no more than the curve at that limit does.
        let distance = of_data.min(dot(&direction, &direction)) / self.noise(&direction);
        if distance.is_nan() { 0.0 } else { distance }
    }

    /// ν and the extension where one `side` of the valley, listed from its far end, comes within two errors.
    fn edge<'a>(&'a self, side: impl Iterator<Item = &'a Trial>) -> [f64; 2] {
        let mut outer = None;
        let mut inner = (self.best.parameters, 0.0);
        for point in side {
            match self.distance(point) {
                distance if distance > 2.0 => outer = Some((point.parameters, distance)),
                distance => {
                    inner = (point.parameters, distance);
                    break;
                }
            }
        }
        let mut found = self.family.at(inner.0);
        for _ in 0..=REFINEMENTS {
            let Some((beyond, distance)) = outer else { break };
            let share = (2.0 - inner.1) / (distance - inner.1);
            let between = [0, 1].map(|index| inner.0[index] + share * (beyond[index] - inner.0[index]));
            found = self.family.nearest_at(between, &self.blocks.means.whole.below);
            match self.distance(&found) {
                distance if distance > 2.0 => outer = Some((found.parameters, distance)),
                distance => inner = (found.parameters, distance),
            }
        }
        [found.parameters[0], found.extension]
    }
}

/// Fits the finite curve. Returns `None` if the data have too few edges.
pub(super) fn fit(blocks: &Blocks, dimension: Dimension) -> Result<Option<Fitted>> {
    if blocks.edges.len() < LEAST_EDGES {
        return Ok(None);
    }
    let (lowest_nu, highest_nu) = effective::range(dimension).into_inner();
    let at_size = |factor: f64| Family::new(dimension, &blocks.edges, factor * rms(blocks), lowest_nu);
    let (family, data) = (at_size(1.0)?, &blocks.means.whole.below);
    let valley = family.valley(data);
    let best = family.nearest(&valley, data);
    let (parameters @ [nu, closeness], slopes) = (best.parameters, family.slopes(&best));
    let rise = at_size(0.99)?.at(parameters).excess_of(&at_size(1.01)?.at(parameters).below);
    let per_square: Vec<f64> = rise.iter().map(|rise| rise / (0.04 * rms(blocks).powi(2))).collect();

    // The valley bends, so a first-order error would be too small. We follow it to two errors, and take half of the longer way.
    let judge = Judge { blocks, family: &family, best: &best, per_square: &per_square };
    let (longer, shorter) = valley.split_at(valley.partition_point(|point| point.parameters[1] < closeness));
    let edges = [
        judge.edge(longer.iter()),
        judge.edge(shorter.iter().rev().filter(|point| point.parameters[1] > closeness)),
    ];
    let half_way =
        |index: usize, from: f64| (edges[0][index] - from).abs().max((edges[1][index] - from).abs()) / 2.0;
    let across_the_valley = judge.noise(&slopes[0]) / dot(&slopes[0], &slopes[0]);

    let is_free = [lowest_nu < nu && nu < highest_nu, 0.0 < closeness && closeness < CLOSEST];
    Ok(Some(Fitted {
        nu: Estimate { value: nu, error: half_way(0, nu).hypot(across_the_valley) },
        extension: Estimate { value: best.extension, error: half_way(1, best.extension) },
        shows_a_reach: blocks.has_errors() && closeness > 0.0 && judge.distance(&valley[0]) > 3.0,
        is_at_a_limit: !is_free[0] || closeness == CLOSEST,
        freedoms: slopes
            .into_iter()
            .zip(is_free)
            .filter_map(|(slope, is_free)| is_free.then_some(slope))
            .collect(),
        moment_ratios: family.moment_ratios(parameters),
        below: best.below,
        per_square,
    }))
}
