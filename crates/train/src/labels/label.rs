//! What a teacher says of a position.

use sodan_go::{Color, Game, Move, Setup};

use crate::labels::Error;

/// A teacher's view of one position, from the side of the player to move.
#[derive(Clone, Debug, PartialEq)]
pub struct Label {
    /// The chance of winning, with a draw as a half.
    pub win: f32,
    /// In points, komi included.
    pub lead: f32,
    /// The probability of each point, row by row from A1, and last of a pass. 0 for an illegal move.
    pub policy: Vec<f32>,
    /// For each point, from 1 if it will be the mover's to -1 if it will be the opponent's.
    pub ownership: Vec<f32>,
}

/// A game, with labels on some of its positions.
#[derive(Clone, Debug, PartialEq)]
pub struct LabelledGame {
    /// Where it starts, with the komi and rules that the teacher was given.
    pub setup: Setup,
    /// Its moves.
    pub moves: Vec<(Color, Move)>,
    /// Each label, with the number of moves played before its position, in rising order.
    pub labels: Vec<(usize, Label)>,
}

/// Whoever can label positions.
pub trait Teacher {
    /// What tells it from other teachers, such as its name, version and net. It holds no secret.
    fn identity(&self) -> &str;

    /// Labels the game's present position, seen under one of the board's eight symmetries. `None` if
    /// the teacher cannot be brought to that position.
    ///
    /// # Errors
    /// If the teacher has failed.
    fn label(&mut self, game: &Game, symmetry: u8) -> Result<Option<Label>, Error>;
}
