//! Where theory meets data: errors of correlated samples, fits, section 5 of the
//! paper redone, and a user's own distances held against the curves.
//!
//! ```
//! use std::time::Duration;
//! use eedf::analysis::{Observable, Summary};
//! use eedf::walk::{Lattice, Plan, Run};
//!
//! let mut run = Run::new(&Plan::new(Lattice::Square, 2, 100_000, 1))?;
//! run.advance(Duration::MAX);
//! let size = Summary::of(&run)?.get(Observable::MeanSquare).estimate();
//! assert!((size.value - 8.0 / 3.0).abs() < 4.0 * size.error);
//! # Ok::<(), eedf::Error>(())
//! ```

mod answer;
mod assessment;
mod autocorrelation;
pub(crate) mod blocks;
mod checks;
mod compare;
mod course;
pub(crate) mod ensemble;
pub(crate) mod extrapolate;
pub(crate) mod fit;
mod fret;
mod goodness;
pub(crate) mod histogram;
mod jackknife;
pub(crate) mod moments;
mod reference;
mod scaling;
pub(crate) mod shapes;
mod summary;
pub(crate) mod validation;
mod warning;

pub use assessment::{Assessment, Reading, Verdict};
pub use compare::{Agreement, Comparison};
pub use fret::{ByShape, Fret};
pub use goodness::{Goodness, Test};
pub use histogram::Profile;
pub use jackknife::SampleMean;
pub use scaling::{AtLength, Outlook, Scaling};
pub use summary::{Observable, Summary};
pub use validation::{Row, Section, Validation};
pub use warning::{Place, Warning};
