//! Inner pairs and the whole chain, against direct integrals, exact limits and simulated walks.

use std::f64::consts::PI;

use eedf::precise::{Digits, Estimate};
use eedf::theory::crossover::Crossover;
use eedf::theory::interior::{FormFactor, GOOD_SOLVENT, Pair, WholeChain};
use eedf::theory::{Curve, Dimension, EndToEnd, Kind, Shape};
use rayon::prelude::*;

use crate::common::inner_pairs::Measurements;
use crate::common::{self, domb_joyce};

/// The integrand of t₂ for loops on these two stretches, and the segment from 0 to 1.
fn two_loops(first: [f64; 2], second: [f64; 2]) -> f64 {
    let shared = |a: [f64; 2], b: [f64; 2]| (a[1].min(b[1]) - a[0].max(b[0])).max(0.0);
    let [l1, l2, m] = [first[1] - first[0], second[1] - second[0], shared(first, second)];
    let ([o1, o2], determinant) = ([first, second].map(|each| shared(each, [0.0, 1.0])), l1 * l2 - m * m);
    let together =
        (o1 * o1 * l2 - 2.0 * o1 * o2 * m + o2 * o2 * l1) / (determinant.powi(2) * determinant.sqrt());
    (o1 * o1 / l1 + o2 * o2 / l2) / (l1 * l2 * (l1 * l2).sqrt()) - together
}

/// t₂ with the tails a and b, from the nested and the crossed diagram. The integrand is piecewise quadratic in the start,
/// where Simpson's rule is exact. The three lengths are the squares of a vector's components, on a Kronecker lattice.
fn direct_second_order(a: f64, b: f64) -> f64 {
    const POINTS: u32 = 200_000;
    let whole = 1.0 + a + b;
    let at = |index: u32| {
        // The root of x⁴ = x + 1 spreads the points evenly in three dimensions.
        let [radius, polar, turn] =
            [1, 2, 3].map(|power| (0.5 + f64::from(index) / 1.220_744_084_605_759_f64.powi(power)).fract());
        let ((across, polar), turn) = ((polar * PI / 2.0).sin_cos(), turn * PI / 2.0);
        let vector = [across * turn.cos(), polar, across * turn.sin()].map(|x| x * radius * whole.sqrt());
        let [u, v, w] = vector.map(|x| x * x);
        let diagrams = |s: f64| {
            two_loops([s, s + u + v], [s + u, s + u + v + w])
                + two_loops([s, s + u + v + w], [s + u, s + u + v])
        };
        let ends = [-a, 1.0 + b - (u + v + w)];
        let mut cuts: Vec<f64> =
            [0.0, u, u + v, u + v + w].iter().flat_map(|x| [-x, 1.0 - x]).chain(ends).collect();
        cuts.retain(|cut| (ends[0]..=ends[1]).contains(cut));
        cuts.sort_by(f64::total_cmp);
        let simpson = |x: &[f64]| {
            (x[1] - x[0]) * (diagrams(x[0]) + 4.0 * diagrams(x[0].midpoint(x[1])) + diagrams(x[1])) / 6.0
        };
        let volume =
            8.0 * vector.iter().product::<f64>() * whole.powf(1.5) * (radius * PI / 2.0).powi(2) * across;
        volume * cuts.windows(2).map(simpson).sum::<f64>()
    };
    (1..=POINTS).into_par_iter().map(at).sum::<f64>() / f64::from(POINTS)
}

fn coefficient(name: &str, order: usize) -> f64 {
    eedf::catalog::series(name, None, Digits::new(15).unwrap()).unwrap()[order].value.to_f64()
}

#[test]
fn the_kernel_is_the_direct_integral_and_that_is_the_flow() {
    assert!((direct_second_order(0.0, 0.0) / coefficient("swelling_z", 2) - 1.0).abs() < 1e-3);
    for [a, b] in [[0, 0], [0, 2], [0, 110], [5, 5], [3, 20], [50, 60]] {
        let (pair, share) = (Pair::new(1 + a, 11 + a, 11 + a + b).unwrap(), 10.0 / (10 + a + b) as f64);
        let [a, b] = [a, b].map(|tail| tail as f64 / 10.0);
        let (fast, direct) = (pair.series()[1] / share, direct_second_order(a, b));
        assert!((fast / direct - 1.0).abs() < 2e-3, "{a}, {b}: {fast} for {direct}");
    }
    // The classical closed forms.
    assert!((Pair::ENDS.series()[1] - (28.0 * PI / 27.0 - 16.0 / 3.0)).abs() < 1e-13);
    assert!((coefficient("swelling_g_z", 2) - (1247.0 * PI / 1296.0 - 536.0 / 105.0)).abs() < 1e-12);
}

#[test]
fn a_small_z_follows_the_two_loops() {
    let (pair, z) = (Pair::new(21, 61, 101).unwrap(), 1e-3);
    let (chain, [first, second]) = (Crossover::at(z).unwrap(), pair.series());
    let rest = |value: f64, first: f64| (value - 1.0 - first * z) / (z * z);
    let of_pair = pair.sizes(z).unwrap().square.value * chain.swelling.value / 0.4;
    assert!((rest(of_pair, first) / second - 1.0).abs() < 0.01, "{}", rest(of_pair, first));
    let of_whole = rest(WholeChain::of(&chain).unwrap().swelling.value, 134.0 / 105.0);
    assert!((of_whole / coefficient("swelling_g_z", 2) - 1.0).abs() < 0.02, "{of_whole}");
}

#[test]
fn the_ends_have_their_old_curve_and_the_theta_point_is_gaussian() {
    let print = |arguments: &str| {
        common::succeed(std::path::Path::new("."), &format!("curve --grid 1:5:5 {arguments}"))
    };
    assert_eq!(print("--pair 1,50 --monomers 50"), print(""));
    assert_eq!(print("--pair 50,1 --monomers 50 --z 2"), print("--z 2"));
    assert_eq!(print("--pair 10,30 --monomers 50 --z 0"), print("--z 0"));

    let gaussian = FormFactor::new(0.0).unwrap();
    for momentum in (-25..30).map(|tenths| 10_f64.powf(f64::from(tenths) / 10.0)).chain([1000.0]) {
        let x = momentum * momentum;
        let debye = 2.0 * ((-x).exp_m1() + x) / (x * x);
        assert!((gaussian.at(momentum) / debye - 1.0).abs() < 1e-5, "{momentum}");
    }
    let ideal = WholeChain::of(&Crossover::at(0.0).unwrap()).unwrap();
    assert!(
        ideal.r2_over_rg2.pull(6.0.into()).abs() < 1.0
            && ideal.rg_over_rh.pull((8.0 / 3.0 / PI.sqrt()).into()).abs() < 1.0
    );
    for z in [1.0, GOOD_SOLVENT] {
        let form = FormFactor::new(z).unwrap();
        assert!([0.005, 0.01, 0.03].iter().all(|x| (form.at(*x) - 1.0 + x * x / 3.0).abs() < 1e-6));
        assert!(form.at(1001.0).is_nan() && form.at(-1.0).is_nan() && form.at(0.0) == 1.0);
    }
}

/// The tables, the interpolated shapes and the contour of the form factor are all bypassed here.
#[test]
fn the_form_factor_is_the_mean_over_the_curves_of_the_pairs() {
    const CELLS: usize = 12;
    const MONOMERS: usize = 1_000_001;
    let (z, momentum) = (2.0, 3.0);
    let chain = Crossover::at(z).unwrap();
    let q = momentum * WholeChain::of(&chain).unwrap().r2_over_rg2.value.sqrt();
    let of_pair = |cell: usize| {
        // The midpoint rule, in variables in which the integrand is flat at both ends.
        let angle = ((cell / 3) as f64 + 0.5) / CELLS as f64 * PI;
        let share = (angle - (2.0 * angle).sin() / 2.0) / PI;
        let (place, weight) = [(0.113, 5.0 / 18.0), (0.5, 8.0 / 18.0), (0.887, 5.0 / 18.0)][cell % 3];
        let first = place * place / 2.0 * (1.0 - share);
        let [first, second] =
            [first, first + share].map(|place| 1 + (place * (MONOMERS - 1) as f64) as usize);
        let pair = Pair::new(first, second, MONOMERS).unwrap();
        let distance =
            EndToEnd::new(Dimension::Three, pair.shape(z), pair.sizes(z).unwrap().square.value.sqrt())
                .unwrap();
        let weight = 2.0 * (1.0 - share) * 2.0 * angle.sin().powi(2) / CELLS as f64 * 2.0 * place * weight;
        weight * distance.mean_of(|r| (q * r).sin() / (q * r)).unwrap()
    };
    let direct: f64 = (0..3 * CELLS).into_par_iter().map(of_pair).sum();
    assert!((FormFactor::new(z).unwrap().at(momentum) / direct - 1.0).abs() < 1e-3, "{direct}");
}

#[test]
fn every_kind_of_a_pair_agrees_with_its_distribution() {
    for (pair, z) in [
        (Pair::new(2, 3, 1_000_000_000), GOOD_SOLVENT),
        (Pair::new(30, 70, 100), 1.0),
        (Pair::new(1, 9, 10), 1e-9),
    ] {
        let shape = pair.unwrap().shape(z);
        let curve = Curve::of_shape(Dimension::Three, shape).unwrap();
        let distance = EndToEnd::new(Dimension::Three, shape, 6_f64.sqrt()).unwrap();
        assert!((distance.mean_of(|r| r * r).unwrap() - 6.0).abs() < 1e-7);
        let wall = |x: f64| common::integral(60, |t| distance.pdf(x + t) / (x + t) / 2.0);
        for x in [0.3, 2.0, 5.0] {
            let wave = distance.mean_of(|r| (x * r).sin() / (x * r)).unwrap();
            for (kind, wanted) in
                [(Kind::Cumulative, distance.cdf(x)), (Kind::Fourier, wave), (Kind::Wall, wall(x))]
            {
                assert!((curve.at(kind, x).unwrap().value - wanted).abs() < 1e-6, "{shape:?}, {kind:?}, {x}");
            }
        }
    }
}

/// The theory of the figure that [`Measurements`] calls by this name.
fn theory(z: f64, name: &str) -> Estimate {
    let (kind, numbers) = name.split_once(':').unwrap_or((name, ""));
    let numbers: Vec<f64> = numbers.split(':').filter_map(|number| number.parse().ok()).collect();
    let pair = || Pair::new(1 + numbers[0] as usize, 1 + numbers[1] as usize, 13).unwrap();
    match kind {
        "R2_over_Rg2" => WholeChain::of(&Crossover::at(z).unwrap()).unwrap().r2_over_rg2,
        "form_factor" => FormFactor::with_errors(z, 1.0, &numbers).unwrap()[0],
        "R2_pair" => pair().sizes(z).unwrap().square,
        "M4_pair" => pair().sizes(z).unwrap().m4,
        _ => {
            let curve = Curve::of_shape(Dimension::Three, pair().shape(z)).unwrap().with_rms(1.0).unwrap();
            curve.at(Kind::Cumulative, numbers[2]).unwrap()
        }
    }
}

/// The snapshot is the manual's table. Of 164 figures that agree, one would miss by 3.5 errors in one run of thirteen.
#[test]
fn the_stored_walks_agree_within_the_errors() {
    let compared = |line: &'static str| match line.split(',').collect::<Vec<_>>()[..] {
        [z, "inf", name, value, error] => {
            let walks = Estimate { value: value.parse().unwrap(), error: error.parse().unwrap() };
            Some((z, name, theory(z.parse::<f64>().unwrap().min(GOOD_SOLVENT), name), walks))
        }
        _ => None,
    };
    let all: Vec<_> =
        include_str!("../../reference/inner-pairs.csv").par_lines().filter_map(compared).collect();
    let mut table = String::from(
        "z, figure: the largest miss in per cent, the walks' error there, and the largest pull\n",
    );
    for z in ["0.3", "1", "3", "inf"] {
        for kind in ["R2_pair", "cdf", "M4_pair", "R2_over_Rg2", "form_factor"] {
            let own = all.iter().filter(|row| row.0 == z && row.1.starts_with(kind));
            // A square is compared as its root, and a probability by its difference.
            let unit = |walks: Estimate| match kind {
                "cdf" => 0.01,
                _ => walks.value * if kind.starts_with("R2") { 0.02 } else { 0.01 },
            };
            let misses = own.clone().map(|&(.., theory, walks)| {
                [theory.value - walks.value, walks.error].map(|x| x / unit(walks))
            });
            let [miss, error] = misses.max_by(|a, b| a[0].abs().total_cmp(&b[0].abs())).unwrap();
            let pull = own.map(|&(.., theory, walks)| theory.pull(walks).abs()).fold(0.0, f64::max);
            table += &format!("{z}, {kind}: {miss:+.2}, {error:.2}, {pull:.1}\n");
        }
    }
    common::snapshot("inner_pairs", &table);
    let beyond: Vec<_> = all.iter().filter(|(.., theory, walks)| theory.pull(*walks).abs() > 3.5).collect();
    assert!(all.len() == 164 && beyond.is_empty(), "{beyond:?}");
}

/// Walks of 120 steps are up to 2% from their limit in a pair's ⟨R²⟩, and their noise of 0.4% makes a false alarm rarer
/// than 10⁻⁴. With no tails the theory would miss by 7% or more, which is always seen.
#[test]
fn short_walks_show_the_swelling_by_the_tails() {
    let folder = tempfile::tempdir().unwrap();
    let sample = "sample --steps 120 --attempts 2e6 --threads 2 --out run.json";
    let plain =
        (common::succeed(folder.path(), sample), std::fs::read(folder.path().join("run.json")).unwrap());
    let printed =
        common::succeed(folder.path(), &format!("{sample} --force --conformations walks.npy --every 40"));
    assert!(plain == (printed, std::fs::read(folder.path().join("run.json")).unwrap()));
    let bytes = std::fs::read(folder.path().join("walks.npy")).unwrap();
    let array = npyz::NpyFile::new(&bytes[..]).unwrap();
    assert_eq!(array.shape(), [50_000, 121, 3]);

    let (mut avoiding, mut soft) = (Measurements::new(120, 50_000), Measurements::new(120, 100_000));
    array.into_vec::<i32>().unwrap().as_chunks::<3>().0.chunks(121).for_each(|walk| avoiding.add(walk));
    domb_joyce::sample(1.0, 120, 800_000, 8, 1, |walk| soft.add(walk));
    for (z, walks) in [(GOOD_SOLVENT, avoiding), (1.0, soft)] {
        for (name, [value, _]) in walks.results() {
            if ["R2_pair:3:9", "R2_pair:4:8", "R2_over_Rg2", "form_factor:2"].contains(&&*name) {
                assert!((theory(z, &name).value / value - 1.0).abs() < 0.035, "{z}, {name}: {value}");
            }
        }
    }
    assert!(common::succeed(folder.path(), "compare walks.npy --beads").contains("R2_over_Rg2"));
}

#[test]
fn what_is_not_derived_is_refused_with_the_reason() {
    let folder = tempfile::tempdir().unwrap();
    for (arguments, cause) in [
        ("curve --pair 0,5 --monomers 10", "from 1 to 10"),
        ("crossover --pair 5,5 --monomers 10", "two different monomers from 1 to 10"),
        ("crossover --pair 5,11 --monomers 10 --z 1", "from 1 to 10"),
        ("curve --pair 2,5", "--monomers"),
        ("curve --pair 2,5 --monomers 10 --dim 2", "d = 3"),
        ("curve --pair 2,5 --monomers 10 --nu-eff 0.55", "only --z"),
        ("curve --kind form-factor --dim 2", "d = 3"),
        ("curve --kind form-factor --at 2000", "between 0 and 1000"),
        ("curve --kind form-factor --rg 0", "positive"),
        ("curve --rg 2", "form-factor"),
        ("curve --shape interior:1,0.5,0.5", "two different places"),
        ("sample --steps 1e6 --attempts 1e9 --conformations a.npy", "GB"),
        ("sample --steps 10 --conformations a.npy --every 0", "between 1 and"),
        ("sample --steps 10 --conformations missing/a.npy", "missing"),
    ] {
        common::refuse(folder.path(), arguments, "", cause);
    }
    assert_eq!(std::fs::read_dir(folder.path()).unwrap().count(), 0);
    assert_eq!(Pair::new(3, 1, 5).unwrap().shape(1.0), Shape::Interior { z: 1.0, start: 0.0, end: 0.5 });
}

#[test]
fn every_function_of_z_accepts_the_same_errors() {
    for (error, is_valid) in [(1e13, true), (-0.1, false), (f64::INFINITY, false), (f64::NAN, false)] {
        let z = Estimate { value: 1.0, error };
        for refusal in [
            Crossover::at(z).err(),
            Pair::new(2, 5, 10).unwrap().sizes(z).err(),
            FormFactor::with_errors(z, 1.0, &[1.0]).err(),
            eedf::fret::Fret::new(5.0).unwrap().with_z(z).err(),
        ] {
            let names_the_cause = refusal.map(|refusal| refusal.to_string().contains("the error of z"));
            assert_eq!(names_the_cause, (!is_valid).then_some(true), "an error of {error}");
        }
    }
}
