//! Shogi's part of a match: its settings, and one game over USI.

mod clock;
mod game;
mod player;
mod record;

use std::fmt;
use std::num::NonZeroU64;
use std::path::Path;

use serde::{Deserialize, Serialize};
use sodan_usi::{Game, Variant};

pub use self::clock::ShogiTime;
use crate::error::require;
use crate::seed::Seed;
use crate::settings::as_text;
use crate::{Error, files};

/// The settings of a game of shogi.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct ShogiSettings {
    /// 9x9 or 5x5.
    #[serde(with = "as_text")]
    pub variant: Variant,
    /// Each side's clock.
    pub time: Option<ShogiTime>,
    /// The nodes that each `go` allows. This, a clock or both must be set.
    pub nodes: Option<NonZeroU64>,
    /// The first engine's USI options, each as `NAME=VALUE`.
    pub first_options: Vec<String>,
    /// The second engine's.
    pub second_options: Vec<String>,
    /// A game this long is drawn.
    pub max_moves: usize,
    /// The length of a random opening, if none are given.
    pub opening_moves: usize,
    /// Each as moves with spaces between.
    openings: Vec<String>,
}

impl ShogiSettings {
    /// A game that opens with four random moves and is drawn after 320. It has no budget yet.
    pub fn new(variant: Variant) -> Self {
        let (first_options, second_options, openings) = Default::default();
        let (time, nodes) = (None, None);
        Self {
            variant,
            time,
            nodes,
            first_options,
            second_options,
            max_moves: 320,
            opening_moves: 4,
            openings,
        }
    }

    /// Takes the openings from a file, for the pairs to use in turn: one a line, as in `7g7f 3c3d`,
    /// perhaps after `startpos moves`.
    ///
    /// # Errors
    /// If the file cannot be read, or holds no openings.
    pub fn read_openings(&mut self, path: &Path) -> Result<(), Error> {
        let bytes = files::read(path)?;
        let moves = |line: &str| {
            let words = line.split('#').next().unwrap_or_default().split_whitespace();
            words
                .skip_while(|word| ["position", "startpos", "moves"].contains(word))
                .collect::<Vec<_>>()
                .join(" ")
        };
        let text = String::from_utf8_lossy(&bytes);
        self.openings =
            text.trim_start_matches('\u{feff}').lines().map(moves).filter(|it| !it.is_empty()).collect();
        self.opening_moves = 0;
        if self.openings.is_empty() { Err(Error::content(path, "it holds no openings")) } else { Ok(()) }
    }

    pub(crate) fn check(&self) -> Result<(), Error> {
        let most = Game::MAX_MOVES;
        require((1..=most).contains(&self.max_moves), format!("the move limit must be from 1 to {most}"))?;
        require(self.opening_moves <= 100, "a random opening has at most 100 moves")?;
        require(self.time.is_some() || self.nodes.is_some(), "a shogi match needs --time or --nodes")?;
        for option in self.first_options.iter().chain(&self.second_options) {
            require(option.contains('='), format!("the option {option:?} is not NAME=VALUE"))?;
        }
        self.openings.iter().try_for_each(|moves| self.replay(moves).map(drop))
    }

    fn replay(&self, moves: &str) -> Result<Game, Error> {
        Game::parse(&format!("startpos moves {moves}"), self.variant)
            .map_err(|error| Error::settings(format!("the opening {moves:.200} fails: {error}")))
    }

    /// The position in which the engines take over.
    fn opening(&self, seed: Seed, number: u32) -> Result<Game, Error> {
        if !self.openings.is_empty() {
            return self.replay(&self.openings[number as usize % self.openings.len()]);
        }
        let mut game = Game::new(self.variant);
        for turn in 0..self.opening_moves {
            // Sorted, so that a stored match does not depend on the order of the move generator.
            let mut moves = game.legal_moves();
            moves.sort_by_cached_key(ToString::to_string);
            if game.outcome().is_none() {
                let drawn = moves[seed.child(number.into()).child(turn as u64).below(moves.len())];
                game.play(drawn).map_err(Error::settings)?;
            }
        }
        Ok(game)
    }
}

/// A phrase, such as `shogi, clock 60+1, 4 random opening moves`.
impl fmt::Display for ShogiSettings {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.variant.fmt(f)?;
        self.time.iter().try_for_each(|time| write!(f, ", clock {time}"))?;
        self.nodes.iter().try_for_each(|nodes| write!(f, ", {nodes} nodes a move"))?;
        self.first_options.iter().try_for_each(|option| write!(f, ", {option} for the first"))?;
        self.second_options.iter().try_for_each(|option| write!(f, ", {option} for the second"))?;
        match self.openings.len() {
            0 => write!(f, ", {} random opening moves", self.opening_moves),
            given => write!(f, ", {given} given openings"),
        }
    }
}
