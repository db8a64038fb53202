//! Finishes a game as players do before they count: the neutral points are filled in turn.
//!
//! That takes liberties, and each stone that must then be [connected](Wall) costs a point of territory.

use sodan_go::fast::{FULL, Grid};
use sodan_go::{ByColor, Color, Game, Move, Rules, Vertex};

use super::ownership::CLEAR;
use super::reading::Wall;
use super::{Board, Point, Reckoning, seki};

/// A larger space that both sides touch is territory behind a gap.
const NEUTRAL_SPACE: usize = 4;

#[derive(Clone)]
pub(super) struct Completion<'a> {
    reckoning: &'a Reckoning<'a>,
    pub board: Board,
    /// The stones that have been added.
    added: Vec<(Color, Point)>,
    dead: Grid<bool, FULL>,
    /// The points around which a side's wall may be weak.
    unread: ByColor<Vec<Point>>,
    /// The weaknesses that a side cannot mend. The players saw more than the reading does, so they are let be.
    conceded: ByColor<Vec<Point>>,
}

/// Connected points that are empty, or have dead stones.
#[derive(Clone, Copy, Default)]
struct Space {
    points: usize,
    /// Whether living stones of both sides touch it.
    is_shared: bool,
}

impl<'a> Completion<'a> {
    pub fn new(reckoning: &'a Reckoning<'a>) -> Self {
        let (board, mut dead) = (reckoning.game.board().clone(), Grid::filled(false));
        reckoning.dead.iter().filter_map(|&it| board.point(it)).for_each(|it| dead[it] = true);
        let unread = ByColor::from_fn(|color| reckoning.weaknesses(color));
        Self { reckoning, board, added: Vec::new(), dead, unread, conceded: ByColor::default() }
    }

    /// `ranks` gives the order in which the side to move would take neutral points, the least first.
    pub fn finished(mut self, mut ranks: impl FnMut(&Self) -> Grid<f32, FULL>) -> Self {
        let (mut mover, mut passes) = (self.reckoning.game.to_move(), 0);
        self.mend(!mover);
        while passes < 2 && !self.is_too_long() {
            let has_moved = self.step(mover, &mut ranks) || passes > 0 && self.fill_at_a_cost(!mover);
            (mover, passes) = (!mover, if has_moved { 0 } else { passes + 1 });
        }
        self
    }

    /// Makes all connections that `color` needs, or else fills a neutral point that leaves it none to make.
    pub fn step(&mut self, color: Color, ranks: impl FnOnce(&Self) -> Grid<f32, FULL>) -> bool {
        if self.mend(color) {
            return true;
        }
        let is_free = |&it: &Point| !self.is_owned(it, !color) && self.is_playable(color, it);
        let mut neutral: Vec<_> = self.neutral_points(color).filter(is_free).collect();
        if neutral.len() > 1 {
            if self.board.to_move() != color {
                self.board.pass(!color);
            }
            let ranks = ranks(self);
            neutral.sort_by(|&a, &b| ranks[a].total_cmp(&ranks[b]));
        }
        let safe = neutral.into_iter().find(|&it| self.weaknesses_after(color, &[it]).is_empty());
        safe.map(|point| self.play(color, point)).is_some()
    }

    /// Dead stones are captured and their points filled again, but never as often as this.
    pub fn is_too_long(&self) -> bool {
        self.added.len() >= self.board.size().area()
    }

    pub fn last(&self) -> Option<Vertex> {
        self.added.last().map(|it| it.1.vertex())
    }

    pub fn rules(&self) -> Rules {
        self.reckoning.game.rules()
    }

    /// The points of the larger spaces that the side to move owns more than not.
    pub fn gaps(&self) -> Grid<bool, FULL> {
        let (spaces, mut gaps) = (self.spaces(), Grid::filled(false));
        for point in self.board.points().filter(|&it| spaces[it].points > NEUTRAL_SPACE) {
            gaps[point] = self.reckoning.ownership.of(point.vertex(), self.board.to_move()) >= 0.0;
        }
        gaps
    }

    /// Fills the neutral point that takes the fewest connections, where none is free.
    fn fill_at_a_cost(&mut self, first: Color) -> bool {
        let is_in_seki = |it: Point| self.reckoning.seki.contains(&it.vertex());
        let filled = |(color, point): (Color, Point)| {
            let is_plain = !self.beside(point).any(|it| self.dead[it] || is_in_seki(it));
            let mut after = (is_plain && self.is_peaceful(color, point)).then(|| self.clone())?;
            after.play(color, point);
            while after.mend(color) | after.mend(!color) {}
            (after.conceded == self.conceded).then_some(after)
        };
        let fills = [first, !first]
            .into_iter()
            .flat_map(|color| self.neutral_points(color).map(move |it| (color, it)));
        let cheapest = fills.filter_map(filled).min_by_key(|it| it.added.len());
        cheapest.map(|it| *self = it).is_some()
    }

    /// Players who finish a game let each other make its connections, so these do not wait for a turn.
    fn mend(&mut self, color: Color) -> bool {
        let before = self.added.len();
        loop {
            self.unread[color] = self.weaknesses_after(color, &[]);
            if self.unread[color].is_empty() || self.is_too_long() {
                return self.added.len() > before;
            }
            match self.repair(color) {
                Some(points) => points.into_iter().for_each(|point| self.play(color, point)),
                None => self.conceded[color].append(&mut self.unread[color]),
            }
        }
    }

    /// A move that leaves fewer weaknesses, or else two, as it takes to capture dead stones.
    fn repair(&self, color: Color) -> Option<Vec<Point>> {
        let (wall, weaknesses) = (self.wall(&self.board, color), &self.unread[color]);
        let moves = |state: &Self| {
            let mut points = wall.repairs(&state.board, weaknesses);
            let is_in_reach = |it| state.board.code(it).captures(color) || !self.is_owned(it, !color);
            points.retain(|&it| state.is_peaceful(color, it) && is_in_reach(it));
            points.into_iter()
        };
        let best = |repairs: Vec<Vec<Point>>| {
            // A stone on a neutral point costs nothing.
            let cost =
                |points: &[Point]| points.iter().filter(|&&it| !self.touches_living(it, !color)).count();
            let rated =
                repairs.into_iter().map(|it| (self.weaknesses_after(color, &it).len(), cost(&it), it));
            rated.min_by_key(|it| (it.0, it.1)).filter(|best| best.0 < weaknesses.len()).map(|it| it.2)
        };
        let pairs = |first: Point| {
            let mut next = self.clone();
            next.play(color, first);
            moves(&next).filter(move |&it| next.is_playable(color, it)).map(move |it| vec![first, it])
        };
        let singles = moves(self).filter(|&it| self.is_playable(color, it)).map(|it| vec![it]);
        best(singles.collect()).or_else(|| best(moves(self).flat_map(pairs).collect()))
    }

    /// Those of `color`'s wall, after these moves of its own.
    fn weaknesses_after(&self, color: Color, points: &[Point]) -> Vec<Point> {
        let mut board = self.board.clone();
        points.iter().for_each(|&point| board.play(color, point));
        let mut found = self.wall(&board, color).weaknesses(&board, &[&self.unread[color], points].concat());
        found.retain(|it| !self.conceded[color].contains(it));
        found
    }

    fn wall(&self, board: &Board, color: Color) -> Wall {
        Wall::new(board, color, |it| !self.dead[it], |it| self.reckoning.seki.contains(&it.vertex()))
    }

    /// The points on which `color` takes a liberty from living stones, and gives its dead ones no way out.
    fn neutral_points(&self, color: Color) -> impl Iterator<Item = Point> {
        let spaces = self.spaces();
        self.board.points().filter(move |&point| {
            self.board.stone(point).is_none()
                && spaces[point].is_shared
                && self.touches_living(point, !color)
                && !self.beside(point).any(|next| self.board.stone(next) == Some(color) && self.dead[next])
        })
    }

    fn play(&mut self, color: Color, point: Point) {
        self.board.play(color, point);
        self.board.points().filter(|&it| self.board.stone(it).is_none()).for_each(|it| self.dead[it] = false);
        self.added.push((color, point));
        Color::ALL.into_iter().for_each(|side| self.unread[side].push(point));
    }

    fn is_playable(&self, color: Color, point: Point) -> bool {
        self.is_peaceful(color, point) && !self.board.is_self_atari(color, point)
    }

    /// Whether a move is legal, and captures no living stone.
    fn is_peaceful(&self, color: Color, point: Point) -> bool {
        let taken = self.board.chains_beside(point, !color).filter(|&it| self.board.in_atari(it));
        self.board.is_legal(color, point)
            && taken.flat_map(|it| self.board.stones(it)).all(|it| self.dead[it])
    }

    fn is_owned(&self, point: Point, color: Color) -> bool {
        self.reckoning.ownership.of(point.vertex(), color) >= CLEAR
    }

    /// Black's. Behind a gap that nobody could fill, the points still go to the side that clearly owns them.
    pub fn lead(&self) -> f32 {
        let (board, Reckoning { game, ownership, seki, .. }) = (&self.board, self.reckoning);
        let mut game: Game = (*game).clone();
        for &(color, point) in &self.added {
            // The passes between them are left out, so a ko may have to wait.
            let _ =
                game.replay(!color, Move::Pass).and_then(|()| game.replay(color, Move::Play(point.vertex())));
        }
        // The count has ruled on what looked like a seki from the start.
        let ruled_on = seki::find(self.reckoning.game.board(), ownership);
        let arisen = seki::find(board, ownership).into_iter().filter(|it| !ruled_on.contains(it));
        let seki: Vec<_> = arisen.chain(seki.iter().copied()).collect();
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
