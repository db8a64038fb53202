//! Sodan is a Go engine in which ten Monte Carlo players vote on every move. This crate has its shipped
//! knowledge, and all that a program needs to play or analyse with it.
//!
//! # Playing a game
//!
#![doc = concat!("```\n", include_str!("../examples/play.rs"), "```")]
//!
//! # A panel and a rule of your own
//!
#![doc = concat!("```\n", include_str!("../examples/own_rule.rs"), "```")]
//!
//! [`Engine::analyze`] takes any position, and [`shogi::Engine`] is the same for shogi.

#[doc(hidden)]
pub mod cli;
pub mod shipped;

pub use sodan_engine::{Engine, Go, Level, NoMove, Options, Position, Profile, Purpose, Status, review};
pub use sodan_search::Preset;
pub use {
    sodan_consult as consult, sodan_go as go, sodan_knowledge as knowledge, sodan_records as records,
    sodan_shogi as shogi,
};
