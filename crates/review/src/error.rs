//! Why there is no review.

use std::io;
use std::path::PathBuf;

use sodan_player::{NoAssessment, OptionsError};

use crate::Plan;

/// Why a review cannot be made or written.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The text names no range of moves.
    #[error("not a range of moves such as 50-120, 50-, -120 or 50")]
    NotARange,
    /// The range starts after the game's last move.
    #[error("the review is to start at move {first}, but the game ends at move {last}")]
    PastTheEnd {
        /// Where the range starts.
        first: usize,
        /// The game's last move.
        last: usize,
    },
    /// The game has so many moves, which is past the limit.
    #[error("the game has {0} moves, and the limit of a review is {max}", max = Plan::MAX_MOVES)]
    TooLong(usize),
    /// The output's name does not tell its format.
    #[error("{} must end in .html, .htm or .sgf", .0.display())]
    UnknownFormat(PathBuf),
    /// The output is the input.
    #[error("{} is the record under review; name another output", .0.display())]
    WouldOverwrite(PathBuf),
    /// The output cannot be written.
    #[error("cannot write {}", .0.display())]
    Write(PathBuf, #[source] io::Error),
    /// The council cannot be seated.
    #[error(transparent)]
    Options(#[from] OptionsError),
    /// The council failed on the position after so many moves.
    #[error("cannot assess the position after move {0}")]
    Search(usize, #[source] NoAssessment),
}
