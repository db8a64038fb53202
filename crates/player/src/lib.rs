//! The Sodan council as a Go player: its seats, clock, passing, analysis and GTP commands.
//!
//! [`Player`] is a [`sodan_gtp::Engine`], so [`sodan_gtp::serve`] runs it on any pair of streams.

mod analysis;
mod analyst;
mod choice;
mod clock;
mod conditions;
mod ending;
mod findings;
mod gtp;
mod handicap;
mod level;
mod options;
mod outside;
mod panel;
mod player;
mod position;
mod seating;
mod sitting;

pub use analyst::{Analyst, Assessment, NoAssessment};
pub use level::Level;
pub use options::{Options, OptionsError};
pub use outside::OutsideSeat;
pub use player::Player;
