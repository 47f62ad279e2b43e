//! Fits, errors and tests. Nothing here knows of polymers.

pub mod autocorrelation;
mod chains;
pub mod fit;
pub mod groups;
mod jackknife;
pub mod p_values;
mod propagation;
mod root;
pub mod stretches;

pub use chains::Chains;
pub use jackknife::Jackknife;
pub use propagation::propagate;
pub use root::{root, root_near};

/// The weight of the value at `node`, one of the `nodes`, in Lagrange's polynomial at x.
pub fn lagrange_weight(nodes: &[f64], node: f64, x: f64) -> f64 {
    nodes.iter().filter(|&&other| other != node).map(|other| (x - other) / (node - other)).product()
}

pub fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(x, y)| x * y).sum()
}
