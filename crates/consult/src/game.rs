//! The little that a council must know of a game.

use std::fmt;

use serde::{Deserialize, Serialize};

/// A game that a council can play.
pub trait Game: 'static {
    /// The game's name in the minutes, such as `go`.
    const NAME: &'static str;

    /// A position with its history, so that a restarted engine can be brought back to it.
    type Position: Send + Sync + 'static;

    /// Whatever a member can propose.
    type Move: Clone + PartialEq + Send + Sync + 'static;

    /// The number of the move that is to be played.
    fn move_number(position: &Self::Position) -> MoveNumber;

    /// Whether the move may be played. A member that proposes another loses its ballot.
    fn is_legal(position: &Self::Position, mv: &Self::Move) -> bool;

    /// The move as text. Later moves of a variation are written with the same `position`.
    fn notation(position: &Self::Position, mv: &Self::Move) -> String;
}

/// A move's place in its game, counting both sides; the first is 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(transparent)]
pub struct MoveNumber(pub u32);

impl fmt::Display for MoveNumber {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

/// A member's place in the council, from 0, in the order in which the panels were seated.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(transparent)]
pub struct Seat(pub usize);
