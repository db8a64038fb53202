//! What is left to play before a pass.

use std::collections::BTreeMap;

use sodan_go::fast::SelfAtari;
use sodan_go::{Color, Move, Vertex};

use super::ownership::CLEAR;
use super::{Point, Reckoning};

/// Ownership from which a point is taken to be decided although nobody surrounds it yet.
const SURE: f32 = 0.85;

/// What must be done before a game can be counted.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Duty {
    CloseBorders,
    /// That, and take the opponent's dead stones off the board by play.
    CaptureTheDead,
}

impl Reckoning<'_> {
    /// The points on which a move of `color` may still matter. With none, it should pass.
    pub fn agenda(&self, color: Color, duty: Duty) -> Vec<Vertex> {
        let mut points = match duty {
            Duty::CloseBorders if self.pass_wins(&self.tally(), color) => return Vec::new(),
            Duty::CloseBorders => Vec::new(),
            Duty::CaptureTheDead => self.captures(color),
        };
        let board = self.game.board();
        let spoils_seki = |point| {
            board.is_self_atari(color, point)
                && board.chains_beside(point, color).any(|chain| {
                    board.stones(chain).next().is_some_and(|stone| self.seki.contains(&stone.vertex()))
                })
        };
        let is_playable = |&vertex: &Vertex| {
            self.is_legal(color, vertex)
                && board.point(vertex).is_some_and(|it| !board.code(it).is_eye(color) && !spoils_seki(it))
        };
        points.extend(self.open_points().into_iter().filter(is_playable));
        points
    }

    /// The empty points that are doubtful, or beside a point that is doubtful or the other side's.
    pub(super) fn open_points(&self) -> Vec<Vertex> {
        let (size, tally) = (self.game.size(), self.game.count(&self.dead, &[]));
        let owner = |vertex| {
            let counted = self.counted_for(&tally, vertex);
            let is_seki = size.neighbours(vertex).chain([vertex]).any(|it| self.seki.contains(&it));
            let is_sure = |&color: &Color| {
                self.ownership.of(vertex, color) >= if counted == Some(color) { CLEAR } else { SURE }
            };
            counted.filter(|_| is_seki).or_else(|| Color::ALL.into_iter().find(is_sure))
        };
        let owners: BTreeMap<_, _> = size.vertices().map(|vertex| (vertex, owner(vertex))).collect();
        let is_open = |vertex: &Vertex| {
            owners[vertex].is_none() || size.neighbours(*vertex).any(|next| owners[&next] != owners[vertex])
        };
        size.vertices().filter(|&vertex| self.game.stone(vertex).is_none()).filter(is_open).collect()
    }

    /// The moves that lead to the capture of the opponent's dead stones: their liberties, and where
    /// none can be filled safely, whatever may prepare for that.
    fn captures(&self, color: Color) -> Vec<Vertex> {
        let board = self.game.board();
        let stones = self.dead_of(!color).filter_map(|stone| board.point(stone));
        let liberties: Vec<_> = stones.flat_map(|stone| board.empty_beside(stone)).collect();
        let legal = |points: &mut dyn Iterator<Item = Point>| -> Vec<Vertex> {
            points.map(|point| point.vertex()).filter(|&vertex| self.is_legal(color, vertex)).collect()
        };
        let safe = legal(&mut liberties.iter().copied().filter(|&point| !board.is_self_atari(color, point)));
        if !safe.is_empty() {
            return safe;
        }
        let own = liberties.iter().flat_map(|&liberty| board.chains_beside(liberty, color));
        let approaches = own.flat_map(|chain| board.liberties::<2>(chain));
        let beside = liberties.iter().flat_map(|&liberty| board.empty_beside(liberty));
        let gives_life = |&point: &Point| board.self_atari(color, point) == Some(SelfAtari::LiveShape);
        legal(&mut liberties.iter().copied().chain(approaches).chain(beside).filter(|it| !gives_life(it)))
    }

    pub(super) fn is_legal(&self, color: Color, vertex: Vertex) -> bool {
        let board = self.game.board();
        // Unlike the game, the board refuses suicide under any rules.
        board.point(vertex).is_some_and(|point| board.is_legal(color, point))
            && self.game.check(color, Move::Play(vertex)).is_ok()
    }
}
