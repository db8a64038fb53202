//! A point's 3x3 surroundings and the ataris beside it, as one number.

use std::hint::select_unpredictable;

use crate::Color;

/// What stands on a point and around it.
///
/// | bits | meaning |
/// |---|---|
/// | 0 to 6 | the corners, as four digits in base 3: nothing, black, white |
/// | 7 to 10 | the sides that are black or edge: north, east, south, west |
/// | 11 to 14 | the sides that are white or edge |
/// | 15 to 18 | the sides whose chain is in atari; kept for empty points only |
/// | 19, 20 | the point itself: black, white, or both for padding |
///
/// The sides tell which corners are off the board. Base 3 keeps a table indexed by code dense, so
/// that it stays in cache.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Code(u32);

const SIDES: u32 = 7;
const ATARI: u32 = 15;
const SELF: u32 = 19;

impl Code {
    /// The number of values of [`index`](Self::index).
    pub const COUNT: usize = (1 << SELF) + 1;
    pub(super) const PADDING: Self = Self(3 << SELF);

    /// A place in a table: one for each code of an empty point, and the last for all others.
    #[inline]
    pub fn index(self) -> usize {
        self.0.min(1 << SELF) as usize
    }

    /// Every code that an empty point can have, in a fixed order. A few of them, such as one chain
    /// that is both in atari and not, never occur.
    pub fn all() -> impl Iterator<Item = Self> {
        let sides = (0..1 << (SELF - SIDES)).map(|bits| Self(bits << SIDES)).filter(|code| {
            let (edges, stones) = (code.edges(), code.sides(Color::Black) | code.sides(Color::White));
            code.ataris() & !stones == 0 && edges & (edges >> 2) == 0
        });
        sides.flat_map(|sides| {
            let outside = sides.corners_outside();
            (0..81).map(move |corners| Self(sides.0 | corners)).filter(move |code| {
                (0..4).all(|corner| outside >> corner & 1 == 0 || code.corner_digit(corner) == 0)
            })
        })
    }

    /// Whether this is a point of the board with no stone on it.
    #[inline]
    pub fn is_empty(self) -> bool {
        self.0 >> SELF == 0
    }

    /// Whether a stone of `color` stands on the point.
    #[inline]
    pub fn holds(self, color: Color) -> bool {
        self.0 >> SELF == 1 + color as u32
    }

    /// The stone on the point.
    #[inline]
    pub fn stone(self) -> Option<Color> {
        Color::ALL.into_iter().find(|&color| self.holds(color))
    }

    /// Whether a stone of `color` on this empty point would capture.
    #[inline]
    pub fn captures(self, color: Color) -> bool {
        self.sides(!color) & self.ataris() != 0
    }

    /// Whether a stone of `color` on this empty point would have no liberty and capture nothing.
    #[inline]
    pub fn is_suicide(self, color: Color) -> bool {
        self.open_sides() | (self.sides(color) & !self.ataris()) == 0 && !self.captures(color)
    }

    /// Whether this empty point has only stones of `color` or the edge beside it, and fewer than two
    /// of these: enemy stones on its corners, and one more if it touches the edge.
    pub fn is_eye(self, color: Color) -> bool {
        let enemies = (0..4).filter(|&corner| self.corner_digit(corner) == 1 + !color as u32).count();
        self.sides_or_edges(color) == 0xf && enemies + usize::from(self.edges() != 0) < 2
    }

    /// Whether the point counts for `color` at the end of a playout: it holds a stone of that
    /// colour, or is empty and has only such stones and the edge beside it.
    #[inline]
    pub fn belongs_to(self, color: Color) -> bool {
        self.holds(color) | (self.is_empty() & (self.sides_or_edges(color) == 0xf))
    }

    /// The surroundings of this empty point as the player of `color` sees them.
    pub fn neighbourhood(self, color: Color) -> Neighbourhood {
        Neighbourhood(std::array::from_fn(|place| {
            let has = |mask: u32| mask >> (place / 2) & 1 == 1;
            if place % 2 == 1 {
                return match self.corner_digit(place / 2) {
                    0 if has(self.corners_outside()) => Neighbour::Edge,
                    0 => Neighbour::Empty,
                    digit if digit == 1 + color as u32 => Neighbour::Own,
                    _ => Neighbour::Enemy,
                };
            }
            match (has(self.sides_or_edges(color)), has(self.sides_or_edges(!color)), has(self.ataris())) {
                (false, false, _) => Neighbour::Empty,
                (true, true, _) => Neighbour::Edge,
                (true, false, false) => Neighbour::Own,
                (true, false, true) => Neighbour::OwnInAtari,
                (false, true, false) => Neighbour::Enemy,
                (false, true, true) => Neighbour::EnemyInAtari,
            }
        }))
    }

    /// The sides with a stone of `color`: bit 0 is north, then east, south and west.
    #[inline]
    pub(super) fn sides(self, color: Color) -> u32 {
        self.sides_or_edges(color) & !self.sides_or_edges(!color)
    }

    #[inline]
    pub(super) fn open_sides(self) -> u32 {
        !(self.sides_or_edges(Color::Black) | self.sides_or_edges(Color::White)) & 0xf
    }

    /// For an empty point, its empty sides if no stone but those of `owner` is beside it, and else
    /// more than any sum of four such; 0 for any other cell.
    #[inline]
    pub(super) fn room(self, owner: Color) -> u32 {
        const ROOMS: [[u8; 257]; 2] = {
            let (mut rooms, mut sides) = ([[0; 257]; 2], 0);
            while sides < 256 {
                let (black, white) = (sides & 0xf, sides >> 4);
                let open = 4 - usize::count_ones(black | white) as u8;
                rooms[0][sides] = if white & !black == 0 { open } else { 17 };
                rooms[1][sides] = if black & !white == 0 { open } else { 17 };
                sides += 1;
            }
            rooms
        };
        let sides = select_unpredictable(self.is_empty(), self.0 >> SIDES & 0xff, 256);
        ROOMS[owner as usize][sides as usize].into()
    }

    #[inline]
    pub(super) fn ataris(self) -> u32 {
        self.0 >> ATARI & 0xf
    }

    #[inline]
    fn sides_or_edges(self, color: Color) -> u32 {
        self.0 >> (SIDES + 4 * color as u32) & 0xf
    }

    #[inline]
    fn edges(self) -> u32 {
        self.sides_or_edges(Color::Black) & self.sides_or_edges(Color::White)
    }

    /// Corner i lies between sides i and i + 1.
    fn corners_outside(self) -> u32 {
        (self.edges() | self.edges() >> 1 | self.edges() << 3) & 0xf
    }

    fn corner_digit(self, corner: usize) -> u32 {
        (self.0 & 0x7f) / [1, 3, 9, 27][corner] % 3
    }

    /// An empty point with nothing around it but the edge on these sides.
    pub(super) fn with_edges(edges: u32) -> Self {
        Self((edges * 0x11) << SIDES)
    }

    /// What a stone of `color` adds to the codes of its 3x3 block, in the order of the array.
    #[inline]
    pub(super) fn stamp(color: Color) -> [[u32; 3]; 3] {
        let (digit, side) = (1 + color as u32, 1 << (SIDES + 4 * color as u32));
        [[digit, side, 27 * digit], [side << 1, digit << SELF, side << 3], [3 * digit, side << 2, 9 * digit]]
    }

    #[inline]
    pub(super) fn add(&mut self, stamp: u32) {
        self.0 += stamp;
    }

    #[inline]
    pub(super) fn subtract(&mut self, stamp: u32) {
        self.0 -= stamp;
    }

    #[inline]
    pub(super) fn mark_ataris(&mut self, sides: u32) {
        self.0 |= sides << ATARI;
    }

    #[inline]
    pub(super) fn clear_ataris(&mut self, sides: u32) {
        self.0 &= !(sides << ATARI);
    }
}

/// One of the eight places around a point, as the player to move sees it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Neighbour {
    /// An empty point.
    Empty,
    /// The player's stone.
    Own,
    /// The opponent's stone.
    Enemy,
    /// Off the board.
    Edge,
    /// The player's stone, in a chain whose last liberty is the middle point. Never on a corner.
    OwnInAtari,
    /// The opponent's stone, in a chain whose last liberty is the middle point. Never on a corner.
    EnemyInAtari,
}

/// The eight places around a point, clockwise from north.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Neighbourhood(pub [Neighbour; 8]);
