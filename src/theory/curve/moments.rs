//! What defines a curve: its moments at any complex power, and its far tail. A new shape implements these.

use std::f64::consts::LN_2;
use std::fmt::Debug;
use std::panic::RefUnwindSafe;

use num_complex::Complex64 as Complex;

use super::contour::Line;
use crate::precise::complex::{ln_gamma, real_ln_gamma};
use crate::theory::Central;

/// The coefficients cₖ in f̃(Q) = Σ cₖ(−Q²)ᵏ/k!, continued to complex k. They give ⟨ρ²ᵏ⟩ = 4ᵏcₖ Γ(d/2 + k)/Γ(d/2).
pub(crate) trait Moments: Debug + Send + Sync + RefUnwindSafe {
    /// The dimension, and the exponents that give the power θ = (γ − 1)/ν at short distances.
    fn exponents(&self) -> Central;

    /// log cₖ.
    fn ln_coefficient(&self, k: Complex) -> Complex;

    /// log cₖ at the nodes of a line, one after another.
    fn along(&self, _: Line) -> Box<dyn FnMut(Complex) -> Complex + '_> {
        Box::new(|k| self.ln_coefficient(k))
    }

    /// The distance from the first pole of the moments to the next.
    fn pole_gap(&self) -> f64 {
        usual_pole_gap(self.exponents().nu)
    }

    /// The power of the length with which the size grows.
    fn size_exponent(&self) -> f64 {
        self.exponents().nu
    }

    /// Whether the curve is positive everywhere. The expansion in ε is not.
    fn is_a_distribution(&self) -> bool {
        true
    }

    /// Whether the value at the origin is the chain's density of contact.
    fn gives_contact_density(&self) -> bool {
        true
    }
}

/// The gap is 1/2ν for the spectral curve, and 1/2(1 − ν) for the ansatz. This is the smaller of the two.
pub(crate) fn usual_pole_gap(nu: f64) -> f64 {
    0.5 / nu.max(1.0 - nu)
}

/// log[Γ(d/2 + k)/Γ(d/2)].
pub(crate) fn ln_rising(dimension: f64, k: Complex) -> Complex {
    ln_gamma(k + dimension / 2.0) - real_ln_gamma(dimension / 2.0)
}

/// The decay of a curve at large ρ, which tells where the saddle of a contour integral lies.
pub(crate) trait Tail: Debug + Send + Sync + RefUnwindSafe {
    /// The ν in the tail's exponent δ = 1/(1 − ν).
    fn nu(&self) -> f64;

    /// Dρ^δ, which is about −log f.
    fn depth(&self, rho: f64) -> f64;

    /// The inverse of [`depth`](Self::depth).
    fn rho_at_depth(&self, depth: f64) -> f64;

    /// log f, so far out that only the exponential counts.
    fn ln_far_tail(&self, rho: f64) -> f64 {
        -self.depth(rho)
    }
}

/// The tail exp(−Dρ^δ).
#[derive(Clone, Copy, Debug)]
pub(crate) struct StretchedExponential {
    pub nu: f64,
    /// log D.
    pub ln_decay: f64,
}

impl Tail for StretchedExponential {
    fn nu(&self) -> f64 {
        self.nu
    }

    fn depth(&self, rho: f64) -> f64 {
        (self.ln_decay + rho.ln() / (1.0 - self.nu)).exp()
    }

    fn rho_at_depth(&self, depth: f64) -> f64 {
        ((depth.ln() - self.ln_decay) * (1.0 - self.nu)).exp()
    }
}

/// The ansatz (2.16), f(ρ) ∝ ρ^θ exp(−Dρ^δ).
#[derive(Clone, Copy, Debug)]
pub(crate) struct Ansatz {
    exponents: Central,
    pub tail: StretchedExponential,
}

impl Ansatz {
    /// D follows from ⟨ρ²⟩ = 2d.
    pub fn new(exponents @ Central { dimension, nu, gamma }: Central) -> Self {
        let ln_moment = |power: f64| real_ln_gamma((power + dimension + (gamma - 1.0) / nu) * (1.0 - nu));
        let ln_decay = (ln_moment(2.0) - ln_moment(0.0) - (2.0 * dimension).ln()) / (2.0 * (1.0 - nu));
        Self { exponents, tail: StretchedExponential { nu, ln_decay } }
    }
}

impl Moments for Ansatz {
    fn exponents(&self) -> Central {
        self.exponents
    }

    fn ln_coefficient(&self, k: Complex) -> Complex {
        let Central { dimension, nu, gamma } = self.exponents;
        let (base, rise) = ((dimension + (gamma - 1.0) / nu) * (1.0 - nu), 2.0 * (1.0 - nu) * k);
        ln_gamma(rise + base)
            - real_ln_gamma(base)
            - rise * self.tail.ln_decay
            - 2.0 * LN_2 * k
            - ln_rising(dimension, k)
    }
}
