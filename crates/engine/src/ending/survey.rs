//! What is known of life and death in one position: estimates, and proofs where they can be had.

use std::cmp::Reverse;

use sodan_go::{Color, Game, Vertex};
use sodan_solver::{Fate, Fight, Solver};

use super::{Ownership, bent_four, seki};

/// A chain that is shut in with more empty points is left to the estimate.
const MOST_EMPTY: usize = 10;
/// Each proof's share of the search, of about a millisecond each.
const SLICES: usize = 12;
const BYTES: usize = 4 << 20;

#[derive(Clone, Debug)]
pub(crate) struct Survey {
    pub ownership: Ownership,
    pub seki: Vec<Vertex>,
}

impl Survey {
    /// By the estimate and the shapes of seki alone.
    pub fn estimated(game: &Game, ownership: Ownership) -> Self {
        Self { seki: seki::find(game.board(), &ownership), ownership }
    }

    /// The same, corrected by a proof for each chain that is shut in and has one fate whoever moves first.
    pub fn proved(game: &Game, ownership: Ownership, has_time: &dyn Fn() -> bool) -> Self {
        let (estimate, safety) = (ownership.clone(), game.board().safety(game.rules()));
        let mut survey = Self::estimated(game, ownership);
        let is_open = |stone| game.board().point(stone).is_some_and(|it| safety.owner(it).is_none());
        let mut chains: Vec<_> = game.chains().filter(|it| is_open(it.1[0])).collect();
        chains.sort_by_key(|(_, stones)| Reverse(stones.len()));
        // The stones inside a dead group could be captured, but stay.
        let mut killers = Vec::new();
        for (color, stones) in chains.into_iter().take_while(|_| has_time()) {
            if killers.contains(&stones[0]) || !Fight::is_shut_in(game, stones[0], MOST_EMPTY) {
                continue;
            }
            let Some(fight) = Fight::new(game, &stones, &|it| estimate.of(it, Color::Black)) else {
                continue;
            };
            let Some(fate) = settled_fate(game, &fight).filter(|&it| it != Fate::Ko) else { continue };
            survey.seki.retain(|it| !stones.contains(it));
            if fate == Fate::Dead {
                let around: Vec<_> = stones.iter().flat_map(|&it| game.size().neighbours(it)).collect();
                let enemies = around.iter().filter(|&&it| game.stone(it) == Some(!color));
                let inside = enemies.filter(|it| fight.region().contains(it)).flat_map(|&it| game.chain(it));
                killers.extend(inside.collect::<Vec<_>>());
                survey.seki.retain(|it| !killers.contains(it));
                let lost = around.into_iter().filter(|&it| game.stone(it).is_none()).chain(stones);
                lost.chain(killers.clone()).filter(|it| fight.region().contains(it)).for_each(|it| {
                    let owner = game.stone(it).filter(|_| killers.contains(&it)).unwrap_or(!color);
                    survey.ownership.give(it, owner)
                });
            } else {
                stones.iter().for_each(|&it| survey.ownership.give(it, color));
                survey.seki.extend(stones.into_iter().filter(|_| fate == Fate::Seki));
            }
        }
        for (killer, points) in
            bent_four::find(game, &estimate).into_iter().filter(|_| game.rules().counts_territory())
        {
            survey.seki.retain(|it| !points.contains(it));
            points.into_iter().for_each(|it| survey.ownership.give(it, killer));
        }
        survey
    }
}

fn settled_fate(game: &Game, fight: &Fight) -> Option<Fate> {
    let fate = |mover| {
        let mut slices = 0..SLICES;
        Solver::new(game, mover, fight, None, BYTES)?.fate(&mut || slices.next().is_some())
    };
    let first = fight.is_enclosed().then(|| fate(!fight.defender()))??;
    (first == Fate::Alive || fate(fight.defender())? == first).then_some(first)
}
