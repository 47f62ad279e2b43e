//! A user's end-to-end distances: the checks on them, the test of each curve, and the verdict.
//! [`input`](crate::input) reads them.

mod answer;
mod assessment;
mod bins;
mod blocks;
mod checks;
mod comparison;
mod course;
mod diagnosis;
mod directions;
mod finite;
mod finite_family;
mod goodness;
mod growth;
mod internal;
mod lattice;
mod periodic;
mod reading;
mod reduction;
mod rows;
mod scaling;
mod study;
mod tail;
mod warning;

pub use assessment::{Assessment, Verdict};
pub use bins::Bin;
#[expect(deprecated, reason = "released paths stay")]
pub use comparison::{Agreement, Comparison};
pub use goodness::{Goodness, Test};
pub use growth::{AtLength, Prediction};
pub use internal::{AtSeparation, InternalDistances, InternalScaling};
pub use reading::Reading;
pub use scaling::{Outlook, Scaling};
pub use study::{Design, Input, Lengths, Study};
pub use tail::{Populations, TailTest};
pub use warning::{Place, Warning};
