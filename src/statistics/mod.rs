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

pub fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(x, y)| x * y).sum()
}
