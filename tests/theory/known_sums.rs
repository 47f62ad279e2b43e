//! Series whose sums are known by other means, and how often the errors of resummation cover those.

use crate::common;
use eedf::precise::{Digits, Estimate, Number};
use eedf::resum::{Divergent, Resummed, Tuning};
use num_bigint::BigInt;
use num_rational::BigRational;
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64;
use rayon::prelude::*;

const HIGHEST_ORDER: usize = 20;

pub fn numbers(coefficients: impl IntoIterator<Item = impl ToString>) -> Vec<Number> {
    coefficients.into_iter().map(|c| c.to_string().parse().unwrap()).collect()
}

/// The series whose successive terms have this ratio, starting from 1.
pub fn fractions(count: usize, ratio: fn(i64) -> (i64, i64)) -> Vec<BigRational> {
    let next = |term: &mut BigRational, k| {
        let (above, below) = ratio(k);
        Some(std::mem::replace(term, &*term * BigInt::from(above) / BigInt::from(below)))
    };
    (0..count as i64).scan(BigRational::from_integer(1.into()), next).collect()
}

pub fn euler(count: usize) -> Vec<Number> {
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

pub fn laplace(f: impl Fn(f64) -> f64) -> f64 {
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

fn families() -> [(&'static str, Vec<Known>); 3] {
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
    [("ordinary", ordinary_series()), ("complex singularities", complex), ("entire parts", entire)]
}

/// The rule was settled on 240 random transforms, none of which had these powers, or a Gaussian or a sinc.
#[test]
fn rows_without_a_warning_cover_the_truth() {
    let (mut table, mut is_sound) = (String::new(), true);
    for (kind, family) in families() {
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

/// A branch point with a random power, and beside it a function of the kind with this index in [`families`].
fn random_series(kind: usize, random: &mut Pcg64) -> Known {
    let mut between = |low: i64, high: i64| (10 * random.random_range(low..high) + 3, 1000);
    let other = match kind {
        0 => power(between(10, 90), (0, 1), between(-200, 90)),
        1 => power(between(-10, 33), between(3, 60), between(-250, 50)),
        _ => exponential(between(0, 150), between(0, 15)),
    };
    let cut = branch(between(-250, 90));
    Known::of_transform(cut, Some((other, random.random())))
}

/// For the row to quote, without the joint sum and with it: the median of its error over its true miss, the share that
/// cover the truth, and the worst miss in errors. Each series is cut at an order from 5 to 15.
fn sharpest_rows(series: &[Known], repeats: usize) -> [[f64; 3]; 2] {
    let ratios = |index: usize| {
        let (known, mut random) = (&series[index / repeats], Pcg64::seed_from_u64(index as u64));
        let x = [0.2, 0.375, 0.75, 1.0, 1.5, 3.0][random.random_range(0..6)] / known.large_order;
        let cut = Divergent::new(known.coefficients[..=random.random_range(5..=15)].to_vec()).unwrap();
        let ([a, point], truth) =
            ([known.large_order, x].map(|x| Number::try_from(x).unwrap()), (known.truth)(x));
        let both = cut.by_both_methods(&a, &point);
        let rows = [
            both.conformal,
            both.pade,
            cut.homographic(&a, &point, Tuning::default()),
            cut.joint(&a, &point),
        ];
        [3, 4].map(|count| {
            let unwarned = rows[..count].iter().flatten().filter(|sum| sum.warnings().is_empty());
            let best = unwarned.map(Resummed::estimate).min_by(|a, b| a.error.total_cmp(&b.error))?;
            // The truth is only good to twelve digits.
            Some((best.value - truth).abs() / (best.error + 1e-12))
        })
    };
    let all: Vec<[Option<f64>; 2]> = (0..series.len() * repeats).into_par_iter().map(ratios).collect();
    [0, 1].map(|with_joint| {
        let mut ratios: Vec<f64> = all.iter().filter_map(|both| both[with_joint]).collect();
        ratios.sort_by(f64::total_cmp);
        let covered = ratios.partition_point(|&ratio| ratio <= 1.0) as f64 / ratios.len() as f64;
        [ratios[ratios.len() / 2].recip(), covered, ratios[ratios.len() - 1]]
    })
}

#[test]
fn the_joint_sum_is_sharper_and_still_covers_the_truth() {
    let [before, after] = sharpest_rows(&ordinary_series(), 2);
    assert!(after[0] < before[0] / 2.0 && after[2] < 1.0, "{before:?}, {after:?}");
}

#[test]
#[ignore = "it prints a table of the manual, and takes minutes"]
fn the_row_to_quote_on_many_series() {
    let mut random = Pcg64::seed_from_u64(1);
    for (kind, (name, fixed)) in families().into_iter().enumerate() {
        let drawn: Vec<Known> = (0..200).map(|_| random_series(kind, &mut random)).collect();
        for (source, series, repeats) in [("fixed", fixed, 10), ("random", drawn, 1)] {
            let [before, after] = sharpest_rows(&series, repeats);
            println!("{name}, {source}: {before:.2?} without the joint sum, and {after:.2?} with it");
            assert!(after[1] > before[1] - 0.03);
        }
    }
}
