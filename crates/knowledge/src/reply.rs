//! Replies: the patterns next to the last move, each told apart by which of its stones that move is.

use std::fmt;
use std::sync::{Arc, LazyLock};

use sodan_go::Color;
use sodan_go::fast::{Board, Point};

use crate::Pattern;
use crate::moves::Level;
use crate::pattern::Spot;

/// Where the last move lies, clockwise from north, as seen from each place of [`Point::around`] it.
const SEEN_FROM: [usize; 8] = [4, 6, 0, 2, 5, 7, 1, 3];

/// A pattern with one of the opponent's stones marked as just played, up to symmetry.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Reply(u16);

struct Table {
    by_spot: Vec<Option<Reply>>,
    /// Each reply's pattern, and the first place that looks like the marked one. They ascend.
    marks: Vec<(Pattern, usize)>,
}

static TABLE: LazyLock<Table> = LazyLock::new(|| {
    let (mut by_spot, mut marks) = (vec![None; Spot::COUNT], Vec::new());
    for pattern in Pattern::all() {
        for place in pattern.enemy_places() {
            by_spot[pattern.spot(place).index()] =
                by_spot[pattern.spot(pattern.first_place_like(place)).index()].or_else(|| {
                    marks.push((pattern, place));
                    Some(Reply(marks.len() as u16 - 1))
                });
        }
    }
    assert_eq!(marks.len(), Reply::COUNT);
    Table { by_spot, marks }
});

impl Reply {
    /// The number of replies.
    pub const COUNT: usize = 5296;

    /// The reply that `color` makes on `point`, if that is no suicide and is one of the eight points
    /// around the opponent's last move.
    pub fn of<const S: usize>(board: &Board<S>, color: Color, point: Point<S>) -> Option<Self> {
        let last = board.last_move()?;
        let place = (0..8).find(|&place| last.around(place) == point.cell())?;
        TABLE.by_spot[Spot::of(board.code(point), color, SEEN_FROM[place]).index()]
    }

    /// Every reply, by [`index`](Self::index).
    pub fn all() -> impl Iterator<Item = Self> {
        (0..Self::COUNT as u16).map(Self)
    }

    /// The reply's place in a weights file, below [`COUNT`](Self::COUNT).
    #[inline]
    pub fn index(self) -> usize {
        usize::from(self.0)
    }
}

/// As its [`Pattern`], with `@` for the last move, or `a` if that is in atari.
impl fmt::Display for Reply {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (pattern, last) = TABLE.marks[self.index()];
        let redraw = |place, symbol| match symbol {
            'O' if place == last => '@',
            'o' if place == last => 'a',
            other => other,
        };
        f.pad(&pattern.rows_with(redraw).join("/"))
    }
}

/// Each reply's factor in playouts. Clones share them, and by default all are 1.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Replies {
    levels: Arc<[Level]>,
    /// The same by spot, in units of `ONE`.
    factors: Arc<[u16; Spot::COUNT]>,
}

impl Replies {
    /// The factor 1, as [`around`](Self::around) gives it.
    pub const ONE: u32 = 256;

    /// The factors that the function gives.
    pub fn from_fn(level: impl FnMut(Reply) -> Level) -> Self {
        let levels: Arc<[_]> = Reply::all().map(level).collect();
        let factor = |reply: Option<Reply>| reply.map_or(1.0, |reply| levels[reply.index()].weight());
        let factors =
            std::array::from_fn(|spot| (factor(TABLE.by_spot[spot]) * Self::ONE as f32 + 0.5) as u16);
        Self { levels, factors: Arc::new(factors) }
    }

    /// The factor of one reply.
    pub fn weight(&self, reply: Reply) -> f32 {
        self.levels[reply.index()].weight()
    }

    /// The factors of `color`'s moves on the places [around](Point::around) the `last` move, in units
    /// of [`ONE`](Self::ONE).
    #[inline(always)]
    pub fn around<const S: usize>(&self, board: &Board<S>, color: Color, last: Point<S>) -> [u32; 8] {
        let (spot, mut factors) = (Spot::lookup(), [0; 8]);
        for (place, factor) in factors.iter_mut().enumerate() {
            let code = board.codes()[last.around(place)];
            *factor = self.factors[spot(code, color, SEEN_FROM[place]).index()].into();
        }
        factors
    }

    pub(crate) fn levels(&self) -> &[Level] {
        &self.levels
    }
}

impl Default for Replies {
    fn default() -> Self {
        static FLAT: LazyLock<Replies> = LazyLock::new(|| Replies::from_fn(|_| Level::default()));
        FLAT.clone()
    }
}
