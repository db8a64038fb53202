//! The score of a game that stops before its last neutral points are filled, as most records do.
//!
//! Filling them takes liberties, and each stone that must then be connected costs a point of
//! territory. So they are filled here in turn, with the connections that this forces.

use sodan_go::{Color, Game, Move, Score, Vertex};

use super::ownership::CLEAR;
use super::reading::Garrison;
use super::reckoning::score_of;
use super::{Board, Point, Reckoning, seki};

impl Reckoning<'_> {
    /// The score: as the board stands after two passes, and otherwise as it would once finished.
    /// `None` if too much is open for that.
    pub fn score(&self) -> Option<Score> {
        if self.game.passes() >= 2 || !self.game.rules().removes_dead_stones() {
            return Some(self.tally().score());
        }
        let area = self.game.size().area();
        if self.open_points().len() > area / 3 {
            return None;
        }
        let mut rest = Completion { reckoning: self, game: self.game.clone(), dead: self.dead.clone() };
        for _ in 0..area {
            let color = rest.game.to_move();
            let played = rest.next_move(color).map_or(Move::Pass, |point| Move::Play(point.vertex()));
            if rest.game.replay(color, played).is_err() || rest.game.passes() >= 2 {
                break;
            }
            rest.dead.retain(|&stone| rest.game.stone(stone).is_some());
        }
        Some(rest.score())
    }
}

struct Completion<'a> {
    reckoning: &'a Reckoning<'a>,
    game: Game,
    dead: Vec<Vertex>,
}

impl Completion<'_> {
    fn next_move(&self, color: Color) -> Option<Point> {
        let board = self.game.board();
        let holds = |stone| !self.dead.contains(&stone) && !self.reckoning.seki.contains(&stone);
        let garrison = Garrison { color, holds: &holds };
        let weaknesses = garrison.weaknesses(board).len();
        let weaknesses_after = |point: Point| {
            let mut board = board.clone();
            board.play(color, point);
            garrison.weaknesses(&board).len()
        };
        let is_playable = |&point: &Point| board.is_legal(color, point) && !board.is_self_atari(color, point);

        if weaknesses > 0 {
            let repairs = garrison.repairs(board).into_iter().filter(is_playable);
            // A repair on a neutral point, or one that captures, costs nothing more.
            let cost = |point| usize::from(!self.touches_living(board, point, !color));
            let best = repairs.map(|it| (weaknesses_after(it), cost(it), it)).min_by_key(|it| (it.0, it.1));
            if let Some((_, _, repair)) = best.filter(|best| best.0 < weaknesses) {
                return Some(repair);
            }
        }
        let ownership = |point: &Point| self.reckoning.ownership.of(point.vertex(), color);
        let tally = self.game.count(&self.dead, &[]);
        let is_neutral = |point: &Point| {
            let is_revival = self
                .game
                .size()
                .neighbours(point.vertex())
                .any(|next| self.game.stone(next) == Some(color) && self.dead.contains(&next));
            board.stone(*point).is_none()
                && self.touches_living(board, *point, !color)
                && !tally.territory(!color).contains(&point.vertex())
                && !is_revival
                && ownership(point) > -CLEAR
        };
        let mut neutral: Vec<_> = board.points().filter(is_neutral).filter(is_playable).collect();
        // Gaps in our own borders come first.
        neutral.sort_by(|a, b| ownership(b).total_cmp(&ownership(a)));
        neutral.into_iter().find(|&point| weaknesses_after(point) <= weaknesses)
    }

    /// Behind a gap that nobody could fill, the points still go to the side that clearly owns them.
    fn score(mut self) -> Score {
        let (board, ownership) = (self.game.board(), &self.reckoning.ownership);
        let mut seki = seki::find(board, ownership);
        seki.extend(&self.reckoning.seki);
        self.dead.retain(|stone| !seki.contains(stone));
        let tally = self.game.count(&self.dead, &seki);
        let is_uncounted = |point: &Point| {
            let vertex = point.vertex();
            (board.stone(*point).is_none() || self.dead.contains(&vertex))
                && Color::ALL.iter().all(|&color| !tally.territory(color).contains(&vertex))
                && !board.size().neighbours(vertex).any(|next| seki.contains(&next))
        };
        let owned = |color: Color| {
            let is_own = |&point: &Point| {
                ownership.of(point.vertex(), color) >= CLEAR / 2.0
                    && !self.touches_living(board, point, !color)
            };
            board.points().filter(is_uncounted).filter(is_own).count() as f32
        };
        score_of(tally.score().lead(Color::Black) + owned(Color::Black) - owned(Color::White))
    }

    fn touches_living(&self, board: &Board, point: Point, color: Color) -> bool {
        (board.size().neighbours(point.vertex()))
            .any(|next| self.game.stone(next) == Some(color) && !self.dead.contains(&next))
    }
}
