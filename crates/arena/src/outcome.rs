//! How one game went, whatever the kind of game.

use std::collections::{BTreeMap, HashSet};
use std::fmt;
use std::ops::{Index, IndexMut, Not};
use std::time::Duration;

use serde::{Deserialize, Serialize};
use sodan_output::one_line;
use sodan_process::Process;

use crate::files::Format;

/// A game's place in its match, from 1. Games 1 and 2 are a pair, then 3 and 4.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub(crate) struct GameNumber(pub u32);

impl GameNumber {
    /// From 0.
    pub fn pair(self) -> u32 {
        (self.0 - 1) / 2
    }

    pub fn opens_pair(self) -> bool {
        self.0 % 2 == 1
    }
}

/// One of a match's two engines. `!side` is the other.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Side {
    First,
    Second,
}

impl Side {
    pub const ALL: [Self; 2] = [Self::First, Self::Second];

    pub fn name(self) -> &'static str {
        match self {
            Self::First => "first",
            Self::Second => "second",
        }
    }

    pub fn role(self) -> Role {
        self.into()
    }
}

/// What an engine does in a match. It displays as in `the first engine`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Role {
    First,
    Second,
    Referee,
}

impl Role {
    pub fn side(self) -> Option<Side> {
        Side::ALL.into_iter().find(|side| side.role() == self)
    }
}

impl From<Side> for Role {
    fn from(side: Side) -> Self {
        if side == Side::First { Self::First } else { Self::Second }
    }
}

impl fmt::Display for Role {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.side() {
            Some(side) => write!(f, "the {} engine", side.name()),
            None => f.write_str("the referee"),
        }
    }
}

impl Not for Side {
    type Output = Self;

    fn not(self) -> Self {
        match self {
            Self::First => Self::Second,
            Self::Second => Self::First,
        }
    }
}

/// One value for each side.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct BySide<T> {
    pub first: T,
    pub second: T,
}

impl<T> BySide<T> {
    pub fn from_fn(mut value: impl FnMut(Side) -> T) -> Self {
        Self { first: value(Side::First), second: value(Side::Second) }
    }

    pub fn try_from_fn<E>(mut value: impl FnMut(Side) -> Result<T, E>) -> Result<Self, E> {
        Ok(Self { first: value(Side::First)?, second: value(Side::Second)? })
    }
}

impl<T> Index<Side> for BySide<T> {
    type Output = T;

    fn index(&self, side: Side) -> &T {
        match side {
            Side::First => &self.first,
            Side::Second => &self.second,
        }
    }
}

impl<T> IndexMut<Side> for BySide<T> {
    fn index_mut(&mut self, side: Side) -> &mut T {
        match side {
            Side::First => &mut self.first,
            Side::Second => &mut self.second,
        }
    }
}

/// What decided a game.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum Ending {
    Resignation,
    /// By the runner, which needed no engine's opinion or got none to go by.
    Count,
    Agreement,
    Referee,
    /// Only in folders of version 1: the engines named different winners. It counts as a draw.
    Disputed,
    Checkmate,
    Repetition,
    PerpetualCheck,
    /// A win declared with an entered king.
    Declaration,
    /// A draw in shogi. Go is scored instead.
    MoveLimit,
    Crash,
    Hang,
    IllegalMove,
    /// It refused a legal move or another command, or its reply was not one.
    Protocol,
    Time,
}

impl Ending {
    pub fn is_forfeit(self) -> bool {
        self.is_breakdown() || matches!(self, Self::IllegalMove | Self::Time)
    }

    /// Whether it tells of the engine's set-up rather than of its play, and so is no result.
    pub fn is_breakdown(self) -> bool {
        matches!(self, Self::Crash | Self::Hang | Self::Protocol)
    }
}

impl fmt::Display for Ending {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Resignation => "resignation",
            Self::Count => "count",
            Self::Agreement => "agreement",
            Self::Referee => "referee",
            Self::Disputed => "disputed",
            Self::Checkmate => "checkmate",
            Self::Repetition => "repetition",
            Self::PerpetualCheck => "perpetual check",
            Self::Declaration => "declaration",
            Self::MoveLimit => "the move limit",
            Self::Crash => "crash",
            Self::Hang => "hang",
            Self::IllegalMove => "illegal move",
            Self::Protocol => "protocol error",
            Self::Time => "out of time",
        })
    }
}

/// Why an engine forfeits. It displays whole, for the terminal.
pub(crate) struct Fault {
    pub ending: Ending,
    /// In our own words, so that it may be stored.
    pub reason: String,
    /// What the engine wrote, which may hold a secret.
    pub words: String,
}

impl Fault {
    pub fn new(ending: Ending, reason: impl ToString) -> Self {
        Self { ending, reason: reason.to_string(), words: String::new() }
    }

    pub fn late(allowance: Duration) -> Self {
        Self::new(Ending::Time, format!("no move within the {:.1} s on its clock", allowance.as_secs_f64()))
    }

    pub fn crash(end: &sodan_process::Ending) -> Self {
        let how =
            end.status.map_or("closed its input or output".into(), |status| format!("ended ({status})"));
        Self::new(Ending::Crash, format!("the engine {how}"))
    }

    /// With the last three lines of `text`.
    pub fn quoting(self, text: &str) -> Self {
        let lines: Vec<_> = text.lines().filter(|line| !line.trim().is_empty()).collect();
        let last = one_line(lines[lines.len().saturating_sub(3)..].join(" / "));
        Self { words: if last.is_empty() { last } else { format!("; it wrote: {last:.600}") }, ..self }
    }
}

impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}{}", self.reason, self.words)
    }
}

/// What one side spent on a game. CPU times are `None` where the system does not tell.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Cost {
    /// The moves that it was asked for.
    pub moves: u32,
    pub wall_seconds: f64,
    /// From the end of the opening to the last move, pondering included.
    pub cpu_seconds: Option<f64>,
    pub startup_cpu_seconds: Option<f64>,
}

impl Cost {
    /// Counts all that the engine has used until now as start-up.
    pub fn starting(engine: &mut Process) -> Self {
        Self { startup_cpu_seconds: engine.cpu_time().map(|time| time.as_secs_f64()), ..Self::default() }
    }

    /// With the CPU time since then, and rounded for storing.
    pub fn so_far(self, engine: &mut Process) -> Self {
        let thinking =
            engine.cpu_time().zip(self.startup_cpu_seconds).map(|(now, then)| now.as_secs_f64() - then);
        let round = |seconds: f64| (seconds * 1e4).round() / 1e4;
        Self { cpu_seconds: thinking.map(round), wall_seconds: round(self.wall_seconds), ..self }
    }
}

/// A finished game, as it is stored.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Outcome {
    pub game: GameNumber,
    pub black: Side,
    /// `None` for a draw.
    pub winner: Option<Side>,
    /// As the record gives it, such as `B+R`.
    pub result: String,
    pub ending: Ending,
    /// What went wrong, if anything did.
    pub note: Option<String>,
    pub reached_move_limit: bool,
    /// Every move, with spaces between.
    pub moves: String,
    pub cost: BySide<Cost>,
}

impl Format for Outcome {
    const VERSION: u32 = 1;
}

/// The results of a match.
pub(crate) type Outcomes = BTreeMap<GameNumber, Outcome>;

/// The engine that has forfeited every game, once there are too many for chance.
pub(crate) fn broken_side(outcomes: &Outcomes) -> Option<Side> {
    const FEWEST: usize = 3;
    let always_forfeits = |&side: &Side| outcomes.values().all(|game| game.forfeiter() == Some(side));
    Side::ALL.into_iter().find(always_forfeits).filter(|_| outcomes.len() >= FEWEST)
}

/// The games seen so far. A copy of one is no further evidence.
#[derive(Clone, Debug, Default)]
pub(crate) struct Seen(HashSet<(Side, Option<Side>, blake3::Hash)>);

impl Seen {
    /// Whether no earlier game had the same colours, moves and winner.
    pub fn is_new(&mut self, game: &Outcome) -> bool {
        self.0.insert((game.black, game.winner, blake3::hash(game.moves.as_bytes())))
    }
}

impl Outcome {
    pub fn forfeiter(&self) -> Option<Side> {
        self.winner.filter(|_| self.ending.is_forfeit()).map(Side::not)
    }

    /// The first engine's score, doubled.
    pub fn half_points(&self) -> usize {
        match self.winner {
            Some(Side::First) => 2,
            None => 1,
            Some(Side::Second) => 0,
        }
    }
}
