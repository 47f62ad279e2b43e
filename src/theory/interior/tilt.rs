//! **The one approximation:** a pair has the distribution of its segment with no tails, times a power Rᵗ.
//!
//! The moments are then shifted, ⟨Rˢ⟩ = m(s + t)/m(t), and t is such that ⟨R²⟩ swells by X.

use std::sync::Arc;

use num_complex::Complex64 as Complex;

use crate::statistics::root_near;
use crate::theory::Central;
use crate::theory::curve::contour::Line;
use crate::theory::curve::mellin::Mellin;
use crate::theory::curve::moments::{Moments, Tail, ln_rising};
use crate::{Error, Result};

/// The error of the approximation is taken as the change of the shape when log X is lowered by this share. On walks the
/// tilt misses the change of M₄ by up to that much.
pub const DOUBT: f64 = 0.1;

#[derive(Debug)]
struct Tilted {
    free: Mellin,
    /// t/2, the shift of k.
    shift: f64,
    /// log m(t), but for the power of 4.
    ln_norm: f64,
    /// log X.
    ln_swelling: f64,
}

/// The curve whose ⟨R²⟩ is exp(`ln_swelling`) times that of the `free` one, in units of its own size.
pub fn tilted(free: Mellin, ln_swelling: f64) -> Result<Mellin> {
    // A small step off the axis steps around removable poles.
    let ln_moment = |k: f64| {
        let k = Complex::new(k, 1e-8);
        (free.moments.ln_coefficient(k) + ln_rising(free.dimension, k)).re
    };
    let swelling = |shift: f64| ln_moment(1.0 + shift) - ln_moment(shift) - (free.dimension / 2.0).ln();
    let shift = root_near(2.0 * ln_swelling, 0.5, [-0.5, 2.0], |shift| swelling(shift) - ln_swelling)
        .ok_or_else(|| Error::Failed(format!("no tilt swells the segment by {}", ln_swelling.exp())))?;
    let (ln_norm, ln_swelling) = (ln_moment(shift), swelling(shift));
    let curve = Arc::new(Tilted { free, shift, ln_norm, ln_swelling });
    Ok(Mellin::new(curve.clone(), curve))
}

impl Tilted {
    /// log cₖ from that of the free segment at the shifted k.
    fn completed(&self, k: Complex, ln_shifted: Complex) -> Complex {
        let dimension = self.free.dimension;
        ln_shifted + ln_rising(dimension, k + self.shift)
            - ln_rising(dimension, k)
            - self.ln_norm
            - k * self.ln_swelling
    }

    /// The ρ of the free segment at which that of the pair is 1.
    fn unit(&self) -> f64 {
        (self.ln_swelling / 2.0).exp()
    }
}

impl Moments for Tilted {
    /// The tilt adds t to θ.
    fn exponents(&self) -> Central {
        let free = self.free.moments.exponents();
        Central { gamma: free.gamma + 2.0 * self.shift * free.nu, ..free }
    }

    fn ln_coefficient(&self, k: Complex) -> Complex {
        self.completed(k, self.free.moments.ln_coefficient(k + self.shift))
    }

    fn along(&self, line: Line) -> Box<dyn FnMut(Complex) -> Complex + '_> {
        let mut free = self.free.moments.along(Line { abscissa: line.abscissa + self.shift, ..line });
        Box::new(move |k| self.completed(k, free(k + self.shift)))
    }

    fn pole_gap(&self) -> f64 {
        self.free.moments.pole_gap()
    }

    fn size_exponent(&self) -> f64 {
        self.free.moments.size_exponent()
    }

    /// The true exponents at contact are des Cloizeaux's θ₁ and θ₂, which the tilt does not give.
    fn gives_contact_density(&self) -> bool {
        false
    }
}

impl Tail for Tilted {
    fn nu(&self) -> f64 {
        self.free.tail.nu()
    }

    fn depth(&self, rho: f64) -> f64 {
        self.free.tail.depth(rho * self.unit())
    }

    fn rho_at_depth(&self, depth: f64) -> f64 {
        self.free.tail.rho_at_depth(depth) / self.unit()
    }

    fn ln_far_tail(&self, rho: f64) -> f64 {
        self.free.tail.ln_far_tail(rho * self.unit())
    }
}
