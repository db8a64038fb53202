//! How matches are run, and what a run tells its observer.

use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::time::Duration;

use crate::Shard;

/// What happens during a run.
#[derive(Clone, Copy, Debug)]
pub enum Event<'a> {
    /// A match begins, or one of its games has ended.
    Progress {
        /// The match's name in its experiment.
        name: Option<&'a str>,
        /// This shard's finished games.
        done: usize,
        /// All its games.
        total: usize,
        /// The score and its interval, as a line of text.
        summary: &'a str,
    },
    /// Something to log, such as a forfeit.
    Note(&'a str),
}

/// How matches are run. None of it is stored, so it may differ when a match is resumed.
#[derive(Clone, Debug)]
pub struct Runner {
    /// Games played at once.
    pub jobs: NonZeroUsize,
    /// The part of each match to play.
    pub shard: Shard,
    /// An engine that takes longer than this over a reply has hung.
    pub timeout: Duration,
    /// What the program `sodan` in a command stands for; with `None` it is looked up as any other.
    pub own_program: Option<PathBuf>,
}

impl Default for Runner {
    fn default() -> Self {
        let timeout = Duration::from_secs(600);
        Self { jobs: NonZeroUsize::MIN, shard: Shard::default(), timeout, own_program: None }
    }
}
