//! Reads files and arrays as people have them, and says what their numbers are: chains of
//! samples, or a histogram. `docs/input-files.md` has the rules.
//!
//! ```
//! use eedf::analysis::Assessment;
//! use eedf::input::{self, Options};
//!
//! let data = input::read("docs/examples/distances.csv".as_ref(), &Options::default())?;
//! assert!(Assessment::new(data)?.warnings.is_empty());
//! # Ok::<(), eedf::Error>(())
//! ```

mod array;
mod choice;
mod coefficients;
mod columns;
mod content;
mod data;
mod fields;
mod formats;
mod histogram;
mod lines;
mod measurements;
mod names;
mod samples;
mod source;
mod table;
#[cfg(test)]
mod tests;

use std::path::Path;

pub use coefficients::read_series;
pub use data::Data;
pub(crate) use data::{Bins, Chains, Numbers};
pub use fields::DecimalMark;
pub use histogram::BinPosition;
pub use measurements::{Measurement, Observed, read_measurements};
use source::Source;

use crate::Result;
use crate::theory::Dimension;

/// The most rows of a table, and the most samples in all.
const MOST_ROWS: usize = 25_000_000;
const MOST_COLUMNS: usize = 10_000;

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

/// Reads end-to-end distances, vectors or a histogram from a file, or from standard input if the path is `-`.
pub fn read(path: &Path, options: &Options) -> Result<Data> {
    source::with_file(path, |source| read_source(source, options))
}

fn read_source(source: Source, options: &Options) -> Result<Data> {
    let data = match source {
        Source::Text(lines) => formats::read(lines, options),
        Source::Numpy(bytes) => formats::numpy::read(bytes, options),
    };
    data?.settled(options)
}

/// Reads an array as a `.npy` file is read: distances, vectors along the last axis, or frames
/// by chains of either. The last index of `values` runs fastest.
pub fn from_array(values: &[f64], shape: &[usize], options: &Options) -> Result<Data> {
    let array = array::Array::new(shape, Box::new(values.iter().copied().map(Ok)))?;
    crate::error::require!(
        array.len() == values.len(),
        Invalid,
        "{} numbers do not fill the shape {shape:?}",
        values.len()
    );
    array.read(options)?.settled(options)
}
