//! Where the games come from, batch by batch.

use std::collections::BTreeMap;
use std::num::NonZeroUsize;

use rand::seq::index;
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64;
use serde_json::json;
use sodan_go::{Game, Size};

use crate::labels::self_play::{self, nearest_komi};
use crate::labels::{Error, LabelledGame, Teacher};

/// The number of a batch of games, from 0. A batch depends only on its source, its seed and this.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Batch(pub u32);

impl Batch {
    /// The games in a batch.
    pub const GAMES: u32 = 20;
}

/// Games from records. A copy of one that is there already, also turned or mirrored, is dropped.
///
/// They are in the order of their fingerprints, so the batches done so far are a fair sample.
#[derive(Debug, Default)]
pub struct Collection(BTreeMap<u64, LabelledGame>);

impl Collection {
    /// Adds a game, with its komi rounded to half a point.
    pub fn add(&mut self, game: &Game) {
        self.0.entry(sodan_records::fingerprint(game)).or_insert_with(|| {
            let mut setup = game.setup().clone();
            // The teacher is shown the game as it is stored, and the format does not say what is a handicap.
            (setup.komi, setup.is_handicap) = (nearest_komi(setup.komi.points()), false);
            LabelledGame { setup, moves: game.moves().to_vec(), labels: Vec::new() }
        });
    }

    /// Whether it has no game.
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// A source that labels so many `positions` of each game, drawn at random.
    pub fn into_source(self, positions: usize) -> Source {
        let digest = self.0.keys().fold(0, |digest, key| digest ^ key);
        Source::Records { games: self.0.into_values().collect(), digest, positions }
    }
}

/// The games to label.
#[derive(Debug)]
pub enum Source {
    /// The teacher's own, with every position labelled.
    SelfPlay {
        /// The batches take them in turn.
        sizes: Vec<Size>,
        /// After how many a game is broken off, if at all.
        moves: Option<NonZeroUsize>,
    },
    /// A [`Collection`].
    Records {
        /// The games, with no labels yet.
        games: Vec<LabelledGame>,
        /// What tells this collection from another.
        digest: u64,
        /// How many positions of each are labelled.
        positions: usize,
    },
}

impl Source {
    /// How many games it has, unless they never end.
    pub fn games(&self) -> Option<usize> {
        match self {
            Self::SelfPlay { .. } => None,
            Self::Records { games, .. } => Some(games.len()),
        }
    }

    pub(crate) fn description(&self) -> serde_json::Value {
        match self {
            Self::SelfPlay { sizes, moves } => {
                json!({ "sizes": sizes.iter().map(|it| it.lines()).collect::<Vec<_>>(), "moves": moves })
            }
            Self::Records { games, digest, positions } => {
                json!({ "records": games.len(), "digest": format!("{digest:016x}"), "positions": positions })
            }
        }
    }

    pub(crate) fn label(
        &self,
        teacher: &mut dyn Teacher,
        seed: u64,
        Batch(batch): Batch,
    ) -> Result<Vec<LabelledGame>, Error> {
        let random = &mut Pcg64::seed_from_u64(seed.rotate_left(32) ^ u64::from(batch));
        match self {
            Self::SelfPlay { sizes, moves } => {
                let size = sizes[batch as usize % sizes.len()];
                let moves = moves.map_or(usize::MAX, NonZeroUsize::get);
                let games = (0..Batch::GAMES).map(|_| self_play::play(teacher, size, moves, random));
                Ok(games.collect::<Result<Vec<_>, _>>()?.concat())
            }
            Self::Records { games, positions, .. } => {
                let games = games.chunks(Batch::GAMES as usize).nth(batch as usize).unwrap_or_default();
                games.iter().map(|game| sample(teacher, game, *positions, random)).collect()
            }
        }
    }
}

fn sample(
    teacher: &mut dyn Teacher,
    record: &LabelledGame,
    positions: usize,
    random: &mut Pcg64,
) -> Result<LabelledGame, Error> {
    let count = record.moves.len() + 1;
    let mut chosen = index::sample(random, count, positions.min(count)).into_vec();
    chosen.sort_unstable();
    let mut game = Game::from_setup(record.setup.clone()).expect("it came from a game");
    let mut labels = Vec::new();
    for played in chosen {
        let next = &record.moves[game.moves().len()..played];
        // After two passes a teacher thinks of another phase of the game.
        if !next.iter().all(|&(color, mv)| game.replay(color, mv).is_ok() && game.passes() < 2) {
            break;
        }
        labels.extend(teacher.label(&game, random.random_range(0..8))?.map(|label| (played, label)));
    }
    // With all its moves, it is known for its record.
    Ok(LabelledGame { labels, ..record.clone() })
}
