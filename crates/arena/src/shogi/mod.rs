//! Shogi's part of a match: its settings, and one game over USI.

mod clock;
mod diagram;
mod game;
mod options;
mod player;
mod record;

use std::fmt;
use std::num::NonZeroU64;
use std::path::Path;

use serde::{Deserialize, Serialize};
use sodan_usi::{Game, Kifu, Notation, Variant};

pub use self::clock::ShogiTime;
use crate::as_text;
use crate::error::{leaves_moves, require};
use crate::outcome::Side;
use crate::seed::Seed;
use crate::{Error, files};

/// The settings of a game of shogi.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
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
    /// Each as moves with spaces between, perhaps after `sfen`, a position and `moves`.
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
    /// perhaps after `startpos moves`, or after an SFEN and `moves`. Or they are the games of a KIF or CSA
    /// file, or of a folder.
    ///
    /// # Errors
    /// If the file cannot be read, or holds no openings.
    pub fn read_openings(&mut self, path: &Path) -> Result<(), Error> {
        let opening = |line: &String| {
            let is_preamble = |word: &&str| ["position", "startpos", "sfen", "moves"].contains(word);
            let words: Vec<_> = line.split_whitespace().skip_while(is_preamble).collect();
            let is_sfen = words.first().is_some_and(|word| word.contains('/'));
            format!("{}{}", if is_sfen { "sfen " } else { "" }, words.join(" "))
        };
        let lines = if path.is_dir() || Notation::of(path).is_some_and(|it| it != Notation::Usi) {
            Kifu::read(path, self.variant)
                .map_err(Error::settings)?
                .iter()
                .map(|it| it.game.to_string())
                .collect()
        } else {
            files::entries(&files::read(path)?)
        };
        self.openings = lines.iter().map(opening).collect();
        self.opening_moves = 0;
        if self.openings.is_empty() { Err(Error::content(path, "it holds no openings")) } else { Ok(()) }
    }

    pub(crate) fn check(&self) -> Result<(), Error> {
        let most = Game::MAX_MOVES;
        require((1..=most).contains(&self.max_moves), format!("the move limit must be from 1 to {most}"))?;
        require(self.opening_moves <= 100, "a random opening has at most 100 moves")?;
        require(self.time.is_some() || self.nodes.is_some(), "a shogi match needs --time or --nodes")?;
        for option in self.first_options.iter().chain(&self.second_options) {
            require(option.contains('='), "a USI option is not NAME=VALUE")?;
        }
        let mut longest = self.opening_moves;
        for opening in &self.openings {
            longest = longest.max(self.replay(opening)?.moves().len());
        }
        leaves_moves(longest, self.max_moves)
    }

    pub(crate) fn options(&self, side: Side) -> &[String] {
        if side == Side::First { &self.first_options } else { &self.second_options }
    }

    /// Moves with spaces between, perhaps after `sfen`, a position and `moves`.
    pub(crate) fn parse(&self, moves: &str) -> Result<Game, Error> {
        let start = if moves.starts_with("sfen ") { "" } else { "startpos moves " };
        Game::parse(&format!("{start}{moves}"), self.variant).map_err(Error::settings)
    }

    fn replay(&self, opening: &str) -> Result<Game, Error> {
        let wrong = |reason: &str| Error::settings(format!("the opening {opening:.200} fails: {reason}"));
        let game = self.parse(opening).map_err(|it| wrong(&it.to_string()))?;
        if game.variant() != self.variant {
            Err(wrong(&format!("it is {}, and the match is {}", game.variant(), self.variant)))
        } else if self.variant == Variant::Minishogi && !game.has_usual_start() {
            Err(wrong("a record of 5x5 shogi begins at the usual start, so give the opening as moves"))
        } else if game.is_mate_problem() {
            Err(wrong("a side has no king"))
        } else if game.outcome().is_some() {
            Err(wrong("the game is over"))
        } else {
            Ok(game)
        }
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
