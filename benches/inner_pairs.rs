//! Prints `reference/inner-pairs.csv`: inner pairs, R_g and the form factor by simulation, and their limit of long walks.
//! At a finite z the walks are Domb and Joyce's, and at z = ∞ self-avoiding.

#![allow(dead_code, reason = "the tests use the rest of these modules")]

#[path = "../tests/common/domb_joyce.rs"]
mod domb_joyce;
#[path = "../tests/common/inner_pairs.rs"]
mod inner_pairs;

use eedf::walk::{Lattice, Pivot};
use inner_pairs::Measurements;
use rayon::prelude::*;

/// Steps and attempts. The limit is that of a parabola in 1/√N.
const RUNS: [(usize, usize); 3] = [(120, 20_000_000), (480, 10_000_000), (1920, 5_000_000)];
/// Attempts between two measurements. The self-avoiding walks make four times as many, since few are accepted.
const EVERY: usize = 4;

fn measure(z: f64, steps: usize, attempts: usize) -> Vec<(String, [f64; 2])> {
    let mut measurements = Measurements::new(steps, attempts / EVERY);
    if z.is_finite() {
        domb_joyce::sample(z, steps, attempts, EVERY, steps as u64, |walk| measurements.add(walk));
    } else {
        let mut pivot = Pivot::new(Lattice::Cubic, steps as u32, steps as u64).expect("a valid length");
        (0..Pivot::warm_up(Lattice::Cubic, steps as u32)).for_each(|_| _ = pivot.attempt());
        for _ in 0..attempts / EVERY {
            (0..4 * EVERY).for_each(|_| _ = pivot.attempt());
            measurements.add(&Vec::from_iter(pivot.sites().iter().map(|&[x, y, z, _]| [x, y, z])));
        }
    }
    measurements.results()
}

fn main() {
    println!("# cargo bench --bench inner_pairs; steps and attempts: {RUNS:?}\nz,steps,name,value,error");
    for z in [0.3, 1.0, 3.0, f64::INFINITY] {
        let runs: Vec<_> =
            RUNS.par_iter().map(|&(steps, attempts)| (steps, measure(z, steps, attempts))).collect();
        for (index, (name, _)) in runs[0].1.iter().enumerate() {
            let own: Vec<(usize, [f64; 2])> =
                runs.iter().map(|(steps, figures)| (*steps, figures[index].1)).collect();
            domb_joyce::print(z, name, &own);
        }
    }
}
