//! Trains judges on labelled positions, or on plain records.
//!
//! A [`Library`] lists the inputs, and holds a [`Sample`] of them back. A [`Training`] reads the rest a
//! window at a time, and moves the members of one field together, so that each can be pushed away from
//! their mean. It runs on the current rayon pool, and its result does not depend on that. `docs/judges.md` has the
//! method.

mod evaluation;
mod example;
mod library;
mod loss;
mod options;
mod records;
mod report;
mod teams;
#[cfg(test)]
mod tests;
mod training;
mod window;

pub use evaluation::{Errors, Evaluation};
pub use library::{Library, Sample};
pub use options::Options;
pub use report::report;
pub use training::{Curve, Training};
