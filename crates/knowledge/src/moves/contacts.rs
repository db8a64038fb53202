//! The conjunctions of moves that touch stones: what they do to the chains around them.

use std::hint::select_unpredictable;

use sodan_go::fast::Point;

use super::Extractor;
use super::chains::Standing;
use super::places::ROUGH_DISTANCE;
use super::scene::{Candidate, ChainId, EMPTY, Sieve, distinct};
use super::vocabulary::{Table, Vocabulary, key};

/// One side's chains beside a move.
#[derive(Clone, Copy)]
struct Party {
    chains: u32,
    /// The one that stands worst.
    weakest: Standing,
}

impl Party {
    #[inline(always)]
    fn among(beside: &[Standing; 4], belongs: impl Fn(Standing) -> bool) -> Self {
        let (mut chains, mut weakest) = (0, Standing::MAX);
        for &standing in beside {
            chains += u32::from(belongs(standing));
            weakest = weakest.min(select_unpredictable(belongs(standing), standing, Standing::MAX));
        }
        Self { chains, weakest: select_unpredictable(chains == 0, Standing::NONE, weakest) }
    }

    /// The number of chains, and the liberties and the ladder of the weakest.
    #[inline]
    fn summary(self) -> u32 {
        key!(self.chains.min(3) => 2, self.weakest.liberties() => 3, u32::from(self.weakest.is_laddered()) => 1)
    }
}

impl<const S: usize> Extractor<'_, S> {
    #[inline(never)]
    pub(super) fn contacts(
        &self,
        vocabulary: &Vocabulary,
        moves: &[Candidate<S>],
        visit: &mut impl FnMut(usize, &[usize]),
    ) {
        let (frame, ko) = (self.scene.frame, u32::from(self.board.ko(self.color).is_some()));
        let feature = |table, key| vocabulary.table(table).of(key);
        let feature_if =
            |present, table, key| select_unpredictable(present, feature(table, key), Vocabulary::NOTHING);
        let (mut touching, mut cornering) = (Sieve::new(0_u16), Sieve::new(0_u16));
        for (index, &Candidate { at, .. }) in (0..).zip(moves) {
            let [sides, corners] = self.rings.stones_around(at);
            touching.offer(index, sides | (self.tactics[at] != 0));
            cornering.offer(index, corners);
        }

        for index in touching.kept().iter().map(|&index| usize::from(index)) {
            let (point, Candidate { at, distances, .. }) = (moves[index].point(), moves[index]);
            let [a, b, c, d] = distinct(frame.sides(&self.scene.chains, at));
            let standing = |chain| self.chains.standing(chain);
            let beside = [standing(a), standing(b), standing(c), standing(d)];
            let (friends, foes) =
                (Party::among(&beside, Standing::is_own), Party::among(&beside, Standing::is_enemy));
            let (after, self_atari) =
                self.outcome(point, frame.sides(self.scene.cells(), at), &beside, friends);
            let (room, ladder) = (after.clamp(1, 4) - 1, u32::from(self.chains.ladders[at]));
            let (tactic, rough) = (u32::from(self.tactics[at]), ROUGH_DISTANCE.of(distances[0]));
            let neighbour = |standing: Standing| {
                let several =
                    u32::from(select_unpredictable(standing.is_own(), friends.chains, foes.chains) > 1);
                let key = key!(ko => 1, ladder => 1, standing.bits() => 13, room => 2, several => 1);
                feature_if(standing != Standing::NONE, Table::Neighbour, key)
            };
            let (own, enemy) = (friends.summary(), foes.summary());
            let features = [
                feature(Table::Answer, key!(tactic => 4, ko => 1, self_atari => 2, rough => 3, after => 3)),
                feature(
                    Table::Contact,
                    key!(ko => 1, ladder => 1, self_atari => 2, own => 6, enemy => 6, after => 3),
                ),
                feature(
                    Table::Weakest,
                    key!(friends.weakest.health() => 10, foes.weakest.health() => 10, room => 2),
                ),
                neighbour(beside[0]),
                neighbour(beside[1]),
                neighbour(beside[2]),
                neighbour(beside[3]),
            ];
            visit(index, &features);
        }

        for index in cornering.kept().iter().map(|&index| usize::from(index)) {
            let at = moves[index].at;
            let (sides, corners) =
                (frame.sides(&self.scene.chains, at), frame.corners(&self.scene.chains, at));
            let diagonal = |corner: usize| {
                let chain = corners[corner];
                let apart = sides.iter().fold(chain != ChainId::NONE, |apart, &side| apart & (side != chain));
                let between = u32::from(sides[corner] != ChainId::NONE)
                    + u32::from(sides[(corner + 1) % 4] != ChainId::NONE);
                feature_if(
                    apart,
                    Table::Diagonal,
                    key!(ko => 1, self.chains.standing(chain).bits() => 13, between => 2),
                )
            };
            visit(index, &[diagonal(0), diagonal(1), diagonal(2), diagonal(3)]);
        }
    }

    /// The liberties of a stone on `point` with its chain, up to 7, and one more than the number of
    /// its kind of self-atari. From 4 up it is an estimate, in which shared liberties count twice.
    #[inline(always)]
    fn outcome(&self, point: Point<S>, cells: [u8; 4], beside: &[Standing; 4], friends: Party) -> (u32, u32) {
        let (mut open, mut joined) = (0, 0);
        for (cell, standing) in cells.into_iter().zip(beside) {
            open += u32::from((cell == EMPTY) | standing.is_enemy() & (standing.liberties() == 1));
            joined += u32::from(standing.is_own()) * standing.liberties().saturating_sub(1);
        }
        let mut after = (open + joined).min(7);
        if (friends.chains > 0) & (2..=5).contains(&after) {
            let exact = self.board.liberties_after::<4>(self.color, point) as u32;
            after = if exact < 4 { exact } else { after.max(4) };
        }
        let self_atari = if after <= 1 { self.board.self_atari(self.color, point) } else { None };
        (after, self_atari.map_or(0, |kind| kind as u32 + 1))
    }
}
