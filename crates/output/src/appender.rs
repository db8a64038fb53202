//! A file that grows a line at a time, such as a log, and may be rotated meanwhile.

use std::fs::File;
use std::io;
use std::path::{Path, PathBuf};

use same_file::Handle;

use crate::output::{check, is_stream, open_stream};
use crate::{Kind, WriteError};

/// Any number of processes may share the file: each write lands whole at its end.
#[derive(Debug)]
pub struct Appender {
    path: PathBuf,
    kind: Kind,
    file: File,
}

impl Appender {
    /// Opens or creates a file. A pipe or a terminal will do too.
    ///
    /// # Errors
    /// If it is one of the `inputs`, holds something of another kind, or cannot be written.
    pub fn open(
        path: &Path,
        kind: Kind,
        inputs: impl IntoIterator<Item = impl AsRef<Path>>,
    ) -> Result<Self, WriteError> {
        let open = || {
            let file = if is_stream(path) { open_stream(path)? } else { create(path)? };
            check(path, kind, inputs)?;
            Ok(Self { path: std::path::absolute(path)?, kind, file })
        };
        open().map_err(WriteError::at(path))
    }

    /// Where it was opened.
    pub fn path(&self) -> &Path {
        &self.path
    }

    /// The file that is open.
    pub fn file(&self) -> &File {
        &self.file
    }

    /// The same, after turning to a new one if it has been renamed or removed. Where none can be had, or
    /// a stranger has taken its name, the old one stays.
    pub fn follow(&mut self) -> &File {
        let is_named = || {
            let own = self.file.try_clone().and_then(Handle::from_file);
            own.is_ok_and(|own| Handle::from_path(&self.path).is_ok_and(|named| named == own))
        };
        if !is_stream(&self.path)
            && !is_named()
            && let Ok(new) = Self::open(&self.path, self.kind, None::<&Path>)
        {
            *self = new;
        }
        &self.file
    }
}

fn create(path: &Path) -> io::Result<File> {
    File::options().append(true).create(true).open(path)
}
