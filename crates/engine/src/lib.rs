//! The Sodan council as a Go engine, with typed calls: play, analyse, count, solve and review.
//!
//! The `sodan` crate has the shipped knowledge, and examples that start from it.

mod clock;
mod conduct;
mod ending;
mod engine;
mod handicap;
mod level;
mod options;
mod outside;
pub mod page;
mod panel;
mod position;
pub mod review;
mod roster;
mod solve;

pub use conduct::Purpose;
pub use ending::Status;
pub use engine::{Engine, NoMove};
pub use handicap::place_freely;
pub use level::Level;
pub use options::{Options, Profile};
pub use position::Go;
pub use sodan_search::Position;
pub use sodan_solver::Fate;
pub use solve::{NoSolution, Outcome, Solution, Tsumego};
