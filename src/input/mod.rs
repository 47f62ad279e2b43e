//! Reads files and arrays as people have them, and says what their numbers are: chains of
//! samples, or a histogram. `docs/input-files.md` has the rules.
//!
//! ```
//! use eedf::assess::Assessment;
//! use eedf::input::{self, Options};
//!
//! let data = input::read("docs/examples/distances.csv".as_ref(), &Options::default())?;
//! assert!(Assessment::new(data)?.warnings.is_empty());
//! # Ok::<(), eedf::Error>(())
//! ```

pub(crate) mod argument;
mod coefficients;
mod columns;
mod companions;
mod data;
mod formats;
mod infer;
mod limits;
mod load;
mod measurements;
mod names;
mod options;
mod plan;
mod read;
mod sorting;
mod source;
#[cfg(test)]
mod tests;
mod text;
mod times;

pub use coefficients::read_series;
pub use data::Data;
pub(crate) use data::{Bins, Numbers, Probe, Samples};
pub use measurements::{
    Measurement, MeasurementColumns, MeasurementRow, Measurements, Observed, read_measurements,
};
pub(crate) use plan::Stated;
pub use read::{NamedColumn, from_array, read};
pub use source::frames::{Backbone, Frame, Topology};
#[cfg(feature = "cli")]
pub(crate) use {
    argument::Arity,
    coefficients::series_in,
    formats::foreign,
    options::{FLAGS, Flag},
};

pub use options::{Extra, Frames, Options};

pub use crate::settings::{Argument, BinPosition, DecimalMark, Setting, Value};
