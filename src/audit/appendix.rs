//! The appendix: each printed form is evaluated as it stands, by quadrature or
//! with MPFR's special functions, and held against the series that `eval` sums.

use std::f64::consts::{LN_2, PI};

use num_complex::Complex64 as Complex;
use rug::{Float, Rational, float::Constant};

use super::bessel::{
    EULER, counterterm, ei, i_from, integrand_of_a, j1, j1_remainder, k1_cubed, subtracted, wide,
};
use super::check::{Checks, at_most, close, close_at, equal, expansion, figure, form};
use super::claim::{Claim, checked, unchecked};
use super::integrals::{
    self, double_series, integral, l1, l2, oscillating, panels, propagated, rescaled, scaled_moments, taylor,
};
use super::ours::{function, number, with_unit_r};
use super::{mellin, section3};
use crate::Result;
use crate::exact::{Exact, Scalar, Series, Symbol};
use crate::precise::complex::polygamma;
use crate::special::{Expansion, counterterm::subtracted_moments, moments, radial};
use crate::theory::Function::{self, Counterterm, CountertermMellin, G1, G2, G3, N1, N2, N3};

/// An x at which the terms that an asymptotic form omits are 10⁻⁴ of those it keeps, or less.
const FAR: f64 = 1e6;

const LOOSE: &str = "the bound is loose, and a wrong one could hold too";

/// A printed form against `eval`, at several x.
fn against(ours: Function, r: f64, points: &[f64], tolerance: f64, printed: impl Fn(f64) -> f64) -> Checks {
    close_at(points, tolerance, printed, |x| function(ours, r, x))
}

fn factorial(n: usize) -> f64 {
    (1..=n).map(|j| j as f64).product()
}

/// ψ(n + 1).
fn psi(n: usize) -> f64 {
    polygamma((n as f64 + 1.0).into()).digamma.re
}

/// Σ term(n)/xⁿ over 1 ≤ n ≤ 40, which at x = 60 is exact in double precision.
fn descending(x: f64, term: impl Fn(usize) -> f64) -> f64 {
    (1..=40).rev().fold(0.0, |sum, n| (sum + term(n)) / x)
}

fn g1(x: f64) -> f64 {
    (1.0 - (-x).exp()) / 2.0 + (1.0 - x) * (-x).exp() * (ei(x) - x.ln()) / 2.0
}

fn g2(x: f64) -> f64 {
    let (decay, log) = ((-x).exp(), x.ln());
    (decay * ei(x) + EULER + log) / (4.0 * x) - log / 4.0
        + decay * (1.0 - x) * log * (log - 2.0 * ei(x)) / 8.0
        + decay * (2.0 * log - 4.0 * ei(x) - PI * PI * (1.0 - x)) / 8.0
        - (1.0 - x) * integrals::n1(x) / 4.0
}

fn g3(x: f64) -> f64 {
    -1.0 + x * (-x).exp() * ei(x) + (-x).exp() * (1.0 - x * x.ln())
}

fn n1_claims() -> Vec<Claim> {
    vec![
        checked("A.1", "by quadrature", || against(N1, 1.0, &[0.3, 1.0, 7.0], 1e-9, integrals::n1)),
        checked("A.2", "against the integral", || {
            let printed = |x: f64| {
                descending(x, |n| factorial(n - 1) * (n as f64 * psi(n) + 1.0) - x.ln() * factorial(n)) / x
            };
            Ok([
                close_at(&[60.0], 1e-9, printed, |x| Ok(integrals::n1(x)))?,
                against(N1, 1.0, &[1e3, 1e12], 1e-13, printed)?,
            ]
            .concat())
        }),
        checked("A.3", "by differencing", || {
            let n1 = |x| function(N1, 1.0, x);
            let printed = |x: f64| (2.0 - EULER - x.ln() - (-x).exp() * ei(x)) / (x * x);
            close_at(&[0.5, 2.0], 1e-8, printed, |x| Ok((n1(x + 1e-5)? - n1(x - 1e-5)?) / 2e-5 + n1(x)?))
        }),
        checked("A.4", "against the integral (A.1)", || {
            let integrand = |t: f64| {
                let (t, euler) = (wide(t), Float::with_val(400, Constant::Euler));
                let rest = 1_u32 - euler - t.clone().ln();
                ((t.clone().exp() * (rest.clone() + 1_u32) - t.clone().eint() - (t.clone() + 2_u32) * rest)
                    / t.square())
                .to_f64()
            };
            let bracket = |x: f64, log: f64| {
                2.0 / x * (EULER + log) + (1.0 - EULER) * log - log * log / 2.0 + 1.0 + EULER
                    - 5.0 * PI * PI / 12.0
                    - EULER * EULER / 2.0
            };
            close_at(
                &[0.5, 3.0],
                1e-9,
                |x| (-x).exp() * (panels(0.0, x, 1, integrand) + bracket(x, x.ln())),
                |x| Ok(integrals::n1(x)),
            )
        }),
        checked("A.5", "at x = 1e-4, where the last printed term is 3e-8 of the whole", || {
            against(N1, 1.0, &[1e-4], 3e-12, |x| {
                let (log, constant) = (x.ln(), EULER * EULER + 5.0 * PI * PI / 6.0);
                2.0 / x * (log + EULER)
                    + (2.0 - 2.0 * EULER - constant - 2.0 * (1.0 + EULER) * log - log * log) / 2.0
                    + x / 2.0 * (0.5 - EULER + constant + (2.0 * EULER - 1.0) * log + log * log)
            })
        }),
    ]
}

/// The right side of (A.19).
fn bound_on_inverse_square(x: f64, w: Complex) -> f64 {
    if (-1.5 * x..=-0.5 * x).contains(&w.re) { w.im.powi(-2) } else { 4.0 / (x * x) }
}

fn n2_is_below(inverse_square: fn(f64, Complex) -> f64) -> Checks {
    let at = |x: f64| {
        let bound = mellin::bound_on_n2(x, |w| inverse_square(x, w));
        Ok(at_most(&format!("|N2| is below the bound at x = {x}"), function(N2, 1.0, x)?.abs(), bound))
    };
    [3.0, 300.0].into_iter().map(at).collect()
}

fn n2_claims() -> Vec<Claim> {
    fn moments_at_two() -> Vec<f64> {
        scaled_moments(20, |z| subtracted(2.0, z))
    }
    vec![
        checked("A.6", "by quadrature of the contour integral, for r = 1 and 5/2", || {
            let at = |r: f64, points: &[f64]| against(N2, r, points, 1e-8, |x| integrals::n2(r, x));
            Ok([at(1.0, &[1.0, 30.0])?, at(2.5, &[4.0])?].concat())
        }),
        checked("A.7", "K1^3 - H_r has no power below t", || {
            let bracket = [
                "1",
                "r",
                "(-3/2 + r^2 + 3*gamma_E + 3*(Log - log(2)))/2",
                "-3*r/4 + r^3/6 + 3*r/2*(gamma_E + Log - log(2))",
            ];
            let bracket = Series::new(-3, bracket.into_iter().map(form).collect::<Result<_>>()?);
            let printed =
                bracket * (Series::variable(4) * Series::constant(-Exact::from(Symbol::R))).exp()?;
            let singular = super::check::same_series(-3..=0, &printed, &moments::k1_cubed_near_origin())?;
            Ok([singular, against(Counterterm, 2.0, &[0.1, 3.0], 1e-12, |t| counterterm(2.0, t.into()).re)?]
                .concat())
        }),
        checked("A.8", "by quadrature, on both sides of the switch to the asymptotic series", || {
            against(N2, 1.0, &[2.0, 1500.0], 1e-8, |x| rescaled(x, 1.0, j1, |z| subtracted(1.0, z)))
        }),
        checked("A.9", "each of eight terms by quadrature, for r = 2", || {
            let term = |x: f64, n: usize| {
                let of_j1 =
                    |t: f64| (-t * t / 4.0).powi(n as i32) * t / (2.0 * factorial(n) * factorial(n + 1));
                rescaled(x, 2.0, of_j1, |z| subtracted(2.0, z))
            };
            against(N2, 2.0, &[0.25], 1e-8, |x| (0..8).map(|n| term(x, n)).sum())
        }),
        checked("A.10", "by quadrature, for r = 2", || {
            let moments = moments_at_two();
            against(N2, 2.0, &[1.0], 1e-9, |x| {
                (0..)
                    .zip(&moments)
                    .map(|(n, m)| (-x).powi(n) * m * propagated(x, 1 - n, |_| Complex::ONE))
                    .sum()
            })
        }),
        checked("A.11", "by quadrature, for n = 0 to 5 at x = 3/2", || {
            let check = |n: i32| {
                let sum: f64 = (0..=n - 2)
                    .map(|k| f64::from(n - k - 1) / factorial(k as usize) * (-1.5_f64).powi(k - n))
                    .sum();
                close(
                    sum - (-1.5_f64).powi(-n) * (-1.5_f64).exp() * (0.5 + f64::from(n)),
                    propagated(1.5, 1 - n, |_| Complex::ONE),
                    1e-10,
                )
            };
            Ok((0..=5).map(check).collect())
        }),
        checked("A.12", "by quadrature, for r = 2; its integrals converge only for r > 1", || {
            let with = |f: fn(Complex) -> Complex| {
                integral(48.0, |t| (subtracted(2.0, t.into()) * f(t.into())).re / t)
            };
            let (i0, i1, moments) =
                (with(|t| t / 2.0 * i_from(0, t, 0)), with(|t| i_from(1, t, 0)), moments_at_two());
            let bracket = |k: usize| {
                i0 - (k + 2) as f64 * i1
                    - (0..=k).map(|n| (n as f64 - k as f64 - 1.0) * moments[n]).sum::<f64>()
            };
            against(N2, 2.0, &[1.0], 1e-9, |x| -(-x).exp() * (i0 + (x - 2.0) * i1) + taylor(x, 20, bracket))
        }),
        checked("A.13", "with the moments by quadrature, for r = 2", || {
            let moments = moments_at_two();
            against(N2, 2.0, &[0.0, 1.0], 1e-9, |x| double_series(x, &moments))
        }),
        checked("A.14", "M(2) and M(4) by quadrature, against their closed forms", || {
            let check = |(power, closed_form): (i32, Exact)| {
                let printed = integral(56.0, |t| t.powi(power) * subtracted(1.0, t.into()).re);
                Ok(close(printed, with_unit_r(&closed_form)?.to_f64()?, 1e-10))
            };
            [0, 2].into_iter().zip(subtracted_moments()?).map(check).collect()
        }),
        checked("A.15", "by quadrature", || {
            close_at(
                &[0.0, 0.5],
                1e-9,
                |z| mellin::of_j1(z.into()).re,
                |z| Ok(oscillating(0.0, |t| t.powf(z - 1.0) * j1(t))),
            )
        }),
        checked("A.16", "by quadrature along both contours", || {
            against(N2, 1.0, &[2.0, 30.0], 1e-5, mellin::n2)
        }),
        checked("A.17", "by quadrature", || n2_is_below(|x, w| (w + x).norm_sqr().recip())).weak(LOOSE),
        checked("A.18", "the same check as (A.17), whose f(w) this is", || {
            n2_is_below(|x, w| (w + x).norm_sqr().recip())
        })
        .weak(LOOSE),
        checked("A.19", "the largest ratio of its two sides on a grid of w", || {
            let grid = (-60..60)
                .flat_map(|re| (1..20).map(move |im| Complex::new(f64::from(re), f64::from(im)) / 7.0));
            let ratios = grid.map(|w| (w + 2.0).norm_sqr().recip() / bound_on_inverse_square(2.0, w));
            // The bound is attained, at Re w = −x.
            Ok(vec![close(1.0, ratios.fold(0.0, f64::max), 1e-14)])
        }),
        checked("A.20", "by quadrature; and N2 has no 1/x or 1/x^2 term, as the text concludes", || {
            Ok([
                n2_is_below(bound_on_inverse_square)?,
                expansion(1, &["0", "0"], &Expansion::n2()?.asymptotic(2)?)?,
            ]
            .concat())
        })
        .weak(LOOSE),
    ]
}

/// ∫_C dw/(2πi) wⁿ eʷ logᵖw/(w + x)², for n = 0, 1, 2 at large x.
fn logarithmic_loop(power: u32, tolerance: f64, printed: impl Fn(usize) -> f64) -> Checks {
    let ours = |n: usize| propagated(FAR, n as i32, |root| (2.0 * root.ln()).powu(power));
    Ok((0..=2)
        .map(|n| {
            close(printed(n) * -(-1.0_f64).powi(n as i32) * factorial(n) / FAR.powi(2), ours(n), tolerance)
        })
        .collect())
}

/// What is left of 32x² L₂ without its leading x.
fn subleading(l2: f64) -> f64 {
    32.0 * FAR * FAR * l2 - FAR
}

fn n3_claims() -> Vec<Claim> {
    vec![
        checked("A.21", "by quadrature of the contour integral, for r = 1 and 5/2", || {
            let at = |r: f64, points: &[f64]| against(N3, r, points, 1e-8, |x| integrals::n3(r, x));
            Ok([at(1.0, &[1.0, 30.0])?, at(2.5, &[4.0])?].concat())
        }),
        checked("A.22", "with (A.23), for r = 2", || {
            let moment = |n: usize| {
                mellin::of_counterterm(2.0, (2.0 * n as f64 + 2.0).into()).re
                    / (2.0 * 4f64.powi(n as i32) * factorial(n) * factorial(n + 1))
            };
            let moments: Vec<f64> = [0.0, 0.0].into_iter().chain((2..40).map(moment)).collect();
            against(N3, 2.0, &[0.5, 3.0], 1e-10, |x| double_series(x, &moments))
        }),
        checked("A.23", "by quadrature, and continued below z = 4", || {
            let printed = |z: f64| mellin::of_counterterm(2.0, z.into()).re;
            let by_quadrature = close_at(&[5.0, 8.5], 1e-10, printed, |z| {
                Ok(integral(40.0, |t| t.powf(z - 2.0) * counterterm(2.0, t.into()).re))
            })?;
            Ok([by_quadrature, against(CountertermMellin, 2.0, &[0.3, 3.5, 8.5], 1e-11, printed)?].concat())
        }),
        checked("A.24", "by quadrature; at large x with L1 from (A.29)", || {
            let far = |x| mellin::l1_along(x, 0.5) + mellin::residues(x, mellin::of_bracket) + l2(x);
            Ok([against(N3, 1.0, &[3.0], 1e-8, |x| l1(x) + l2(x))?, against(N3, 1.0, &[3000.0], 1e-9, far)?]
                .concat())
        }),
        checked("A.25", "by quadrature, against N3 - L2", || {
            close_at(&[0.8], 1e-8, l1, |x| Ok(function(N3, 1.0, x)? - l2(x)))
        }),
        checked("A.26", "by quadrature, against N3 - L1 with L1 from (A.29)", || {
            let l1 = |x| mellin::l1_along(x, 0.5) + mellin::residues(x, mellin::of_bracket);
            close_at(&[500.0], 1e-8, l2, |x| Ok(function(N3, 1.0, x)? - l1(x)))
        }),
        checked("A.27", "by quadrature along both contours", || {
            close_at(&[3.0], 1e-5, |x| mellin::l1_along(x, -4.0), |x| Ok(l1(x)))
        }),
        checked("A.28", "by quadrature, at z = -4", || {
            let direct = panels(0.0, 1.0, 1, |t| j1_remainder(t) / t.powi(5))
                + oscillating(1.0, |t| j1(t) / t.powi(5));
            Ok(vec![close(mellin::of_bracket((-4.0).into()).re, direct, 1e-9)])
        }),
        checked("A.29", "by quadrature", || {
            close_at(
                &[3.0],
                1e-5,
                |x| mellin::l1_along(x, 0.5) + mellin::residues(x, mellin::of_bracket),
                |x| Ok(l1(x)),
            )
        }),
        checked("A.30", "against the residues of (A.29), by quadrature", || {
            let printed = |x: f64| {
                let constant = 3.0 / 64.0 - 27.0 / 64.0 * (EULER - LN_2)
                    + 3.0 / 8.0 * (EULER * EULER + LN_2 * LN_2)
                    - 0.75 * EULER * LN_2;
                x / 64.0 * (-4.0 * LN_2 + 4.0 * EULER + 11.0) * propagated(x, 0, |_| Complex::ONE)
                    - constant * propagated(x, 1, |_| Complex::ONE)
                    - (-27.0 / 128.0 + 3.0 / 8.0 * (EULER - LN_2))
                        * propagated(x, 1, |root| 2.0 * root.ln() - x.ln())
            };
            close_at(&[0.7, 3.0, 12.0], 1e-8, printed, |x| Ok(mellin::residues(x, mellin::of_bracket)))
        }),
        checked("A.31", "by quadrature, at x = 1e6", || {
            logarithmic_loop(1, 1e-9, |n| 1.0 + 2.0 * (n + 1) as f64 / FAR)
        }),
        checked("A.32", "against N3 - L2, at x = 1e6", || {
            Ok(vec![close(
                27.0 / 128.0 - 3.0 / 8.0 * (EULER - LN_2),
                (function(N3, 1.0, FAR)? - l2(FAR)) * FAR * FAR,
                1e-3,
            )])
        }),
        checked("A.33", "32 x^2 L2 - x by quadrature, at x = 1e6", || {
            Ok(vec![close(
                subleading(mellin::residues(FAR, |z| -mellin::of_polynomial(z))),
                subleading(l2(FAR)),
                1e-4,
            )])
        }),
        checked("A.34", "by quadrature, at x = 1e6", || logarithmic_loop(2, 1e-4, |n| 2.0 * psi(n))),
        checked("A.35", "32 x^2 L2 - x by quadrature, at x = 1e6", || {
            Ok(vec![close(1.25 + 6.0 * EULER - 12.0 * LN_2 - 6.0 * FAR.ln(), subleading(l2(FAR)), 1e-4)])
        }),
        checked("A.36", "Log is log x", || {
            expansion(1, &["1/32", "(8 - 6*gamma_E - 6*Log)/32"], &Expansion::n3().asymptotic(2)?)
        }),
    ]
}

/// N̂₂ + N₃ as a second-order term, the same with nothing in its place, and the
/// coefficient of the 1/ρ² that its 1/Q² tail gives.
fn combination() -> Result<([[Expansion; 2]; 2], Exact)> {
    let (zero, sum) =
        (Expansion::new(Exact::default()), Expansion::new(section3::hat(&Expansion::n2_plus_n3()?, false)?));
    let pole = sum.asymptotic(1)?.coefficient(1)?.over(&(Exact::pi().powi(2) * 4))?;
    Ok(([[zero.clone(), sum], [zero.clone(), zero]], pole))
}

fn transform_claims() -> Vec<Claim> {
    vec![
        unchecked("A.37", "defines N(rho)"),
        checked(
            "A.38",
            "the last term is x exp(-x) N2'(0), by the same check as (3.15)",
            section3::hat_needs_its_factor,
        ),
        checked("A.39", "by quadrature, with (A.38) as amended", || {
            let at_origin = Expansion::n2()?.taylor(1)?.map(with_unit_r)?;
            let (value, slope) = (at_origin.coefficient(0)?.to_f64()?, at_origin.coefficient(1)?.to_f64()?);
            let ours = |x: f64| {
                Ok(function(N2, 1.0, x)? + function(N3, 1.0, x)?
                    - (-x).exp() * ((1.0 + x) * value + x * slope))
            };
            close_at(&[0.5, 6.0], 1e-8, |x| rescaled(x, 3.0, j1_remainder, k1_cubed), ours)
        }),
        checked("A.40", "on a Gaussian", || {
            let printed =
                |rho: f64| integral(8.0, |q| q * q * j1(q * rho) * (-q * q).exp()) / (4.0 * PI * PI * rho);
            close_at(&[0.5, 3.0], 1e-10, printed, |rho| Ok((-rho * rho / 4.0).exp() / (16.0 * PI * PI)))
        }),
        checked("A.41", "K2 + K0 in the first part needs a factor rho; shown at rho = 1/2 and 2", || {
            let ([with, without], pole) = combination()?;
            let check = |rho: f64| {
                let second_order = |orders| {
                    Result::Ok(
                        radial::enclose(orders, &Rational::from_f64(rho).unwrap_or_default(), 80)?[2]
                            .to_f64(),
                    )
                };
                let ours = second_order(&with)? - second_order(&without)? + pole.to_f64()? / (rho * rho);
                Ok(close(integrals::fourier_transform(rho, 1.0), ours, 1e-7).amended(close(
                    integrals::fourier_transform(rho, rho),
                    ours,
                    1e-7,
                )))
            };
            [0.5, 2.0].into_iter().map(check).collect()
        }),
        checked("A.42", "Log is log(rho/2)", || {
            let ([with, without], pole) = combination()?;
            let printed = "5/1024 + (-3/128*Log^2 - (1 + 3*gamma_E)/128*Log - 3/256 - gamma_E/256 - 3/512*gamma_E^2 + A/32)/pi^2";
            Ok([
                vec![equal(form("1/(128*pi^2)")?, pole)],
                expansion(2, &[printed], &(radial::near_origin(&with)? - radial::near_origin(&without)?))?,
            ]
            .concat())
        }),
        checked("A.43", "equals (5 L - 5 - 2 pi^2)/16", || {
            let ours = number(&moments::constant_a()?)?;
            Ok(vec![
                figure("-1.30204", ours)?,
                close(integral(72.0, |s| integrand_of_a(&wide(s)).to_f64()), ours.value, 1e-10),
            ])
        }),
    ]
}

fn g_claims() -> Vec<Claim> {
    const POINTS: [f64; 3] = [0.2, 2.0, 25.0];
    let (sum, far) = ("the sum against the closed form", "against the closed form at x = 60");
    vec![
        checked("A.44", "", || against(G1, 1.0, &POINTS, 1e-11, g1)),
        checked("A.45", sum, || {
            let printed = |x| taylor(x, 40, |n| -0.5 * (n + 1) as f64 * psi(n));
            let terms = expansion(
                0,
                &["gamma_E/2", "1 - gamma_E", "3/8*(2*gamma_E - 3)"],
                &Expansion::g1().taylor(2)?,
            )?;
            Ok([terms, close_at(&[2.0], 1e-11, printed, |x| Ok(g1(x)))?].concat())
        }),
        checked("A.46", far, || {
            let printed = |x: f64| descending(x, |n| -0.5 * n as f64 * factorial(n)) / x;
            Ok([
                close_at(&[60.0], 1e-10, printed, |x| Ok(g1(x)))?,
                against(G1, 1.0, &[1e3, 1e12], 1e-13, printed)?,
            ]
            .concat())
        }),
        checked("A.47", "with N1 by quadrature", || against(G2, 1.0, &POINTS, 1e-8, g2)),
        checked("A.48", sum, || {
            let printed = |x| {
                taylor(x, 40, |n| {
                    (n + 1) as f64 * (psi(n).powi(2) - polygamma((n as f64 + 1.0).into()).trigamma.re) / 8.0
                })
            };
            let terms = expansion(
                0,
                &["(gamma_E^2 - pi^2/6)/8", "(-2 + 2*gamma_E - gamma_E^2 + pi^2/6)/4"],
                &Expansion::g2().taylor(1)?,
            )?;
            Ok([terms, close_at(&[2.0], 1e-9, printed, |x| Ok(g2(x)))?].concat())
        }),
        checked("A.49", far, || {
            let printed = |x: f64| descending(x, |k| factorial(k) * k as f64 * psi(k) / 4.0) / x;
            Ok([
                close_at(&[60.0], 1e-7, printed, |x| Ok(g2(x)))?,
                against(G2, 1.0, &[1e3, 1e12], 1e-13, printed)?,
            ]
            .concat())
        }),
        checked("A.50", "", || against(G3, 1.0, &POINTS, 1e-11, g3)),
        checked("A.51", sum, || {
            let terms = expansion(1, &["gamma_E - 1", "(3 - 2*gamma_E)/2"], &Expansion::g3().taylor(2)?)?;
            Ok([terms, close_at(&[2.0], 1e-11, |x| taylor(x, 40, |n| n as f64 * psi(n)), |x| Ok(g3(x)))?]
                .concat())
        }),
        checked("A.52", far, || {
            let printed = |x| descending(x, factorial);
            Ok([
                close_at(&[60.0], 1e-11, printed, |x| Ok(g3(x)))?,
                against(G3, 1.0, &[1e3, 1e12], 1e-13, printed)?,
            ]
            .concat())
        }),
    ]
}

pub fn claims() -> Vec<Claim> {
    [n1_claims(), n2_claims(), n3_claims(), transform_claims(), g_claims()].concat()
}
