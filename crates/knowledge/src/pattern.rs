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
        TABLE.numbers[2 * code.index() + color as usize].checked_sub(1).map(Self)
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
        let ring = TABLE.rings[self.index()];
        let symbol = |place: Option<usize>| place.map_or('*', |place| SYMBOLS[ring.digit(place)]);
        [[Some(7), Some(0), Some(1)], [Some(6), None, Some(2)], [Some(5), Some(4), Some(3)]]
            .map(|row| row.into_iter().map(symbol).collect())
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

    /// The least of its eight images.
    fn canonical(self) -> Self {
        let swapped = self.0.swap_bytes();
        let mirrored = ((swapped & 0x0f0f_0f0f) << 4 | swapped >> 4 & 0x0f0f_0f0f).rotate_left(4);
        let turns = [0, 8, 16, 24].map(|bits| self.0.rotate_left(bits).min(mirrored.rotate_left(bits)));
        Self(turns.into_iter().fold(u32::MAX, u32::min))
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
    /// For each code and colour, one more than the pattern's index, or 0. Most pages stay untouched.
    numbers: Vec<u16>,
    /// Each pattern's canonical ring, ascending.
    rings: Vec<Ring>,
}

static TABLE: LazyLock<Table> = LazyLock::new(|| {
    let mut moves = Vec::new();
    for code in Code::all().filter(|code| can_occur(code.neighbourhood(Color::Black))) {
        for color in Color::ALL.into_iter().filter(|&color| !code.is_suicide(color)) {
            let ring = Ring::new(code.neighbourhood(color)).canonical();
            moves.push((ring, 2 * code.index() as u32 + color as u32));
        }
    }
    moves.sort_unstable_by_key(|&(ring, _)| ring);
    let mut table = Table { numbers: vec![0; 2 * Code::COUNT], rings: Vec::new() };
    for (ring, slot) in moves {
        if table.rings.last() != Some(&ring) {
            table.rings.push(ring);
        }
        table.numbers[slot as usize] = table.rings.len() as u16;
    }
    assert_eq!(table.rings.len(), Pattern::COUNT);
    table
});
