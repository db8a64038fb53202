//! Logistic regression on moves whose features are present or absent.

use std::collections::BTreeMap;

use arrayvec::ArrayVec;
use rsshogi::board::{Move32List, Position, generate_legal_all_move32};
use rsshogi::types::Move32;

use crate::board::is_pointless;
use crate::evaluation::Evaluation;
use crate::history::Hints;
use crate::probability::{Model, features};

const SWEEPS: usize = 40;
/// The precision of the prior on each weight.
const PRIOR: f64 = 1.0;

type Row = ArrayVec<u8, 16>;

/// For each set of features, the moves that had it and those among them that were best.
#[derive(Clone, Debug, Default)]
pub(crate) struct Examples {
    rows: BTreeMap<Row, [u64; 2]>,
    pub positions: usize,
}

impl Examples {
    /// Adds every move that the search would try.
    pub fn add(
        &mut self,
        position: &Position,
        best: Move32,
        evaluation: &Evaluation,
        hints: Option<&Hints<'_>>,
    ) {
        let mut moves = Move32List::new();
        generate_legal_all_move32(position, &mut moves);
        for &mv in moves.iter().filter(|&&mv| !is_pointless(position, mv)) {
            let mut row = Row::new();
            features::describe(position, mv, evaluation, hints, |feature| row.push(feature as u8));
            self.count(row, [1, u64::from(mv == best)]);
        }
        self.positions += 1;
    }

    pub fn count(&mut self, row: Row, [moves, best]: [u64; 2]) {
        let counts = self.rows.entry(row).or_default();
        *counts = [counts[0] + moves, counts[1] + best];
    }

    pub fn merge(&mut self, other: Self) {
        other.rows.into_iter().for_each(|(row, counts)| self.count(row, counts));
        self.positions += other.positions;
    }

    /// The same without the features that come from the search.
    pub fn plain(&self) -> Self {
        let mut plain = Self { positions: self.positions, ..Self::default() };
        for (row, &counts) in &self.rows {
            plain.count(
                row.iter().copied().filter(|&it| usize::from(it) < features::KILLER).collect(),
                counts,
            );
        }
        plain
    }

    /// The most likely model under a normal prior around `centre`, by Newton's method on one weight at
    /// a time; and the mean of the bits that it takes to name a best move.
    pub fn fit(&self, centre: &Model) -> (Model, f64) {
        let counts: Vec<_> = self.rows.values().map(|counts| counts.map(|count| count as f64)).collect();
        let mut users = vec![Vec::new(); features::COUNT];
        for (index, row) in self.rows.keys().enumerate() {
            row.iter().for_each(|&feature| users[usize::from(feature)].push(index));
        }
        let mut weights: Vec<f64> = centre.iter().copied().map(f64::from).collect();
        let odds = |row: &Row| libm::exp(row.iter().map(|&feature| weights[usize::from(feature)]).sum());
        let mut odds: Vec<f64> = self.rows.keys().map(odds).collect();
        for feature in (0..SWEEPS).flat_map(|_| 0..features::COUNT) {
            let (mut slope, mut curvature) = (PRIOR * (f64::from(centre[feature]) - weights[feature]), PRIOR);
            for &row in &users[feature] {
                let ([moves, best], chance) = (counts[row], odds[row] / (1.0 + odds[row]));
                slope += best - moves * chance;
                curvature += moves * chance * (1.0 - chance);
            }
            let step = (slope / curvature).clamp(-1.0, 1.0);
            let factor = libm::exp(step);
            weights[feature] += step;
            users[feature].iter().for_each(|&row| odds[row] *= factor);
        }
        let bits: f64 =
            odds.iter().zip(&counts).map(|(odds, [_, best])| best * libm::log2(1.0 + 1.0 / odds)).sum();
        let rounded = weights.into_iter().map(|weight| ((weight * 1000.0).round() / 1000.0) as f32);
        (rounded.collect(), bits / self.positions.max(1) as f64)
    }
}
