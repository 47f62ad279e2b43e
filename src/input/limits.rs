//! How large an input may be.

/// The most rows of a table, and the most samples in all.
pub const MOST_ROWS: usize = 25_000_000;
/// The most numbers in an array, which is enough for that many vectors.
pub const MOST_NUMBERS: usize = 3 * MOST_ROWS;
pub const MOST_COLUMNS: usize = 10_000;
pub const MOST_BINS: usize = 1_000_000;
/// The most bytes of an input, after any decompression.
pub const MOST_BYTES: u64 = 1 << 34;
/// A column with more distinct values than this is a measurement, and not a label of groups.
pub const MOST_GROUPS: usize = 32;
/// Fewer bins than this say little about the moments.
pub const LEAST_BINS: usize = 8;
/// Fewer samples than this have no spread to give an error.
pub const LEAST_SAMPLES: usize = 3;
