//! Whoever runs a search, and what it is told.

use rsshogi::board::Position;
use rsshogi::types::Move32;

use crate::history::Hints;
use crate::units::{Depth, Value};

/// The best line so far.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Finding {
    /// Never empty.
    pub line: Vec<Move32>,
    pub value: Value,
    /// Of the last iteration that was finished.
    pub depth: Depth,
    pub nodes: u64,
    /// The next best lines, if the supervisor wants them.
    pub runners_up: Vec<Finding>,
}

/// Whoever runs a search.
pub(crate) trait Supervisor {
    /// Asked every few hundred nodes, once there is a move to give.
    fn has_had_enough(&mut self, nodes: u64) -> bool;

    /// An iteration has ended. Says whether to start another.
    fn goes_deeper(&mut self, _: &Finding) -> bool {
        true
    }

    /// How many lines it wants beside the best.
    fn runners_up(&self) -> usize {
        0
    }

    /// A node's value has been found exactly, with this best move.
    fn learn(&mut self, _: &Position, _: Depth, _best: Move32, _: &Hints<'_>) {}
}

/// A budget of nodes.
impl Supervisor for u64 {
    fn has_had_enough(&mut self, nodes: u64) -> bool {
        nodes >= *self
    }
}
