//! numpy's `.npy` files.

use std::io::{BufReader, Read};

use npyz::{DType, Endianness, NpyHeader, Order, TypeChar};

use super::format::Format;
use crate::error::require;
use crate::input::limits::MOST_BYTES;
use crate::input::source::Source;
use crate::input::source::array::Array;
use crate::input::text::lines::unreadable;
use crate::{Error, Result};

pub const FORMAT: Format = Format::Binary {
    knows: |head| head.starts_with(b"\x93NUMPY"),
    open: |bytes| array(bytes).map(Source::Array),
};

/// The header of a plain array has about a hundred bytes.
pub const LONGEST_HEADER: usize = 1024;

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
    require!(count <= MOST_BYTES as f64 / 4.0, Limit, "the array is longer than the limit of 16 GiB");
    Ok(())
}

/// The header, and the bytes that follow it.
fn header(mut bytes: impl Read) -> Result<(NpyHeader, impl Read)> {
    let mut head = Vec::new();
    bytes.by_ref().take(LONGEST_HEADER as u64).read_to_end(&mut head).map_err(unreadable)?;
    check_header(&head)?;
    let mut reader = BufReader::new(std::io::Cursor::new(head).chain(bytes));
    Ok((NpyHeader::from_reader(&mut reader).map_err(unreadable)?, reader))
}

/// The value of an IEEE 754 number of 16 bits: a sign, five of exponent and ten of fraction.
fn half_precision(bits: u16) -> f64 {
    let (exponent, fraction) = (i32::from(bits >> 10 & 31), f64::from(bits & 1023) / 1024.0);
    let size = match exponent {
        0 => fraction * 2_f64.powi(-14),
        31 if fraction == 0.0 => f64::INFINITY,
        31 => f64::NAN,
        _ => (1.0 + fraction) * 2_f64.powi(exponent - 15),
    };
    if bits >> 15 == 1 { -size } else { size }
}

/// How the numbers are stored.
struct Encoding {
    width: usize,
    is_big_endian: bool,
    /// From little-endian bytes.
    decode: fn(&[u8], &mut [f64]),
}

impl Encoding {
    fn of(header: &NpyHeader) -> Result<Self> {
        fn decode<const WIDTH: usize>(bytes: &[u8], next: &mut [f64], one: impl Fn([u8; WIDTH]) -> f64) {
            next.iter_mut().zip(bytes.as_chunks().0).for_each(|(place, number)| *place = one(*number));
        }
        let refusal =
            || Error::Invalid(format!("the array holds {}; save it as float64", header.dtype().descr()));
        let DType::Plain(kind) = header.dtype() else { return Err(refusal()) };
        let decode: fn(&[u8], &mut [f64]) = match (kind.type_char(), kind.size_field()) {
            (TypeChar::Float, 8) => |bytes, next| decode(bytes, next, f64::from_le_bytes),
            (TypeChar::Float, 4) => |bytes, next| decode(bytes, next, |x| f32::from_le_bytes(x).into()),
            (TypeChar::Int, 8) => |bytes, next| decode(bytes, next, |x| i64::from_le_bytes(x) as f64),
            (TypeChar::Int, 4) => |bytes, next| decode(bytes, next, |x| i32::from_le_bytes(x).into()),
            (TypeChar::Int, 2) => |bytes, next| decode(bytes, next, |x| i16::from_le_bytes(x).into()),
            (TypeChar::Int, 1) => |bytes, next| decode(bytes, next, |x| i8::from_le_bytes(x).into()),
            (TypeChar::Uint, 8) => |bytes, next| decode(bytes, next, |x| u64::from_le_bytes(x) as f64),
            (TypeChar::Uint, 4) => |bytes, next| decode(bytes, next, |x| u32::from_le_bytes(x).into()),
            (TypeChar::Uint, 2) => |bytes, next| decode(bytes, next, |x| u16::from_le_bytes(x).into()),
            (TypeChar::Uint | TypeChar::Bool, 1) => |bytes, next| decode(bytes, next, |[x]| x.into()),
            (TypeChar::Float, 2) => {
                |bytes, next| decode(bytes, next, |x| half_precision(u16::from_le_bytes(x)))
            }
            _ => return Err(refusal()),
        };
        Ok(Self {
            width: kind.size_field() as usize,
            is_big_endian: kind.endianness() == Endianness::Big,
            decode,
        })
    }
}

fn shape_in(header: &NpyHeader) -> Vec<usize> {
    header.shape().iter().map(|&axis| axis as usize).collect()
}

/// The shape, if the bytes begin as an array of numbers does.
pub fn shape(bytes: impl Read) -> Option<Vec<usize>> {
    let (header, _) = header(bytes).ok()?;
    Encoding::of(&header).ok().map(|_| shape_in(&header))
}

/// The file must end with the array, and any checksum must hold. Both show when the last number is read.
pub fn array(bytes: impl Read + 'static) -> Result<Array<'static>> {
    let (header, mut reader) = header(bytes)?;
    let (encoding, mut shape) = (Encoding::of(&header)?, shape_in(&header));
    let is_transposed =
        header.order() == Order::Fortran && shape.iter().filter(|&&axis| axis > 1).count() > 1;
    if is_transposed {
        shape.reverse();
    }
    let (mut left, mut buffer) = (shape.iter().product::<usize>(), Vec::new());
    let array = Array::new(&shape, move |next| {
        buffer.resize(next.len() * encoding.width, 0);
        reader.read_exact(&mut buffer).map_err(unreadable)?;
        if encoding.is_big_endian {
            buffer.chunks_mut(encoding.width).for_each(<[u8]>::reverse);
        }
        (encoding.decode)(&buffer, next);
        left -= next.len();
        require!(
            left > 0 || reader.read(&mut [0]).map_err(unreadable)? == 0,
            Invalid,
            "more follows the array, as when several are saved to one file; join them with numpy.concatenate"
        );
        Ok(())
    })?;
    if is_transposed { array.transposed() } else { Ok(array) }
}
