//! What the model knows about one move.

use std::fmt;

use sodan_go::Color;
use sodan_go::fast::{Board, Point};

use crate::Pattern;

/// Where a move lies in relation to the last one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Proximity {
    /// On one of the four points beside it.
    Beside,
    /// On one of the four points diagonal to it.
    Diagonal,
    /// Anywhere else; also every move after a pass or at the start.
    Far,
}

impl Proximity {
    /// Every value, in the order of a weights file.
    pub const ALL: [Self; 3] = [Self::Beside, Self::Diagonal, Self::Far];

    /// The proximity of `point` to the last move.
    #[inline]
    pub fn of<const S: usize>(point: Point<S>, last_move: Option<Point<S>>) -> Self {
        // The padding column keeps the ends of two rows from being neighbours.
        match last_move.map(|last| last.index().abs_diff(point.index())) {
            Some(step) if step == 1 || step == S => Self::Beside,
            Some(step) if step == S - 1 || step == S + 1 => Self::Diagonal,
            _ => Self::Far,
        }
    }
}

impl fmt::Display for Proximity {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Beside => "beside",
            Self::Diagonal => "diagonal",
            Self::Far => "far",
        })
    }
}

/// The features of a legal move.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Features {
    /// Its surroundings.
    pub pattern: Pattern,
    /// Its place in relation to the last move.
    pub proximity: Proximity,
}

impl Features {
    /// The features of a move by `color` on `point`, if the board allows it.
    #[inline]
    pub fn of<const S: usize>(board: &Board<S>, color: Color, point: Point<S>) -> Option<Self> {
        let pattern = Pattern::of(board.code(point), color).filter(|_| board.ko(color) != Some(point))?;
        Some(Self { pattern, proximity: Proximity::of(point, board.last_move()) })
    }
}
