//! Where handicap stones go.

use crate::{Size, Vertex};

impl Size {
    /// The most stones that have fixed places on this board; under 2 if it takes no handicap.
    pub const fn max_fixed_handicap(self) -> usize {
        match self.lines() {
            ..=6 => 0,
            lines if lines == 7 || lines % 2 == 0 => 4,
            _ => 9,
        }
    }

    /// The fixed places of so many handicap stones, as GTP 2 gives them, if there are any.
    pub fn fixed_handicap(self, stones: usize) -> Option<Vec<Vertex>> {
        if !(2..=self.max_fixed_handicap()).contains(&stones) {
            return None;
        }
        let low = if self.lines() < 12 { 2 } else { 3 };
        let (middle, high) = (self.lines() / 2, self.lines() - 1 - low);
        let corners = [(low, low), (high, high), (low, high), (high, low)];
        let sides = [(low, middle), (high, middle), (middle, low), (middle, high)];
        let centre = (stones > 4 && stones % 2 == 1).then_some((middle, middle));
        let around = corners.into_iter().chain(sides).take(stones - usize::from(centre.is_some()));
        around.chain(centre).map(|(column, row)| Vertex::new(column, row)).collect()
    }
}
