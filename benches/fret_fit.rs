//! How well a fit of FRET pairs gives R_g of simulated bead chains, and how often it finds a long-range contact.

#![allow(dead_code, reason = "the tests use the rest of these modules")]

#[path = "../tests/common/beads.rs"]
mod beads;
#[path = "../tests/common/labelled_chains.rs"]
mod labelled_chains;

use beads::Beads;
use labelled_chains::{BONDS, Truth};
use rayon::prelude::*;

/// The diameter, the stiffness and the attraction of each chain.
const CHAINS: [(&str, [f64; 3]); 5] = [
    ("thin", [0.25, 0.0, 0.0]),
    ("medium", [0.5, 0.0, 0.0]),
    ("thick", [0.85, 0.0, 0.0]),
    ("stiff", [0.5, 2.0, 0.0]),
    ("near theta", [0.8, 0.0, 0.47]),
];
const ATTEMPTS: usize = 2_000_000;
const STUDIES: u64 = 200;

fn main() {
    println!(
        "chain | pairs | z | miss of R_g with no noise, % | that of the power law | within one error | within two | false alarms | power"
    );
    let lines = |&(name, [diameter, stiffness, attraction]): &(&str, [f64; 3])| {
        let [free, bound] =
            Truth::of(&Beads { bonds: BONDS, diameter, stiffness, attraction, is_planar: false }, ATTEMPTS);
        [4, 7, 12].map(|pairs| {
            let exact = free.fit(pairs, None);
            let z = exact.crossover.as_ref().and_then(|fit| fit.z).map_or(f64::NAN, |z| z.best);
            let [derived, law] = [exact.crossover, exact.power_law]
                .map(|fit| fit.map_or(f64::NAN, |fit| 100.0 * (fit.gyration.value / free.gyration - 1.0)));
            let ([one, two, alarms], [.., power]) = (free.rates(pairs, STUDIES), bound.rates(pairs, STUDIES / 2));
            format!("{name} | {pairs} | {z:.1e} | {derived:+.1} | {law:+.1} | {one:.2} | {two:.2} | {alarms:.3} | {power:.2}")
        })
    };
    CHAINS.par_iter().flat_map_iter(lines).collect::<Vec<_>>().iter().for_each(|line| println!("{line}"));
}
