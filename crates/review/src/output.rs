//! Where a review goes: a file that is whole or absent, and never the record itself.

use std::fs;
use std::path::{Path, PathBuf};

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
        sodan_output::check_destination(path).map_err(|cause| Error::Write(path.to_owned(), cause))?;
        Ok(Self { path: path.to_owned(), render })
    }

    /// Writes the review, which takes the place of any old file only once it is whole.
    ///
    /// # Errors
    /// If the system refuses; an old file is then as it was.
    pub fn write(&self, review: &Review) -> Result<(), Error> {
        let written = sodan_output::replace(&self.path, (self.render)(review).as_bytes());
        written.map_err(|cause| Error::Write(self.path.clone(), cause))
    }
}
