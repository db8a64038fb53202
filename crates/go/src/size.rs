//! The size of a board.

use std::fmt;
use std::str::FromStr;

use crate::{ParseError, Vertex};

/// The number of lines of a square board, from 2 to 19.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Size(u8);

impl Size {
    /// The full board, 19x19.
    pub const MAX: Self = Self(19);
    const EXPECTED: &str = "a board size from 2 to 19";

    /// Checks a number of lines.
    ///
    /// # Errors
    /// If it is not from 2 to 19.
    pub fn new(lines: usize) -> Result<Self, ParseError> {
        match u8::try_from(lines) {
            Ok(lines @ 2..=19) => Ok(Self(lines)),
            _ => Err(ParseError::new(lines, Self::EXPECTED)),
        }
    }

    /// The number of lines.
    #[inline]
    pub const fn lines(self) -> usize {
        self.0 as usize
    }

    /// The number of points.
    #[inline]
    pub const fn area(self) -> usize {
        self.lines() * self.lines()
    }

    /// Whether `vertex` is on a board of this size.
    #[inline]
    pub fn contains(self, vertex: Vertex) -> bool {
        vertex.column() < self.lines() && vertex.row() < self.lines()
    }

    /// Every point, row by row from A1.
    pub fn vertices(self) -> impl Iterator<Item = Vertex> + Clone {
        let lines = 0..self.lines();
        lines.clone().flat_map(move |row| lines.clone().filter_map(move |column| Vertex::new(column, row)))
    }

    /// The points beside `vertex`.
    pub fn neighbours(self, vertex: Vertex) -> impl Iterator<Item = Vertex> {
        [(0, 1), (1, 0), (0, -1), (-1, 0)]
            .into_iter()
            .filter_map(move |(right, up)| vertex.offset(right, up))
            .filter(move |&next| self.contains(next))
    }
}

/// Writes the number of lines.
impl fmt::Display for Size {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

impl FromStr for Size {
    type Err = ParseError;

    fn from_str(text: &str) -> Result<Self, ParseError> {
        Self::new(text.parse().map_err(|_| ParseError::new(text, Self::EXPECTED))?)
    }
}
