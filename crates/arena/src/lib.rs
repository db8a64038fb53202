//! Matches between game engines, tables of them, and their statistics and reports.
//!
//! A [`Runner`] plays a [`Match`] into a folder, and can be killed at any time: a game depends only
//! on the match's seed and its own number, and counts once its result has been renamed into place.
//! An [`Experiment`] is a table of matches with the trainings that they need, and a [`Report`]
//! reads the folders of both.

mod error;
mod experiment;
mod files;
mod folder;
mod go;
mod outcome;
mod report;
mod runner;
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
pub use report::{Inquiry, Report};
pub use runner::{Event, Runner};
pub use settings::{Engine, GameSettings, Match};
pub use shard::Shard;
pub use shogi::{ShogiSettings, ShogiTime};
pub use sprt::Sprt;
