//! The crossed diagram (d), by integrating over the lengths of its three strands.
//!
//! With their total length scaled out, its coefficient of (−x)ᵏ/k! is
//!
//! Γ(d/2)²/4 · Σⱼ C(k, j) Jⱼ B(ε − 1 + j, k − j + 2),   Jⱼ = ∫ (x₁x₂x₃/U)ʲ U^(−d/2) over the simplex.
//!
//! That is computed on a circle in complex ε, whose Fourier coefficients are the poles and the finite part.

use std::f64::consts::PI;

use num_complex::Complex64 as Complex;

use super::integrals::{Node, unit_interval};
use crate::precise::complex::ln_gamma;

/// How many coefficients cₖ are computed.
pub const COUNT: usize = 4;
/// The next singularity is at |ε| = 1, so 24 points on this circle leave 4⁻²⁴. By symmetry half of them serve.
const RADIUS: f64 = 0.25;
const POINTS: u32 = 12;

/// J₀, J₁, … Each of six equal sectors has x ∝ (1, a, ab), and there U ∝ a(1 + b + ab).
fn simplex_integrals(epsilon: Complex, nodes: &[Node]) -> [Complex; COUNT] {
    let d = 4.0 - epsilon;
    let mut integrals = [Complex::ZERO; COUNT];
    for &Node { from_zero: b, weight: b_weight, .. } in nodes {
        // J₀ diverges at a = 0, like ∫ a^(ε/2 − 1) da = 2/ε times this.
        let at_corner = (-d / 2.0 * b.ln_1p()).exp();
        integrals[0] += 6.0 * b_weight * at_corner * 2.0 / epsilon;
        for &Node { from_zero: a, weight: a_weight, .. } in nodes {
            let (pairs, total) = (1.0 + b + a * b, 1.0 + a + a * b);
            let weight = 6.0 * a_weight * b_weight * ((epsilon / 2.0 - 1.0) * a.ln()).exp();
            let mut term = ((d - 3.0) * total.ln() - d / 2.0 * pairs.ln()).exp();
            integrals[0] += weight * (term - at_corner);
            for integral in &mut integrals[1..] {
                term *= a * b / (pairs * total);
                *integral += weight * term;
            }
        }
    }
    integrals
}

fn coefficient(k: usize, epsilon: Complex, integrals: &[Complex]) -> Complex {
    let (mut sum, mut binomial) = (Complex::ZERO, 1.0);
    for (j, integral) in integrals[..=k].iter().enumerate() {
        let (one, other) = (epsilon - 1.0 + j as f64, Complex::from((k - j + 2) as f64));
        sum += binomial * integral * (ln_gamma(one) + ln_gamma(other) - ln_gamma(one + other)).exp();
        binomial *= (k - j) as f64 / (j + 1) as f64;
    }
    sum * (2.0 * ln_gamma(2.0 - epsilon / 2.0)).exp() / 4.0
}

/// For each k, the terms of order ε⁻², ε⁻¹ and ε⁰.
pub fn laurent_coefficients() -> [[f64; 3]; COUNT] {
    let (nodes, mut terms) = (unit_interval(), [[0.0; 3]; COUNT]);
    for point in 0..POINTS {
        let epsilon = Complex::from_polar(RADIUS, PI * (f64::from(point) + 0.5) / f64::from(POINTS));
        let integrals = simplex_integrals(epsilon, &nodes);
        for (k, orders) in terms.iter_mut().enumerate() {
            let value = coefficient(k, epsilon, &integrals);
            for (order, term) in (-2..).zip(orders) {
                *term += (value * epsilon.powi(-order)).re / f64::from(POINTS);
            }
        }
    }
    terms
}
