//! What a format has to provide, and what several of them need.

use std::io::{BufReader, Read};

use flate2::bufread::MultiGzDecoder;

use crate::Result;
use crate::input::options::Options;
use crate::input::source::Source;
use crate::input::source::table::Table;
use crate::input::text::content::is_content;
use crate::input::text::lines::{Lines, peek};

/// How much of a file shows what it is. A PDB file can have pages of remarks before its first atom.
const HEAD: u64 = 1 << 12;

pub enum Format {
    /// A binary format, which is recognized by its first bytes.
    Binary { knows: fn(&[u8]) -> bool, open: fn(Box<dyn Read>) -> Result<Source<'static>> },
    /// A text format, which is recognized by its opening lines. `open` gets those too.
    Text { knows: fn(&[String]) -> bool, open: fn(Lines, &[String], &Options) -> Result<Table<'static>> },
    /// A format that is recognized but not read. The function says what to do instead.
    Foreign(fn(&[u8]) -> Option<&'static str>),
}

/// The first bytes, and all of them, after any gzip is undone.
pub fn unpacked(bytes: Box<dyn Read>) -> Result<(Vec<u8>, Box<dyn Read>)> {
    let (head, bytes) = peek(bytes, HEAD)?;
    if head.starts_with(&[0x1f, 0x8b]) {
        peek(Box::new(MultiGzDecoder::new(BufReader::new(bytes))), HEAD)
    } else {
        Ok((head, bytes))
    }
}

pub fn first_row(opening: &[String]) -> Option<&String> {
    opening.iter().find(|line| is_content(line))
}

/// The names of the components of a vector.
pub fn components(name: &str) -> [String; 3] {
    ["x", "y", "z"].map(|axis| format!("{name}.{axis}"))
}
