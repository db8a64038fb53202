//! Draws moves in proportion to their weights, which it keeps up to date as they are played.

use std::hint::select_unpredictable;

use sodan_go::Color;
use sodan_go::fast::{Board, Cell, Code, FULL, Grid, Observer, Point};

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

/// The last move, and what each place [around](Point::around) it gets on top of its weight, in
/// sixteenths of that.
pub(super) type Near<const S: usize> = Option<(Point<S>, [u32; 8])>;

/// The place of `ticket` among `weights` laid end to end, and what is left of it there.
///
/// There is no branch to mispredict. Counting the prefix sums instead is slower: the compiler packs
/// the comparisons into a vector one by one.
#[inline(always)]
fn locate(weights: impl Iterator<Item = u32>, ticket: u32) -> (usize, u32) {
    let (mut place, mut sum, mut before) = (0, 0, 0);
    for (passed, weight) in (1..).zip(weights) {
        sum += weight;
        place = select_unpredictable(sum > ticket, place, passed);
        before = select_unpredictable(sum > ticket, before, sum);
    }
    (place, ticket - before)
}

/// [`locate`] among the first `S - 1` of `weights`, of which there must be `S` or more.
#[inline(always)]
fn locate_in_line<const S: usize>(weights: &[Pair], color: Color, ticket: u32) -> (usize, u32) {
    // The last weight of each list is left out: a ticket that passes the others lies in it.
    if S < FULL {
        return locate(weights[..S - 2].iter().map(|weight| weight.of(color)), ticket);
    }
    // A long line goes faster in two steps: to a group of three, and to a place in it. The compiler
    // would sum larger groups in vectors, which wait for the weights just stored.
    let groups = weights[..(S - 2) / 3 * 3].chunks_exact(3);
    let (group, ticket) =
        locate(groups.map(|group| group.iter().map(|weight| weight.of(color)).sum()), ticket);
    let first = 3 * group.min((S - 2) / 3);
    let (place, ticket) = locate(weights[first..][..2].iter().map(|weight| weight.of(color)), ticket);
    (first + place, ticket)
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
        let ko = board.ko(color);
        if let Some(ko) = ko {
            self.ban(ko);
        }
        let near = board.last_move().map(|last| (last, self.table.nearness()));
        let drawn = self.draw_favouring(&[], near, color, stream);
        if let Some(ko) = ko {
            self.allow(board, ko);
        }
        drawn
    }

    /// Keeps `point` from being drawn until it is [allowed](Self::allow) again.
    #[inline(always)]
    pub fn ban(&mut self, point: Point<S>) {
        self.set(point.cell(), Pair::default());
    }

    #[inline(always)]
    pub fn allow(&mut self, board: &Board<S>, point: Point<S>) {
        self.rate(point.cell(), board.code(point));
    }

    /// The tickets that `point` has, with those for being `near` the last move.
    #[inline(always)]
    pub fn weight(&self, point: Point<S>, near: &Near<S>, color: Color) -> f32 {
        let bonus = near.as_ref().map_or(0, |(last, factors)| {
            let place = last.place_of(point);
            select_unpredictable(place < 8, factors[place % 8], 0)
        });
        (self.weights[point].of(color) * (16 + bonus)) as f32 / 16.0
    }

    /// Rates the 3x3 block around `point` again, where `point` itself has the weight `middle`.
    #[inline(always)]
    fn rate_block(&mut self, point: Point<S>, middle: Pair, codes: &Grid<Code, S>) {
        let table = self.table.lookup();
        let mut total = self.total;
        for (row, cells) in (point.index() / S - 1..).zip(point.block()) {
            let mut change = Pair::default();
            for cell in cells {
                let weight = if cell == point.cell() { middle } else { table(codes[cell]) };
                change = change.plus(weight.minus(self.weights[cell]));
                self.weights[cell] = weight;
            }
            // The block's last cell may lie in the next row's padding, where nothing changes.
            self.add_to_row(row, change);
            total = total.plus(change);
        }
        self.total = total;
    }

    /// A draw in which some points are `favoured` with so many more tickets.
    ///
    /// The tickets are laid out so: the favours, the bonuses of the last move's sides and corners,
    /// then every point row by row. Seeded games depend on that order.
    #[inline(always)]
    pub fn draw_favouring(
        &self,
        favoured: &[(Point<S>, u32)],
        near: Near<S>,
        color: Color,
        stream: &mut Stream,
    ) -> Option<Point<S>> {
        let total = self.total.of(color);
        if total == 0 {
            return None;
        }
        let Some((last, factors)) = near else { return Some(self.point_at(stream.below(total), color)) };
        let bonus = |cell: Cell<S>, place: usize| (self.weights[cell].of(color) * factors[place]) >> 4;
        let ([n, e, s, w], [ne, se, sw, nw]) = (last.sides(), last.corners());
        let bonuses = [
            bonus(n, 0),
            bonus(e, 1),
            bonus(s, 2),
            bonus(w, 3),
            bonus(ne, 4),
            bonus(se, 5),
            bonus(sw, 6),
            bonus(nw, 7),
        ];
        let near: u32 = bonuses.iter().sum();
        let favours: u32 = favoured.iter().map(|&(_, tickets)| tickets).sum();
        let ticket = stream.below(favours + near + total);
        let Some(ticket) = ticket.checked_sub(favours) else {
            let (place, _) = locate(favoured.iter().map(|&(_, tickets)| tickets), ticket);
            return Some(favoured[place].0);
        };
        if ticket >= near {
            return Some(self.point_at(ticket - near, color));
        }
        let (place, _) = locate(bonuses[..7].iter().copied(), ticket);
        Some(last.around(place).point())
    }

    #[inline(always)]
    fn point_at(&self, ticket: u32, color: Color) -> Point<S> {
        let (row, ticket) = locate_in_line::<S>(&self.rows[1..], color, ticket);
        let first = (row + 1) * S + 1;
        let (column, _) = locate_in_line::<S>(&self.weights.as_slice()[first..first + S], color, ticket);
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

impl<const S: usize> Observer<S> for Sampler<'_, S> {
    #[inline(always)]
    fn placed(&mut self, point: Point<S>, codes: &Grid<Code, S>) {
        self.rate_block(point, Pair::default(), codes);
    }

    #[inline(always)]
    fn removed(&mut self, point: Point<S>, codes: &Grid<Code, S>) {
        self.rate_block(point, self.table.weights(codes[point]), codes);
    }

    #[inline(always)]
    fn changed(&mut self, point: Point<S>, code: Code) {
        self.rate(point.cell(), code);
    }
}

#[cfg(test)]
mod tests {
    use sodan_go::Size;
    use sodan_knowledge::{MemberWeights, Pattern, Proximity};

    use super::*;
    use crate::{Preset, Settings};

    fn uneven() -> MemberWeights {
        let proximity = |proximity| match proximity {
            Proximity::Beside => 6.0,
            Proximity::Diagonal => 3.0,
            _ => 1.0,
        };
        MemberWeights::from_fn(|pattern| 1.0 + (pattern.index() % 7) as f32, proximity).unwrap()
    }

    /// Plays a game, and shows `check` the position before each move.
    fn follow<const S: usize>(
        lines: usize,
        seed: u64,
        mut check: impl FnMut(&Board<S>, &mut Sampler<'_, S>),
    ) {
        let table = Table::new(&uneven(), Settings::new(Preset::Paper).on(Size::MAX));
        let mut stream = Stream::new(seed, 0, 0);
        let mut board = Board::<S>::new(Size::new(lines).unwrap());
        let mut sampler = Sampler::new(&board, &table);
        for _ in 0..2 * lines * lines {
            check(&board, &mut sampler);
            let color = board.to_move();
            match sampler.draw(&board, color, &mut stream) {
                Some(point) => {
                    assert!(board.is_legal(color, point) && !board.code(point).is_eye(color));
                    board.play_observed(color, point, &mut sampler);
                }
                None => board.pass(color),
            }
        }
    }

    #[test]
    fn incremental_weights_equal_fresh_ones() {
        fn check<const S: usize>(board: &Board<S>, sampler: &mut Sampler<'_, S>) {
            let fresh = Sampler::new(board, sampler.table);
            assert_eq!(
                (sampler.weights, sampler.rows, sampler.total),
                (fresh.weights, fresh.rows, fresh.total)
            );
        }
        for seed in 0..10 {
            follow::<10>(2 + seed as usize % 8, seed, check);
            follow::<10>(9, seed, check);
            follow::<FULL>(19, seed, check);
        }
    }

    #[test]
    fn moves_are_drawn_in_proportion_to_the_members_strengths() {
        const DRAWS: usize = 4000;
        let (weights, mut stream, mut kos) = (uneven(), Stream::new(7, 1, 0), 0);
        let mut check = |board: &Board<10>, sampler: &mut Sampler<'_, 10>| {
            let color = board.to_move();
            kos += usize::from(board.ko(color).is_some());
            let strength = |point| match Pattern::of(board.code(point), color) {
                Some(pattern) if board.is_legal(color, point) && !board.code(point).is_eye(color) => {
                    weights.pattern(pattern) * weights.proximity(Proximity::of(point, board.last_move()))
                }
                _ => 0.0,
            };
            let total = board.points().map(strength).sum::<f32>().max(1e-9);
            let mut counts = Grid::<f32, 10>::filled(0.0);
            for point in (0..DRAWS).filter_map(|_| sampler.draw(board, color, &mut stream)) {
                counts[point] += 1.0;
            }
            for point in board.points() {
                let expected = DRAWS as f32 * strength(point) / total;
                assert!((counts[point] - expected).abs() <= 5.0 * expected.sqrt(), "{point:?}: {expected}");
            }
        };
        for seed in 0..3 {
            follow(9, seed, &mut check);
        }
        assert!(kos > 0);
    }
}
