//! The present position: stones, chains and codes.

use super::liberties::Liberties;
use super::{Cell, Code, Grid, Point};
use crate::{ByColor, Color, Size, Vertex};

/// A chain of stones, until the next move.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Chain<const S: usize>(pub(super) Point<S>);

/// A position without its history, but for the ko and the last two moves. Copying it allocates nothing.
#[derive(Clone, Debug)]
pub struct Board<const S: usize> {
    pub(super) codes: Grid<Code, S>,
    /// The stone that stands for each stone's chain. An empty point has itself. Padding has a
    /// point that is no stone of any board: the first of the second row's padding column.
    pub(super) heads: Grid<Point<S>, S>,
    /// A chain's stones form a ring.
    pub(super) next: Grid<Point<S>, S>,
    /// By head.
    pub(super) liberties: Grid<Liberties, S>,
    /// By head.
    pub(super) lengths: Grid<u16, S>,
    pub(super) stone_counts: ByColor<u16>,
    size: Size,
    pub(super) to_move: Color,
    /// Forbidden to the player to move.
    pub(super) ko: Option<Point<S>>,
    pub(super) last: Option<Point<S>>,
    pub(super) before_last: Option<Point<S>>,
}

/// The numbers of the bits that are set.
#[inline]
pub(super) fn bits(mut mask: u32) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let bit = (mask != 0).then(|| mask.trailing_zeros() as usize);
        mask &= mask.wrapping_sub(1);
        bit
    })
}

/// The sides of `point` that pass `test`, as bits.
#[inline]
pub(super) fn sides_where<const S: usize>(point: Point<S>, test: impl Fn(Cell<S>) -> bool) -> u32 {
    mask(point.sides(), test)
}

#[inline]
fn mask<const S: usize>([a, b, c, d]: [Cell<S>; 4], test: impl Fn(Cell<S>) -> bool) -> u32 {
    u32::from(test(a)) | u32::from(test(b)) << 1 | u32::from(test(c)) << 2 | u32::from(test(d)) << 3
}

impl<const S: usize> Board<S> {
    /// An empty board, with Black to move.
    ///
    /// # Panics
    /// If `size` has `S` lines or more.
    pub fn new(size: Size) -> Self {
        assert!(size.lines() < S, "a stride of {S} cannot hold {size} lines");
        let nowhere = Grid::filled(Point::from_index(2 * S));
        let mut board = Self {
            codes: Grid::filled(Code::PADDING),
            heads: nowhere,
            next: nowhere,
            liberties: Grid::filled(Liberties::default()),
            lengths: Grid::filled(0),
            stone_counts: ByColor::default(),
            size,
            to_move: Color::Black,
            ko: None,
            last: None,
            before_last: None,
        };
        let on_board = |cell: Cell<S>| {
            [cell.index() % S, cell.index() / S].iter().all(|line| (1..=size.lines()).contains(line))
        };
        for point in board.points() {
            board.codes[point] = Code::with_edges(sides_where(point, |side| !on_board(side)));
            board.heads[point] = point;
        }
        board
    }

    /// The same position in an array of another stride.
    ///
    /// # Panics
    /// If the board has `T` lines or more.
    pub fn restride<const T: usize>(&self) -> Board<T> {
        let mut board = Board::new(self.size);
        let convert = |point: Point<S>| Point::from_index(point.index() / S * T + point.index() % S);
        for point in self.points() {
            if let Some(color) = self.stone(point) {
                board.play(color, convert(point));
            }
        }
        board.to_move = self.to_move;
        [board.ko, board.last, board.before_last] =
            [self.ko, self.last, self.before_last].map(|point| point.map(convert));
        board
    }

    /// The board's size.
    #[inline]
    pub fn size(&self) -> Size {
        self.size
    }

    /// The point named `vertex`, if the board has it.
    #[inline]
    pub fn point(&self, vertex: Vertex) -> Option<Point<S>> {
        self.size.contains(vertex).then(|| Point::from_index((vertex.row() + 1) * S + vertex.column() + 1))
    }

    /// Every point, row by row from A1.
    #[inline]
    pub fn points(&self) -> impl Iterator<Item = Point<S>> + use<S> {
        let lines = self.size.lines();
        (1..lines + 1).flat_map(move |row| (row * S + 1..row * S + 1 + lines).map(Point::from_index))
    }

    /// The opponent of whoever moved last.
    #[inline]
    pub fn to_move(&self) -> Color {
        self.to_move
    }

    /// Where the last move was played, unless it was a pass.
    #[inline]
    pub fn last_move(&self) -> Option<Point<S>> {
        self.last
    }

    /// Where the move before the last was played, unless it was a pass.
    #[inline]
    pub fn move_before_last(&self) -> Option<Point<S>> {
        self.before_last
    }

    /// The ko that `color` may not retake now.
    #[inline]
    pub fn ko(&self, color: Color) -> Option<Point<S>> {
        self.ko.filter(|_| color == self.to_move)
    }

    /// Every cell's code.
    #[inline]
    pub fn codes(&self) -> &Grid<Code, S> {
        &self.codes
    }

    /// The code of `point`.
    #[inline]
    pub fn code(&self, point: Point<S>) -> Code {
        self.codes[point]
    }

    /// The stone on `point`.
    #[inline]
    pub fn stone(&self, point: Point<S>) -> Option<Color> {
        self.codes[point].stone()
    }

    /// The number of stones of `color`.
    #[inline]
    pub fn stone_count(&self, color: Color) -> usize {
        usize::from(self.stone_counts[color])
    }

    /// The number of stones of both sides.
    #[inline]
    pub fn stone_total(&self) -> usize {
        Color::ALL.into_iter().map(|color| self.stone_count(color)).sum()
    }

    /// Whether the point is empty and the move is neither suicide nor a ko retaken at once.
    #[inline]
    pub fn is_legal(&self, color: Color, point: Point<S>) -> bool {
        let code = self.codes[point];
        code.is_empty() && !code.is_suicide(color) && self.ko(color) != Some(point)
    }

    /// The chain of the stone on `point`.
    #[inline]
    pub fn chain(&self, point: Point<S>) -> Chain<S> {
        debug_assert!(self.stone(point).is_some());
        Chain(self.heads[point])
    }

    /// The chains of `color` beside `point`, once each.
    #[inline]
    pub fn chains_beside(&self, point: Point<S>, color: Color) -> impl Iterator<Item = Chain<S>> {
        self.chains_on(point, self.codes[point].sides(color))
    }

    /// The chains on these `sides` of `point`, once each.
    #[inline]
    pub(super) fn chains_on(&self, point: Point<S>, mut sides: u32) -> impl Iterator<Item = Chain<S>> {
        std::iter::from_fn(move || {
            let head = self.heads[point.side(bits(sides).next()?)];
            sides &= !self.sides_in(point, head);
            Some(Chain(head))
        })
    }

    /// The chain's stones.
    #[inline]
    pub fn stones(&self, Chain(head): Chain<S>) -> impl Iterator<Item = Point<S>> {
        std::iter::successors(Some(head), move |&stone| Some(self.next[stone]).filter(|&next| next != head))
    }

    /// The number of the chain's stones.
    #[inline]
    pub fn chain_length(&self, Chain(head): Chain<S>) -> usize {
        usize::from(self.lengths[head])
    }

    /// The number of the chain's liberties.
    #[inline]
    pub fn liberty_count(&self, Chain(head): Chain<S>) -> usize {
        self.liberties[head].count() as usize
    }

    /// Whether the chain has only one liberty.
    #[inline]
    pub fn in_atari(&self, Chain(head): Chain<S>) -> bool {
        self.liberties[head].count() == 1
    }

    /// The chain's liberty, if it has only one.
    #[inline]
    pub fn last_liberty(&self, chain: Chain<S>) -> Option<Point<S>> {
        self.in_atari(chain).then(|| self.liberties[chain.0].only())
    }

    /// Black's points less White's, by [`Code::belongs_to`]: the area score of a finished playout.
    #[inline]
    pub fn playout_lead(&self) -> i32 {
        let lead =
            |code: &Code| i32::from(code.belongs_to(Color::Black)) - i32::from(code.belongs_to(Color::White));
        self.codes.as_slice().iter().map(lead).sum()
    }

    /// The sides of `point` that belong to the chain of `head`, as bits.
    #[inline]
    pub(super) fn sides_in(&self, point: Point<S>, head: Point<S>) -> u32 {
        sides_where(point, |side| self.heads[side] == head)
    }

    /// The sides of `point` that have another neighbour in the chain of `head`, as bits.
    #[inline(always)]
    pub(super) fn sides_touching(&self, point: Point<S>, head: Point<S>) -> u32 {
        let corners = mask(point.corners(), |corner| self.heads[corner] == head);
        (corners | corners << 1 | corners >> 3) & 0xf | mask(point.beyond(), |cell| self.heads[cell] == head)
    }
}
