//! How a [`Knowledge`](crate::Knowledge) file is made. All of it runs on the current rayon pool, and
//! gives the same file with any number of threads.

mod evaluation;
mod probabilities;
mod regression;
mod self_play;

pub use crate::kifu::read_records;
pub use evaluation::{EvaluationTrainer, Generation};
pub use probabilities::{Fit, learn_probabilities};
#[cfg(test)]
pub(crate) use {evaluation::fit as fit_evaluation, regression::Examples, self_play::Leaf};
