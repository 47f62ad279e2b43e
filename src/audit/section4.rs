//! Section 4: the two-point function, the tails, and the moments.

use std::f64::consts::{PI, TAU};

use super::bessel::{j1_remainder, k01, k1_cubed};
use super::check::{
    Check, Checks, at_most, between, close, expansion, figure, figures, form, of_printed, overlapping, read,
    same_series,
};
use super::claim::{Claim, checked, input, unchecked};
use super::cut::{self, Cut};
use super::far_tail::{self, far_tail};
use super::integrals::integral;
use super::misprints::{resum_as_printed, with_wrong_mass};
use super::ours::{
    Inverted, Three, Two, ansatz_moment, coefficient, constant, constant_is, number, power_law,
    radial_moment, series, sums_to,
};
use super::section3::routes_agree;
use crate::Result;
use crate::catalog::Method;
use crate::exact::{Scalar, Series};
use crate::precise::Estimate;
use crate::simulation::shapes::Part::{Amplitude, Decay, Power};
use crate::special::moments;
use crate::statistics::propagate;
use crate::theory::spectral::{Closure, Spectrum};
use crate::theory::{Dimension, Kind, Parameters, laplace};

/// D₀, D₁ and D₂ by the spectral method, which shares nothing with their ε-series but the exponents.
fn near_four_dimensions(epsilon: f64) -> Result<[f64; 3]> {
    let sum =
        |name| (0..=5).map(|n| Ok(coefficient(name, n)?.value * epsilon.powi(n as i32))).sum::<Result<f64>>();
    Ok(Spectrum::new(4.0 - epsilon, sum("nu")?, sum("gamma")?, Closure::CENTRAL)?.short_distance_amplitudes())
}

/// How closely quadrature gives a term of three loops.
const BY_QUADRATURE: f64 = 1e-8;

/// A printed term of a series, with what quadrature gives for it.
fn twice(printed: &str, name: &str, order: usize, by_quadrature: f64) -> Checks {
    let ours = coefficient(name, order)?;
    Ok(vec![figure(printed, ours)?, close(by_quadrature, ours.value, BY_QUADRATURE)])
}

/// The same where the last printed digits are wrong. What shows that is that the two routes agree.
fn refuted_twice(printed: &str, name: &str, order: usize, by_quadrature: f64) -> Checks {
    let ours = coefficient(name, order)?;
    Ok(vec![figure(printed, ours)?.amended(close(by_quadrature, ours.value, BY_QUADRATURE))])
}

/// (4.14) is not the ε³ term of D₁ + D₂. It is that of (D₁ + D₂)/D₀ to 1%, and not to its last digits.
fn cubic_sum() -> Checks {
    let ratio = series("D1_plus_D2")?.over(&series("D0")?)?.coefficient(3)?.to_f64()?;
    let erratum = refuted_twice("0.05934", "D1_plus_D2", 3, cut::amplitude(2)?)?.remove(0);
    let by_quadrature = close(cut::amplitude(2)? + cut::amplitude(1)?, ratio, BY_QUADRATURE);
    Ok(vec![erratum.amended(by_quadrature).amended(close(read("0.05934")?.value, ratio, 0.01))])
}

/// Σ `weight`(n) (−1)ⁿbₙ at this order in g. The terms fall like 9⁻ⁿ, and the integrands oscillate ever more.
fn sum_in_three_dimensions(order: i32, weight: fn(f64) -> f64) -> f64 {
    (2..12).map(|n| weight(n.into()) * cut::in_three_dimensions(order, n)).sum()
}

/// (4.12) or (4.13), printed as `factor` (1 + `linear` ε + `quadratic` ε²).
fn is_a_ratio_to_d0(index: usize, factor: &str, linear: &str, quadratic: &str) -> Checks {
    let ours = series(["D0", "D1", "D2"][index])?.over(&Series::constant(form(factor)?))?;
    let second = number(&ours.coefficient(2)?)?;
    let spectral = |epsilon: f64| {
        let amplitude = near_four_dimensions(epsilon)?[index];
        Result::Ok(
            (amplitude / form(factor)?.to_f64()? - 1.0 - form(linear)?.to_f64()? * epsilon) / epsilon.powi(2),
        )
    };
    let erratum = figure(quadratic, second)?
        .amended(figure(quadratic, number(&ours.over(&series("D0")?)?.coefficient(2)?)?)?)
        .amended(close(2.0 * spectral(0.002)? - spectral(0.004)?, second.value, 1e-2));
    Ok([expansion(0, &["1", linear], &ours)?, vec![erratum]].concat())
}

/// Σ `weight`(n) uₙ/8 over n ≥ 2.
fn weighted_moments(weight: impl Fn(f64) -> f64) -> Result<f64> {
    (2..24).map(|n| Ok(weight(n.into()) * moments::reduced_moment(n)?.to_f64()? / 8.0)).sum()
}

/// f̃∞ or f₀ from the paper's D₁ = 0.71(4).
fn from_d1(ratio: &str) -> Result<Estimate> {
    super::check::defined(propagate([constant(ratio, Three)?, read("0.71(4)")?], |[ratio, d1]| {
        Some(ratio * d1)
    }))
}

/// The tail (2.8) and the ansatz at ρ, in d = 3.
fn tail_and_ansatz(rho: f64) -> Result<[f64; 2]> {
    let value = |name| Result::Ok(constant(name, Three)?.value);
    let form = |[amplitude, power, decay]: [&'static str; 3]| {
        Result::Ok(
            value(amplitude)? * rho.powf(value(power)?) * (-value(decay)? * rho.powf(value("delta")?)).exp(),
        )
    };
    Ok([form(["f_inf", "sigma", "D"])?, form(["f_ph", "theta", "D_ph"])?])
}

fn moment_ratios(k: u32, exact: &str, ansatz: &str) -> Checks {
    Ok([
        constant_is(&format!("M{}", 2 * k), Three, exact)?,
        constant_is(&format!("M{}_ph", 2 * k), Three, ansatz)?,
    ]
    .concat())
}

/// A resummed series with an erratum, as printed and as corrected.
fn both_sum_to(name: &str, printed: &str) -> Checks {
    let as_printed = resum_as_printed(name, Method::Conformal, None).transpose()?;
    let as_printed = as_printed.map(|sum| overlapping(printed, sum.estimate())).transpose()?;
    Ok([sums_to(name, printed)?].into_iter().chain(as_printed).collect())
}

fn two_point_function() -> Vec<Claim> {
    vec![
        unchecked("4.1", "defines G"),
        unchecked("4.2", "defines its Fourier transform"),
        unchecked("4.3", "defines xi"),
        input("4.4", "the scaling form, from Fisher and Burford"),
        checked("4.5", "the sum runs over n, not i; shown at Q = 1 against the two-loop integral", || {
            let two_loops = integral(24.0, |t| k1_cubed(t.into()).re * j1_remainder(t) / t) / -4.0;
            let sum = |index: fn(u32) -> u32| {
                (2..24).map(|i| moments::b_hat(index(i))?.to_f64()).sum::<Result<f64>>()
            };
            Ok(vec![close(sum(|_| 2)?, two_loops, 1e-10).amended(close(sum(|i| i)?, two_loops, 1e-10))])
        }),
        checked("4.6", "the eps^3 term is (576 T + 1620 L - 961)/331776", || {
            let (second, third) = (coefficient("b2", 2)?, coefficient("b2", 3)?.value);
            let by_quadrature = close(Cut::new(3).inverse_coefficient(2), third, BY_QUADRATURE);
            Ok(vec![
                figure("-0.000235007", second)?,
                figure("1.0632", (third / second.value).into())?,
                by_quadrature,
            ])
        }),
        checked("4.7", "the g^2 term is -1/6480; the g^4 term is an input, from Campostrini et al.", || {
            let (second, third) = (coefficient("b2_g", 2)?.value, coefficient("b2_g", 3)?.value);
            let ratio = vec![
                figure("0.0780213", (third / second).into())?,
                close(cut::in_three_dimensions(3, 2), third, BY_QUADRATURE),
            ];
            Ok([twice("-0.00015432", "b2_g", 2, cut::in_three_dimensions(2, 2))?, ratio].concat())
        }),
        checked("4.7-resummed", "b2 from both series; and b3, of order 1e-5", || {
            let b3 = coefficient("b3", 2)?.value;
            Ok(vec![
                sums_to("b2", "-3(1)e-4")?,
                sums_to("b2_g", "-3(1)e-4")?,
                between("b3 ~ 1e-5", [3e-6, 3e-5], b3),
            ])
        }),
        input("4.7-enumeration", "bounds on b2 and b3 from series in two and three dimensions"),
        checked("4.8", "the logarithms at O(eps^2) exponentiate to these powers", || {
            let p = Parameters::epsilon_expansion()?;
            let term = |name, shift: Series<_>| power_law(series(name)?, p.eta()? / 2 + shift);
            let corrections =
                term("D1", (p.alpha() - 1).over(&p.nu)? / 2 + 1)? + term("D2", p.nu.recip()? / -2 + 1)?;
            let leading = same_series(0..=2, &term("D0", Series::integer(0))?, &laplace::large_momentum(1)?)?;
            Ok([leading, same_series(0..=2, &corrections, &laplace::large_momentum(2)?)?].concat())
        }),
        input("4.9", "Fisher's scaling relation"),
        input("4.10", "hyperscaling"),
        checked(
            "4.11",
            "the eps^2 term is -(5 + 4 L)/256; shown is the eps^3 term, which quadrature confirms",
            || {
                Ok([
                    vec![figure("-0.0317391", coefficient("D0", 2)?)?],
                    refuted_twice("-0.0353978", "D0", 3, cut::amplitude(1)?)?,
                ]
                .concat())
            },
        ),
        checked("4.12", "this is the series of D1/D0; shown is the eps^2 term in the bracket", || {
            is_a_ratio_to_d0(1, "1/2", "5/8", "-0.4822")
        }),
        checked("4.13", "this is the series of D2/D0; shown is the eps^2 term in the bracket", || {
            is_a_ratio_to_d0(2, "-3/2", "5/24", "-0.17653")
        }),
        checked(
            "4.14",
            "like (4.12) and (4.13) it is a ratio to D0, and that ratio's eps^3 term is 0.058962; quadrature confirms both",
            cubic_sum,
        ),
        checked("4.15", "resummed, with and without the factor D0", || {
            Ok([both_sum_to("D0", "0.97(2)")?, both_sum_to("D1", "0.71(4)")?, both_sum_to("D2", "-1.70(6)")?]
                .concat())
        }),
        checked("4.15-sum", "D1 + D2 resummed, with (4.14) as printed and as corrected", || {
            both_sum_to("D1_plus_D2", "-0.97(2)")
        }),
        checked("4.16", "the relation holds through eps, as stated, for D1 and D1/D0 alike", || {
            let p = Parameters::epsilon_expansion()?;
            let estimate = super::check::defined(propagate(
                [constant("gamma", Three)?, constant("alpha", Three)?],
                |[g, a]| Some((g - 1.0) / a),
            ))?;
            Ok([
                same_series(0..=1, &(p.gamma.clone() - 1).over(&p.alpha())?, &series("D1")?)?,
                vec![figure("0.67", estimate)?],
            ]
            .concat())
        }),
        input("4.17", "the Ornstein-Zernike form"),
        checked(
            "4.18",
            "the derivative is d/d(Q^2); shown is the eps^2 term of (4.20) and what the printed derivative gives",
            || {
                let with = |weight: fn(f64) -> f64| {
                    figure("0.000489100", Estimate::certain(weighted_moments(weight)?))
                };
                Ok(vec![with(|n| n * (2.0 * n - 1.0))?.amended(with(|n| n)?)])
            },
        ),
        checked("4.19", "against the Fourier transform of the pole, at rho = 400", || {
            let check = |d: Dimension| {
                let (mass, residue) = (constant("S_M", d)?.value.sqrt(), constant("S_Z", d)?.value.recip());
                let (exact, power) = if d == Two {
                    (k01((400.0 * mass).into())[0].re / TAU, 20.0)
                } else {
                    ((-400.0 * mass).exp() / (1600.0 * PI), 400.0)
                };
                let first_correction = if d == Two { 1.0 - 1.0 / (3200.0 * mass) } else { 1.0 };
                Ok(close(
                    constant("A_star", d)?.value,
                    residue * exact * power * (400.0 * mass).exp() / first_correction,
                    1e-6,
                ))
            };
            [Two, Three].into_iter().map(check).collect()
        }),
        checked("4.20", "the eps^2 term is (4 L - 3)/256", || {
            Ok([
                twice("0.000489100", "S_Z", 2, Cut::new(2).inverse_residue())?,
                twice("0.000522425", "S_Z", 3, Cut::new(3).inverse_residue())?,
            ]
            .concat())
        }),
        checked("4.21", "the eps^2 term is (14 L - 11)/256", || {
            Ok([
                twice("-0.000241274", "S_M", 2, Cut::new(2).mass())?,
                twice("-0.000257303", "S_M", 3, Cut::new(3).mass())?,
            ]
            .concat())
        }),
        checked(
            "4.22",
            "the g^2 term is cut off, not rounded; the last two digits of the g^3 term differ, and quadrature confirms ours",
            || {
                let [second, third] = [2, 3].map(|order| sum_in_three_dimensions(order, |n| -n));
                Ok([
                    twice("0.000335466…", "S_Z_g", 2, second)?,
                    refuted_twice("0.0000140322", "S_Z_g", 3, third)?,
                ]
                .concat())
            },
        ),
        checked("4.23", "the last digit of the g^3 term; quadrature confirms ours", || {
            let [second, third] = [2, 3].map(|order| sum_in_three_dimensions(order, |_| 1.0));
            Ok([
                twice("-0.000163057", "S_M_g", 2, second)?,
                refuted_twice("-0.0000088348", "S_M_g", 3, third)?,
            ]
            .concat())
        }),
        checked("4.23-resummed", "S_M and S_Z from both series", || {
            Ok(vec![
                sums_to("S_M", "0.9997(1)")?,
                sums_to("S_M_g", "0.9997(1)")?,
                sums_to("S_Z", "1.0005(1)")?,
                sums_to("S_Z_g", "1.0005(1)")?,
            ])
        }),
        input("4.23-enumeration", "S_M and S_Z from series in two dimensions"),
    ]
}

fn small_distances() -> Vec<Claim> {
    vec![
        checked("4.24", "the transform reproduces the diagrams: the same check as (3.6)", routes_agree),
        checked("4.25", "against the curve at Q = 1e9", || {
            let inverted = Inverted::new(Three)?;
            let (nu, gamma, theta) =
                (inverted.constant("nu")?, inverted.constant("gamma")?, inverted.constant("theta")?);
            let g = |x: f64| rug::Float::with_val(53, x).gamma().to_f64();
            let printed = g(gamma)
                * (3.0 * PI * nu).sin()
                * g(3.0 * nu)
                * (g(gamma) / g(gamma + 2.0 * nu)).powf((theta + 3.0) / 2.0)
                / PI;
            let curve = inverted.curve.central(Kind::Fourier, 1e9) * 1e9_f64.powf(theta + 3.0);
            Ok(vec![close(printed * inverted.spectrum.short_distance_amplitudes()[1], curve, 1e-8)])
        }),
        checked("4.26", "", || constant_is("theta", Two, "11/24")),
        checked("4.27", "", || constant_is("ftilde_inf_over_D1", Two, "-0.11062768…")),
        checked("4.28", "", || constant_is("theta", Three, "0.2680(11)")),
        checked("4.29", "", || constant_is("ftilde_inf_over_D1", Three, "-0.12393(26)")),
        checked("4.30", "", || {
            Ok([
                constant_is("f0_over_D1", Two, "0.050548…")?,
                constant_is("f0_over_D1", Three, "0.02539(14)")?,
            ]
            .concat())
        }),
        checked(
            "4.30-bounds",
            "the guesses for d = 2 against the spectral curve; the first range is printed from its upper end",
            || {
                Ok(vec![
                    between(
                        "ftilde_inf from -0.05 to -0.15",
                        [-0.05, -0.15],
                        constant("ftilde_inf_spectral", Two)?.value,
                    ),
                    between("f0 from 0.02 to 0.07", [0.02, 0.07], constant("f0_spectral", Two)?.value),
                ])
            },
        ),
        checked("4.30-estimates", "from the paper's D1; and f0 of the ansatz", || {
            Ok(vec![
                figure("-0.088(6)", from_d1("ftilde_inf_over_D1")?)?,
                figure("0.018(1)", from_d1("f0_over_D1")?)?,
                figure("0.0193", constant("f0_ph", Three)?)?,
            ])
        }),
        checked("4.31", "", || {
            let exact = expansion(0, &["1", "0"], &series("f0_over_f0_ph")?)?;
            Ok([exact, vec![figure("0.109663", coefficient("f0_over_f0_ph", 2)?)?]].concat())
        }),
    ]
}

fn large_distances() -> Vec<Claim> {
    let wrong_mass = "the printed eps^2 and eps^3 terms are those with (4.23) for S_M in place of (4.21)";
    vec![
        checked("4.32", far_tail::NOTE, || far_tail(Kind::Density, &[Decay])),
        checked("4.33", far_tail::NOTE, || far_tail(Kind::Density, &[Amplitude])),
        checked("4.34", "", || constant_is("delta", Two, "4")),
        checked("4.35", "", || constant_is("sigma", Two, "5/8")),
        checked("4.36", "", || constant_is("D", Two, "0.02771(1)")),
        checked("4.37", "", || constant_is("f_inf", Two, "0.04273(2)")),
        checked("4.38", "", || constant_is("delta", Three, "2.4247(4)")),
        checked("4.39", "", || constant_is("sigma", Three, "0.255(2)")),
        checked("4.40", "", || constant_is("D", Three, "0.1434(2)")),
        checked("4.41", "", || constant_is("f_inf", Three, "0.01581(2)")),
        checked("4.42", wrong_mass, || with_wrong_mass("D")),
        checked("4.43", wrong_mass, || with_wrong_mass("f_inf")),
        checked("4.44", "", || {
            figures(&["1/4", "-0.0877837", "0.0153578", "-0.0104654"], |order| coefficient("D_g", order))
        }),
        checked("4.45", "the first term is (4 pi)^(-3/2), that of a Gaussian chain", || {
            let (ours, gaussian) = (
                coefficient("f_inf_g", 0)?.value,
                1.0 / (4.0 * PI * integral(16.0, |rho| rho * rho * (-rho * rho / 4.0).exp())),
            );
            let first = close(TAU.powf(-1.5), ours, 1e-11).amended(close(gaussian, ours, 1e-11));
            Ok([
                vec![first],
                figures(&["-0.00534423", "0.000981669", "-0.000734351"], |index| {
                    coefficient("f_inf_g", index + 1)
                })?,
            ]
            .concat())
        }),
        checked("4.45-resummed", "D and f_inf from both series", || {
            let in_g = vec![sums_to("D_g", "0.1445(15)")?, sums_to("f_inf_g", "0.01602(10)")?];
            Ok([both_sum_to("D", "0.1461(40)")?, both_sum_to("f_inf", "0.0138(60)")?, in_g].concat())
        })
        .weak("the eps-series are short, and their errors so wide that almost any value would overlap"),
        checked(
            "4.45-error",
            "the text needs the error of f_inf = 0.0138 to be below 0.002, so 0.006 may stand for 0.0006",
            || {
                let differs = |statement, value| {
                    Result::Ok(at_most(statement, 1.0, read(value)?.pull(constant("f_inf", Three)?).abs()))
                };
                Ok(vec![
                    differs("0.0138 ± 0.006 is over one error from (4.41)", "0.0138(60)")?
                        .amended(differs("0.0138 ± 0.0006 is", "0.0138(6)")?),
                ])
            },
        )
        .disputed("the authors' own resummation"),
        checked(
            "4.45-discrepancy",
            "of the ansatz in D and f_inf, for d = 3 and d = 2, from the printed figures",
            || {
                let pairs = [
                    ["0.1434(2)", "0.14470(14)"],
                    ["0.01581(2)", "0.015990(8)"],
                    ["0.02771(1)", "0.026339478"],
                    ["0.04273(2)", "0.046757638"],
                ];
                figures(&["0.008", "0.011", "0.05", "0.09"], |index| {
                    of_printed(pairs[index], |[exact, ansatz]| (exact / ansatz - 1.0).abs())
                })
            },
        ),
        checked("4.46", wrong_mass, || with_wrong_mass("D_over_D_ph")),
        checked("4.47", wrong_mass, || with_wrong_mass("f_inf_over_f_ph")),
        checked("4.48", "from the printed figures", || {
            Ok(vec![
                figure("1.011", of_printed(["0.015990(8)", "0.01581(2)"], |[a, b]| a / b)?)?,
                figure("0.013", of_printed(["0.2680(11)", "0.255(2)"], |[a, b]| a - b)?)?,
                figure("0.0013", of_printed(["0.14470(14)", "0.1434(2)"], |[a, b]| a - b)?)?,
            ])
        }),
        checked(
            "4.49",
            "at rho = 2 the sign is the other; the values follow from the figures in (4.48)",
            || {
                let printed = |rho: f64| {
                    Estimate::certain(1.0 - 1.011 * rho.powf(0.013) * (-0.0013 * rho.powf(2.4247)).exp())
                };
                let [tail, ansatz] = tail_and_ansatz(2.0)?;
                let first = figure("0.01", printed(2.0))?
                    .amended(figure("-0.01", Estimate::certain(1.0 - ansatz / tail))?);
                Ok(vec![first, figure("0.03", printed(5.0))?, figure("0.26", printed(10.0))?])
            },
        ),
        checked("4.49-values", "f(5) and f(10)", || {
            let at = |printed, rho| figure(printed, Estimate::certain(tail_and_ansatz(rho)?[0]));
            Ok(vec![at("2.e-5", 5.0)?, at("8.e-19", 10.0)?])
        }),
    ]
}

fn moments_and_walls() -> Vec<Claim> {
    vec![
        unchecked("4.50", "defines the moment ratios"),
        checked("4.51", "by quadrature of the curve: exact for k = 2, and up to b3 beyond", || {
            let inverted = Inverted::new(Three)?;
            let check = |k: i32| -> Result<Check> {
                let tolerance = if k == 2 { 1e-9 } else { 1.5e-5 * f64::from(k - 2) };
                Ok(close(
                    inverted.constant(&format!("M{}", 2 * k))?,
                    radial_moment(&inverted, 2 * k)? / 6f64.powi(k),
                    tolerance,
                ))
            };
            (2..=5).map(check).collect()
        }),
        checked("4.52", "by quadrature", || {
            (2..=5)
                .map(|k| {
                    Ok(close(
                        constant(&format!("M{}_ph", 2 * k), Three)?.value,
                        ansatz_moment(Three, 2 * k)? / 6f64.powi(k),
                        1e-10,
                    ))
                })
                .collect()
        }),
        checked("4.53", "", || moment_ratios(2, "1.51397(79)", "1.50876(23)")),
        checked("4.54", "", || moment_ratios(3, "3.018(4)", "2.993(1)")),
        checked("4.55", "", || moment_ratios(4, "7.392(15)", "7.292(5)")),
        checked("4.56", "", || moment_ratios(5, "21.35(6)", "20.94(2)")),
        checked("4.57", "the same check as (2.28)", || far_tail(Kind::Wall, &[Power])),
        checked("4.58", far_tail::NOTE, || far_tail(Kind::Wall, &[Amplitude])),
        checked("4.59", "", || constant_is("sigma_w", Two, "-3/8")),
        checked("4.60", "", || constant_is("f_w_inf", Two, "0.32167(17)")),
        checked("4.61", "", || constant_is("sigma_w", Three, "-0.1695(16)")),
        checked("4.62", "", || constant_is("f_w_inf", Three, "0.2855(4)")),
    ]
}

pub fn claims() -> Vec<Claim> {
    [two_point_function(), small_distances(), large_distances(), moments_and_walls()].concat()
}
