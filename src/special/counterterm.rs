//! The subtraction H_r of (A.7) and its Mellin transform Ĥ_r of (A.23).

use rug::Rational;

use super::moments::{divergent_moments, normalization};
use crate::Result;
use crate::error::require;
use crate::exact::{Exact, Scalar, Series, Symbol};
use crate::precise::{Real, Scaled, digamma, signed_ln_gamma};

/// H_r(t) = e^(−rt) [1/t³ + r/t² + (r²/2 − ¾ + ³⁄₂ℓ)/t + r(r²/6 − ¾ + ³⁄₂ℓ)], ℓ = log(t/2) + γ_E.
pub fn value(r: &Rational, t: &Rational, bits: u32) -> Result<Scaled> {
    require!(*t != 0, Pole, "the argument must be positive: there is a pole at 0");
    let (r, t) = (Real::exact(r.clone(), bits + 64), Real::exact(t.clone(), bits + 64));
    let shared = ((t.clone() / 2).ln()? + t.lift(&Symbol::Euler.into())?) * 3 / 2 - Real::ratio(3, 4);
    let inverse = t.recip()?;
    let singular = ((inverse.clone() + &r) * &inverse + r.powi(2) / 2 + &shared) * inverse;
    Scaled::exponential(singular + (r.powi(2) / 6 + shared) * &r, -(r * t))
}

/// Ĥ_r(2n + 2) divided by Γ(2n) r⁻²ⁿ, given `logarithm` = ψ(2n) + γ_E − log 2r.
fn bracket<T: Scalar>(n: &T, r: &T, logarithm: T) -> Result<T> {
    let (square, twice) = (r.powi(2), n.clone() * 2);
    Ok(square.over(&(twice.clone() - 2))?
        + square.clone() / 2
        + T::ratio(3, 4)
        + (square / 6 - T::ratio(3, 4)) * &twice
        + (twice + 1) * logarithm * 3 / 2)
}

/// Ĥ_r(z) = ∫ tᶻ⁻² H_r(t) dt for z > 4, and its continuation below.
pub fn mellin(r: &Rational, z: &Rational, bits: u32) -> Result<Scaled> {
    require!(![0, 2, 4].iter().any(|pole| z == pole), Pole, "Gamma has a pole there, at z = {z}");
    let bits = bits + 64;
    let radius = Real::exact(r.clone(), bits);
    if *z == 1 {
        // H_r has no 1/t² or constant term, so the poles of the Γ's cancel here.
        let limit = continued_mellin(Exact::ratio(-1, 2))?.coefficient(0)?;
        return Ok(substitute_r(&limit, &radius)?.into());
    }
    let twice_n = Rational::from(z - 2);
    let n = Real::exact(twice_n.clone(), bits) / 2;
    let logarithm = digamma(&twice_n, bits)? + n.lift(&Symbol::Euler.into())? - (radius.clone() * 2).ln()?;
    let (sign, ln_gamma) = signed_ln_gamma(&twice_n, bits)?;
    Scaled::exponential(bracket(&n, &radius, logarithm)? * sign, ln_gamma - radius.ln()? * n * 2)
}

/// Ĥ_r(2n + 2) at n = `centre` + δ, with r left open.
fn continued_mellin(centre: Exact) -> Result<Series<Exact>> {
    let n = Series::variable(4) + Series::constant(centre);
    let r = n.lift(&Symbol::R.into())?;
    let gamma = (n.clone() * 2).gamma()?;
    let digamma = gamma.derivative().over(&gamma)? / 2;
    let logarithm = digamma + n.lift(&Symbol::Euler.into())? - (r.clone() * 2).ln()?;
    Ok(bracket(&n, &r, logarithm)? * gamma * r.pow(&(n * -2))?)
}

/// μₙ = ∫ t²ⁿ (K₁³ − H_r) dt for n = 0 and 1, where only the difference converges.
pub fn subtracted_moments() -> Result<[Exact; 2]> {
    let [m0, m1] = divergent_moments()?;
    let finite = |moment: Series<Exact>, n| {
        let difference = moment - continued_mellin(Exact::integer(n))?;
        require!(difference.valuation() >= 0, Failed, "H_r leaves a pole in moment {n}");
        difference.coefficient(0)
    };
    Ok([finite(m0, 0)?, finite(m1, 1)?])
}

/// The value of a closed form that may hold r and log r.
pub(super) fn substitute_r<T: Scalar>(value: &Exact, r: &T) -> Result<T> {
    let mut sum = T::integer(0);
    for (monomial, coefficient) in value.split(&[Symbol::R, Symbol::LogR]) {
        let power = r.powi(monomial[0].unsigned_abs());
        let power = if monomial[0] < 0 { power.recip()? } else { power };
        let logarithm = if monomial[1] > 0 { r.ln()?.powi(monomial[1] as u32) } else { T::integer(1) };
        sum = sum + r.lift(&coefficient)? * power * logarithm;
    }
    Ok(sum)
}

/// hₙ = Ĥ_r(2n + 2)/(4ⁿ n! (n+1)!), the counterpart of uₙ, from one n to the next.
pub(super) struct ReducedMellin<T> {
    pub n: T,
    r: T,
    /// Γ(2n) r⁻²ⁿ/(4ⁿ n! (n+1)!).
    scale: T,
    /// ψ(2n) + γ_E − log 2r.
    logarithm: T,
}

/// What changes from n to n + 1.
struct Step<T> {
    scale_falls_by: T,
    logarithm_rises_by: T,
}

impl<T: Scalar> ReducedMellin<T> {
    /// Starts at `n`, where `harmonic` is ψ(2n) + γ_E.
    pub fn new(n: T, r: T, harmonic: T) -> Result<Self> {
        let scale = ((n.clone() * 2).gamma()? * r.pow(&(n.clone() * -2))?).over(&normalization(&n)?)?;
        Ok(Self { logarithm: harmonic - (r.clone() * 2).ln()?, n, r, scale })
    }

    fn step(&self) -> Result<Step<T>> {
        let n = || self.n.clone();
        let inverse = (n() * (n() * 2 + 1)).recip()?;
        Ok(Step {
            scale_falls_by: (n() + 1) * (n() + 2) * (self.r.powi(2) * 2) * &inverse,
            // 1/2n + 1/(2n + 1), without two more divisions.
            logarithm_rises_by: (n() * 2 + T::ratio(1, 2)) * inverse,
        })
    }

    fn current(&self) -> Result<T> {
        Ok(bracket(&self.n, &self.r, self.logarithm.clone())? * &self.scale)
    }

    /// Returns hₙ and moves to n + 1.
    pub fn ascend(&mut self) -> Result<T> {
        let (value, step) = (self.current()?, self.step()?);
        self.scale = self.scale.over(&step.scale_falls_by)?;
        self.logarithm = step.logarithm_rises_by + &self.logarithm;
        self.n = self.n.clone() + 1;
        Ok(value)
    }

    /// Returns hₙ and moves to n − 1.
    pub fn descend(&mut self) -> Result<T> {
        let value = self.current()?;
        self.n = self.n.clone() - 1;
        let step = self.step()?;
        self.scale = step.scale_falls_by * &self.scale;
        self.logarithm = -step.logarithm_rises_by + &self.logarithm;
        Ok(value)
    }
}
