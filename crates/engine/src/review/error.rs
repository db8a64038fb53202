//! Why there is no review.

use std::io;
use std::path::PathBuf;

use sodan_consult::{NoAnalysis, SeatingError};
use sodan_output::{WriteError, shown};
use sodan_records::Skipped;

/// Why a review cannot be made or written.
#[derive(Debug, thiserror::Error)]
pub enum Error {
    /// The text names no range of moves.
    #[error("not a range of moves such as 50-120, 50-, -120 or 50")]
    NotARange,
    /// The record gives no game.
    #[error(transparent)]
    NoGame(#[from] Skipped),
    /// The range starts after the game's last move.
    #[error("the review is to start at move {first}, but the game ends at move {last}")]
    PastTheEnd {
        /// Where the range starts.
        first: usize,
        /// The game's last move.
        last: usize,
    },
    /// The game is too long.
    #[error("the game has {moves} moves, and the limit of a review is {limit}")]
    TooLong {
        /// Its length.
        moves: usize,
        /// The most that are reviewed.
        limit: usize,
    },
    /// The summary is to be about this player, who is in no game.
    #[error("no game has a player named {0:?}")]
    NoSuchPlayer(String),
    /// The output's name does not tell its format.
    #[error("{} must end in .html, .htm or .sgf, or be a folder", shown(.0))]
    UnknownFormat(PathBuf),
    /// The folder for the reviews cannot be made.
    #[error("cannot make the folder {}", shown(.0))]
    Folder(PathBuf, #[source] io::Error),
    /// An output cannot be written.
    #[error(transparent)]
    Write(#[from] WriteError),
    /// The members cannot start on the game.
    #[error(transparent)]
    Seating(#[from] SeatingError),
    /// The council failed on the position after so many moves.
    #[error("cannot assess the position after move {0}")]
    Search(usize, #[source] NoAnalysis),
}
