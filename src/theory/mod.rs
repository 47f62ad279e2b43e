//! Sections 2 to 4 of the paper, and the whole curve f(ρ).
//!
//! Two routes lead to f̃(Q) at O(ε²): [`diagrams`] and [`laplace`]. [`tails`] reads
//! off its limits, [`Parameters`] holds the formulas that need only exponents,
//! [`Order`] takes all that to ε³, and [`Function`] evaluates.
//! The chapters in `derivations/` walk through all of it.

pub mod crossover;
mod curve;
pub mod diagrams;
pub(crate) mod distance;
pub(crate) mod effective;
mod exponents;
mod function;
pub(crate) mod inputs;
pub mod interior;
pub mod laplace;
pub(crate) mod moments;
mod order;
mod parameters;
pub mod spectral;
pub mod tails;
pub(crate) mod three_dimensions;

pub use curve::{Curve, DensityTable, Kind, Model};
pub use distance::{EndToEnd, Shape, ShapeParameter};
pub use exponents::Exponents;
pub(crate) use exponents::{Central, Input};

pub use crate::dimension::Dimension;
pub use function::{Function, Options};
pub use order::Order;
pub use parameters::Parameters;
