//! Writing a file so that it is whole or untouched.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use crate::{Error, Result};

/// Linux follows no more symbolic links than this.
const MOST_LINKS: usize = 40;

pub(crate) fn directory_of(path: &Path) -> &Path {
    path.parent().filter(|parent| !parent.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// The file that `path` leads to, which need not exist yet.
fn target_of(path: &Path) -> io::Result<PathBuf> {
    let mut target = path.to_owned();
    for _ in 0..MOST_LINKS {
        // Through /dev/stdout lies whatever the shell has opened, perhaps to append to.
        let directory = directory_of(&target).canonicalize()?;
        if directory.ends_with("fd") && (directory.starts_with("/proc") || directory.starts_with("/dev")) {
            return Err(io::Error::other("an open stream cannot be replaced; name a file"));
        }
        match fs::read_link(&target) {
            Ok(next) => target = directory.join(next),
            Err(_) => return Ok(target),
        }
    }
    Err(io::Error::other("too many symbolic links"))
}

/// Writes beside `path`, syncs, and renames. An existing file is replaced only if
/// `overwrite` is set and it is a regular file, and it keeps its permissions.
pub(crate) fn write(path: &Path, overwrite: bool, contents: &[&[u8]]) -> Result<()> {
    write_with(path, overwrite, |file| contents.iter().try_for_each(|part| file.write_all(part)))
}

/// The same for contents that are made as they are written. If `fill` fails, nothing is left.
pub(crate) fn write_with(
    path: &Path,
    overwrite: bool,
    fill: impl FnOnce(&mut File) -> io::Result<()>,
) -> Result<()> {
    let attempt = || {
        let target = target_of(path)?;
        let old = fs::metadata(&target).ok();
        if old.as_ref().is_some_and(|old| !old.is_file()) {
            return Err(io::Error::other("not a regular file"));
        }
        let create = |path: &Path| File::create_new(path);
        let mut temporary =
            tempfile::Builder::new().prefix(".eedf-").make_in(directory_of(&target), create)?;
        if let Some(old) = old {
            // Some file systems have no permissions to keep.
            _ = temporary.as_file().set_permissions(old.permissions());
        }
        fill(temporary.as_file_mut())?;
        temporary.as_file().sync_all()?;
        let renamed =
            if overwrite { temporary.persist(&target) } else { temporary.persist_noclobber(&target) };
        renamed.map_err(|failure| failure.error)?;
        // This makes the new name survive a power cut, on the systems that can sync a directory.
        _ = File::open(directory_of(&target)).and_then(|directory| directory.sync_all());
        Ok(())
    };
    attempt().map_err(Error::at(path))
}
