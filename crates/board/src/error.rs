//! Why a board cannot open, or a command is refused.

use std::io;
use std::path::PathBuf;

use sodan_consult::SeatingError;
use sodan_output::shown;

/// Why a board cannot open.
#[derive(Debug, thiserror::Error)]
pub enum Error {
    /// The port is not to be had.
    #[error("cannot listen on port {0}: {1}. Name another with --port, or none for a free one")]
    Port(u16, io::Error),
    /// The folder cannot be used.
    #[error("cannot keep games in {path}: {1}", path = shown(.0))]
    Folder(PathBuf, io::Error),
    /// Another board has the folder.
    #[error("another `sodan play` is using {}; go to the address that it printed, or end it", shown(.0))]
    Busy(PathBuf),
    /// The council cannot sit.
    #[error(transparent)]
    Seating(#[from] SeatingError),
    /// The first game cannot be opened.
    #[error("{0}")]
    Game(String),
    /// The system refuses something else.
    #[error("cannot serve the board: {0}")]
    Serve(io::Error),
}

/// A command's failure is a sentence for the page, and changes nothing.
pub(crate) type Outcome<T = ()> = Result<T, String>;

pub(crate) fn require(holds: bool, refusal: &str) -> Outcome {
    if holds { Ok(()) } else { Err(refusal.to_owned()) }
}
