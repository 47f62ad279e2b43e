//! What is measured on the beads of one chain: its radius of gyration, and the distances between all its pairs.

mod pairs;
mod sums;

pub use pairs::Pairs;
pub(crate) use sums::{Internal, InternalSums};

pub type Point = [f64; 3];

/// R_g² of a whole chain.
pub fn square_of_gyration(beads: &[Point]) -> f64 {
    let count = beads.len() as f64;
    let variance = |axis: usize| {
        let centre = beads.iter().map(|bead| bead[axis]).sum::<f64>() / count;
        beads.iter().map(|bead| (bead[axis] - centre).powi(2)).sum::<f64>() / count
    };
    (0..3).map(variance).sum()
}
