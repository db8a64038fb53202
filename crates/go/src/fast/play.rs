//! Plays moves, and keeps the board's chains, liberties and codes up to date.

use std::hint::select_unpredictable;

use super::board::{bits, sides_where};
use super::liberties::Liberties;
use super::{Board, Cell, Code, Grid, Point};
use crate::Color;

/// Whoever keeps something of its own for each code. `()` keeps nothing.
pub trait Observer<const S: usize> {
    /// A stone on `point` has changed the codes of its 3x3 block.
    #[inline(always)]
    fn placed(&mut self, _point: Point<S>, _codes: &Grid<Code, S>) {}

    /// Taking the stone off `point` has changed the codes of its 3x3 block.
    #[inline(always)]
    fn removed(&mut self, _point: Point<S>, _codes: &Grid<Code, S>) {}

    /// A chain beside the empty `point` has come into atari, or out of it.
    #[inline(always)]
    fn changed(&mut self, _point: Point<S>, _code: Code) {}
}

impl<const S: usize> Observer<S> for () {}

impl<const S: usize> Board<S> {
    /// Passes for `color`.
    #[inline]
    pub fn pass(&mut self, color: Color) {
        self.note_move(color, None);
    }

    /// Plays a move that must be legal; any other leaves the board in no particular state.
    #[inline]
    pub fn play(&mut self, color: Color, point: Point<S>) {
        self.play_observed(color, point, &mut ());
    }

    /// Like [`play`](Self::play), and tells `observer` of every code that changes, the last time
    /// when it is final.
    #[inline(always)]
    pub fn play_observed(&mut self, color: Color, point: Point<S>, observer: &mut impl Observer<S>) {
        let code = self.codes[point];
        debug_assert!(code.is_empty() && !code.is_suicide(color));
        self.note_move(color, Some(point));
        self.stone_counts[color] += 1;

        self.codes[point].clear_ataris(0xf);
        for (cells, stamps) in point.block().into_iter().zip(Code::stamp(color)) {
            for (cell, stamp) in cells.into_iter().zip(stamps) {
                self.codes[cell].add(stamp);
            }
        }

        observer.placed(point, &self.codes);

        // Mispredicted branches are the cost that matters, so the four sides are handled alike, and
        // their cases gathered in bit masks.
        self.update_sides(point, |liberties| liberties - Liberties::of(point.cell()));
        (self.liberties[point], self.lengths[point], self.next[point]) = (Liberties::default(), 0, point);

        let friends = code.sides(color);
        let first_friend = self.heads[point.side(friends.trailing_zeros() as usize)];
        let mut head = select_unpredictable(friends == 0, point, first_friend);
        let gained = self.new_liberties(point, code, head);
        self.heads[point] = head;
        self.liberties[head] += gained;
        self.lengths[head] += 1;
        self.splice(head, point);
        let mut strangers = friends & !self.sides_in(point, head);
        while let Some(direction) = bits(strangers).next() {
            head = self.merge(head, self.heads[point.side(direction)]);
            strangers &= !self.sides_in(point, head);
        }

        let enemies = code.sides(!color);
        if enemies & code.ataris() != 0 {
            self.capture(color, point, enemies & code.ataris(), observer);
        }

        // Bits 0 to 3 are the enemy chains that this move puts in atari, and bit 4 is its own.
        let cramped = sides_where(point, |side| self.liberties[self.heads[side]].count() == 1);
        let own = u32::from(self.liberties[head].count() == 1) << 4;
        for bit in bits(cramped & enemies & !code.ataris() | own) {
            let head = select_unpredictable(bit == 4, head, self.heads[point.side(bit)]);
            let liberty = self.liberties[head].only();
            let sides = self.sides_in(liberty, head);
            self.codes[liberty].mark_ataris(sides);
            observer.changed(liberty, self.codes[liberty]);
        }
    }

    /// Takes off the chains of `color` that a stone on `point` leaves without liberties.
    pub(crate) fn commit_suicide(&mut self, color: Color, point: Point<S>) {
        let sides = self.codes[point].sides(color);
        self.codes[point].clear_ataris(sides);
        for direction in bits(sides) {
            self.remove_if_there(color, point.side(direction), &mut ());
        }
        self.pass(color);
    }

    #[inline]
    pub(crate) fn forget_history(&mut self, to_move: Color) {
        (self.to_move, self.ko, self.last, self.before_last) = (to_move, None, None, None);
    }

    #[inline]
    fn note_move(&mut self, color: Color, point: Option<Point<S>>) {
        (self.to_move, self.ko, self.last, self.before_last) = (!color, None, point, self.last);
    }

    /// The liberties that `stone`, which has this `code`, brings to the chain of `head`.
    #[inline(always)]
    fn new_liberties(&self, stone: Point<S>, code: Code, head: Point<S>) -> Liberties {
        let new = code.open_sides() & !self.sides_touching(stone, head);
        (stone.sides().into_iter().zip(0..))
            .fold(Liberties::default(), |all, (side, bit)| all + Liberties::of(side).masked(new >> bit))
    }

    /// Changes the liberties of each chain beside `point`. All are read before any is written, so
    /// a chain on several sides changes once.
    #[inline(always)]
    fn update_sides(&mut self, point: Point<S>, change: impl Fn(Liberties) -> Liberties) {
        let heads = point.sides().map(|side| self.heads[side]);
        let changed = heads.map(|head| change(self.liberties[head]));
        for (head, liberties) in heads.into_iter().zip(changed) {
            self.liberties[head] = liberties;
        }
    }

    /// Joins two rings into one.
    #[inline]
    fn splice(&mut self, a: Point<S>, b: Point<S>) {
        (self.next[a], self.next[b]) = (self.next[b], self.next[a]);
    }

    /// Renames the shorter chain, and returns the head of the whole.
    #[inline]
    fn merge(&mut self, a: Point<S>, b: Point<S>) -> Point<S> {
        let (kept, renamed) = select_unpredictable(self.lengths[a] >= self.lengths[b], (a, b), (b, a));
        let (mut stone, mut liberties) = (renamed, self.liberties[kept]);
        loop {
            liberties += self.new_liberties(stone, self.codes[stone], kept);
            self.heads[stone] = kept;
            stone = self.next[stone];
            if stone == renamed {
                break;
            }
        }
        self.liberties[kept] = liberties;
        self.lengths[kept] += self.lengths[renamed];
        self.splice(kept, renamed);
        kept
    }

    #[inline(always)]
    fn capture(&mut self, color: Color, point: Point<S>, sides: u32, observer: &mut impl Observer<S>) {
        let before = self.stone_counts[!color];
        for direction in bits(sides) {
            self.remove_if_there(!color, point.side(direction), observer);
        }
        let head = self.heads[point];
        let is_ko = (before - self.stone_counts[!color] == 1)
            & (self.lengths[head] == 1)
            & (self.liberties[head].count() == 1);
        self.ko =
            select_unpredictable(is_ko, Some(point.side(sides.trailing_zeros() as usize).point()), None);
    }

    /// Takes off the chain on `cell`, unless another of its stones has led to that already.
    #[inline(always)]
    fn remove_if_there(&mut self, color: Color, cell: Cell<S>, observer: &mut impl Observer<S>) {
        if !self.codes[cell].holds(color) {
            return;
        }
        let head = self.heads[cell];
        self.stone_counts[color] -= self.lengths[head];
        let mut stone = head;
        loop {
            self.remove_stone(color, stone, observer);
            stone = self.next[stone];
            if stone == head {
                break;
            }
        }
    }

    #[inline(always)]
    fn remove_stone(&mut self, color: Color, stone: Point<S>, observer: &mut impl Observer<S>) {
        self.heads[stone] = stone;
        let relieved = sides_where(stone, |side| self.liberties[self.heads[side]].count() == 1);
        for direction in bits(relieved & self.codes[stone].sides(!color)) {
            let head = self.heads[stone.side(direction)];
            let liberty = self.liberties[head].only();
            let sides = self.sides_in(liberty, head);
            self.codes[liberty].clear_ataris(sides);
            observer.changed(liberty, self.codes[liberty]);
        }
        self.update_sides(stone, |liberties| liberties + Liberties::of(stone.cell()));
        for (cells, stamps) in stone.block().into_iter().zip(Code::stamp(color)) {
            for (cell, stamp) in cells.into_iter().zip(stamps) {
                self.codes[cell].subtract(stamp);
            }
        }
        observer.removed(stone, &self.codes);
    }
}
