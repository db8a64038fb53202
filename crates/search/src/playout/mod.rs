//! A playout: weighted random moves to the end of the game.

mod sampler;
mod table;

use sodan_go::Color;
use sodan_go::fast::{Board, Point};

use self::sampler::Sampler;
pub(crate) use self::table::Table;
use crate::stream::Stream;

/// Plays `board` out until two passes in a row, and returns the number of moves, passes included.
///
/// `played` hears of each stone, with the number of moves before it.
#[inline]
pub(crate) fn play_out<const S: usize>(
    board: &mut Board<S>,
    table: &Table,
    stream: &mut Stream,
    mut played: impl FnMut(Point<S>, usize),
) -> usize {
    // Long kos can cycle.
    let limit = 3 * board.size().area() + 20;
    let mut sampler = Sampler::new(board, table);
    let (mut moves, mut passes) = (0, 0);
    // Written out for each colour, so that everything that depends on it is a constant.
    macro_rules! turn {
        ($color:expr) => {
            if let Some(point) = sampler.draw(board, $color, stream) {
                sampler.play(board, $color, point);
                played(point, moves);
                passes = 0;
            } else {
                board.pass($color);
                passes += 1;
            }
            moves += 1;
            if passes == 2 || moves == limit {
                return moves;
            }
        };
    }
    let mut blacks_turn = board.to_move() == Color::Black;
    loop {
        if blacks_turn {
            turn!(Color::Black);
        }
        turn!(Color::White);
        blacks_turn = true;
    }
}
