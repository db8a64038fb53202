//! What one thread keeps to itself while it searches one tree.

use sodan_knowledge::judge::MemberJudges;

use crate::count::Counter;
use crate::finals::Finals;
use crate::focus::Focus;
use crate::iteration::{Context, iterate};
use crate::judged::{self, Recall};
use crate::start::Start;
use crate::stream::Stream;
use crate::tree::Child;

/// One member's turn on one worker.
pub(crate) struct Batch<'a> {
    pub context: Context<'a>,
    /// The member's place among those of the tree.
    pub place: usize,
    /// Its counters, by the root's child.
    pub counters: &'a [Counter],
    /// Its judges, if the tree is judged.
    pub judges: Option<&'a MemberJudges>,
    pub recall: &'a Recall,
    pub playouts: u64,
    pub is_stopped: &'a dyn Fn() -> bool,
}

#[repr(align(128))] // Keeps different threads' data out of one cache line.
pub(crate) struct Worker {
    /// One for each member of the tree.
    pub streams: Vec<Stream>,
    pub finals: Finals,
    focus: Focus,
    scratch: Vec<Child>,
}

impl Worker {
    pub fn new(streams: Vec<Stream>) -> Self {
        Self { streams, finals: Finals::default(), focus: Focus::default(), scratch: Vec::new() }
    }

    /// Forgets what it counted, for a grid of so many cells.
    pub fn reset(&mut self, cells: usize, maps_each_move: bool) {
        (self.finals, self.focus) = (Finals::new(cells), Focus::default());
        self.finals.branches = maps_each_move.then(Default::default);
    }

    pub fn run<const S: usize>(&mut self, root: &Start<S>, batch: &Batch<'_>) {
        if let Some(judges) = batch.judges {
            let stream = &mut self.streams[batch.place];
            return judged::run(root, judges, batch, stream, &mut self.finals, &mut self.scratch);
        }
        let (context, mut stream) = (&batch.context, self.streams[batch.place].clone());
        for _ in (0..batch.playouts).take_while(|_| !(batch.is_stopped)()) {
            let mut board = root.sealed().clone();
            let outcome = iterate(context, root, &self.focus, &mut board, &mut stream, &mut self.scratch);
            let true_reward =
                context.scoring.truthful().map(|it| it.reward(outcome.lead, root.board.to_move()));
            batch.counters[outcome.child].add(outcome.reward, true_reward, outcome.lead as f32);
            self.finals.add(&board, outcome.lead);
            let first = context.tree.children(context.tree.root())[outcome.child].step();
            self.finals.branch(first).into_iter().for_each(|it| it.add(&board, outcome.lead));
            self.focus.follow(&self.finals, context.params);
        }
        self.streams[batch.place] = stream;
    }
}
