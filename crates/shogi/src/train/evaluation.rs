//! Fits the evaluation to the searcher's own games, a generation at a time.

use std::collections::VecDeque;
use std::sync::Arc;

use crate::Score;
use rand::SeedableRng;
use rand::seq::SliceRandom;
use rand_pcg::Pcg64;
use rayon::prelude::*;

use super::self_play::{self, Leaf};
use crate::Knowledge;
use crate::evaluation::{Evaluation, features, mix};

/// The most recent leaves, which are all that is learned from.
const WINDOW: usize = 400_000;
const EPOCHS: usize = 6;
/// AdaGrad's first step, in centipawns, and the squared gradients that a weight starts with.
const STEP: f32 = 12.0;
const INERTIA: f32 = 1.0;
/// Draws all weights but material's to 0: a centipawn weighs as much as this sum of errors.
const PRIOR: f32 = 0.3;

/// Plays games with the latest weights, and fits them again.
pub struct EvaluationTrainer {
    knowledge: Arc<Knowledge>,
    leaves: VecDeque<Leaf>,
    seed: u64,
    nodes: u64,
    games: u64,
}

/// How one generation went.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Generation {
    /// The positions that its games added.
    pub positions: usize,
    /// The root of the mean squared error in their chances of winning, before they were learned from.
    pub error: f32,
}

impl EvaluationTrainer {
    /// Goes on from `knowledge`, with games of so many `nodes` a move.
    pub fn new(mut knowledge: Knowledge, nodes: u64, seed: u64) -> Self {
        knowledge.provenance.push(String::new());
        Self { knowledge: Arc::new(knowledge), leaves: VecDeque::new(), seed, nodes, games: 0 }
    }

    /// Plays so many more games, and learns from them and the ones before.
    pub fn generation(&mut self, games: u64) -> Generation {
        let game =
            |number: u64| self_play::leaves(&self.knowledge, mix(self.seed).wrapping_add(number), self.nodes);
        let fresh: Vec<_> = (self.games..self.games + games).into_par_iter().flat_map_iter(game).collect();
        let weights: Vec<f32> = self.knowledge.evaluation.0.iter().copied().map(f32::from).collect();
        let squares: f32 = fresh.iter().map(|leaf| error(&weights, leaf).powi(2)).sum();
        let generation =
            Generation { positions: fresh.len(), error: (squares / fresh.len().max(1) as f32).sqrt() };
        self.leaves.extend(fresh);
        self.leaves.drain(..self.leaves.len().saturating_sub(WINDOW));
        self.games += games;

        let knowledge = Arc::make_mut(&mut self.knowledge);
        knowledge.evaluation =
            fit(&knowledge.evaluation, self.leaves.iter().collect(), self.seed ^ self.games);
        let note =
            format!("evaluation: {} own games at {} nodes, seed {}", self.games, self.nodes, self.seed);
        *knowledge.provenance.last_mut().expect("one was added") = note;
        generation
    }

    /// The knowledge with the latest weights.
    pub fn knowledge(&self) -> &Knowledge {
        &self.knowledge
    }
}

/// By how much the weights overrate the leaf's chance of winning.
fn error(weights: &[f32], leaf: &Leaf) -> f32 {
    let value: f32 =
        leaf.features.iter().map(|&(feature, count)| weights[usize::from(feature)] * f32::from(count)).sum();
    1.0 / (1.0 + libm::expf(-value / Score::DEFAULT_SCALE as f32)) - leaf.target
}

/// Logistic regression by AdaGrad. The result is the mean of the later epochs' weights.
pub(crate) fn fit(start: &Evaluation, mut leaves: Vec<&Leaf>, seed: u64) -> Evaluation {
    let mut weights: Vec<f32> = start.0.iter().copied().map(f32::from).collect();
    let (mut squares, mut uses) = (vec![INERTIA; features::COUNT], vec![0.0_f32; features::COUNT]);
    leaves.iter().flat_map(|leaf| &leaf.features).for_each(|&(feature, _)| uses[usize::from(feature)] += 1.0);
    // Each use of a weight carries its share of the prior.
    let share = |(feature, uses): (usize, f32)| {
        if feature < features::HAND_COUNT { 0.0 } else { PRIOR / uses.max(1.0) }
    };
    let decays: Vec<_> = uses.into_iter().enumerate().map(share).collect();
    let (mut random, mut sums) = (Pcg64::seed_from_u64(seed), vec![0.0; features::COUNT]);
    for epoch in 0..EPOCHS {
        leaves.shuffle(&mut random);
        for leaf in &leaves {
            let error = error(&weights, leaf);
            for (feature, count) in
                leaf.features.iter().map(|&(feature, count)| (usize::from(feature), count))
            {
                let gradient = error * f32::from(count) + decays[feature] * weights[feature];
                squares[feature] += gradient * gradient;
                weights[feature] -= STEP * gradient / squares[feature].sqrt();
            }
        }
        if epoch >= EPOCHS / 2 {
            sums.iter_mut().zip(&weights).for_each(|(sum, weight)| *sum += weight);
        }
    }
    Evaluation(sums.into_iter().map(|sum| (sum / (EPOCHS - EPOCHS / 2) as f32).round() as i16).collect())
}
