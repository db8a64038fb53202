//! Learns the probability models from the searcher's own results, and from game records.

use std::sync::Arc;

use crate::Game;
use rayon::prelude::*;
use rsshogi::board::Position;
use rsshogi::types::Move32;

use super::regression::Examples;
use super::self_play;
use crate::evaluation::{Evaluation, mix};
use crate::history::Hints;
use crate::probability::{DEPTHS, Model, Models, features};
use crate::search::{Finding, Supervisor};
use crate::units::Depth;
use crate::{Knowledge, Settings, Style, board};

/// The nodes a move of the games that supply the positions.
const GAME_NODES: u64 = 2000;
/// Every so many plies of a game a position is searched.
const SPACING: usize = 5;
/// Their depths, in turn. Each further ply takes several times as long.
const SCHEDULE: [i32; 8] = [4, 5, 4, 6, 4, 5, 4, DEPTHS as i32];
/// No one position may take longer.
const MOST_NODES: u64 = 2_000_000;
/// Shallow nodes are so many that only one in so many is kept, by remaining depth.
const THINNING: [u64; DEPTHS] = [4, 2, 1, 1, 1, 1, 1];
/// Bounds the examples that wait to be merged.
const WAVE: u64 = 32;

/// How well one model fits what it learned from.
#[derive(Clone, Debug, PartialEq)]
pub struct Fit {
    /// Which model it is.
    pub name: String,
    /// The positions that it learned from.
    pub positions: usize,
    /// The mean of `-log2 p` over their best moves.
    pub bits: f64,
}

/// Takes the best move of each node whose value a full-width search finds exactly.
struct Pupil<'a> {
    evaluation: &'a Evaluation,
    depth: Depth,
    examples: [Examples; DEPTHS],
}

impl Supervisor for Pupil<'_> {
    fn has_had_enough(&mut self, nodes: u64) -> bool {
        nodes >= MOST_NODES
    }

    fn goes_deeper(&mut self, finding: &Finding) -> bool {
        finding.depth < self.depth
    }

    fn learn(&mut self, position: &Position, depth: Depth, best: Move32, hints: &Hints<'_>) {
        let index = (depth.whole_plies() as usize).min(DEPTHS) - 1;
        if position.key().low_u64().is_multiple_of(THINNING[index]) {
            self.examples[index].add(position, best, self.evaluation, Some(hints));
        }
    }
}

fn study_game(knowledge: &Arc<Knowledge>, seed: u64) -> [Examples; DEPTHS] {
    let mut pupil =
        Pupil { evaluation: &knowledge.evaluation, depth: Depth(0), examples: Default::default() };
    let mut searcher = self_play::searcher(knowledge, Settings::of(Style::FullWidth), seed, 8 << 20);
    let mut ply = (mix(seed) >> 48) as usize;
    self_play::play(knowledge, seed, GAME_NODES, |position, _| {
        ply += 1;
        if ply.is_multiple_of(SPACING) {
            pupil.depth = Depth::PLY * SCHEDULE[ply / SPACING % SCHEDULE.len()];
            searcher.search(position, &mut pupil);
        }
    });
    pupil.examples
}

fn study_record(game: &Game, evaluation: &Evaluation) -> Examples {
    let mut examples = Examples::default();
    let Some(mut position) = board::position(game) else { return examples };
    for &mv in game.moves().iter().rev() {
        position.undo_move(mv.on_board(game.variant())).expect("it was played");
        examples.add(&position, position.move32_from_move(mv.on_board(game.variant())), evaluation, None);
    }
    examples
}

/// Gives `knowledge` new models: one for each remaining depth from positions of so many `games` of its
/// own, and one from `records`; with none, any old model of records stays. `progress` is told of each game.
pub fn learn_probabilities(
    knowledge: &mut Knowledge,
    games: u64,
    records: &[Game],
    seed: u64,
    progress: impl Fn() + Sync,
) -> Vec<Fit> {
    let (teacher, mut by_depth) = (Arc::new(knowledge.clone()), <[Examples; DEPTHS]>::default());
    for first in (0..games).step_by(WAVE as usize) {
        let study = |game: u64| (study_game(&teacher, mix(!seed).wrapping_add(game)), progress()).0;
        for examples in (first..games.min(first + WAVE)).into_par_iter().map(study).collect::<Vec<_>>() {
            by_depth.iter_mut().zip(examples).for_each(|(all, part)| all.merge(part));
        }
    }
    let mut fits = Vec::new();
    let mut fit = |name: String, examples: &Examples, centre: &Model| {
        let (model, bits) = examples.fit(centre);
        fits.push(Fit { name, positions: examples.positions, bits });
        model
    };
    // Deep examples are few, so each model starts from the one before.
    let mut series = |kind: &str, by_depth: &[Examples; DEPTHS]| {
        let mut model = vec![0.0; features::COUNT];
        std::array::from_fn(|index| {
            model = fit(format!("depth {}{kind}", index + 1), &by_depth[index], &model);
            model.clone()
        })
    };
    let informed = series("", &by_depth);
    let plain = series(", without killer and history", &by_depth.each_ref().map(Examples::plain));
    let recorded = (!records.is_empty()).then(|| {
        let mut examples = Examples::default();
        records.iter().for_each(|game| examples.merge(study_record(game, &teacher.evaluation)));
        fit("records".into(), &examples, &vec![0.0; features::COUNT])
    });
    let kept = knowledge.models.take().and_then(|models| models.records);
    knowledge.models = Some(Models { informed, plain, records: recorded.or(kept) });
    knowledge
        .provenance
        .push(format!("probabilities: {games} own games, {} records, seed {seed}", records.len()));
    fits
}
