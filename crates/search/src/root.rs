//! The position being searched, behind a trait that hides its board's stride.

use sodan_go::fast::{Board, Point};
use sodan_go::{Color, Game, Move};

use crate::expand::list_children;
use crate::focus::Focus;
use crate::iteration::Context;
use crate::outlook::Finals;
use crate::params::Params;
use crate::stream::Stream;
use crate::tree::{Child, Step};
use crate::worker::Worker;
use crate::{Member, with_stride};

/// The parts of the search that are compiled once for each stride.
pub(crate) trait Root: Send + Sync {
    fn to_move(&self) -> Color;
    /// The length of the board's grid.
    fn cells(&self) -> usize;
    fn step(&self, played: Move) -> Step;
    fn name(&self, step: Step) -> Move;
    /// The root's children, of the moves that are `allowed`.
    fn children(
        &self,
        allowed: &dyn Fn(Move) -> bool,
        member: &Member,
        params: &Params,
        stream: &mut Stream,
    ) -> Vec<Child>;
    fn run(&self, worker: &mut Worker, context: &Context<'_>, desk: usize, playouts: u64);
    fn play_out(&self, member: &Member, stream: &mut Stream, finals: &mut Finals);
}

/// The position of `game`, with `color` to move even if it is not its turn.
pub(crate) fn new(game: &Game, color: Color) -> Box<dyn Root> {
    with_stride!(game.size(), S => {
        let mut board = game.board().restride::<S>();
        if board.to_move() != color {
            board.pass(!color);
        }
        Box::new(board)
    })
}

impl<const S: usize> Root for Board<S> {
    fn to_move(&self) -> Color {
        self.to_move()
    }

    fn cells(&self) -> usize {
        self.codes().as_slice().len()
    }

    fn step(&self, played: Move) -> Step {
        played.vertex().and_then(|vertex| self.point(vertex)).map_or(Step::PASS, Step::to)
    }

    fn name(&self, step: Step) -> Move {
        step.point::<S>().map_or(Move::Pass, |point| Move::Play(point.vertex()))
    }

    fn children(
        &self,
        allowed: &dyn Fn(Move) -> bool,
        member: &Member,
        params: &Params,
        stream: &mut Stream,
    ) -> Vec<Child> {
        let mut children = Vec::new();
        let allowed = |point: Point<S>| allowed(Move::Play(point.vertex()));
        list_children(self, allowed, &member.weights, &Focus::default(), params, stream, &mut children);
        children
    }

    fn run(&self, worker: &mut Worker, context: &Context<'_>, desk: usize, playouts: u64) {
        worker.run(self, context, desk, playouts);
    }

    fn play_out(&self, member: &Member, stream: &mut Stream, finals: &mut Finals) {
        let mut board = self.clone();
        member.policy(board.size()).play_out(&mut board, stream, |_, _| {});
        finals.add(&board, board.playout_lead());
    }
}
