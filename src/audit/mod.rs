//! The claims of the paper, each recomputed where it can be, and a verdict on each.
//!
//! ```
//! use eedf::audit::{self, Status};
//!
//! let finding = audit::finding("4.42")?;
//! assert_eq!(finding.status, Status::Corrected);
//! assert!(finding.printed.starts_with("-0.0327168"));
//! # Ok::<(), eedf::Error>(())
//! ```
//!
//! Printed values live here and nowhere else. They are compared with, never
//! computed from, except where a claim is about the paper's own figures.

mod appendix;
mod bessel;
mod check;
mod claim;
mod crossed;
mod cut;
mod far_tail;
mod fits;
mod integrals;
mod mellin;
mod misprints;
mod ours;
mod section2;
mod section3;
mod section4;
mod section5;
#[cfg(test)]
mod tests;

use crate::Result;
use crate::named::unknown;
use claim::Claim;
pub use claim::{Finding, Sensitivity, Status};
#[cfg(feature = "cli")]
pub(crate) use misprints::as_printed;
pub use misprints::resum_as_printed;

fn claims() -> Vec<Claim> {
    [section2::claims(), section3::claims(), section4::claims(), section5::claims(), appendix::claims()]
        .concat()
}

/// The id of every claim, in the paper's order: `4.42` is an equation, `table-5` a table,
/// and `4.30-bounds` a statement in the text next to (4.30).
pub fn ids() -> Vec<&'static str> {
    claims().iter().map(|claim| claim.id).collect()
}

/// Checks the claim with this id, which may stand in brackets. The slowest takes under a second.
///
/// # Errors
/// If no claim has this id.
pub fn finding(id: &str) -> Result<Finding> {
    let id = id.trim_matches(['(', ')']);
    let claim = claims().into_iter().find(|claim| claim.id == id);
    claim.map(|claim| claim.finding()).ok_or_else(|| unknown("claim", id, ids().into_iter()))
}
