//! One curve, given by its moments, and their inversion.
//!
//! All the kinds are Mellin–Barnes integrals of the same cₖ, with y = ρ²/4:
//!
//! | Kind | ∫ dk/(2πi) of cₖ times |
//! |---|---|
//! | density | (4π)^(−d/2) Γ(d/2 + k) y^(−k−d/2) |
//! | distance | Γ(d/2 + k) y^(−k−1/2)/Γ(d/2) |
//! | wall | the same with d = 1 |
//! | cumulative | −Γ(d/2 + k) y⁻ᵏ/(k Γ(d/2)) |
//! | Fourier | Γ(−k) Q²ᵏ |
//!
//! The contour is a vertical line near the saddle, where nothing cancels, so
//! the midpoint rule keeps its relative accuracy far into both tails.

use std::f64::consts::{LN_2, PI, TAU};
use std::sync::Arc;

use num_complex::Complex64 as Complex;

use super::Kind;
use super::contour::{Contour, Line, Wide};
use super::epsilon::Continued;
use super::moments::{Ansatz, Moments, StretchedExponential, Tail, ln_rising, usual_pole_gap};
use crate::error::require;
use crate::precise::complex::ln_gamma;
use crate::theory::Central;
use crate::theory::spectral::{Closure, Spectrum};
use crate::{Error, Result};

/// The quadrature aims at a relative error of exp(−PRECISION).
const PRECISION: f64 = 36.0;
/// Where the depth Dρ^δ exceeds this, f is below 10⁻⁴⁰⁰⁰ and is given as zero.
const DEEPEST_TAIL: f64 = 1e4;
/// Beyond this depth the density is too small for a double.
pub(crate) const UNDERFLOW_DEPTH: f64 = 800.0;
/// A line a distance c off the saddle cancels a factor x^(±2c). With c·|log x| held to this, that is e⁵ at most.
const MOST_CANCELLATION: f64 = 2.5;
/// Near x = 1 that allows any distance. This one keeps the line inside the narrowest strip between poles.
const USUAL_CLEARANCE: f64 = 0.15;

/// Makes, for each independent source of error, the curves that show it.
type Variations = Arc<dyn Fn() -> Result<Vec<Vec<Mellin>>> + Send + Sync + std::panic::RefUnwindSafe>;

/// A curve as its Mellin transform.
#[derive(Clone)]
pub(crate) struct Mellin {
    pub moments: Arc<dyn Moments>,
    pub tail: Arc<dyn Tail>,
    pub dimension: f64,
    pub theta: f64,
    variations: Option<Variations>,
}

impl std::fmt::Debug for Mellin {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        self.moments.fmt(f)
    }
}

impl Moments for Spectrum {
    fn exponents(&self) -> Central {
        self.exponents()
    }

    fn ln_coefficient(&self, k: Complex) -> Complex {
        self.ln_coefficient(k)
    }

    fn pole_gap(&self) -> f64 {
        usual_pole_gap(self.exponents().nu).min(self.room_past_first_pole())
    }
}

impl Mellin {
    pub fn new(moments: Arc<dyn Moments>, tail: Arc<dyn Tail>) -> Self {
        let Central { dimension, nu, gamma } = moments.exponents();
        Self { moments, tail, dimension, theta: (gamma - 1.0) / nu, variations: None }
    }

    /// The same curve, with a way to make those that show its error.
    pub fn varied_by(
        self,
        variations: impl Fn() -> Result<Vec<Vec<Self>>> + Send + Sync + std::panic::RefUnwindSafe + 'static,
    ) -> Self {
        Self { variations: Some(Arc::new(variations)), ..self }
    }

    /// For each independent source of error in the model, the curves that show it.
    pub fn variations(&self) -> Result<Vec<Vec<Self>>> {
        self.variations.as_ref().map_or(Ok(Vec::new()), |make| make())
    }

    /// Its error is the spread over the closures.
    pub fn spectral(spectrum: Spectrum) -> Self {
        let exponents = spectrum.exponents();
        let tail = StretchedExponential { nu: exponents.nu, ln_decay: spectrum.ln_tail_decay() };
        let other = move |closure| Self::spectral(Spectrum::solve(exponents, closure));
        Self::new(Arc::new(spectrum), Arc::new(tail))
            .varied_by(move || Ok(vec![Closure::ALTERNATIVES.map(other).into()]))
    }

    pub fn ansatz(exponents: Central) -> Result<Self> {
        let Central { dimension, nu, gamma } = exponents;
        require!(dimension * nu + gamma > 1.0, Invalid, "the ansatz cannot be normalized unless theta > -d");
        let ansatz = Ansatz::new(exponents);
        Ok(Self::new(Arc::new(ansatz), Arc::new(ansatz.tail)))
    }

    pub fn epsilon(dimension: f64, order: i32) -> Result<Self> {
        let moments = Continued::new(4 - dimension as i64, order)?;
        let gaussian = Ansatz::new(moments.exponents());
        Ok(Self::new(Arc::new(moments), Arc::new(gaussian.tail)))
    }

    /// log ⟨ρ²ᵏ⟩ at the nodes of a line, one after another.
    pub fn ln_moments_along(&self, line: Line) -> impl FnMut(Complex) -> Complex {
        let mut ln_coefficient = self.moments.along(line);
        move |k| ln_coefficient(k) + ln_rising(self.dimension, k) + 2.0 * LN_2 * k
    }

    /// cₖ at a real k; a small step off the axis steps around removable poles.
    fn coefficient(&self, k: f64) -> f64 {
        self.moments.ln_coefficient(Complex::new(k, 1e-7)).exp().re
    }

    /// log ⟨ρ²ᵏ⟩.
    pub fn ln_moment(&self, k: Complex) -> Complex {
        self.moments.ln_coefficient(k) + ln_rising(self.dimension, k) + 2.0 * LN_2 * k
    }

    /// ⟨ρˢ⟩, or `None` where it diverges.
    pub fn moment(&self, s: f64) -> Option<f64> {
        (s > -self.dimension - self.theta).then(|| self.ln_moment(Complex::new(s / 2.0, 1e-7)).exp().re)
    }

    /// The line for one argument, and the constant that the integral along it lacks.
    pub(super) fn line(&self, kind: Kind, x: f64) -> (Line, f64) {
        let pole = match kind {
            Kind::Wall => -0.5 * (self.dimension + self.theta).min(1.0),
            // The expansion in ε has the first pole of four dimensions.
            Kind::Fourier if !self.moments.is_a_distribution() => -2.0,
            _ => -0.5 * (self.dimension + self.theta),
        };
        // The saddle of Γ(z) depth⁻ᶻ is near z = 1/log(1 + 1/depth). Close to the pole
        // the line keeps a distance, which costs few digits and saves many nodes.
        let least_clearance = (MOST_CANCELLATION / x.ln().abs()).min(USUAL_CLEARANCE);
        let (depth, slope) = (self.tail.depth(x), 2.0 * (1.0 - self.tail.nu()));
        let distance = (depth.recip().ln_1p().recip() / slope).max(least_clearance);
        let line = |abscissa: f64, clearance: f64| {
            // The step must resolve both the nearest pole and the width of the saddle.
            let frequency = PRECISION / clearance + (2.0 * PRECISION * slope / distance.max(1.0)).sqrt();
            Line { abscissa, step: TAU / frequency }
        };
        // The cumulative and Fourier integrands have another pole at 0. A line between the two stops halfway.
        let [past_pole, in_strip] = [distance, least_clearance].map(|offset| offset.min(-pole / 2.0));
        match kind {
            Kind::Density | Kind::Distance | Kind::Wall => (line(pole + distance, distance), 0.0),
            Kind::Cumulative if pole + distance > 0.5 => (line(pole + distance, pole + distance), 1.0),
            Kind::Cumulative => (line(pole + past_pole, past_pole), 0.0),
            Kind::Fourier if x < 1.0 => (line(-in_strip, in_strip), 0.0),
            Kind::Fourier => (line(pole + in_strip, in_strip), 0.0),
        }
    }

    pub(super) fn contour(&self, kind: Kind, line: Line) -> Result<Contour> {
        let shift = match kind {
            Kind::Density => self.dimension / 2.0,
            Kind::Distance | Kind::Wall => 0.5,
            Kind::Cumulative | Kind::Fourier => 0.0,
        };
        let ln_kernel = |k: Complex| match kind {
            Kind::Density | Kind::Wall => ln_gamma(k + shift) - shift * (4.0 * PI).ln(),
            Kind::Distance => ln_rising(self.dimension, k),
            Kind::Cumulative => ln_rising(self.dimension, k) - (-k).ln(),
            Kind::Fourier => ln_gamma(-k),
        };
        let mut ln_coefficient = self.moments.along(line);
        // Two more e-folds allow for the nodes beyond the last.
        Contour::new(line, shift, PRECISION + 2.0, |k| ln_coefficient(k) + ln_kernel(k))
    }

    fn at_origin(&self, kind: Kind) -> Result<f64> {
        let gaussian = |d: f64| self.coefficient(-d / 2.0) * (4.0 * PI).powf(-d / 2.0);
        match kind {
            Kind::Cumulative => Ok(0.0),
            Kind::Fourier => Ok(1.0),
            Kind::Distance if self.dimension + self.theta > 1.0 => Ok(0.0),
            Kind::Wall if self.dimension + self.theta > 1.0 => Ok(gaussian(1.0)),
            Kind::Density if !self.moments.gives_contact_density() => Err(Error::Pole(
                "the density of contact is not derived at a finite z or inside the chain, so the curve has no value at 0".into(),
            )),
            Kind::Density if self.theta > 0.0 => Ok(0.0),
            Kind::Density if self.theta == 0.0 => Ok(gaussian(self.dimension)),
            _ => Err(Error::Pole("the curve diverges at 0 for these exponents".into())),
        }
    }

    /// The curve at a finite x ≥ 0.
    pub(super) fn at(&self, kind: Kind, x: f64) -> Result<Wide> {
        if x == 0.0 {
            let value = self.at_origin(kind)?;
            return Ok(Wide::plain(value, if kind == Kind::Fourier { 0.0 } else { 1e-12 * value }));
        } else if kind != Kind::Fourier && self.tail.depth(x) > DEEPEST_TAIL {
            return Ok(Wide::plain(if kind == Kind::Cumulative { 1.0 } else { 0.0 }, 0.0));
        }
        let (line, constant) = self.line(kind, x);
        let logarithm = if kind == Kind::Fourier { -2.0 * x.ln() } else { 2.0 * (x.ln() - LN_2) };
        let integral = self.contour(kind, line)?.integrate(logarithm);
        Ok(match constant {
            0.0 => integral,
            _ => Wide::plain(
                constant + integral.to_f64(),
                integral.noise * integral.ln_scale.exp() + f64::EPSILON,
            ),
        })
    }
}
