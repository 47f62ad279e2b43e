//! Chains whose size at 1,600 bonds is known, and the score of predictions from short ones.

use eedf::assess::{Assessment, Outlook, Scaling};
use eedf::input::Options;
use eedf::precise::Estimate;
use rand::distr::weighted::WeightedIndex;
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64;

pub const SHORT: [u32; 4] = [25, 50, 100, 200];
pub const LONG: u32 = 1600;

/// Independent distances of a chain of unit bonds that meet at a fixed angle with this cosine. With `None` they are
/// freely jointed.
pub fn ideal_chains(cosine: Option<f64>, bonds: u32, count: usize, seed: u64) -> Vec<f64> {
    let mut random = Pcg64::seed_from_u64(seed);
    // Only R² and the part of R along the last bond matter, since the torsion is free.
    let distance = |_| {
        let (mut square, mut along) = (1.0_f64, 1.0_f64);
        for _ in 1..bonds {
            let cos = cosine.unwrap_or_else(|| random.random_range(-1.0..1.0));
            let across = ((square - along * along).max(0.0) * (1.0 - cos * cos)).sqrt();
            let projection = along * cos + across * (std::f64::consts::PI * random.random::<f64>()).cos();
            (square, along) = (square + 2.0 * projection + 1.0, projection + 1.0);
        }
        square.sqrt()
    };
    (0..count).map(distance).collect()
}

/// Draws distances, given the probability of each R².
pub fn drawn(probabilities: &[f64], count: usize, seed: u64) -> Vec<f64> {
    let squares = Pcg64::seed_from_u64(seed).sample_iter(WeightedIndex::new(probabilities).unwrap());
    squares.take(count).map(|square| (square as f64).sqrt()).collect()
}

pub fn assess(distances: &[f64]) -> Assessment {
    Assessment::new(Options::default().read_array(distances, &[distances.len()]).unwrap()).unwrap()
}

/// How the predictions of one kind of chain have fared.
#[derive(Clone, Debug, Default)]
pub struct Score {
    pub studies: usize,
    pub good_solvent: usize,
    /// For each prediction: the miss and the error of R_rms in per cent, and the larger pull of R_rms and M₄.
    pub predictions: Vec<[f64; 3]>,
}

impl Score {
    /// Scores one study, given the distances at each short length and the true R_rms and M₄ of the long chain.
    pub fn add(&mut self, distances: impl Fn(u32) -> Vec<f64>, [rms, m4]: [Estimate; 2]) {
        let scaling = Scaling::new(&SHORT.map(|bonds| (bonds, assess(&distances(bonds))))).unwrap();
        self.studies += 1;
        self.good_solvent += usize::from(scaling.outlook == Outlook::GoodSolvent);
        self.predictions.extend(scaling.predict(LONG).ok().map(|found| {
            let pull = found.rms.pull(rms).abs().max(found.m4.pull(m4).abs());
            [100.0 * (found.rms.value / rms.value - 1.0), 100.0 * found.rms.error / rms.value, pull]
        }));
    }

    pub fn beyond_three_errors(&self) -> usize {
        self.predictions.iter().filter(|[.., pull]| *pull > 3.0).count()
    }
}
