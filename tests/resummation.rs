//! Resummation against series whose sums are known by other means.

mod common;

use eedf::catalog::{self, Method};
use eedf::precise::{Digits, Estimate, Number};
use eedf::resum::{Divergent, Warning};
use eedf::theory::{Dimension, Exponents};
use num_bigint::BigInt;
use num_rational::BigRational;

const HIGHEST_ORDER: usize = 20;

fn numbers(coefficients: impl IntoIterator<Item = impl ToString>) -> Vec<Number> {
    coefficients.into_iter().map(|c| c.to_string().parse().unwrap()).collect()
}

/// The series whose successive terms have this ratio, starting from 1.
fn fractions(count: usize, ratio: fn(i64) -> (i64, i64)) -> Vec<BigRational> {
    let next = |term: &mut BigRational, k| {
        let (above, below) = ratio(k);
        Some(std::mem::replace(term, &*term * BigInt::from(above) / BigInt::from(below)))
    };
    (0..count as i64).scan(BigRational::from_integer(1.into()), next).collect()
}

fn euler(count: usize) -> Vec<Number> {
    numbers(fractions(count, |k| (-k - 1, 1)))
}

/// The logarithm of such a series.
fn logarithm(ratio: fn(i64) -> (i64, i64)) -> Vec<Number> {
    let (c, whole) = (fractions(HIGHEST_ORDER + 1, ratio), |n: usize| BigRational::from_integer(n.into()));
    let mut log = vec![whole(0)];
    for n in 1..c.len() {
        log.push(&c[n] - (1..n).map(|k| whole(k) * &log[k] * &c[n - k]).sum::<BigRational>() / whole(n));
    }
    numbers(log)
}

/// The ground state of p²/2 + x²/2 + gx⁴, by the recursion of Bender and Wu.
fn oscillator() -> Vec<Number> {
    let whole = |n: usize| BigRational::from_integer(n.into());
    // ψ = exp(−x²/2) Σ gⁿ Σ b[n][j] x²ʲ, and Eₙ = −b[n][1].
    let mut b = vec![vec![whole(0); 2 * HIGHEST_ORDER + 2]; HIGHEST_ORDER + 1];
    b[0][0] = whole(1);
    for n in 1..=HIGHEST_ORDER {
        for j in (1..=2 * n).rev() {
            let potential = if j >= 2 { b[n - 1][j - 2].clone() } else { whole(0) };
            let energy: BigRational = (1..n).map(|m| &b[m][1] * &b[n - m][j]).sum();
            b[n][j] = (&b[n][j + 1] * whole((j + 1) * (2 * j + 1)) - potential - energy) / whole(2 * j);
        }
    }
    numbers(std::iter::once(whole(1) / whole(2)).chain(b[1..].iter().map(|row| -&row[1])))
}

/// The same by bisection on Hill's determinant, with ψ = exp(−2x²) Σ aⱼx²ʲ.
fn oscillator_energy(g: f64) -> f64 {
    let last_coefficient = |energy: f64| {
        let mut a = [0.0, 0.0, 1.0];
        for j in (0..120).map(f64::from) {
            let next = ((16.0 * j + 4.0 - 2.0 * energy) * a[2] - 15.0 * a[1] + 2.0 * g * a[0])
                / ((2.0 * j + 1.0) * (2.0 * j + 2.0));
            a = [a[1], a[2], next];
        }
        a[2]
    };
    let (mut low, mut high) = (0.4, 1.4);
    for _ in 0..60 {
        let middle = f64::midpoint(low, high);
        *(if last_coefficient(middle) > 0.0 { &mut low } else { &mut high }) = middle;
    }
    low
}

/// A series whose sum is known.
struct Known {
    name: &'static str,
    coefficients: Vec<Number>,
    large_order: f64,
    truth: fn(f64) -> f64,
}

impl Known {
    fn new(name: &'static str, coefficients: Vec<Number>, large_order: f64, truth: fn(f64) -> f64) -> Self {
        Self { name, coefficients, large_order, truth }
    }

    /// The true error over the quoted one at orders 3 to 20 and seven couplings, and how many
    /// couplings get no value. Errors that double precision cannot judge are left out.
    fn error_ratios(&self, method: Method) -> (Vec<f64>, usize) {
        let series = Divergent::new(self.coefficients.clone()).unwrap();
        let (mut ratios, mut refused) = (Vec::new(), 0);
        for strength in [0.1, 0.2, 0.375, 0.75, 1.5, 3.0, 6.0] {
            let x = strength / self.large_order;
            let point = Number::try_from(x).unwrap();
            let sum = match method {
                Method::Conformal => series.conformal(&Number::try_from(self.large_order).unwrap(), &point),
                _ => series.pade(&point),
            };
            let (Ok(sum), truth) = (sum, (self.truth)(x)) else {
                refused += 1;
                continue;
            };
            let judged = sum.by_order().filter(|(order, sum)| *order >= 3 && sum.error > 1e-12);
            ratios.extend(judged.map(|(_, sum)| (sum.value - truth).abs() / sum.error));
        }
        (ratios, refused)
    }
}

/// The share of these ratios that the errors cover, and their median.
fn coverage(mut ratios: Vec<f64>) -> (f64, f64) {
    ratios.sort_by(f64::total_cmp);
    (ratios.partition_point(|&ratio| ratio <= 1.0) as f64 / ratios.len() as f64, ratios[ratios.len() / 2])
}

fn laplace(f: impl Fn(f64) -> f64) -> f64 {
    common::integral(60, |t| (-t).exp() * f(t))
}

fn gaussian_mean(f: impl Fn(f64) -> f64) -> f64 {
    common::integral(60, |x| (-x * x / 2.0).exp() * f(x)) * (2.0 / std::f64::consts::PI).sqrt()
}

fn partition(g: f64) -> f64 {
    gaussian_mean(|x| (-g * x.powi(4)).exp())
}

/// Every series is covered nine times in ten. The median is held above 1/20 over each set, and the
/// snapshot shows the single series that fall short of that.
#[test]
fn errors_cover_known_sums_and_are_not_far_too_large() {
    let quartic = |k: i64| (-(4 * k + 1) * (4 * k + 3), k + 1);
    let series = |ratio| numbers(fractions(HIGHEST_ORDER + 1, ratio));
    let tuned_on = vec![
        Known::new("Euler", euler(HIGHEST_ORDER + 1), 1.0, |x| laplace(|t| 1.0 / (1.0 + x * t))),
        Known::new("zero-dimensional phi^4", series(quartic), 16.0, partition),
        Known::new("anharmonic oscillator", oscillator(), 3.0, oscillator_energy),
    ];
    // The rule for the error was fixed before it met these.
    let held_out = vec![
        Known::new("erfc", series(|k| (-2 * k - 1, 1)), 2.0, |x| gaussian_mean(|u| 1.0 / (1.0 + x * u * u))),
        Known::new("E_3", series(|k| (-k - 3, 1)), 1.0, |x| laplace(|t| t * t / 2.0 / (1.0 + x * t))),
        Known::new("U(1, 5/3)", series(|k| (-3 * k - 1, 3)), 1.0, |x| {
            laplace(|t| (1.0 + x * t).powf(-1.0 / 3.0))
        }),
        Known::new("logarithm of phi^4", logarithm(quartic), 16.0, |g| partition(g).ln()),
    ];
    let (mut table, mut is_sound) = (String::new(), true);
    for method in [Method::Conformal, Method::Pade] {
        let mut report = |name: &str, ratios: Vec<f64>, remark: String| {
            let (covered, median) = coverage(ratios);
            let percent = 100.0 * covered;
            table += &format!(
                "{method:?}, {name}: {percent:.0}% covered, median true/quoted {median:.2}{remark}\n"
            );
            (covered, median)
        };
        for (title, set) in [("ALL TUNED ON", &tuned_on), ("ALL HELD OUT", &held_out)] {
            let mut pooled = Vec::new();
            for known in set {
                let (ratios, refused) = known.error_ratios(method);
                pooled.extend(&ratios);
                let (covered, _) = report(known.name, ratios, format!(", {refused} of 7 refused"));
                is_sound &= covered >= 0.9;
            }
            let (_, median) = report(title, pooled, String::new());
            is_sound &= median > 0.05;
        }
    }
    assert!(is_sound, "{table}");
    common::snapshot("resummation_coverage", &table);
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
    assert!(euler.pade(&one).unwrap().warnings().iter().any(|w| matches!(w, Warning::DegenerateTable(_))));
    let on_the_cut = euler.pade(&Number::from(-1)).unwrap_err().to_string();
    assert!(on_the_cut.contains("pole lies on the integration path"), "{on_the_cut}");
    assert!(euler.conformal(&one, &Number::from(-1)).is_err());
    assert!(Divergent::new(numbers([1, -1])).unwrap_err().to_string().contains("too few terms"));
}

fn from_file(name: &str) -> Divergent {
    eedf::input::read_series(format!("tests/data/cases/{name}").as_ref(), None, None).unwrap().0
}

fn both_ways(series: &Divergent, point: &str) -> [eedf::Result<eedf::resum::Resummed>; 2] {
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
