//! Trains the tree's move model in two passes over the games, with tables of bounded size.
//!
//! The first pass harvests the shapes, and the second learns the weights. Each takes the games in
//! small batches and in order, and keeps nothing of them.

mod harvest;
mod learner;
mod sample;

use std::sync::Arc;

use rayon::prelude::*;
use sodan_knowledge::Pattern;
use sodan_knowledge::moves::{Level, MoveModel, Vocabulary};

use self::harvest::Harvest;
use self::learner::Learner;
use self::sample::{Outcome, Sample};
use crate::corpus::Example;

/// The most games between two steps, and so the most threads that can work.
const BATCH: usize = 16;
/// A batch is at most this part of the games before it, so that small collections get enough steps.
const BATCH_PART: usize = 64;
/// How often a game on a board under 16x16 counts, since such records are few.
const SMALL_BOARD_SHARE: f32 = 2.0;
/// Smaller collections get smaller tables.
const MOVES_PER_BUCKET: usize = 60;
/// With three bytes for each of their slots, they leave a file under 8 MB.
const MAX_BUCKETS: usize = 200_000;
const MAX_TABLE_BITS: u32 = 18;
/// The wins, all expected, that a member's own weight for a pattern starts from.
const ACCENT_PRIOR: f32 = 30.0;

/// The shared model, and each member's own weights for the patterns.
pub(crate) struct Learned {
    pub model: Arc<MoveModel>,
    pub accents: Vec<Vec<Level>>,
}

/// Learns from all of `games`. `bags` has each member's indices into them, ascending; those games
/// should come last, when the model is nearly finished. `progress` is told of each game twice.
pub(crate) fn train(games: &[&Example], bags: &[Vec<usize>], mut progress: impl FnMut()) -> Learned {
    let moves: usize = games.iter().map(|game| game.length()).sum();
    let mut harvest = Harvest::new((moves / MOVES_PER_BUCKET).clamp(64, MAX_BUCKETS));
    for batch in games.chunks(4 * BATCH) {
        harvest.count(batch);
        batch.iter().for_each(|_| progress());
    }
    let table_bits = (moves / 8).max(1).ilog2().clamp(10, MAX_TABLE_BITS);
    let vocabulary = Vocabulary::new(table_bits, harvest.finish()).expect("the sizes are in range");

    let mut learner = Learner::new(vocabulary);
    let mut accents =
        vec![vec![Outcome { won: ACCENT_PRIOR, expected: ACCENT_PRIOR }; Pattern::COUNT]; bags.len()];
    let mut samples: [Sample; BATCH] = Default::default();
    let mut done = 0;
    while done < games.len() {
        let batch = &games[done..games.len().min(done + (done / BATCH_PART).clamp(1, BATCH))];
        let Learner { vocabulary, weights, .. } = &learner;
        samples.par_iter_mut().zip(batch).for_each(|(sample, game)| sample.draw(game, vocabulary, weights));
        for ((index, game), sample) in (done..).zip(batch).zip(&samples) {
            learner.add(sample, if game.size().lines() < 16 { SMALL_BOARD_SHARE } else { 1.0 });
            for (accent, _) in
                accents.iter_mut().zip(bags).filter(|(_, bag)| bag.binary_search(&index).is_ok())
            {
                for &(pattern, Outcome { won, expected }) in &sample.moves {
                    accent[pattern.index()].won += won;
                    accent[pattern.index()].expected += expected;
                }
            }
            progress();
        }
        learner.step(done as f32 / games.len() as f32);
        done += batch.len();
    }
    let levels =
        |accent: Vec<Outcome>| accent.iter().map(|sums| Level::nearest(sums.won / sums.expected)).collect();
    Learned { model: Arc::new(learner.finish()), accents: accents.into_iter().map(levels).collect() }
}
