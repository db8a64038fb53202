//! One byte for each point, laid out so that a whole board is processed in vector lanes.

use std::ops::{Index, IndexMut};

use sodan_go::fast::Point;
use wide::u8x16;

/// How far from a move any feature looks, and so the padding between rows.
const REACH: usize = 5;
/// A power of two that the places of the largest board stay under.
pub(super) const PLACES: usize = 512;
/// The padding before and after the places.
const MARGIN: usize = 128;
const LANES: usize = 16;

/// A step to the right and up.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Offset(pub i8, pub i8);

impl Offset {
    /// Its image under a symmetry: from 4 on mirrored in the horizontal axis, and then turned left
    /// `symmetry` times.
    #[inline(always)]
    pub const fn under(self, symmetry: usize) -> Self {
        let (x, y) = (self.0, if symmetry < 4 { self.1 } else { -self.1 });
        [Self(x, y), Self(-y, x), Self(-x, -y), Self(y, -x)][symmetry % 4]
    }

    /// The step from here to there.
    #[inline]
    pub fn to(self, there: Self) -> Self {
        Self(there.0 - self.0, there.1 - self.1)
    }

    /// `|x| + |y| + max(|x|, |y|)`, whose circles are nearly round: 2 is beside, and 3 diagonal.
    #[inline]
    pub fn length(self) -> u8 {
        let (x, y) = (self.0.unsigned_abs(), self.1.unsigned_abs());
        x + y + x.max(y)
    }
}

/// A point's place in a plane.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Place(u16);

impl Place {
    #[inline]
    pub fn in_vector(vector: usize, lane: u32) -> Self {
        Self((vector * LANES) as u16 + lane as u16)
    }

    #[inline]
    pub fn index(self) -> usize {
        usize::from(self.0) % PLACES
    }
}

/// Where the points of a board of some size lie in a plane.
#[derive(Clone, Copy, Debug)]
pub(super) struct Frame {
    stride: usize,
    /// The vectors that cover the board: an even number, as compilers unroll loops.
    vectors: usize,
}

impl Frame {
    pub fn new(lines: usize) -> Self {
        let stride = lines.min(19) + REACH;
        Self { stride, vectors: (lines * stride - REACH).div_ceil(2 * LANES) * 2 }
    }

    #[inline]
    pub fn place<const S: usize>(self, point: Point<S>) -> Place {
        let Offset(column, row) = coordinates(point);
        Place((row as usize * self.stride + column as usize) as u16)
    }

    /// Gives `visit` every point of a board with so many lines, row by row, and its place.
    #[inline(always)]
    pub fn scan<const S: usize>(self, lines: usize, mut visit: impl FnMut(Point<S>, Place)) {
        for row in 0..lines {
            for column in 0..lines {
                visit(
                    Point::from_index((row + 1) * S + column + 1),
                    Place((row * self.stride + column) as u16),
                );
            }
        }
    }

    /// The values on the four sides of a place.
    #[inline]
    pub fn sides<T: Copy>(self, plane: &Plane<T>, at: Place) -> [T; 4] {
        let (at, stride) = (MARGIN + at.index(), self.stride % 32);
        [plane.0[at + 1], plane.0[at + stride], plane.0[at - 1], plane.0[at - stride]]
    }

    /// The values on the four corners of a place.
    #[inline]
    pub fn corners<T: Copy>(self, plane: &Plane<T>, at: Place) -> [T; 4] {
        let (at, stride) = (MARGIN + at.index(), self.stride % 32);
        [
            plane.0[at + stride + 1],
            plane.0[at + stride - 1],
            plane.0[at - stride - 1],
            plane.0[at - stride + 1],
        ]
    }

    /// The number of vectors that cover the board.
    #[inline(always)]
    pub fn vectors(self) -> usize {
        self.vectors.min(PLACES / LANES) & !1
    }

    /// The vectors that cover the board, each read `offset` away from its place.
    #[inline(always)]
    pub fn shifted(self, plane: &Plane, Offset(x, y): Offset) -> &[Vector] {
        let start = MARGIN.wrapping_add_signed(isize::from(y) * self.stride as isize + isize::from(x));
        &plane.0[start % (2 * MARGIN)..][..PLACES].as_chunks().0[..self.vectors()]
    }

    /// Fills the vectors of `out` that cover the board.
    #[inline(always)]
    pub fn fill(self, out: &mut [u8; PLACES], mut value: impl FnMut(usize) -> u8x16) {
        for vector in 0..self.vectors() {
            out.as_chunks_mut().0[vector] = value(vector).to_array();
        }
    }
}

/// Sixteen places of a plane.
pub(super) type Vector = [u8; LANES];

/// The step from the first corner to `point`.
#[inline]
pub(super) fn coordinates<const S: usize>(point: Point<S>) -> Offset {
    Offset((point.index() % S) as i8 - 1, (point.index() / S) as i8 - 1)
}

/// A value for each place, with padding that any offset within [`REACH`] stays inside.
#[derive(Clone)]
#[repr(align(16))]
pub(super) struct Plane<T = u8>([T; MARGIN + PLACES + MARGIN]);

impl<T: Copy> Plane<T> {
    #[inline]
    pub fn filled(value: T) -> Self {
        Self([value; MARGIN + PLACES + MARGIN])
    }

    #[inline]
    pub fn places_mut(&mut self) -> &mut [T; PLACES] {
        self.0[MARGIN..].first_chunk_mut().expect("the places follow the margin")
    }
}

impl<T> Index<Place> for Plane<T> {
    type Output = T;

    #[inline]
    fn index(&self, at: Place) -> &T {
        &self.0[MARGIN + at.index()]
    }
}

impl<T> IndexMut<Place> for Plane<T> {
    #[inline]
    fn index_mut(&mut self, at: Place) -> &mut T {
        &mut self.0[MARGIN + at.index()]
    }
}
