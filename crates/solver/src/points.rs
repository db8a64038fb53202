//! Sets of points in a rectangle of the board, as the bits of one number.

use std::ops::{BitAnd, BitOr, Sub};

use sodan_go::Vertex;

/// Row by row from the lower left of a [`Window`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Points(u128);

impl Points {
    pub const NONE: Self = Self(0);

    #[inline]
    pub fn is_empty(self) -> bool {
        self.0 == 0
    }

    #[inline]
    pub fn meets(self, other: Self) -> bool {
        self.0 & other.0 != 0
    }

    #[inline]
    pub fn len(self) -> u32 {
        self.0.count_ones()
    }

    #[inline]
    pub fn is_single(self) -> bool {
        self.0 != 0 && self.0 & (self.0 - 1) == 0
    }

    /// The set of its first point, if any.
    #[inline]
    pub fn first(self) -> Self {
        Self(self.0 & self.0.wrapping_neg())
    }

    /// The number of its first point; 128 if it has none.
    #[inline]
    pub fn place(self) -> u8 {
        self.0.trailing_zeros() as u8
    }

    #[inline]
    pub fn at(place: u8) -> Self {
        Self(1_u128.checked_shl(place.into()).unwrap_or(0))
    }

    /// Each point as a set of its own.
    #[inline]
    pub fn each(mut self) -> impl Iterator<Item = Self> {
        std::iter::from_fn(move || {
            let first = self.first();
            self = self - first;
            (!first.is_empty()).then_some(first)
        })
    }
}

impl BitOr for Points {
    type Output = Self;

    #[inline]
    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

impl BitAnd for Points {
    type Output = Self;

    #[inline]
    fn bitand(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }
}

impl Sub for Points {
    type Output = Self;

    #[inline]
    fn sub(self, other: Self) -> Self {
        Self(self.0 & !other.0)
    }
}

/// A rectangle of up to 128 points.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Window {
    corner: Vertex,
    width: usize,
    height: usize,
    left: Points,
    right: Points,
}

impl Window {
    /// The least that holds the `vertices`, unless they are none or lie too far apart.
    pub fn around(vertices: &[Vertex]) -> Option<Self> {
        let span = |line: fn(Vertex) -> usize| {
            let least = vertices.iter().copied().map(line).min()?;
            Some((least, vertices.iter().copied().map(line).max()? - least + 1))
        };
        let ((column, width), (row, height)) = (span(Vertex::column)?, span(Vertex::row)?);
        (width * height <= u128::BITS as usize).then_some(())?;
        let left = (0..height).fold(0, |left, row| left | 1 << (row * width));
        let (left, right) = (Points(left), Points(left << (width - 1)));
        Some(Self { corner: Vertex::new(column, row)?, width, height, left, right })
    }

    /// Those of the `vertices` that it holds.
    pub fn points(&self, vertices: impl IntoIterator<Item = Vertex>) -> Points {
        let bit = |vertex: Vertex| {
            let column = vertex.column().checked_sub(self.corner.column()).filter(|&it| it < self.width)?;
            let row = vertex.row().checked_sub(self.corner.row()).filter(|&it| it < self.height)?;
            Some(1 << (row * self.width + column))
        };
        Points(vertices.into_iter().filter_map(bit).fold(0, u128::bitor))
    }

    pub fn vertices(&self, points: Points) -> impl Iterator<Item = Vertex> {
        let lines = |place: usize| ((place % self.width) as isize, (place / self.width) as isize);
        points
            .each()
            .map(move |it| lines(it.place().into()))
            .filter_map(|(right, up)| self.corner.offset(right, up))
    }

    /// The points beside these, and perhaps some above the rectangle.
    #[inline]
    pub fn beside(&self, points: Points) -> Points {
        // The mask tells the compiler that a shift stays within a word.
        let width = self.width & 31;
        Points(
            (points - self.right).0 << 1
                | (points - self.left).0 >> 1
                | points.0 << width
                | points.0 >> width,
        )
    }

    /// The points diagonal to these, in each of the four directions.
    #[inline]
    pub fn diagonals(&self, points: Points) -> [Points; 4] {
        let (width, right, left) =
            (self.width & 31, (points - self.right).0 << 1, (points - self.left).0 >> 1);
        [right << width, right >> width, left << width, left >> width].map(Points)
    }

    /// The points of `within` that hang together with `start`.
    #[inline]
    pub fn flood(&self, mut start: Points, within: Points) -> Points {
        loop {
            let grown = start | self.beside(start) & within;
            if grown == start {
                return start;
            }
            start = grown;
        }
    }

    /// The connected parts of `all` that meet `touching`.
    #[inline]
    pub fn parts(&self, all: Points, mut touching: Points) -> impl Iterator<Item = Points> {
        std::iter::from_fn(move || {
            let part = self.flood((touching & all).first(), all);
            touching = touching - part;
            (!part.is_empty()).then_some(part)
        })
    }
}
