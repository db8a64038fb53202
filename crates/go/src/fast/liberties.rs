//! A chain's liberties, in one word.

use std::ops::{Add, AddAssign, Sub};

use super::{Cell, Grid, Point};

/// The count, sum and sum of squares of the indices of some points. That names them if there are
/// one or two, which is all that tactics ask.
///
/// Four chains of a 19x19 board have under 1,000 liberties together, at indices under 400, so the
/// count fits in bits 0 to 11, the sum in 12 to 31 and the squares in the rest. Arithmetic wraps,
/// since the board also updates the unused words of empty points rather than branch.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Liberties(u64);

impl Liberties {
    #[inline]
    pub fn of<const S: usize>(cell: Cell<S>) -> Self {
        let table = &const {
            let mut table = Grid::<Self, S>::filled(Self(0));
            let mut index = 0;
            while index < table.as_slice().len() as u64 {
                table.as_mut_slice()[index as usize] = Self(1 | index << 12 | (index * index) << 32);
                index += 1;
            }
            table
        };
        table[cell]
    }

    /// These if the lowest bit of `mask` is set, or else none.
    #[inline]
    pub fn masked(self, mask: u32) -> Self {
        Self(self.0 & u64::from(mask & 1).wrapping_neg())
    }

    #[inline]
    pub fn count(self) -> u32 {
        self.0 as u32 & 0xfff
    }

    #[inline]
    fn sum(self) -> u32 {
        self.0 as u32 >> 12
    }

    /// Whether no two of the points differ, in a sum that may count a point several times.
    #[inline]
    pub fn are_all_one(self) -> bool {
        u64::from(self.count()) * (self.0 >> 32) == u64::from(self.sum()).pow(2)
    }

    /// The point, given that the count is 1.
    #[inline]
    pub fn only<const S: usize>(self) -> Point<S> {
        Point::from_index(self.sum() as usize)
    }

    /// The points, given that the count is 2: (a - b)² = 2 (a² + b²) - (a + b)².
    #[inline]
    pub fn both<const S: usize>(self) -> [Point<S>; 2] {
        let square = 2 * (self.0 >> 32) as i32 - self.sum().pow(2) as i32;
        let first = (self.sum() - (square as f32).sqrt() as u32) / 2;
        [first, self.sum() - first].map(|index| Point::from_index(index as usize))
    }
}

impl Add for Liberties {
    type Output = Self;

    #[inline]
    fn add(self, other: Self) -> Self {
        Self(self.0.wrapping_add(other.0))
    }
}

impl Sub for Liberties {
    type Output = Self;

    #[inline]
    fn sub(self, other: Self) -> Self {
        Self(self.0.wrapping_sub(other.0))
    }
}

impl AddAssign for Liberties {
    #[inline]
    fn add_assign(&mut self, other: Self) {
        *self = *self + other;
    }
}
