//! Go as the voting layer sees it.

use sodan_consult::MoveNumber;
use sodan_go::{Game, Move};
use sodan_search::Position;

/// Go as a council's game.
#[derive(Clone, Copy, Debug)]
pub struct Go;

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
