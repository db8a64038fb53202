//! Quick questions about liberties and small shapes, none of which plays a move.

use std::hint::select_unpredictable;

use arrayvec::ArrayVec;

use super::board::{bits, sides_where};
use super::liberties::Liberties;
use super::{Board, Chain, Point};
use crate::Color;

/// The largest shape that can be reduced to one eye.
const DEAD_SHAPE: usize = 6;

/// What a move that leaves its own chain one liberty, and captures nothing, gives away.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SelfAtari {
    /// One stone: a throw-in.
    Stone,
    /// Two to six stones in a shape whose capture yields only one eye.
    DeadShape,
    /// Any other chain. Such a move ruins a seki.
    LiveShape,
}

impl<const S: usize> Board<S> {
    /// The empty points beside `point`.
    #[inline]
    pub fn empty_beside(&self, point: Point<S>) -> impl Iterator<Item = Point<S>> + use<S> {
        bits(self.code(point).open_sides()).map(move |direction| point.side(direction).point())
    }

    /// The chain's liberties, or `N` of them if it has more.
    #[inline]
    pub fn liberties<const N: usize>(
        &self,
        chain: Chain<S>,
    ) -> impl ExactSizeIterator<Item = Point<S>> + use<S, N> {
        let mut found = ArrayVec::<_, N>::new();
        self.gather_liberties(chain, None, &mut found);
        found.into_iter()
    }

    /// The chain's liberties, if it has exactly two.
    #[inline]
    pub fn two_liberties(&self, chain: Chain<S>) -> Option<[Point<S>; 2]> {
        let all = self.liberties[chain.0];
        (all.count() == 2).then(|| all.both())
    }

    /// The chains of `color` beside `point` that have one liberty or two, once each.
    #[inline]
    pub fn weak_chains_beside(&self, point: Point<S>, color: Color) -> impl Iterator<Item = Chain<S>> {
        self.chains_on(point, self.weak_sides(point, color))
    }

    /// The chains of `color` that touch `chain` and have one liberty or two. One may come several times.
    #[inline]
    pub fn weak_neighbours(&self, chain: Chain<S>, color: Color) -> impl Iterator<Item = Chain<S>> {
        self.stones(chain).flat_map(move |stone| self.weak_chains_beside(stone, color))
    }

    #[inline]
    fn weak_sides(&self, point: Point<S>, color: Color) -> u32 {
        self.code(point).sides(color)
            & sides_where(point, |side| self.liberties[self.heads[side]].count() <= 2)
    }

    /// The liberties, up to `N`, that a stone of `color` on the empty `point` would have with its
    /// chain. Of captured stones, only those beside `point` are counted.
    #[inline]
    pub fn liberties_after<const N: usize>(&self, color: Color, point: Point<S>) -> usize {
        let code = self.code(point);
        let freed = code.open_sides() | code.sides(!color) & code.ataris();
        // A chain in atari brings no liberty.
        let friends = code.sides(color) & !code.ataris();
        let first = self.heads[point.side(friends.trailing_zeros() as usize)];
        let head = select_unpredictable(friends == 0, point, first);
        let others = select_unpredictable(friends == 0, 0, self.liberties[head].count().wrapping_sub(1));
        let shared = code.open_sides() & self.sides_touching(point, head);
        let ample = sides_where(point, |side| self.liberties[self.heads[side]].count() as usize > N);
        let count = (others + (freed & !shared).count_ones()) as usize;
        let count = select_unpredictable(friends & ample == 0, count, N);
        if (count >= N) | (friends & !self.sides_in(point, head) == 0) {
            return count.min(N);
        }
        let mut found: ArrayVec<_, N> = bits(freed).map(|direction| point.side(direction).point()).collect();
        for chain in self.chains_on(point, friends) {
            self.gather_liberties(chain, Some(point), &mut found);
        }
        found.len()
    }

    /// Whether a stone of `color` on the empty `point` would capture nothing and have, with its
    /// chain, at most one liberty.
    #[inline]
    pub fn is_self_atari(&self, color: Color, point: Point<S>) -> bool {
        let code = self.code(point);
        let mut all = Liberties::default();
        for (side, bit) in point.sides().into_iter().zip(0..) {
            let others = self.liberties[self.heads[side]] - Liberties::of(point.cell());
            all += others.masked(code.sides(color) >> bit)
                + Liberties::of(side).masked(code.open_sides() >> bit);
        }
        all.are_all_one() & !code.captures(color)
    }

    /// What kind of [self-atari](Self::is_self_atari) the move is, if it is one.
    #[inline]
    pub fn self_atari(&self, color: Color, point: Point<S>) -> Option<SelfAtari> {
        if !self.is_self_atari(color, point) {
            return None;
        }
        let chains = || self.chains_beside(point, color);
        Some(match 1 + chains().map(|chain| self.chain_length(chain)).sum::<usize>() {
            1 => SelfAtari::Stone,
            2 | 3 => SelfAtari::DeadShape,
            4..=DEAD_SHAPE => {
                let stones = chains().flat_map(|chain| self.stones(chain));
                let shape: ArrayVec<_, DEAD_SHAPE> = stones.chain([point]).collect();
                if is_dead_shape(&shape) { SelfAtari::DeadShape } else { SelfAtari::LiveShape }
            }
            _ => SelfAtari::LiveShape,
        })
    }

    /// The liberties of the enemy chains beside `chain` that have only one. A point may come twice.
    #[inline]
    pub fn rescuing_captures(&self, chain: Chain<S>, color: Color) -> impl Iterator<Item = Point<S>> {
        self.weak_neighbours(chain, !color).filter_map(|enemy| self.last_liberty(enemy))
    }

    /// The chains of `color` that touch `chain`. One may come several times.
    #[inline]
    pub fn adjacent_chains(&self, chain: Chain<S>, color: Color) -> impl Iterator<Item = Chain<S>> {
        self.stones(chain).flat_map(move |stone| {
            bits(self.code(stone).sides(color)).map(move |direction| Chain(self.heads[stone.side(direction)]))
        })
    }

    #[inline]
    fn gather_liberties<const N: usize>(
        &self,
        chain: Chain<S>,
        but: Option<Point<S>>,
        found: &mut ArrayVec<Point<S>, N>,
    ) {
        let mut add = |liberty| {
            Some(liberty) == but
                || found.contains(&liberty)
                || found.try_push(liberty).is_ok() && !found.is_full()
        };
        let all = self.liberties[chain.0];
        let rest = but.map_or(all, |but| all - Liberties::of(but.cell()));
        match rest.count() {
            1 => add(rest.only()),
            2 => rest.both().into_iter().all(add),
            _ => self.stones(chain).flat_map(|stone| self.empty_beside(stone)).all(add),
        };
    }
}

/// Whether a connected shape of up to six points can be reduced to one eye: any up to three points,
/// the pyramid and the square, the crossed and the bulky five, and the rabbity six.
fn is_dead_shape<const S: usize>(shape: &[Point<S>]) -> bool {
    let degrees = shape.iter().map(|point| {
        shape.iter().filter(|other| [1, S].contains(&other.index().abs_diff(point.index()))).count()
    });
    let (most, ends) = degrees.fold((0, 0), |(most, ends), degree| (degree.max(most), ends + degree));
    let (is_star, has_square) = (most + 1 == shape.len(), ends == 2 * shape.len());
    if shape.len() < DEAD_SHAPE { is_star || has_square } else { has_square && most == 4 }
}
