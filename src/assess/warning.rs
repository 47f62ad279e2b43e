//! Reasons not to trust a verdict on the data.

use std::fmt;

use crate::advice::Advice;
use crate::input::Setting;
use crate::precise::significant;

/// No curve is tested on fewer samples than these.
pub(super) const LEAST_SAMPLES: usize = 100;
pub(super) const LEAST_INDEPENDENT: f64 = 50.0;

/// A reason to withhold the verdict. It prints as its cause and its remedy. Samples and chains count from 1.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Warning {
    /// The file itself suggests that these are not the distances of a free chain.
    Doubt(String),
    /// One sample outweighs the others.
    #[non_exhaustive]
    DominantRow {
        /// Where it is.
        place: Place,
        /// Its distance, as a multiple of the others' R_rms.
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

impl Warning {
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
            Self::UnequalChains => Advice::new(
                "the chains differ in size by more than chance allows; if they are of different kinds or lengths, compare each kind alone",
            ),
            Self::TooNarrow => Advice::new(
                "the distribution is too narrow for a single flexible chain; check that the numbers are not means over chains \
                 or over time, or radii of gyration, and that the chain is not stiff, stretched or very short",
            ),
            Self::TooWide => Advice::new(
                "the distribution is too wide for a distance; check that the numbers are not one component of the vector, or a mixture of chains",
            )
            .or("if they are squares", [Setting::Squared(true)]),
            Self::TooFew => Advice::new(format!(
                "there are too few independent samples, so the errors may be too small; a test needs {LEAST_SAMPLES} rows, \
                 {LEAST_INDEPENDENT} of them independent, so run longer or add chains"
            )),
        }
    }
}

impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.advice().fmt(f)
    }
}
