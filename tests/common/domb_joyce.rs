//! Domb–Joyce walks on the cubic lattice, by pivot moves. Each pair of points on one site has the weight exp(−w), with
//! w = (2π/3)^(3/2) z/√N, and long walks are the Edwards model. It shares nothing with the product.

use rand::{RngExt, SeedableRng};

type Site = [i32; 3];

/// What [`measure`] gives: α², M₄, M₆ and ⟨R⟩/R_rms.
pub const NAMES: [&str; 4] = ["swelling", "M4", "M6", "mean"];
const BLOCKS: usize = 50;

/// How many points lie on each site, by open addressing. An entry counts only in the round that wrote it.
struct Counts {
    entries: Vec<(Site, u32, u32)>,
    round: u32,
}

impl Counts {
    fn slot(&self, site: Site) -> usize {
        let hash = site
            .iter()
            .fold(0_u64, |hash, &x| (hash ^ u64::from(x as u32)).wrapping_mul(0x9e37_79b9_7f4a_7c15));
        let mut slot = (hash >> 40) as usize & (self.entries.len() - 1);
        while self.entries[slot].2 == self.round && self.entries[slot].0 != site {
            slot = (slot + 1) & (self.entries.len() - 1);
        }
        slot
    }

    fn at(&self, site: Site) -> u32 {
        let (_, count, round) = self.entries[self.slot(site)];
        if round == self.round { count } else { 0 }
    }

    fn reset(&mut self, sites: &[Site]) {
        self.round += 1;
        for &site in sites {
            let (slot, count) = (self.slot(site), self.at(site));
            self.entries[slot] = (site, count + 1, self.round);
        }
    }
}

/// Shows the walk to `visit` after `every` so many of the `attempts`, following a warm-up.
pub fn sample(
    z: f64,
    steps: usize,
    attempts: usize,
    every: usize,
    seed: u64,
    mut visit: impl FnMut(&[Site]),
) {
    let repulsion = (std::f64::consts::TAU / 3.0).powf(1.5) * z / (steps as f64).sqrt();
    let mut random = rand_pcg::Pcg64::seed_from_u64(seed);
    let mut walk: Vec<Site> = (0..=steps as i32).map(|x| [x, 0, 0]).collect();
    let mut counts = Counts { entries: vec![([0; 3], 0, 0); 8 * steps.next_power_of_two()], round: 0 };
    let warm_up = 30 * steps;
    for attempt in 0..warm_up + attempts {
        let (fixed, moved) = walk.split_at_mut(random.random_range(1..=steps));
        let (pivot, turn, swap) =
            (fixed[fixed.len() - 1], random.random_range(0..3), random.random_range(1..3));
        let signs = [(); 3].map(|()| if random.random() { 1 } else { -1 });
        let image = |site: &Site| {
            [0, 1, 2].map(|axis| {
                let from = (turn + swap * axis) % 3;
                pivot[axis] + signs[axis] * (site[from] - pivot[from])
            })
        };
        counts.reset(fixed);
        let gained: f64 =
            moved.iter().map(|site| f64::from(counts.at(image(site))) - f64::from(counts.at(*site))).sum();
        if random.random::<f64>() < (-repulsion * gained).exp() {
            moved.iter_mut().for_each(|site| *site = image(site));
        }
        if attempt >= warm_up && (attempt + 1 - warm_up).is_multiple_of(every) {
            visit(&walk);
        }
    }
}

/// Each of the [`NAMES`] as a value and its error, from the jackknife.
pub fn measure(z: f64, steps: usize, attempts: usize, seed: u64) -> [[f64; 2]; 4] {
    let (mut blocks, per_block, mut visited) = ([[0.0; 5]; BLOCKS], attempts / BLOCKS, 0);
    sample(z, steps, per_block * BLOCKS, 1, seed, |walk| {
        let square: f64 = walk[steps].iter().map(|&x| f64::from(x).powi(2)).sum();
        let terms = [1.0, square, square.powi(2), square.powi(3), square.sqrt()];
        blocks[visited / per_block].iter_mut().zip(terms).for_each(|(sum, term)| *sum += term);
        visited += 1;
    });
    let without = |left_out: usize| {
        let sum = |index: usize| {
            (0..BLOCKS).filter(|&block| block != left_out).map(|block| blocks[block][index]).sum::<f64>()
        };
        let [square, fourth, sixth, mean] = [1, 2, 3, 4].map(|index| sum(index) / sum(0));
        [square / steps as f64, fourth / square.powi(2), sixth / square.powi(3), mean / square.sqrt()]
    };
    [0, 1, 2, 3].map(|index| {
        let whole = without(BLOCKS)[index];
        [whole, (0..BLOCKS).map(|block| (without(block)[index] - whole).powi(2)).sum::<f64>().sqrt()]
    })
}

/// The value and the error at N = ∞ of the polynomial in 1/√N through these lengths.
pub fn extrapolated(runs: &[(usize, [f64; 2])]) -> [f64; 2] {
    let root = |steps: usize| (steps as f64).sqrt();
    runs.iter().fold([0.0; 2], |[sum, error], &(steps, [value, own])| {
        let others = runs.iter().filter(|(other, _)| *other != steps);
        let weight: f64 = others.map(|(other, _)| root(steps) / (root(steps) - root(*other))).product();
        [sum + weight * value, error.hypot(weight * own)]
    })
}

/// Prints one figure at each length and in the limit, as rows of the files in `reference/`.
pub fn print(z: f64, name: &str, runs: &[(usize, [f64; 2])]) {
    let rows = runs.iter().map(|(steps, figure)| (steps.to_string(), *figure));
    for (steps, [value, error]) in rows.chain([("inf".into(), extrapolated(runs))]) {
        println!("{z},{steps},{name},{value:.6},{error:.6}");
    }
}
