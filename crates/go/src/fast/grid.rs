//! The padded array and its indices, whose construction proves that they are in range.
//!
//! A grid of stride `S` has `S + 1` rows of `S` cells and one cell more. The first row, the last
//! row and the first column are padding; that column is also the padding at the right of the row
//! before. Checking or masking each index costs a playout a third of its speed.
#![allow(unsafe_code)]

use std::fmt;
use std::num::NonZeroU16;
use std::ops::{Index, IndexMut};

use crate::Vertex;

/// A place in a grid whose eight neighbours are in the grid too.
// Invariant: `FIRST <= self.0 <= LAST`.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Point<const S: usize>(NonZeroU16);

/// Any place in a grid, padding included.
// Invariant: `self.0 <= LAST + S + 1`, which is the grid's last index.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Cell<const S: usize>(usize);

impl<const S: usize> Point<S> {
    const FIRST: usize = {
        assert!(3 <= S && S <= super::FULL, "the stride must be from 3 to 20");
        S + 1
    };
    const LAST: usize = S * S - 1;
    /// To each place [around](Self::around) a point.
    const STEPS: [i8; 8] = {
        let row = S as i8;
        [row, 1, -row, -1, row + 1, 1 - row, -row - 1, row - 1]
    };

    /// The point with this [`index`](Self::index). Any other number is a bug, and gives some point.
    #[inline]
    pub fn from_index(index: usize) -> Self {
        debug_assert!((Self::FIRST..=Self::LAST).contains(&index));
        let index = index.wrapping_sub(Self::FIRST).min(Self::LAST - Self::FIRST) + Self::FIRST;
        Self(NonZeroU16::new(index as u16).expect("FIRST is positive"))
    }

    /// The place in the array: `(row + 1) * S + column + 1`.
    #[inline]
    pub fn index(self) -> usize {
        usize::from(self.0.get())
    }

    /// The point's name.
    ///
    /// # Panics
    /// If it lies in the padding column, where no board puts a point.
    #[inline]
    pub fn vertex(self) -> Vertex {
        let (column, row) = (self.index() % S, self.index() / S);
        Vertex::new(column.wrapping_sub(1), row - 1).expect("the point is not padding")
    }

    /// The point's own cell.
    #[inline]
    pub fn cell(self) -> Cell<S> {
        Cell(self.index())
    }

    /// The cells beside it: north, east, south, west.
    #[inline]
    pub fn sides(self) -> [Cell<S>; 4] {
        let at = self.index();
        [Cell(at + S), Cell(at + 1), Cell(at - S), Cell(at - 1)]
    }

    /// The cells diagonal to it: north-east, south-east, south-west, north-west.
    #[inline]
    pub fn corners(self) -> [Cell<S>; 4] {
        let at = self.index();
        [Cell(at + S + 1), Cell(at - S + 1), Cell(at - S - 1), Cell(at + S - 1)]
    }

    /// The cell past each of its [`sides`](Self::sides). Past padding, it is some cell.
    #[inline]
    pub(super) fn beyond(self) -> [Cell<S>; 4] {
        let at = self.index();
        [Cell((at + 2 * S).min(S * S + S)), Cell(at + 2), Cell(at.saturating_sub(2 * S)), Cell(at - 2)]
    }

    /// One of the four [`sides`](Self::sides) and then the four [`corners`](Self::corners), by its
    /// place modulo 8.
    #[inline]
    pub fn around(self, place: usize) -> Cell<S> {
        // A shift is quicker than a load.
        let steps = const {
            let (mut word, mut place) = (0, 0);
            while place < 8 {
                word |= (Self::STEPS[place] as u8 as u64) << (8 * place);
                place += 1;
            }
            word
        };
        Cell(self.index().wrapping_add_signed(((steps >> (place % 8 * 8)) as i8).into()))
    }

    /// The place [around](Self::around) it that `other` has, or 8.
    #[inline]
    pub fn place_of(self, other: Self) -> usize {
        let places = &const {
            let (mut places, mut place) = ([8; 2 * super::FULL + 4], 0);
            while place < 8 {
                places[(Self::STEPS[place] + S as i8 + 1) as usize] = place as u8;
                place += 1;
            }
            places
        };
        places[(other.index() + S + 1).wrapping_sub(self.index()).min(places.len() - 1)].into()
    }

    /// Its 3x3 block, in the order of the array.
    #[inline]
    pub fn block(self) -> [[Cell<S>; 3]; 3] {
        let row = |middle| [Cell(middle - 1), Cell(middle), Cell(middle + 1)];
        [row(self.index() - S), row(self.index()), row(self.index() + S)]
    }

    /// One of [`sides`](Self::sides), chosen at run time.
    #[inline]
    pub(super) fn side(self, direction: usize) -> Cell<S> {
        self.around(direction % 4)
    }
}

impl<const S: usize> fmt::Debug for Point<S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Point({}, {})", self.index() % S, self.index() / S)
    }
}

impl<const S: usize> Cell<S> {
    /// The place in the array.
    #[inline]
    pub fn index(self) -> usize {
        self.0
    }

    /// The point of a cell that is known to be on the board.
    #[inline]
    pub fn point(self) -> Point<S> {
        Point::from_index(self.0)
    }
}

/// One value for each cell.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(C)]
pub struct Grid<T, const S: usize> {
    rows: [[T; S]; S],
    top: [T; S],
    last: T,
}

impl<T: Copy, const S: usize> Grid<T, S> {
    /// A grid with `value` everywhere.
    #[inline]
    pub const fn filled(value: T) -> Self {
        Self { rows: [[value; S]; S], top: [value; S], last: value }
    }
}

impl<T, const S: usize> Grid<T, S> {
    const LEN: usize = S * S + S + 1;

    /// Every cell's value, by index.
    #[inline]
    pub const fn as_slice(&self) -> &[T] {
        // SAFETY: `repr(C)` lays out the fields' `LEN` values of one type without gaps.
        unsafe { std::slice::from_raw_parts(std::ptr::from_ref(self).cast(), Self::LEN) }
    }

    /// Every cell's value, by index.
    #[inline]
    pub const fn as_mut_slice(&mut self) -> &mut [T] {
        // SAFETY: as in `as_slice`, and the borrow is exclusive.
        unsafe { std::slice::from_raw_parts_mut(std::ptr::from_mut(self).cast(), Self::LEN) }
    }
}

impl<T, const S: usize> Index<Cell<S>> for Grid<T, S> {
    type Output = T;

    #[inline]
    fn index(&self, cell: Cell<S>) -> &T {
        debug_assert!(cell.0 < Self::LEN);
        // SAFETY: a cell is at most `S + 1` from a point, so at most `S * S + S`.
        unsafe { self.as_slice().get_unchecked(cell.0) }
    }
}

impl<T, const S: usize> IndexMut<Cell<S>> for Grid<T, S> {
    #[inline]
    fn index_mut(&mut self, cell: Cell<S>) -> &mut T {
        debug_assert!(cell.0 < Self::LEN);
        // SAFETY: as in `index`.
        unsafe { self.as_mut_slice().get_unchecked_mut(cell.0) }
    }
}

impl<T, const S: usize> Index<Point<S>> for Grid<T, S> {
    type Output = T;

    #[inline]
    fn index(&self, point: Point<S>) -> &T {
        &self[point.cell()]
    }
}

impl<T, const S: usize> IndexMut<Point<S>> for Grid<T, S> {
    #[inline]
    fn index_mut(&mut self, point: Point<S>) -> &mut T {
        &mut self[point.cell()]
    }
}
