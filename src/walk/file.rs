//! Run files: versioned JSON with a checksum. `docs/run-files.md` has the format.

use std::io::Read;
use std::path::Path;

use serde::Deserialize;
use serde_json::value::RawValue;

use super::Run;
use crate::error::require;
use crate::{Error, Result, atomic};

const SIGNATURE: &str = r#"{"format":"eedf-run","#;
const VERSION: u32 = 1;
const LARGEST_FILE: u64 = 2 << 30;

#[derive(Deserialize)]
struct Envelope<'a> {
    version: u32,
    crc32: Option<u32>,
    #[serde(borrow)]
    run: Option<&'a RawValue>,
}

impl Run {
    /// Writes the run to a file that must not exist yet.
    ///
    /// # Errors
    /// If the file cannot be written. No partial file is left.
    pub fn create(&self, path: &Path) -> Result<()> {
        self.write(path, false)
    }

    /// Writes the run, replacing the file in one step. If that fails, the old file stays whole.
    ///
    /// # Errors
    /// If the file cannot be written. No partial file is left.
    pub fn save(&self, path: &Path) -> Result<()> {
        self.write(path, true)
    }

    fn write(&self, path: &Path, overwrite: bool) -> Result<()> {
        let body = serde_json::to_vec(&self.0).map_err(|error| Error::Failed(error.to_string()))?;
        require!((body.len() as u64) < LARGEST_FILE - 100, Limit, "a run file is limited to 2 GiB");
        let head = format!(r#"{SIGNATURE}"version":{VERSION},"crc32":{},"run":"#, crc32fast::hash(&body));
        atomic::write(path, overwrite, &[head.as_bytes(), &body, b"}\n"])
    }

    /// Reads a run file, and refuses one that is foreign, cut short or altered.
    ///
    /// # Errors
    /// If the file cannot be read, is damaged, or has a newer format.
    pub fn load(path: &Path) -> Result<Self> {
        let mut bytes = Vec::new();
        let mut read = || {
            let mut file = std::fs::File::open(path)?;
            // A foreign file is known by its first bytes, however long it is.
            file.by_ref().take(SIGNATURE.len() as u64).read_to_end(&mut bytes)?;
            file.take(if bytes == SIGNATURE.as_bytes() { LARGEST_FILE } else { 0 }).read_to_end(&mut bytes)
        };
        read().map_err(Error::at(path))?;
        Self::parse(&bytes).map_err(|error| error.within(path.display()))
    }

    pub(crate) fn parse(bytes: &[u8]) -> Result<Self> {
        require!(!bytes.is_empty(), Invalid, "the file is empty, not an eedf run file");
        require!(bytes.iter().zip(SIGNATURE.bytes()).all(|(a, b)| *a == b), Invalid, "not an eedf run file");
        let damaged = |error: serde_json::Error| {
            Error::Invalid(format!(
                "the run file is {}: {error}",
                if error.is_eof() { "truncated" } else { "damaged" }
            ))
        };
        let Envelope { version, crc32, run } = serde_json::from_slice(bytes).map_err(damaged)?;
        require!(
            version == VERSION,
            Invalid,
            "the run file has format version {version}, and this eedf reads version {VERSION}"
        );
        let body = run.map_or("", RawValue::get);
        require!(
            crc32 == Some(crc32fast::hash(body.as_bytes())),
            Invalid,
            "the run file is damaged: its checksum does not match"
        );
        Self::checked(serde_json::from_str(body).map_err(damaged)?)
    }
}
