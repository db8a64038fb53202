//! What can stop a training.

use std::io;
use std::path::PathBuf;

use sodan_output::{WriteError, shown};

/// Why games cannot be read or learned from.
#[derive(Debug, thiserror::Error)]
pub enum Error {
    /// An input cannot be read.
    #[error(transparent)]
    Records(#[from] sodan_records::Error),
    /// Labels cannot be read.
    #[error(transparent)]
    Labels(#[from] crate::labels::Error),
    /// No record is a wanted game with a move on the board.
    #[error("no usable game in {inputs} ({skipped} skipped, {excluded} left out by the filters)")]
    NoGames {
        /// The first of the inputs, and how many more there are.
        inputs: String,
        /// The number of records that were found and skipped.
        skipped: usize,
        /// The number of games that the filter did not want.
        excluded: usize,
    },
    /// The list of the games alone would take more than the memory allowed.
    #[error("the memory allowed is too little to list more than {0} games")]
    TooManyGames(usize),
    /// What does not fit in memory cannot be kept in this folder.
    #[error("cannot keep working data in {path}: {1}", path = shown(.0))]
    Scratch(PathBuf, io::Error),
    /// A checkpoint cannot be written.
    #[error(transparent)]
    Save(#[from] WriteError),
    /// A checkpoint is unreadable, damaged, or another training's.
    #[error("cannot resume from {path}: {1}. Delete it to start afresh", path = shown(.0))]
    Resume(PathBuf, String),
}
