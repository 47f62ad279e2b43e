//! The formulas of sections 2 and 4, each written once for numbers and series.

use super::Order;
use super::inputs::epsilon_exponents;
use crate::Result;
use crate::exact::{Exact, Scalar, Series};

/// What the asymptotic forms of f(ρ) depend on.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Parameters<T> {
    /// The dimension d.
    pub dimension: T,
    /// The size exponent ν.
    pub nu: T,
    /// The entropic exponent γ.
    pub gamma: T,
    /// S_M of (4.17): the two-point function has its pole at Q² = −S_M.
    pub mass: T,
    /// S_Z of (4.18), the reciprocal of the residue at that pole.
    pub inverse_residue: T,
    /// b₂ of (4.5).
    pub b2: T,
}

impl Parameters<Series<Exact>> {
    /// In d = 4 − ε: the exponents through ε³, and the rest through ε².
    ///
    /// # Errors
    /// Only if a step of the exact arithmetic is undefined.
    pub fn epsilon_expansion() -> Result<Self> {
        Order::Second.parameters()
    }
}

impl Order {
    /// In d = 4 − ε: the exponents to one order more, and the rest to this order.
    ///
    /// # Errors
    /// If the formula has a pole at these exponents, or its result cannot be represented in `T`.
    pub fn parameters(self) -> Result<Parameters<Series<Exact>>> {
        let [nu, gamma] = epsilon_exponents()?.map(|series| series.truncated(self.end() + 1));
        Ok(Parameters {
            dimension: -Series::variable(self.end() + 1) + 4,
            nu,
            gamma,
            mass: self.mass()?,
            inverse_residue: self.inverse_residue()?,
            b2: self.inverse_coefficient(2)?,
        })
    }
}

impl<T: Scalar> Parameters<T> {
    /// These exponents, with the Gaussian S_M = S_Z = 1 and b₂ = 0.
    pub fn new(dimension: T, nu: T, gamma: T) -> Self {
        Self { dimension, nu, gamma, mass: T::integer(1), inverse_residue: T::integer(1), b2: T::integer(0) }
    }

    /// Converts every member.
    pub(crate) fn map<U>(&self, mut f: impl FnMut(&T) -> Result<U>) -> Result<Parameters<U>> {
        Ok(Parameters {
            dimension: f(&self.dimension)?,
            nu: f(&self.nu)?,
            gamma: f(&self.gamma)?,
            mass: f(&self.mass)?,
            inverse_residue: f(&self.inverse_residue)?,
            b2: f(&self.b2)?,
        })
    }

    fn d(&self) -> T {
        self.dimension.clone()
    }

    fn one_minus_nu(&self) -> T {
        -self.nu.clone() + 1
    }

    fn pi(&self) -> Result<T> {
        self.nu.lift(&Exact::pi())
    }

    /// The power in the exponential of the tail, δ of (2.9).
    ///
    /// # Errors
    /// If the formula has a pole at these exponents, or its result cannot be represented in `T`.
    pub fn delta(&self) -> Result<T> {
        self.one_minus_nu().recip()
    }

    /// The power of ρ at small ρ, θ of (2.12).
    ///
    /// # Errors
    /// If the formula has a pole at these exponents, or its result cannot be represented in `T`.
    pub fn theta(&self) -> Result<T> {
        (self.gamma.clone() - 1).over(&self.nu)
    }

    /// The power of ρ at large ρ, σ of (2.10).
    ///
    /// # Errors
    /// If the formula has a pole at these exponents, or its result cannot be represented in `T`.
    pub fn sigma(&self) -> Result<T> {
        Ok((self.d() * &self.nu - &self.gamma + 1 - self.d() / 2) * self.delta()?)
    }

    /// The same for the wall-to-wall distribution, σ_w of (2.28).
    ///
    /// # Errors
    /// If the formula has a pole at these exponents, or its result cannot be represented in `T`.
    pub fn sigma_wall(&self) -> Result<T> {
        Ok((T::ratio(1, 2) + &self.nu - &self.gamma) * self.delta()?)
    }

    /// η of (4.9).
    ///
    /// # Errors
    /// If the formula has a pole at these exponents, or its result cannot be represented in `T`.
    pub fn eta(&self) -> Result<T> {
        Ok(-self.gamma.over(&self.nu)? + 2)
    }

    /// α of (4.10).
    pub fn alpha(&self) -> T {
        -self.d() * &self.nu + 2
    }

    /// κ = Γ(γ + 2ν)/Γ(γ), the squared ratio of the two correlation lengths.
    ///
    /// # Errors
    /// If the formula has a pole at these exponents, or its result cannot be represented in `T`.
    pub fn kappa(&self) -> Result<T> {
        (self.nu.clone() * 2 + &self.gamma).gamma()?.over(&self.gamma.gamma()?)
    }

    /// The area of the unit sphere, S_d of (2.7).
    ///
    /// # Errors
    /// If the formula has a pole at these exponents, or its result cannot be represented in `T`.
    pub fn sphere_area(&self) -> Result<T> {
        (self.pi()?.pow(&(self.d() / 2))? * 2).over(&(self.d() / 2).gamma()?)
    }

    /// Γ[(1 − ν)(2k + d + θ)], to which the moments of the ansatz are proportional.
    fn ansatz_gamma(&self, k: u32) -> Result<T> {
        ((self.theta()? + self.d() + i64::from(2 * k)) * self.one_minus_nu()).gamma()
    }

    fn log_ansatz_decay(&self) -> Result<T> {
        Ok(self.ansatz_gamma(1)?.over(&(self.ansatz_gamma(0)? * self.d() * 2))?.ln()? * self.delta()? / 2)
    }

    /// D_ph of (2.17).
    ///
    /// # Errors
    /// If the formula has a pole at these exponents, or its result cannot be represented in `T`.
    pub fn ansatz_decay(&self) -> Result<T> {
        self.log_ansatz_decay()?.exp()
    }

    /// f_ph of (2.18).
    ///
    /// # Errors
    /// If the formula has a pole at these exponents, or its result cannot be represented in `T`.
    pub fn ansatz_amplitude(&self) -> Result<T> {
        let power = (self.log_ansatz_decay()? * (self.theta()? + self.d()) * self.one_minus_nu()).exp()?;
        (power * self.delta()?).over(&(self.sphere_area()? * self.ansatz_gamma(0)?))
    }

    /// The ansatz's value for f₀, which is f_ph 2^θ.
    ///
    /// # Errors
    /// If the formula has a pole at these exponents, or its result cannot be represented in `T`.
    pub fn ansatz_origin_amplitude(&self) -> Result<T> {
        Ok(self.nu.lift(&Exact::integer(2))?.pow(&self.theta()?)? * self.ansatz_amplitude()?)
    }

    /// M₂ₖ of the ansatz, (4.52).
    ///
    /// # Errors
    /// If the formula has a pole at these exponents, or its result cannot be represented in `T`.
    pub fn ansatz_moment(&self, k: u32) -> Result<T> {
        let ratio = self.ansatz_gamma(0)?.over(&self.ansatz_gamma(1)?)?;
        (self.ansatz_gamma(k)? * ratio.powi(k)).over(&self.ansatz_gamma(0)?)
    }

    /// A* of (4.19), the amplitude of the two-point function at large distance.
    ///
    /// # Errors
    /// If the formula has a pole at these exponents, or its result cannot be represented in `T`.
    pub fn pole_amplitude(&self) -> Result<T> {
        let logarithm = (self.pi()? * 2).ln()? * (self.d() - 1) / -2 + self.mass.ln()? * (self.d() - 3) / 4;
        logarithm.exp()?.over(&(self.inverse_residue.clone() * 2))
    }

    /// log(ν² S_M/κ), the scale of the saddle point in (4.24).
    fn log_saddle(&self) -> Result<T> {
        (self.nu.powi(2) * &self.mass).over(&self.kappa()?)?.ln()
    }

    /// D of (2.8), by (4.32).
    ///
    /// # Errors
    /// If the formula has a pole at these exponents, or its result cannot be represented in `T`.
    pub fn tail_decay(&self) -> Result<T> {
        Ok(self.one_minus_nu().over(&self.nu)? * (self.log_saddle()? * self.delta()? / 2).exp()?)
    }

    fn log_tail_amplitude(&self) -> Result<T> {
        let (d, twice_gamma) = (self.d(), self.gamma.clone() * 2);
        let saddle = (self.nu.powi(2) * &self.mass).ln()? * ((d.clone() + 1) * &self.nu - &twice_gamma + 1)
            - self.kappa()?.ln()? * (d.clone() + 2 - twice_gamma);
        Ok(self.gamma.gamma()?.over(&(self.inverse_residue.clone() * 2))?.ln()?
            + self.mass.ln()? * (d.clone() - 3) / 4
            - (self.pi()? * 2).ln()? * d / 2
            - self.one_minus_nu().ln()? / 2
            + saddle * self.delta()? / 4)
    }

    /// f∞ of (2.8), by (4.33).
    ///
    /// # Errors
    /// If the formula has a pole at these exponents, or its result cannot be represented in `T`.
    pub fn tail_amplitude(&self) -> Result<T> {
        self.log_tail_amplitude()?.exp()
    }

    /// f_w,∞ of (2.27), by (4.58).
    ///
    /// # Errors
    /// If the formula has a pole at these exponents, or its result cannot be represented in `T`.
    pub fn wall_amplitude(&self) -> Result<T> {
        let width = (self.pi()? * &self.nu * 2).ln()? - self.log_saddle()? * self.delta()? / 2;
        (self.log_tail_amplitude()? + width * (self.d() - 1) / 2).exp()
    }

    /// f̃∞/f₀, from (2.15).
    ///
    /// # Errors
    /// If the formula has a pole at these exponents, or its result cannot be represented in `T`.
    pub fn fourier_over_origin(&self) -> Result<T> {
        Ok((self.pi()? * 4).pow(&(self.d() / 2))?
            * ((self.theta()? + self.d()) / 2).gamma()?
            * (self.theta()? / -2).recip_gamma()?)
    }

    /// f̃∞/D₁, from (4.25) with sin(πz) Γ(z)/π = 1/Γ(1 − z).
    ///
    /// # Errors
    /// If the formula has a pole at these exponents, or its result cannot be represented in `T`.
    pub fn fourier_over_d1(&self) -> Result<T> {
        Ok(self.gamma.gamma()?
            * (self.alpha() - 1).recip_gamma()?
            * self.kappa()?.pow(&((self.theta()? + self.d()) / -2))?)
    }

    /// f₀/D₁, (4.30).
    ///
    /// # Errors
    /// If the formula has a pole at these exponents, or its result cannot be represented in `T`.
    pub fn origin_over_d1(&self) -> Result<T> {
        self.fourier_over_d1()?.over(&self.fourier_over_origin()?)
    }

    /// M₂ₖ* of (4.51), which neglects b₃, b₄, … and is exact for k = 2.
    ///
    /// # Errors
    /// If the formula has a pole at these exponents, or its result cannot be represented in `T`.
    pub fn moment(&self, k: u32) -> Result<T> {
        self.moment_from(k, -self.b2.clone() * (i64::from(k) - 1) + 1)
    }

    /// M₂ₖ*, given the coefficient dₖ of (−Q²)ᵏ in the two-point function.
    ///
    /// # Errors
    /// If the formula has a pole at these exponents, or its result cannot be represented in `T`.
    pub fn moment_from(&self, k: u32, two_point: T) -> Result<T> {
        let mut product = two_point * self.kappa()?.powi(k) * self.gamma.gamma()?;
        for j in 0..i64::from(k) {
            product = product * (self.d() + 2 * j).over(&self.dimension)? * (j + 1);
        }
        product.over(&(self.nu.clone() * i64::from(2 * k) + &self.gamma).gamma()?)
    }
}
