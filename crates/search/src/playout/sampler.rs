//! Draws moves in proportion to their weights, which it keeps up to date as they are played.

use std::hint::select_unpredictable;

use sodan_go::Color;
use sodan_go::fast::{Board, Cell, Code, FULL, Grid, Point};

use super::table::{Pair, Table};
use crate::stream::Stream;

/// The weight of every point of one board, with the totals of its rows.
pub(super) struct Sampler<'a, const S: usize> {
    table: &'a Table,
    weights: Grid<Pair, S>,
    /// By the grid's row. The length is a power of two, so that a mask proves an index.
    rows: [Pair; FULL.next_power_of_two()],
    total: Pair,
}

/// The place of `ticket` among `weights` laid end to end, and what is left of it there.
///
/// It counts the prefix sums at or under the ticket, so there is no branch to mispredict.
#[inline(always)]
fn locate(weights: impl Iterator<Item = u32>, ticket: u32) -> (usize, u32) {
    let (mut place, mut sum, mut rest) = (0, 0, ticket);
    for weight in weights {
        sum += weight;
        let (after, short) = ticket.overflowing_sub(sum);
        place += usize::from(!short);
        rest = select_unpredictable(short, rest, after);
    }
    (place, rest)
}

impl<'a, const S: usize> Sampler<'a, S> {
    #[inline]
    pub fn new(board: &Board<S>, table: &'a Table) -> Self {
        let mut sampler = Self {
            table,
            weights: Grid::filled(Pair::default()),
            rows: Default::default(),
            total: Pair::default(),
        };
        for row in 1..=board.size().lines().min(S - 1) {
            let cells = row * S + 1..row * S + S;
            let weights = &mut sampler.weights.as_mut_slice()[cells.clone()];
            for (weight, &code) in weights.iter_mut().zip(&board.codes().as_slice()[cells]) {
                *weight = table.weights(code);
                sampler.rows[row] = sampler.rows[row].plus(*weight);
            }
            sampler.total = sampler.total.plus(sampler.rows[row]);
        }
        sampler
    }

    /// A move for `color`, who is to move, unless it has none with any weight.
    #[inline(always)]
    pub fn draw(&mut self, board: &Board<S>, color: Color, stream: &mut Stream) -> Option<Point<S>> {
        // The next move or pass lifts the ban, so the weight is put back at once.
        let ko = board.ko(color);
        if let Some(ko) = ko {
            self.set(ko.cell(), Pair::default());
        }
        let drawn = self.draw_weighted(board.last_move(), color, stream);
        if let Some(ko) = ko {
            self.rate(ko.cell(), board.code(ko));
        }
        drawn
    }

    /// Plays on `board`, and rates again the points whose codes changed.
    #[inline(always)]
    pub fn play(&mut self, board: &mut Board<S>, color: Color, point: Point<S>) {
        board.play_observed(color, point, |cell, code| self.rate(cell, code));
        let mut total = self.total;
        for (row, cells) in (point.index() / S - 1..).zip(point.block()) {
            let mut change = Pair::default();
            for cell in cells {
                let weight = if cell == point.cell() {
                    Pair::default()
                } else {
                    self.table.weights(board.codes()[cell])
                };
                change = change.plus(weight.minus(self.weights[cell]));
                self.weights[cell] = weight;
            }
            // The block's last cell may lie in the next row's padding, where nothing changes.
            self.add_to_row(row, change);
            total = total.plus(change);
        }
        self.total = total;
    }

    /// The tickets are laid out so: the bonuses of the last move's sides and corners, then every
    /// point row by row. Seeded games depend on that order.
    #[inline(always)]
    fn draw_weighted(&self, last: Option<Point<S>>, color: Color, stream: &mut Stream) -> Option<Point<S>> {
        let total = self.total.of(color);
        if total == 0 {
            return None;
        }
        let Some(last) = last else { return Some(self.point_at(stream.below(total), color)) };
        let bonus = |cell: Cell<S>, factor| (self.weights[cell].of(color) * factor) >> 4;
        let [n, e, s, w] = last.sides().map(|cell| bonus(cell, self.table.beside));
        let [ne, se, sw, nw] = last.corners().map(|cell| bonus(cell, self.table.diagonal));
        let bonuses = [n, e, s, w, ne, se, sw, nw];
        let near: u32 = bonuses.iter().sum();
        let ticket = stream.below(near + total);
        if ticket >= near {
            return Some(self.point_at(ticket - near, color));
        }
        let (place, _) = locate(bonuses[..7].iter().copied(), ticket);
        Some(last.around(place).point())
    }

    #[inline(always)]
    fn point_at(&self, ticket: u32, color: Color) -> Point<S> {
        // The last weight of each list is left out: a ticket that passes the others lies in it.
        let (row, ticket) = locate(self.rows[1..S - 1].iter().map(|row| row.of(color)), ticket);
        let first = (row + 1) * S + 1;
        let weights = &self.weights.as_slice()[first..first + S - 2];
        let (column, _) = locate(weights.iter().map(|weight| weight.of(color)), ticket);
        Point::from_index(first + column)
    }

    #[inline(always)]
    fn rate(&mut self, cell: Cell<S>, code: Code) {
        self.set(cell, self.table.weights(code));
    }

    #[inline(always)]
    fn set(&mut self, cell: Cell<S>, weight: Pair) {
        let change = weight.minus(self.weights[cell]);
        self.weights[cell] = weight;
        self.add_to_row(cell.index() / S, change);
        self.total = self.total.plus(change);
    }

    #[inline(always)]
    fn add_to_row(&mut self, row: usize, change: Pair) {
        let row = &mut self.rows[row % FULL.next_power_of_two()];
        *row = row.plus(change);
    }
}
