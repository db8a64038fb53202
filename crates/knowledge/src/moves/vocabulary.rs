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

// The order and the sizes are part of the file format.
tables! {
    /// The distances to the last two moves, by board.
    Distances: 12,
    /// The distances to the edges, by board and phase.
    Lines: 13,
    /// The distances among the move and the last two, by phase and ko.
    Pace: 13,
    /// The lines of the move and of the last one, and their distance.
    Crossing: 12,
    /// The 3x3 pattern, by the distance to the last move and by ko.
    PatternDistance: 16,
    /// The pattern, by phase and line.
    PatternPhase: 17,
    /// The pattern, by near influence.
    PatternNear: 18,
    /// The pattern, by wide influence.
    PatternWide: 18,
    /// The pattern, by board.
    PatternBoard: 14,
    /// Near influence, by line and the distance to the last move.
    Near: 13,
    /// Wide influence, by board, phase and line.
    Wide: 14,
    /// Near and wide influence.
    Spheres: 12,
    /// The tactic, by self-atari, liberties, ko and the distance to the last move.
    Answer: 13,
    /// The chains of both sides that the move touches, and its liberties.
    Contact: 19,
    /// The standing of each chain beside the move.
    Neighbour: 18,
    /// The standing of each chain that it touches only diagonally.
    Diagonal: 16,
    /// The standings of both sides' weakest chains beside it.
    Weakest: 22,
    /// A tuple three wide and four deep.
    Ahead: 24,
    /// A tuple five wide and two deep.
    Abreast: 24,
    /// The 3x3 block that has the move in a corner.
    Quadrant: 24,
    /// A tuple that reaches three points along a diagonal.
    Wedge: 24,
}

/// Joins fields of so many bits into a table's key, the first highest.
macro_rules! key {
    ($($field:expr => $bits:literal),*) => {{
        let key = 0;
        $(debug_assert!($field < 1 << $bits); let key = key << $bits | $field;)*
        key
    }};
}
pub(super) use key;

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
    pub(crate) const TABLE_BITS: RangeInclusive<u32> = 1..=20;
    /// The most buckets of shapes.
    pub(crate) const MAX_BUCKETS: usize = 1 << 21;
    /// Feature 0 stands for one that a move lacks, and always weighs 1.
    pub const NOTHING: usize = 0;

    /// A table with more than `2^table_bits` keys is hashed into that many features. The shapes are
    /// those in `buckets`, of which there are 1 to 2^21.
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

    /// What it was [made](Self::new) of.
    pub fn parts(&self) -> (u32, &[Bucket]) {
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
