//! The options that mean the same in every game.

use std::num::{NonZeroU64, NonZeroUsize};
use std::path::PathBuf;
use std::str::FromStr;
use std::time::Duration;

use sodan_process::Launch;

use crate::{Allowance, Procedure, RuleName};

const DEFAULT_MOVE_TIME: Duration = Duration::from_secs(3);

/// What one search may spend. With neither limit, a move takes what a game clock allows, or else three
/// seconds.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Budget {
    /// The playouts or nodes of each member, in each round.
    pub work: Option<NonZeroU64>,
    /// The most time, for all rounds together.
    pub time: Option<Duration>,
}

impl Budget {
    /// Its time within what a game clock allows; `None` if only work limits the search.
    pub fn allowance(self, on_clock: Option<Allowance>) -> Option<Allowance> {
        match (on_clock, self.time) {
            (Some(it), cap) => Some(cap.map_or(it, |cap| it.within(cap))),
            (None, time) => time.or(self.work.is_none().then_some(DEFAULT_MOVE_TIME)).map(Allowance::fixed),
        }
    }
}

/// How a council plays, in any game.
#[derive(Clone, Debug)]
pub struct Options {
    /// What a move may spend.
    pub budget: Budget,
    /// What the connection may add to each move, under a game clock.
    pub lag: Duration,
    /// The chance of winning under which it may resign; at 0 it never does for that.
    pub resign: f32,
    /// How it decides. The seats' own weights replace its `seat_weights`.
    pub vote: Procedure,
    /// A program that decides in its place, for as long as that works.
    pub vote_command: Option<Launch>,
    /// How many threads of the built-in members search at once.
    pub threads: NonZeroUsize,
    /// The most memory, in bytes.
    pub memory: usize,
    /// Of the members' streams, and for rules that draw lots.
    pub seed: u64,
    /// Where to append each vote as a line of JSON.
    pub minutes: Option<PathBuf>,
}

/// Simple majority on every core, within 256 MiB, with the seed 0.
impl Default for Options {
    fn default() -> Self {
        Self {
            budget: Budget::default(),
            lag: Duration::from_millis(100),
            resign: 0.0,
            vote: Procedure::new(RuleName::Majority),
            vote_command: None,
            threads: std::thread::available_parallelism().unwrap_or(NonZeroUsize::MIN),
            memory: 256 << 20,
            seed: 0,
            minutes: None,
        }
    }
}

/// A time that an option gives in seconds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Seconds(pub Duration);

impl FromStr for Seconds {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let seconds = text.parse().ok().filter(|seconds| (0.0..=1e7).contains(seconds));
        seconds
            .map(|it| Self(Duration::from_secs_f64(it)))
            .ok_or("not a number of seconds from 0 to 10000000")
    }
}
