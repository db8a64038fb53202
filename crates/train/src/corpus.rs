//! The games to learn from or to judge on, kept as bare moves.

use std::collections::HashSet;
use std::ops::ControlFlow;
use std::path::{Path, PathBuf};

use rayon::prelude::*;
use sodan_go::fast::{Board, FULL, Point};
use sodan_go::{Color, Game, Move, Rules, Setup, Size};
use sodan_records::Entry;

use crate::Error;

/// How many records are parsed together.
const BATCH: usize = 256;
/// How many inputs a weights file names.
const NAMED_INPUTS: usize = 8;

/// What happens while a [`Corpus`] is read.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Reading<'a> {
    /// A game was read.
    Game,
    /// A record is of no use.
    Skipped {
        /// The record's name.
        name: &'a str,
        /// What is wrong with it.
        reason: &'a str,
    },
}

/// A game without its board and history, which take ten times the memory.
#[derive(Clone, Debug)]
pub(crate) struct Example {
    setup: Setup,
    moves: Box<[(Color, Move)]>,
    /// The same for a game and its turned or mirrored copies.
    pub fingerprint: u64,
}

impl Example {
    /// The example, if the game has a move to learn from.
    pub fn new(game: &Game) -> Option<Self> {
        let mut setup = game.setup().clone();
        // The most permissive rules, since the moves have been checked already.
        setup.rules = Rules::TrompTaylor;
        let has_stone = game.moves().iter().any(|&(_, played)| played != Move::Pass);
        let fingerprint = sodan_records::fingerprint(game);
        has_stone.then(|| Self { setup, moves: game.moves().into(), fingerprint })
    }

    pub fn size(&self) -> Size {
        self.setup.size
    }

    /// The number of moves.
    pub fn length(&self) -> usize {
        self.moves.len()
    }

    /// Shows each position, its mover, and the move played. Passes and suicides have
    /// no features, and are left out.
    pub fn for_each_position(&self, mut visit: impl FnMut(&Board<FULL>, Color, Point<FULL>)) {
        let mut game = Game::from_setup(self.setup.clone()).expect("the setup came from a game");
        for &(color, played) in &self.moves {
            let board = game.board();
            let point = played.vertex().and_then(|at| board.point(at));
            if let Some(point) = point.filter(|&point| board.is_legal(color, point)) {
                visit(board, color, point);
            }
            game.replay(color, played).expect("the move was played before");
        }
    }
}

/// At least one game, each with a stone played.
#[derive(Clone, Debug)]
pub struct Corpus {
    pub(crate) games: Vec<Example>,
    /// The inputs' names without their folders.
    pub(crate) inputs: String,
    skipped: usize,
    duplicates: usize,
}

impl Corpus {
    /// Reads files, folders and archives. Records that are unreadable or have no move are skipped.
    ///
    /// # Errors
    /// If an input cannot be read, or no game is left.
    pub fn read(paths: &[PathBuf], mut observe: impl FnMut(Reading<'_>)) -> Result<Self, Error> {
        let inputs = list(paths, |path| path.file_name().map_or(Path::new("."), Path::new));
        let mut corpus = Self { games: Vec::new(), inputs, skipped: 0, duplicates: 0 };
        let mut batch = Vec::new();
        sodan_records::scan(paths, |entry| {
            batch.push(entry);
            if batch.len() == BATCH {
                corpus.add(&std::mem::take(&mut batch), &mut observe);
            }
            ControlFlow::Continue(())
        })?;
        corpus.add(&batch, &mut observe);
        if corpus.games.is_empty() {
            return Err(Error::NoGames { inputs: list(paths, |path| path), skipped: corpus.skipped });
        }
        Ok(corpus)
    }

    fn add(&mut self, entries: &[Entry], observe: &mut impl FnMut(Reading<'_>)) {
        let parse = |entry: &Entry| {
            let record = entry.parse().map_err(|reason| reason.to_string())?;
            Example::new(record.game()).ok_or_else(|| "no stone is played".to_owned())
        };
        let parsed: Vec<_> = entries.par_iter().map(parse).collect();
        for (entry, parsed) in entries.iter().zip(parsed) {
            match parsed {
                Ok(game) => {
                    self.games.push(game);
                    observe(Reading::Game);
                }
                Err(reason) => {
                    self.skipped += 1;
                    observe(Reading::Skipped { name: entry.name(), reason: &reason });
                }
            }
        }
    }

    pub(crate) fn of(games: Vec<Example>) -> Self {
        Self { games, inputs: String::new(), skipped: 0, duplicates: 0 }
    }

    /// Keeps only the first of the games that are the same up to symmetry.
    #[must_use]
    pub fn without_duplicates(mut self) -> Self {
        let (before, mut seen) = (self.games(), HashSet::new());
        self.games.retain(|game| seen.insert(game.fingerprint));
        self.duplicates += before - self.games();
        self
    }

    /// The number of games.
    pub fn games(&self) -> usize {
        self.games.len()
    }

    /// The number of records that were of no use.
    pub fn skipped(&self) -> usize {
        self.skipped
    }

    /// The number of games that were dropped as duplicates.
    pub fn duplicates(&self) -> usize {
        self.duplicates
    }

    /// How many of these games `other` has too, up to symmetry.
    pub fn games_also_in(&self, other: &Self) -> usize {
        let theirs: HashSet<_> = other.games.iter().map(|game| game.fingerprint).collect();
        self.games.iter().filter(|game| theirs.contains(&game.fingerprint)).count()
    }
}

fn list(paths: &[PathBuf], name: fn(&Path) -> &Path) -> String {
    let names: Vec<_> = paths.iter().take(NAMED_INPUTS).map(|path| name(path).to_string_lossy()).collect();
    match paths.len() - names.len() {
        0 => names.join(", "),
        more => format!("{} and {more} more", names.join(", ")),
    }
}
