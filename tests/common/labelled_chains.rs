//! The FRET efficiencies of simulated bead chains, and the score of fits to them.

use eedf::fret::{ChainFit, Labelled, PairStudy};
use eedf::precise::Estimate;
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64;

use super::beads::Beads;

pub const BONDS: usize = 100;
/// A study takes the first few of these. The ends come late, since they are seldom labelled.
const PAIRS: [[usize; 2]; 12] = [
    [6, 95],
    [6, 50],
    [35, 68],
    [70, 95],
    [20, 80],
    [50, 95],
    [6, 30],
    [25, 60],
    [1, 101],
    [40, 58],
    [15, 70],
    [45, 85],
];
/// These beads attract one another in a chain with a contact. They are no labelled pair.
const CONTACT: [usize; 2] = [22, 63];
/// Attempts between two measurements.
const EVERY: usize = 4;

/// The squares of R_g, of the contact's distance, and of each pair's.
type Frame = (f64, f64, [f64; PAIRS.len()]);

/// What a chain really has, in units where the Förster radius is 5.
pub struct Truth {
    pub gyration: f64,
    efficiencies: [f64; PAIRS.len()],
}

impl Truth {
    /// The chain as it is, and with a contact that holds half of its conformations within a third of their usual distance.
    pub fn of(beads: &Beads, attempts: usize) -> [Self; 2] {
        let mut frames = Vec::new();
        beads.sample(attempts, EVERY, 1, |chain| {
            let square =
                |a: [f64; 3], b: [f64; 3]| (0..3).map(|axis| (a[axis] - b[axis]).powi(2)).sum::<f64>();
            let between = |[i, j]: [usize; 2]| square(chain[i - 1], chain[j - 1]);
            let centre =
                [0, 1, 2].map(|axis| chain.iter().map(|bead| bead[axis]).sum::<f64>() / chain.len() as f64);
            let gyration = chain.iter().map(|bead| square(*bead, centre)).sum::<f64>() / chain.len() as f64;
            frames.push((gyration, between(CONTACT), PAIRS.map(between)));
        });
        let mean = |of: &dyn Fn(&Frame) -> f64| frames.iter().map(of).sum::<f64>() / frames.len() as f64;
        // The Förster radius is 1.5 R_g, at which the efficiencies span 0.3 to 0.9.
        let (forster, reach) = (1.5 * mean(&|frame| frame.0).sqrt(), mean(&|frame| frame.1) / 9.0);
        let in_contact = mean(&|frame| f64::from(frame.1 < reach));
        [1.0, in_contact.recip() - 1.0].map(|boost| {
            let weight =
                |square: f64| if square < reach { boost } else { 1.0 } / (1.0 + in_contact * (boost - 1.0));
            let efficiency = |pair: usize| {
                mean(&|frame| weight(frame.1) / (1.0 + (frame.2[pair] / forster.powi(2)).powi(3)))
            };
            let gyration = 5.0 * mean(&|frame| weight(frame.1) * frame.0).sqrt() / forster;
            Self { gyration, efficiencies: std::array::from_fn(efficiency) }
        })
    }

    /// Fits the first `pairs` efficiencies, each with an error of 0.02. With a seed they get noise of that size.
    pub fn fit(&self, pairs: usize, seed: Option<u64>) -> ChainFit {
        let mut random = seed.map(Pcg64::seed_from_u64);
        let row = |(pair, truth): (&[usize; 2], &f64)| {
            let noise =
                random.as_mut().map_or(0.0, |random| (0..12).map(|_| random.random::<f64>() - 0.5).sum());
            Labelled::new(*pair, Estimate { value: (truth + 0.02 * noise).min(0.999), error: 0.02 }, 5.0)
        };
        let rows: Vec<Labelled> = PAIRS.iter().zip(&self.efficiencies).take(pairs).map(row).collect();
        PairStudy::new(BONDS + 1).unwrap().fit(&rows).unwrap()
    }

    /// Of so many noisy studies, the shares whose R_g is within one error and within two, and that no homopolymer fits.
    pub fn rates(&self, pairs: usize, studies: u64) -> [f64; 3] {
        let mut counts = [0.0; 3];
        for fit in (0..studies).map(|seed| self.fit(pairs, Some(seed))) {
            let pull = fit
                .crossover
                .as_ref()
                .map_or(f64::INFINITY, |own| own.gyration.pull(self.gyration.into()).abs());
            let events = [pull < 1.0, pull < 2.0, fit.report().verdict.unwrap().keyword == "poor"];
            counts
                .iter_mut()
                .zip(events)
                .for_each(|(count, event)| *count += f64::from(event) / studies as f64);
        }
        counts
    }
}
