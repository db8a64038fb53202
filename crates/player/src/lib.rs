//! The Sodan council as a Go player: its seats, clock, passing and GTP commands.
//!
//! [`Player`] is a [`sodan_gtp::Engine`], so [`sodan_gtp::serve`] runs it on any pair of streams.

mod clock;
mod ending;
mod gtp;
mod handicap;
mod log;
mod options;
mod panel;
mod player;
mod position;

pub use options::{Options, OptionsError};
pub use player::Player;
