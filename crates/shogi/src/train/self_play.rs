//! The searcher's games against itself.

use std::sync::Arc;

use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64;
use rsshogi::board::{Move32List, Position, generate_legal_all_move32};
use rsshogi::types::RepetitionState;

use crate::evaluation::{Noise, features};
use crate::search::{Finding, Searcher};
use crate::units::Value;
use crate::{Knowledge, Settings, Style, board};

/// Games differ by so many random first moves, and by a little noise.
const OPENING_MOVES: usize = 6;
const NOISE: u16 = 15;
const MAX_MOVES: usize = 250;
/// A game is over when the side to move is so far ahead or behind.
const DECIDED: i32 = 3000;
/// The share of each later position's target in that of the one before it.
const LAMBDA: f32 = 0.85;

pub(super) fn searcher(knowledge: &Arc<Knowledge>, settings: Settings, seed: u64, bytes: usize) -> Searcher {
    Searcher::new(knowledge, &settings, seed, bytes)
        .expect("full width needs no model, and the table is small")
}

/// Plays a game, and shows `visit` each position with what the search found in it.
pub(super) fn play(
    knowledge: &Arc<Knowledge>,
    seed: u64,
    mut nodes: u64,
    mut visit: impl FnMut(&mut Position, &Finding),
) {
    let style = if knowledge.models.is_some() { Style::Probability } else { Style::FullWidth };
    let mut searcher =
        searcher(knowledge, Settings { noise: Some(NOISE), ..Settings::of(style) }, seed, 1 << 20);
    let (mut position, mut random) = (board::start(), Pcg64::seed_from_u64(seed));
    for _ in 0..OPENING_MOVES {
        let mut moves = Move32List::new();
        generate_legal_all_move32(&position, &mut moves);
        moves.retain(|&mv| board::exchange(&position, mv) == Value(0));
        if !moves.is_empty() {
            position.apply_move32(moves.as_slice()[random.random_range(0..moves.len() as u32) as usize]);
        }
    }
    for _ in 0..MAX_MOVES {
        let Some(finding) = searcher.search(&mut position, &mut nodes) else { return };
        visit(&mut position, &finding);
        position.apply_move32(finding.line[0]);
        if finding.value.0.abs() >= DECIDED || position.repetition_state() == RepetitionState::Draw {
            return;
        }
    }
}

/// The position at the end of a best line, and the chance of winning that it should have been given.
pub(crate) struct Leaf {
    pub features: Box<[(u16, i8)]>,
    pub target: f32,
}

impl Leaf {
    pub fn of(position: &Position, target: f32) -> Self {
        let mut counts = std::collections::BTreeMap::<u16, i8>::new();
        features::describe(position, |feature, count| {
            *counts.entry(feature as u16).or_default() += count as i8
        });
        Self { features: counts.into_iter().filter(|&(_, count)| count != 0).collect(), target }
    }
}

/// A game's leaves, with the targets of TD-Leaf(lambda): what later searches made of the game.
pub(super) fn leaves(knowledge: &Arc<Knowledge>, seed: u64, nodes: u64) -> Vec<Leaf> {
    let mut plies = Vec::new();
    play(knowledge, seed, nodes, |position, finding| {
        finding.line.iter().for_each(|&mv| position.apply_move32(mv));
        let is_turned = finding.line.len() % 2 == 1;
        let value = knowledge.evaluation.of(position, Noise::default());
        // A line that ends in a mate or a repetition does not owe its value to its leaf.
        let gap = if is_turned { finding.value + value } else { finding.value - value };
        let is_source = gap.0.abs() <= 5 * i32::from(NOISE) && !position.is_in_check();
        plies.push((finding.value.chance().get(), is_source.then(|| (Leaf::of(position, 0.0), is_turned))));
        finding.line.iter().rev().for_each(|&mv| position.undo_move32(mv).expect("it was played"));
    });
    let mut later = None;
    let leaves = plies.into_iter().rev().filter_map(|(chance, leaf)| {
        let target = later.map_or(chance, |later: f32| (1.0 - LAMBDA) * chance + LAMBDA * (1.0 - later));
        later = Some(target);
        leaf.map(|(leaf, is_turned)| Leaf { target: if is_turned { 1.0 - target } else { target }, ..leaf })
    });
    leaves.collect()
}
