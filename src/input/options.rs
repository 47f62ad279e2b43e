//! What a caller can state about an input. Each option is declared once here, and its flag, its help, its keyword in
//! Python and its use in a remedy all follow from that.

use std::path::Path;

use super::argument::{Arity, Field};
use crate::Result;
use crate::advice::Remedy;
use crate::dimension::Dimension;
use crate::named::unknown;
use crate::settings::{Argument, BinPosition, DecimalMark, Setting};
pub use crate::settings::{Extra, Frames};

/// An option as the command line and Python see it.
#[derive(Clone, Copy, Debug)]
#[cfg_attr(not(feature = "cli"), expect(dead_code, reason = "only the command line shows the help"))]
pub(crate) struct Flag {
    /// The keyword in Python. The flag has hyphens in place of its underscores.
    pub name: &'static str,
    pub help: &'static str,
    pub arity: Arity,
    /// What stands for the value in the help.
    pub placeholder: &'static str,
    /// The section of the help.
    pub section: Option<&'static str>,
    pub alias: Option<&'static str>,
    /// The help of `--not-NAME`, if the option can be denied.
    pub denial: Option<&'static str>,
    store: fn(&mut Options, Argument) -> Result<()>,
}

/// Declares the fields of [`Options`]. Each has its help, its type, and in braces any part of its [`Flag`] that does
/// not follow from those.
macro_rules! options {
    ($($(#[doc = $help:literal])+ $field:ident: $type:ty { $($part:ident: $value:expr),* })*) => {
        /// What a file leaves open. Each field is the flag of `eedf compare` with the same name, and
        /// columns are given by name or by number from 1.
        #[derive(Clone, Debug, Default)]
        #[non_exhaustive]
        pub struct Options {
            $($(#[doc = $help])+ pub $field: $type,)*
        }

        pub(crate) const FLAGS: &[Flag] = &[$(Flag {
            $($part: $value,)*
            ..Flag {
                name: stringify!($field),
                help: concat!($($help),+),
                arity: <$type>::ARITY,
                placeholder: "C",
                section: None,
                alias: None,
                denial: None,
                store: |options, argument| Field::parse(argument).map(|value| options.$field = value),
            }
        }),*];
    };
}

const HISTOGRAMS: Option<&str> = Some("Histograms");
const WEIGHTS: Option<&str> = Some("Weights");
const CHECKS: Option<&str> = Some("Checks");
const BEADS: Option<&str> = Some("With all beads");

options! {
    /// The column of distances, or the columns of a vector.
    column: Vec<String> { placeholder: "C,...", alias: Some("columns") }
    /// The columns that hold one chain each, or "all".
    chains: Vec<String> { placeholder: "C,..." }
    /// The column that says which chain a row belongs to.
    chain_column: Option<String> {}
    /// The first axis of the array counts the chains, and the second the frames.
    chains_first: bool {}
    /// Columns to leave out, whatever they are called and whatever they hold.
    ignore: Vec<String> { placeholder: "C,..." }
    /// The data set of a Grace file, the run of a LAMMPS log, or the array of a .npz file to read.
    set: Option<String> { placeholder: "S" }
    /// The numbers are squares, of the distance or of its components.
    squared: Option<bool> { denial: Some("The column holds distances, though its name suggests squares") }
    /// The numbers are positions along the chain, of its two ends or of all its beads.
    beads: bool { alias: Some("ends") }
    /// The number of samples to leave out at the start of each chain, counted within the selected frames.
    skip: usize { placeholder: "N" }
    /// The frames of each chain to read, counted from 0 as in 100:, :5000 or 100:5000:10.
    frames: Option<Frames> { placeholder: "START:STOP:STEP" }
    /// The dimension, 2 or 3. By default it is 3, or the number of components of the vectors.
    dim: Option<Dimension> { placeholder: "D" }
    /// The decimal mark, point or comma, where a comma is ambiguous.
    decimal: Option<DecimalMark> { placeholder: "MARK" }

    /// The numbers are a histogram. Its distances are the centres of the bins, or their left or right edges.
    histogram: Option<BinPosition> { placeholder: "centres|left|right", section: HISTOGRAMS }
    /// The number of independent samples behind a histogram or counts, which errors and p-values need.
    samples: Option<u64> { placeholder: "N", alias: Some("effective-samples"), section: HISTOGRAMS }
    /// The numbers are samples, though they look like a histogram.
    not_histogram: bool { section: HISTOGRAMS }
    /// The heights of the histogram are a density per volume, or per area in d = 2.
    per_volume: bool { section: HISTOGRAMS }
    /// The heights are a free energy, in the unit of kT.
    free_energy: bool { section: HISTOGRAMS }

    /// The column, or the text or .npy file, with the weight of each sample; or "none".
    weights: Option<Extra> { section: WEIGHTS }
    /// The rows are not a time series: each gives a distance or a site, and its count as the weight.
    counts: bool { section: WEIGHTS }
    /// The column or file with the natural logarithm of each weight.
    log_weights: Option<Extra> { section: WEIGHTS }
    /// The columns or files with the bias energy, which are added. Each sample gets the weight exp(bias/kT).
    bias: Option<Extra> { placeholder: "C,...", section: WEIGHTS }
    /// The thermal energy, in the unit of the bias or the free energy.
    kt: Option<f64> { name: "kT", placeholder: "KT", alias: Some("kt"), section: WEIGHTS }

    /// The column or file with the radius of gyration of each sample; or "none".
    gyration: Option<Extra> { section: CHECKS }
    /// The side of the periodic box, its three sides, or those and its tilts xy, xz and yz. Beads are unwrapped with
    /// it, and distances are checked against it.
    box_sides: Vec<f64> { name: "box", placeholder: "L,...", section: CHECKS }
    /// The coordinates are unwrapped, or there was no periodic box.
    unwrapped: bool { section: CHECKS }
    /// The frames were rotated onto a reference, so isotropy is not tested.
    aligned: bool { section: CHECKS }

    /// A Förster radius, in the unit of the distances. It adds their mean FRET efficiency, and its variance.
    forster: Option<f64> { placeholder: "R0", section: CHECKS }

    /// Two beads, counted from 1, to take in place of the ends.
    pair: Option<[usize; 2]> { placeholder: "I,J", section: BEADS }
    /// The first and last separation in the fit of nu_internal. By default it takes all from 6 on.
    separations: Option<[usize; 2]> { placeholder: "FIRST,LAST", section: BEADS }
    /// The distance up to which two beads are in contact, for the profile.
    contact: Option<f64> { placeholder: "R", section: BEADS }
}

impl Flag {
    /// Converts the argument and stores it in its field.
    pub fn apply(&self, options: &mut Options, argument: Argument) -> Result<()> {
        (self.store)(options, argument)
    }
}

impl Options {
    /// The name of each option, as [`set`](Self::set) and Python take it.
    pub fn names() -> impl Iterator<Item = &'static str> {
        FLAGS.iter().map(|flag| flag.name)
    }

    /// Sets the option with this name from what a user has typed.
    ///
    /// # Errors
    /// If no option has this name, or the argument is not of its type.
    pub fn set(&mut self, name: &str, argument: Argument) -> Result<()> {
        let flag = FLAGS.iter().find(|flag| flag.name == name);
        let flag = flag.ok_or_else(|| unknown("option", name, Self::names()))?;
        flag.apply(self, argument).map_err(|error| error.within(name))
    }

    /// These options with the settings of a remedy, except for any number that it leaves to the user.
    pub fn following(self, remedy: &Remedy) -> Self {
        self.with(&remedy.settings)
    }

    pub(crate) fn with(mut self, settings: &[Setting]) -> Self {
        for setting in settings {
            let ignored = self.ignore.clone();
            // The column of lengths is not an option, and a number that only the user knows cannot be set.
            if let (name, Ok(argument)) = setting.parts() {
                _ = self.set(name, argument);
            }
            match setting {
                Setting::Column(keys) if !keys.is_empty() => self.chains.clear(),
                Setting::Chains(keys) if !keys.is_empty() => self.column.clear(),
                Setting::Weights(_) => (self.log_weights, self.bias) = (None, None),
                Setting::LogWeights(_) => (self.weights, self.bias) = (None, None),
                Setting::Bias(_) => (self.weights, self.log_weights) = (None, None),
                Setting::Ignore(_) => drop(self.ignore.splice(..0, ignored)),
                _ => {}
            }
        }
        self
    }

    /// The options for one of `count` replicas. If they name that many files of weights, each replica gets its own.
    pub fn for_replica(&self, index: usize, count: usize) -> Self {
        let mut options = self.clone();
        for extra in options.extras_mut() {
            if let Some(Extra::Columns(keys)) = extra
                && keys.len() == count
                && keys.iter().all(|key| Path::new(key).is_file())
            {
                *keys = keys.get(index).cloned().into_iter().collect();
            }
        }
        options
    }

    /// The number of components of a position or a vector, where the numbers do not show it.
    pub(crate) fn axes(&self) -> usize {
        self.dim.unwrap_or(Dimension::Three) as usize
    }

    /// The weights, their logarithms, the bias and the radius of gyration: all that goes beside the distances.
    pub(crate) fn extras(&self) -> impl Iterator<Item = &Extra> {
        [&self.weights, &self.log_weights, &self.bias, &self.gyration].into_iter().flatten()
    }

    /// The same four, given or not, to be changed.
    pub(crate) fn extras_mut(&mut self) -> [&mut Option<Extra>; 4] {
        [&mut self.weights, &mut self.log_weights, &mut self.bias, &mut self.gyration]
    }

    /// The keys of the columns that hold those.
    pub(crate) fn extra_keys(&self) -> impl Iterator<Item = &String> {
        self.extras().flat_map(|extra| match extra {
            Extra::Columns(keys) => &keys[..],
            _ => &[],
        })
    }

    /// Whether the options speak of a histogram.
    pub(crate) fn declare_histogram(&self) -> bool {
        self.histogram.is_some() || self.per_volume || self.free_energy
    }
}
