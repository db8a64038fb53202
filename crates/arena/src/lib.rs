//! Matches between game engines, tables of them, and their statistics and reports.
//!
//! A [`Runner`] plays a [`Match`] into a folder, and can be killed at any time: a game depends only
//! on the match's seed and its own number, and counts once its result has been renamed into place.
//! An [`Experiment`] is a table of matches with the trainings that they need, and a [`Report`]
//! reads the folders of both.

mod as_text;
mod command;
mod error;
mod experiment;
mod files;
mod fixture;
mod folder;
mod go;
mod header;
mod identity;
mod outcome;
mod pauses;
mod report;
mod run;
mod runner;
mod schedule;
mod seed;
mod settings;
mod shard;
mod shogi;
mod sprt;
mod standing;
mod template;

pub use error::Error;
pub use experiment::{Experiment, Scale};
pub use go::{GoSettings, TimeControl};
pub use report::{Anchor, Inquiry, Position, Report};
pub use runner::{Event, Runner};
pub use settings::{Engine, GameSettings, Match};
pub use shard::Shard;
pub use shogi::{ShogiSettings, ShogiTime};
pub use sprt::Sprt;
