//! numpy's `.npy` files.

use std::io::{BufReader, Read};

use npyz::{DType, Deserialize, NpyFile, Order, TypeChar};

use crate::error::require;
use crate::input::MOST_ROWS;
use crate::input::array::Array;
use crate::input::text::lines::unreadable;
use crate::{Error, Result};

/// The header of a plain array has about a hundred bytes.
const LONGEST_HEADER: usize = 1024;

/// Refuses a header that would have the parser allocate, recurse or multiply without bound.
fn check_header(head: &[u8]) -> Result<()> {
    let (length, rest) = match head.get(6..) {
        Some([1, _, a, b, rest @ ..]) => (u32::from_le_bytes([*a, *b, 0, 0]), rest),
        Some([2 | 3, _, a, b, c, d, rest @ ..]) => (u32::from_le_bytes([*a, *b, *c, *d]), rest),
        _ => return Err(Error::Invalid("the .npy header is damaged".into())),
    };
    let text = String::from_utf8_lossy(rest.get(..length as usize).unwrap_or_default());
    let is_plain = text.matches(['(', '[', '{']).count() == 2;
    require!(is_plain, Invalid, "the .npy header is not that of a plain array of numbers");
    let shape = text.rsplit('(').next().unwrap_or_default().split(|c: char| !c.is_ascii_digit());
    let count: f64 = shape.filter_map(|axis| axis.parse::<f64>().ok()).map(|axis| axis.max(1.0)).product();
    require!(count <= 3.0 * MOST_ROWS as f64, Limit, "the input is limited to {MOST_ROWS} samples");
    Ok(())
}

fn array<'a, T: Deserialize + 'a>(file: NpyFile<impl Read + 'a>, widen: fn(T) -> f64) -> Result<Array<'a>> {
    let mut shape: Vec<usize> = file.shape().iter().map(|&axis| axis as usize).collect();
    let is_transposed = file.order() == Order::Fortran;
    if is_transposed {
        shape.reverse();
    }
    let values = file.data::<T>().map_err(|error| Error::Invalid(error.to_string()))?;
    let array = Array::new(&shape, Box::new(values.map(move |value| value.map(widen).map_err(unreadable))))?;
    if is_transposed { array.transposed() } else { Ok(array) }
}

/// What `read` makes of the array. The file must end with it, and any checksum must hold.
pub fn with_array<T>(mut bytes: impl Read, read: impl FnOnce(Array) -> Result<T>) -> Result<T> {
    let mut head = Vec::new();
    bytes.by_ref().take(LONGEST_HEADER as u64).read_to_end(&mut head).map_err(unreadable)?;
    check_header(&head)?;
    let mut reader = BufReader::with_capacity(1 << 16, Read::chain(&head[..], bytes));
    let file = NpyFile::new(&mut reader).map_err(unreadable)?;
    let kind = match file.dtype() {
        DType::Plain(kind) => Some((kind.type_char(), kind.size_field())),
        _ => None,
    };
    let array = match kind {
        Some((TypeChar::Float, 8)) => array::<f64>(file, |x| x),
        Some((TypeChar::Float, 4)) => array::<f32>(file, f64::from),
        Some((TypeChar::Int, 8)) => array::<i64>(file, |x| x as f64),
        Some((TypeChar::Int, 4)) => array::<i32>(file, f64::from),
        Some((TypeChar::Int, 2)) => array::<i16>(file, f64::from),
        _ => Err(Error::Invalid(format!("the array holds {}; save it as float64", file.dtype().descr()))),
    };
    let found = read(array?)?;
    let is_at_end = reader.read(&mut [0]).map_err(unreadable)? == 0;
    require!(
        is_at_end,
        Invalid,
        "more follows the array, as when several are saved to one file; join them with numpy.concatenate"
    );
    Ok(found)
}
