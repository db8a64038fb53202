//! The strong preset's playouts, laid open for a trainer.

use sodan_go::Size;
use sodan_go::fast::{Board, FULL, Point};
use sodan_knowledge::MemberWeights;

use super::progress::Progress;
use super::sampler::Sampler;
use super::table::Table;
use super::tactical::Tactics;
use crate::Settings;
use crate::params::Params;
use crate::stream::Stream;

/// The playout policy with tactics that some weights give, with none of them raised to a power.
pub struct Rehearsal {
    table: Table,
    tactics: Tactics,
}

impl Rehearsal {
    /// Builds the policy, which takes about a millisecond.
    pub fn new(weights: &MemberWeights) -> Self {
        let strong = *Settings::default().on(Size::MAX);
        // All that a playout reads is named here, so that tuning the preset changes no training.
        let params = Params {
            pattern_power: 1.0,
            proximity_power: 1.0,
            tactic_power: 1.0,
            throw_in: 0.2,
            dead_shape: 0.1,
            ..strong
        };
        let table = Table::new(weights, &params);
        Self { tactics: Tactics::new(weights, &table, &params), table }
    }

    /// A move for the player to move, unless a playout would pass.
    pub fn draw(&self, board: &Board<FULL>, seed: u64) -> Option<Point<FULL>> {
        self.tactics.choose(&mut Sampler::new(board, &self.table), board, &mut Stream::new(seed, 0, 0))
    }

    /// Plays `board` out. `watch` sees the position before each stone, that stone, and a second,
    /// independent draw that is not played.
    pub fn play_out(
        &self,
        board: &mut Board<FULL>,
        seed: u64,
        mut watch: impl FnMut(&Board<FULL>, Point<FULL>, Point<FULL>),
    ) {
        let (mut sampler, mut stream) = (Sampler::new(board, &self.table), Stream::new(seed, 0, 0));
        let mut progress = Progress::new(board.size());
        loop {
            let mut draw = || self.tactics.choose(&mut sampler, board, &mut stream);
            let choice = draw();
            match choice {
                Some(played) => {
                    watch(board, played, draw().unwrap_or(played));
                    board.play_observed(board.to_move(), played, &mut sampler);
                }
                None => board.pass(board.to_move()),
            }
            if progress.ends_with(choice.is_none()) {
                return;
            }
        }
    }
}
