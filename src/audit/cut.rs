//! The two-point function through three loops by quadrature, which shares nothing with its recurrences.

use std::f64::consts::PI;

use num_complex::Complex64 as Complex;

use super::integrals::{Node, unit_interval};
use crate::Result;
use crate::exact::{Exact, Series, Symbol};
use crate::special::Expansion;
use crate::theory::Order;

/// A momentum Q² at which the series in 9/Q² has fourteen digits after [`FAR_TERMS`], and quadrature is still smooth.
pub const FAR: f64 = 200.0;
const FAR_TERMS: u32 = 12;

/// One order in ε of 1/D̃ − 1 − x = x² ∫ dμ(S)/(S + x), over the cut of three particles from S = 9 on.
pub struct Cut {
    /// Each S with its dμ.
    measure: Vec<(f64, f64)>,
}

/// The phase space of a pair of squared mass s and a third particle, summed over s. With β = √(1 − 4/s) and
/// λ = (S − s − 1)² − 4s it is ∫ ds (β√λ/S) {1 + ε [21/16 + ½ log(S/((s − 4)λ)) + β log((1 + β)/(1 − β))]}.
fn density(order: i32, total: f64, above_threshold: f64, nodes: &[Node]) -> f64 {
    let width = above_threshold * (total.sqrt() + 1.0);
    let term = |node: &Node| {
        let (from_bottom, from_top) = (width * node.from_zero, width * node.from_one);
        let (pair, lambda) = (4.0 + from_bottom, from_top * (from_top + 4.0 * total.sqrt()));
        let beta = (from_bottom / pair).sqrt();
        let correction = 21.0 / 16.0
            + (total / (from_bottom * lambda)).ln() / 2.0
            + beta * ((1.0 + beta).powi(2) * pair / 4.0).ln();
        node.weight * width * beta * lambda.sqrt() / total * if order == 3 { correction } else { 1.0 }
    };
    nodes.iter().map(term).sum()
}

impl Cut {
    /// At order ε² or ε³. The measure is −density dS/(64 S²), and S = 9/y.
    pub fn new(order: i32) -> Self {
        let nodes = unit_interval();
        let point = |&Node { from_zero: y, from_one, weight }: &Node| {
            // √S − 3, without cancellation.
            let above_threshold = 3.0 * from_one / (y + y.sqrt());
            (9.0 / y, -weight * density(order, 9.0 / y, above_threshold, &nodes) / 576.0)
        };
        Self { measure: nodes.iter().map(point).collect() }
    }

    fn integral(&self, f: impl Fn(f64) -> f64) -> f64 {
        self.measure.iter().map(|&(total, weight)| weight * f(total)).sum()
    }

    /// The term of this order in bₙ.
    pub fn inverse_coefficient(&self, n: i32) -> f64 {
        -self.integral(|total| (-total).powi(1 - n))
    }

    /// That in S_M.
    pub fn mass(&self) -> f64 {
        self.integral(|total| (total - 1.0).recip())
    }

    /// That in S_Z.
    pub fn inverse_residue(&self) -> f64 {
        self.integral(|total| (1.0 - 2.0 * total) / (total - 1.0).powi(2))
    }

    /// That in D̃(x).
    pub fn two_point(&self, x: f64) -> f64 {
        -(x / (1.0 + x)).powi(2) * self.integral(|total| (total + x).recip())
    }
}

/// Our series for one order of D̃ in 1/x and log x.
pub fn far_series(order: i32) -> Result<Series<Exact>> {
    Expansion::new(Order::Third.two_point_coefficient()?.coefficient(order)?).laplace_asymptotic(FAR_TERMS)
}

/// The ε³ term of the amplitude of x^−`power` in D̃: what the cut leaves at [`FAR`] once all other terms of the series are taken off.
pub fn amplitude(power: i32) -> Result<f64> {
    let (series, mut rest) = (far_series(3)?, Cut::new(3).two_point(FAR));
    for inverse_power in 1..series.order() {
        for ([logarithms], term) in series.coefficient(inverse_power)?.split(&[Symbol::Log]) {
            if (inverse_power, logarithms) != (power, 0) {
                rest -= term.to_f64()? * FAR.ln().powi(logarithms) * FAR.powi(-inverse_power);
            }
        }
    }
    Ok(rest * FAR.powi(power))
}

/// In d = 3, the term of order g² or g³ in (−1)ⁿbₙ, by the integral over the momentum k through the bubbles.
///
/// A bubble less its value at 0 is χ = (4/k) atan(k/2) − 2. Averaged over directions, the propagator that
/// closes it has Re (k + i)^(−2n−1)/((2n + 1)k) for its coefficient of xⁿ. A loop has the measure 8k² dk/π.
pub fn in_three_dimensions(order: i32, n: i32) -> f64 {
    let term = |node: &Node| {
        let k = node.from_zero / node.from_one;
        let bubble = 4.0 / k * (k / 2.0).atan() - 2.0;
        let propagator = Complex::new(k, 1.0).powi(-2 * n - 1).re / f64::from(2 * n + 1);
        node.weight / node.from_one.powi(2) * 8.0 / PI * k * propagator * bubble.powi(order - 1)
    };
    // u = g/2, and the two terms are −u²/16 and u³/16.
    -(-1_f64).powi(n) * (-0.5_f64).powi(order) / 16.0 * unit_interval().iter().map(term).sum::<f64>()
}
