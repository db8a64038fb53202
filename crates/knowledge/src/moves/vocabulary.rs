//! The move model's features, numbered: the tables of conjunctions, and the shapes that it knows.

use std::ops::RangeInclusive;

use wide::u16x8;

use super::ShapeKey;

macro_rules! tables {
    ($($(#[$doc:meta])* $name:ident: $bits:literal,)*) => {
        /// A kind of conjunction, with a weight for each of its keys.
        #[derive(Clone, Copy, Debug)]
        pub(super) enum Table { $($(#[$doc])* $name,)* }

        /// The bits of each table's keys.
        const KEY_BITS: &[u32] = &[$($bits),*];
    };
}

tables! {
    Distances: 12,
    Lines: 13,
    Pace: 13,
    Crossing: 12,
    PatternDistance: 16,
    PatternPhase: 17,
    PatternBalance: 18,
    PatternBoard: 14,
    Near: 13,
    Wide: 14,
    Both: 12,
    Frailty: 13,
    Answer: 13,
    Contact: 19,
    Neighbour: 18,
    Diagonal: 16,
    Weakest: 22,
    Ahead: 24,
    Abreast: 24,
    Quadrant: 24,
    Wedge: 24,
    Fan: 24,
}

/// How a table's keys become feature numbers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Address {
    first: u32,
    factor: u32,
    shift: u32,
}

impl Address {
    #[inline]
    pub fn of(self, key: u32) -> usize {
        (self.first + (key.wrapping_mul(self.factor) >> self.shift)) as usize
    }
}

/// Which features a move model has, and their numbers.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Vocabulary {
    table_bits: u32,
    tables: [Address; KEY_BITS.len()],
    first_shape: usize,
    buckets: Box<[Bucket]>,
}

/// The [tags](ShapeKey::tag) of up to eight shapes, and 0 in its free slots.
pub type Bucket = [u16; 8];

impl Vocabulary {
    /// How many bits a table's size can have.
    pub const TABLE_BITS: RangeInclusive<u32> = 1..=20;
    /// The most buckets of shapes.
    pub const MAX_BUCKETS: usize = 1 << 21;
    /// Feature 0 is that of no shape, and always weighs 1.
    pub const NOTHING: usize = 0;

    /// A table with more than `2^table_bits` keys is hashed into that many features. The shapes are
    /// those in `buckets`, of which there are 1 to [`MAX_BUCKETS`](Self::MAX_BUCKETS).
    pub fn new(table_bits: u32, buckets: Box<[Bucket]>) -> Option<Self> {
        if !Self::TABLE_BITS.contains(&table_bits) || !(1..=Self::MAX_BUCKETS).contains(&buckets.len()) {
            return None;
        }
        let mut next = Self::NOTHING as u32 + 1;
        let tables = std::array::from_fn(|table| {
            let (first, bits) = (next, KEY_BITS[table].min(table_bits));
            next += 1 << bits;
            let factor = if bits == KEY_BITS[table] { 1 << (32 - bits) } else { 0x9e37_79b1 };
            Address { first, factor, shift: 32 - bits }
        });
        Some(Self { table_bits, tables, first_shape: next as usize, buckets })
    }

    /// The number of features.
    pub fn features(&self) -> usize {
        self.first_shape + self.buckets.as_flattened().len()
    }

    /// The number of shapes that it knows.
    pub fn shapes(&self) -> usize {
        self.buckets.as_flattened().iter().filter(|&&tag| tag != 0).count()
    }

    /// The features from this one on are shapes.
    pub fn first_shape(&self) -> usize {
        self.first_shape
    }

    pub(crate) fn parts(&self) -> (u32, &[Bucket]) {
        (self.table_bits, &self.buckets)
    }

    #[inline]
    pub(super) fn table(&self, table: Table) -> Address {
        self.tables[table as usize]
    }

    /// The shape's feature, or [`NOTHING`](Self::NOTHING).
    #[inline]
    pub(super) fn shape(&self, key: ShapeKey) -> usize {
        let bucket = key.bucket(self.buckets.len());
        let matches = u16x8::from_array(self.buckets[bucket]).simd_eq(u16x8::splat(key.tag())).to_bitmask();
        let feature = self.first_shape + 8 * bucket + matches.trailing_zeros() as usize;
        std::hint::select_unpredictable(matches != 0, feature, Self::NOTHING)
    }
}
