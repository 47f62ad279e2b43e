//! What a user can state about a file, all at once or one setting at a time.

use std::fmt;

use super::{BinPosition, DecimalMark};
use crate::advice::Remedy;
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
    /// One data set of a Grace file, or one run of a LAMMPS log.
    pub set: Option<String>,
    /// Whether the numbers are R², if the name of their column is not to decide.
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
        }
    }
}

impl Options {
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
            }
        }
        self
    }
}
