//! The result of one measurement, shape by shape.

use std::fmt;

use super::Unit;
use crate::input::Observed;
use crate::precise::{Estimate, significant};
use crate::theory::Shape;

/// The Förster radii of real pairs, in nm: from quenchers of tryptophan to quantum dots.
const FORSTER_RANGE: [f64; 2] = [0.8, 12.0];
/// A right model is further than this many errors from a measurement once in twenty times.
pub(super) const LARGEST_PULL: f64 = 2.0;

/// The chain of one shape that matches the measurement.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Candidate {
    /// The shape. With `rms` it gives the [distribution](crate::theory::EndToEnd).
    pub shape: Shape,
    /// The root mean square distance.
    pub rms: Estimate,
    /// The mean efficiency.
    pub efficiency: Estimate,
    /// The parameter ν of the shape, or for the crossover its local exponent.
    pub nu: Estimate,
    /// For the finite curve, R_rms over the chain's length.
    pub extension: Option<Estimate>,
    /// R_g of the segment between the dyes, by R_rms²/R_g² = 2(γ + 2ν)(γ + 2ν + 1)/(γ(γ + 1)). That is exact only for a
    /// long Gaussian chain.
    pub gyration: Estimate,
    /// The variance of the efficiency over the distances.
    pub variance: Estimate,
    /// The donor's mean lifetime over that without the acceptor.
    pub lifetime: Estimate,
    /// The predicted lifetime minus the measured one, in standard errors.
    pub lifetime_pull: Option<f64>,
    /// The weight beyond the chain's length, if it is over 0.1%.
    pub beyond_length: Option<f64>,
}

impl Candidate {
    /// Whether its lifetime is within two errors of the measured one, if there is one.
    pub fn agrees(&self) -> Option<bool> {
        self.lifetime_pull.map(|pull| pull.abs() <= LARGEST_PULL)
    }
}

/// A warning about a conversion. Lengths are in its `unit`.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
#[expect(missing_docs, reason = "each variant explains its fields")]
pub enum Warning {
    /// No pair of dyes has this Förster `radius`.
    #[non_exhaustive]
    OddRadius { radius: f64, unit: Unit },
    /// A `shape` puts this `share` of its distances beyond the chain's `length`.
    #[non_exhaustive]
    BeyondLength { shape: Shape, share: f64, length: f64, unit: Unit },
    /// SAW-ν has only these `sizes`, and is left out.
    #[non_exhaustive]
    NoSawNu { sizes: [f64; 2], unit: Unit },
    /// The chain is too near its `length` for the finite curve, which is left out.
    #[non_exhaustive]
    NoFinite { length: f64, unit: Unit },
    /// The efficiency is within one error of 0 or 1, so each size is only a bound, and an upper one if `is_upper_bound`.
    #[non_exhaustive]
    OneSided { is_upper_bound: bool },
}

impl Warning {
    pub(super) fn of_radius(radius: f64, unit: Unit) -> Option<Self> {
        let [low, high] = FORSTER_RANGE.map(|nm| unit.of_nanometres(nm));
        (radius < low || radius > high).then_some(Self::OddRadius { radius, unit })
    }
}

impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let short = |length: f64| significant(length, 3);
        match *self {
            Self::OddRadius { radius, unit } => {
                let [low, high] = FORSTER_RANGE.map(|nm| unit.of_nanometres(nm));
                let other = if unit == Unit::Nanometre { Unit::Angstrom } else { Unit::Nanometre };
                write!(
                    f,
                    "no pair of dyes has a Förster radius of {} {unit}, as they run from {low} to {high}; if lengths are in {other}, give that as the unit",
                    short(radius)
                )
            }
            Self::BeyondLength { shape, share, length, unit } => write!(
                f,
                "the {} shape puts {}% of its distances beyond the chain's length, {} {unit}; prefer the finite curve",
                shape.name(),
                significant(100.0 * share, 2),
                short(length)
            ),
            Self::NoSawNu { sizes, unit } => {
                let ([low, high], [smallest, largest]) = (Shape::SAW_NU_RANGE, sizes.map(short));
                write!(
                    f,
                    "SAW-nu takes nu from {low} to {high}, which here is a size from {smallest} to {largest} {unit}, and this chain lies outside; check the unit, the bonds and the prefactor"
                )
            }
            Self::OneSided { is_upper_bound } => {
                let (end, side) = if is_upper_bound { (1, "smaller") } else { (0, "larger") };
                write!(
                    f,
                    "the efficiency is within one error of {end}, so the chain may be far {side} than its errors say; take each size as a bound"
                )
            }
            Self::NoFinite { length, unit } => write!(
                f,
                "the finite curve takes sizes up to {} of the chain's length, {} {unit}, and this chain is more stretched; check the unit, the bonds and the linker",
                Shape::LARGEST_EXTENSION,
                short(length)
            ),
        }
    }
}

/// The largest value less the smallest.
pub(super) fn spread(values: impl Iterator<Item = f64> + Clone) -> f64 {
    values.clone().fold(0.0, f64::max) - values.fold(f64::INFINITY, f64::min)
}

/// The chains of every shape that match one measurement.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Conversion {
    /// What was measured.
    pub observed: Observed,
    /// The Gaussian chain and the spectral curve, and then the effective curve, the crossover, SAW-ν and the finite curve, where they apply.
    pub candidates: Vec<Candidate>,
    /// The warnings. One about a shape leaves the other shapes valid.
    pub warnings: Vec<Warning>,
    /// For a pair inside a chain, the rms distance of that chain's ends, at the solvent quality that was assumed.
    pub chain_rms: Option<Estimate>,
    /// The radius of gyration of that chain, likewise.
    pub chain_gyration: Option<Estimate>,
}

impl Conversion {
    /// The candidate whose [shape has this name](Shape::name).
    pub fn candidate(&self, name: &str) -> Option<&Candidate> {
        self.candidates.iter().find(|candidate| candidate.shape.name() == name)
    }

    /// A candidate's size if the efficiency was measured, or else its efficiency.
    pub fn result(&self, candidate: &Candidate) -> Estimate {
        if matches!(self.observed, Observed::Rms(_)) { candidate.efficiency } else { candidate.rms }
    }

    /// The candidates that take the segment for a chain of its own.
    fn without_tails(&self) -> impl Iterator<Item = &Candidate> + Clone {
        self.candidates.iter().filter(|candidate| !matches!(candidate.shape, Shape::Interior { .. }))
    }

    /// The spread of the results over the shapes, except the finite curve and an inner pair's. It is not a bound, since all
    /// can be wrong in the same way.
    pub fn model_error(&self) -> f64 {
        let open = self.without_tails().filter(|candidate| candidate.extension.is_none());
        spread(open.map(|candidate| self.result(candidate).value))
    }

    /// The spread of the results including the finite curve, if there is one.
    pub fn model_error_finite(&self) -> Option<f64> {
        self.candidate("finite")
            .map(|_| spread(self.without_tails().map(|candidate| self.result(candidate).value)))
    }

    /// Which shapes agree with the measured lifetime, if there is one.
    pub fn on_lifetime(&self) -> Option<String> {
        self.candidates[0].agrees()?;
        let those = |agrees: bool| {
            let chosen = self.candidates.iter().filter(|candidate| candidate.agrees() == Some(agrees));
            chosen.map(|candidate| candidate.shape.name()).collect::<Vec<_>>().join(", ")
        };
        Some(match [true, false].map(those) {
            [_, rejected] if rejected.is_empty() => "The lifetime agrees with every shape, so it cannot tell them apart.".into(),
            [agreeing, _] if agreeing.is_empty() => {
                "The lifetime agrees with no shape: the chain has another, or the dyes are quenched or not free.".into()
            }
            [agreeing, rejected] => format!("Within two errors the lifetime agrees with: {agreeing}; and not with: {rejected}."),
        })
    }
}
