//! How often a wrong curve is accepted, beside how often a right one is refused.

use std::path::Path;

use eedf::assess::{Assessment, Verdict};
use eedf::input::{Extra, Options};
use eedf::theory::{Dimension, EndToEnd, Shape};
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64;
use rayon::prelude::*;

use crate::common;

const SEEDS: u64 = 1000;
const INDEPENDENT: usize = 150;

/// A run that is worth [`INDEPENDENT`] samples, of which a `share` is three times as large. A state is kept for `hold`
/// steps on average, which makes 2·hold − 1 steps worth one sample.
fn run(curve: &EndToEnd, dimension: Dimension, hold: usize, share: f64, seed: u64) -> Assessment {
    let (random, mut r) = (&mut Pcg64::seed_from_u64(seed), 0.0);
    let step = |index| {
        if index == 0 || random.random_bool(1.0 / hold as f64) {
            r = random.sample(curve) * if random.random_bool(share) { 3.0 } else { 1.0 };
        }
        r
    };
    let distances: Vec<f64> = (0..INDEPENDENT * (2 * hold - 1)).map(step).collect();
    let mut options = Options::default();
    (options.dim, options.weights) = (Some(dimension), Some(Extra::Absent));
    Assessment::new(options.read_array(&distances, &[distances.len()]).unwrap()).unwrap()
}

/// Each rate has a standard deviation of 0.6% or less, and lies two or more of those inside its bound.
#[test]
fn a_second_population_is_seldom_accepted_and_a_sound_run_seldom_refused() {
    for (dimension, shape, hold) in [
        (Dimension::Three, Shape::Gaussian, 1),
        (Dimension::Three, Shape::Spectral, 1),
        (Dimension::Three, Shape::Gaussian, 5),
        (Dimension::Two, Shape::Spectral, 5),
    ] {
        let curve = EndToEnd::new(dimension, shape, 1.0).unwrap();
        let rates = |share: f64, seeds: u64| {
            let outcome = |seed| {
                let found = run(&curve, dimension, hold, share, seed);
                [found.verdict().fits(), found.verdict() == Verdict::Poor, found.populations.is_some()]
            };
            let all: Vec<[bool; 3]> = (0..seeds).into_par_iter().map(outcome).collect();
            [0, 1, 2].map(|index| all.iter().filter(|one| one[index]).count() as f64 / seeds as f64)
        };
        let ([accepted, _, named], [_, refused, misnamed]) = (rates(0.05, SEEDS), rates(0.0, SEEDS / 2));
        println!(
            "{shape:?} in d = {dimension}, held for {hold}: accepted {accepted}, named {named}; sound ones refused {refused}, misnamed {misnamed}"
        );
        assert!(accepted < 0.05 && refused < 0.03 && misnamed < 0.01);
    }
}

/// A share of the distances is moved from around the median to far below it, which leaves the gap that the run claims to see.
#[test]
fn the_misfit_that_a_run_claims_to_detect_is_detected() {
    let curve = EndToEnd::new(Dimension::Three, Shape::Spectral, 1.0).unwrap();
    let assess = |distances: &[f64]| {
        Assessment::new(Options::default().read_array(distances, &[distances.len()]).unwrap()).unwrap()
    };
    let is_accepted = |seed| {
        let mut distances: Vec<f64> = Pcg64::seed_from_u64(seed).sample_iter(&curve).take(1000).collect();
        let gap = assess(&distances).detectable_gap.unwrap();
        let bend = |share: f64| share + gap * (std::f64::consts::TAU * share).sin();
        distances.iter_mut().for_each(|r| *r = curve.quantile(bend(curve.cdf(*r))));
        let found = assess(&distances);
        found.verdict().fits()
    };
    assert!((0..50).into_par_iter().filter(|&seed| is_accepted(seed)).count() <= 10);
}

#[test]
fn the_sentences_lead_with_m4_and_name_what_the_data_show() {
    for (arguments, parts) in [
        (
            "two_populations.dat",
            &["M4 = 2.97(18)", "No curve fits", "two populations", "nu_finite and extension are bounds"][..],
        ),
        ("contact_peak.txt", &["two populations"]),
        ("synuclein.dat", &["M4 = 1.602", "not Flory exponents"]),
        ("polyelectrolyte.dat", &["charged"]),
        (
            "wrapped_beads.npy --beads --box 4",
            &["R_g = ", "by least squares for s from 6 to 11", "nu_internal"],
        ),
        (
            "wrapped_beads.npy --beads --box 4 --show profile --contact 2 --format csv",
            &["s,R_rms,R_rms_error,M4,M4_error,contact,contact_error\n1,"],
        ),
        (
            "synuclein.dat --show bins --format csv",
            &["low,high,density,error,spectral,ansatz,gaussian,effective,finite\n0"],
        ),
    ] {
        let printed = common::succeed(Path::new("tests/data/reading"), &format!("compare {arguments}"));
        assert!(parts.iter().all(|part| printed.contains(part)), "{printed}");
    }
    for (arguments, cause) in [
        ("synuclein.dat --plot x.pdf", "figures are SVG"),
        ("synuclein.dat --show profile", "three beads"),
        ("synuclein.dat --pair 1,2", "positions of the beads"),
        ("wrapped_beads.npy --beads --pair 1,13", "12 beads"),
        ("wrapped_beads.npy --beads --pair 3,3", "two different beads"),
        ("wrapped_beads.npy --beads --separations 10,40", "needs 3 separations"),
        ("wrapped_beads.npy --beads --contact -1", "must be positive"),
    ] {
        common::refuse(Path::new("tests/data/reading"), &format!("compare {arguments}"), "", cause);
    }
}
