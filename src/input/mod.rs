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

mod array;
mod bins;
mod choice;
mod coefficients;
mod collector;
mod columns;
mod data;
mod extras;
mod formats;
mod histogram;
mod measurements;
mod names;
mod options;
mod samples;
#[cfg(test)]
mod tests;
mod text;
mod transposed;

use std::path::Path;

pub use bins::BinPosition;
pub use coefficients::read_series;
pub use data::Data;
pub(crate) use data::{Bins, Numbers, Probe, Samples, Stated};
pub use measurements::{Measurement, MeasurementRow, Measurements, Observed, read_measurements};
pub use options::{Extra, Options, Setting, Value};
pub use text::fields::DecimalMark;
use text::source::{self, Source};
#[cfg(feature = "cli")]
pub(crate) use {coefficients::series_in, formats::trajectory};

use crate::error::require;
use crate::{Error, Result};

/// The most rows of a table, and the most samples in all.
const MOST_ROWS: usize = 25_000_000;
const MOST_COLUMNS: usize = 10_000;

impl Options {
    /// Reads end-to-end distances, vectors or a histogram from a file, or from standard input if the
    /// path is `-`. Where these options leave it open, the error is [`Unsettled`](crate::Error::Unsettled).
    pub fn read(&self, path: &Path) -> Result<Data> {
        self.check()?;
        source::with_file(path, |source| self.read_source(source))
    }

    fn read_source(&self, source: Source) -> Result<Data> {
        let data = match source {
            Source::Text(lines) => formats::read(lines, self),
            Source::Numpy(bytes) => formats::numpy::with_array(bytes, |array| array.read(self)),
            Source::Zip(bytes) => formats::archive::read(bytes, self),
        };
        data?.settled(self)
    }

    /// Reads an array as a `.npy` file is read: distances, vectors along the last axis, or frames
    /// by chains of either. The last index of `values` runs fastest.
    pub fn read_array(&self, values: &[f64], shape: &[usize]) -> Result<Data> {
        self.check()?;
        let array = array::Array::new(shape, Box::new(values.iter().copied().map(Ok)))?;
        require!(
            array.len() == values.len(),
            Invalid,
            "{} numbers do not fill the shape {shape:?}",
            values.len()
        );
        array.read(self)?.settled(self)
    }
}

/// [`Options::read`], with any remedies put into the words of an [`Error::Invalid`].
pub fn read(path: &Path, options: &Options) -> Result<Data> {
    options.read(path).map_err(Error::in_words)
}

/// [`Options::read_array`], likewise.
pub fn from_array(values: &[f64], shape: &[usize], options: &Options) -> Result<Data> {
    options.read_array(values, shape).map_err(Error::in_words)
}
