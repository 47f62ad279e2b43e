//! The defining integrals of the appendix, by direct quadrature in double precision.

use std::cell::Cell;
use std::f64::consts::PI;

use num_complex::Complex64 as Complex;

use super::bessel::{counterterm, i_from, j1, j1_remainder, k01, k1_cubed, subtracted};

/// The rule's own estimate of its error, for an integrand of order one, beyond which it has not
/// converged. That estimate is the change in the last doubling, so the true error is about its square.
const UNCONVERGED: f64 = 1e-6;

/// ∫ f from `start` over so many panels of this width. It is NaN, which fails any check,
/// if the rule does not converge or if f is not finite inside a panel.
pub fn panels(start: f64, width: f64, count: u32, f: impl Fn(f64) -> f64) -> f64 {
    let edge = |panel: u32| start + width * f64::from(panel);
    // The rule's tolerance is absolute, so the integrand is scaled to order one.
    let scale = (0..count).map(|panel| f(edge(panel) + 0.37 * width).abs()).fold(f64::MIN_POSITIVE, f64::max);
    let over = |panel: u32| {
        let (low, high, is_finite) = (edge(panel), edge(panel + 1), Cell::new(true));
        let watched = |x: f64| {
            let value = f(x) / scale;
            // The rule counts such a value as 0, which is right only where a node rounds onto a singular end.
            is_finite.set(is_finite.get() && (value.is_finite() || x <= low || x >= high));
            value
        };
        let sum = quadrature::integrate(watched, low, high, 1e-13);
        if is_finite.get() && sum.error_estimate <= UNCONVERGED * width { sum.integral } else { f64::NAN }
    };
    (0..count).map(over).sum::<f64>() * scale
}

/// A node of the tanh-sinh rule on (0, 1). It knows its distance from both ends, where integrands are singular.
#[derive(Clone, Copy)]
pub struct Node {
    pub from_zero: f64,
    pub from_one: f64,
    pub weight: f64,
}

/// The nodes for nested integrals, at a step that leaves 10⁻¹⁴ and out to weights of 10⁻²⁰.
pub fn unit_interval() -> Vec<Node> {
    const STEP: f64 = 1.0 / 20.0;
    let node = |index: i32| {
        let s = STEP * f64::from(index);
        let [from_zero, from_one] = [-PI, PI].map(|rate| (1.0 + (rate * s.sinh()).exp()).recip());
        Node { from_zero, from_one, weight: STEP * PI * s.cosh() * from_zero * from_one }
    };
    (-68..=68).map(node).collect()
}

/// ∫ f from 0 to `end`, beyond which f is negligible.
pub fn integral(end: f64, f: impl Fn(f64) -> f64) -> f64 {
    panels(0.0, end / 8.0, 8, f)
}

/// ∫ f from `start` to ∞ for f that oscillates like a Bessel function: partial
/// sums over half periods, averaged repeatedly.
pub fn oscillating(start: f64, f: impl Fn(f64) -> f64) -> f64 {
    let mut sums: Vec<f64> = (0..40)
        .scan(0.0, |sum, n| Some(std::mem::replace(sum, *sum + panels(start + PI * f64::from(n), PI, 1, &f))))
        .collect();
    for _ in 0..20 {
        sums = sums.windows(2).map(|pair| pair[0].midpoint(pair[1])).collect();
    }
    sums[sums.len() - 1]
}

/// The upper half of the loop C around the negative axis, as the parabola
/// w = μ(1 + iu)²: each node's √w and its share of dw/(2πi).
pub fn loop_nodes(mu: f64, reach: f64) -> impl Iterator<Item = (Complex, Complex)> {
    const STEP: f64 = 0.12;
    (0..(reach / STEP) as u32).map(move |node| {
        let direction = Complex::new(1.0, STEP * (f64::from(node) + 0.5));
        (mu.sqrt() * direction, mu * direction * STEP / PI)
    })
}

/// ∫_C dw/(2πi) eʷ f(√w), for f that is real on the positive axis.
pub fn hankel(f: impl Fn(Complex) -> Complex) -> f64 {
    loop_nodes(2.0, 4.8).map(|(root, weight)| 2.0 * (weight * (root * root).exp() * f(root)).re).sum()
}

/// ∫_C dw/(2πi) wⁿ eʷ f(√w)/(w + x)².
pub fn propagated(x: f64, n: i32, f: impl Fn(Complex) -> Complex) -> f64 {
    hankel(|root| root.powi(2 * n) * f(root) / (root * root + x).powu(2))
}

/// The inner integral of (A.8), with `kernel` for the bracket, over s√x.
fn inner(x: f64, s: f64, kernel: impl Fn(Complex) -> Complex) -> f64 {
    propagated(x, 1, |root| root * kernel(root * s)) / (s * x.sqrt())
}

/// The form of (A.8): `bessel` stands for J₁, and the kernel decays like e^(−rt) or faster.
pub fn rescaled(x: f64, r: f64, bessel: impl Fn(f64) -> f64, kernel: impl Fn(Complex) -> Complex) -> f64 {
    // No panel holds more than two periods of J₁.
    let (end, count) = (27.0 / r.min(3.0), 8 + 2 * x.sqrt() as u32);
    panels(0.0, end / f64::from(count), count, |s| bessel(s * x.sqrt()) * inner(x, s, &kernel))
}

/// The form of (A.6) and (A.21), on a loop of its own.
fn unscaled(x: f64, r: f64, bessel: impl Fn(f64) -> f64, kernel: impl Fn(Complex) -> Complex) -> f64 {
    let mu = 3.0 / x;
    let around = |t: f64| {
        let term = |(root, weight): (Complex, Complex)| {
            weight * root.powu(3) * (x * root * root).exp() / (root * root + 1.0).powu(2) * kernel(root * t)
        };
        2.0 * loop_nodes(mu, 4.0).map(term).sum::<Complex>().re
    };
    integral(50.0 / (r.min(3.0) * mu.sqrt()), |t| bessel(t) / t * around(t))
}

/// (A.1).
pub fn n1(x: f64) -> f64 {
    let f = |t: f64| (1.0 - x * t) * (-x * t).exp() * t.ln() * (1.0 - t).abs().ln();
    integral(1.0, f) + panels(1.0, 6.0 / x, 8, f)
}

/// (A.6).
pub fn n2(r: f64, x: f64) -> f64 {
    unscaled(x, r, j1, |z| subtracted(r, z))
}

/// (A.21).
pub fn n3(r: f64, x: f64) -> f64 {
    unscaled(x, r, j1_remainder, |z| counterterm(r, z))
}

/// L₁ of (A.25), for r = 1.
pub fn l1(x: f64) -> f64 {
    let (corner, weight) = (x.sqrt().recip(), |s| inner(x, s, |z| counterterm(1.0, z)));
    panels(0.0, corner, 1, |s| j1_remainder(s / corner) * weight(s))
        + panels(corner, 4.0, 9, |s| j1(s / corner) * weight(s))
}

/// L₂ of (A.26), for r = 1, integrated in log s.
pub fn l2(x: f64) -> f64 {
    let integrand =
        |s: f64| (-0.5 * s * x.sqrt() + (s * x.sqrt()).powi(3) / 16.0) * inner(x, s, |z| counterterm(1.0, z));
    let start = -0.5 * x.ln();
    panels(start, (40f64.ln() - start) / 12.0, 12, |log| log.exp() * integrand(log.exp()))
}

/// ∫ dt/t (t/2)²ⁿ⁺¹ kernel(t)/(n! (n+1)!) for n below `count`, as (A.13) needs them.
pub fn scaled_moments(count: u32, kernel: impl Fn(Complex) -> Complex) -> Vec<f64> {
    let moment = |n: u32| {
        let factorials: f64 = (1..=n).map(|j| f64::from(j * (j + 1))).product();
        integral(40.0 + 2.0 * f64::from(n), |t| (t / 2.0).powi(2 * n as i32) * kernel(t.into()).re)
            / (2.0 * factorials)
    };
    (0..count).map(moment).collect()
}

/// Σₖ (−x)ᵏ/k! Σₙ (k + 1 − n) momentₙ, the shape of (A.13) and (A.22).
pub fn double_series(x: f64, moments: &[f64]) -> f64 {
    taylor(x, moments.len(), |k| {
        moments[..=k].iter().enumerate().map(|(n, moment)| (k + 1 - n) as f64 * moment).sum()
    })
}

/// Σ c(k) (−x)ᵏ/k! over so many terms.
pub fn taylor(x: f64, terms: usize, c: impl Fn(usize) -> f64) -> f64 {
    (0..terms).rev().fold(0.0, |sum, k| c(k) - sum * x / (k + 1) as f64)
}

/// (A.41), with `factor` before the K₂ + K₀ of its first part. The paper has 1 there.
pub fn fourier_transform(rho: f64, factor: f64) -> f64 {
    let real = |bracket: &dyn Fn(Complex) -> Complex| {
        integral(24.0, |s| (k1_cubed(s.into()) * bracket(s.into())).re / s)
    };
    let even = real(&|s| s * (i_from(2, s, 1) + i_from(0, s, 2)));
    let odd = real(&|s| i_from(1, s, 2));
    // K₁, K₂ + K₀, I₁ and I₂ + I₀.
    let bessels = |z: Complex| {
        let [k0, k1] = k01(z);
        [k1, 2.0 * (k0 + k1 / z), i_from(1, z, 0), i_from(2, z, 0) + i_from(0, z, 0)]
    };
    let first = hankel(|root| {
        let [k1, k_sum, ..] = bessels(root * rho);
        root * root * (factor * k_sum * odd - k1 / root * even)
    });
    let second = panels(rho, 4.0, 3, |s| {
        hankel(|root| {
            let ([k1, k_sum, i1, i_sum], at_s) = (bessels(root * rho), bessels(root * s));
            root * root
                * at_s[0].powu(3)
                * (k1 * at_s[3] + i1 * at_s[1] - rho / s * (i_sum * at_s[0] + k_sum * at_s[2]))
        })
    });
    (first + second) / (16.0 * PI * PI * rho)
}
