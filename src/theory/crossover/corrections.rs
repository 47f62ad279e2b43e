//! The universal ratios of the amplitudes of N^−Δ, which the flow gives at a large z.

use super::chain::{Chain, LARGEST_Z};
use crate::Result;
use crate::precise::Estimate;
use crate::theory::curve::moments::Moments;

/// The leading correction is 10⁻⁵ there: far above the arithmetic, and far above its own square.
const LARGE_Z: f64 = 1e4;

/// The relative correction to ⟨Rˢ⟩/R_rmsˢ for this s, or with `None` that to ⟨R²⟩/N^(2ν).
fn amplitude(chain: &Chain, limit: &Chain, power: Option<f64>) -> f64 {
    match power {
        Some(s) => (chain.ln_coefficient((s / 2.0).into()) - limit.ln_coefficient((s / 2.0).into())).re,
        None => {
            2.0 * (limit.sizes.local_exponent() - chain.sizes.local_exponent()) / chain.sizes.correction()
        }
    }
}

/// The ratio of two such amplitudes, with the errors of the resummation, its pins and the closure.
pub(crate) fn amplitude_ratio(above: Option<f64>, below: Option<f64>) -> Result<Estimate> {
    let ratio = |near: &Chain, limit: &Chain| amplitude(near, limit, above) / amplitude(near, limit, below);
    let mut estimate = Estimate::certain(ratio(&Chain::central(LARGE_Z)?, &Chain::central(LARGEST_Z)?));
    for (near, limit) in Chain::variations(LARGE_Z.into())?.iter().zip(Chain::variations(LARGEST_Z.into())?) {
        estimate = estimate.allowing_for(near.iter().zip(&limit).map(|(near, limit)| ratio(near, limit)));
    }
    Ok(estimate)
}
