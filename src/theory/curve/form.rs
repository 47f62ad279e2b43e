//! One curve in units of ξ: by its moments, or if it has a reach by its distribution of distances.

use std::f64::consts::PI;

use super::Kind;
use super::contour::Wide;
use super::mellin::Mellin;
use crate::Result;
use crate::error::require;
use crate::theory::EndToEnd;

/// What [`EndToEnd`] promises.
const ACCURACY: f64 = 1e-9;
/// The transform is summed over its oscillations, of which this Q has some hundred.
const LARGEST_MOMENTUM: f64 = 100.0;
/// So near the origin the density has its value there to rounding, if that is finite and not zero.
const NEAR_ORIGIN: f64 = 1e-12;
/// A marginal is summed until this share of the distances beyond its argument is left.
const NEGLIGIBLE: f64 = 1e-14;

#[derive(Clone, Debug)]
pub(super) struct Form {
    pub open: Mellin,
    closed: Option<EndToEnd>,
}

impl From<Mellin> for Form {
    fn from(open: Mellin) -> Self {
        Self { open, closed: None }
    }
}

impl Form {
    /// The curve closed off at this extension, or left open if that is 0.
    pub fn new(open: Mellin, extension: f64) -> Result<Self> {
        let close = || EndToEnd::closed(open.clone(), extension)?.with_rms((2.0 * open.dimension).sqrt());
        Ok(Self { closed: (extension != 0.0).then(close).transpose()?, open })
    }

    /// Its distribution of distances.
    pub fn distribution(&self) -> Result<EndToEnd> {
        let open = || EndToEnd::closed(self.open.clone(), 0.0)?.with_rms((2.0 * self.open.dimension).sqrt());
        self.closed.clone().map_or_else(open, Ok)
    }

    pub fn has_reach(&self) -> bool {
        self.closed.is_some()
    }

    /// ⟨ρˢ⟩, or `None` where it diverges.
    pub fn moment(&self, s: f64) -> Option<f64> {
        self.closed.as_ref().map_or_else(|| self.open.moment(s), |closed| closed.moment(s).ok())
    }

    /// The curve at a finite x ≥ 0.
    pub fn at(&self, kind: Kind, x: f64) -> Result<Wide> {
        let Some(closed) = &self.closed else { return self.open.at(kind, x) };
        // The reach does not change whether a curve vanishes or diverges at the origin.
        if x == 0.0
            && let at_origin = self.open.at(kind, x)?
            && (at_origin.mantissa == 0.0 || kind == Kind::Fourier)
        {
            return Ok(at_origin);
        }
        let is_planar = self.open.dimension == 2.0;
        let density =
            |rho: f64| closed.pdf(rho) / if is_planar { 2.0 * PI * rho } else { 4.0 * PI * rho * rho };
        let value = match kind {
            Kind::Distance => closed.pdf(x),
            Kind::Cumulative => closed.cdf(x),
            Kind::Density => density(if x == 0.0 { NEAR_ORIGIN } else { x }),
            Kind::Wall => {
                // Over the distance t from the axis, along a line or around a circle.
                let end = closed.upper_quantile((NEGLIGIBLE * closed.sf(x)).max(f64::MIN_POSITIVE));
                let across = |t: f64| density(x.hypot(t)) * if is_planar { 2.0 } else { 2.0 * PI * t };
                let tolerance = 1e-3 * ACCURACY * closed.pdf(x.max(1.0));
                let sum = quadrature::integrate(across, 0.0, (end * end - x * x).max(0.0).sqrt(), tolerance);
                return Ok(Wide::plain(sum.integral, sum.error_estimate + ACCURACY * sum.integral));
            }
            Kind::Fourier => {
                require!(
                    x <= LARGEST_MOMENTUM,
                    Limit,
                    "the transform of the finite curve is limited to Q = q xi up to {LARGEST_MOMENTUM}"
                );
                let wave = |phase: f64| if is_planar { libm::j0(phase) } else { phase.sin() / phase };
                return Ok(Wide::plain(closed.mean_of(|rho| wave(x * rho))?, ACCURACY));
            }
        };
        Ok(Wide::plain(value, ACCURACY * value))
    }
}
