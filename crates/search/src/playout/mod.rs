//! A playout: weighted random moves to the end of the game.

mod progress;
mod rehearsal;
mod sampler;
mod table;
mod tactical;

use sodan_go::Color;
use sodan_go::fast::{Board, Point};
use sodan_knowledge::MemberWeights;

use self::progress::Progress;
pub use self::rehearsal::Rehearsal;
use self::sampler::Sampler;
use self::table::Table;
use self::tactical::Tactics;
use crate::params::Params;
use crate::stream::Stream;

/// How one member chooses the moves of its playouts.
pub(crate) struct Policy {
    table: Table,
    tactics: Option<Tactics>,
}

impl Policy {
    pub fn new(weights: &MemberWeights, params: &Params) -> Self {
        let table = Table::new(weights, params);
        Self { tactics: params.tactics.then(|| Tactics::new(weights, &table, params)), table }
    }

    /// Plays `board` out until two passes in a row, and returns the number of moves, passes included.
    ///
    /// `played` hears of each stone, with the number of moves before it.
    #[inline]
    pub fn play_out<const S: usize>(
        &self,
        board: &mut Board<S>,
        stream: &mut Stream,
        mut played: impl FnMut(Point<S>, usize),
    ) -> usize {
        let mut sampler = Sampler::new(board, &self.table);
        let mut progress = Progress::new(board.size());
        macro_rules! turn {
            ($color:expr, $choice:expr) => {
                let choice = $choice;
                if let Some(point) = choice {
                    board.play_observed($color, point, &mut sampler);
                    played(point, progress.moves);
                } else {
                    board.pass($color);
                }
                if progress.ends_with(choice.is_none()) {
                    return progress.moves;
                }
            };
        }
        if let Some(tactics) = &self.tactics {
            loop {
                let color = board.to_move();
                turn!(color, tactics.choose(&mut sampler, board, stream));
            }
        }
        // Written out for each colour, so that everything that depends on it is a constant.
        let mut blacks_turn = board.to_move() == Color::Black;
        loop {
            if blacks_turn {
                turn!(Color::Black, sampler.draw(board, Color::Black, stream));
            }
            turn!(Color::White, sampler.draw(board, Color::White, stream));
            blacks_turn = true;
        }
    }
}
