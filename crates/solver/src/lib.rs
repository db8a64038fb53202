//! Life and death: whether a group is alive, dead, in ko or in seki, by a local proof search.
//!
//! A [`Fight`] cuts a group and its surroundings out of a game, and takes all beyond them to be safe. A
//! [`Solver`] then proves what becomes of the group if both sides play only there.

mod fight;
mod guide;
mod local;
mod points;
mod proof;
mod solver;
#[cfg(test)]
mod tests;

pub use fight::{Fight, likely_group};
pub use solver::{Answer, Fate, Solver};
