//! The board under the playouts: one padded array, with everything kept up to date move by move.
//!
//! Its types take the array's stride `S` as a constant, and hold any board of up to `S - 1` lines.

mod board;
mod code;
mod eye_space;
mod grid;
mod ladder;
mod liberties;
mod play;
mod safety;
mod tactics;

pub use board::{Board, Chain};
pub use code::{Code, Neighbour, Neighbourhood};
pub use grid::{Cell, Grid, Point};
pub use play::Observer;
pub use safety::Safety;
pub use tactics::SelfAtari;

/// The stride that holds a board of any size.
pub const FULL: usize = crate::Size::MAX.lines() + 1;
