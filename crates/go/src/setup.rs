//! The unchecked description of where a game starts.

use crate::fast::{Board, FULL};
use crate::{ByColor, Color, Komi, Rules, Size, Vertex};

/// Where a game starts. [`Game::from_setup`](crate::Game::from_setup) checks it.
#[derive(Clone, Debug, PartialEq)]
pub struct Setup {
    /// The board's size.
    pub size: Size,
    /// The points given to White.
    pub komi: Komi,
    /// The rules in force.
    pub rules: Rules,
    /// The stones that stand before the first move.
    pub stones: ByColor<Vec<Vertex>>,
    /// Who moves first.
    pub to_move: Color,
    /// Whether the black stones are known to be a handicap. Otherwise the first moves
    /// [tell](crate::Game::handicap).
    pub is_handicap: bool,
}

impl Setup {
    /// An empty board, with Black to move and the default komi and rules.
    pub fn new(size: Size) -> Self {
        Self {
            size,
            komi: Komi::default(),
            rules: Rules::default(),
            stones: ByColor::default(),
            to_move: Color::Black,
            is_handicap: false,
        }
    }

    pub(crate) fn board(&self) -> Result<Board<FULL>, SetupError> {
        let mut board = Board::new(self.size);
        for color in Color::ALL {
            for &vertex in &self.stones[color] {
                let point = board.point(vertex).ok_or(SetupError::OffBoard(vertex))?;
                let code = board.code(point);
                if !code.is_empty() {
                    return Err(SetupError::Twice(vertex));
                }
                // Part of a position in which every chain has a liberty is such a position too.
                if code.is_suicide(color) || code.captures(color) {
                    return Err(SetupError::NoLiberty(vertex));
                }
                board.play(color, point);
            }
        }
        board.forget_history(self.to_move);
        Ok(board)
    }
}

/// Why a [`Setup`] is no position.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum SetupError {
    /// A stone lies outside the board.
    #[error("{0} is off the board")]
    OffBoard(Vertex),
    /// A point has two stones.
    #[error("{0} is given twice")]
    Twice(Vertex),
    /// A chain on or beside this point has no liberty.
    #[error("the stone on {0} leaves a chain without liberties")]
    NoLiberty(Vertex),
}
