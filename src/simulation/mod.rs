//! Our own runs of the [sampler](crate::walk): their means, the limit of long walks, and section 5
//! of the paper redone.
//!
//! ```
//! use std::time::Duration;
//! use eedf::simulation::{Observable, Summary};
//! use eedf::walk::{Lattice, Plan, Run};
//!
//! let mut run = Run::new(&Plan::new(Lattice::Square, 2, 100_000, 1))?;
//! run.advance(Duration::MAX);
//! let size = Summary::of(&run)?.get(Observable::MeanSquare).estimate();
//! assert!((size.value - 8.0 / 3.0).abs() < 4.0 * size.error);
//! # Ok::<(), eedf::Error>(())
//! ```

pub(crate) mod ensemble;
pub(crate) mod extrapolate;
pub(crate) mod histogram;
mod reference;
mod replicas;
pub(crate) mod shapes;
mod summary;
pub(crate) mod validation;

pub use histogram::Profile;
pub use summary::{Observable, SampleMean, Summary};
pub use validation::{Row, Section, Validation};
