//! Replies: the patterns next to the last move, each told apart by which of its stones that move is.

use std::fmt;
use std::sync::{Arc, LazyLock};

use sodan_go::fast::{Board, Point};
use sodan_go::{ByColor, Color};

use crate::moves::Level;
use crate::ring::Ring;
use crate::{Classes, Pattern};

/// Where the last move lies, clockwise from north, as seen from each place of [`Point::around`] it.
const SEEN_FROM: [usize; 8] = [4, 6, 0, 2, 5, 7, 1, 3];

/// A pattern with one of the opponent's stones marked as just played, up to symmetry.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Reply(u16);

struct Table {
    /// By the mover, and then by the last move's [spot](Classes::spot).
    by_spot: ByColor<Vec<Option<Reply>>>,
    /// Each reply's pattern, and the first place that looks like the marked one. They ascend.
    marks: Vec<(Pattern, usize)>,
}

static TABLE: LazyLock<Table> = LazyLock::new(|| {
    let marks_of = |pattern: Pattern| {
        let firsts = pattern.enemy_places().filter(move |&place| pattern.first_place_like(place) == place);
        firsts.map(move |place| (pattern, place))
    };
    let marks: Vec<_> = Pattern::all().flat_map(marks_of).collect();
    assert_eq!(marks.len(), Reply::COUNT);
    let by_spot = ByColor::from_fn(|color| {
        let mut by_spot = vec![None; 8 * (Classes::examples().len() + 1)];
        for (code, pattern) in Classes::examples().filter_map(|it| Some((it, Pattern::of(it, color)?))) {
            let (_, symmetry) = Ring::new(code.neighbourhood(color)).canonical();
            for place in 0..8 {
                let mark = (pattern, pattern.first_place_like(symmetry.image(place)));
                by_spot[Classes::get().spot(code, place).0] =
                    marks.binary_search(&mark).ok().map(|it| Reply(it as u16));
            }
        }
        by_spot
    });
    Table { by_spot, marks }
});

impl Reply {
    /// The number of replies.
    pub const COUNT: usize = 5296;

    /// The reply that `color` makes on `point`, if that is no suicide and is one of the eight points
    /// around the opponent's last move.
    pub fn of<const S: usize>(board: &Board<S>, color: Color, point: Point<S>) -> Option<Self> {
        let seen = *SEEN_FROM.get(board.last_move()?.place_of(point))?;
        TABLE.by_spot[color][Classes::get().spot(board.code(point), seen).0]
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
    factors: ByColor<Arc<[u16]>>,
}

impl Replies {
    /// The factor 1, as [`around`](Self::around) gives it.
    pub const ONE: u32 = 256;

    /// The factors that the function gives.
    pub fn from_fn(level: impl FnMut(Reply) -> Level) -> Self {
        let levels: Arc<[_]> = Reply::all().map(level).collect();
        let factor = |reply: Option<Reply>| reply.map_or(1.0, |reply| levels[reply.index()].weight());
        let rounded = |&reply| (factor(reply) * Self::ONE as f32 + 0.5) as u16;
        Self { factors: ByColor::from_fn(|color| TABLE.by_spot[color].iter().map(rounded).collect()), levels }
    }

    /// The factor of one reply.
    pub fn weight(&self, reply: Reply) -> f32 {
        self.levels[reply.index()].weight()
    }

    /// The factors of `color`'s moves on the places [around](Point::around) the `last` move, in units
    /// of [`ONE`](Self::ONE).
    #[inline(always)]
    pub fn around<const S: usize>(&self, board: &Board<S>, color: Color, last: Point<S>) -> [u32; 8] {
        let (classes, by_spot, mut factors) = (Classes::get(), &*self.factors[color], [0; 8]);
        for (place, factor) in factors.iter_mut().enumerate() {
            let code = board.codes()[last.around(place)];
            *factor = by_spot[classes.spot(code, SEEN_FROM[place]).0].into();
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
