//! The parameters of a ρˢ exp(−Dρ^δ), read off a numerical inverse Laplace transform far in its tail.

use std::f64::consts::LN_10;

use super::check::{Check, Checks, close};
use super::ours::{Inverted, Three, Two};
use crate::Result;
use crate::simulation::shapes::{Form, Part};
use crate::theory::{Dimension, Kind};

/// The values of Dρ^δ at which the curve is read. Corrections to the form go like their inverse.
const DEPTHS: [f64; 4] = [1000.0, 2000.0, 4000.0, 8000.0];

pub const NOTE: &str = "read off a numerical inverse Laplace transform, far in the tail";

/// The formulas' tail, and log f on the curve at a geometric sequence of ρ.
struct Readings {
    form: Form,
    rho: [f64; 4],
    log_f: Vec<f64>,
}

impl Readings {
    fn new(kind: Kind, dimension: Dimension) -> Result<Self> {
        let inverted = Inverted::new(dimension)?;
        let (amplitude, power) = if kind == Kind::Wall { ("f_w_inf", "sigma_w") } else { ("f_inf", "sigma") };
        let form = Form {
            amplitude: inverted.constant(amplitude)?,
            power: inverted.constant(power)?,
            decay: inverted.constant("D")?,
            delta: inverted.constant("delta")?,
        };
        let rho = DEPTHS.map(|depth| (depth / form.decay).powf(form.delta.recip()));
        let points = inverted.curve.points(kind, &rho)?;
        let log_f = points.iter().map(|at| at.mantissa.value.ln() + f64::from(at.power_of_ten) * LN_10);
        Ok(Self { form, rho, log_f: log_f.collect() })
    }

    /// The second difference of log f from point `first`. The amplitude and the power drop out of it.
    fn curvature(&self, first: usize) -> f64 {
        self.log_f[first] - 2.0 * self.log_f[first + 1] + self.log_f[first + 2]
    }

    /// Each part is read given only those before it in the order δ, D, power, amplitude.
    fn check(&self, part: Part) -> Check {
        let Self { form, rho, log_f } = self;
        let log_step = (rho[1] / rho[0]).ln();
        let prefactor = |point: usize| log_f[point] + DEPTHS[point];
        match part {
            // A correction 1/depth beside a term of the size of the depth leaves 1/depth².
            Part::Delta => {
                close(form.delta, (self.curvature(1) / self.curvature(0)).ln() / log_step, DEPTHS[0].powi(-2))
            }
            Part::Decay => {
                close(form.decay, -self.curvature(1) / rho[1].powf(form.delta), DEPTHS[1].powi(-2))
            }
            Part::Power => {
                let power = (prefactor(3) - prefactor(2)) / log_step;
                close(form.power, power, (DEPTHS[3] * log_step * power.abs()).recip())
            }
            Part::Amplitude => {
                close(form.amplitude, prefactor(3).exp() / rho[3].powf(form.power), DEPTHS[3].recip())
            }
        }
    }
}

/// The formulas for these parts of the tail, in both dimensions.
pub fn far_tail(kind: Kind, parts: &[Part]) -> Checks {
    let mut checks = Vec::new();
    for dimension in [Two, Three] {
        let readings = Readings::new(kind, dimension)?;
        checks.extend(parts.iter().map(|&part| readings.check(part)));
    }
    Ok(checks)
}
