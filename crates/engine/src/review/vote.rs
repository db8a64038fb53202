//! What a review keeps of the council's assessment of one position.

use serde::{Deserialize, Serialize};
use sodan_consult::Analysis;
use sodan_go::{Color, Game, Move, Size};

use crate::ending::{Ownership, Reckoning};
use crate::review::loss::Loss;

/// Runners-up without a ballot are kept until there are this many candidates.
const FEW: usize = 3;
/// A runner-up has at least one part in so many of the playouts.
const RUNNER_UP_SHARE: u64 = 20;

/// How the game stands for Black.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Standing {
    /// Of winning.
    pub chance: f32,
    /// In points.
    pub lead: f32,
}

impl Standing {
    /// By an analysis of `color`'s move.
    pub fn of(color: Color, &Analysis { value: chance, lead, .. }: &Analysis<Move>) -> Self {
        match color {
            Color::Black => Self { chance, lead },
            Color::White => Self { chance: 1.0 - chance, lead: -lead },
        }
    }

    /// What `mover` gave up by bringing this about instead of `other`.
    pub(crate) fn loss_against(self, other: Self, mover: Color) -> Loss {
        let sign = mover.sign();
        Loss { points: sign * (other.lead - self.lead), chance: sign * (other.chance - self.chance) }
    }
}

/// A move that had a ballot, or many playouts.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Candidate {
    pub first: Move,
    /// The members who voted for it, counted from 1.
    pub voters: Vec<usize>,
    pub visits: u64,
    /// The mover's, as is the lead.
    pub chance: f32,
    pub lead: f32,
    /// The move and its sequel, all legal.
    pub variation: Vec<(Color, Move)>,
}

/// The council's vote on a position, as it is shown.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Vote {
    pub(crate) color: Color,
    /// The adopted move, or a pass if the game is over.
    pub choice: Move,
    /// After that move.
    pub standing: Standing,
    pub(crate) candidates: Vec<Candidate>,
    pub(crate) is_split: bool,
    pub(crate) playouts: u64,
    /// From 100 for Black to -100 for White, in the order of the board's vertices.
    pub(crate) ownership: Vec<i8>,
}

impl Vote {
    pub(crate) fn new(game: &Game, color: Color, analysis: &Analysis<Move>) -> Self {
        Self::with_runners_up(game, color, analysis, FEW, analysis.visits.div_ceil(RUNNER_UP_SHARE))
    }

    /// Its candidates are the moves with a ballot and, until there are a `few`, those with so many `visits`.
    pub fn with_runners_up(
        game: &Game,
        color: Color,
        analysis: &Analysis<Move>,
        few: usize,
        visits: u64,
    ) -> Self {
        let (decision, mut candidates) = (analysis.decision(), Vec::new());
        let ownership = Ownership::of_analysis(game.size(), color, analysis);
        let reckoning = Reckoning::rough(game, ownership.clone());
        let is_over = reckoning.is_over_for(color) && !reckoning.needs_defence(color);
        for line in &analysis.lines {
            let ballots = (1..).zip(decision.ballots());
            let voters: Vec<_> =
                ballots.filter(|(_, it)| it.iter().any(|it| *it.mv() == line.first)).map(|it| it.0).collect();
            let is_close = candidates.len() < few && line.visits >= visits;
            if !voters.is_empty() || is_close {
                let variation = playable(game, color, &line.variation);
                let (first, visits, chance) = (line.first, line.visits, line.value);
                candidates.push(Candidate { first, voters, visits, chance, lead: line.lead, variation });
            }
        }
        Self {
            color,
            choice: if is_over { Move::Pass } else { analysis.choice },
            standing: Standing::of(color, analysis),
            candidates,
            is_split: !is_over && decision.is_split(),
            playouts: analysis.visits,
            ownership: game
                .size()
                .vertices()
                .map(|it| (100.0 * ownership.of(it, Color::Black)) as i8)
                .collect(),
        }
    }

    pub(crate) fn owners(&self, size: Size) -> Ownership {
        Ownership::of_shares(size, self.ownership.iter().map(|&it| f32::from(it) / 100.0), self.playouts)
    }

    /// The moves that it weighed, the adopted one first.
    pub fn candidates(&self) -> impl Iterator<Item = Move> {
        self.candidates.iter().map(|it| it.first)
    }

    /// Whether the council passes because the game is over, whatever the ballots say.
    pub fn is_over(&self) -> bool {
        self.choice == Move::Pass && self.candidates.first().is_none_or(|it| it.first != Move::Pass)
    }
}

/// As much of a line as the rules allow: below its root, the search knows no superko.
fn playable(game: &Game, first: Color, line: &[Move]) -> Vec<(Color, Move)> {
    let mut game = game.clone();
    let moves = [first, !first].into_iter().cycle().zip(line.iter().copied());
    moves.take_while(|&(color, played)| game.play(color, played).is_ok()).collect()
}
