//! Points and moves as people and GTP write them.

use std::fmt;
use std::str::FromStr;

use crate::ParseError;

const COLUMN_LETTERS: &[u8; 19] = b"ABCDEFGHJKLMNOPQRST";

/// A point of the 19x19 board, and of every smaller one that reaches it. A1 is the lower left.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Vertex {
    row: u8,
    column: u8,
}

impl Vertex {
    /// The point in a column from the left and a row from the bottom, both counted from 0.
    #[inline]
    pub const fn new(column: usize, row: usize) -> Option<Self> {
        if column < COLUMN_LETTERS.len() && row < COLUMN_LETTERS.len() {
            Some(Self { row: row as u8, column: column as u8 })
        } else {
            None
        }
    }

    /// The column, from 0 at the left.
    #[inline]
    pub const fn column(self) -> usize {
        self.column as usize
    }

    /// The row, from 0 at the bottom.
    #[inline]
    pub const fn row(self) -> usize {
        self.row as usize
    }

    /// The lines between two points, across or up, whichever are more.
    pub fn distance(self, other: Self) -> usize {
        self.column().abs_diff(other.column()).max(self.row().abs_diff(other.row()))
    }

    /// The point so many lines to the right and up, if the 19x19 board has it.
    #[inline]
    pub fn offset(self, right: isize, up: isize) -> Option<Self> {
        Self::new(self.column().checked_add_signed(right)?, self.row().checked_add_signed(up)?)
    }
}

impl fmt::Display for Vertex {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&format!("{}{}", char::from(COLUMN_LETTERS[self.column()]), self.row + 1))
    }
}

impl fmt::Debug for Vertex {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

/// Reads `D4` or `d4`. There is no column I.
impl FromStr for Vertex {
    type Err = ParseError;

    fn from_str(text: &str) -> Result<Self, ParseError> {
        let read = || {
            let (letter, digits) = text.as_bytes().split_first()?;
            let column = COLUMN_LETTERS.iter().position(|l| l.eq_ignore_ascii_case(letter))?;
            digits.iter().all(u8::is_ascii_digit).then_some(())?;
            Self::new(column, text[1..].parse::<usize>().ok()?.checked_sub(1)?)
        };
        read().ok_or_else(|| ParseError::new(text, "a point from A1 to T19"))
    }
}

/// What a player does on a turn.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Move {
    /// Puts a stone on a point.
    Play(Vertex),
    /// Leaves the board as it is.
    Pass,
}

impl Move {
    /// The point played on, unless this is a pass.
    #[inline]
    pub const fn vertex(self) -> Option<Vertex> {
        match self {
            Self::Play(vertex) => Some(vertex),
            Self::Pass => None,
        }
    }
}

/// Writes `D4` or `pass`.
impl fmt::Display for Move {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Play(vertex) => vertex.fmt(f),
            Self::Pass => f.pad("pass"),
        }
    }
}

/// Reads a point or `pass`, in either letter case.
impl FromStr for Move {
    type Err = ParseError;

    fn from_str(text: &str) -> Result<Self, ParseError> {
        if text.eq_ignore_ascii_case("pass") { Ok(Self::Pass) } else { text.parse().map(Self::Play) }
    }
}
