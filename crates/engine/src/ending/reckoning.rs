//! A game as it would be counted now.

use sodan_go::{Color, Game, Move, Tally, Vertex};

use super::ownership::{CLEAR, Ownership};
use super::reading::Wall;
use super::{LifeAndDeath, Point};

/// Fewer playouts than this tell too little to end a game on.
pub(super) const MIN_PLAYOUTS: u64 = 100;

/// What becomes of a stone.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Status {
    /// It stays on the board.
    Alive,
    /// It is taken off.
    Dead,
    /// It stays, in a seki.
    Seki,
}

/// A game as it would be counted now.
pub(crate) struct Reckoning<'a> {
    pub(super) game: &'a Game,
    pub(super) ownership: Ownership,
    /// What would be lost if the game were played out, even where the rules leave it on the board.
    pub(super) dead: Vec<Vertex>,
    pub(super) seki: Vec<Vertex>,
}

impl<'a> Reckoning<'a> {
    /// A chain is dead if it is lost more often than not, unless it is in seki.
    pub fn new(game: &'a Game, LifeAndDeath { ownership, seki }: LifeAndDeath) -> Self {
        let mut dead = lost(game, &ownership, 0.0);
        dead.retain(|stone| !seki.contains(stone));
        Self { game, ownership, dead, seki }
    }

    /// By ownership alone, with the benefit of the doubt: how a player without courtesy counts.
    pub fn rough(game: &'a Game, ownership: Ownership) -> Self {
        Self { game, dead: lost(game, &ownership, -CLEAR / 2.0), ownership, seki: Vec::new() }
    }

    /// The chains of one status.
    pub fn chains(&self, status: Status) -> impl Iterator<Item = Vec<Vertex>> {
        let status_of = |stone| match stone {
            _ if self.taken_off().contains(&stone) => Status::Dead,
            _ if self.seki.contains(&stone) => Status::Seki,
            _ => Status::Alive,
        };
        self.game.chains().map(|(_, stones)| stones).filter(move |stones| status_of(stones[0]) == status)
    }

    /// The stones of `color` that cannot live.
    pub fn dead_of(&self, color: Color) -> impl Iterator<Item = Vertex> {
        self.dead.iter().copied().filter(move |&stone| self.game.stone(stone) == Some(color))
    }

    /// The count of the board as it stands, without the stones that the rules take off.
    pub fn tally(&self) -> Tally {
        self.game.count(self.taken_off(), &self.seki)
    }

    /// Whether `color` should pass whatever the search prefers: nothing is left to play for, or the
    /// opponent has passed and would lose even with every doubtful point.
    pub fn is_over_for(&self, color: Color) -> bool {
        let tally = self.tally();
        let is_settled = |vertex| {
            self.counted_for(&tally, vertex).is_some_and(|owner| self.ownership.of(vertex, owner) >= CLEAR)
        };
        self.ownership.playouts >= MIN_PLAYOUTS
            && (self.game.size().vertices().all(is_settled) || self.pass_wins(&tally, color))
    }

    /// Whether the opponent, if it were its turn, would capture stones of `color` that count as alive.
    pub fn needs_defence(&self, color: Color) -> bool {
        !self.weaknesses(color).is_empty()
    }

    /// The moves with which it would.
    pub(super) fn weaknesses(&self, color: Color) -> Vec<Point> {
        let is_among = |stones: &[Vertex], point: Point| stones.contains(&point.vertex());
        let board = self.game.board();
        Wall::new(board, color, |it| !is_among(&self.dead, it), |it| is_among(&self.seki, it))
            .weaknesses(board, &board.points().collect::<Vec<_>>())
    }

    /// Whether the opponent has passed, and would lose the count even with every doubtful point.
    pub(super) fn pass_wins(&self, tally: &Tally, color: Color) -> bool {
        let risk = |vertex| match self.counted_for(tally, vertex) {
            _ if self.ownership.of(vertex, color) >= CLEAR => 0.0,
            Some(owner) if owner == color => 2.0,
            Some(_) => 0.0,
            None => 1.0,
        };
        self.game.moves().last() == Some(&(!color, Move::Pass))
            && tally.score().lead(color) > self.game.size().vertices().map(risk).sum()
    }

    /// Who surrounds the point, or else has a stone on it.
    pub(super) fn counted_for(&self, tally: &Tally, vertex: Vertex) -> Option<Color> {
        let surrounder = Color::ALL.into_iter().find(|&side| tally.territory(side).contains(&vertex));
        surrounder.or(self.game.stone(vertex))
    }

    fn taken_off(&self) -> &[Vertex] {
        if self.game.rules().removes_dead_stones() { &self.dead } else { &[] }
    }
}

/// The stones of the chains whose own side's mean ownership is under `limit`.
fn lost(game: &Game, ownership: &Ownership, limit: f32) -> Vec<Vertex> {
    let is_lost = |(color, stones): &(Color, Vec<Vertex>)| ownership.of_all(stones, *color) < limit;
    game.chains().filter(is_lost).flat_map(|(_, stones)| stones).collect()
}
