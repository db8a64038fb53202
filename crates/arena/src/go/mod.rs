//! Go's part of a match: its settings, and one game over GTP.

mod clock;
mod game;
mod opening;
mod player;
mod rules;
mod scoring;

use std::fmt;
use std::path::Path;

use serde::{Deserialize, Serialize};
use sodan_go::{Color, Game, Komi, Rules, Setup, Size};

pub use self::clock::TimeControl;
use crate::Error;
use crate::as_text;
use crate::error::{leaves_moves, require};

/// The settings of a game of Go.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct GoSettings {
    /// The board's size.
    #[serde(with = "as_text")]
    pub size: Size,
    /// The points given to White.
    #[serde(with = "as_text")]
    pub komi: Komi,
    /// The rules that judge legality and count the board.
    #[serde(with = "as_text")]
    pub rules: Rules,
    /// Black's stones on the fixed places, or 0.
    pub handicap: usize,
    /// Each side's clock.
    pub time: Option<TimeControl>,
    /// A game this long is scored as it stands.
    pub max_moves: usize,
    /// The length of a random opening, if none are given.
    pub opening_moves: usize,
    /// Each as moves with spaces between.
    openings: Vec<String>,
}

impl GoSettings {
    /// An even game under Chinese rules with komi 7.5 and no clock, which opens with four random
    /// moves and has at most four moves for each point.
    pub fn new(size: Size) -> Self {
        Self {
            size,
            komi: Komi::default(),
            rules: Rules::default(),
            handicap: 0,
            time: None,
            max_moves: 4 * size.area(),
            opening_moves: 4,
            openings: Vec::new(),
        }
    }

    /// Takes the openings from a file, for the pairs to use in turn: one a line, as in `E5 C3`, or
    /// the games of an SGF file. Set the size first.
    ///
    /// # Errors
    /// If the file cannot be read, or holds no openings for this board.
    pub fn read_openings(&mut self, path: &Path) -> Result<(), Error> {
        self.openings = opening::read(path, self.size)?;
        self.opening_moves = 0;
        Ok(())
    }

    pub(crate) fn check(&self) -> Result<(), Error> {
        let most = Game::MAX_MOVES;
        require((1..=most).contains(&self.max_moves), format!("the move limit must be from 1 to {most}"))?;
        require(self.opening_moves <= 100, "a random opening has at most 100 moves")?;
        self.start()?;
        for moves in &self.openings {
            let game = self.after(moves)?;
            require(game.passes() < 2, format!("the opening {moves:.200} ends the game"))?;
        }
        let longest = self.openings.iter().map(|moves| moves.split_whitespace().count()).max();
        leaves_moves(longest.unwrap_or(self.opening_moves), self.max_moves)
    }

    /// The game after these moves, which spaces separate.
    pub(crate) fn after(&self, moves: &str) -> Result<Game, Error> {
        let mut game = self.start()?;
        opening::replay(&mut game, moves).map(|()| game)
    }

    /// The position before the opening.
    fn start(&self) -> Result<Game, Error> {
        let mut setup = Setup::new(self.size);
        (setup.komi, setup.rules) = (self.komi, self.rules);
        if self.handicap > 0 {
            setup.stones[Color::Black] = self.size.fixed_handicap(self.handicap).ok_or_else(|| {
                Error::settings(format!("size {} has no fixed handicap of {}", self.size, self.handicap))
            })?;
            setup.to_move = Color::White;
        }
        Game::from_setup(setup).map_err(Error::settings)
    }
}

/// A phrase, such as `9x9, chinese rules, komi 7.5, up to 4 random opening moves`.
impl fmt::Display for GoSettings {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{0}x{0}, {1} rules, komi {2}", self.size, self.rules, self.komi)?;
        if self.handicap > 0 {
            write!(f, ", handicap {}", self.handicap)?;
        }
        self.time.iter().try_for_each(|time| write!(f, ", clock {time}"))?;
        match self.openings.len() {
            0 => write!(f, ", up to {} random opening moves", self.opening_moves),
            given => write!(f, ", {given} given openings"),
        }
    }
}
