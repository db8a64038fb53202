//! A Go game reviewed by the Sodan council, as a page or as SGF.
//!
//! A [`Plan`] says what to review, [`Plan::run`] has the council go through the game, and an
//! [`Output`] writes the [`Review`]. All that can be refused is refused before the search starts.

mod error;
mod loss;
mod output;
mod page;
mod plan;
mod review;
mod sgf;
mod vote;
mod words;

pub use error::Error;
pub use output::Output;
pub use plan::{MoveRange, Plan, Scope};
pub use review::Review;
