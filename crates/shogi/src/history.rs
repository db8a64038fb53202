//! What the search has learned about moves in other positions.

use rsshogi::types::Move32;

use crate::units::Depth;

/// A history lies within this of 0.
const LIMIT: i32 = 1 << 14;

/// For each piece, square, and move or drop: a running score of how often it was the best move.
pub(crate) struct History(Vec<i16>);

impl History {
    pub fn new() -> Self {
        Self(vec![0; 32 * 81 * 2])
    }

    fn index(mv: Move32) -> usize {
        (mv.piece_after_move().to_index() * 81 + mv.to_sq().to_index()) * 2 + usize::from(mv.is_drop())
    }

    pub fn of(&self, mv: Move32) -> i32 {
        self.0[Self::index(mv)].into()
    }

    /// The deeper the search, the more it counts that `best` beat those `tried` before it.
    pub fn learn(&mut self, best: Move32, tried: &[Move32], depth: Depth) {
        let bonus = (32 * (depth.whole_plies() + 1).pow(2)).min(LIMIT / 8);
        for (mv, bonus) in tried.iter().map(|&mv| (mv, -bonus)).chain([(best, bonus)]) {
            let old = self.of(mv);
            self.0[Self::index(mv)] = (old + bonus - old * bonus.abs() / LIMIT) as i16;
        }
    }
}

/// What the search knows of one node's moves before it tries them.
pub(crate) struct Hints<'a> {
    /// The moves that were last best in the node's siblings.
    pub killers: [Option<Move32>; 2],
    pub history: &'a History,
}
