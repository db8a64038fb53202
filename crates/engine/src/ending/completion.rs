//! The score of a game that stops before its last neutral points are filled, as most records do.
//!
//! Filling them takes liberties, and each stone that must then be connected costs a point of territory. So they
//! are filled here in turn, with the connections that this forces. The order can matter, since one neutral point
//! may save a connection that another forces. So many orders are tried, and the commonest result counts.

use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg32;
use sodan_go::fast::{FULL, Grid};
use sodan_go::{Color, Game, Move, Score, Vertex};

use super::ownership::CLEAR;
use super::reading::Garrison;
use super::reckoning::score_of;
use super::{Board, Point, Reckoning, seki};

const ORDERS: usize = 15;
/// A point within so many lines of the last one answers it, and comes first.
const NEAR: usize = 3;
/// A larger space that both sides touch is territory behind a gap.
const NEUTRAL_SPACE: usize = 4;

impl Reckoning<'_> {
    /// The score: as the board stands after two passes, and otherwise as it would once finished.
    /// `None` if too much is open for that.
    pub fn score(&self) -> Option<Score> {
        if self.game.passes() >= 2 || !self.game.rules().removes_dead_stones() {
            let owed =
                |color| if self.game.rules().counts_territory() { self.connections_owed(color) } else { 0.0 };
            return Some(score_of(
                self.tally().score().lead(Color::Black) - owed(Color::Black) + owed(Color::White),
            ));
        }
        if self.open_points().len() > self.game.size().area() / 3 {
            return None;
        }
        let mut random = Pcg32::seed_from_u64(0);
        let mut leads: Vec<_> =
            (0..ORDERS).map(|_| Completion::new(self).finished(&mut random).lead()).collect();
        leads.sort_by(f32::total_cmp);
        let commonest = leads.chunk_by(|a, b| a == b).max_by_key(|it| (it.len(), it[0] == leads[ORDERS / 2]));
        commonest.map(|it| score_of(it[0]))
    }

    /// The points of its territory that `color` must still fill, even if it has its pick of the neutral ones.
    fn connections_owed(&self, color: Color) -> f32 {
        let mut rest = Completion::new(self);
        for _ in 0..2 * self.game.size().area() {
            let mut plays = |side| {
                rest.mover = side;
                rest.step(|_, _| 0.0)
            };
            if !plays(color) && !plays(!color) {
                break;
            }
        }
        let filled =
            |it: &&Vertex| rest.board.point(**it).is_some_and(|it| rest.board.stone(it) == Some(color));
        self.tally().territory(color).iter().filter(filled).count() as f32
    }
}

#[derive(Clone)]
struct Completion<'a> {
    reckoning: &'a Reckoning<'a>,
    board: Board,
    mover: Color,
    /// The stones that have been added.
    added: Vec<(Color, Point)>,
    dead: Grid<bool, FULL>,
}

/// Connected points that are empty, or have dead stones.
#[derive(Clone, Copy, Default)]
struct Space {
    points: usize,
    /// Whether living stones of both sides touch it.
    is_shared: bool,
}

impl<'a> Completion<'a> {
    fn new(reckoning: &'a Reckoning<'a>) -> Self {
        let (board, mut dead) = (reckoning.game.board().clone(), Grid::filled(false));
        reckoning.dead.iter().filter_map(|&it| board.point(it)).for_each(|it| dead[it] = true);
        Self { reckoning, board, mover: reckoning.game.to_move(), added: Vec::new(), dead }
    }

    fn finished(mut self, random: &mut Pcg32) -> Self {
        let mut passes = 0;
        while passes < 2 && self.added.len() < self.board.size().area() {
            let (last, color, reckoning) =
                (self.added.last().map(|it| it.1.vertex()), self.mover, self.reckoning);
            let urgency = |point: Point, space: Space| {
                let distance = last.map_or(usize::MAX, |it| it.distance(point.vertex())).min(NEAR + 1);
                let is_own_gap =
                    space.points > NEUTRAL_SPACE && reckoning.ownership.of(point.vertex(), color) >= 0.0;
                (2 * distance + usize::from(!is_own_gap)) as f32 + random.random::<f32>()
            };
            passes = if self.step(urgency) { 0 } else { passes + 1 };
        }
        self
    }

    /// Makes a connection that is needed, or fills the neutral point that is first by `rank`, or else passes.
    fn step(&mut self, rank: impl FnMut(Point, Space) -> f32) -> bool {
        let (color, next) = (self.mover, self.next_move(rank));
        match next {
            Some(point) => self.board.play(color, point),
            None => self.board.pass(color),
        }
        self.board.points().filter(|&it| self.board.stone(it).is_none()).for_each(|it| self.dead[it] = false);
        self.added.extend(next.map(|point| (color, point)));
        self.mover = !color;
        next.is_some()
    }

    fn next_move(&self, mut rank: impl FnMut(Point, Space) -> f32) -> Option<Point> {
        let (board, color) = (&self.board, self.mover);
        let holds = |stone| {
            board.point(stone).is_some_and(|it| !self.dead[it]) && !self.reckoning.seki.contains(&stone)
        };
        let garrison = Garrison { color, holds: &holds };
        let weaknesses = garrison.weaknesses(board).len();
        let weaknesses_after = |point: Point| {
            let mut board = board.clone();
            board.play(color, point);
            garrison.weaknesses(&board).len()
        };
        let is_playable = |&point: &Point| board.is_legal(color, point) && !board.is_self_atari(color, point);
        let spaces = self.spaces();
        if weaknesses > 0 {
            let repairs = garrison.repairs(board).into_iter().filter(is_playable);
            // A repair on a neutral point, or one that captures, costs nothing more.
            let cost = |point| usize::from(!self.touches_living(point, !color));
            let best = repairs.map(|it| (weaknesses_after(it), cost(it), it)).min_by_key(|it| (it.0, it.1));
            if let Some((_, _, repair)) = best.filter(|best| best.0 < weaknesses) {
                return Some(repair);
            }
        }
        let is_neutral = |&point: &Point| {
            board.stone(point).is_none()
                && spaces[point].is_shared
                && self.touches_living(point, !color)
                && !self.beside(point).any(|next| board.stone(next) == Some(color) && self.dead[next])
                && self.reckoning.ownership.of(point.vertex(), color) > -CLEAR
        };
        let neutral = board.points().filter(is_neutral).filter(is_playable);
        let mut neutral: Vec<_> = neutral.map(|it| (rank(it, spaces[it]), it)).collect();
        neutral.sort_by(|a, b| a.0.total_cmp(&b.0));
        neutral.into_iter().map(|it| it.1).find(|&point| weaknesses_after(point) <= weaknesses)
    }

    /// Black's. Behind a gap that nobody could fill, the points still go to the side that clearly owns them.
    fn lead(&self) -> f32 {
        let (board, Reckoning { game, ownership, seki, .. }) = (&self.board, self.reckoning);
        let mut game: Game = (*game).clone();
        for &(color, point) in &self.added {
            // The passes between them are left out, so a ko may have to wait.
            let _ =
                game.replay(!color, Move::Pass).and_then(|()| game.replay(color, Move::Play(point.vertex())));
        }
        let seki = [seki.clone(), seki::find(board, ownership)].concat();
        let dead =
            board.points().filter(|&it| self.dead[it]).map(Point::vertex).filter(|it| !seki.contains(it));
        let spaces = self.spaces();
        let owned = |color: Color| {
            let is_own = |&point: &Point| {
                spaces[point].is_shared
                    && ownership.of(point.vertex(), color) >= CLEAR / 2.0
                    && !self.beside(point).any(|next| seki.contains(&next.vertex()))
                    && !board.empty_beside(point).chain([point]).any(|it| self.touches_living(it, !color))
            };
            board.points().filter(is_own).count() as f32
        };
        game.count(&dead.collect::<Vec<_>>(), &seki).score().lead(Color::Black) + owned(Color::Black)
            - owned(Color::White)
    }

    fn spaces(&self) -> Grid<Space, FULL> {
        let (mut spaces, mut points) = (Grid::filled(Space::default()), Vec::new());
        let is_free = |point| self.board.stone(point).is_none() || self.dead[point];
        for start in self.board.points().filter(|&it| is_free(it)) {
            let mut open = if spaces[start].points == 0 { vec![start] } else { continue };
            while let Some(point) = open.pop() {
                if std::mem::replace(&mut spaces[point].points, 1) == 0 {
                    points.push(point);
                    open.extend(self.beside(point).filter(|&it| is_free(it)));
                }
            }
            let is_shared =
                Color::ALL.iter().all(|&side| points.iter().any(|&it| self.touches_living(it, side)));
            let space = Space { points: points.len(), is_shared };
            points.drain(..).for_each(|it| spaces[it] = space);
        }
        spaces
    }

    fn beside(&self, point: Point) -> impl Iterator<Item = Point> {
        self.board.size().neighbours(point.vertex()).filter_map(|it| self.board.point(it))
    }

    fn touches_living(&self, point: Point, color: Color) -> bool {
        self.beside(point).any(|next| self.board.stone(next) == Some(color) && !self.dead[next])
    }
}
