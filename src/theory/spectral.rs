//! The spectral approximation: the two-point function as a pole and a
//! three-particle cut, fixed by ν and γ alone.
//!
//! D̃(y) = Z/(y + S_M) + ∫ σ(t)/(t + y) dt from t = 9S_M, with σ = Σ cᵢ t^(−aᵢ), has
//! Taylor coefficients w(k) that continue to all k:
//!
//! w(k) = S_M⁻ᵏ z [1 − 9⁻ᵏ P(k)/∏(aᵢ + k)].
//!
//! Each threshold condition lowers the degree of the polynomial P by one. The sum
//! rules, which are zeros of w, then make P the interpolant of 9ᵏ∏(aᵢ + k). That
//! form stays well conditioned where powers or zeros coincide.

use std::f64::consts::PI;

use num_complex::Complex64 as Complex;

use super::Central;
use crate::Result;
use crate::error::require;
use crate::precise::complex::{ln_gamma, real_ln_gamma};

/// How many powers the spectral density keeps, and how many sum rules it obeys.
/// The remaining conditions make it and its derivatives vanish at threshold.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Closure {
    powers: usize,
    sum_rules: usize,
}

impl Closure {
    /// The closure that gives the central value: six powers, four sum rules.
    pub const CENTRAL: Self = Self { powers: 6, sum_rules: 4 };

    /// The closures whose spread about the central one is the error.
    pub const ALTERNATIVES: [Self; 4] = [
        Self { powers: 3, sum_rules: 2 },
        Self { powers: 4, sum_rules: 3 },
        Self { powers: 5, sum_rules: 3 },
        Self { powers: 7, sum_rules: 5 },
    ];
}

/// One closure, solved for given exponents.
#[derive(Clone, Debug)]
pub struct Spectrum {
    dimension: f64,
    nu: f64,
    gamma: f64,
    /// The powers aᵢ.
    powers: Vec<f64>,
    /// P in Newton's form: each zero of w with its divided difference.
    interpolant: Vec<(f64, f64)>,
    /// z = Z/S_M.
    pole_weight: f64,
    mass: f64,
    ln_gamma_at_zero: f64,
    ln_kappa: f64,
}

/// Where the sum rules make w(k) vanish, in the order they are imposed.
fn zeros(dimension: f64) -> [f64; 6] {
    let half = dimension / 2.0;
    [-1.0, -half, -2.0, -half - 1.0, -3.0, -half - 2.0]
}

/// The divided differences of 9ᵏ∏(aᵢ + k) on nodes in [−3, 0]. By Opitz's formula
/// they are that function of a bidiagonal matrix, applied to the first unit vector.
fn divided_differences(nodes: &[f64], powers: &[f64]) -> Vec<f64> {
    let times_k_plus = |a: f64, v: &[f64]| -> Vec<f64> {
        (0..v.len()).map(|i| (nodes[i] + a) * v[i] + if i > 0 { v[i - 1] } else { 0.0 }).collect()
    };
    // 9ᵏ = 9⁻³ exp((k + 3) log 9), a series of positive terms.
    let mut term: Vec<f64> = (0..nodes.len()).map(|i| if i == 0 { 9f64.powi(-3) } else { 0.0 }).collect();
    let mut sum = term.clone();
    for n in 1..50 {
        term = times_k_plus(3.0, &term).iter().map(|t| t * 9f64.ln() / f64::from(n)).collect();
        sum.iter_mut().zip(&term).for_each(|(s, t)| *s += t);
    }
    powers.iter().fold(sum, |v, &a| times_k_plus(a, &v))
}

impl Spectrum {
    /// Solves the closure in `dimension` d, which need not be whole, or says why
    /// there is no solution.
    ///
    /// # Errors
    /// If the exponents are out of range, or the closure has no solution for them.
    pub fn new(dimension: f64, nu: f64, gamma: f64, closure: Closure) -> Result<Self> {
        require!(
            (2.0..4.0).contains(&dimension),
            Invalid,
            "the dimension must lie in [2, 4), got {dimension}"
        );
        require!(nu > 0.0 && nu < 1.0 && gamma > 0.0, Invalid, "the exponents need 0 < nu < 1 and gamma > 0");
        let failure = format!("the spectral closure fails for nu = {nu}, gamma = {gamma}");
        let is_gaussian = nu == 0.5 && gamma == 1.0;
        require!(dimension * nu > 1.0 || is_gaussian, Failed, "{failure}: it needs nu > 1/d");
        let spectrum = Self::solve(Central { dimension, nu, gamma }, closure);
        require!(
            spectrum.powers[1] < -zeros(dimension)[closure.sum_rules],
            Failed,
            "{failure}: its sum rules cannot make rho^theta the leading power"
        );
        require!(
            spectrum.pole_weight > 0.0 && spectrum.mass > 0.0,
            Failed,
            "{failure}: the pole has no positive weight and mass"
        );
        let at_origin = spectrum.origin_amplitude();
        require!(
            at_origin > 0.0 && at_origin.is_finite(),
            Failed,
            "{failure}: f is not positive at small rho"
        );
        Ok(spectrum)
    }

    /// The solution, with no check that it makes a distribution.
    pub(super) fn solve(Central { dimension, nu, gamma }: Central, closure: Closure) -> Self {
        let (a0, p, q) = (gamma / (2.0 * nu), (dimension * nu - 1.0) / (2.0 * nu), 0.5 / nu);
        let powers = [0.0, p, q, p + q, 2.0 * q, p + 2.0 * q, 3.0 * q].map(|step| a0 + step);
        let (powers, nodes) = (&powers[..closure.powers], &zeros(dimension)[..closure.sum_rules]);
        let ln_gamma_at_zero = real_ln_gamma(gamma);
        let mut spectrum = Self {
            dimension,
            nu,
            gamma,
            powers: powers.to_vec(),
            interpolant: nodes.iter().copied().zip(divided_differences(nodes, powers)).collect(),
            pole_weight: 1.0,
            mass: 1.0,
            ln_gamma_at_zero,
            ln_kappa: real_ln_gamma(gamma + 2.0 * nu) - ln_gamma_at_zero,
        };
        // The two normalizations: w(0) = 1, then w(1) = 1.
        spectrum.pole_weight = spectrum.two_point(Complex::ZERO).re.recip();
        spectrum.mass = spectrum.two_point(Complex::ONE).re;
        spectrum
    }

    pub(super) fn exponents(&self) -> Central {
        Central { dimension: self.dimension, nu: self.nu, gamma: self.gamma }
    }

    /// How far beyond the pole that gives ρ^θ lies the first one that no sum rule cancels.
    pub(super) fn room_past_first_pole(&self) -> f64 {
        -zeros(self.dimension)[self.interpolant.len()] - self.powers[1]
    }

    fn numerator(&self, k: Complex) -> Complex {
        self.interpolant
            .iter()
            .rev()
            .fold(Complex::ZERO, |sum, (node, difference)| sum * (k - node) + difference)
    }

    /// w(k) S_Mᵏ.
    fn weight(&self, k: Complex) -> Complex {
        let poles: Complex = self.powers.iter().map(|a| k + a).product();
        self.pole_weight * (1.0 - (-k * 9f64.ln()).exp() * self.numerator(k) / poles)
    }

    fn two_point(&self, k: Complex) -> Complex {
        self.weight(k) * (-k * self.mass.ln()).exp()
    }

    /// log w(k).
    pub(super) fn ln_two_point(&self, k: Complex) -> Complex {
        self.weight(k).ln() - k * self.mass.ln()
    }

    /// From the pole that gives ρ^θ to the next of w, which at the fixed point the Laplace transform cancels.
    pub(super) fn to_next_power(&self) -> f64 {
        self.powers[2] - self.powers[1]
    }

    /// log[κᵏ Γ(γ) Γ(1 + k)/Γ(γ + 2kν)], the inverse Laplace transform (4.24).
    fn ln_laplace(&self, k: Complex) -> Complex {
        k * self.ln_kappa + self.ln_gamma_at_zero + ln_gamma(k + 1.0)
            - ln_gamma(2.0 * self.nu * k + self.gamma)
    }

    /// log cₖ in f̃ = Σ cₖ(−Q²)ᵏ/k!.
    pub(super) fn ln_coefficient(&self, k: Complex) -> Complex {
        self.ln_laplace(k) + self.ln_two_point(k)
    }

    /// cᵢ, the residue of w at k = −aᵢ.
    fn density_coefficient(&self, i: usize) -> f64 {
        let a = self.powers[i];
        let others: f64 =
            self.powers.iter().enumerate().filter(|(j, _)| *j != i).map(|(_, b)| b - a).product();
        -self.pole_weight * (9.0 * self.mass).powf(a) * self.numerator((-a).into()).re / others
    }

    fn is_gaussian(&self) -> bool {
        self.nu == 0.5 && self.gamma == 1.0
    }

    /// log D of (4.32).
    pub(super) fn ln_tail_decay(&self) -> f64 {
        let nu = self.nu;
        ((1.0 - nu) / nu).ln() + ((nu * nu * self.mass).ln() - self.ln_kappa) / (2.0 * (1.0 - nu))
    }

    /// S_M.
    pub fn mass(&self) -> f64 {
        self.mass
    }

    /// S_Z.
    pub fn inverse_residue(&self) -> f64 {
        (self.pole_weight * self.mass).recip()
    }

    /// b₂ = 1 − w(2).
    pub fn b2(&self) -> f64 {
        1.0 - self.two_point(2.0.into()).re
    }

    /// D₀, D₁ and D₂ of (4.8). They are not finite where a power is whole or
    /// two coincide, since (4.8) then has logarithms.
    pub fn short_distance_amplitudes(&self) -> [f64; 3] {
        [0, 1, 2].map(|i| PI * self.density_coefficient(i) / (PI * self.powers[i]).sin())
    }

    /// The residue of cₖ Γ(`offset` + `sign`·k) at the pole that gives ρ^θ.
    fn leading_residue(&self, offset: f64, sign: f64) -> f64 {
        let k = Complex::from(-self.powers[1]);
        (self.ln_laplace(k) + ln_gamma(offset + sign * k)).exp().re * self.density_coefficient(1)
    }

    /// f₀ of (2.11).
    pub fn origin_amplitude(&self) -> f64 {
        let residue = if self.is_gaussian() { 1.0 } else { self.leading_residue(self.dimension / 2.0, 1.0) };
        residue * (4.0 * PI).powf(-self.dimension / 2.0)
    }

    /// f̃∞ of (2.14).
    pub fn fourier_amplitude(&self) -> f64 {
        if self.is_gaussian() { 0.0 } else { self.leading_residue(0.0, -1.0) }
    }
}
