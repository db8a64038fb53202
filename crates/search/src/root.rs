//! The position being searched, behind a trait that hides its board's stride.

use sodan_go::fast::Point;
use sodan_go::{Color, Move};

use crate::expand::{arrange, list_moves};
use crate::finals::Finals;
use crate::focus::Focus;
use crate::start::Start;
use crate::stream::Stream;
use crate::tree::{Child, Step};
use crate::worker::{Batch, Worker};
use crate::{Member, Position, judged, with_stride};

/// The parts of the search that are compiled once for each stride.
pub(crate) trait Root: Send + Sync {
    fn to_move(&self) -> Color;
    /// The length of the board's grid.
    fn cells(&self) -> usize;
    fn step(&self, played: Move) -> Step;
    fn name(&self, step: Step) -> Move;
    /// The root's children, of the moves that are `allowed`, with the mean of the `members`' priors, and Black's
    /// lead in area if judges are asked.
    fn children(
        &self,
        position: &Position,
        allowed: &dyn Fn(Move) -> bool,
        members: &[&Member],
        stream: &mut Stream,
    ) -> (Vec<Child>, Option<f32>);
    fn run(&self, worker: &mut Worker, batch: &Batch<'_>);
    fn play_out(&self, member: &Member, stream: &mut Stream, finals: &mut Finals);
}

/// What is decided for good is respected if the `member` has `safety`.
pub(crate) fn new(position: &Position, member: &Member) -> Box<dyn Root> {
    let size = position.game.size();
    with_stride!(size, S => Box::new(Start::<S>::new(position, member.params(size).safety)))
}

impl<const S: usize> Root for Start<S> {
    fn to_move(&self) -> Color {
        self.board.to_move()
    }

    fn cells(&self) -> usize {
        self.board.codes().as_slice().len()
    }

    fn step(&self, played: Move) -> Step {
        played.vertex().and_then(|vertex| self.board.point(vertex)).map_or(Step::PASS, Step::to)
    }

    fn name(&self, step: Step) -> Move {
        step.point::<S>().map_or(Move::Pass, |point| Move::Play(point.vertex()))
    }

    fn children(
        &self,
        position: &Position,
        allowed: &dyn Fn(Move) -> bool,
        members: &[&Member],
        stream: &mut Stream,
    ) -> (Vec<Child>, Option<f32>) {
        let (board, mut children, mut shares) = (&self.board, Vec::new(), vec![0.0; self.cells()]);
        let allowed =
            |point: Point<S>| self.allows(board.to_move(), point, 0) && allowed(Move::Play(point.vertex()));
        let is_first =
            |&place: &usize| !members[..place].iter().any(|other| other.is_clone_of(members[place]));
        let distinct: Vec<_> = (0..members.len()).filter(is_first).collect();
        for &place in &distinct {
            list_moves(board, allowed, &members[place].weights, &mut children);
            children.iter().for_each(|(step, prior)| shares[step.index()] += prior / distinct.len() as f32);
        }
        children.iter_mut().for_each(|(step, prior)| *prior = shares[step.index()]);
        let lead = (position.is_judged && members.iter().any(|member| member.judges.is_some()))
            .then(|| judged::root_children(board, position.game.rules(), members, &mut children));
        if lead.is_none() {
            arrange(board, &Focus::default(), members[0].params(board.size()), stream, &mut children);
        }
        if !position.may_pass && children.len() > 1 {
            children.retain(|&(step, _)| step != Step::PASS);
        }
        (children, lead)
    }

    fn run(&self, worker: &mut Worker, batch: &Batch<'_>) {
        worker.run(self, batch);
    }

    fn play_out(&self, member: &Member, stream: &mut Stream, finals: &mut Finals) {
        let mut board = self.sealed().clone();
        member.policy(board.size()).play_out(&mut board, stream, |_, _| {});
        finals.add(&board, board.playout_lead());
    }
}
