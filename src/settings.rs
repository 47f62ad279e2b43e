//! One option with its value, as a remedy suggests it. This module depends on nothing, so that errors and advice can
//! name a setting.

use std::fmt;
use std::sync::Arc;

use crate::dimension::Dimension;

/// Where a number that goes with each sample comes from.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Extra {
    /// There is none, whatever a column is called.
    Absent,
    /// These columns, or arrays of a `.npz` file. A name that the input lacks is the path of a text or `.npy` file.
    Columns(Vec<String>),
    /// These numbers, in the order in which the input has its samples. One weight for each frame will do too.
    Values(Arc<[f64]>),
    /// The same with a shape, which must be that of the samples.
    Array {
        /// The last index runs fastest.
        values: Arc<[f64]>,
        /// The length of each axis.
        shape: Vec<usize>,
    },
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

/// Some frames of each chain, counted from 0 as in a slice of Python.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Frames {
    /// The first.
    pub start: usize,
    /// The one after the last.
    pub stop: Option<usize>,
    /// One in so many is kept.
    pub step: std::num::NonZeroUsize,
}

impl Frames {
    /// The place of a frame among those that are kept, if it is.
    pub(crate) fn place_of(self, frame: usize) -> Option<usize> {
        let since = frame.checked_sub(self.start).filter(|_| self.stop.is_none_or(|stop| frame < stop))?;
        (since % self.step == 0).then_some(since / self.step)
    }
}

/// Which point of its bin a histogram's distance is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
pub enum BinPosition {
    /// The middle
    #[cfg_attr(feature = "cli", value(alias = "centers"))]
    Centres,
    /// The lower edge
    Left,
    /// The upper edge
    Right,
}

/// Which character separates a number's whole part from its fraction.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
pub enum DecimalMark {
    /// 1.5
    Point,
    /// 1,5
    Comma,
}

/// One field of [`Options`](crate::input::Options) with a value, as a [`Remedy`](crate::advice::Remedy) suggests it. `None` stands for a number that only the user knows.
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
    Ignore(Vec<String>),
    /// No field, but the column to give to [`Options::read_lengths`](crate::input::Options::read_lengths).
    Lengths(String),
    /// Turns on the option with this name, which takes no value.
    Switch(&'static str),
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

/// What a user gives to an option, before it is converted to that option's type.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Argument {
    /// Yes or no.
    Switch(bool),
    /// A word or a number. Where a list is wanted, commas separate its entries.
    Text(String),
    /// The entries of a list, which may have commas of their own.
    List(Vec<String>),
    /// Numbers in memory.
    Array {
        /// The last index runs fastest.
        values: Arc<[f64]>,
        /// The length of each axis.
        shape: Vec<usize>,
    },
}

impl Setting {
    pub(crate) fn all_chains() -> Self {
        Self::Chains(vec!["all".into()])
    }

    /// The name by which a Rust caller sets it.
    pub(crate) fn field(&self) -> &'static str {
        match self {
            Self::Kt(_) => "kt",
            Self::BoxSide(_) => "box_sides",
            Self::Lengths(_) => "read_lengths",
            other => other.name(),
        }
    }

    /// The name of the flag, and of the keyword in Python.
    pub fn name(&self) -> &'static str {
        self.parts().0
    }

    /// What it is set to.
    pub fn value(&self) -> Value {
        match self.parts().1 {
            Ok(Argument::Switch(is_on)) => Value::Switch(is_on),
            Ok(Argument::List(keys)) => Value::Text(keys.join(",")),
            Ok(Argument::Text(number)) if self.is_number() => Value::Number(number),
            Ok(Argument::Text(word)) => Value::Text(word),
            Ok(Argument::Array { .. }) => Value::Text("an array".into()),
            Err(placeholder) => Value::Number(placeholder.into()),
        }
    }

    fn is_number(&self) -> bool {
        matches!(self, Self::Samples(_) | Self::Skip(_) | Self::Dim(_) | Self::Kt(_) | Self::BoxSide(_))
    }

    /// The name of the option, and its argument or the letter that stands for a number which only the user knows.
    pub(crate) fn parts(&self) -> (&'static str, Result<Argument, &'static str>) {
        fn text(value: &impl ToString) -> Argument {
            Argument::Text(value.to_string())
        }
        let word = |variant: &dyn fmt::Debug| text(&format!("{variant:?}").to_lowercase());
        let list = |keys: &[String]| Argument::List(keys.to_vec());
        let column = |key: &String| Argument::List(vec![key.clone()]);
        let column_or_none = |key: &Option<String>| key.as_ref().map_or(text(&"none"), column);
        let (name, argument) = match self {
            Self::Column(keys) => ("column", list(keys)),
            Self::Chains(keys) => ("chains", list(keys)),
            Self::ChainColumn(key) => ("chain_column", text(key)),
            Self::Set(key) => ("set", text(key)),
            Self::Squared(is_squared) => ("squared", Argument::Switch(*is_squared)),
            Self::Histogram(position) => ("histogram", word(position)),
            Self::Samples(count) => return ("samples", count.as_ref().map(text).ok_or("N")),
            Self::Skip(count) => ("skip", text(count)),
            Self::Decimal(mark) => ("decimal", word(mark)),
            Self::Dim(dimension) => ("dim", text(dimension)),
            Self::Beads => return Self::Switch("beads").parts(),
            Self::NotHistogram => return Self::Switch("not_histogram").parts(),
            Self::PerVolume => return Self::Switch("per_volume").parts(),
            Self::FreeEnergy => return Self::Switch("free_energy").parts(),
            Self::Weights(key) => ("weights", column_or_none(key)),
            Self::LogWeights(key) => ("log_weights", column(key)),
            Self::Bias(keys) => ("bias", list(keys)),
            Self::Kt(energy) => return ("kT", energy.as_ref().map(text).ok_or("KT")),
            Self::Gyration(key) => ("gyration", column_or_none(key)),
            Self::BoxSide(side) => return ("box", side.as_ref().map(text).ok_or("L")),
            Self::Unwrapped => return Self::Switch("unwrapped").parts(),
            Self::Aligned => return Self::Switch("aligned").parts(),
            Self::Ignore(keys) => ("ignore", list(keys)),
            Self::Lengths(key) => ("lengths", text(key)),
            Self::Switch(name) => (*name, Argument::Switch(true)),
        };
        (name, Ok(argument))
    }
}
