//! Go as the voting layer sees it.

use std::num::NonZeroU64;

use sodan_consult::MoveNumber;
use sodan_go::{Color, Game, Move, Vertex};

/// What is put to the council.
#[derive(Clone, Debug)]
pub(crate) struct Position {
    pub game: Game,
    /// Whose move is wanted: GTP may ask for either side's at any time.
    pub color: Color,
    /// The only points to choose among, if not all. A pass is always considered.
    pub allowed: Option<Vec<Vertex>>,
    /// The budget of each built-in member.
    pub playouts: Option<NonZeroU64>,
    /// Whether the built-in members must forget their earlier searches first.
    pub is_afresh: bool,
}

impl Position {
    pub fn allows(&self, played: Move) -> bool {
        played.vertex().zip(self.allowed.as_ref()).is_none_or(|(vertex, allowed)| allowed.contains(&vertex))
    }
}

pub(crate) struct Go;

impl sodan_consult::Game for Go {
    const NAME: &'static str = "go";
    type Position = Position;
    type Move = Move;

    fn move_number(position: &Position) -> MoveNumber {
        next_move_number(&position.game)
    }

    fn is_legal(position: &Position, played: &Move) -> bool {
        position.game.check(position.color, *played).is_ok()
    }

    fn notation(_: &Position, played: &Move) -> String {
        played.to_string()
    }
}

pub(crate) fn next_move_number(game: &Game) -> MoveNumber {
    MoveNumber(game.moves().len() as u32 + 1)
}
