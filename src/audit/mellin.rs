//! The Mellin–Barnes forms of N₂ and L₁, (A.14)–(A.18) and (A.27)–(A.33), for r = 1.

use std::f64::consts::{LN_2, PI, TAU};

use num_complex::Complex64 as Complex;

use super::bessel::{EULER, subtracted};
use super::integrals::loop_nodes;
use crate::precise::complex::{ln_gamma, polygamma};

/// The step along a vertical line. Singularities are at least ¼ away.
const STEP: f64 = 0.08;

/// The upper half of the line Re z = `abscissa`, up to this height.
fn line(abscissa: f64, height: f64) -> impl Iterator<Item = Complex> {
    (0..(height / STEP) as u32).map(move |node| Complex::new(abscissa, STEP * (f64::from(node) + 0.5)))
}

/// The right side of (A.15).
pub fn of_j1(z: Complex) -> Complex {
    ((z - 1.0) * LN_2 + ln_gamma((z + 1.0) / 2.0) - ln_gamma((3.0 - z) / 2.0)).exp()
}

/// The rational part of (A.28).
pub fn of_polynomial(z: Complex) -> Complex {
    -0.5 / (z + 1.0) + 1.0 / (16.0 * (z + 3.0))
}

/// Ĥ_r as (A.23) prints it.
pub fn of_counterterm(r: f64, z: Complex) -> Complex {
    let (gamma, log) =
        (|shift: f64| ln_gamma(z - shift).exp(), |shift: f64| polygamma(z - shift).digamma - (2.0 * r).ln());
    let bracket = r * r * (gamma(4.0) + gamma(3.0))
        + gamma(2.0) * (-3.0 + 6.0 * EULER + 2.0 * r * r) / 4.0
        + gamma(1.0) * (-9.0 + 18.0 * EULER + 2.0 * r * r) / 12.0
        + 1.5 * (gamma(2.0) * log(2.0) + gamma(1.0) * log(1.0));
    bracket * ((2.0 - z) * r.ln()).exp()
}

/// M(1 − z) of (A.14) along Re z = 0, by the trapezoid rule in log t.
fn of_subtracted() -> Vec<(Complex, Complex)> {
    let samples: Vec<(f64, f64)> = (-900..90)
        .map(|node| 0.05 * f64::from(node))
        .map(|log| (log, subtracted(1.0, log.exp().into()).re))
        .collect();
    // Higher up, M is below the rounding error of this sum.
    line(0.0, 24.0)
        .map(|z| (z, samples.iter().map(|&(log, value)| 0.05 * value * (-z * log).exp()).sum()))
        .collect()
}

/// The whole loop, wide enough for the growth of wᶻ along the line: log w, and the share of dw/(2πi).
fn wide_loop() -> impl Iterator<Item = (Complex, Complex)> {
    loop_nodes(5.0, 4.2)
        .flat_map(|(root, weight)| [(2.0 * root.ln(), weight), (2.0 * root.ln().conj(), weight.conj())])
}

/// x^(−1/2) ∫_C dw/(2πi) w^(3/2) eʷ (w/x)^(z/2)/(w + x)².
fn around(x: f64, z: Complex) -> Complex {
    let term = |(log, weight): (Complex, Complex)| {
        weight * (1.5 * log + log.exp() + z / 2.0 * (log - x.ln())).exp() / (log.exp() + x).powu(2)
    };
    wide_loop().map(term).sum::<Complex>() / x.sqrt()
}

/// (A.16), where w² (4w)^((z−1)/2) = 2ᶻ⁻¹ w^((z+3)/2).
pub fn n2(x: f64) -> f64 {
    of_subtracted().iter().map(|&(z, m)| (around(x, z) * m * of_j1(z)).re).sum::<f64>() * STEP / PI
}

/// The right side of (A.17) with γ = 0, or that of (A.20), given the bound on 1/|w + x|².
/// Cutting the integrals short only lowers it.
pub fn bound_on_n2(x: f64, inverse_square: impl Fn(Complex) -> f64) -> f64 {
    let transform = of_subtracted();
    let f = |arg: f64| {
        transform.iter().map(|&(z, m)| (m * of_j1(z)).norm() * 2.0 * (z.im * arg / 2.0).cosh()).sum::<f64>()
            * STEP
            / TAU
    };
    let term = |(log, weight): (Complex, Complex)| {
        weight.norm() * (log.exp().re + 1.5 * log.re).exp() * inverse_square(log.exp()) * f(log.im)
    };
    wide_loop().map(term).sum::<f64>() / x.sqrt()
}

fn integrand(x: f64, z: Complex, transform: impl Fn(Complex) -> Complex) -> Complex {
    around(x, z) * of_counterterm(1.0, 1.0 - z) * transform(z)
}

/// B of (A.28).
pub fn of_bracket(z: Complex) -> Complex {
    of_j1(z) + of_polynomial(z)
}

/// The double integral of (A.27) along Re z = `abscissa`.
pub fn l1_along(x: f64, abscissa: f64) -> f64 {
    line(abscissa, 36.0).map(|z| integrand(x, z, of_bracket).re).sum::<f64>() * STEP / PI
}

/// The sum of residues at z = −3, …, 0 in (A.29) and (A.33), with its minus sign, from small circles.
pub fn residues(x: f64, transform: fn(Complex) -> Complex) -> f64 {
    let circle = || (0..32).map(|node| 0.25 * Complex::cis(TAU * (f64::from(node) + 0.5) / 32.0));
    -(-3..=0)
        .flat_map(|n| circle().map(move |dz| (integrand(x, f64::from(n) + dz, transform) * dz).re / 32.0))
        .sum::<f64>()
}
