//! Quick questions about liberties and small shapes, none of which plays a move.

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
        if all.count() > 8 {
            return None;
        }
        let first = self.stones(chain).find_map(|stone| self.empty_beside(stone).next())?;
        let rest = self.liberties_but(chain, first);
        (rest.count() > 0 && rest.at_most_one()).then(|| [first, rest.only()])
    }

    /// The liberties, up to `N`, that a stone of `color` on the empty `point` would have with its
    /// chain. Of captured stones, only those beside `point` are counted.
    #[inline]
    pub fn liberties_after<const N: usize>(&self, color: Color, point: Point<S>) -> usize {
        let code = self.code(point);
        let freed = code.open_sides() | code.sides(!color) & code.ataris();
        let mut found = ArrayVec::<_, N>::new();
        if freed.count_ones() as usize >= N {
            return N;
        }
        for direction in bits(freed) {
            found.push(point.side(direction).point());
        }
        for chain in self.chains_beside(point, color) {
            // Only a chain with two or more other liberties need be walked.
            let rest = self.liberties_but(chain, point);
            if !rest.at_most_one() {
                self.gather_liberties(chain, Some(point), &mut found);
            } else if rest.count() > 0 && !found.contains(&rest.only()) {
                let _ = found.try_push(rest.only());
            }
        }
        found.len()
    }

    /// Whether a stone of `color` on the empty `point` would capture nothing and have, with its
    /// chain, at most one liberty.
    #[inline]
    pub fn is_self_atari(&self, color: Color, point: Point<S>) -> bool {
        let code = self.code(point);
        let open = code.open_sides();
        if open & open.wrapping_sub(1) != 0 || code.captures(color) {
            return false;
        }
        let own = Liberties::of(point.side(open.trailing_zeros() as usize)).times(u32::from(open != 0));
        self.chains_beside(point, color)
            .fold(own, |all, chain| all + self.liberties_but(chain, point))
            .at_most_one()
    }

    /// What kind of [self-atari](Self::is_self_atari) the move is, if it is one.
    #[inline]
    pub fn self_atari(&self, color: Color, point: Point<S>) -> Option<SelfAtari> {
        if !self.is_self_atari(color, point) {
            return None;
        }
        let stones = self.chains_beside(point, color).flat_map(|chain| self.stones(chain));
        let shape: ArrayVec<_, { DEAD_SHAPE + 1 }> =
            [point].into_iter().chain(stones).take(DEAD_SHAPE + 1).collect();
        Some(match shape.len() {
            1 => SelfAtari::Stone,
            _ if dead_shape_centre(&shape).is_some() => SelfAtari::DeadShape,
            _ => SelfAtari::LiveShape,
        })
    }

    /// The vital points of the eye spaces beside `stone`. A point may come twice.
    #[inline]
    pub fn vital_points_beside(&self, stone: Point<S>, owner: Color) -> impl Iterator<Item = Point<S>> {
        // A point with three empty sides is nearly always in the open, and costly to rule out.
        const ONE_OR_TWO_BITS: u32 = 0b0001_0111_0111_1110;
        let starts = sides_where(stone, |side| {
            let code = self.codes()[side];
            (code.sides(!owner) == 0) & (ONE_OR_TWO_BITS >> code.open_sides() & 1 == 1)
        });
        bits(starts & self.code(stone).open_sides())
            .filter_map(move |direction| self.vital_point(stone.side(direction).point(), owner))
    }

    /// The point that decides whether the space around the empty `start` is one eye or two, if only
    /// stones of `owner` enclose it.
    #[inline]
    fn vital_point(&self, start: Point<S>, owner: Color) -> Option<Point<S>> {
        let mut space = ArrayVec::<_, DEAD_SHAPE>::new();
        space.push(start);
        let mut done = 0;
        while let Some(&point) = space.get(done) {
            if self.code(point).sides(!owner) != 0 {
                return None;
            }
            for next in self.empty_beside(point) {
                if !space.contains(&next) {
                    space.try_push(next).ok()?;
                }
            }
            done += 1;
        }
        // Two points and the square of four are one eye whoever moves.
        let (centre, degree) = dead_shape_centre(&space)?;
        (space.len() == 3 || degree >= 3).then_some(centre)
    }

    /// The liberties of the enemy chains beside `chain` that have only one. A point may come twice.
    #[inline]
    pub fn rescuing_captures(&self, chain: Chain<S>, color: Color) -> impl Iterator<Item = Point<S>> {
        self.adjacent_chains(chain, !color).filter_map(|enemy| self.last_liberty(enemy))
    }

    /// The chains of `color` that touch `chain`. One may come several times.
    #[inline]
    pub fn adjacent_chains(&self, chain: Chain<S>, color: Color) -> impl Iterator<Item = Chain<S>> {
        self.stones(chain).flat_map(move |stone| {
            bits(self.code(stone).sides(color)).map(move |direction| Chain(self.heads[stone.side(direction)]))
        })
    }

    /// The chain's pseudo-liberties without `point`.
    #[inline]
    fn liberties_but(&self, Chain(head): Chain<S>, point: Point<S>) -> Liberties {
        let contacts = point.sides().into_iter().map(|side| u32::from(self.heads[side] == head)).sum();
        self.liberties[head] - Liberties::of(point.cell()).times(contacts)
    }

    #[inline]
    fn gather_liberties<const N: usize>(
        &self,
        chain: Chain<S>,
        but: Option<Point<S>>,
        found: &mut ArrayVec<Point<S>, N>,
    ) {
        for stone in self.stones(chain) {
            if found.is_full() {
                return;
            }
            for liberty in self.empty_beside(stone) {
                if Some(liberty) != but && !found.contains(&liberty) && found.try_push(liberty).is_err() {
                    return;
                }
            }
        }
    }
}

/// The point with most neighbours in a connected shape, and their number, if the shape can be
/// reduced to one eye: any up to three points, the pyramid and the square, the crossed and the
/// bulky five, and the rabbity six.
fn dead_shape_centre<const S: usize>(shape: &[Point<S>]) -> Option<(Point<S>, usize)> {
    let degree = |point: Point<S>| {
        shape.iter().filter(|other| [1, S].contains(&other.index().abs_diff(point.index()))).count()
    };
    let (mut centre, mut ends) = ((*shape.first()?, 0), 0);
    for &point in shape {
        let degree = degree(point);
        ends += degree;
        if degree > centre.1 {
            centre = (point, degree);
        }
    }
    let (is_star, has_square) = (centre.1 + 1 == shape.len(), ends == 2 * shape.len());
    let is_dead = match shape.len() {
        ..=5 => is_star || has_square,
        DEAD_SHAPE => has_square && centre.1 == 4,
        _ => false,
    };
    is_dead.then_some(centre)
}
