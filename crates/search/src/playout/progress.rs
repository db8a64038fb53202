//! How far a playout has come, and so whether it is over.

use sodan_go::Size;

pub(super) struct Progress {
    /// Passes included.
    pub moves: usize,
    /// In a row.
    passes: usize,
    /// Long kos can cycle.
    limit: usize,
}

impl Progress {
    #[inline(always)]
    pub fn new(size: Size) -> Self {
        Self { moves: 0, passes: 0, limit: 3 * size.area() + 20 }
    }

    /// Counts a move, and tells whether it was the last.
    #[inline(always)]
    pub fn ends_with(&mut self, is_pass: bool) -> bool {
        self.moves += 1;
        self.passes = if is_pass { self.passes + 1 } else { 0 };
        self.passes == 2 || self.moves == self.limit
    }
}
