//! What one game says about the features: which won, and how often each was expected to.

use serde::{Deserialize, Serialize};
use sodan_knowledge::Pattern;
use sodan_knowledge::moves::{Extractor, Vocabulary};

use crate::example::Example;

/// A move that is less likely than this is counted as this likely, or not at all, by lot.
const GRAIN: f32 = 1.0 / 16.0;

/// One move's part in the evidence for each of its features.
#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
pub(super) struct Outcome {
    /// 1 if the move was played.
    pub won: f32,
    /// An unbiased estimate of its probability.
    pub expected: f32,
}

/// A game's played moves and a sample of their rivals.
#[derive(Default)]
pub(super) struct Sample {
    pub moves: Vec<(Pattern, Outcome)>,
    /// The number of each feature of these moves, and the move's index.
    pub features: Vec<(u32, u32)>,
}

impl Sample {
    /// Rates all moves of each position, and keeps about a dozen by systematic sampling.
    pub fn draw(&mut self, game: &Example, vocabulary: &Vocabulary, weights: &[f32]) {
        self.moves.clear();
        self.features.clear();
        let (mut strengths, mut kept) = (Vec::new(), Vec::new());
        // The probability that is owed to the sample, carried from move to move.
        let mut owed = GRAIN * (game.fingerprint >> 40) as f32 / (1 << 24) as f32;
        game.for_each_position(|board, color, played| {
            Extractor::with(board, color, |extractor| {
                strengths.clear();
                strengths.resize(extractor.candidates().len(), 1.0_f32);
                let products = &mut strengths[..];
                extractor.describe(vocabulary, extractor.candidates(), |index, features| {
                    products[index] *= features.iter().map(|&feature| weights[feature]).product::<f32>()
                });
                strengths.iter_mut().for_each(|strength| *strength = strength.clamp(1e-18, 1e18));
                let total: f32 = strengths.iter().sum();

                let first = self.moves.len();
                kept.clear();
                for (&candidate, strength) in extractor.candidates().iter().zip(&strengths) {
                    let (won, mut expected) = (candidate.point() == played, strength / total);
                    if !won && expected < GRAIN {
                        owed += expected;
                        if owed < GRAIN {
                            continue;
                        }
                        (owed, expected) = (owed - GRAIN, GRAIN);
                    }
                    kept.push(candidate);
                    self.moves.push((candidate.pattern(), Outcome { won: f32::from(won), expected }));
                }
                extractor.describe(vocabulary, &kept, |index, features| {
                    let present = features.iter().filter(|&&feature| feature != Vocabulary::NOTHING);
                    self.features.extend(present.map(|&feature| (feature as u32, (first + index) as u32)));
                });
            })
        });
    }
}
