//! What resummation gives for the named series, and for series that call for a warning or a refusal.

use crate::known_sums::{euler, fractions, laplace, numbers};
use eedf::catalog::{self, Method};
use eedf::precise::{Digits, Estimate, Number};
use eedf::resum::{Divergent, Resummed, Tuning, Warning};
use eedf::theory::{Dimension, Exponents};
use num_rational::BigRational;

#[test]
fn poles_off_the_cut_are_found_and_placed() {
    // The transform is 1/(1 + t)² + 1/(1 + t²/9).
    let truth = laplace(|t| (1.0 + t).powi(-2) + 1.0 / (1.0 + t * t / 9.0));
    let both = from_file("series_complex_poles.txt").by_both_methods(&1.into(), &1.into());
    let (mapped, pade) = (both.conformal.unwrap(), both.pade.unwrap());
    assert_eq!((mapped.warnings(), pade.warnings()), (&[Warning::OffTheCut("±3.0i".into())][..], &[][..]));
    for Estimate { value, error } in [mapped.estimate(), pade.estimate()] {
        assert!((value - truth).abs() < error, "{value} ± {error}");
    }
    // A large-order constant that is too small puts the end of the cut beyond the pole.
    let mistaken = Divergent::new(euler(12)).unwrap().conformal(&"1/5".parse().unwrap(), &1.into()).unwrap();
    assert!(mistaken.warnings().contains(&Warning::OffTheCut("-1.0".into())));
}

#[test]
fn a_series_has_one_sum_by_name_and_from_its_coefficients() {
    let point = "1.4".parse().unwrap();
    let terms = catalog::series("nu_g", None, Digits::new(20).unwrap()).unwrap();
    let texts: Vec<String> = terms
        .iter()
        .map(|term| term.exact.as_ref().map_or(term.value.to_string(), ToString::to_string))
        .collect();
    let of_file = Divergent::from_text(&texts)
        .unwrap()
        .conformal(&"0.166246011".parse().unwrap(), &point)
        .unwrap()
        .estimate();
    let by_name = catalog::resum("nu_g", Method::Conformal, Some(&point)).unwrap().estimate();
    // They differ by the rounding of the printed coefficients.
    assert!(
        of_file.pull(by_name).abs() < 0.02 && (of_file.error / by_name.error - 1.0).abs() < 0.05,
        "{of_file}, {by_name}"
    );
}

#[test]
fn a_disagreement_is_on_both_rows() {
    for method in [Method::Conformal, Method::Pade] {
        let sum = eedf::audit::resum_as_printed("D2", method, None).unwrap().unwrap();
        assert!(sum.warnings().contains(&Warning::MethodsDisagree), "{sum}");
        assert_eq!(catalog::resum("nu", method, None).unwrap().warnings(), []);
    }
}

#[test]
fn the_epsilon_series_give_the_monte_carlo_exponents() {
    let measured = Exponents::modern(Dimension::Three);
    for (name, truth, within) in [("nu", measured.nu(), 0.001), ("gamma", measured.gamma(), 0.002)] {
        for method in [Method::Conformal, Method::Pade] {
            let Estimate { value, error } = catalog::resum(name, method, None).unwrap().estimate();
            let miss = (value - truth.value().to_f64()).abs();
            assert!(miss < within && miss < error, "{name}, {method:?}: {value} ± {error}");
        }
    }
}

/// The Monte Carlo values are Clisby's, and from six loops Kompaniets and Panzer find ν = 0.5874(3).
#[test]
fn the_homographic_sums_are_sharp_and_right() {
    let (nu, gamma) = (0.587597, 1.156953);
    for (name, truth, most) in
        [("nu", nu, 4e-4), ("eta", 2.0 - gamma / nu, 5e-4), ("theta", (gamma - 1.0) / nu, 4e-3)]
    {
        let sum = catalog::resum(name, Method::Homographic, None).unwrap();
        let Estimate { value, error } = sum.estimate();
        assert!(
            error < most && (value - truth).abs() < 2.0 * error && sum.warnings().is_empty(),
            "{name}: {sum}"
        );
    }
    let sum = catalog::resum("nu", Method::Homographic, None).unwrap();
    assert_eq!(sum.by_order().find(|(order, _)| *order == 6).unwrap().1.to_string(), "0.58737(29)");
    assert_eq!(
        catalog::resum("gamma_g", Method::Homographic, None).unwrap().warnings(),
        [Warning::AtFixedPoint]
    );
}

/// With q = 0, λ = 0 and b = 0 the transform of 1 − x + 2x² at a = 1 is 1 − 4w + 8w² by hand.
#[test]
fn fixed_parameters_give_the_sum_that_is_written_out() {
    let mut fixed = Tuning::default();
    (fixed.b, fixed.lambda, fixed.q) = (Some(0.0), Some(0.0), Some(0.0));
    let sum =
        Divergent::new(euler(3)).unwrap().homographic(&1.into(), &"1/2".parse().unwrap(), fixed).unwrap();
    let w = |t: f64| ((1.0 + t / 2.0).sqrt() - 1.0) / ((1.0 + t / 2.0).sqrt() + 1.0);
    assert!(
        (sum.estimate().value - laplace(|t| 1.0 - 4.0 * w(t) + 8.0 * w(t).powi(2))).abs() < 1e-10,
        "{sum}"
    );

    let free = catalog::resum("nu", Method::Homographic, None).unwrap();
    let choice = free.choice().unwrap();
    (fixed.b, fixed.lambda, fixed.q) = (Some(choice.b), Some(choice.lambda), Some(choice.q));
    let again = catalog::resum_tuned("nu", fixed, None).unwrap();
    assert!((again.estimate().value - free.estimate().value).abs() < 1e-10, "{again}, {free}");
    fixed.q = Some(1.0);
    assert!(catalog::resum_tuned("nu", fixed, None).unwrap_err().to_string().contains("between 0 and 0.9"));
}

#[test]
fn the_g_series_agree_with_guida_and_zinn_justin() {
    for (name, value, error) in [
        ("gstar", 1.413, 0.006),
        ("nu_g", 0.5882, 0.0011),
        ("eta_g", 0.0284, 0.0025),
        ("omega_g", 0.812, 0.016),
    ] {
        let ours = catalog::resum(name, Method::Conformal, None).unwrap().estimate();
        assert!((ours.value - value).abs() < error, "{name}: {ours}");
    }
}

#[test]
fn a_long_series_gives_more_digits_than_a_double_holds() {
    let series = Divergent::new(euler(100)).unwrap().with_digits(Digits::new(40).unwrap()).unwrap();
    // e·E₁(1), the Euler–Gompertz constant.
    let text = series.conformal(&1.into(), &1.into()).unwrap().to_string();
    assert!(text.starts_with("0.59634736232319407434"), "{text}");
}

#[test]
fn trouble_is_reported() {
    let one = Number::from(1);
    let warnings = |name| catalog::resum(name, Method::Conformal, None).unwrap().warnings().to_vec();
    assert_eq!(warnings("f_inf"), [Warning::SignsDoNotAlternate]);
    assert_eq!(warnings("D"), []);

    // The Borel transform of Euler's series is 1/(1 + t) itself.
    let euler = Divergent::new(euler(9)).unwrap();
    assert!(euler.pade(&one).unwrap().notes().iter().any(|w| matches!(w, Warning::DegenerateTable(_))));
    let on_the_cut = euler.pade(&Number::from(-1)).unwrap_err().to_string();
    assert!(on_the_cut.contains("pole lies on the integration path"), "{on_the_cut}");
    assert!(euler.conformal(&one, &Number::from(-1)).is_err());
    assert!(Divergent::new(numbers([1, -1])).unwrap_err().to_string().contains("too few terms"));
}

fn from_file(name: &str) -> Divergent {
    eedf::input::read_series(format!("tests/data/cases/{name}").as_ref(), None, None).unwrap().0
}

fn both_ways(series: &Divergent, point: &str) -> [eedf::Result<Resummed>; 2] {
    let point = point.parse().unwrap();
    [series.conformal(&1.into(), &point), series.pade(&point)]
}

#[test]
fn a_series_that_is_not_for_borel_gets_its_plain_sum_or_none() {
    let exponential = Divergent::new(numbers(fractions(12, |k| (1, k + 1)))).unwrap();
    let logarithm = Divergent::new(numbers(fractions(20, |k| (k + 1, k + 2)))).unwrap();
    for (series, point, truth, within) in [
        (&from_file("series_polynomial.txt"), "1", 2.0, 1e-18),
        (&exponential, "1", std::f64::consts::E, 1e-8),
        (&logarithm, "1/2", 4f64.ln(), 1e-6),
    ] {
        for Estimate { value, error } in both_ways(series, point).map(|sum| sum.unwrap().estimate()) {
            assert!((value - truth).abs() <= error && error < within, "{value} ± {error} for {truth}");
        }
    }
    for name in ["series_harmonic.txt", "series_slow_log.txt"] {
        for refusal in both_ways(&from_file(name), "1").map(Result::unwrap_err) {
            assert!(refusal.to_string().contains("keep one sign"), "{refusal}");
        }
    }
    assert_eq!(from_file("series_one_line.txt").pade(&1.into()).unwrap().by_order().last().unwrap().0, 5);
}

/// The harmonic series hides under one that alternates.
#[test]
fn sums_that_drift_get_no_value() {
    let terms = fractions(31, |k| (-k - 1, 10))
        .into_iter()
        .zip(1..)
        .map(|(c, k)| c + BigRational::new(1.into(), k.into()));
    let refusal =
        Divergent::new(numbers(terms)).unwrap().conformal(&"1/10".parse().unwrap(), &1.into()).unwrap_err();
    assert!(refusal.to_string().contains("drift"), "{refusal}");
}

#[test]
fn the_rounding_of_decimals_is_in_the_error() {
    const GOMPERTZ: f64 = 0.596_347_362_323_194;
    let sum = from_file("series_euler_doubles.txt").conformal(&1.into(), &1.into()).unwrap();
    assert!(
        (sum.estimate().value - GOMPERTZ).abs() < sum.estimate().error && sum.estimate().error < 1e-8,
        "{sum}"
    );
    assert!(matches!(sum.warnings(), [Warning::RoundingTakesOver(_)]));

    // Euler's series in x/7, whose decimals never end.
    for digits in [3, 5, 8, 12, 16] {
        let texts: Vec<String> = numbers(fractions(25, |k| (-k - 1, 7)))
            .iter()
            .map(|c| format!("{:.digits$e}", c.to_f64()))
            .collect();
        let series = Divergent::from_text(&texts).unwrap();
        for sum in [series.conformal(&"1/7".parse().unwrap(), &7.into()), series.pade(&7.into())] {
            let Estimate { value, error } = sum.unwrap().estimate();
            assert!((value - GOMPERTZ).abs() < error && error < 0.03, "{digits} decimals: {value} ± {error}");
        }
    }
}

/// The methods share the rounding of the coefficients and any direct sum, so their agreement says nothing about those.
#[test]
fn the_joint_sum_keeps_the_errors_that_both_methods_share() {
    let errors = |series: &Divergent, a: &str, point: &str| {
        let (a, point) = (a.parse().unwrap(), point.parse().unwrap());
        [series.conformal(&a, &point), series.joint(&a, &point)].map(|sum| sum.unwrap().estimate().error)
    };
    let [mapped, joint] = errors(&Divergent::new(numbers(fractions(12, |k| (1, k + 1)))).unwrap(), "1", "1");
    assert_eq!(mapped, joint);

    let mut texts: Vec<String> = euler(11).iter().map(ToString::to_string).collect();
    let [mapped, joint] = errors(&Divergent::from_text(&texts).unwrap(), "1", "1/2");
    assert!(joint < mapped, "{joint} beside {mapped}");
    texts[0] = "1.000000(1)".into();
    let rounded = errors(&Divergent::from_text(&texts).unwrap(), "1", "1/2")[1];
    assert!((rounded - joint - 1e-6).abs() < 1e-8, "{rounded} beside {joint}");
}
