//! How the playouts ended: who owns each point, and by how much the game is won.

use sodan_go::fast::Board;
use sodan_go::{Color, Game, Move, Size, Vertex};

use crate::Member;
use crate::root::{self, Root};
use crate::scoring::area_komi;
use crate::stream::Stream;

/// Sums over the final boards of playouts.
#[derive(Clone, Debug, Default)]
pub(crate) struct Finals {
    pub playouts: u64,
    /// Black's lead, before komi.
    lead: i64,
    /// By cell: 1 for each board on which it is Black's, and -1 for White's.
    owners: Vec<i32>,
}

impl Finals {
    pub fn new(cells: usize) -> Self {
        Self { owners: vec![0; cells], ..Self::default() }
    }

    #[inline]
    pub fn add<const S: usize>(&mut self, board: &Board<S>, lead: i32) {
        self.playouts += 1;
        self.lead += i64::from(lead);
        for (owner, code) in self.owners.iter_mut().zip(board.codes().as_slice()) {
            *owner += i32::from(code.belongs_to(Color::Black)) - i32::from(code.belongs_to(Color::White));
        }
    }

    /// By cell, from 1 if it is always Black's to -1 if it is always White's.
    pub fn mean_owners(&self) -> impl Iterator<Item = f32> {
        self.owners.iter().map(|&sum| sum as f32 / self.playouts as f32)
    }
}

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
    /// Plays `game` out so many times with no tree, each side starting half of them: the view of
    /// who owns what for scoring. The same arguments always give the same answer.
    pub fn survey(game: &Game, member: &Member, playouts: u64) -> Self {
        Self::survey_while(game, member, |done| done < playouts)
    }

    /// A [`survey`](Self::survey) for as long as `goes_on` says, which is told the playouts so far.
    pub fn survey_while(game: &Game, member: &Member, mut goes_on: impl FnMut(u64) -> bool) -> Self {
        let roots = [game.to_move(), !game.to_move()].map(|color| root::new(game, color));
        let mut finals = Finals::new(roots[0].cells());
        let mut stream = Stream::new(0, 0, 0);
        for (_, root) in (0..).zip(roots.iter().cycle()).take_while(|&(done, _)| goes_on(done)) {
            root.play_out(member, &mut stream, &mut finals);
        }
        Self::new(game, &*roots[0], std::iter::once(&finals))
    }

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
            lead: mean(&|finals| finals.lead) - area_komi(game, root.to_move()),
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

    /// The points by which `color` leads on average, after komi.
    pub fn lead(&self, color: Color) -> f32 {
        sign(color) * self.lead
    }
}

fn sign(color: Color) -> f32 {
    if color == Color::Black { 1.0 } else { -1.0 }
}
