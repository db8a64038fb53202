//! Go games reviewed by the Sodan council, as pages or as SGF.
//!
//! A [`Plan`] says what to review, and [`Outputs`] have the council go through each game and write its
//! [`Review`]. All that can be refused is refused before the search starts.

mod additions;
mod cause;
mod error;
mod examine;
mod ledger;
mod loss;
mod output;
mod page;
mod plan;
mod seal;
mod search;
mod sgf;
mod summary;
mod terminal;
mod verdicts;
mod vote;
mod words;

pub use error::Error;
pub use examine::Judgement;
pub use output::{Destination, Outputs};
pub use plan::{MoveRange, Plan, Scope};
pub use search::assess;
pub use verdicts::Review;
pub use vote::{Standing, Vote};
