//! The items of [`assess`](crate::assess), [`fret`](crate::fret) and [`simulation`](crate::simulation) in one place.

#[expect(deprecated, reason = "released paths stay")]
pub use crate::assess::{Agreement, Comparison};
pub use crate::assess::{
    Assessment, AtLength, Goodness, Outlook, Place, Reading, Scaling, Test, Verdict, Warning,
};
pub use crate::fret::{ByShape, Fret};
pub use crate::simulation::{Observable, Profile, Row, SampleMean, Section, Summary, Validation};
