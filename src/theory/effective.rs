//! The effective curve: the spectral curve at exponents on the straight line from the
//! Gaussian chain through the self-avoiding walk.

use std::ops::RangeInclusive;

use super::spectral::{Closure, Spectrum};
use super::{Central, Dimension, Exponents};
use crate::Result;
use crate::error::require;

/// The ν_eff for which every closure gives a positive density. The tests scan it.
pub(crate) fn range(dimension: Dimension) -> RangeInclusive<f64> {
    match dimension {
        Dimension::Two => 0.45..=0.85,
        Dimension::Three => 0.35..=0.72,
    }
}

/// The point of the line at this ν.
pub(crate) fn exponents(dimension: Dimension, nu: f64) -> Central {
    let walk = Exponents::modern(dimension).central();
    Central { nu, gamma: 1.0 + (nu - 0.5) * (walk.gamma - 1.0) / (walk.nu - 0.5), ..walk }
}

pub(crate) fn spectrum(dimension: Dimension, nu: f64, closure: Closure) -> Result<Spectrum> {
    let range = range(dimension);
    require!(
        range.contains(&nu),
        Limit,
        "the effective curve holds for nu_eff from {} to {} in d = {dimension}, got {nu}",
        range.start(),
        range.end()
    );
    Ok(Spectrum::solve(exponents(dimension, nu), closure))
}
