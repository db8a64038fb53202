//! Small eye spaces, and the point in each that makes it one eye or two.

use super::board::bits;
use super::{Board, Cell, Point};
use crate::Color;

impl<const S: usize> Board<S> {
    /// The vital points of the spaces beside `stone` that only stones of `owner` enclose. A point
    /// may come twice.
    ///
    /// The spaces with a vital point are three points, the pyramid, the crossed and the bulky five,
    /// and the rabbity six. A space entered at a point with three empty sides is not looked at.
    #[inline]
    pub fn vital_points_beside(&self, stone: Point<S>, owner: Color) -> impl Iterator<Item = Point<S>> {
        let room = |cell: Cell<S>| self.codes()[cell].room(owner);
        let (sides, corners, beyond) =
            (stone.sides().map(room), stone.corners().map(room), stone.beyond().map(room));
        // In those shapes, a point with one neighbour has one with 2 to 4, and a point with two has
        // two with at most 6 together. Few others pass that test, which needs no branch.
        let mut starts = 0;
        for (side, own) in sides.into_iter().enumerate() {
            let around = corners[side] + corners[(side + 3) % 4] + beyond[side];
            let fits = (own.wrapping_sub(1) < 2) & (around.wrapping_sub(2) <= 2 * own);
            starts |= u32::from(fits) << side;
        }
        bits(starts).filter_map(move |side| self.vital_point(stone.side(side).point(), owner))
    }

    /// The vital point of the space around `start`, which has one or two empty sides.
    #[inline]
    fn vital_point(&self, start: Point<S>, owner: Color) -> Option<Point<S>> {
        let room = |point: Point<S>| self.code(point).room(owner);
        let mut beside = self.empty_beside(start);
        let first = beside.next()?;
        let centre = match beside.next().map(|second| (second, room(first), room(second))) {
            None => first,
            Some((_, 1, 1)) => start,
            // The far corner of a square, unless the three are in a line: then it is `start` again.
            Some((second, 2, 2)) => {
                let far = first.index() + second.index() - start.index();
                self.empty_beside(first).find(|point| point.index() == far)?
            }
            Some((second, a, b)) => [first, second][usize::from(b > a)],
        };
        self.is_vital(centre, owner).then_some(centre)
    }

    /// Whether the space around the empty `centre` is a star, or a star with one square filled in.
    #[inline]
    fn is_vital(&self, centre: Point<S>, owner: Color) -> bool {
        let room = |cell: Cell<S>| self.codes()[cell].room(owner);
        let (arms, sides) = (room(centre.cell()), centre.sides().map(room));
        let is_square = |corner: usize| {
            [sides[corner], sides[(corner + 1) % 4], room(centre.corners()[corner])] == [2; 3]
        };
        let ends: u32 = sides.iter().sum();
        (2..=4).contains(&arms) && (ends == arms || (arms >= 3 && ends == arms + 2 && (0..4).any(is_square)))
    }
}
