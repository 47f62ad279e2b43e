//! From bytes to a [`Source`]. A format is one file here and one line in [`FORMATS`]. It knows its program, and
//! nothing of polymers.

mod archive;
mod colvars;
mod cpptraj;
pub mod foreign;
mod format;
mod grace;
mod lammps_blocks;
mod lammps_log;
mod numpy;
mod plumed;

use std::io::{self, Read};
use std::path::Path;

use format::{Format, unpacked};

use super::source::Source;
use super::text::content::Content;
use super::text::lines::Lines;
use super::text::table::TextTable;
use crate::input::options::Options;
use crate::{Error, Result};

/// The first that knows a file reads it. What none knows is a plain table.
const FORMATS: &[Format] = &[
    numpy::FORMAT,
    archive::FORMAT,
    foreign::FORMAT,
    lammps_log::FORMAT,
    grace::FORMAT,
    lammps_blocks::FORMAT,
    plumed::FORMAT,
    colvars::FORMAT,
    cpptraj::FORMAT,
];

enum Opened {
    Binary(Source<'static>),
    Text(Lines),
}

fn open_binary(bytes: Box<dyn Read>) -> Result<Opened> {
    let (head, bytes) = unpacked(bytes)?;
    for format in FORMATS {
        match format {
            Format::Binary { knows, open } if knows(&head) => return open(bytes).map(Opened::Binary),
            Format::Foreign(advice) => {
                advice(&head).map_or(Ok(()), |advice| Err(Error::Invalid(advice.into())))?
            }
            _ => {}
        }
    }
    Lines::new(bytes).map(Opened::Text)
}

/// The options only choose among the sets of a file and settle its decimal mark.
pub fn open(bytes: Box<dyn Read>, options: &Options) -> Result<Source<'static>> {
    let mut lines = match open_binary(bytes)? {
        Opened::Binary(source) => return Ok(source),
        Opened::Text(lines) => lines,
    };
    let opening = lines.opening()?;
    let reader = FORMATS.iter().find_map(|format| match format {
        Format::Text { knows, open } if knows(&opening) => Some(open),
        _ => None,
    });
    let table = match reader {
        Some(open) => open(lines, &opening, options)?,
        None => TextTable::open(Content::plain(lines), options.decimal)?.into(),
    };
    Ok(Source::Table(table))
}

/// The lines, where only text will do.
pub fn open_text(bytes: Box<dyn Read>) -> Result<Lines> {
    match open_binary(bytes)? {
        Opened::Text(lines) => Ok(lines),
        Opened::Binary(_) => {
            Err(Error::Invalid("the file is a numpy array or an archive; save it with savetxt".into()))
        }
    }
}

/// Reads a file, or standard input if the path is `-`, and names it in any error.
pub fn with_file<T>(path: &Path, read: impl FnOnce(Box<dyn Read>) -> Result<T>) -> Result<T> {
    let (bytes, name): (Box<dyn Read>, _) = match path.to_str() {
        Some("-") => (Box::new(io::stdin()), Path::new("standard input")),
        _ => (Box::new(std::fs::File::open(path).map_err(Error::at(path))?), path),
    };
    read(bytes).map_err(|error| error.within(name.display()))
}
