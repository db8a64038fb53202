//! How the playouts ended: who owns each point, and by how much the game is won.

use sodan_go::{Color, Game, Move, Size, Vertex};

use crate::finals::Finals;
use crate::root::{self, Root};
use crate::stream::Stream;
use crate::{Member, Position};

/// The mean of the playouts' final boards, mixed with the judges' estimates where there are any.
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
    /// Plays `game` out with no tree, each side starting half of the playouts, for as long as `goes_on`
    /// says, which is told their number so far. The same playouts always give the same answer.
    pub fn sample(game: &Game, member: &Member, mut goes_on: impl FnMut(u64) -> bool) -> Self {
        let roots =
            [game.to_move(), !game.to_move()].map(|color| root::new(&Position::new(game, color), member));
        let mut finals = Finals::new(roots[0].cells());
        let mut stream = Stream::new(0, 0, 0);
        for (_, root) in (0..).zip(roots.iter().cycle()).take_while(|&(done, _)| goes_on(done)) {
            root.play_out(member, &mut stream, &mut finals);
        }
        Self::new(game, &*roots[0], &finals)
    }

    pub(crate) fn new(game: &Game, root: &dyn Root, finals: &Finals) -> Self {
        let cells = game.size().vertices().map(|vertex| root.step(Move::Play(vertex)).index());
        Self {
            size: game.size(),
            playouts: finals.playouts,
            ownership: cells.map(|cell| finals.mean_owner(cell)).collect(),
            lead: finals.mean_lead() - game.area_komi(root.to_move()),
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
        color.sign() * self.ownership[vertex.row() * self.size.lines() + vertex.column()]
    }

    /// The points by which `color` leads on average, after komi.
    pub fn lead(&self, color: Color) -> f32 {
        color.sign() * self.lead
    }
}
