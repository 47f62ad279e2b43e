//! Reasons not to trust a verdict on the data.

use std::fmt;

use crate::advice::Advice;
use crate::input::Setting;
use crate::precise::significant;
use crate::theory::Dimension;

/// No curve is tested on fewer samples than these.
pub(super) const LEAST_SAMPLES: usize = 100;
pub(super) const LEAST_INDEPENDENT: f64 = 50.0;

/// The check of the weights looks at this many of the heaviest samples together.
pub(super) const HEAVIEST: usize = 10;

/// A reason to withhold the verdict. It prints as its cause and its remedy. Samples and chains count from 1.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Warning {
    /// The file itself suggests that these are not the distances of a free chain.
    Doubt(String),
    /// One sample outweighs the others.
    #[non_exhaustive]
    DominantRow {
        /// The position of the sample.
        place: Place,
        /// The sample's distance, as a multiple of the R_rms of the others.
        ratio: f64,
    },
    /// The chains start away from equilibrium.
    #[non_exhaustive]
    Transient {
        /// How many samples of each chain to leave out.
        skip: usize,
    },
    /// The size changes along the run.
    #[non_exhaustive]
    Drift {
        /// R_rms in the first third.
        first: f64,
        /// R_rms in the last third.
        last: f64,
    },
    /// A chain hardly moves for a long stretch.
    #[non_exhaustive]
    Stuck {
        /// Where the stretch begins.
        place: Place,
        /// How many samples it has.
        length: usize,
        /// Whether they are all equal.
        is_frozen: bool,
    },
    /// The chains differ in size by more than their samples allow.
    UnequalChains,
    /// The distribution is narrower than that of a flexible chain.
    TooNarrow,
    /// The distribution is wider than that of a distance.
    TooWide,
    /// There are too few independent samples.
    TooFew,
    /// A few samples hold much of the weight.
    #[non_exhaustive]
    DominantWeights {
        /// The share of the weight that the ten heaviest samples hold.
        share: f64,
    },
    /// The vectors are the shortest between periodic images.
    #[non_exhaustive]
    Folded {
        /// The approximate side of the box.
        side: f64,
    },
    /// The two ends were each put into a periodic box.
    #[non_exhaustive]
    Wrapped {
        /// The approximate side of the box.
        side: f64,
    },
    /// The box that was given is small enough for folding to matter, and nothing shows that there was none.
    #[non_exhaustive]
    SmallBox {
        /// The share of the samples that folding would change.
        share: f64,
    },
    /// The vectors prefer some direction.
    NotIsotropic,
    /// The ends lie in a plane, and the dimension is 3.
    Planar,
    /// The radius of gyration is not that of a coil with these ends.
    #[non_exhaustive]
    NoCoil {
        /// ⟨R²⟩/⟨R_g²⟩.
        ratio: f64,
    },
    /// A histogram is too wide for that of a distance, as a density per volume is.
    PerVolume,
    /// The distances take few values, and that may be all that keeps them from the curve.
    #[non_exhaustive]
    Discrete {
        /// The largest share of the samples at one value.
        step: f64,
    },
    /// A stretch of the samples occurs twice, so the errors are too small.
    #[non_exhaustive]
    Repeated {
        /// Where the stretch begins.
        first: Place,
        /// Where its copy begins.
        again: Place,
    },
}

/// A sample of the data.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Place {
    /// Its number in its chain, skipped samples included.
    pub row: usize,
    /// The chain, if there are several.
    pub chain: Option<usize>,
}

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "row {}", self.row)?;
        self.chain.map_or(Ok(()), |chain| write!(f, " of chain {chain}"))
    }
}

/// A sample this early may be the state that the run was started from, or have barely left it.
const OPENING_ROWS: usize = 10;

const UNWRAP: &str = "add up the bonds, or measure from unwrapped coordinates";

fn per_cent(share: f64) -> String {
    format!("{}%", significant(100.0 * share, if share < 0.995 { 2 } else { 3 }))
}

fn unless_unwrapped(finding: String) -> Advice {
    Advice::new(format!("{finding}; {UNWRAP}"))
        .or("if they were never folded into a box", [Setting::Unwrapped])
}

impl Warning {
    /// Whether the finding assumes that the rows are a time series.
    pub(super) fn is_about_time(&self) -> bool {
        matches!(
            self,
            Self::Transient { .. } | Self::Drift { .. } | Self::Repeated { .. } | Self::UnequalChains
        )
    }

    pub(super) fn advice(&self) -> Advice {
        match self {
            Self::Doubt(text) => Advice::new(text),
            Self::DominantRow { place, ratio } => {
                let ratio = significant(*ratio, 3);
                let text = format!("{place} dominates: it is {ratio} times the R_rms of the others, and distorts tau_int and the moments");
                match place.row {
                    row @ ..=OPENING_ROWS => Advice::new(text).or("if it is the starting state", [Setting::Skip(row)]),
                    _ => Advice::new(text + "; look there for a chain split by a periodic boundary, or for a damaged line"),
                }
            }
            Self::Transient { skip } => Advice::new("the run opens with a transient, before it reaches equilibrium")
                .or("to leave that out", [Setting::Skip(*skip)]),
            Self::Drift { first, last } => Advice::new(format!(
                "the size drifts: R_rms is {} in the first third and {} in the last; run longer, until it has settled",
                significant(*first, 3),
                significant(*last, 3)
            )),
            Self::Stuck { place, length, is_frozen } => Advice::new(format!(
                "the chain is stuck: {length} rows from {place} on are {}; find out why the run stalled, and leave that stretch out",
                if *is_frozen { "equal" } else { "nearly equal" }
            )),
            Self::Repeated { first, again } => Advice::new(format!(
                "rows repeat: those from {first} on occur again from {again} on, so the errors are too small; remove the copy, or give the runs different seeds"
            )),
            Self::UnequalChains => Advice::new(
                "the chains differ in size by more than chance allows; if they are of different kinds or lengths, compare each kind alone",
            ),
            Self::TooNarrow => Advice::new(
                "the distribution is too narrow for a single flexible chain; check that the numbers are not means over chains \
                 or over time, or radii of gyration, and that the chain is not stretched, or only a few persistence lengths long",
            ),
            Self::TooWide => Advice::new(
                "the distribution is too wide for a distance; check that the numbers are not one component of the vector, a mixture of chains, or from ends that were wrapped into a periodic box",
            )
            .or("if they are squares", [Setting::Squared(true)]),
            Self::TooFew => Advice::new(format!(
                "there are too few independent samples, so the errors may be too small; a test needs {LEAST_SAMPLES} rows, \
                 {LEAST_INDEPENDENT} of them independent, so run longer or add chains"
            )),
            Self::DominantWeights { share } => Advice::new(format!(
                "the {HEAVIEST} heaviest samples hold {} of the weight, so the errors may be far too small; sample more, or closer to the free chain",
                per_cent(*share)
            )),
            Self::Folded { side } => unless_unwrapped(format!(
                "the distances look folded into a periodic box with a side of about {}, which cuts off the long ones",
                significant(*side, 2)
            )),
            Self::Wrapped { side } => unless_unwrapped(format!(
                "the ends look wrapped into a periodic box with a side of about {}, so that a chain across a face seems to span it",
                significant(*side, 2)
            )),
            Self::SmallBox { share } => Advice::new(format!(
                "no sample reaches beyond half the box, and folding into it would change about {} of them; {UNWRAP}. If that was done, leave the box out",
                per_cent(*share)
            )),
            Self::Discrete { step } => Advice::new(format!(
                "the distances take few values, with up to {} of the samples at one, which can account for the gap; print more digits, or on a lattice that is not square or cubic, take longer chains",
                per_cent(*step)
            )),
            Self::NotIsotropic => Advice::new(
                "the vectors are not isotropic, as those of a free chain are; look for a force, a flow, a wall or a narrow box, or run until the chain has lost its orientation",
            )
            .or("if the frames were rotated onto a reference, or built from a fixed end", [Setting::Aligned]),
            Self::Planar => Advice::new("the ends lie in a plane, but the curves are for three dimensions")
                .or("for two dimensions", [Setting::Dim(Dimension::Two)]),
            Self::NoCoil { ratio } => Advice::new(format!(
                "R^2/R_g^2 is {}, where a coil has about 6; the chain is a globule, or the distance is not between its ends",
                significant(*ratio, 2)
            ))
            .or("if R_g is not that of this chain, in this unit", [Setting::Gyration(None)]),
            Self::PerVolume => Advice::new("the histogram is too wide for that of a distance, which rises from zero")
                .or("if it is a density per volume", [Setting::PerVolume]),
        }
    }
}

impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.advice().fmt(f)
    }
}
