//! The rules of shogi and 5x5 shogi.

mod board;
mod game;
mod kif;
mod mate;
mod notation;

pub(crate) use self::board::fits_5x5;
pub use self::game::{Game, Outcome, PositionError, Shogi};
pub use self::mate::Mate;
pub use self::notation::{Action, Color, Move, NotationError, Variant};
