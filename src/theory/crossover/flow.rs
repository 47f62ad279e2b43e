//! The flow of the coupling g with the mass m in d = 3, from the Gaussian chain at g = 0 to the fixed point g*:
//!
//! m dg/dm = β,   d log Z/d log m = η,   d log Z̄/d log m = η₂,   dτ/d log m = (2 − η) m² Z̄/Z.
//!
//! The series are summed by Borel's method, and each gets one further term that pins it to the known exponents at g*.
//! In v = log(g*/g − 1) all three integrals are a logarithm, a polynomial in g and a power of 1 − g/g*, so they continue
//! to complex m.

use num_complex::Complex64 as Complex;
use once_cell::race::OnceBox;

use crate::Result;
use crate::precise::{Estimate, Measured};
use crate::resum::doubles::summed;
use crate::theory::curve::piecewise::{self, NODES};
use crate::theory::exponents::Input;
use crate::theory::spectral::{Closure, Spectrum};
use crate::theory::{Central, Dimension, Exponents, inputs, three_dimensions};

/// Leroy's b. Another choice changes the sums only by terms of unknown order, as one of λ does.
const LEROY: f64 = 6.0;

/// The term that takes a sum to its known limit. Each begins at the first order that the series do not give.
#[derive(Clone, Copy, PartialEq)]
enum Pin {
    /// The rest of the series of (1 − g/g*)^(1/Δ). The corrections in 1/N put this singularity at g*, where it spoils
    /// Borel's sums.
    Singular,
    /// Powers of g, summed like the others.
    Power,
}

/// What the series leave open, and the limits that they are pinned to.
#[derive(Clone, Copy)]
struct Choices {
    fixed_point: f64,
    /// Δ, the exponent of the leading correction to scaling.
    correction: f64,
    pin: Pin,
    /// The power λ of Borel's sums.
    lambda: f64,
    walk: Central,
    /// b₂ at the fixed point.
    last_b2: f64,
}

/// A function F(t) of t = g/g* that vanishes at 0, as t F(1) + t(1 − t)P(t) + St(1 − t)^(1/Δ).
#[derive(Debug)]
struct Rate {
    at_fixed_point: f64,
    /// P and its integral from t = 0, as polynomials in 2t − 1.
    rest: [f64; NODES],
    integral: [f64; NODES + 1],
    /// S.
    singular: f64,
}

/// A value of t, with the functions of it that all the rates need.
#[derive(Clone, Copy)]
struct Place {
    t: Complex,
    /// log(1 − t).
    ln_rest: Complex,
    /// (1 − t)^(1/Δ), and its integral Δ[(1 − t)^(1/Δ) − 1].
    singular: [Complex; 2],
}

fn polynomial(coefficients: &[f64], y: Complex) -> Complex {
    coefficients.iter().rev().fold(Complex::ZERO, |sum, c| sum * y + c)
}

impl Rate {
    /// The rate whose regular part is `f`.
    fn new(at_fixed_point: f64, singular: f64, f: impl Fn(f64) -> f64) -> Self {
        let rest = |y: f64| {
            let t = y.midpoint(1.0);
            (f(t) / t - at_fixed_point) / (1.0 - t)
        };
        let rest = piecewise::interpolate(&piecewise::nodes(), piecewise::nodes().map(rest));
        let mut integral = std::array::from_fn(|n| if n == 0 { 0.0 } else { rest[n - 1] / (2 * n) as f64 });
        integral[0] = -polynomial(&integral, -Complex::ONE).re;
        Self { at_fixed_point, rest, integral, singular }
    }

    fn at(&self, Place { t, singular, .. }: Place) -> Complex {
        t * (self.at_fixed_point
            + (1.0 - t) * polynomial(&self.rest, 2.0 * t - 1.0)
            + self.singular * singular[0])
    }

    /// ∫ F dv from v = ∞. It uses dt/dv = −t(1 − t).
    fn integral(&self, Place { t, ln_rest, singular }: Place) -> Complex {
        self.at_fixed_point * ln_rest - polynomial(&self.integral, 2.0 * t - 1.0)
            + self.singular * singular[1]
    }
}

#[derive(Debug)]
pub(crate) struct Flow {
    ln_fixed_point: f64,
    /// Δ.
    pub correction: f64,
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
    fn new(Choices { fixed_point, correction, pin, lambda, walk, last_b2 }: Choices) -> Result<Self> {
        let a = estimate(inputs::G_LARGE_ORDER)?.value;
        let terms = |text: &str| -> Result<Vec<f64>> {
            text.split_whitespace().map(|term| Ok(estimate(term)?.value)).collect()
        };
        let sum = |series: &[f64]| {
            let of_coupling = summed(series, a, LEROY, lambda);
            move |t: f64| of_coupling(t * fixed_point)
        };
        let power = |order: usize| sum(&Vec::from_iter((0..=order).map(|k| f64::from(k == order))));
        let (eta, omega) = (2.0 - walk.gamma / walk.nu, correction / walk.nu);
        let eta_2 = walk.nu.recip() - 2.0 + eta;

        // One further power of g makes β vanish at g*. If the pins are powers, a second gives it the slope ω there.
        let known = terms(inputs::G_BETA)?;
        let (series, first, second) = (sum(&known), power(known.len()), power(known.len() + 1));
        let ratios = [series(1.0) / first(1.0), second(1.0) / first(1.0)];
        let [vanishing, tilting]: [&dyn Fn(f64) -> f64; 2] =
            [&|t| series(t) - ratios[0] * first(t), &|t| second(t) - ratios[1] * first(t)];
        let slope = |f: &dyn Fn(f64) -> f64| (f(1.0 + 1e-5) - f(1.0 - 1e-5)) / (2e-5 * fixed_point);
        let amount = if pin == Pin::Power { (omega - slope(vanishing)) / slope(tilting) } else { 0.0 };
        let beta = |t: f64| vanishing(t) + amount * tilting(t);
        let last_pace = slope(&beta).recip();
        let pace = |t: f64| if t == 1.0 { last_pace } else { -fixed_point * t * (1.0 - t) / beta(t) };

        // The rates are known through this order in t.
        let last_order = known.len() - 2;
        let binomial = |term: &mut f64, k: usize| {
            Some(std::mem::replace(term, *term * (k as f64 - correction.recip()) / (k + 1) as f64))
        };
        let (first_terms, next) =
            (Vec::from_iter((0..last_order).scan(1.0, binomial)), power(last_order + 1));
        let regular = |t: f64| match pin {
            Pin::Singular => -t * polynomial(&first_terms, t.into()).re,
            Pin::Power => next(t),
        };
        let pinned = |limit: f64, f: &dyn Fn(f64) -> f64| {
            let amount = (limit - f(1.0)) / regular(1.0);
            Rate::new(limit, if pin == Pin::Singular { amount } else { 0.0 }, |t| f(t) + amount * regular(t))
        };

        // b₂ has three known terms, which fall fast. A fourth takes it to the spectral value.
        let series = three_dimensions::two_point(64)?.b2;
        let mut b2 = [0.0; 6];
        for order in 2..5 {
            b2[order as usize] = series.coefficient(order)?.to_f64() * fixed_point.powi(order);
        }
        b2[5] = last_b2 - b2.iter().sum::<f64>();
        let (of_field, of_insertion) = (sum(&terms(inputs::G_ETA)?), sum(&terms(inputs::G_ETA_2)?));
        Ok(Self {
            ln_fixed_point: fixed_point.ln(),
            correction,
            mass: pinned(omega.recip() - 1.0, &|t| pace(t) - 1.0),
            field: pinned(eta / omega, &|t| of_field(t) * pace(t)),
            insertion: pinned(eta_2 / omega, &|t| of_insertion(t) * pace(t)),
            b2,
            walk,
        })
    }

    /// g* midway between its two published values, and for each of the choices the others that it could be.
    fn choices() -> Result<(Choices, [Vec<Choices>; 7])> {
        let ends = [estimate(inputs::G_STAR_OF_PAPER)?.value, estimate(inputs::G_STAR_OF_SERIES)?.value];
        let Estimate { value, error } = estimate(inputs::CORRECTION_EXPONENT)?;
        let exponents = Exponents::modern(Dimension::Three);
        let walk = exponents.central();
        let last_b2 = Spectrum::solve(walk, Closure::CENTRAL).b2();
        let central = Choices {
            fixed_point: ends[0].midpoint(ends[1]),
            correction: value,
            pin: Pin::Singular,
            lambda: 1.0,
            walk,
            last_b2,
        };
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
            vec![Choices { pin: Pin::Power, ..central }],
            [0.0, 2.0].map(|lambda| Choices { lambda, ..central }).into(),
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
        let power = (ln_rest / self.correction).exp();
        let place = Place { t, ln_rest, singular: [power, (power - 1.0) * self.correction] };
        let ln_mass = v - self.ln_fixed_point + self.mass.integral(place);
        let (ln_field, pace) = (self.field.integral(place), 1.0 + self.mass.at(place));
        let ln_rate = 2.0 * ln_mass + self.insertion.integral(place) - ln_field;
        Point { ln_mass, ln_field, ln_rate, factor: 2.0 * pace - self.field.at(place), pace, t }
    }

    pub(super) fn b2(&self, point: &Point) -> Complex {
        polynomial(&self.b2, point.t)
    }
}
