//! A quick part of `cargo bench --bench prediction`, and the rates of the checks that need no names.

use eedf::assess::{Assessment, Warning};
use eedf::input::Options;
use eedf::precise::Estimate;
use eedf::theory::Dimension;
use rand::{RngExt, SeedableRng};
use rayon::prelude::*;

use crate::common::predictions::{LONG, SHORT, Score, drawn, ideal_chains};
use crate::common::{attractive_walks, gaussian};

/// Under 2% of predictions miss by three errors, so two misses among these 24 would come about once in twelve seeds at
/// that rate. The rule before this one missed in four of nine studies of the stiff chain.
#[test]
fn ideal_chains_are_predicted_within_their_errors_and_never_swollen() {
    let score = |(cosine, samples): (Option<f64>, usize)| {
        let (c, n) = (cosine.unwrap_or(0.0), f64::from(LONG));
        let rms = (n * (1.0 + c) / (1.0 - c) - 2.0 * c / (1.0 - c).powi(2)).sqrt();
        let (truth, mut score) = ([rms.into(), Estimate { value: 1.66, error: 0.005 }], Score::default());
        (0..6).for_each(|seed| {
            score.add(|bonds| ideal_chains(cosine, bonds, samples, 1000 * seed + u64::from(bonds)), truth)
        });
        score
    };
    let scores: Vec<Score> =
        [(None, 500), (None, 5000), (Some(0.8), 500), (Some(0.8), 5000)].into_par_iter().map(score).collect();
    let total = |of: fn(&Score) -> usize| scores.iter().map(of).sum::<usize>();
    assert!(total(|score| score.predictions.len()) >= 12, "{scores:?}");
    assert!(total(Score::beyond_three_errors) < 2 && total(|score| score.good_solvent) == 0, "{scores:?}");
}

/// At the θ point these walks have R_rms = 54.1(3) at 1,600 steps.
#[test]
fn the_theta_point_is_not_a_good_solvent_and_a_collapsing_chain_gets_no_prediction() {
    let score = |attraction| {
        let all = attractive_walks::distributions(attraction, &SHORT.map(|bonds| bonds as usize), 100_000, 1);
        let truth = [Estimate { value: 54.1, error: 0.3 }, Estimate { value: 1.64, error: 0.02 }];
        let mut score = Score::default();
        score.add(|bonds| drawn(&all[SHORT.binary_search(&bonds).unwrap()], 10_000, bonds.into()), truth);
        score
    };
    let (theta, collapsing) = rayon::join(|| score(attractive_walks::THETA_POINT), || score(0.32));
    assert!(
        theta.predictions.len() == 1 && theta.beyond_three_errors() == 0 && theta.good_solvent == 0,
        "{theta:?}"
    );
    assert!(collapsing.predictions.is_empty() && collapsing.good_solvent == 0, "{collapsing:?}");
}

/// How many of 40 runs of 100 chains are said to differ, if every second chain is larger by this factor.
fn called_unequal(frames: usize, memory: f64, factor: f64) -> usize {
    let is_named = |&seed: &u64| {
        let chains: Vec<Vec<f64>> =
            (0..100).map(|chain| gaussian(Dimension::Three, frames, memory, 1000 * seed + chain)).collect();
        let values: Vec<f64> = (0..100 * frames)
            .map(|at| chains[at % 100][at / 100] * if at % 2 == 0 { factor } else { 1.0 })
            .collect();
        let mut options = Options::default();
        options.chains = vec!["all".into()];
        let found = Assessment::new(options.read_array(&values, &[frames, 100]).unwrap()).unwrap();
        found.warnings.contains(&Warning::UnequalChains)
    };
    (0..40).into_par_iter().filter(is_named).count()
}

/// At the nominal 1.5 × 10⁻³, two false alarms among these 320 runs come about once in twelve seeds.
#[test]
fn unequal_chains_are_found_from_forty_frames_and_equal_ones_never() {
    let runs = [1, 5, 20, 40].into_iter().flat_map(|frames| [(frames, 0.0), (frames, 0.95)]);
    let false_alarms: usize = runs.map(|(frames, memory)| called_unequal(frames, memory, 1.0)).sum();
    let power = [1, 20, 40, 200].map(|frames| called_unequal(frames, 0.0, 1.25));
    println!("false alarms {false_alarms} of 320; power at 1, 20, 40 and 200 frames, of 40: {power:?}");
    assert!(false_alarms < 2 && power[2] >= 32 && power[3] == 40);
}

/// How many of 20 runs draw the warning about the box, if chains of 30 beads were wrapped into a side of 8.
fn box_warnings(frames: usize, stated_side: f64) -> usize {
    let is_named = |&seed: &u64| {
        let mut random = rand_pcg::Pcg64::seed_from_u64(seed);
        let mut values = Vec::new();
        for _ in 0..frames * 4 {
            let mut place = [(); 3].map(|()| random.random_range(0.0..8.0));
            for _ in 0..30 {
                place = place.map(|x: f64| {
                    (x + random.random_range(-0.7..0.7) + random.random_range(-0.7..0.7)).rem_euclid(8.0)
                });
                values.extend(place);
            }
        }
        let mut options = Options::default();
        (options.beads, options.box_sides) = (true, vec![stated_side]);
        let found = Assessment::new(options.read_array(&values, &[frames, 4, 30, 3]).unwrap()).unwrap();
        found.warnings.iter().any(|warning| warning.to_string().contains("not the box"))
    };
    (0..20).into_par_iter().filter(is_named).count()
}

/// The check asks for five standard errors, so a right box should never be named.
#[test]
fn a_wrong_box_shows_in_the_bonds_and_a_right_one_never() {
    let [false_alarms, power] = [8.0, 9.0].map(|side| [1, 5, 50].map(|frames| box_warnings(frames, side)));
    println!("of 20 runs of 1, 5 and 50 frames: false alarms {false_alarms:?}, power {power:?}");
    assert!(false_alarms == [0; 3] && power[1..] == [20; 2]);
}
