//! The eight ways to turn and mirror a board.

use crate::{Size, Vertex};

/// One of them. The default changes nothing.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Symmetry(u8);

impl Symmetry {
    /// All eight, the default first.
    pub const ALL: [Self; 8] = [Self(0), Self(1), Self(2), Self(3), Self(4), Self(5), Self(6), Self(7)];

    /// Where it takes `vertex`, counted row by row from A1.
    #[inline]
    pub fn place(self, vertex: Vertex, size: Size) -> usize {
        let flip = |line, bit: u8| if self.0 & bit == 0 { line } else { size.lines() - 1 - line };
        let (column, row) = (flip(vertex.column(), 1), flip(vertex.row(), 2));
        if self.0 & 4 == 0 { row * size.lines() + column } else { column * size.lines() + row }
    }
}
