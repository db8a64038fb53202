//! Why a match, an experiment or a report cannot go on.

use std::io;
use std::path::{Path, PathBuf};

use sodan_output::shown;

/// Why a match, an experiment or a report cannot go on. Finished games are never lost by it.
#[derive(Debug, thiserror::Error)]
pub enum Error {
    /// The settings make no sense.
    #[error("{0}")]
    Settings(String),
    /// A file or folder cannot be read or written.
    #[error("{}: {}", shown(.0), .1)]
    Io(PathBuf, io::Error),
    /// A file or folder does not hold what it should.
    #[error("{}: {}", shown(.0), .1)]
    Content(PathBuf, String),
    /// A folder or a training was made with other settings; these are the differences.
    #[error("{} was made with other settings: {}", shown(.0), .1.join("; "))]
    Mismatch(PathBuf, Vec<String>),
    /// The program with this role cannot do its work, for this reason.
    #[error("{0}: {1}")]
    Program(String, String),
}

impl Error {
    pub(crate) fn io(path: &Path) -> impl Fn(io::Error) -> Self {
        move |error| Self::Io(path.to_owned(), error)
    }

    pub(crate) fn content(path: &Path, reason: impl ToString) -> Self {
        Self::Content(path.to_owned(), reason.to_string())
    }

    pub(crate) fn settings(reason: impl ToString) -> Self {
        Self::Settings(reason.to_string())
    }

    pub(crate) fn program(role: impl ToString, reason: impl ToString) -> Self {
        Self::Program(role.to_string(), reason.to_string())
    }

    /// Names the match, where a role alone would not tell the program.
    pub(crate) fn in_match(self, name: &str) -> Self {
        if let Self::Program(role, reason) = self {
            Self::Program(format!("{name}, {role}"), reason)
        } else {
            self
        }
    }
}

/// Refuses the settings with `reason`, unless they are sound.
pub(crate) fn require(is_sound: bool, reason: impl ToString) -> Result<(), Error> {
    if is_sound { Ok(()) } else { Err(Error::settings(reason)) }
}

/// Refuses a move limit under which the engines would never move.
pub(crate) fn leaves_moves(opening: usize, limit: usize) -> Result<(), Error> {
    require(
        opening < limit,
        format!("the move limit of {limit} leaves no move after an opening of {opening}"),
    )
}
