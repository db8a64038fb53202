//! What a player is set up with.

use std::num::{NonZeroU64, NonZeroUsize};
use std::path::PathBuf;
use std::time::Duration;
use std::{io, thread};

use sodan_consult::{MinutesError, Procedure, RuleName};
use sodan_go::Rules;
use sodan_knowledge::Layers;
use sodan_search::{Preset, SearchError, Settings};

use crate::{Level, OutsideSeat};

/// How a [`Player`](crate::Player) plays. [`Options::new`] fills in a preset's values.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
    /// The search's parameters.
    pub settings: Settings,
    /// The members' weights, reused in turn if there are fewer. With none, every pattern weighs the
    /// same and the points around the last move count ten times.
    pub weights: Option<Layers>,
    /// The number of built-in members, at most [`MAX_MEMBERS`](Self::MAX_MEMBERS).
    pub members: usize,
    /// Outside engines, which sit after the built-in members.
    pub seats: Vec<OutsideSeat>,
    /// How strongly the built-in members play.
    pub level: Level,
    /// Playouts for each member on each move.
    pub playouts: Option<NonZeroU64>,
    /// The longest time for a move. With neither this nor `playouts`, a game clock decides, and
    /// without a clock a move takes three seconds.
    pub move_time: Option<Duration>,
    /// Threads for the search.
    pub threads: NonZeroUsize,
    /// The seed of every member's stream.
    pub seed: u64,
    /// The most memory for the whole process, in bytes.
    pub memory: usize,
    /// How the council decides. Its seat weights are the built-in members'; outside seats have their own.
    pub vote: Procedure,
    /// The rules, until a command or a record changes them. Without any they are Chinese, or inferred for a record.
    pub rules: Option<Rules>,
    /// The chance of winning under which it resigns; at 0 it never does.
    pub resign: f32,
    /// Whether to end games as people expect: no moves where nothing is at stake, and a pass only
    /// on the count that `final_score` gives. Otherwise the members play on until their own playouts
    /// find the game over. Japanese and Tromp-Taylor rules are always played with courtesy.
    pub courtesy: bool,
    /// Whether to think on the opponent's time.
    pub ponder: bool,
    /// Whether to show the vote on GoGui's board while it goes on.
    pub live_graphics: bool,
    /// The time that the connection may add to each move, under a game clock.
    pub lag: Duration,
    /// Where to append each vote as a line of JSON.
    pub minutes: Option<PathBuf>,
}

impl Options {
    /// The most built-in members.
    pub const MAX_MEMBERS: usize = 256;

    /// The longest time that an option can name.
    pub const MAX_TIME: Duration = Duration::from_secs(10_000_000);

    /// Reads a time in seconds.
    ///
    /// # Errors
    /// If it is not a number from 0 to [`MAX_TIME`](Self::MAX_TIME).
    pub fn seconds(text: &str) -> Result<Duration, &'static str> {
        let time = text.parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
        time.filter(|time| *time <= Self::MAX_TIME).ok_or("not a number of seconds from 0 to 10000000")
    }

    /// Reads a chance of winning.
    ///
    /// # Errors
    /// If it is not a number from 0 to 1.
    pub fn chance(text: &str) -> Result<f32, &'static str> {
        text.parse().ok().filter(|chance| (0.0..=1.0).contains(chance)).ok_or("not a number from 0 to 1")
    }

    /// The preset's values, with a member for each of the weights', every core and the seed 0.
    pub fn new(preset: Preset, weights: Option<Layers>) -> Self {
        let is_paper = preset == Preset::Paper;
        Self {
            settings: Settings::new(preset),
            members: weights.as_ref().map_or(10, |weights| weights.members().len()),
            weights,
            seats: Vec::new(),
            level: Level::FULL,
            playouts: NonZeroU64::new(20_000).filter(|_| is_paper),
            move_time: None,
            threads: thread::available_parallelism().unwrap_or(NonZeroUsize::MIN),
            seed: 0,
            memory: 1024 << 20,
            vote: Procedure::new(if is_paper { RuleName::Majority } else { RuleName::MajorityPooled }),
            rules: None,
            resign: 0.05,
            courtesy: !is_paper,
            ponder: false,
            live_graphics: false,
            lag: Duration::from_millis(100),
            minutes: None,
        }
    }
}

/// Why a player cannot be set up.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum OptionsError {
    /// There are too many members.
    #[error("{0} members are more than the limit of {max}", max = Options::MAX_MEMBERS)]
    TooManyMembers(usize),
    /// There is neither a built-in member nor an outside seat.
    #[error("a council needs a built-in member or a seat")]
    NoMembers,
    /// The outside engine of this name cannot start, for this reason.
    #[error("cannot seat {0}: {1}")]
    Seat(String, String),
    /// The memory does not hold the weights and a small tree.
    #[error("these members need at least {} MB of memory", .0.div_ceil(1 << 20))]
    TooLittleMemory(usize),
    /// The search cannot start.
    #[error(transparent)]
    Search(#[from] SearchError),
    /// The system refused a thread.
    #[error("cannot start a thread")]
    Thread(#[source] io::Error),
    /// The minutes file cannot be opened.
    #[error(transparent)]
    Minutes(#[from] MinutesError),
}
