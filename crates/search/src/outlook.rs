//! How the playouts ended: who owns each point, and by how much the game is won.

use sodan_go::{Color, Game, Move, Size, Vertex};

use crate::root::Root;
use crate::worker::Finals;

/// The mean of the playouts' final boards.
#[derive(Clone, Debug, PartialEq)]
pub struct Outlook {
    size: Size,
    playouts: u64,
    /// For Black, row by row.
    ownership: Vec<f32>,
    /// For Black, after komi.
    lead: f32,
}

impl Outlook {
    pub(crate) fn new<'a>(
        game: &Game,
        root: &dyn Root,
        finals: impl Iterator<Item = &'a Finals> + Clone,
    ) -> Self {
        let playouts: u64 = finals.clone().map(|finals| finals.playouts).sum();
        let mean = |value: &dyn Fn(&Finals) -> i64| {
            finals.clone().map(value).sum::<i64>() as f32 / playouts.max(1) as f32
        };
        let cells = game.size().vertices().map(|vertex| root.step(Move::Play(vertex)).index());
        Self {
            size: game.size(),
            playouts,
            ownership: cells.map(|cell| mean(&|finals| finals.owners[cell].into())).collect(),
            lead: mean(&|finals| finals.lead) - game.komi_and_compensation(),
        }
    }

    /// The playouts that all members have run on this position.
    pub fn playouts(&self) -> u64 {
        self.playouts
    }

    /// From 1, if `color` always ends up with the point, to -1, if its opponent does; 0 off the board.
    pub fn ownership(&self, vertex: Vertex, color: Color) -> f32 {
        if !self.size.contains(vertex) {
            return 0.0;
        }
        sign(color) * self.ownership[vertex.row() * self.size.lines() + vertex.column()]
    }

    /// The points by which `color` leads on average, counting area, after komi.
    pub fn lead(&self, color: Color) -> f32 {
        sign(color) * self.lead
    }
}

fn sign(color: Color) -> f32 {
    if color == Color::Black { 1.0 } else { -1.0 }
}
