//! The Sodan council as a Go player: its seats, clock, passing, analysis and GTP commands.
//!
//! [`Player`] is a [`sodan_gtp::Engine`], so [`sodan_gtp::serve`] runs it on any pair of streams.

mod analysis;
mod analyst;
mod choice;
mod clock;
mod ending;
mod gtp;
mod handicap;
mod log;
mod options;
mod panel;
mod player;
mod position;
mod seating;
mod sitting;

pub use analyst::{Analyst, Assessment, NoAssessment};
pub use options::{Options, OptionsError};
pub use player::Player;
