//! A position made ready for the move model, and the features of its moves.

use sodan_go::Color;
use sodan_go::fast::{Board, Point};

use super::chains::{Chains, Standing};
use super::influence::Influence;
use super::plane::{Offset, Plane, coordinates};
use super::scene::{Candidate, EMPTY, NO_MOVE, Scene, Sieve, distinct};
use super::shapes::{Family, Rings};
use super::tuples::{TUPLES, TupleKeys};
use super::vocabulary::{Table, Vocabulary};
use crate::{Answers, Pattern};

/// The rounds of diffusion for near influence, and the further ones for wide influence.
const ROUNDS: [usize; 2] = [2, 8];

/// The class of each byte: how many of the bounds it has reached.
const fn classes(bounds: &[u8]) -> [u8; 256] {
    let (mut classes, mut value, mut class) = ([0; 256], 0, 0);
    while value < 256 {
        if class < bounds.len() && bounds[class] as usize == value {
            class += 1;
        }
        classes[value] = class as u8;
        value += 1;
    }
    classes
}

static DISTANCE: [u8; 256] =
    classes(&[2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 18, 20, 23, 26, 30, 35, 40, NO_MOVE]);
static ROUGH_DISTANCE: [u8; 256] = classes(&[3, 4, 5, 7, 10, 16, NO_MOVE]);
static REACH: [u8; 256] = classes(&[1, 6, 14, 28, 50, 85, 135]);
static WIDE_REACH: [u8; 256] = classes(&[4, 12, 24, 44, 72, 110, 160]);
/// By the stones on a hundred points.
static PHASE: [u8; 256] = classes(&[3, 8, 14, 22, 32, 43, 55]);

#[inline]
fn class(classes: &[u8; 256], value: u8) -> u32 {
    classes[usize::from(value)].into()
}

/// Joins fields of so many bits into a key.
macro_rules! key {
    ($($field:expr => $bits:literal),*) => {{
        let key = 0;
        $(debug_assert!($field < 1 << $bits); let key = key << $bits | $field;)*
        key
    }};
}

/// What the moves of one position have in common. Training and play both take features from here.
pub struct Survey<'a, const S: usize> {
    board: &'a Board<S>,
    color: Color,
    scene: Scene<S>,
    rings: Rings,
    chains: Chains,
    near: Influence,
    wide: Influence,
    frailty: Influence,
    /// One more than the number of each answer's tactic.
    tactics: Plane,
    candidates: Sieve<Candidate<S>>,
}

impl<'a, const S: usize> Survey<'a, S> {
    /// Lends `read` the survey of the board for a move by `color`. It is too large to return cheaply.
    #[inline(always)]
    pub fn with<T>(board: &'a Board<S>, color: Color, read: impl FnOnce(&Self) -> T) -> T {
        let mut survey = Self {
            board,
            color,
            scene: Scene::blank(board),
            rings: Rings::blank(),
            chains: Chains::blank(),
            near: Influence::none(),
            wide: Influence::none(),
            frailty: Influence::none(),
            tactics: Plane::filled(0),
            candidates: Sieve::new(Candidate::filler()),
        };
        survey.observe();
        read(&survey)
    }

    #[inline(never)]
    fn observe(&mut self) {
        let Self { board, color, scene, rings, chains, near, wide, frailty, tactics, candidates } = self;
        let (color, frame) = (*color, scene.frame);
        scene.observe(board, color);
        rings.observe(scene);
        near.kindle(frame, scene.cells());
        near.spread(frame, scene.cells(), ROUNDS[0]);
        wide.0.clone_from(&near.0);
        wide.spread(frame, scene.cells(), ROUNDS[1]);
        chains.observe(board, color, scene, wide);
        frailty.kindle(frame, &chains.frail);
        frailty.spread(frame, scene.cells(), ROUNDS[0]);
        for &(point, tactic) in Answers::of(board, color).as_slice() {
            tactics[frame.place(point)] = tactic as u8 + 1;
        }
        let ko = board.ko(color);
        let mut empty = Sieve::new((Point::from_index(S + 1), Default::default()));
        frame.scan(board.size().lines(), |point, at| empty.offer((point, at), scene.cells()[at] == EMPTY));
        for &(point, at) in empty.kept() {
            if let Some(pattern) = Pattern::of(board.code(point), color).filter(|_| ko != Some(point)) {
                candidates.offer(scene.candidate(point, at, pattern), true);
            }
        }
    }

    /// The legal moves, in the order of [`Board::points`].
    #[inline]
    pub fn candidates(&self) -> &[Candidate<S>] {
        self.candidates.kept()
    }

    /// Gives `visit` an index into `moves` and the number of a feature, for each feature of each of
    /// these [`candidates`](Self::candidates). A move can have a feature several times.
    ///
    /// # Panics
    /// With more moves than the largest board has.
    #[inline]
    pub fn describe(
        &self,
        vocabulary: &Vocabulary,
        moves: &[Candidate<S>],
        mut visit: impl FnMut(usize, &[usize]),
    ) {
        self.shapes(vocabulary, moves, &mut visit);
        self.tuples(vocabulary, moves, &mut visit);
        self.places(vocabulary, moves, &mut visit);
        self.contacts(vocabulary, moves, &mut visit);
    }

    #[inline(never)]
    fn shapes(
        &self,
        vocabulary: &Vocabulary,
        moves: &[Candidate<S>],
        visit: &mut impl FnMut(usize, &[usize]),
    ) {
        for family in Family::ALL {
            self.rings.walk(&self.scene, family, moves, |index, key| {
                let feature = vocabulary.shape(key);
                visit(index, &[feature]);
                feature != Vocabulary::NOTHING
            });
        }
    }

    #[inline(never)]
    fn tuples(
        &self,
        vocabulary: &Vocabulary,
        moves: &[Candidate<S>],
        visit: &mut impl FnMut(usize, &[usize]),
    ) {
        let mut keys = TupleKeys::blank();
        for tuple in &TUPLES {
            let table = vocabulary.table(tuple.0);
            keys.observe(&self.scene, tuple);
            for (index, candidate) in moves.iter().enumerate() {
                let [a, b, c, d] = keys.at(candidate.at);
                visit(index, &[table.of(a), table.of(b), table.of(c), table.of(d)]);
            }
        }
    }

    /// The conjunctions that every move has: where and when it is played.
    #[inline(never)]
    fn places(
        &self,
        vocabulary: &Vocabulary,
        moves: &[Candidate<S>],
        visit: &mut impl FnMut(usize, &[usize]),
    ) {
        let feature = |table, key| vocabulary.table(table).of(key);
        let size = self.board.size();
        let board = u32::from(size.lines() > 10) + u32::from(size.lines() > 15);
        let phase = class(&PHASE, (100 * self.scene.stones.kept().len() / size.area()) as u8);
        let ko = u32::from(self.board.ko(self.color).is_some());
        let lines = |Offset(x, y)| {
            let [x, y] = [x, y].map(|line| line.min(size.lines() as i8 - 1 - line) as u32);
            (x.min(y), x.max(y))
        };
        let [last, earlier] = self.scene.recent.map(|recent| recent.map(coordinates));
        let stride = class(&ROUGH_DISTANCE, last.zip(earlier).map_or(NO_MOVE, |(a, b)| a.to(b).length()));
        let last_line = last.map_or(7, |last| lines(last).0.min(6));

        for (index, &candidate) in moves.iter().enumerate() {
            let Candidate { at, corner, distances: [to_last, to_earlier], .. } = candidate;
            let (distance, rough) = (class(&DISTANCE, to_last), class(&ROUGH_DISTANCE, to_last));
            let (low, high) = lines(corner);
            let (line, pattern) = (low.min(7), candidate.pattern().index() as u32);
            let reach =
                |classes, of: &Influence| class(classes, of.0[0][at]) << 3 | class(classes, of.0[1][at]);
            let (near, wide) = (reach(&REACH, &self.near), reach(&WIDE_REACH, &self.wide));
            let frailty = reach(&REACH, &self.frailty);
            let balance = (wide >> 3) + 7 - (wide & 7);
            let earlier = class(&ROUGH_DISTANCE, to_earlier);

            visit(
                index,
                &[
                    feature(
                        Table::Distances,
                        key!(board => 2, distance => 5, class(&DISTANCE, to_earlier) => 5),
                    ),
                    feature(Table::Lines, key!(board => 2, phase => 3, low => 4, high => 4)),
                    feature(Table::Pace, key!(ko => 1, phase => 3, stride => 3, rough => 3, earlier => 3)),
                    feature(
                        Table::Crossing,
                        key!(u32::from(board == 0) => 1, last_line => 3, line => 3, distance => 5),
                    ),
                    feature(Table::PatternDistance, key!(ko => 1, pattern => 12, rough => 3)),
                    feature(Table::PatternPhase, key!(pattern => 12, phase => 3, low.min(3) => 2)),
                    feature(Table::PatternBalance, key!(pattern => 12, wide => 6)),
                    feature(Table::PatternBoard, key!(board => 2, pattern => 12)),
                    feature(Table::Near, key!(u32::from(board == 0) => 1, near => 6, line => 3, rough => 3)),
                    feature(Table::Wide, key!(board => 2, phase => 3, wide => 6, line => 3)),
                    feature(Table::Both, key!(near => 6, wide => 6)),
                    feature(Table::Frailty, key!(phase => 3, frailty => 6, balance => 4)),
                ],
            );
        }
    }

    /// The conjunctions of moves that touch stones: what they do to the chains.
    #[inline(never)]
    fn contacts(
        &self,
        vocabulary: &Vocabulary,
        moves: &[Candidate<S>],
        visit: &mut impl FnMut(usize, &[usize]),
    ) {
        let feature = |table, key| vocabulary.table(table).of(key);
        let (frame, board) = (self.scene.frame, self.board);
        let ko = u32::from(board.ko(self.color).is_some());
        for (index, candidate) in moves.iter().enumerate() {
            let (point, at) = (candidate.point(), candidate.at);
            let mut visit = |table, key| visit(index, &[feature(table, key)]);
            let (sides, corners) =
                (frame.sides(&self.scene.chains, at), frame.corners(&self.scene.chains, at));
            let beside = distinct(sides).map(|chain| self.chains.standing(chain));
            let tactic = u32::from(self.tactics[at]);
            if sides == [Default::default(); 4] && corners == [Default::default(); 4] && tactic == 0 {
                continue;
            }
            let cells = frame.sides(self.scene.cells(), at);
            let open = cells.iter().filter(|&&cell| cell == EMPTY).count() as u32;
            let (mut friends, mut foes, mut after) = (0, 0, open);
            let (mut friend, mut foe) = (u16::MAX, u16::MAX);
            for standing in beside {
                let (own, enemy) = (standing.is_own(), !standing.is_own() & (standing.0 != 0));
                friends += u32::from(own);
                foes += u32::from(enemy);
                after += u32::from(own) * standing.liberties().saturating_sub(1)
                    + u32::from(enemy & (standing.liberties() == 1));
                friend = friend.min(if own { standing.0 } else { u16::MAX });
                foe = foe.min(if enemy { standing.0 } else { u16::MAX });
            }
            if friends > 0 && (2..=5).contains(&after) {
                let exact = board.liberties_after::<4>(self.color, point) as u32;
                after = if exact < 4 { exact } else { after.max(4) };
            }
            let after = after.min(7);
            let self_atari = if after <= 1 {
                board.self_atari(self.color, point).map_or(0, |kind| kind as u32 + 1)
            } else {
                0
            };
            let [friend, foe] =
                [friend, foe].map(|least| Standing(if least == u16::MAX { 0 } else { least }));
            let ladder = u32::from(self.chains.ladders[at]);
            let rough = class(&ROUGH_DISTANCE, candidate.distances[0]);

            visit(Table::Answer, key!(tactic => 4, ko => 1, self_atari => 2, rough => 3, after => 3));
            visit(
                Table::Contact,
                key!(friends.min(3) => 2, foes.min(3) => 2, friend.liberties() => 3, foe.liberties() => 3,
                after => 3, u32::from(friend.is_laddered()) => 1, u32::from(foe.is_laddered()) => 1, ladder => 1, ko => 1, self_atari => 2),
            );
            visit(
                Table::Weakest,
                key!(u32::from(friend.0 >> 2 & 0x3ff) => 10, u32::from(foe.0 >> 2) => 10, after.clamp(1, 4) - 1 => 2),
            );
            for standing in beside.into_iter().filter(|standing| standing.0 != 0) {
                let several = if standing.is_own() { friends > 1 } else { foes > 1 };
                visit(
                    Table::Neighbour,
                    key!(u32::from(standing.0) => 13, after.clamp(1, 4) - 1 => 2, u32::from(several) => 1, ko => 1, ladder => 1),
                );
            }
            for corner in 0..4 {
                let chain = corners[corner];
                if chain != Default::default() && !sides.contains(&chain) {
                    let [a, b] = [corner, (corner + 1) % 4].map(|side| u32::from(cells[side] != EMPTY));
                    visit(
                        Table::Diagonal,
                        key!(u32::from(self.chains.standing(chain).0) => 13, a + b => 2, ko => 1),
                    );
                }
            }
        }
    }
}
