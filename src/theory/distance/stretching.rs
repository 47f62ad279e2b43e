//! The mean extension ⟨x⟩ of a chain whose ends are pulled apart by a force F, in units of kT.
//!
//! It is d log Z/dF with Z = ⟨exp(Fx)⟩. Summed over the directions, a distance r has the weight sinh(Fr)/Fr, or I₀(Fr)
//! in the plane. The integrand over r is one smooth hump, so the trapezoidal rule converges geometrically.

use std::f64::consts::FRAC_PI_2;

use super::EndToEnd;
use crate::Result;
use crate::error::require;
use crate::theory::Dimension;

/// A share exp(−30) is below the accuracy of the density.
const NEGLIGIBLE: f64 = 30.0;
/// The step in the logarithm of the distance, which follows the steepest tail of any shape.
const LONGEST_STEP: f64 = 0.02;

/// log⟨exp(y cos φ)⟩ over the directions, and the mean of cos φ under that weight.
fn over_directions(dimension: Dimension, y: f64) -> (f64, f64) {
    if dimension == Dimension::Three {
        // Below 0.01 the series of Langevin's function has 10⁻¹⁴ left, and the closed form has lost 10⁻¹².
        let langevin = if y < 0.01 {
            y / 3.0 * (1.0 - y * y / 15.0 + 2.0 * y.powi(4) / 315.0)
        } else {
            y.tanh().recip() - y.recip()
        };
        return (y + (-(-2.0 * y).exp_m1() / (2.0 * y)).ln(), langevin);
    }
    // The midpoint rule on a circle is exact but for I_n(y) of four times its nodes.
    let (nodes, mut even, mut odd) = (8 + (2.5 * y.sqrt()) as u32, 0.0, 0.0);
    for node in 0..nodes {
        let cosine = (FRAC_PI_2 * (f64::from(node) + 0.5) / f64::from(nodes)).cos();
        let (forward, lag) = ((y * (cosine - 1.0)).exp(), -(-2.0 * y * cosine).exp_m1());
        (even, odd) = (even + forward * (2.0 - lag), odd + forward * lag * cosine);
    }
    (y + (even / f64::from(2 * nodes)).ln(), odd / even)
}

impl EndToEnd {
    /// The largest F·R_rms/kT. A Gaussian chain is then 300 times its size long, which takes 10⁵ segments.
    pub(crate) const LARGEST_FORCE: f64 = 1000.0;

    /// The mean extension along a force on the ends, which is in kT per unit of length, up to 1000 kT/R_rms.
    /// Only [`Shape::Finite`](super::Shape::Finite) knows that a chain has a length.
    ///
    /// # Errors
    /// If the force is negative or past that limit.
    pub fn mean_extension(&self, force: f64) -> Result<f64> {
        let pull = force * self.rms;
        require!(force >= 0.0, Invalid, "a force must not be negative, got {force}");
        require!(
            pull <= Self::LARGEST_FORCE * (1.0 + 1e-12),
            Limit,
            "the force is limited to {} kT/R_rms, got {pull}",
            Self::LARGEST_FORCE
        );
        if pull < 1e-7 {
            return Ok(pull * self.rms / self.dimension.to_f64());
        }
        // At the logarithm u of the tables' argument: the logarithm of the integrand, and the extension.
        let at = |u: f64| {
            let r = self.distance(u.exp());
            let (ln_weight, cosine) = over_directions(self.dimension, force * r);
            (self.tables.ln_density(u.exp()) + u + ln_weight, r * cosine)
        };
        // Climb to the peak with steps that shrink until they resolve it.
        let (mut peak, mut step) = (0.0, 0.5);
        let top = loop {
            let [below, here, above] = [-step, 0.0, step].map(|offset| at(peak + offset).0);
            if below.max(above) > here {
                peak += step.copysign(above - below);
            } else if step > LONGEST_STEP || 2.0 * here - below - above > 0.5 {
                step /= 2.0;
            } else {
                break here;
            }
        };
        let (mut total, mut extension) = (0.0, 0.0);
        for (first, direction) in [(0, step), (1, -step)] {
            let nodes = (first..).map(|index| at(peak + direction * f64::from(index)));
            for (ln_weight, own) in nodes.take_while(|(ln_weight, _)| *ln_weight > top - NEGLIGIBLE) {
                (total, extension) =
                    (total + (ln_weight - top).exp(), extension + (ln_weight - top).exp() * own);
            }
        }
        require!(total > 0.0, Failed, "the density is not determined where this force takes the chain");
        Ok(extension / total)
    }
}
