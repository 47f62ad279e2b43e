//! The tables of `docs/crossover.md`: R_rms and M₄ at 1,600 bonds as predicted from chains of up to 200, against a long
//! run. The samples are kept in the target directory, since they take half an hour.

#[path = "../tests/common/attractive_walks.rs"]
mod attractive_walks;
#[path = "../tests/common/beads.rs"]
mod beads;
#[path = "../tests/common/predictions.rs"]
mod predictions;

use beads::Beads;
use eedf::precise::Estimate;
use eedf::walk::{Lattice, Pivot};
use predictions::{LONG, SHORT, Score, assess, drawn, ideal_chains};
use rayon::prelude::*;

const SAMPLES: usize = 200_000;
const ATTEMPTS_PER_SAMPLE: usize = 4;
const REPLICAS: u64 = 3;
/// The diameter, the stiffness and the attraction of bead chains in a good solvent.
const BEADS: [[f64; 3]; 10] = [
    [0.2, 0.0, 0.0],
    [0.35, 0.0, 0.0],
    [0.45, 0.0, 0.0],
    [0.55, 0.0, 0.0],
    [0.75, 0.0, 0.0],
    [0.98, 0.0, 0.0],
    [0.4, 2.0, 0.0],
    [0.8, 4.0, 0.0],
    [0.3, 5.0, 0.0],
    [0.8, 0.0, 0.25],
];
/// Each number of samples with the number of studies that have it.
const SIZES: [(usize, u64); 4] = [(500, 100), (5000, 100), (50_000, 30), (200_000, 10)];

fn kept(name: String, make: impl FnOnce() -> Vec<f64>) -> Vec<f64> {
    let path = format!("{}/{name}", env!("CARGO_TARGET_TMPDIR"));
    let bytes = std::fs::read(&path).unwrap_or_else(|_| {
        let bytes: Vec<u8> = make().into_iter().flat_map(f64::to_le_bytes).collect();
        std::fs::write(&path, &bytes).unwrap();
        bytes
    });
    bytes.as_chunks().0.iter().copied().map(f64::from_le_bytes).collect()
}

/// The distances of beads, or else of the walk on the cubic lattice.
fn repulsive(chain: Option<[f64; 3]>, bonds: u32, seed: u64) -> Vec<f64> {
    let Some([diameter, stiffness, attraction]) = chain else {
        let mut walk = Pivot::new(Lattice::Cubic, bonds, seed).unwrap();
        let distance = |_| {
            (0..ATTEMPTS_PER_SAMPLE).for_each(|_| _ = walk.attempt());
            walk.end_to_end().iter().map(|&x| f64::from(x).powi(2)).sum::<f64>().sqrt()
        };
        return (0..SAMPLES + 50_000).map(distance).collect::<Vec<_>>().split_off(50_000);
    };
    kept(format!("beads-{diameter}-{stiffness}-{attraction}-{bonds}-{seed}"), || {
        let beads = Beads { bonds: bonds as usize, diameter, stiffness, attraction, is_planar: false };
        let all = beads.distances(SAMPLES * ATTEMPTS_PER_SAMPLE, seed << 16 | u64::from(bonds));
        all.into_iter().step_by(ATTEMPTS_PER_SAMPLE).collect()
    })
}

fn truth(distances: &[f64]) -> [Estimate; 2] {
    let long = assess(distances);
    [long.rms, long.moment_ratios[0]].map(|reading| reading.estimate().unwrap())
}

fn line(kind: &str, score: &Score) -> String {
    let count = score.predictions.len();
    let mean = |index: usize| score.predictions.iter().map(|each| each[index]).sum::<f64>() / count as f64;
    let close = score.predictions.iter().filter(|[miss, ..]| miss.abs() < 1.0).count();
    let (studies, beyond, good) = (score.studies, score.beyond_three_errors(), score.good_solvent);
    format!("{kind} | {studies} | {count} | {close} | {beyond} | {:+.1} | {:.1} | {good}", mean(0), mean(1))
}

fn of_repulsive(chain: Option<[f64; 3]>) -> String {
    let (truth, mut score) = (truth(&repulsive(chain, LONG, 0)), Score::default());
    (1..=REPLICAS).for_each(|seed| score.add(|bonds| repulsive(chain, bonds, seed), truth));
    line(&format!("{chain:?}"), &score)
}

/// `draw` gives so many independent distances at a length, from a seed.
fn of_independent(kind: &str, truth: [Estimate; 2], draw: impl Fn(u32, usize, u64) -> Vec<f64> + Sync) {
    let of_size = |(samples, studies): (usize, u64)| {
        let mut score = Score::default();
        for study in 0..studies {
            score.add(|bonds| draw(bonds, samples, (study << 32) + samples as u64 + u64::from(bonds)), truth);
        }
        line(&format!("{kind}, {samples} samples"), &score)
    };
    SIZES.into_par_iter().map(of_size).collect::<Vec<_>>().iter().for_each(|line| println!("{line}"));
}

fn main() {
    println!(
        "chain | studies | predictions | within 1% | beyond 3 errors | mean miss, % | mean error, % | good_solvent"
    );
    let chains: Vec<_> = BEADS.map(Some).into_iter().chain([None]).collect();
    chains.into_par_iter().map(of_repulsive).collect::<Vec<_>>().iter().for_each(|line| println!("{line}"));
    for cosine in [None, Some(0.6), Some(0.85)] {
        let long = kept(format!("ideal-{cosine:?}"), || ideal_chains(cosine, LONG, SAMPLES, 0));
        of_independent(&format!("ideal, cosine {cosine:?}"), truth(&long), |bonds, count, seed| {
            ideal_chains(cosine, bonds, count, seed)
        });
    }
    for attraction in [0.25, attractive_walks::THETA_POINT, 0.28, 0.31] {
        let lengths =
            SHORT.into_iter().chain([LONG]).zip([10_000_000, 10_000_000, 6_000_000, 5_000_000, 400_000]);
        let distribution = |(bonds, tours): (u32, usize)| {
            let make = || {
                attractive_walks::distributions(attraction, &[bonds as usize], tours, bonds.into()).remove(0)
            };
            (bonds, kept(format!("attractive-{attraction}-{bonds}"), make))
        };
        let all: std::collections::HashMap<u32, Vec<f64>> = lengths.map(distribution).collect();
        // The tours that reach the long chain are worth about 20,000 independent samples.
        let long = truth(&drawn(&all[&LONG], 20_000, 0));
        of_independent(&format!("attraction {attraction}"), long, |bonds, count, seed| {
            drawn(&all[&bonds], count, seed)
        });
    }
}
