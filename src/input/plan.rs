//! What the numbers of an input mean. A plan is a value: `infer` makes it, `load` follows it, and the options can
//! state all of it.

use super::columns::Companion;
use super::options::Frames;
use super::source::array::squeezed;
use super::source::table::Cell;
use crate::Result;
use crate::advice::Advice;
use crate::dimension::Dimension;
use crate::error::require;
use crate::settings::BinPosition;

/// All that the loader and the checks need to know. The options are not consulted again.
#[derive(Debug)]
pub struct Plan {
    pub content: Content,
    pub stated: Stated,
    pub notes: Vec<Advice>,
}

/// What the input and the options say about the system.
#[derive(Clone, Debug)]
pub struct Stated {
    pub dimension: Dimension,
    /// The number of components of the vectors, or 1 for distances.
    pub components: usize,
    pub has_dimension: bool,
    pub says_if_squared: bool,
    /// One side for each axis, or none.
    pub box_sides: Vec<f64>,
    pub is_unwrapped: bool,
    pub is_aligned: bool,
    pub is_per_volume: bool,
    /// The rows are counts of each distance and not a time series, with the number of independent samples if it is known.
    pub counts: Option<Option<u64>>,
    /// Two beads that are not the ends, with the number of all the beads, if the distances are theirs.
    pub inner_pair: Option<([usize; 2], usize)>,
    /// The Förster radius of a mean efficiency that is asked for.
    pub forster: Option<f64>,
}

impl Default for Stated {
    fn default() -> Self {
        Self {
            dimension: Dimension::Three,
            components: 1,
            has_dimension: false,
            says_if_squared: false,
            box_sides: Vec::new(),
            is_unwrapped: false,
            is_aligned: false,
            is_per_volume: false,
            counts: None,
            inner_pair: None,
            forster: None,
        }
    }
}

#[derive(Debug)]
pub enum Content {
    Samples(Box<SamplePlan>),
    Histogram(HistogramPlan),
}

#[derive(Debug)]
pub struct HistogramPlan {
    pub distances: usize,
    pub heights: usize,
    pub position: Option<BinPosition>,
    /// kT, if the heights are a free energy.
    pub thermal_energy: Option<f64>,
    /// Each height is multiplied by this power of its distance, which is d − 1 for a density per volume.
    pub power: i32,
    pub independent_samples: Option<u64>,
}

/// What to do with the positions of beads.
#[derive(Debug)]
pub struct BeadPlan {
    /// The box that the caller gave. It replaces that of a trajectory.
    pub cell: Option<Cell>,
    pub is_unwrapped: bool,
    /// The two beads, counted from 0, whose distance is taken in place of the ends.
    pub pair: Option<[usize; 2]>,
    pub separations: Option<[usize; 2]>,
    pub contact: Option<f64>,
    /// Whether R_g is measured for the check of R²/R_g².
    pub measures_gyration: bool,
}

/// The plan for samples. Columns are given by their indices from 0.
#[derive(Debug)]
pub struct SamplePlan {
    pub form: Form,
    /// The columns of the samples, chain after chain. If there are none, each row is one sample and nothing else.
    pub columns: Vec<usize>,
    pub order: Order,
    pub dealing: Dealing,
    pub gathering: Option<Gathering>,
    pub frames: Option<Frames>,
    /// How many of the selected frames to leave out at the start of each chain.
    pub skip: usize,
    pub beads: BeadPlan,
    pub weights: Option<Weights>,
    pub gyration: Option<Gyration>,
    /// The column that says how long each chain is.
    pub lengths: Option<usize>,
    /// Columns that look like weights or a bias but are not applied. They draw a warning if their numbers vary.
    pub suspects: Vec<usize>,
    /// Columns that are not used, and may sort the samples into groups.
    pub idle: Vec<usize>,
    /// The plan in words.
    pub notes: Vec<Advice>,
    pub doubts: Vec<Advice>,
}

/// What the numbers of one sample are.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Form {
    Distance,
    /// The square of the distance, or the squares of this many components.
    Squares(usize),
    /// A vector with this many components.
    Vector(usize),
    /// The positions along a chain, from one end to the other.
    Beads {
        count: usize,
        components: usize,
    },
}

/// The length of a vector, in any units.
pub fn length(vector: &[f64]) -> f64 {
    let square: f64 = vector.iter().map(|x| x * x).sum();
    if square.is_normal() { square.sqrt() } else { vector.iter().fold(0.0, |length, x| x.hypot(length)) }
}

impl Form {
    /// How many numbers make a sample.
    pub fn width(self) -> usize {
        match self {
            Self::Beads { count, components } => count * components,
            _ => self.components(),
        }
    }

    pub fn components(self) -> usize {
        match self {
            Self::Distance => 1,
            Self::Squares(components) | Self::Vector(components) | Self::Beads { components, .. } => {
                components
            }
        }
    }

    pub fn is_signed(self) -> bool {
        matches!(self, Self::Vector(_) | Self::Beads { .. })
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Distance => "distances",
            Self::Squares(1) => "squared distances",
            Self::Squares(_) => "squared components",
            Self::Vector(_) => "vectors",
            Self::Beads { count: 2, .. } => "the positions of the two ends",
            Self::Beads { .. } => "the positions of the beads",
        }
    }

    /// The distance between the ends, as the numbers stand.
    #[inline]
    pub fn distance(self, numbers: &[f64]) -> f64 {
        match self {
            Self::Distance => numbers[0],
            Self::Squares(_) => numbers.iter().sum::<f64>().sqrt(),
            Self::Vector(_) => length(numbers),
            Self::Beads { components, .. } => {
                let last = &numbers[numbers.len() - components..];
                last.iter().zip(numbers).fold(0.0, |length, (a, b)| (a - b).hypot(length))
            }
        }
    }
}

/// The order of the samples. They come in rows of `width`, and a row is a frame unless `rows_are_chains`.
#[derive(Clone, Copy, Debug)]
pub struct Order {
    pub width: usize,
    pub rows_are_chains: bool,
    /// The input as it was given has these rows for its columns.
    pub is_transposed: bool,
}

/// Which number of a companion goes with which sample.
#[derive(Clone, Copy, PartialEq)]
pub enum Pairing {
    BySample { rows: usize },
    ByFrame,
}

impl Order {
    /// The chain of the sample at this place in the input.
    pub fn chain(self, place: usize) -> usize {
        if self.rows_are_chains { place / self.width } else { place % self.width }
    }

    pub fn frame(self, place: usize) -> usize {
        if self.rows_are_chains { place % self.width } else { place / self.width }
    }

    /// A companion must have the shape that the samples were given in, or one number for each frame.
    pub fn pairing(self, companion: &Companion, samples: usize) -> Result<Pairing> {
        let rows = samples / self.width;
        let given = squeezed(&if self.is_transposed { [self.width, rows] } else { [rows, self.width] });
        let (shape, frames) =
            (squeezed(&companion.shape), if self.rows_are_chains { self.width } else { rows });
        if shape == given || (companion.may_be_flat && shape == [samples]) {
            return Ok(Pairing::BySample { rows });
        }
        require!(
            shape == squeezed(&[frames]),
            Invalid,
            "{} has the shape {:?}, and the samples have {given:?} before any is left out; it needs one number for each sample, or for each frame",
            companion.label,
            companion.shape
        );
        Ok(Pairing::ByFrame)
    }

    /// Where a companion has its number for the sample at this place.
    pub fn paired(self, pairing: Pairing, place: usize) -> usize {
        match pairing {
            Pairing::BySample { rows } if self.is_transposed => {
                place % self.width * rows + place / self.width
            }
            Pairing::BySample { .. } => place,
            Pairing::ByFrame => self.frame(place),
        }
    }
}

/// How the rows of a table are dealt out to chains, by the column that each variant holds.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Dealing {
    /// The chain follows from the [`Order`] alone.
    None,
    /// The column names the chain.
    ByLabel(usize),
    /// Each time has one row for each chain.
    InTurn(usize),
    /// A new chain begins whenever the clock is back at its start.
    OnRestart(usize),
}

/// How rows are gathered into chains, where each bead has a row of its own.
#[derive(Clone, Debug)]
pub struct Gathering {
    /// The columns that stay the same along a chain: its time and its label.
    pub constant: Vec<usize>,
    /// The column that counts the beads.
    pub counter: Option<usize>,
}

#[derive(Debug)]
pub struct Weights {
    pub weighting: Weighting,
    /// The clock of the samples, if the weights come from files that are matched with them by time.
    pub clock: Option<usize>,
    /// The columns whose numbers are added.
    pub columns: Vec<usize>,
}

/// The radius of gyration is the sum of these columns, or its square is.
#[derive(Debug)]
pub struct Gyration {
    pub columns: Vec<usize>,
    pub is_squared: bool,
}

/// How a number gives the weight of its sample.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Weighting {
    Plain,
    Logarithm,
    Bias { kt: f64 },
}

impl Weighting {
    /// The logarithm of the weight, which may be −∞.
    pub fn logarithm(self, value: f64) -> Result<f64> {
        let logarithm = match self {
            Self::Plain => value.ln(),
            Self::Logarithm => value,
            Self::Bias { kt } => value / kt,
        };
        require!(!value.is_nan(), Invalid, "the weight is missing, or not a number");
        require!(logarithm < f64::INFINITY, Invalid, "{value} gives a weight that is negative or infinite");
        Ok(logarithm)
    }

    pub fn subject(self) -> &'static str {
        match self {
            Self::Plain => "weights are",
            Self::Logarithm => "the logarithms of weights are",
            Self::Bias { .. } => "each sample has the weight exp(bias/kT), with the bias",
        }
    }
}
