//! A chain's pseudo-liberties, in one word.

use std::ops::{Add, AddAssign, Sub, SubAssign};

use super::{Cell, Grid, Point};

/// The count, sum and sum of squares of the indices of a chain's liberties, where a liberty counts
/// once for each stone beside it. They are all one point exactly when count x squares = sum².
///
/// A 19x19 board has 684 pairs of adjacent points and indices under 400, so the count fits in bits
/// 0 to 11, the sum in 12 to 31 and the squares in the rest. Arithmetic wraps, since the board also
/// updates the unused words of empty points rather than branch.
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

    #[inline]
    pub fn times(self, factor: u32) -> Self {
        Self(self.0.wrapping_mul(u64::from(factor)))
    }

    #[inline]
    pub fn count(self) -> u32 {
        self.0 as u32 & 0xfff
    }

    #[inline]
    fn sum(self) -> u32 {
        self.0 as u32 >> 12
    }

    /// Whether there is one liberty, or none.
    #[inline]
    pub fn at_most_one(self) -> bool {
        u64::from(self.count()) * (self.0 >> 32) == u64::from(self.sum()).pow(2)
    }

    /// The liberty, given that there is exactly one.
    #[inline]
    pub fn only<const S: usize>(self) -> Point<S> {
        Point::from_index((self.sum() / self.count().max(1)) as usize)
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

impl SubAssign for Liberties {
    #[inline]
    fn sub_assign(&mut self, other: Self) {
        *self = *self - other;
    }
}
