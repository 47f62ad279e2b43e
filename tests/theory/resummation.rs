//! Resummation against series whose sums are known by other means.

use crate::common;
use eedf::catalog::{self, Method};
use eedf::precise::{Digits, Estimate, Number};
use eedf::resum::{Divergent, Resummed, Tuning, Warning};
use eedf::theory::{Dimension, Exponents};
use num_bigint::BigInt;
use num_rational::BigRational;
use rayon::prelude::*;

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
    coefficients: Vec<Number>,
    large_order: f64,
    truth: Box<dyn Fn(f64) -> f64 + Sync>,
}

impl Known {
    fn new(coefficients: Vec<Number>, large_order: f64, truth: impl Fn(f64) -> f64 + Sync + 'static) -> Self {
        Self { coefficients, large_order, truth: Box::new(truth) }
    }

    /// The series whose Borel transform is the first function, or its sum or product with the second.
    fn of_transform(one: Transform, other: Option<(Transform, bool)>) -> Self {
        let both = |k: usize| match &other {
            None => one.taylor[k].clone(),
            Some((other, false)) => &one.taylor[k] + &other.taylor[k],
            Some((other, true)) => (0..=k).map(|j| &one.taylor[j] * &other.taylor[k - j]).sum(),
        };
        let factorials = fractions(HIGHEST_ORDER + 1, |k| (k + 1, 1));
        let coefficients = numbers(factorials.iter().enumerate().map(|(k, factorial)| both(k) * factorial));
        let transform = move |t: f64| match &other {
            None => (one.value)(t),
            Some((other, false)) => (one.value)(t) + (other.value)(t),
            Some((other, true)) => (one.value)(t) * (other.value)(t),
        };
        Self::new(coefficients, 1.0, move |x| laplace(|t| transform(x * t)))
    }

    /// For the mapping, Padé beside it, Padé alone and the homographic sum: the true error over the quoted one, of each
    /// row that has a value and no warning. The series is cut at several orders and summed at several points.
    fn error_ratios(&self) -> Vec<Vec<Option<f64>>> {
        let mut ratios = Vec::new();
        for (order, strength) in [
            (3, 0.375),
            (4, 1.5),
            (5, 0.2),
            (6, 1.0),
            (7, 3.0),
            (9, 0.375),
            (11, 1.0),
            (14, 6.0),
            (17, 0.75),
            (20, 2.0),
        ] {
            let series = Divergent::new(self.coefficients[..=order].to_vec()).unwrap();
            let series = series.with_digits(Digits::new(13).unwrap()).unwrap();
            let x = strength / self.large_order;
            let ([a, point], truth) =
                ([self.large_order, x].map(|x| Number::try_from(x).unwrap()), (self.truth)(x));
            let ratio = |sum: eedf::Result<Resummed>| {
                let Estimate { value, error } = sum.ok().filter(|sum| sum.warnings().is_empty())?.estimate();
                // The truth is only good to twelve digits.
                Some((value - truth).abs() / (error + 1e-12))
            };
            let both = series.by_both_methods(&a, &point);
            ratios.push(vec![ratio(both.conformal), ratio(both.pade), ratio(series.pade(&point))]);
            // Lower orders always have a warning, and higher ones are cut to twelve.
            let homographic =
                (5..=12).contains(&order).then(|| series.homographic(&a, &point, Tuning::default()));
            ratios.last_mut().unwrap().extend(homographic.map(ratio));
        }
        ratios
    }
}

/// A function of t, with its Taylor coefficients.
struct Transform {
    taylor: Vec<BigRational>,
    value: Box<dyn Fn(f64) -> f64 + Sync>,
}

fn fraction((above, below): (i64, i64)) -> BigRational {
    BigRational::new(above.into(), below.into())
}

fn real((above, below): (i64, i64)) -> f64 {
    above as f64 / below as f64
}

/// (1 + at + bt²)ᵖ, which is singular off the real axis if a² < 4b.
fn power(a: (i64, i64), b: (i64, i64), p: (i64, i64)) -> Transform {
    let mut taylor = vec![fraction((1, 1)), fraction(a) * fraction(p)];
    for n in 2..=HIGHEST_ORDER {
        let lower =
            |step: usize| (fraction(p) * BigInt::from(step) - BigInt::from(n - step)) * &taylor[n - step];
        taylor.push((fraction(a) * lower(1) + fraction(b) * lower(2)) / BigInt::from(n));
    }
    Transform { taylor, value: Box::new(move |t| (1.0 + real(a) * t + real(b) * t * t).powf(real(p))) }
}

fn branch(p: (i64, i64)) -> Transform {
    power((1, 1), (0, 1), p)
}

/// exp(−at − bt²).
fn exponential(a: (i64, i64), b: (i64, i64)) -> Transform {
    let mut taylor = vec![fraction((1, 1)), -fraction(a)];
    for n in 2..=HIGHEST_ORDER {
        taylor.push(
            -(fraction(a) * &taylor[n - 1] + fraction(b) * BigInt::from(2) * &taylor[n - 2])
                / BigInt::from(n),
        );
    }
    Transform { taylor, value: Box::new(move |t| (-real(a) * t - real(b) * t * t).exp()) }
}

/// sin(at)/at.
fn sinc(a: (i64, i64)) -> Transform {
    let mut taylor = vec![fraction((1, 1)), fraction((0, 1))];
    for n in 2..=HIGHEST_ORDER {
        taylor.push(-fraction(a) * fraction(a) * &taylor[n - 2] / BigInt::from(n * (n + 1)));
    }
    Transform {
        taylor,
        value: Box::new(move |t| if t == 0.0 { 1.0 } else { (real(a) * t).sin() / (real(a) * t) }),
    }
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

/// Series of physics and of special functions, and transforms with only the cut.
fn ordinary_series() -> Vec<Known> {
    let quartic = |k: i64| (-(4 * k + 1) * (4 * k + 3), k + 1);
    let series = |ratio| numbers(fractions(HIGHEST_ORDER + 1, ratio));
    vec![
        Known::new(euler(HIGHEST_ORDER + 1), 1.0, |x| laplace(|t| 1.0 / (1.0 + x * t))),
        Known::new(series(quartic), 16.0, partition),
        Known::new(logarithm(quartic), 16.0, |g| partition(g).ln()),
        Known::new(oscillator(), 3.0, oscillator_energy),
        Known::new(series(|k| (-2 * k - 1, 1)), 2.0, |x| gaussian_mean(|u| 1.0 / (1.0 + x * u * u))),
        Known::new(series(|k| (-k - 3, 1)), 1.0, |x| laplace(|t| t * t / 2.0 / (1.0 + x * t))),
        Known::of_transform(branch((-2, 5)), None),
        Known::of_transform(branch((-7, 4)), Some((power((2, 7), (0, 1), (3, 5)), true))),
    ]
}

/// Each of these functions added to a branch point, and multiplied by another.
fn beside_a_cut(functions: &[fn() -> Transform]) -> Vec<Known> {
    let powers = [(-1, 5), (2, 3), (-5, 4), (-7, 3), (-3, 5)].into_iter().cycle();
    let uses = functions.iter().flat_map(|function| [(function(), false), (function(), true)]);
    powers.zip(uses).map(|(p, other)| Known::of_transform(branch(p), Some(other))).collect()
}

/// The rule was settled on 240 random transforms, none of which had these powers, or a Gaussian or a sinc.
#[test]
fn rows_without_a_warning_cover_the_truth() {
    let complex = beside_a_cut(&[
        || power((0, 1), (1, 7), (-2, 3)),
        || power((2, 3), (1, 3), (-3, 2)),
        || power((-1, 7), (1, 11), (1, 4)),
        || power((1, 5), (1, 30), (-3, 1)),
        || power((1, 2), (3, 5), (-1, 4)),
    ]);
    let entire = beside_a_cut(&[
        || exponential((2, 7), (0, 1)),
        || exponential((9, 5), (0, 1)),
        || exponential((0, 1), (1, 20)),
        || exponential((1, 5), (1, 6)),
        || sinc((3, 5)),
    ]);
    let (mut table, mut is_sound) = (String::new(), true);
    for (kind, family) in
        [("ordinary", ordinary_series()), ("complex singularities", complex), ("entire parts", entire)]
    {
        let all: Vec<Vec<Option<f64>>> = family.par_iter().flat_map(Known::error_ratios).collect();
        for (index, method) in
            ["mapping", "Pade beside it", "Pade alone", "homographic"].into_iter().enumerate()
        {
            let rows: Vec<Option<f64>> = all.iter().filter_map(|row| row.get(index).copied()).collect();
            let mut ratios: Vec<f64> = rows.iter().flatten().copied().collect();
            ratios.sort_by(f64::total_cmp);
            let unwarned = ratios.len() as f64 / rows.len() as f64;
            let covered = ratios.partition_point(|&ratio| ratio <= 1.0) as f64 / ratios.len() as f64;
            let (median, worst) = (ratios[ratios.len() / 2], ratios[ratios.len() - 1]);
            table += &format!(
                "{kind}, {method}: {:.0}% of {} rows have no warning; of those {:.0}% cover, true/quoted is {median:.2} in the median and {worst:.1} at worst\n",
                100.0 * unwarned,
                rows.len(),
                100.0 * covered
            );
            if (kind, method) == ("ordinary", "homographic") {
                table +=
                    &format!("ordinary, homographic: quoted/true is {:.0} in the median\n", median.recip());
            }
            // The homographic error is meant as a standard error, and the others as cautious ones.
            let least = if method == "homographic" { 0.68 } else { 0.95 };
            is_sound &= covered >= least && worst < 3.0 && (kind != "ordinary" || unwarned > 0.75);
        }
    }
    assert!(is_sound, "{table}");
    common::snapshot("resummation_coverage", &table);
}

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
