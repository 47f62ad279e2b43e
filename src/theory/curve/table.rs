//! The density by piecewise polynomials, for use inside a fit.

use std::f64::consts::LN_2;

use super::Kind;
use super::contour::Contour;
use super::mellin::{Mellin, UNDERFLOW_DEPTH};
use super::piecewise::Piecewise;
use crate::Result;
use crate::error::require;

const SMALLEST: f64 = 1.0 / (1 << 24) as f64;
/// Short of this depth the saddle is broad, and one line serves a whole panel.
const SHALLOW: f64 = 5.0;
/// One line serves all ρ below this, for the loss of two digits at the smallest.
const SHARED_BELOW: f64 = 1e-3;

/// The central value of f(ρ), tabulated for speed, to a relative 10⁻¹⁰.
#[derive(Clone, Debug)]
pub struct DensityTable {
    logarithm: Piecewise<2>,
    mellin: Mellin,
}

impl DensityTable {
    pub(super) fn new(mellin: &Mellin) -> Result<Self> {
        let mut contour: Option<Contour> = None;
        let logarithm = Piecewise::new(SMALLEST..mellin.tail.rho_at_depth(UNDERFLOW_DEPTH), |rho, centre| {
            let guide = if mellin.tail.depth(rho) < SHALLOW { centre.max(SHARED_BELOW) } else { rho };
            let (line, _) = mellin.line(Kind::Density, guide);
            if contour.as_ref().is_none_or(|contour| contour.line != line) {
                contour = mellin.contour(Kind::Density, line).ok();
            }
            contour.as_ref().map_or(f64::NAN, |contour| contour.integrate(2.0 * (rho.ln() - LN_2)).ln())
        });
        require!(logarithm.is_finite(), Failed, "the density is not positive everywhere");
        Ok(Self { logarithm, mellin: mellin.clone() })
    }

    /// f(ρ). Like the functions of `f64` it returns NaN outside its domain,
    /// that is for negative ρ or NaN.
    #[inline]
    pub fn at(&self, rho: f64) -> f64 {
        self.logarithm.at(rho).map_or_else(|| self.outside(rho), f64::exp)
    }

    #[cold]
    fn outside(&self, rho: f64) -> f64 {
        match rho {
            SMALLEST.. => 0.0,
            0.0.. => self.mellin.at(Kind::Density, rho).map_or(f64::INFINITY, |value| value.to_f64()),
            _ => f64::NAN,
        }
    }
}
