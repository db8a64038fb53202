//! Where a review goes: a file that is whole or absent, and never the record itself.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

use crate::{Error, Review, page, sgf};

/// A file that a review can be written to, in the format that its extension names.
#[derive(Clone, Debug)]
pub struct Output {
    path: PathBuf,
    render: fn(&Review) -> String,
}

impl Output {
    /// Finds out whether the review of the file `record` can go to `path`. Changes nothing.
    ///
    /// # Errors
    /// If the extension is not `.html`, `.htm` or `.sgf`, the file is the record, or it cannot be written.
    pub fn new(path: &Path, record: &Path) -> Result<Self, Error> {
        let render = match path.extension().unwrap_or_default().to_ascii_lowercase().to_str() {
            Some("html" | "htm") => page::render,
            Some("sgf") => sgf::render,
            _ => return Err(Error::UnknownFormat(path.to_owned())),
        };
        if fs::canonicalize(path).is_ok_and(|path| fs::canonicalize(record).is_ok_and(|it| it == path)) {
            return Err(Error::WouldOverwrite(path.to_owned()));
        }
        // The trial draft goes at once, so a search that is interrupted leaves nothing behind.
        draft_beside(path).map_err(|cause| Error::Write(path.to_owned(), cause))?;
        Ok(Self { path: path.to_owned(), render })
    }

    /// Writes the review, which takes the place of any old file only once it is whole.
    ///
    /// # Errors
    /// If the system refuses; an old file is then as it was.
    pub fn write(&self, review: &Review) -> Result<(), Error> {
        let text = (self.render)(review);
        let written = draft_beside(&self.path).and_then(|(mut draft, target)| {
            draft.write_all(text.as_bytes())?;
            draft.as_file().sync_all()?;
            Ok(draft.persist(target).map(drop)?)
        });
        written.map_err(|cause| Error::Write(self.path.clone(), cause))
    }
}

/// A temporary file, and the name that it is to take: where `path` leads, if it is a link.
fn draft_beside(path: &Path) -> io::Result<(NamedTempFile, PathBuf)> {
    let target = fs::canonicalize(path).or_else(|_| std::path::absolute(path))?;
    let refusal = match fs::metadata(&target) {
        _ if path.to_string_lossy().ends_with(std::path::is_separator) => "it names a folder",
        Ok(old) if !old.is_file() => "it is not a regular file",
        Ok(old) if old.permissions().readonly() => "it is read-only",
        Err(error) if error.kind() != io::ErrorKind::NotFound => return Err(error),
        _ => {
            let folder = target.parent().unwrap_or(&target);
            let draft = tempfile::Builder::new().prefix(".review").make_in(folder, |it| File::create_new(it));
            return Ok((draft?, target));
        }
    };
    Err(io::Error::other(refusal))
}
