//! Seki: chains of both sides that share a liberty which neither can fill.

use std::collections::BTreeSet;

use sodan_go::fast::{Chain, FULL, SelfAtari};
use sodan_go::{Color, Vertex};

use super::ownership::CLEAR;
use super::{Board, Ownership, Point};

/// The most moves that connect or capture before a liberty is filled.
const APPROACHES: usize = 4;

/// The stones in seki.
pub(super) fn find(board: &Board, ownership: &Ownership) -> Vec<Vertex> {
    let shapes = Shapes { board, ownership };
    let mut stones = BTreeSet::new();
    for shared in board.points().filter(|&point| board.stone(point).is_none() && shapes.is_seki(point)) {
        for color in Color::ALL {
            let chains = shapes.group(color, shared).filter(|&chain| !board.in_atari(chain));
            stones.extend(chains.flat_map(|chain| board.stones(chain)).map(|stone| stone.vertex()));
        }
    }
    stones.into_iter().collect()
}

struct Shapes<'a> {
    board: &'a Board,
    ownership: &'a Ownership,
}

impl Shapes<'_> {
    /// A deadlock is no seki if one side can give its stones up to leave the other a single eye, or
    /// if the wall around one side is dead. Playouts know the second, but may spoil a true seki, so
    /// their word on the deadlocked chains counts only where the structure leaves a doubt.
    fn is_seki(&self, shared: Point) -> bool {
        let board = self.board;
        let is_stuck = |color| {
            board.chains_beside(shared, color).next().is_some()
                && !board.chains_beside(shared, color).any(|chain| board.in_atari(chain))
                && !can_fill(board, color, shared)
                && !liberties(self.board, color, shared).any(|liberty| can_fill(board, !color, liberty))
        };
        if !Color::ALL.into_iter().all(is_stuck) {
            return false;
        }
        let is_doubtful = |color: Color| {
            self.can_sacrifice(color, shared)
                || self.walls(color, shared).any(|wall| self.is_lost(!color, wall))
        };
        let kills = |color| self.can_sacrifice(color, shared) && self.walls(color, shared).next().is_none();
        let dies = |color| board.chains_beside(shared, color).any(|chain| self.is_lost(color, chain));
        let either = |holds: &dyn Fn(Color) -> bool| Color::ALL.into_iter().any(holds);
        !(either(&kills) || either(&is_doubtful) && either(&dies))
    }

    /// The chains beside `shared`, and those that share an eye with them. One may come twice.
    fn group(&self, color: Color, shared: Point) -> impl Iterator<Item = Chain<FULL>> {
        liberties(self.board, color, shared).flat_map(move |liberty| self.board.chains_beside(liberty, color))
    }

    /// The enemy chains around `color`'s that have no part in the deadlock.
    fn walls(&self, color: Color, shared: Point) -> impl Iterator<Item = Chain<FULL>> {
        let own = self.board.chains_beside(shared, color);
        let enemies = own.flat_map(move |chain| self.board.adjacent_chains(chain, !color));
        enemies.filter(move |&enemy| !self.group(!color, shared).any(|inner| inner == enemy))
    }

    /// Whether `color` has no eye here, and can offer its stones in a shape that makes only one.
    fn can_sacrifice(&self, color: Color, shared: Point) -> bool {
        let board = self.board;
        let is_shared = |liberty| board.chains_beside(liberty, !color).next().is_some();
        liberties(self.board, color, shared).all(is_shared)
            && liberties(self.board, color, shared)
                .any(|it| board.self_atari(color, it) == Some(SelfAtari::DeadShape))
    }

    fn is_lost(&self, color: Color, chain: Chain<FULL>) -> bool {
        let stones = self.board.stones(chain);
        let sum: f32 = stones.map(|stone| self.ownership.of(stone.vertex(), color)).sum();
        sum < -CLEAR * self.board.chain_length(chain) as f32
    }
}

/// Whether `color` can play on `point` without being in atari, at once or after a few moves that connect or capture.
pub(super) fn can_fill(board: &Board, color: Color, point: Point) -> bool {
    can_fill_after(board, color, point, APPROACHES)
}

fn can_fill_after(board: &Board, color: Color, point: Point, approaches: usize) -> bool {
    let is_safe = |point| board.is_legal(color, point) && !board.is_self_atari(color, point);
    let prepares = |first: Point| {
        let mut board = board.clone();
        board.play(color, first);
        can_fill_after(&board, color, point, approaches - 1)
    };
    let captures = board.chains_beside(point, color).flat_map(|it| board.rescuing_captures(it, color));
    let mut preparations = liberties(board, color, point).chain(board.empty_beside(point)).chain(captures);
    is_safe(point)
        || approaches > 0 && preparations.any(|first| first != point && is_safe(first) && prepares(first))
}

/// Two liberties of each chain beside `shared`.
fn liberties(board: &Board, color: Color, shared: Point) -> impl Iterator<Item = Point> {
    board.chains_beside(shared, color).flat_map(|chain| board.liberties::<2>(chain))
}
