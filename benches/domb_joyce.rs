//! Prints `reference/domb-joyce.csv`: the Edwards model by simulation, and its limit of long walks.

#[path = "../tests/common/domb_joyce.rs"]
mod domb_joyce;

use rayon::prelude::*;

/// Steps and attempts. The limit is that of a parabola in 1/√N.
const RUNS: [(usize, usize); 3] = [(32, 60_000_000), (192, 30_000_000), (1152, 15_000_000)];

fn main() {
    println!("# cargo bench --bench domb_joyce; steps and attempts: {RUNS:?}\nz,steps,name,value,error");
    for (seed, z) in (1..).zip([0.3, 1.0, 3.0]) {
        let runs: Vec<_> = RUNS
            .par_iter()
            .map(|&(steps, attempts)| (steps, domb_joyce::measure(z, steps, attempts, seed)))
            .collect();
        for (index, name) in domb_joyce::NAMES.into_iter().enumerate() {
            let own: Vec<(usize, [f64; 2])> =
                runs.iter().map(|(steps, figures)| (*steps, figures[index])).collect();
            domb_joyce::print(z, name, &own);
        }
    }
}
