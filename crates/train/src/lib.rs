//! Learns the weights of Go move features from game records, and [`judges`] from [`labels`].
//!
//! A [`Corpus`] is read from files, and a [`Plan`] deals its games into one bag for each member. A
//! [`Training`] fits a Bradley-Terry model to each bag by minorisation-maximisation (MM), and with
//! the full features balances the playouts and fits the tree's move model to all games. It starts from
//! nothing, or [goes on](Plan::going_on_from) from earlier weights. [`Evaluation`]
//! says how well weights predict the moves of other games, and a [`Report`] shows it on a page. All of
//! it runs on the current rayon pool within the memory of a [`Workspace`], and the result depends on neither.
//!
//! ```no_run
//! use sodan_train::{Corpus, Intake, Options, Plan, Training, Workspace};
//!
//! let corpus = Corpus::read(&["games".into()], &Intake::default(), &Workspace::default(), |_| {})?;
//! let trained = Training::new(&Plan::new(&corpus, Options::default())?).finish()?;
//! println!("{}", trained.weights.checksum());
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod anchor;
mod bags;
mod balance;
mod checkpoint;
mod contests;
mod corpus;
mod displacement;
mod error;
mod evaluation;
mod example;
pub mod judges;
pub mod labels;
mod mm;
mod moves;
mod occurrences;
mod options;
mod plan;
mod rating;
mod report;
mod significance;
mod spool;
mod tally;
mod team;
#[cfg(test)]
mod tests;
mod training;
mod workspace;

pub use bags::Shortage;
pub use corpus::{Corpus, Counts, Intake, Reading};
pub use displacement::Displacement;
pub use error::Error;
pub use evaluation::{Accuracy, Evaluation};
pub use occurrences::Occurrences;
pub use options::{FeatureSet, Ncl, Options, OptionsError};
pub use plan::Plan;
pub use rating::Rating;
pub use report::Report;
pub use significance::Mean;
pub use training::{Trained, Training};
pub use workspace::Workspace;
