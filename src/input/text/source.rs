//! Opens a file, unpacks it, and tells text from an array.

use std::io::{self, BufReader, Read};
use std::path::Path;

use flate2::bufread::MultiGzDecoder;

use super::lines::{Lines, peek};
use crate::input::formats::trajectory;
use crate::{Error, Result};

pub enum Source {
    Text(Lines),
    Numpy(Box<dyn Read>),
    Zip(Box<dyn Read>),
}

impl Source {
    pub fn new(bytes: Box<dyn Read>) -> Result<Self> {
        let (mut head, mut bytes) = peek(bytes, trajectory::HEAD)?;
        if head.starts_with(&[0x1f, 0x8b]) {
            (head, bytes) = peek(Box::new(MultiGzDecoder::new(BufReader::new(bytes))), trajectory::HEAD)?;
        }
        let refusal = match head[..] {
            [0x93, b'N', b'U', b'M', b'P', b'Y', ..] => return Ok(Self::Numpy(bytes)),
            [b'P', b'K', 3, 4, ..] => return Ok(Self::Zip(bytes)),
            _ if trajectory::is_trajectory(&head) => trajectory::HOW_TO_READ,
            [0xd0, 0xcf, 0x11, 0xe0, ..] => "the file is a spreadsheet; save it as CSV",
            [0x1f, 0x8b, ..] => "the file is gzipped twice; unpack it once",
            [b'B', b'Z', b'h', _, 0x31, 0x41, ..]
            | [0xfd, b'7', b'z', b'X', b'Z', 0, ..]
            | [0x28, 0xb5, 0x2f, 0xfd, ..] => {
                "the file is compressed, and not by gzip; unpack it into a pipe, and give - as the file"
            }
            _ => return Lines::new(bytes).map(Self::Text),
        };
        Err(Error::Invalid(refusal.into()))
    }

    /// The lines, where only a table will do.
    pub fn text(self) -> Result<Lines> {
        match self {
            Self::Text(lines) => Ok(lines),
            Self::Numpy(_) => Err(Error::Invalid("the file is a numpy array; save it with savetxt".into())),
            Self::Zip(_) => {
                Err(Error::Invalid("the file is a spreadsheet or an archive; save it as CSV".into()))
            }
        }
    }
}

/// Reads a file, or standard input if the path is `-`, and names it in any error.
pub fn with_file<T>(path: &Path, read: impl FnOnce(Source) -> Result<T>) -> Result<T> {
    let (bytes, name): (Box<dyn Read>, _) = match path.to_str() {
        Some("-") => (Box::new(io::stdin()), Path::new("standard input")),
        _ => (Box::new(std::fs::File::open(path).map_err(Error::at(path))?), path),
    };
    Source::new(bytes).and_then(read).map_err(|error| error.within(name.display()))
}
