//! Self-avoiding walks on the cubic lattice with an attraction between neighbouring sites, by Grassberger's
//! pruned-enriched Rosenbluth method, Phys. Rev. E 56 (1997) 3682. It shares nothing with the product.

use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64;

/// The attraction at the θ point, in kT, from the same paper.
pub const THETA_POINT: f64 = 0.269;

/// The lattice is periodic with this side, which a walk of 1,600 steps near the θ point does not wrap around.
const SIDE: usize = 512;
const STEPS: [[i32; 3]; 6] = [[1, 0, 0], [-1, 0, 0], [0, 1, 0], [0, -1, 0], [0, 0, 1], [0, 0, -1]];

struct Tours<'a> {
    boltzmann_factor: f64,
    lengths: &'a [usize],
    random: Pcg64,
    is_occupied: Vec<bool>,
    started: f64,
    /// The total weight of the walks of each length so far.
    totals: Vec<f64>,
    /// For each of the `lengths`, the total weight at each R².
    histograms: Vec<Vec<f64>>,
}

fn cell(site: [i32; 3]) -> usize {
    site.iter().fold(0, |cell, &x| cell * SIDE + (x as usize & (SIDE - 1)))
}

fn neighbours(site: [i32; 3]) -> [[i32; 3]; 6] {
    STEPS.map(|step| [0, 1, 2].map(|axis| site[axis] + step[axis]))
}

impl Tours<'_> {
    /// Continues a walk of `steps` steps that has just arrived at `end`.
    fn grow(&mut self, end: [i32; 3], steps: usize, mut weight: f64) {
        let (mut free, mut free_count) = ([end; 6], 0);
        for site in neighbours(end).into_iter().filter(|&site| !self.is_occupied[cell(site)]) {
            free[free_count] = site;
            free_count += 1;
        }
        weight *= self.boltzmann_factor.powi(5 - free_count.min(5) as i32);
        self.totals[steps] += weight;
        if let Some(index) = self.lengths.iter().position(|&length| length == steps) {
            self.histograms[index][end.iter().map(|x| x * x).sum::<i32>() as usize] += weight;
        }
        if steps + 1 == self.totals.len() || free_count == 0 {
            return;
        }
        let copies = match weight * self.started / self.totals[steps] {
            3.0.. => 2,
            ..0.3 if self.random.random() => return,
            ..0.3 => {
                weight *= 2.0;
                1
            }
            _ => 1,
        };
        self.is_occupied[cell(end)] = true;
        for _ in 0..copies {
            let next = free[self.random.random_range(0..free_count)];
            // Dividing by about the connective constant keeps the weights within the range of a double.
            self.grow(next, steps + 1, weight * free_count as f64 / (5.0 * f64::from(copies)));
        }
        self.is_occupied[cell(end)] = false;
    }
}

/// For each of these rising lengths, the probability of each R².
pub fn distributions(attraction: f64, lengths: &[usize], tours: usize, seed: u64) -> Vec<Vec<f64>> {
    let mut state = Tours {
        boltzmann_factor: attraction.exp(),
        lengths,
        random: Pcg64::seed_from_u64(seed),
        is_occupied: vec![false; SIDE.pow(3)],
        started: 0.0,
        totals: vec![0.0; lengths[lengths.len() - 1] + 1],
        histograms: lengths.iter().map(|length| vec![0.0; length * length + 1]).collect(),
    };
    for _ in 0..tours {
        state.started += 1.0;
        state.grow([0; 3], 0, 1.0);
    }
    for (histogram, &length) in state.histograms.iter_mut().zip(lengths) {
        histogram.iter_mut().for_each(|weight| *weight /= state.totals[length]);
    }
    state.histograms
}
