//! Inner pairs, R_g and the form factor of walks on the cubic lattice. It shares nothing with the product's theory.

use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64;

/// The two monomers of each pair, in twelfths of the chain.
pub const PAIRS: [[usize; 2]; 7] = [[0, 10], [0, 6], [0, 1], [1, 11], [3, 9], [4, 8], [5, 6]];
/// The cumulative distribution of a pair is measured at these multiples of its R_rms.
pub const RADII: [f64; 3] = [0.5, 1.0, 1.5];
/// The form factor is measured at these qR_g.
pub const MOMENTA: [f64; 5] = [1.0, 2.0, 3.0, 5.0, 10.0];
const BLOCKS: usize = 40;
/// Distances are binned up to ten times that of an ideal chain, in so many bins.
const BINS: usize = 1000;

/// Sums over some walks.
#[derive(Clone, Default)]
struct Sums {
    walks: f64,
    end_to_end: f64,
    gyration: f64,
    /// R² and R⁴ of each pair.
    powers: [[f64; 2]; PAIRS.len()],
    /// The histograms of all the pairs, one after another.
    distances: Vec<f64>,
    /// The share of all pairs of monomers that lie so many lattice planes apart.
    separations: Vec<f64>,
}

impl Sums {
    fn new(steps: usize) -> Self {
        Self {
            distances: vec![0.0; PAIRS.len() * BINS],
            separations: vec![0.0; steps + 1],
            ..Self::default()
        }
    }

    fn add(&mut self, other: &Self) {
        self.walks += other.walks;
        self.end_to_end += other.end_to_end;
        self.gyration += other.gyration;
        let sums =
            self.powers.as_flattened_mut().iter_mut().chain(&mut self.distances).chain(&mut self.separations);
        let terms = other.powers.as_flattened().iter().chain(&other.distances).chain(&other.separations);
        sums.zip(terms).for_each(|(sum, term)| *sum += term);
    }
}

/// What single steps add to the form factor of an ideal walk at this q along an axis, beyond Debye's function. It falls
/// like q⁴, which a parabola in 1/√N cannot follow: left in, it would raise the limit at qR_g = 10 by up to 3%.
fn graininess(steps: usize, q: f64) -> f64 {
    let (sites, of_step) = (steps as f64 + 1.0, (2.0 + q.cos()) / 3.0);
    let pairs: f64 = (1..=steps as i32).map(|apart| (sites - f64::from(apart)) * of_step.powi(apart)).sum();
    let x = q * q * (sites - sites.recip()) / 6.0;
    (sites + 2.0 * pairs) / sites.powi(2) - 2.0 * ((-x).exp_m1() + x) / (x * x)
}

pub struct Measurements {
    steps: usize,
    walks_per_block: f64,
    blocks: Vec<Sums>,
    random: Pcg64,
}

impl Measurements {
    /// For so many walks, whose number of steps is a multiple of 24.
    pub fn new(steps: usize, walks: usize) -> Self {
        let walks_per_block = walks.div_ceil(BLOCKS) as f64;
        Self { steps, walks_per_block, blocks: Vec::new(), random: Pcg64::seed_from_u64(1) }
    }

    fn bin_width(steps: usize, [first, second]: [usize; 2]) -> f64 {
        10.0 * (((second - first) * steps / 12) as f64).sqrt() / BINS as f64
    }

    pub fn add(&mut self, walk: &[[i32; 3]]) {
        if self.blocks.last().is_none_or(|block| block.walks == self.walks_per_block) {
            self.blocks.push(Sums::new(self.steps));
        }
        let (steps, sums) = (self.steps, self.blocks.last_mut().unwrap());
        let vector =
            |from: usize, to: usize| [0, 1, 2].map(|axis| f64::from(walk[to][axis] - walk[from][axis]));
        let square = |vector: [f64; 3]| vector.iter().map(|x| x * x).sum::<f64>();
        sums.walks += 1.0;
        sums.end_to_end += square(vector(0, steps));
        for (index, pair) in PAIRS.into_iter().enumerate() {
            let [first, second] = pair.map(|twelfths| twelfths * steps / 12);
            for mut between in [vector(first, second), vector(steps - second, steps - first)] {
                sums.powers[index][0] += square(between) / 2.0;
                sums.powers[index][1] += square(between).powi(2) / 2.0;
                // The sites of one parity are spread over their cells, so that the distribution has no steps.
                between.iter_mut().for_each(|x| *x += self.random.random::<f64>() - 0.5);
                between[0] += self.random.random_range(0..2) as f64 - 0.5;
                let bin = (square(between).sqrt() / Self::bin_width(steps, pair)) as usize;
                sums.distances[index * BINS + bin.min(BINS - 1)] += 0.5;
            }
        }
        for axis in 0..3 {
            let lowest = walk.iter().map(|site| site[axis]).min().unwrap();
            let highest = walk.iter().map(|site| site[axis]).max().unwrap();
            let mut planes = vec![0_i32; (highest - lowest + 1) as usize];
            walk.iter().for_each(|site| planes[(site[axis] - lowest) as usize] += 1);
            for apart in 0..planes.len() {
                let pairs: i32 = planes.iter().zip(&planes[apart..]).map(|(a, b)| a.wrapping_mul(*b)).sum();
                let share =
                    f64::from(if apart == 0 { pairs } else { 2 * pairs }) / (walk.len() as f64).powi(2);
                sums.separations[apart] += share / 3.0;
                sums.gyration += share * (apart * apart) as f64 / 2.0;
            }
        }
    }

    fn figures(&self, sums: &Sums) -> Vec<(String, f64)> {
        let mut figures = vec![("R2_over_Rg2".to_owned(), sums.end_to_end / sums.gyration)];
        for momentum in MOMENTA {
            let q = momentum / (sums.gyration / sums.walks).sqrt();
            let waves = sums.separations.iter().enumerate().map(|(x, share)| share * (q * x as f64).cos());
            figures.push((
                format!("form_factor:{momentum}"),
                waves.sum::<f64>() / sums.walks - graininess(self.steps, q),
            ));
        }
        for (index, pair @ [first, second]) in PAIRS.into_iter().enumerate() {
            let [square, fourth] = sums.powers[index];
            figures.push((format!("R2_pair:{first}:{second}"), square / sums.end_to_end));
            figures.push((format!("M4_pair:{first}:{second}"), fourth * sums.walks / square.powi(2)));
            for radius in RADII {
                // Spreading the sites has added ½ to ⟨R²⟩.
                let place = radius * (square / sums.walks + 0.5).sqrt() / Self::bin_width(self.steps, pair);
                let bins = &sums.distances[index * BINS..];
                let below = bins[..place as usize].iter().sum::<f64>() + place.fract() * bins[place as usize];
                figures.push((format!("cdf:{first}:{second}:{radius}"), below / sums.walks));
            }
        }
        figures
    }

    /// Each figure by its name, as a value and its jackknife error.
    pub fn results(&self) -> Vec<(String, [f64; 2])> {
        let without = |left_out: usize| {
            let mut sums = Sums::new(self.steps);
            let others = self.blocks.iter().enumerate().filter(|(index, _)| *index != left_out);
            others.for_each(|(_, block)| sums.add(block));
            self.figures(&sums)
        };
        let rests: Vec<_> = (0..self.blocks.len()).map(without).collect();
        let with_error = |(index, (name, value)): (usize, (String, f64))| {
            (name, [value, rests.iter().map(|rest| (rest[index].1 - value).powi(2)).sum::<f64>().sqrt()])
        };
        without(usize::MAX).into_iter().enumerate().map(with_error).collect()
    }
}
