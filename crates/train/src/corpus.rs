//! The games to learn from or to judge on: how they are read, and where they are kept.

use std::collections::{BTreeMap, HashSet};
use std::ops::ControlFlow;
use std::path::{Path, PathBuf};

use rayon::prelude::*;
use sodan_records::{Entry, Exclusion, Filter};

use crate::example::Example;
use crate::spool::{Slot, Spool};
use crate::workspace::Claim;
use crate::{Error, Workspace};

/// So many bytes of text are parsed together.
const BATCH_BYTES: usize = 1 << 20;
/// What an entry takes beside its text.
const ENTRY_BYTES: usize = 2 << 10;
/// So many games are replayed together, to find their openings.
const BATCH_GAMES: usize = 256;
/// How many inputs a weights file names.
const NAMED_INPUTS: usize = 8;
/// A game's part of all lists, at their peak: the corpus's, the duplicates', the deck and a bag.
const LISTING_BYTES: usize = 96;
/// The part of the memory for moves. Contests are read forty times as often, and get the rest.
const MOVES_SHARE: f64 = 0.125;

/// Which games to take.
#[derive(Clone, Debug, Default)]
pub struct Intake {
    /// The sizes, ranks and handicaps that are wanted.
    pub filter: Filter,
    /// Whether a game is taken again when it is the same as an earlier one, up to symmetry.
    pub keeps_duplicates: bool,
}

/// What happens while a [`Corpus`] is read.
#[derive(Clone, Copy, Debug)]
pub enum Reading<'a> {
    /// A record has been dealt with.
    Record,
    /// A game is taken though it is damaged, or had to be guessed at.
    Warning {
        /// The record's name.
        name: &'a str,
        /// The first of its warnings.
        warning: &'a str,
    },
    /// A record is of no use.
    Skipped {
        /// The record's name.
        name: &'a str,
        /// A few words that are the same for every reason of this kind.
        kind: &'static str,
        /// What is wrong with it.
        reason: &'a str,
    },
}

/// What became of the records.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Counts {
    /// The records that were of no use.
    pub skipped: usize,
    /// The games that the filter left out, by the reason.
    pub excluded: BTreeMap<Exclusion, usize>,
    /// The games that were dropped as duplicates.
    pub duplicates: usize,
    /// The games that were taken with a warning.
    pub warned: usize,
}

/// A game's place in its corpus.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Listing {
    pub fingerprint: u64,
    slot: Slot,
}

/// At least one game, each with a move that is neither a pass nor a suicide.
#[derive(Debug)]
pub struct Corpus {
    pub(crate) games: Vec<Listing>,
    /// The inputs' names without their folders.
    pub(crate) inputs: String,
    /// The moves of all games that were read.
    pub(crate) moves: usize,
    spool: Spool,
    lists: Claim,
    counts: Counts,
}

enum Parsed {
    Game(Example, Option<String>),
    Excluded(Exclusion),
    Skipped(&'static str, String),
}

impl Parsed {
    fn of(entry: &Entry, filter: &Filter) -> Self {
        let record = match entry.parse() {
            Ok(record) => record,
            Err(reason) => return Self::Skipped(reason.kind(), reason.to_string()),
        };
        if let Some(exclusion) = filter.exclusion(&record) {
            return Self::Excluded(exclusion);
        }
        match Example::new(&record.game().before_edits()) {
            Some(game) => Self::Game(game, record.warnings().first().map(ToString::to_string)),
            None => Self::Skipped("no moves", "no stone is played, other than by suicide".to_owned()),
        }
    }
}

impl Corpus {
    /// Reads files, folders and archives. Records that are unreadable or have no move are skipped.
    ///
    /// # Errors
    /// If an input cannot be read, no game is left, or the workspace cannot hold the games.
    pub fn read(
        paths: &[PathBuf],
        intake: &Intake,
        workspace: &Workspace,
        mut observe: impl FnMut(Reading<'_>),
    ) -> Result<Self, Error> {
        let mut corpus = Self::empty(workspace);
        corpus.inputs = list(paths, |path| path.file_name().map_or(Path::new("."), Path::new));
        let mut seen = HashSet::new();
        let mut take = |entries: Vec<Entry>| {
            let parsed: Vec<_> = entries.par_iter().map(|entry| Parsed::of(entry, &intake.filter)).collect();
            for (name, parsed) in entries.iter().map(Entry::name).zip(parsed) {
                observe(Reading::Record);
                match parsed {
                    Parsed::Game(game, _) if !intake.keeps_duplicates && !seen.insert(game.fingerprint) => {
                        corpus.counts.duplicates += 1;
                    }
                    Parsed::Game(game, warning) => {
                        corpus.add(&game)?;
                        if let Some(warning) = &warning {
                            corpus.counts.warned += 1;
                            observe(Reading::Warning { name, warning });
                        }
                    }
                    Parsed::Excluded(exclusion) => *corpus.counts.excluded.entry(exclusion).or_default() += 1,
                    Parsed::Skipped(kind, reason) => {
                        corpus.counts.skipped += 1;
                        observe(Reading::Skipped { name, kind, reason: &reason });
                    }
                }
            }
            Ok::<_, Error>(())
        };
        let (mut batch, mut bytes, mut taken) = (Vec::new(), 0, Ok(()));
        sodan_records::scan(paths, |entry| {
            bytes += ENTRY_BYTES + entry.bytes();
            batch.push(entry);
            if bytes >= BATCH_BYTES {
                (taken, bytes) = (take(std::mem::take(&mut batch)), 0);
            }
            if taken.is_ok() { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
        })?;
        taken.and_then(|()| take(batch))?;
        if corpus.games.is_empty() {
            let (skipped, excluded) = (corpus.counts.skipped, corpus.counts.excluded.values().sum());
            return Err(Error::NoGames {
                inputs: sodan_output::one_line(list(paths, |path| path)),
                skipped,
                excluded,
            });
        }
        Ok(corpus)
    }

    fn empty(workspace: &Workspace) -> Self {
        let (spool, lists) = (Spool::new(workspace.claim(MOVES_SHARE)), workspace.claim(1.0));
        Self { games: Vec::new(), inputs: String::new(), moves: 0, spool, lists, counts: Counts::default() }
    }

    pub(crate) fn of(games: &[Example], workspace: &Workspace) -> Result<Self, Error> {
        let mut corpus = Self::empty(workspace);
        games.iter().try_for_each(|game| corpus.add(game))?;
        Ok(corpus)
    }

    fn add(&mut self, game: &Example) -> Result<(), Error> {
        if !self.lists.grow(LISTING_BYTES) {
            return Err(Error::TooManyGames(self.games()));
        }
        self.games.push(Listing { fingerprint: game.fingerprint, slot: self.spool.push(&game.words)? });
        self.moves += game.length();
        Ok(())
    }

    pub(crate) fn load<'a>(
        &self,
        games: impl IntoIterator<Item = &'a Listing>,
    ) -> Result<Vec<Example>, Error> {
        let load = |&Listing { fingerprint, slot }| {
            self.spool.read(slot, |words| Example { words: words.to_vec(), fingerprint })
        };
        games.into_iter().map(load).collect()
    }

    pub(crate) fn workspace(&self) -> &Workspace {
        &self.lists.workspace
    }

    /// The number of games.
    pub fn games(&self) -> usize {
        self.games.len()
    }

    /// What became of the other records.
    pub fn counts(&self) -> &Counts {
        &self.counts
    }

    /// These games less those that `other` has too, if any is left. Games count as the same if they agree
    /// in their first 60 moves, up to symmetry: copies of a record often end differently.
    ///
    /// # Errors
    /// If a workspace fails.
    pub fn without(mut self, other: &Self) -> Result<Option<Self>, Error> {
        let theirs: HashSet<_> = other.openings()?.into_iter().collect();
        let mut openings = self.openings()?.into_iter();
        self.games.retain(|_| openings.next().is_some_and(|opening| !theirs.contains(&opening)));
        Ok((!self.games.is_empty()).then_some(self))
    }

    fn openings(&self) -> Result<Vec<u64>, Error> {
        let mut openings = Vec::with_capacity(self.games());
        for batch in self.games.chunks(BATCH_GAMES) {
            openings.par_extend(self.load(batch)?.par_iter().map(Example::opening));
        }
        Ok(openings)
    }
}

/// Up to `most` of `items`, evenly spread.
pub(crate) fn spread<T>(items: &[T], most: usize) -> impl Iterator<Item = &T> {
    let count = items.len().min(most);
    (0..count).map(move |n| &items[n * items.len() / count])
}

fn list(paths: &[PathBuf], name: fn(&Path) -> &Path) -> String {
    let names: Vec<_> = paths.iter().take(NAMED_INPUTS).map(|path| name(path).to_string_lossy()).collect();
    match paths.len() - names.len() {
        0 => names.join(", "),
        more => format!("{} and {more} more", names.join(", ")),
    }
}
