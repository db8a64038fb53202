//! Go games reviewed by the Sodan council, as pages or as SGF.
//!
//! A [`Plan`] says what to review, [`Review::of`] has the council go through the game, and
//! [`Outputs`] write the reviews. All that can be refused is refused before the search starts.

mod additions;
mod error;
mod examine;
mod loss;
mod output;
mod page;
mod plan;
mod seal;
mod sgf;
mod summary;
mod verdicts;
mod vote;
mod words;

pub use error::Error;
pub use examine::{Judgement, assess};
pub use output::{Destination, Outputs};
pub use plan::{MoveRange, Plan, Scope};
pub use verdicts::Review;
pub use vote::{Standing, Vote};
