//! Learns the weights of Go move features from game records.
//!
//! A [`Corpus`] is read from files. A [`Plan`] deals its games into one bag for each member, and
//! fits a Bradley-Terry model to each bag by minorisation-maximisation (MM). With the full features
//! it also fits the tree's move model to all games. [`Evaluation`] says how well weights predict the
//! moves of other games. All of it runs on the current rayon pool, and gives the same result with
//! any number of threads.
//!
//! ```no_run
//! use sodan_train::{Corpus, Options, Plan};
//!
//! let corpus = Corpus::read(&["games".into()], |_| {})?.without_duplicates();
//! let trained = Plan::new(&corpus, Options::default())?.train(|| {});
//! trained.weights.save("council.weights".as_ref())?;
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod bags;
mod contests;
mod corpus;
mod evaluation;
mod mm;
mod moves;
mod options;
mod plan;
mod tally;
mod team;
#[cfg(test)]
mod tests;

pub use bags::Shortage;
pub use corpus::{Corpus, Reading};
pub use evaluation::{Accuracy, Evaluation};
pub use options::{FeatureSet, Ncl, Options, OptionsError};
pub use plan::{Plan, Trained};

/// Why there is no [`Corpus`].
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// An input cannot be read.
    #[error(transparent)]
    Records(#[from] sodan_records::Error),
    /// No record is a game with a move on the board.
    #[error("no usable game in {inputs} ({skipped} skipped)")]
    NoGames {
        /// The first of the inputs, and how many more there are.
        inputs: String,
        /// The number of records that were found and skipped.
        skipped: usize,
    },
}
