//! The second pass: the shared weights, each member's accents, and a record of the progress.

use std::sync::Arc;

use rayon::prelude::*;
use serde::{Deserialize, Serialize};
use sodan_knowledge::moves::Level;
use sodan_knowledge::{MemberWeights, Pattern};

use super::learner::Learner;
use super::sample::{Outcome, Sample};
use crate::example::Example;

/// The most games between two steps, and so the most threads that can work.
const BATCH: usize = 16;
/// A batch is at most this part of the games before it, so that small collections get enough steps.
const BATCH_PART: usize = 64;
/// How often a game on a board under 16x16 counts, since such records are few.
const SMALL_BOARD_SHARE: f32 = 2.0;
/// The expected wins that a member's own weight for a pattern starts from.
const ACCENT_PRIOR: f32 = 30.0;
/// The points of the learning curve.
const STRETCHES: usize = 40;

/// How well the model foresaw a stretch of games, each just before it learned from it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Stretch {
    /// The games up to the end of the stretch.
    pub games: usize,
    pub positions: usize,
    /// The sum over those positions.
    pub log_likelihood: f64,
}

#[derive(Serialize, Deserialize)]
pub(super) struct Study {
    learner: Learner,
    /// By member and pattern.
    accents: Vec<Vec<Outcome>>,
    stretches: Vec<Stretch>,
    #[serde(skip)]
    samples: [Sample; BATCH],
}

impl Study {
    /// With each member's earlier weights, if it has any.
    pub fn new<'a>(learner: Learner, members: impl Iterator<Item = Option<&'a MemberWeights>>) -> Self {
        let accents = |earlier: Option<&MemberWeights>| {
            let accent = |pattern| earlier.map_or(1.0, |earlier| earlier.accent(pattern).weight());
            Pattern::all()
                .map(|it| Outcome { won: ACCENT_PRIOR * accent(it), expected: ACCENT_PRIOR })
                .collect()
        };
        Self {
            learner,
            accents: members.map(accents).collect(),
            stretches: vec![Stretch::default(); STRETCHES],
            samples: Default::default(),
        }
    }

    /// The size of the batch that follows so many games.
    pub fn batch_after(done: usize) -> usize {
        (done / BATCH_PART).clamp(1, BATCH)
    }

    /// Learns from the games from number `done` on, of `all`. `has` says whether a member's bag has a game.
    pub fn learn(&mut self, batch: &[Example], done: usize, all: usize, has: impl Fn(usize, usize) -> bool) {
        let Learner { vocabulary, weights, .. } = &self.learner;
        self.samples
            .par_iter_mut()
            .zip(batch)
            .for_each(|(sample, game)| sample.draw(game, vocabulary, weights));
        for ((index, game), sample) in (done..).zip(batch).zip(&self.samples) {
            self.learner.add(sample, if game.size().lines() < 16 { SMALL_BOARD_SHARE } else { 1.0 });
            for (_, accents) in self.accents.iter_mut().enumerate().filter(|&(member, _)| has(member, index))
            {
                for &(pattern, Outcome { won, expected }) in &sample.moves {
                    accents[pattern.index()].won += won;
                    accents[pattern.index()].expected += expected;
                }
            }
            let stretch = &mut self.stretches[index * STRETCHES / all];
            stretch.games = index + 1;
            for (_, played) in sample.moves.iter().filter(|(_, outcome)| outcome.won > 0.0) {
                stretch.positions += 1;
                stretch.log_likelihood += f64::from(played.expected).ln();
            }
        }
        self.learner.step(done as f32 / all as f32);
    }

    pub fn finish(mut self, members: &mut [MemberWeights]) -> Vec<Stretch> {
        let model = Arc::new(self.learner.finish());
        for (member, accents) in members.iter_mut().zip(self.accents) {
            let level = |sums: Outcome| Level::nearest(sums.won / sums.expected);
            *member =
                member.clone().with_move_model(model.clone(), |pattern| level(accents[pattern.index()]));
        }
        self.stretches.retain(|stretch| stretch.positions > 0);
        self.stretches
    }
}
