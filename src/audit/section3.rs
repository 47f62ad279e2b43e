//! Section 3: from the diagrams to f̃(Q) and its limits.

use super::bessel::{k1_cubed, subtracted};
use super::check::{Checks, close, closed, equal, expansion, figure, form, of_printed, same_series};
use super::claim::{Claim, checked, unchecked};
use super::crossed;
use super::integrals::{integral, scaled_moments};
use super::ours::{Three, constant_is, function, number, series, sums_to, with_unit_r};
use crate::Result;
use crate::exact::{Exact, Scalar, Series, Symbol};
use crate::precise::Estimate;
use crate::special::{Expansion, moments};
use crate::theory::diagrams::{Diagrams, Renormalized, at_index, renormalize};
use crate::theory::{Function, Parameters, laplace, tails};

const ORIGIN: [&str; 3] = [
    "1/(16*pi^2)",
    "(2*log(4*pi) + gamma_E/2 - 1)/(64*pi^2)",
    "(1 + 19/24*pi^2 + gamma_E/8 + gamma_E^2/4 - 4*log(4*pi) + 2*gamma_E*log(4*pi) + 4*log(4*pi)^2 + 4*A)/(512*pi^2)",
];
const ORIGIN_LOGARITHMS: [&str; 3] =
    ["0", "Log/(64*pi^2)", "(Log^2 + (4*log(4*pi) + gamma_E + 1/4)*Log)/(512*pi^2)"];

fn renormalized() -> Result<Renormalized> {
    renormalize(&Diagrams::new()?)
}

/// The coefficient of (−x)ᵏ/k! in diagram (a), with the integral over its loop as a Beta function.
fn one_loop(k: i64) -> Result<Series<Exact>> {
    let half = Series::<Exact>::variable(5) / 2;
    (printed_beta()? * Series::integer(k + 2).gamma()? / -2).over(&(half + k + 1).gamma()?)
}

/// B(2 − ε/2, ε/2 − 1).
fn printed_beta() -> Result<Series<Exact>> {
    let half = Series::<Exact>::variable(4) / 2;
    Ok((-half.clone() + 2).gamma()? * (half - 1).gamma()?)
}

/// (1 − x) e⁻ˣ + nε g₁ + n²ε² g₂ for n loops.
fn printed_bracket(loops: i64) -> Result<Series<Exact>> {
    let [g1, g2] = [Expansion::g1(), Expansion::g2()].map(|g| g.coefficient().clone());
    Ok(Series::new(0, vec![form("k + 1")?, g1 * loops, g2 * loops.pow(2)]))
}

/// (3.5), which holds r in its brackets and in N₂ + N₃.
fn printed_crossed() -> Result<Series<Exact>> {
    let series = |start, terms: &[&str]| {
        Result::Ok(Series::new(start, terms.iter().map(|term| form(term)).collect::<Result<_>>()?))
    };
    let mass = series(-2, &["-3/2", "-3/4", "-3/2 + pi^2/8 - r^2/6 - 3/2*log(2*r) + 3/2*log(2*r)^2"])?;
    let field = series(-1, &["1/8", "41/96 + 15/(16*r^2) - log(2*r)/4 - 9/(8*r^2)*log(2*r)"])?;
    let integrals = Series::constant(Expansion::n2_plus_n3()?.coefficient().clone());
    let of_field = Series::new(0, vec![form("-k")?, Expansion::g3().coefficient().clone()]);
    Ok(mass * printed_bracket(2)? - field * of_field + integrals * 4)
}

/// A printed diagram against ours, for all k and at every order that it has.
fn diagram(printed: Series<Exact>, ours: &Series<Exact>) -> Checks {
    same_series(printed.valuation()..=printed.order() - 1, &printed, ours)
}

/// Our diagram (d) against direct integration.
fn crossed_by_quadrature() -> Checks {
    let (ours, mut checks) = (Diagrams::new()?.d, Vec::new());
    for (k, terms) in (0..).zip(crossed::laurent_coefficients()) {
        let ours = at_index(&ours, k)?;
        for (order, term) in (-2..).zip(terms) {
            checks.push(close(term, ours.coefficient(order)?.to_f64()?, 1e-11));
        }
    }
    Ok(checks)
}

/// The diagrams give the same f̃ as the two-point function does.
pub fn routes_agree() -> Checks {
    same_series(0..=2, &renormalized()?.critical, &laplace::coefficient()?)
}

/// The coefficient of ĥ of (3.15). As printed, the last term lacks its factor x.
pub fn hat(function: &Expansion, as_printed: bool) -> Result<Exact> {
    let k = Exact::from(Symbol::K);
    let last = if as_printed { Exact::integer(-1) } else { k.clone() };
    Ok(function.coefficient().clone() + function.coefficient_at(0)? * (k - 1)
        - function.coefficient_at(1)? * last)
}

/// (3.14). N₃ is its own hat, and x·d/dx is k.
fn second_order(as_printed: bool) -> Result<Exact> {
    let [g1, g2, g3, n] = [Expansion::g1(), Expansion::g2(), Expansion::g3(), Expansion::n2_plus_n3()?]
        .map(|g| hat(&g, as_printed));
    Ok(g1? * form("13/128 - gamma_E/32 + (1/16 - gamma_E/32)*k")? + g2? * form("(1 + k)/16")? - g3? / 128
        + n? / 4
        - form("pi^2/768*k*(k - 1)")?)
}

/// The erratum of (3.15), shown on (3.14).
pub fn hat_needs_its_factor() -> Checks {
    let ours = laplace::coefficient()?.coefficient(2)?;
    let at_origin = |c: Exact| with_unit_r(&Expansion::new(c).coefficient_at(0)?)?.to_f64();
    let as_printed = close(at_origin(second_order(true)?)?, at_origin(ours.clone())?, 1e-9);
    Ok(vec![as_printed.amended(equal(second_order(false)?, ours))])
}

fn first_length_coefficient() -> Checks {
    let printed = ["-1/3", "1/3 - gamma_E/6", "(-1 + gamma_E - gamma_E^2/4 - pi^2/24)/6"];
    let (ours, direct) = (series("alpha1")?, one_loop(0)? - one_loop(1)?);
    let check = |(order, term): (i32, &str)| {
        Ok(closed(term, ours.coefficient(order)?)?
            .amended(equal(form(term)? * 3, direct.coefficient(order)?)))
    };
    (-1..).zip(printed).map(check).collect()
}

/// The poles of (3.9) against those that the diagrams give.
fn second_length_poles() -> Checks {
    let ours = series("alpha2")?;
    let check = |(order, term): (i32, &str)| {
        Ok(closed(term, ours.coefficient(order)?)?.amended(equal(form(term)? * 9, ours.coefficient(order)?)))
    };
    (-2..).zip(["5/18", "-35/72 + 5*gamma_E/18"]).map(check).collect()
}

/// The finite part of (3.9). Even with the factor 9 that the poles need, a fraction is left over.
fn second_length_finite_part() -> Checks {
    let (ours, n2) = (series("alpha2")?.coefficient(0)?, Expansion::n2()?.taylor(1)?);
    let elementary = form(
        "-35/72*gamma_E + 5/36*gamma_E^2 - pi^2/54 - 5/(48*r^2) + r^2/54 + 7/36*log(2*r) + log(2*r)/(8*r^2) - log(2*r)^2/6",
    )?;
    let printed = elementary.clone() + (n2.coefficient(0)? + n2.coefficient(1)?) * 4 / 9;
    let exactly = equal((printed.clone() + Exact::ratio(403, 864)) * 9, ours.clone());
    // The same at r = 1 with N₂(0) + N₂′(0) by quadrature.
    let integrals: f64 = scaled_moments(2, |z| subtracted(1.0, z)).iter().sum();
    let at_one = with_unit_r(&elementary)?.to_f64()? - 4.0 / 9.0 * integrals;
    let by_quadrature = close(9.0 * (at_one + 403.0 / 864.0), ours.to_f64()?, 1e-10);
    Ok(vec![equal(printed * 9, ours).amended(exactly).amended(by_quadrature)])
}

fn at_epsilon_one(series: &Series<Exact>) -> Result<Exact> {
    Ok(series.sum_at(&Exact::integer(1)))
}

pub fn claims() -> Vec<Claim> {
    let from_the_model = "against the diagram as derived from (3.1), for all powers of x";
    vec![
        unchecked("3.1", "defines the model"),
        checked("3.2", from_the_model, || {
            diagram(printed_beta()? * printed_bracket(1)? / -2, &Diagrams::new()?.a)
        }),
        checked("3.3", from_the_model, || {
            let factor = (Series::variable(4) / 2 - 1) * printed_beta()?.powi(2) / 4;
            diagram(factor * printed_bracket(2)?, &Diagrams::new()?.b)
        }),
        checked("3.4", from_the_model, || {
            let factor = Series::constant(form("1 + k/2")?) * printed_beta()?.powi(2) / 4;
            diagram(factor * printed_bracket(2)?, &Diagrams::new()?.c)
        }),
        checked(
            "3.5",
            "r drops out, and what is left is the diagram as derived from (3.1), which direct integration confirms",
            || Ok([diagram(printed_crossed()?, &Diagrams::new()?.d)?, crossed_by_quadrature()?].concat()),
        ),
        checked("3.6", "every pole cancels, and the Laplace route agrees for all powers of Q", routes_agree),
        unchecked("3.7", "defines alpha1 and alpha2"),
        checked(
            "3.8",
            "the diagrams give 3 times this; the distribution is not affected",
            first_length_coefficient,
        ),
        checked(
            "3.9-poles",
            "the diagrams give 9 times these; the distribution is not affected",
            second_length_poles,
        ),
        checked(
            "3.9",
            "shown is 9 times the finite part; the diagrams give 9 times (that + 403/864); (3.5) is right as printed, and the distribution is not affected",
            second_length_finite_part,
        ),
        checked("3.10", "from the cancellation of poles", || {
            expansion(-1, &["4"], &renormalized()?.bare_coupling.coefficient(2)?)
        }),
        checked(
            "3.11",
            "the second term takes the two-loop beta function as input; with it the diagrams give the known nu and gamma",
            || {
                let (theory, known) = (renormalized()?, Parameters::epsilon_expansion()?);
                let exponents = [
                    same_series(1..=2, &known.nu, &theory.nu)?,
                    same_series(1..=2, &known.gamma, &theory.gamma)?,
                ];
                Ok([expansion(1, &["1/4", "21/128"], &theory.fixed_point)?, exponents.concat()].concat())
            },
        ),
        checked("3.12", "the same check as (3.6)", routes_agree),
        checked("3.13", "with (3.15) as amended", || {
            Ok(vec![equal(hat(&Expansion::g1(), false)? / 4, laplace::coefficient()?.coefficient(1)?)])
        }),
        checked("3.14", "with (3.15) as amended", || {
            Ok(vec![equal(second_order(false)?, laplace::coefficient()?.coefficient(2)?)])
        }),
        checked(
            "3.15",
            "the last term is x exp(-x) h'(0); shown is (3.14) at Q = 0 and r = 1, which must vanish",
            hat_needs_its_factor,
        ),
        checked("3.16", "", || {
            let taylor = laplace::taylor(2)?;
            expansion(
                0,
                &["1/2", "1/32", "3/1024 + pi^2/768 + b2_hat/2"],
                &-(taylor.coefficient(2)? + taylor.coefficient(1)?),
            )
        }),
        checked("3.17", "equals (12 L - 11)/6912", || {
            let (ours, by_quadrature) = (
                number(&moments::b_hat(2)?)?,
                integral(24.0, |t| t.powi(4) * k1_cubed(t.into()).re) / -1536.0,
            );
            Ok(vec![figure("-0.000235007", ours)?, close(by_quadrature, ours.value, 1e-11)])
        }),
        checked("3.18", "Log is log Q^2", || {
            let checks =
                expansion(1, &["-1/8", "(11 - 12*gamma_E)/256 - 3/64*Log"], &tails::large_momentum(2)?)?;
            Ok([checks, expansion(1, &["0", "0"], &tails::large_momentum(1)?)?].concat())
        }),
        checked("3.19-limit", "the text before the equation has rho -> infinity for rho -> 0", || {
            let at = |rho: f64| {
                let limit = at_epsilon_one(&tails::small_distance()?)?;
                let powers = (0..=2)
                    .map(|n| Ok(limit.coefficient(Symbol::Log, n).to_f64()? * (rho / 2.0).ln().powi(n)));
                Result::Ok(close(powers.sum::<Result<f64>>()?, function(Function::F, 1.0, rho)?, 1e-9))
            };
            Ok(vec![at(6.0)?.amended(at(1e-6)?)])
        }),
        checked("3.19", "Log is log(rho/2)", || {
            let printed: Vec<String> = ORIGIN
                .iter()
                .zip(ORIGIN_LOGARITHMS)
                .map(|(constant, logs)| format!("{constant} + {logs}"))
                .collect();
            expansion(0, &printed.iter().map(String::as_str).collect::<Vec<_>>(), &tails::small_distance()?)
        }),
        checked("3.20", "", || expansion(1, &["-1/8", "(11 - 12*gamma_E)/256"], &series("ftilde_inf")?)),
        checked("3.21", "", || expansion(0, &ORIGIN, &series("f0")?)),
        checked("3.22", "", || {
            expansion(
                3,
                &["-41/4096 + 21/1024*gamma_E - 9/1024*gamma_E^2 - 9/2048*pi^2 + 33/512*zeta(3) - A/64"],
                &series("ftilde_inf")?,
            )
        }),
        checked("3.23", "", || {
            let sum = |series: Series<Exact>| number(&at_epsilon_one(&series)?);
            Ok(vec![
                figure("-0.0557", sum(tails::fourier_amplitude()?)?)?,
                figure("0.0176", sum(tails::origin_amplitude()?)?)?,
            ])
        }),
        checked("3.24", "resummed", || {
            Ok(vec![sums_to("ftilde_inf", "-0.089(17)")?, sums_to("f0", "0.015(2)")?])
        }),
        checked("3.25", "", || constant_is("ftilde_inf_over_f0", Three, "-4.883(17)")),
        checked("3.25-ratios", "of the figures in (3.23) and (3.24)", || {
            let ratio = |above, below| of_printed([above, below], |[a, b]| a / b);
            let resummed = ratio("-0.089(17)", "0.015(2)")?;
            Ok(vec![
                figure("-3.16", ratio("-0.0557", "0.0176")?)?,
                figure("-5.9", Estimate::certain(resummed.value))?,
                figure("1.4", Estimate::certain(resummed.error))?,
            ])
        }),
    ]
}
