//! Files that take the place of an old one only once they are whole.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

/// Writes a file in one step. A link is followed, and stays a link.
///
/// # Errors
/// If the path names no regular file that may be written, or the system refuses. An old file is then
/// as it was.
pub fn replace(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let (mut draft, target) = draft_beside(path)?;
    draft.as_file_mut().write_all(bytes)?;
    draft.as_file().sync_all()?;
    Ok(draft.persist(target).map(drop)?)
}

/// Finds out, before long work, whether [`replace`] could start. Leaves nothing behind.
///
/// # Errors
/// If no file can be made there.
pub fn check_destination(path: &Path) -> io::Result<()> {
    draft_beside(path).map(drop)
}

/// A temporary file, and the name that it is to take.
fn draft_beside(path: &Path) -> io::Result<(NamedTempFile, PathBuf)> {
    let target = fs::canonicalize(path).or_else(|_| std::path::absolute(path))?;
    let refusal = match fs::metadata(&target) {
        _ if path.to_string_lossy().ends_with(std::path::is_separator) => "it names a folder",
        Ok(old) if !old.is_file() => "it is not a regular file",
        Ok(old) if old.permissions().readonly() => "it is read-only",
        Err(error) if error.kind() != io::ErrorKind::NotFound => return Err(error),
        _ => {
            let folder = target.parent().unwrap_or(&target);
            // Unlike a plain temporary file, this one gets the permissions of any other new file.
            return Ok((tempfile::Builder::new().make_in(folder, |it| File::create_new(it))?, target));
        }
    };
    Err(io::Error::other(refusal))
}
