//! One curve at many points. Where the points crowd, a Chebyshev series in log x stands in
//! for the contour integrals, and its last coefficients join the error.

use std::f64::consts::PI;

use super::contour::Wide;
use crate::Result;

const NODES: usize = 20;
/// Fewer points than this are not worth the nodes, with the chance of wasting them.
const FEWEST_POINTS: usize = 2 * NODES;
/// The Lebesgue constant of the nodes, rounded up: the most that interpolation enlarges their noise.
const LEBESGUE: f64 = 3.0;

/// log |f| over a span of log x where f keeps its sign.
struct Interpolant {
    centre: f64,
    half_width: f64,
    coefficients: [f64; NODES],
    sign: f64,
    relative_error: f64,
}

impl Interpolant {
    /// `None` unless the series has converged to the noise of f.
    fn new(low: f64, high: f64, f: &impl Fn(f64) -> Result<Wide>) -> Option<Self> {
        let (centre, half_width) = (low.ln().midpoint(high.ln()), (high.ln() - low.ln()) / 2.0);
        let angles: [f64; NODES] = std::array::from_fn(|i| PI * (i as f64 + 0.5) / NODES as f64);
        let values = angles.iter().map(|angle| f((centre + half_width * angle.cos()).exp()).ok());
        let values: Vec<Wide> = values.collect::<Option<_>>()?;
        let sign = values[0].mantissa.signum();
        let logarithms: Vec<f64> = values.iter().map(|v| (sign * v.mantissa).ln() + v.ln_scale).collect();
        let coefficients: [f64; NODES] = std::array::from_fn(|n| {
            let sum: f64 = logarithms.iter().zip(angles).map(|(y, angle)| y * (n as f64 * angle).cos()).sum();
            sum * if n == 0 { 1.0 } else { 2.0 } / NODES as f64
        });
        // The quietest node sets the standard, so that no point loses digits that it would have had.
        let noises = values.iter().map(|v| v.noise / v.mantissa.abs());
        let (quietest, loudest) = (noises.clone().fold(f64::INFINITY, f64::min), noises.fold(0.0, f64::max));
        let rounding = NODES as f64 * f64::EPSILON * coefficients.iter().map(|c| c.abs()).sum::<f64>();
        let remainder = coefficients[NODES - 2].abs() + coefficients[NODES - 1].abs();
        let has_converged =
            remainder <= quietest + rounding && loudest <= NODES as f64 * (quietest + rounding);
        let relative_error = LEBESGUE * loudest + remainder + rounding;
        (has_converged && relative_error.is_finite()).then_some(Self {
            centre,
            half_width,
            coefficients,
            sign,
            relative_error,
        })
    }

    /// By Clenshaw's recurrence.
    fn at(&self, x: f64) -> Wide {
        let t = (x.ln() - self.centre) / self.half_width;
        let (mut next, mut after_next) = (0.0, 0.0);
        for coefficient in self.coefficients[1..].iter().rev() {
            (next, after_next) = (coefficient + 2.0 * t * next - after_next, next);
        }
        let ln_scale = self.coefficients[0] + t * next - after_next;
        Wide { mantissa: self.sign, noise: self.relative_error, ln_scale }
    }
}

/// `f` at each point. Only points in rising order gain speed.
pub(super) fn sweep(points: &[f64], f: &(impl Fn(f64) -> Result<Wide> + Sync)) -> Result<Vec<Wide>> {
    if points.len() < FEWEST_POINTS {
        return points.iter().map(|&x| f(x)).collect();
    }
    let (low, high) = (points[0], points[points.len() - 1]);
    if 0.0 < low
        && low < high
        && points.is_sorted()
        && let Some(interpolant) = Interpolant::new(low, high, f)
    {
        return Ok(points.iter().map(|&x| interpolant.at(x)).collect());
    }
    let (lower, upper) = points.split_at(points.len() / 2);
    let (lower, upper) = rayon::join(|| sweep(lower, f), || sweep(upper, f));
    Ok([lower?, upper?].concat())
}
