//! What a user can state about a file, all at once or one setting at a time.

use std::fmt;
use std::sync::Arc;

use super::{BinPosition, DecimalMark};
use crate::Result;
use crate::advice::{Advice, Remedy};
use crate::error::require;
use crate::theory::Dimension;

/// What a file leaves open. Each field is the flag of `eedf compare` with the same name, and
/// columns are given by name or by number from 1.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// The column of distances, or the components of a vector.
    pub column: Vec<String>,
    /// The columns that hold one chain each, or `all`.
    pub chains: Vec<String>,
    /// The column that says which chain a row belongs to.
    pub chain_column: Option<String>,
    /// One data set of a Grace file, one run of a LAMMPS log, or one array of a `.npz` file.
    pub set: Option<String>,
    /// Whether the numbers are R² or the squares of its components, if the name of their column is not to decide.
    pub squared: Option<bool>,
    /// Says that the numbers are a histogram, and where in its bin each distance lies.
    pub histogram: Option<BinPosition>,
    /// The number of independent samples behind a histogram.
    pub samples: Option<u64>,
    /// How many samples to leave out at the start of each chain.
    pub skip: usize,
    /// The dimension, which is otherwise 3 or that of the vectors.
    pub dim: Option<Dimension>,
    /// The decimal mark, where a comma is ambiguous.
    pub decimal: Option<DecimalMark>,
    /// The numbers are positions along the chain, of its two ends or of all its beads.
    pub beads: bool,
    /// The numbers are samples, though they look like a histogram.
    pub not_histogram: bool,
    /// The heights of a histogram are a density per volume, or per area in d = 2.
    pub per_volume: bool,
    /// The heights are a free energy, in the unit of `kt`.
    pub free_energy: bool,
    /// The weight of each sample, in any normalization.
    pub weights: Option<Extra>,
    /// Its natural logarithm.
    pub log_weights: Option<Extra>,
    /// The energy that biased each sample, whose weight is then exp(bias/kT). Several columns are added.
    pub bias: Option<Extra>,
    /// The thermal energy, in the unit of the bias or the free energy: `--kT`.
    pub kt: Option<f64>,
    /// The radius of gyration of each sample.
    pub gyration: Option<Extra>,
    /// The side of the periodic box, or one for each axis: `--box`.
    pub box_sides: Vec<f64>,
    /// No periodic box has touched the numbers.
    pub unwrapped: bool,
    /// The frames were rotated onto a reference, so that directions mean nothing.
    pub aligned: bool,
}

/// Where a number that goes with each sample comes from.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Extra {
    /// There is none, whatever a column is called.
    Absent,
    /// These columns, or this array of a `.npz` file.
    Columns(Vec<String>),
    /// These numbers, in the order in which the samples are read. One weight for each frame will do too.
    Values(Arc<[f64]>),
}

/// Columns with commas between them, or `none`.
impl From<&str> for Extra {
    fn from(keys: &str) -> Self {
        if keys == "none" {
            Self::Absent
        } else {
            Self::Columns(keys.split(',').map(str::to_owned).collect())
        }
    }
}

/// How a number gives the weight of its sample.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Weighting {
    Plain,
    Logarithm,
    Bias { kt: f64 },
}

impl Weighting {
    /// What the options say of weights, if anything.
    pub fn stated(options: &Options) -> Result<Option<(Self, &Extra)>> {
        Ok(Some(match (&options.weights, &options.log_weights, &options.bias) {
            (None, None, None) => return Ok(None),
            (Some(extra), None, None) => (Self::Plain, extra),
            (None, Some(extra), None) | (None, None, Some(extra @ Extra::Absent)) => (Self::Logarithm, extra),
            (None, None, Some(extra)) => (Self::Bias { kt: options.thermal_energy("a bias")? }, extra),
            _ => {
                return Err(crate::Error::Invalid(
                    "give only one of weights, their logarithms and a bias".into(),
                ));
            }
        }))
    }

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

/// One field of [`Options`] with a value, as a [`Remedy`] suggests it. `None` stands for a number that only the user knows.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
#[expect(missing_docs, reason = "each is the field of `Options` with the same name")]
pub enum Setting {
    Column(Vec<String>),
    Chains(Vec<String>),
    ChainColumn(String),
    Set(String),
    Squared(bool),
    Histogram(BinPosition),
    Samples(Option<u64>),
    Skip(usize),
    Decimal(DecimalMark),
    Dim(Dimension),
    Beads,
    NotHistogram,
    PerVolume,
    FreeEnergy,
    /// `None` here and for the radius of gyration is [`Extra::Absent`].
    Weights(Option<String>),
    LogWeights(String),
    Bias(Vec<String>),
    Kt(Option<f64>),
    Gyration(Option<String>),
    BoxSide(Option<f64>),
    Unwrapped,
    Aligned,
}

/// The value of a [`Setting`], by how a front has to write it.
#[derive(Clone, Debug, PartialEq)]
pub enum Value {
    /// Yes or no.
    Switch(bool),
    /// A number, or a letter that stands for one.
    Number(String),
    /// A word, or a list with commas.
    Text(String),
}

impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Switch(is_on) => is_on.fmt(f),
            Self::Number(text) | Self::Text(text) => f.write_str(text),
        }
    }
}

/// The keys of the columns with these indices from 0.
pub(super) fn keys(indices: &[usize]) -> Vec<String> {
    indices.iter().map(|index| (index + 1).to_string()).collect()
}

impl Setting {
    pub(super) fn all_chains() -> Self {
        Self::Chains(vec!["all".into()])
    }

    /// The name of the field.
    pub fn name(&self) -> &'static str {
        self.parts().0
    }

    /// What it is set to.
    pub fn value(&self) -> Value {
        self.parts().1
    }

    fn parts(&self) -> (&'static str, Value) {
        let word = |variant: &dyn fmt::Debug| Value::Text(format!("{variant:?}").to_lowercase());
        let key_or_none = |key: &Option<String>| Value::Text(key.clone().unwrap_or("none".into()));
        match self {
            Self::Column(keys) => ("column", Value::Text(keys.join(","))),
            Self::Chains(keys) => ("chains", Value::Text(keys.join(","))),
            Self::ChainColumn(key) => ("chain_column", Value::Text(key.clone())),
            Self::Set(key) => ("set", Value::Text(key.clone())),
            Self::Squared(is_squared) => ("squared", Value::Switch(*is_squared)),
            Self::Histogram(position) => ("histogram", word(position)),
            Self::Samples(count) => ("samples", Value::Number(count.map_or("N".into(), |n| n.to_string()))),
            Self::Skip(count) => ("skip", Value::Number(count.to_string())),
            Self::Decimal(mark) => ("decimal", word(mark)),
            Self::Dim(dimension) => ("dim", Value::Number(dimension.to_string())),
            Self::Beads => ("beads", Value::Switch(true)),
            Self::NotHistogram => ("not_histogram", Value::Switch(true)),
            Self::PerVolume => ("per_volume", Value::Switch(true)),
            Self::FreeEnergy => ("free_energy", Value::Switch(true)),
            Self::Weights(key) => ("weights", key_or_none(key)),
            Self::LogWeights(key) => ("log_weights", Value::Text(key.clone())),
            Self::Bias(keys) => ("bias", Value::Text(keys.join(","))),
            Self::Kt(energy) => ("kT", Value::Number(energy.map_or("KT".into(), |kt| kt.to_string()))),
            Self::Gyration(key) => ("gyration", key_or_none(key)),
            Self::BoxSide(side) => ("box", Value::Number(side.map_or("L".into(), |side| side.to_string()))),
            Self::Unwrapped => ("unwrapped", Value::Switch(true)),
            Self::Aligned => ("aligned", Value::Switch(true)),
        }
    }
}

impl Options {
    /// kT, which this `subject` needs.
    pub(super) fn thermal_energy(&self, subject: &str) -> Result<f64> {
        let advice = || {
            Advice::new(format!("{subject} needs the thermal energy"))
                .or("in the same unit, such as 2.494 for kJ/mol at 300 K", [Setting::Kt(None)])
        };
        self.kt.ok_or_else(|| advice().into())
    }

    /// The number of components of a position or a vector, where the numbers do not show it.
    pub(super) fn axes(&self) -> usize {
        self.dim.unwrap_or(Dimension::Three) as usize
    }

    /// Whichever of the weights, their logarithms and a bias are stated.
    pub(super) fn weightings(&self) -> impl Iterator<Item = &Extra> {
        [&self.weights, &self.log_weights, &self.bias].into_iter().flatten()
    }

    /// The same with the radius of gyration: all that goes beside the distances.
    pub(super) fn extras(&self) -> impl Iterator<Item = &Extra> {
        self.weightings().chain(&self.gyration)
    }

    /// The keys of the columns that hold those.
    pub(super) fn extra_keys(&self) -> impl Iterator<Item = &String> {
        self.extras().flat_map(|extra| match extra {
            Extra::Columns(keys) => &keys[..],
            _ => &[],
        })
    }

    /// Whether the options speak of a histogram.
    pub(super) fn declare_histogram(&self) -> bool {
        self.histogram.is_some() || self.per_volume || self.free_energy
    }

    /// Refuses what no file can make sense of, before a long one is read.
    pub(super) fn check(&self) -> Result<()> {
        let is_size = |x: &f64| x.is_finite() && *x > 0.0;
        require!(self.kt.iter().all(is_size), Invalid, "kT must be positive and finite");
        require!(
            self.box_sides.len() <= 3 && self.box_sides.iter().all(is_size),
            Invalid,
            "the box needs one positive side, or one for each axis"
        );
        require!(
            !self.unwrapped || self.box_sides.is_empty(),
            Invalid,
            "give the box, or say that none has touched the data, not both"
        );
        require!(
            !(self.not_histogram && self.declare_histogram()),
            Invalid,
            "the options say that this is a histogram, and that it is none"
        );
        require!(!self.beads || self.squared != Some(true), Invalid, "positions cannot be squares");
        let is_plain = matches!(
            Weighting::stated(self)?,
            Some((Weighting::Plain | Weighting::Logarithm, Extra::Columns(_) | Extra::Values(_)))
        );
        require!(
            !is_plain || self.kt.is_none(),
            Invalid,
            "kT is for a bias or a free energy, and weights need none"
        );
        Ok(())
    }

    /// These options with the settings of a remedy, but for any number that it leaves to the user.
    pub fn following(mut self, remedy: &Remedy) -> Self {
        for setting in remedy.settings.iter().cloned() {
            match setting {
                Setting::Column(keys) => (self.column, self.chains) = (keys, Vec::new()),
                Setting::Chains(keys) => (self.column, self.chains) = (Vec::new(), keys),
                Setting::ChainColumn(key) => self.chain_column = Some(key),
                Setting::Set(key) => self.set = Some(key),
                Setting::Squared(is_squared) => self.squared = Some(is_squared),
                Setting::Histogram(position) => self.histogram = Some(position),
                Setting::Samples(count) => self.samples = count.or(self.samples),
                Setting::Skip(count) => self.skip = count,
                Setting::Decimal(mark) => self.decimal = Some(mark),
                Setting::Dim(dimension) => self.dim = Some(dimension),
                Setting::Beads => self.beads = true,
                Setting::NotHistogram => self.not_histogram = true,
                Setting::PerVolume => self.per_volume = true,
                Setting::FreeEnergy => self.free_energy = true,
                Setting::Weights(key) => {
                    self.weights = Some(key.as_deref().map_or(Extra::Absent, Extra::from))
                }
                Setting::LogWeights(key) => self.log_weights = Some(Extra::Columns(vec![key])),
                Setting::Bias(keys) => self.bias = Some(Extra::Columns(keys)),
                Setting::Kt(energy) => self.kt = energy.or(self.kt),
                Setting::Gyration(key) => {
                    self.gyration = Some(key.as_deref().map_or(Extra::Absent, Extra::from))
                }
                Setting::BoxSide(side) => self.box_sides = side.map_or(self.box_sides, |side| vec![side]),
                Setting::Unwrapped => self.unwrapped = true,
                Setting::Aligned => self.aligned = true,
            }
        }
        self
    }
}
