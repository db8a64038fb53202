//! What is known of life and death in one position: estimates, and proofs where they can be had.

use std::cmp::Reverse;

use sodan_go::{Color, Game, Vertex};
use sodan_solver::{Fate, Fight, Solver};

use super::ownership::CLEAR;
use super::{Ownership, bent_four, seki};

/// A chain that is shut in with more empty points is left to the estimate.
const MOST_EMPTY: usize = 10;
/// The most slices of search for a proof, after its first.
const SLICES: u64 = 12;
/// A slice takes about as long as so many leaves that are judged.
const SLICE_PLAYOUTS: u64 = 50;
const BYTES: usize = 4 << 20;

#[derive(Clone, Debug)]
pub(crate) struct LifeAndDeath {
    pub ownership: Ownership,
    pub seki: Vec<Vertex>,
}

impl LifeAndDeath {
    /// By the estimate and the shapes of seki alone.
    pub fn estimated(game: &Game, ownership: Ownership) -> Self {
        Self { seki: seki::find(game.board(), &ownership), ownership }
    }

    /// The same, corrected by a proof for each chain that is shut in and has one fate whoever moves first.
    /// Each proof gets one slice of search. The hard ones share as many more as so many `playouts` would take.
    pub fn proved(game: &Game, ownership: Ownership, playouts: u64, has_time: &dyn Fn() -> bool) -> Self {
        let mut spare = 0..SLICES.max(playouts / SLICE_PLAYOUTS);
        let mut goes_on = || spare.next().is_some() && has_time();
        let (estimate, safety) = (ownership.clone(), game.board().safety(game.rules()));
        let mut life = Self::estimated(game, ownership);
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
            // A proof is no surer than the stones that it takes to be safe.
            if fight.wall(game).any(|(side, it)| is_open(it) && estimate.of(it, side) < CLEAR) {
                continue;
            }
            let Some(fate) = settled_fate(game, &fight, &mut goes_on).filter(|&it| it != Fate::Ko) else {
                continue;
            };
            let around: Vec<_> = stones.iter().flat_map(|&it| game.size().neighbours(it)).collect();
            let enemies = around.iter().filter(|&&it| game.stone(it) == Some(!color));
            // Stones stay, and are in no seki, if the larger group that could capture them dies all the same.
            let is_lost = |&it: &Vertex| {
                let group = game.chain(it);
                group.len() >= stones.len() && life.ownership.of_all(&group, !color) < 0.0
            };
            if fate != Fate::Alive && estimate.of_all(&stones, color) > 0.0 && enemies.clone().any(is_lost) {
                continue;
            }
            life.seki.retain(|it| !stones.contains(it));
            if fate == Fate::Dead {
                let inside = enemies.filter(|it| fight.region().contains(it)).flat_map(|&it| game.chain(it));
                killers.extend(inside.collect::<Vec<_>>());
                life.seki.retain(|it| !killers.contains(it));
                let lost = around.into_iter().filter(|&it| game.stone(it).is_none()).chain(stones);
                lost.chain(killers.clone()).filter(|it| fight.region().contains(it)).for_each(|it| {
                    let owner = game.stone(it).filter(|_| killers.contains(&it)).unwrap_or(!color);
                    life.ownership.give(it, owner)
                });
            } else {
                stones.iter().for_each(|&it| life.ownership.give(it, color));
                life.seki.extend(stones.into_iter().filter(|_| fate == Fate::Seki));
            }
        }
        for (killer, points) in bent_four::find(game, &estimate) {
            // By area the ko must be won in play, and a seki elsewhere is a threat that cannot be removed first.
            if game.rules().counts_territory() || life.seki.iter().all(|it| points.contains(it)) {
                life.seki.retain(|it| !points.contains(it));
                points.into_iter().for_each(|it| life.ownership.give(it, killer));
            }
        }
        life
    }
}

fn settled_fate(game: &Game, fight: &Fight, goes_on: &mut dyn FnMut() -> bool) -> Option<Fate> {
    let mut fate = |mover| {
        let mut slices = 0..SLICES;
        Solver::new(game, mover, fight, None, BYTES)?.fate(&mut || slices.next().is_some() && goes_on())
    };
    let first = fight.is_enclosed().then(|| fate(!fight.defender()))??;
    (first == Fate::Alive || fate(fight.defender())? == first).then_some(first)
}

#[cfg(test)]
mod tests {
    use std::cell::Cell;

    use sodan_go::{Setup, Size};

    use super::*;
    use crate::ending::{Reckoning, Status};

    fn game(diagram: &str) -> Game {
        let mut setup = Setup::new(Size::new(diagram.split(' ').count()).unwrap());
        for (row, points) in diagram.split(' ').rev().enumerate() {
            for (column, point) in points.chars().enumerate().filter(|it| it.1 != '.') {
                setup.stones[if point == 'X' { Color::Black } else { Color::White }]
                    .extend(Vertex::new(column, row));
            }
        }
        Game::from_setup(setup).unwrap()
    }

    /// The dead stones of each side, by proofs and an estimate that gives `owner` all that is not safe for good.
    fn dead(diagram: &str, owner: Color) -> [usize; 2] {
        let game = game(diagram);
        let safety = game.board().safety(game.rules());
        let share = |it| 0.9 * safety.owner(game.board().point(it).unwrap()).unwrap_or(owner).sign();
        let estimate = Ownership::of_shares(game.size(), game.size().vertices().map(share), 100);
        let reckoning = Reckoning::new(&game, LifeAndDeath::proved(&game, estimate, u64::MAX, &|| true));
        assert_eq!(reckoning.chains(Status::Seki).count(), 0);
        Color::ALL.map(|color| reckoning.dead_of(color).count())
    }

    #[test]
    fn proofs_that_are_too_hard_keep_to_the_playouts_and_to_the_clock() {
        // No group is safe, so each chain's fight takes the whole board.
        let game =
            game("..O.....O .XOXXOXO. .XXOOOXXO XOXXXOXX. O.OXOXX.X OOOOOO.X. OXXXXOOOO .OOXXXXXX O.XO.X.O.");
        // The clock is looked at before each chain, and before each further slice.
        let looks = |playouts, in_time: u64| {
            let estimate = Ownership::of_shares(game.size(), game.size().vertices().map(|_| 0.0), 100);
            let looks = Cell::new(0);
            LifeAndDeath::proved(&game, estimate, playouts, &|| looks.replace(looks.get() + 1) < in_time);
            looks.get()
        };
        let chains = game.chains().count() as u64;
        assert_eq!(looks(1, u64::MAX), chains + SLICES);
        assert_eq!(looks(30 * SLICE_PLAYOUTS, u64::MAX), chains + 30);
        assert_eq!(looks(u64::MAX, 5), 5 + 2, "the proof ends at once, and no other begins");
    }

    #[test]
    fn stones_inside_a_dead_group_stay_even_where_only_their_capture_can_be_proved() {
        assert_eq!(dead(".XXO..X O.XO.XX OOOO.X. .....X. XXXXXX. ....... .......", Color::Black), [0, 7]);
    }

    #[test]
    fn a_proof_kills_a_group_whose_inner_stones_the_estimate_takes_for_dead() {
        assert_eq!(dead(".XXOX.X O.XOXXX OOOOX.X XXXXXXX XXXXXXX XXXXXXX XXXXXXX", Color::White), [0, 7]);
    }
}
