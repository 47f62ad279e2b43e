//! The flow of the coupling g with the mass m in d = 3, from the Gaussian chain at g = 0 to the fixed point g*:
//!
//! m dg/dm = β,   d log Z/d log m = η,   d log Z̄/d log m = η₂,   dτ/d log m = (2 − η) m² Z̄/Z.
//!
//! The series are summed by Borel's method, and each gets one further term that pins it to the known exponents at g*.
//! In v = log(g*/g − 1) all three integrals are a logarithm plus a polynomial in g, so they continue to complex m.

use num_complex::Complex64 as Complex;
use once_cell::race::OnceBox;

use crate::Result;
use crate::precise::{Estimate, Measured};
use crate::resum::doubles::summed;
use crate::theory::curve::piecewise::{self, NODES};
use crate::theory::exponents::Input;
use crate::theory::spectral::{Closure, Spectrum};
use crate::theory::{Central, Dimension, Exponents, inputs, three_dimensions};

/// Leroy's b and the power λ. Other choices change the sums only by terms of unknown order, as the pins do.
const LEROY: f64 = 6.0;
const LAMBDA: f64 = 1.0;
/// A pin at this order stands for the singular terms at g* that no power series has.
const LOW_PIN: usize = 5;

/// What the series leave open, and the limits that they are pinned to.
#[derive(Clone, Copy)]
struct Choices {
    fixed_point: f64,
    /// Δ, the exponent of the leading correction to scaling.
    correction: f64,
    /// The order of the terms that pin the series; `None` for the first that is not known.
    pin: Option<usize>,
    walk: Central,
    /// b₂ at the fixed point.
    last_b2: f64,
}

/// A function F(t) of t = g/g* that vanishes at 0, as t F(1) + t(1 − t)P(t).
#[derive(Debug)]
struct Rate {
    at_fixed_point: f64,
    /// P and its integral from t = 0, as polynomials in 2t − 1.
    rest: [f64; NODES],
    integral: [f64; NODES + 1],
}

fn polynomial(coefficients: &[f64], y: Complex) -> Complex {
    coefficients.iter().rev().fold(Complex::ZERO, |sum, c| sum * y + c)
}

impl Rate {
    fn new(at_fixed_point: f64, f: impl Fn(f64) -> f64) -> Self {
        let rest = |y: f64| {
            let t = y.midpoint(1.0);
            (f(t) / t - at_fixed_point) / (1.0 - t)
        };
        let rest = piecewise::interpolate(&piecewise::nodes(), piecewise::nodes().map(rest));
        let mut integral = std::array::from_fn(|n| if n == 0 { 0.0 } else { rest[n - 1] / (2 * n) as f64 });
        integral[0] = -polynomial(&integral, -Complex::ONE).re;
        Self { at_fixed_point, rest, integral }
    }

    fn at(&self, t: Complex) -> Complex {
        t * (self.at_fixed_point + (1.0 - t) * polynomial(&self.rest, 2.0 * t - 1.0))
    }

    /// ∫ F dv from v = ∞, given log(1 − t). It uses dt/dv = −t(1 − t).
    fn integral(&self, t: Complex, ln_rest: Complex) -> Complex {
        self.at_fixed_point * ln_rest - polynomial(&self.integral, 2.0 * t - 1.0)
    }
}

#[derive(Debug)]
pub(crate) struct Flow {
    ln_fixed_point: f64,
    /// d log m/dv − 1, d log Z/dv and d log Z̄/dv.
    mass: Rate,
    field: Rate,
    insertion: Rate,
    /// b₂ as a polynomial in t.
    b2: [f64; 6],
    /// The exponents at the fixed point.
    pub walk: Central,
}

/// The flow at one v.
#[derive(Clone, Copy)]
pub(super) struct Point {
    /// log(m/u), where u is the bare coupling.
    pub ln_mass: Complex,
    pub ln_field: Complex,
    /// log(dτ/dv) − 2 log u, but for the logarithm of `factor`.
    pub ln_rate: Complex,
    pub factor: Complex,
    /// d log m/dv.
    pub pace: Complex,
    t: Complex,
}

fn estimate(text: &str) -> Result<Estimate> {
    Ok((&text.parse::<Measured>()?).into())
}

impl Flow {
    fn new(Choices { fixed_point, correction, pin, walk, last_b2 }: Choices) -> Result<Self> {
        let a = estimate(inputs::G_LARGE_ORDER)?.value;
        // A sum, and those of the two powers of g that may pin it.
        let sums = |text: &str| {
            let known = text
                .split_whitespace()
                .map(|term| Ok(estimate(term)?.value))
                .collect::<Result<Vec<f64>>>()?;
            let power = |order: usize| {
                (0..=order.max(known.len() - 1)).map(|k| f64::from(k == order)).collect::<Vec<f64>>()
            };
            let first = pin.unwrap_or(known.len());
            Result::Ok(
                [&known, &power(first), &power(first + 1)].map(|series| summed(series, a, LEROY, LAMBDA)),
            )
        };
        let pinned = |text: &str, target: f64| {
            let [sum, term, _] = sums(text)?;
            let amount = (target - sum(fixed_point)) / term(fixed_point);
            Result::Ok(move |t: f64| sum(t * fixed_point) + amount * term(t * fixed_point))
        };
        let (eta, omega) = (2.0 - walk.gamma / walk.nu, correction / walk.nu);
        let eta_2 = walk.nu.recip() - 2.0 + eta;

        // β must vanish at g*, with the slope ω.
        let parts = sums(inputs::G_BETA)?;
        let values = parts.each_ref().map(|part| part(fixed_point));
        let slopes =
            parts.each_ref().map(|part| (part(fixed_point + 1e-5) - part(fixed_point - 1e-5)) / 2e-5);
        let (lacks, determinant) =
            ([-values[0], omega - slopes[0]], values[1] * slopes[2] - values[2] * slopes[1]);
        let amounts =
            [lacks[0] * slopes[2] - lacks[1] * values[2], lacks[1] * values[1] - lacks[0] * slopes[1]];
        let beta = |g: f64| parts[0](g) + (amounts[0] * parts[1](g) + amounts[1] * parts[2](g)) / determinant;
        let pace = |t: f64| -fixed_point * t * (1.0 - t) / beta(t * fixed_point);

        // b₂ has three known terms, which fall fast. A fourth takes it to the spectral value.
        let series = three_dimensions::two_point(64)?.b2;
        let mut b2 = [0.0; 6];
        for order in 2..5 {
            b2[order as usize] = series.coefficient(order)?.to_f64() * fixed_point.powi(order);
        }
        b2[5] = last_b2 - b2.iter().sum::<f64>();
        let (of_field, of_insertion) = (pinned(inputs::G_ETA, eta)?, pinned(inputs::G_ETA_2, eta_2)?);
        Ok(Self {
            ln_fixed_point: fixed_point.ln(),
            mass: Rate::new(omega.recip() - 1.0, |t| pace(t) - 1.0),
            field: Rate::new(eta / omega, |t| of_field(t) * pace(t)),
            insertion: Rate::new(eta_2 / omega, |t| of_insertion(t) * pace(t)),
            b2,
            walk,
        })
    }

    /// g* midway between its two published values, and for each of the choices the others that it could be.
    fn choices() -> Result<(Choices, [Vec<Choices>; 6])> {
        let ends = [estimate(inputs::G_STAR_OF_PAPER)?.value, estimate(inputs::G_STAR_OF_SERIES)?.value];
        let Estimate { value, error } = estimate(inputs::CORRECTION_EXPONENT)?;
        let exponents = Exponents::modern(Dimension::Three);
        let walk = exponents.central();
        let last_b2 = Spectrum::solve(walk, Closure::CENTRAL).b2();
        let central =
            Choices { fixed_point: ends[0].midpoint(ends[1]), correction: value, pin: None, walk, last_b2 };
        let of_closures = Closure::ALTERNATIVES.map(|closure| Spectrum::solve(walk, closure).b2());
        let b2_error = Estimate::certain(last_b2).allowing_for(of_closures).error;
        let with_moved = |input| {
            Vec::from_iter(
                exponents.shifted(input, 1).map(|moved| Choices { walk: moved.central(), ..central }),
            )
        };
        let others = [
            ends.map(|fixed_point| Choices { fixed_point, ..central }).into(),
            vec![Choices { correction: value + error, ..central }],
            vec![Choices { pin: Some(LOW_PIN), ..central }],
            vec![Choices { last_b2: last_b2 + b2_error, ..central }],
            with_moved(Input::Nu),
            with_moved(Input::Gamma),
        ];
        Ok((central, others))
    }

    pub fn central() -> Result<&'static Self> {
        static KNOWN: OnceBox<Flow> = OnceBox::new();
        KNOWN.get_or_try_init(|| Self::new(Self::choices()?.0).map(Box::new))
    }

    /// For each independent source of error in the resummation and its pins, the flows that show it.
    pub fn variations() -> Result<&'static [Vec<Self>]> {
        static KNOWN: OnceBox<Vec<Vec<Flow>>> = OnceBox::new();
        let flows = |source: Vec<Choices>| source.into_iter().map(Self::new).collect();
        Ok(KNOWN.get_or_try_init(|| {
            Self::choices()?.1.into_iter().map(flows).collect::<Result<_>>().map(Box::new)
        })?)
    }

    /// The flow at this v, for |Im v| < π.
    pub(super) fn at(&self, v: Complex) -> Point {
        let odds = (-v).exp();
        let (t, ln_rest) = (odds / (1.0 + odds), -(1.0 + odds).ln());
        let ln_mass = v - self.ln_fixed_point + self.mass.integral(t, ln_rest);
        let (ln_field, pace) = (self.field.integral(t, ln_rest), 1.0 + self.mass.at(t));
        let ln_rate = 2.0 * ln_mass + self.insertion.integral(t, ln_rest) - ln_field;
        Point { ln_mass, ln_field, ln_rate, factor: 2.0 * pace - self.field.at(t), pace, t }
    }

    pub(super) fn b2(&self, point: &Point) -> Complex {
        polynomial(&self.b2, point.t)
    }
}
