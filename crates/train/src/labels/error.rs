//! What can go wrong in labelling.

use std::io;
use std::path::{Path, PathBuf};

use sodan_knowledge::judge::Field;
use sodan_output::{WriteError, shown};

/// Why labels could not be made or read.
#[derive(Debug, thiserror::Error)]
pub enum Error {
    /// The teacher cannot start, has failed, or is no teacher.
    #[error("the teacher {0}")]
    Teacher(String),
    /// A file or folder cannot be read or made.
    #[error("{}: {}", shown(.0), .1)]
    Io(PathBuf, io::Error),
    /// A file or folder does not hold what it should.
    #[error("{}: {}", shown(.0), .1)]
    Content(PathBuf, String),
    /// Records cannot be read.
    #[error(transparent)]
    Records(sodan_records::Error),
    /// There is nothing to learn from or to measure on.
    #[error("the inputs hold no usable position; games that are measured on are never learned")]
    Empty,
    /// The fields that were named have too few of the positions.
    #[error("too few positions of the inputs lie in the fields")]
    Unfielded,
    /// A new judge would take no step in this field, and stay as it was drawn.
    #[error("too few positions of the inputs lie in the field {0} for a new judge to take one of the steps")]
    Untaught(Field),
    /// A file cannot be written.
    #[error(transparent)]
    Write(#[from] WriteError),
}

impl Error {
    pub(crate) fn io(path: &Path) -> impl FnOnce(io::Error) -> Self {
        move |cause| Self::Io(path.to_owned(), cause)
    }
}
