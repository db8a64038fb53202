//! The built-in shogi member: an alpha-beta searcher whose insides a study of consultation can control.
//!
//! [`Members`] seats copies of it in a `sodan-usi` council. Their [`Settings`] add noise to the
//! evaluation, and choose between full width and realization probability search. What they know is a
//! [`Knowledge`] file, which [`train`] makes.

mod bench;
mod board;
mod evaluation;
mod knowledge;
mod member;
mod probability;
mod search;
mod settings;
#[cfg(test)]
mod tests;
pub mod train;
mod units;

pub use bench::Benchmark;
pub use knowledge::{Knowledge, KnowledgeError};
pub use member::Members;
pub use search::NoSearcher;
pub use settings::{Settings, SettingsError, Style};
