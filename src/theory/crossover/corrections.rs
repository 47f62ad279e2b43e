//! The universal ratios of the amplitudes of N^−Δ, which the flow gives at a large z.

use super::chain::{Chain, LARGEST_Z};
use crate::Result;
use crate::precise::Estimate;
use crate::theory::Dimension;
use crate::theory::curve::moments::Moments;
use crate::theory::moments::Corrections;

/// The leading correction is 10⁻⁵ there: far above the arithmetic, and far above its own square.
const LARGE_Z: f64 = 1e4;

/// The relative correction to ⟨Rˢ⟩/R_rmsˢ for this s, or with `None` that to ⟨R²⟩/N^(2ν).
fn amplitude(chain: &Chain, limit: &Chain, power: Option<f64>) -> Result<f64> {
    Ok(match power {
        Some(s) => (chain.ln_coefficient((s / 2.0).into()) - limit.ln_coefficient((s / 2.0).into())).re,
        None => {
            2.0 * (limit.sizes.local_exponent() - chain.sizes.local_exponent())
                / Corrections::of(Dimension::Three)?.leading
        }
    })
}

fn ratio(near: &Chain, limit: &Chain, above: Option<f64>, below: Option<f64>) -> Result<f64> {
    Ok(amplitude(near, limit, above)? / amplitude(near, limit, below)?)
}

/// The ratio of two such amplitudes.
pub(crate) fn central_ratio(above: Option<f64>, below: Option<f64>) -> Result<f64> {
    ratio(&Chain::central(LARGE_Z)?, &Chain::central(LARGEST_Z)?, above, below)
}

/// That ratio with the errors of the resummation and of the closure.
pub(crate) fn amplitude_ratio(above: Option<f64>, below: Option<f64>) -> Result<Estimate> {
    let mut estimate = Estimate::certain(central_ratio(above, below)?);
    for (near, limit) in Chain::variations(LARGE_Z.into())?.iter().zip(Chain::variations(LARGEST_Z.into())?) {
        let others = near.iter().zip(&limit).map(|(near, limit)| ratio(near, limit, above, below));
        estimate = estimate.allowing_for(others.collect::<Result<Vec<_>>>()?);
    }
    Ok(estimate)
}
