//! The conjunctions that every move has: where and when it is played, and in whose sphere.

use super::Extractor;
use super::influence::Influence;
use super::plane::{Offset, coordinates};
use super::scene::{Candidate, NO_MOVE};
use super::vocabulary::{Table, Vocabulary, key};

/// The class of each byte: how many of some ascending bounds it has reached.
pub(super) struct Classes([u8; 256]);

impl Classes {
    const fn new(bounds: &[u8]) -> Self {
        let (mut classes, mut value, mut class) = ([0; 256], 0, 0);
        while value < classes.len() {
            if class < bounds.len() && bounds[class] as usize == value {
                class += 1;
            }
            classes[value] = class as u8;
            value += 1;
        }
        Self(classes)
    }

    #[inline]
    pub fn of(&self, value: u8) -> u32 {
        self.0[usize::from(value)].into()
    }
}

static DISTANCE: Classes =
    Classes::new(&[2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 18, 20, 23, 26, 30, 35, 40, NO_MOVE]);
pub(super) static ROUGH_DISTANCE: Classes = Classes::new(&[3, 4, 5, 7, 10, 16, NO_MOVE]);
static NEAR_REACH: Classes = Classes::new(&[1, 6, 14, 28, 50, 85, 135]);
static WIDE_REACH: Classes = Classes::new(&[4, 12, 24, 44, 72, 110, 160]);
/// By the stones on a hundred points.
static PHASE: Classes = Classes::new(&[3, 8, 14, 22, 32, 43, 55]);
/// By the lines: like 9x9, like 13x13, or like 19x19.
static BOARD: Classes = Classes::new(&[11, 16]);

impl<const S: usize> Extractor<'_, S> {
    #[inline(never)]
    pub(super) fn places(
        &self,
        vocabulary: &Vocabulary,
        moves: &[Candidate<S>],
        visit: &mut impl FnMut(usize, &[usize]),
    ) {
        let (size, ko) = (self.board.size(), u32::from(self.board.ko(self.color).is_some()));
        let board = BOARD.of(size.lines() as u8);
        let small = u32::from(board == 0);
        let phase = PHASE.of((100 * self.scene.stones.kept().len() / size.area()) as u8);
        // The distances to the nearest edge and to the nearer of the two across it.
        let lines = |Offset(x, y)| {
            let line = |line: i8| line.min(size.lines() as i8 - 1 - line) as u32;
            (line(x).min(line(y)), line(x).max(line(y)))
        };
        let [last, earlier] = self.scene.recent.map(|recent| recent.map(coordinates));
        let stride = ROUGH_DISTANCE.of(last.zip(earlier).map_or(NO_MOVE, |(a, b)| a.to(b).length()));
        let last_line = last.map_or(7, |last| lines(last).0.min(6));
        let feature = |table, key| vocabulary.table(table).of(key);

        for (index, candidate) in moves.iter().enumerate() {
            let Candidate { at, corner, distances: [to_last, to_earlier], .. } = *candidate;
            let (distance, rough) = (DISTANCE.of(to_last), ROUGH_DISTANCE.of(to_last));
            let (low, high) = lines(corner);
            let (line, pattern) = (low.min(7), candidate.pattern().index() as u32);
            let reach = |classes: &Classes, Influence([own, enemy]): &Influence| key!(classes.of(own[at]) => 3, classes.of(enemy[at]) => 3);
            let (near, wide) = (reach(&NEAR_REACH, &self.near), reach(&WIDE_REACH, &self.wide));
            let features = [
                feature(Table::Distances, key!(board => 2, distance => 5, DISTANCE.of(to_earlier) => 5)),
                feature(Table::Lines, key!(board => 2, phase => 3, low => 4, high => 4)),
                feature(
                    Table::Pace,
                    key!(ko => 1, phase => 3, stride => 3, rough => 3, ROUGH_DISTANCE.of(to_earlier) => 3),
                ),
                feature(Table::Crossing, key!(small => 1, last_line => 3, line => 3, distance => 5)),
                feature(Table::PatternDistance, key!(ko => 1, pattern => 12, rough => 3)),
                feature(Table::PatternPhase, key!(phase => 3, pattern => 12, low.min(3) => 2)),
                feature(Table::PatternNear, key!(pattern => 12, near => 6)),
                feature(Table::PatternWide, key!(pattern => 12, wide => 6)),
                feature(Table::PatternBoard, key!(board => 2, pattern => 12)),
                feature(Table::Near, key!(small => 1, near => 6, line => 3, rough => 3)),
                feature(Table::Wide, key!(board => 2, phase => 3, wide => 6, line => 3)),
                feature(Table::Spheres, key!(near => 6, wide => 6)),
            ];
            visit(index, &features);
        }
    }
}
