//! numpy's `.npz` files, which are zip archives of named arrays.

use std::cell::RefCell;
use std::io::{Read, Seek};
use std::rc::Rc;

use tempfile::SpooledTempFile;
use zip::ZipArchive;

use super::format::Format;
use super::numpy;
use crate::error::{quoted, require};
use crate::input::limits::MOST_BYTES;
use crate::input::names::Meaning;
use crate::input::source::Source;
use crate::input::source::members::Member;
use crate::input::text::lines::unreadable;
use crate::{Error, Result};

pub const FORMAT: Format = Format::Binary { knows: |head| head.starts_with(b"PK\x03\x04"), open };

/// More bytes than this wait in a temporary file.
const MOST_HELD: usize = 1 << 22;

/// A copy that can be read from anywhere, as a pipe cannot, and beside other members, as a member cannot.
fn spooled(bytes: impl Read) -> Result<SpooledTempFile> {
    let mut file = tempfile::spooled_tempfile(MOST_HELD);
    let mut bytes = std::io::BufReader::with_capacity(1 << 16, bytes.take(MOST_BYTES + 1));
    let length = std::io::copy(&mut bytes, &mut file).map_err(unreadable)?;
    require!(length <= MOST_BYTES, Limit, "the input is longer than the limit of 16 GiB");
    file.rewind().map_err(unreadable)?;
    Ok(file)
}

fn open(bytes: Box<dyn Read>) -> Result<Source<'static>> {
    let not_arrays = || {
        Error::Invalid(
            "the file is a spreadsheet, a damaged archive or one without arrays; save it as CSV or .npz"
                .into(),
        )
    };
    let zip = Rc::new(RefCell::new(ZipArchive::new(spooled(bytes)?).map_err(|_| not_arrays())?));
    let names: Vec<String> = zip
        .borrow()
        .file_names()
        .filter_map(|name| Some(name.ok()?.strip_suffix(".npy")?.to_owned()))
        .collect();
    let member = |name: String| {
        let (zip, file) = (Rc::clone(&zip), format!("{name}.npy"));
        let shape = zip.borrow_mut().by_name(&file).ok().and_then(numpy::shape);
        require!(
            shape.is_some() || !matches!(Meaning::of(&name), Meaning::Weight | Meaning::Bias),
            Invalid,
            "the array {} may hold weights, but is not of a plain type of number; save it as float64",
            quoted(&name)
        );
        let open = move |numbers: usize| {
            let most = numbers.saturating_mul(size_of::<f64>()).saturating_add(numpy::LONGEST_HEADER);
            let mut zip = zip.borrow_mut();
            numpy::array(spooled(
                zip.by_name(&file).map_err(|error| unreadable(error.into()))?.take(most as u64),
            )?)
        };
        Ok(Member { name, shape: shape.unwrap_or_default(), is_text: false, open: Box::new(open) })
    };
    if names.is_empty() {
        Err(not_arrays())
    } else {
        names.into_iter().map(member).collect::<Result<_>>().map(Source::Members)
    }
}
