//! How often each pattern comes up in games.

use sodan_knowledge::{Features, Pattern};

use crate::{Corpus, Error};

/// The games that are in memory at once.
const WAVE: usize = 2048;

/// The evidence behind one pattern's weight.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Occurrences {
    /// How often a legal move had it.
    pub seen: u64,
    /// How often the played move had it.
    pub played: u64,
}

impl Occurrences {
    /// Of each pattern, in the order of [`Pattern::all`].
    ///
    /// # Errors
    /// If the corpus's workspace fails.
    pub fn count(corpus: &Corpus) -> Result<Vec<Self>, Error> {
        let mut counts = vec![Self::default(); Pattern::COUNT];
        for wave in corpus.games.chunks(WAVE) {
            for game in corpus.load(wave)? {
                game.for_each_numbered(|_, board, color, played| {
                    for (point, features) in
                        board.points().filter_map(|it| Some((it, Features::of(board, color, it)?)))
                    {
                        let count = &mut counts[features.pattern.index()];
                        (count.seen, count.played) =
                            (count.seen + 1, count.played + u64::from(point == played));
                    }
                });
            }
        }
        Ok(counts)
    }
}
