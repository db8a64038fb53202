//! The classes of a move's 3x3 surroundings, up to symmetry and colour.

use std::fmt;
use std::sync::LazyLock;

use sodan_go::fast::Code;
use sodan_go::{ByColor, Color};

use crate::Classes;
use crate::ring::{Ring, Symmetry};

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
        TABLE.by_class[Classes::get().of(code).index()][color]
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
        let symbol = |place: Option<usize>| place.map_or('*', |place| redraw(place, ring.symbol(place)));
        [[Some(7), Some(0), Some(1)], [Some(6), None, Some(2)], [Some(5), Some(4), Some(3)]]
            .map(|row| row.into_iter().map(symbol).collect())
    }

    /// The places of the opponent's stones, clockwise from north.
    pub(crate) fn enemy_places(self) -> impl Iterator<Item = usize> {
        let ring = TABLE.rings[self.index()];
        (0..8).filter(move |&place| matches!(ring.symbol(place), 'O' | 'o'))
    }

    /// The first place to which some symmetry of the pattern takes `place`.
    pub(crate) fn first_place_like(self, place: usize) -> usize {
        let ring = TABLE.rings[self.index()];
        let own = Symmetry::all().filter(|&symmetry| ring.image(symmetry) == ring);
        own.map(|symmetry| symmetry.image(place)).fold(place, usize::min)
    }
}

/// The [`rows`](Pattern::rows), with slashes between them.
impl fmt::Display for Pattern {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.rows().join("/"))
    }
}

struct Table {
    by_class: Vec<ByColor<Option<Pattern>>>,
    /// Each pattern's canonical ring, ascending.
    rings: Vec<Ring>,
}

static TABLE: LazyLock<Table> = LazyLock::new(|| {
    let ring = |code: Code, color| {
        (!code.is_suicide(color)).then(|| Ring::new(code.neighbourhood(color)).canonical().0)
    };
    let mut rings: Vec<_> = Classes::examples().filter_map(|code| ring(code, Color::Black)).collect();
    rings.sort_unstable();
    assert_eq!(rings.len(), Pattern::COUNT);
    let pattern = |code, color| Some(Pattern(rings.binary_search(&ring(code, color)?).ok()? as u16));
    let patterns = Classes::examples().map(|code| ByColor::from_fn(|color| pattern(code, color)));
    Table { by_class: [ByColor::default()].into_iter().chain(patterns).collect(), rings }
});
