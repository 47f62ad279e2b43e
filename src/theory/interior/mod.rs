//! Any pair of monomers, and the chain as a whole, in d = 3 at any solvent quality z.
//!
//! A *segment* lies between the two monomers of a pair, and a *tail* hangs on each side. The tails push the segment's
//! ends apart. Chapter 11 of `derivations/` derives by how much, and sums over all pairs for R_g and the form factor.
//! z is always that of the whole chain, and [`GOOD_SOLVENT`] stands for z = ∞.
//!
//! ```
//! use eedf::theory::interior::{FormFactor, GOOD_SOLVENT, Pair};
//!
//! let middle_third = Pair::new(101, 201, 301)?;
//! assert!((middle_third.sizes(GOOD_SOLVENT)?.tail_swelling.value - 1.15).abs() < 0.01);
//! assert!((FormFactor::new(1.0)?.at(3.0) - 0.191).abs() < 0.001);
//! # Ok::<(), eedf::Error>(())
//! ```

mod form_factor;
mod growth;
pub(crate) mod loops;
mod model;
mod pair;
mod shapes;
pub(crate) mod sweep;
mod tilt;
mod whole;

pub use form_factor::FormFactor;
pub use pair::{Pair, PairSizes};
pub use whole::WholeChain;

use super::crossover::Crossover;
use crate::Result;
use crate::report::Report;

/// A z so large that every ratio has its value for the infinite self-avoiding walk.
pub const GOOD_SOLVENT: f64 = Crossover::LARGEST_Z;

/// The z at w = 1/(1 + z). Searches over z run in w, from 0 to 1, since the corrections to both limits are nearly linear
/// in it.
pub(crate) fn solvent(w: f64) -> f64 {
    (w.recip() - 1.0).min(GOOD_SOLVENT)
}

/// The rows of [`Crossover::report`], then those of the whole chain, and those of a pair. With no `chain` the solvent is
/// good, and the rows that grow without limit are left out.
///
/// # Errors
/// Only if the flow cannot be solved.
pub fn report(chain: Option<&Crossover>, pair: Option<Pair>) -> Result<Report> {
    let Some(chain) = chain else {
        let mut report = report(Some(&Crossover::at(GOOD_SOLVENT)?), pair)?;
        report.rows.retain(|row| !["z", "swelling", "swelling_g"].contains(&&*row.name));
        return Ok(report);
    };
    let (mut report, whole) = (chain.report(), WholeChain::of(chain)?);
    report.add("swelling_g", Some(whole.swelling), "<R_g^2> over that at the theta point");
    report.add("R2_over_Rg2", Some(whole.r2_over_rg2), "<R^2>/<R_g^2>");
    let meaning =
        "R_g over Kirkwood's radius, which a real chain reaches slowly, and which is not the Stokes radius";
    report.add("Rg_over_Rh", Some(whole.rg_over_rh), meaning);
    if let Some(pair) = pair {
        let PairSizes { tail_swelling, m4, square } = pair.sizes(chain.z)?;
        report.add(
            "tail_swelling",
            Some(tail_swelling),
            "the pair's <R^2> over that of its segment with no tails",
        );
        report.add("M4_pair", Some(m4), "<R^4>/<R^2>^2 of the pair");
        report.add("R2_pair", Some(square), "the pair's <R^2> over that of the ends");
    }
    Ok(report)
}
