//! Section 2: definitions, the two tails, and the ansatz.

use std::f64::consts::{PI, TAU};

use super::check::{Checks, close, same_series};
use super::claim::{Claim, checked, input, unchecked};
use super::far_tail::{self, far_tail};
use super::integrals::integral;
use super::ours::{Inverted, Three, Two, ansatz_moment, constant, constant_is, power_law, radial_moment};
use crate::Result;
use crate::simulation::shapes::Part::{Amplitude, Decay, Delta, Power};
use crate::theory::{Dimension, Kind, Parameters, tails};

fn ansatz_is_normalized() -> Checks {
    let moments = |d: Dimension| {
        Ok([
            close(ansatz_moment(d, 0)?, 1.0, 1e-10),
            close(ansatz_moment(d, 2)?, 2.0 * f64::from(d as u32), 1e-10),
        ])
    };
    Ok([Two, Three].into_iter().map(moments).collect::<Result<Vec<_>>>()?.concat())
}

fn small_distance_is_a_power() -> Checks {
    let law = power_law(tails::origin_amplitude()?, Parameters::epsilon_expansion()?.theta()?)?;
    same_series(1..=2, &law, &tails::small_distance()?)
}

fn large_momentum_is_a_power() -> Checks {
    let p = Parameters::epsilon_expansion()?;
    let law = power_law(tails::fourier_amplitude()?, (p.theta()? + &p.dimension) / -2 + 2)?;
    same_series(1..=2, &law, &tails::large_momentum(2)?)
}

pub fn claims() -> Vec<Claim> {
    let imposed = "the curve is normalized by construction, so this tests only its numerical inversion";
    vec![
        unchecked("2.1", "defines P_N"),
        unchecked("2.2", "defines R_e^2"),
        unchecked("2.3", "defines xi"),
        input("2.4", "the scaling hypothesis; validate shows the collapse"),
        checked("2.5", "by quadrature of the curve", || {
            Ok(vec![close(1.0, radial_moment(&Inverted::new(Three)?, 0)?, 1e-9)])
        })
        .weak(imposed),
        checked("2.6", "by quadrature of the curve", || {
            Ok(vec![close(6.0, radial_moment(&Inverted::new(Three)?, 2)?, 1e-9)])
        })
        .weak(imposed),
        checked("2.7", "against the Gaussian integral", || {
            let area = |d: Dimension| {
                PI.powf(f64::from(d as u32) / 2.0) / integral(8.0, |r| r.powi(d as i32 - 1) * (-r * r).exp())
            };
            [Two, Three].into_iter().map(|d| Ok(close(constant("S_d", d)?.value, area(d), 1e-11))).collect()
        }),
        checked("2.8", "the checks of (2.9), (2.10), (4.32) and (4.33) together", || {
            far_tail(Kind::Density, &[Delta, Decay, Power, Amplitude])
        }),
        checked("2.9", far_tail::NOTE, || far_tail(Kind::Density, &[Delta])),
        checked("2.10", far_tail::NOTE, || far_tail(Kind::Density, &[Power])),
        checked("2.11", "the logarithms of f at O(eps^2) exponentiate", small_distance_is_a_power),
        checked(
            "2.12",
            "theta = (gamma - 1)/nu; the logarithms of f at O(eps) and O(eps^2) exponentiate to that power",
            small_distance_is_a_power,
        ),
        checked("2.13", "the measure has no factor (2 pi)^-d, since the transform is 1 at Q = 0", || {
            let inverted = Inverted::new(Three)?;
            let table = inverted.curve.density_table()?;
            let (transform, ours) = (
                4.0 * PI * integral(16.0, |rho| rho * rho.sin() * table.at(rho)),
                inverted.curve.central(Kind::Fourier, 1.0),
            );
            Ok(vec![close(transform / TAU.powi(3), ours, 1e-9).amended(close(transform, ours, 1e-9))])
        }),
        checked("2.14", "the logarithms at O(eps^2) exponentiate to this power", large_momentum_is_a_power),
        checked("2.15", "exactly at O(eps^2), and on the two ends of the curve", || {
            let (inverted, mut checks) = (Inverted::new(Three)?, large_momentum_is_a_power()?);
            let theta = inverted.constant("theta")?;
            let origin = inverted.curve.central(Kind::Density, 2e-9) * 1e9_f64.powf(theta);
            let fourier = inverted.curve.central(Kind::Fourier, 1e9) * 1e9_f64.powf(theta + 3.0);
            checks.push(close(inverted.constant("ftilde_inf_over_f0")?, fourier / origin, 1e-8));
            Ok(checks)
        }),
        unchecked("2.16", "defines the ansatz"),
        checked("2.17", "by quadrature of both normalizations", ansatz_is_normalized),
        checked("2.18", "the same check as (2.17)", ansatz_is_normalized),
        checked("2.19", "", || constant_is("D_ph", Two, "0.026339478…")),
        checked("2.20", "", || constant_is("f_ph", Two, "0.046757638…")),
        input("2.21-exponents", "nu of Belohorec and Nickel, and gamma of the authors' earlier simulation"),
        checked("2.21", "", || constant_is("D_ph", Three, "0.14470(14)")),
        checked("2.22", "", || constant_is("f_ph", Three, "0.015990(8)")),
        checked("2.23", "", || constant_is("theta", Three, "0.2680(11)")),
        checked("2.24", "", || constant_is("delta", Three, "2.4247(4)")),
        unchecked("2.25", "defines the wall-to-wall distribution"),
        input("2.26", "the scaling hypothesis (2.4), summed over a plane"),
        checked("2.27", far_tail::NOTE, || far_tail(Kind::Wall, &[Delta, Decay])),
        checked("2.28", far_tail::NOTE, || far_tail(Kind::Wall, &[Power])),
    ]
}
