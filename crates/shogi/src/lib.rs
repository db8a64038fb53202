//! Shogi for a council: the rules of shogi and 5x5 shogi, a built-in searcher, and the [`Engine`].
//!
//! A [`Game`] judges moves and endings. [`Members`] seats copies of an alpha-beta searcher whose insides
//! a study of consultation can control: their [`Settings`] add noise to the evaluation, and choose
//! between full width and realization probability search. What they know is a [`Knowledge`] file, which
//! [`train`] makes.
//!
//! ```
//! use sodan_shogi::{Game, Outcome};
//!
//! let shuffle = " 2h3h 8b7b 3h2h 7b8b".repeat(3);
//! let game: Game = format!("startpos moves{shuffle}").parse()?;
//! assert_eq!(game.outcome(), Some(Outcome::Repetition { winner: None }));
//! # Ok::<(), sodan_shogi::PositionError>(())
//! ```

mod bench;
mod board;
mod built_in;
mod cores;
mod engine;
mod evaluation;
mod history;
mod kifu;
mod knowledge;
mod member;
mod probability;
mod rules;
mod score;
mod search;
mod settings;
pub mod study;
#[cfg(test)]
mod tests;
pub mod train;
mod units;

pub use bench::Benchmark;
pub use built_in::{BuiltIn, Options};
pub use engine::{Choice, Engine, Limits};
pub use kifu::{Kifu, Notation, RecordError};
pub use knowledge::{Knowledge, KnowledgeError};
pub use member::{Members, Profile};
pub use rules::{Action, Color, Game, Mate, Move, NotationError, Outcome, PositionError, Shogi, Variant};
pub use score::Score;
pub use search::NoSearcher;
pub use settings::{Settings, SettingsError, Style};
