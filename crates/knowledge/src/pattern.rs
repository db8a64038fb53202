//! The classes of a move's 3x3 surroundings, up to symmetry and colour.

use std::fmt;
use std::sync::LazyLock;

use sodan_go::Color;
use sodan_go::fast::{Code, Neighbour, Neighbourhood};

/// The eight places around a move and the ataris beside it, as the mover sees them, whichever way
/// the board is turned or mirrored.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Pattern(u16);

impl Pattern {
    /// The number of patterns.
    pub const COUNT: usize = 2051;
    pub(crate) const FIRST: Self = Self(0);

    /// The pattern of a move by `color` on a point with this code. There is none if the point is not
    /// empty, if the move is suicide, or if no position has the code.
    #[inline]
    pub fn of(code: Code, color: Color) -> Option<Self> {
        (TABLE.views[2 * code.index() + color as usize] >> 3).checked_sub(1).map(Self)
    }

    /// Every pattern, by [`index`](Self::index).
    pub fn all() -> impl ExactSizeIterator<Item = Self> + Clone {
        (0..Self::COUNT as u16).map(Self)
    }

    /// The pattern's place in a weights file, below [`COUNT`](Self::COUNT).
    #[inline]
    pub fn index(self) -> usize {
        usize::from(self.0)
    }

    /// Three rows of three: `*` is the move, `X` the mover's stone, `O` the opponent's, `x` and `o`
    /// the same in atari, `.` an empty point and `#` off the board.
    pub fn rows(self) -> [String; 3] {
        self.rows_with(|_, symbol| symbol)
    }

    /// The same, with each place's symbol as `redraw` has it.
    pub(crate) fn rows_with(self, redraw: impl Fn(usize, char) -> char) -> [String; 3] {
        let ring = TABLE.rings[self.index()];
        let symbol =
            |place: Option<usize>| place.map_or('*', |place| redraw(place, SYMBOLS[ring.digit(place)]));
        [[Some(7), Some(0), Some(1)], [Some(6), None, Some(2)], [Some(5), Some(4), Some(3)]]
            .map(|row| row.into_iter().map(symbol).collect())
    }

    /// The places of the opponent's stones, clockwise from north.
    pub(crate) fn enemy_places(self) -> impl Iterator<Item = usize> {
        let ring = TABLE.rings[self.index()];
        (0..8).filter(move |&place| matches!(SYMBOLS[ring.digit(place)], 'O' | 'o'))
    }

    /// The first place to which some symmetry of the pattern takes `place`.
    pub(crate) fn first_place_like(self, place: usize) -> usize {
        let ring = TABLE.rings[self.index()];
        let own = Symmetry::all().filter(|&symmetry| ring.image(symmetry) == ring);
        own.map(|symmetry| symmetry.image(place)).fold(place, usize::min)
    }

    pub(crate) fn spot(self, place: usize) -> Spot {
        Spot(8 * (self.index() + 1) + place)
    }
}

/// One of the eight places of a pattern, or of a move that has none.
#[derive(Clone, Copy)]
pub(crate) struct Spot(usize);

impl Spot {
    pub const COUNT: usize = 8 * (Pattern::COUNT + 1);

    /// Where the neighbour at `place`, clockwise from north on the board, lies in the move's pattern.
    pub fn of(code: Code, color: Color, place: usize) -> Self {
        Self::lookup()(code, color, place)
    }

    /// [`of`](Self::of), for several codes in a row.
    #[inline(always)]
    pub fn lookup() -> impl Fn(Code, Color, usize) -> Self {
        let views = &TABLE.views[..2 * Code::COUNT];
        move |code, color, place| {
            let view = usize::from(views[2 * code.index() + color as usize]);
            Self(view & !7 | Symmetry(view & 7).image(place))
        }
    }

    #[inline(always)]
    pub fn index(self) -> usize {
        self.0
    }
}

/// A mirroring if the number is odd, and then a quarter turn clockwise for every 2 in it.
#[derive(Clone, Copy)]
struct Symmetry(usize);

impl Symmetry {
    fn all() -> impl Iterator<Item = Self> {
        (0..8).map(Self)
    }

    #[inline(always)]
    fn image(self, place: usize) -> usize {
        // Mirrored, the place is 7 - place, and the odd bit adds the missing 1.
        ((place ^ (7 * (self.0 & 1))) + self.0) % 8
    }
}

/// The [`rows`](Pattern::rows), with slashes between them.
impl fmt::Display for Pattern {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.rows().join("/"))
    }
}

/// A neighbourhood as eight hexadecimal digits, clockwise from north in the lowest. Their order
/// numbers the patterns, so the digits are part of the file format.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Ring(u32);

const SYMBOLS: [char; 6] = ['.', 'X', 'O', '#', 'x', 'o'];

impl Ring {
    fn new(Neighbourhood(places): Neighbourhood) -> Self {
        let digit = |neighbour| match neighbour {
            Neighbour::Empty => 0,
            Neighbour::Own => 1,
            Neighbour::Enemy => 2,
            Neighbour::Edge => 3,
            Neighbour::OwnInAtari => 4,
            Neighbour::EnemyInAtari => 5,
        };
        Self(places.into_iter().rev().fold(0, |ring, neighbour| ring << 4 | digit(neighbour)))
    }

    fn digit(self, place: usize) -> usize {
        (self.0 >> (4 * place) & 0xf) as usize
    }

    fn image(self, Symmetry(symmetry): Symmetry) -> Self {
        let swapped = self.0.swap_bytes();
        let mirrored = ((swapped & 0x0f0f_0f0f) << 4 | swapped >> 4 & 0x0f0f_0f0f).rotate_left(4);
        Self([self.0, mirrored][symmetry % 2].rotate_left(8 * (symmetry / 2) as u32))
    }

    /// The least of its eight images, and a symmetry that gives it.
    fn canonical(self) -> (Self, Symmetry) {
        let images = Symmetry::all().map(|symmetry| (self.image(symmetry), symmetry));
        images.min_by_key(|&(image, _)| image).expect("there are eight")
    }
}

/// Whether no chain that is marked as in atari shows a second liberty, or a stone without the mark.
fn can_occur(Neighbourhood(places): Neighbourhood) -> bool {
    (0..8).step_by(2).all(|side| {
        let stone = match places[side] {
            Neighbour::OwnInAtari => Neighbour::Own,
            Neighbour::EnemyInAtari => Neighbour::Enemy,
            _ => return true,
        };
        [1, 7].into_iter().all(|step| {
            let (corner, beyond) = (places[(side + step) % 8], places[(side + 2 * step) % 8]);
            corner != Neighbour::Empty && (corner != stone || beyond != Neighbour::Empty && beyond != stone)
        })
    })
}

struct Table {
    /// For each code and colour, one more than the pattern's index, or 0; and in three bits under
    /// that the symmetry that takes the board to the pattern. Most pages stay untouched.
    views: Vec<u16>,
    /// Each pattern's canonical ring, ascending.
    rings: Vec<Ring>,
}

static TABLE: LazyLock<Table> = LazyLock::new(|| {
    let mut moves = Vec::new();
    for code in Code::all().filter(|code| can_occur(code.neighbourhood(Color::Black))) {
        for color in Color::ALL.into_iter().filter(|&color| !code.is_suicide(color)) {
            let (ring, Symmetry(symmetry)) = Ring::new(code.neighbourhood(color)).canonical();
            moves.push((ring, 2 * code.index() as u32 + color as u32, symmetry as u16));
        }
    }
    moves.sort_unstable_by_key(|&(ring, ..)| ring);
    let mut table = Table { views: vec![0; 2 * Code::COUNT], rings: Vec::new() };
    for (ring, slot, symmetry) in moves {
        if table.rings.last() != Some(&ring) {
            table.rings.push(ring);
        }
        table.views[slot as usize] = (table.rings.len() as u16) << 3 | symmetry;
    }
    assert_eq!(table.rings.len(), Pattern::COUNT);
    table
});
