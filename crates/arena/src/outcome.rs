//! How one game went, whatever the kind of game.

use std::fmt;
use std::ops::{Index, IndexMut, Not};
use std::time::Duration;

use serde::{Deserialize, Serialize};
use sodan_process::Process;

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
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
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

    pub fn role(self) -> String {
        format!("the {} engine", self.name())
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
    /// The rules need nobody's opinion.
    Count,
    Agreement,
    Referee,
    /// The engines name different winners and no referee decided; it counts as a draw.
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
        matches!(self, Self::Crash | Self::Hang | Self::IllegalMove | Self::Protocol | Self::Time)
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

/// Why an engine forfeits.
pub(crate) struct Fault {
    pub ending: Ending,
    pub reason: String,
}

impl Fault {
    pub fn late(allowance: Duration) -> Self {
        let reason = format!("no move within the {:.1} s on its clock", allowance.as_secs_f64());
        Self { ending: Ending::Time, reason }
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

impl Outcome {
    /// The first engine's score, doubled.
    pub fn half_points(&self) -> usize {
        match self.winner {
            Some(Side::First) => 2,
            None => 1,
            Some(Side::Second) => 0,
        }
    }
}
