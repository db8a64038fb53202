//! All that is needed to play one game, and what comes of it.

use std::time::Duration;

use sodan_process::Launch;

use crate::outcome::{BySide, GameNumber, Outcome, Side};
use crate::seed::Seed;

/// How long an engine has to write its files and go.
pub(crate) const FAREWELL: Duration = Duration::from_secs(5);

pub(crate) struct Fixture {
    pub game: GameNumber,
    pub black: Side,
    /// The same for all games.
    pub opening: Seed,
    /// From 0. A pair shares one, unless that would give the same game twice.
    pub opening_number: u32,
    pub players: BySide<Launch>,
    pub referee: Option<Launch>,
    /// Sodan itself, which settles the dead stones that nobody else can.
    pub counter: Launch,
    pub timeout: Duration,
}

pub(crate) struct Played {
    pub outcome: Outcome,
    pub record: String,
    /// What a forfeiting engine wrote. It is for the terminal, and is never stored.
    pub last_words: String,
}
