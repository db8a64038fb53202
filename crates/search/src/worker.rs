//! What one thread keeps to itself while it searches one tree.

use std::iter::Sum;

use sodan_go::fast::Board;

use crate::focus::Focus;
use crate::iteration::{Context, iterate};
use crate::outlook::Finals;
use crate::stream::Stream;
use crate::tree::{Child, MAX_CHILDREN};

/// Playouts through one of the root's children, and the sum of their rewards.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Count {
    pub visits: u64,
    pub wins: f64,
    /// The same by the true komi, where the search is told another.
    pub true_wins: f64,
    /// The sum of Black's leads, before komi.
    pub lead: i64,
}

impl Sum for Count {
    fn sum<I: Iterator<Item = Self>>(counts: I) -> Self {
        counts.fold(Self::default(), |a, b| Self {
            visits: a.visits + b.visits,
            wins: a.wins + b.wins,
            true_wins: a.true_wins + b.true_wins,
            lead: a.lead + b.lead,
        })
    }
}

/// One member's share of a worker.
#[repr(align(128))] // Keeps different threads' streams out of one cache line.
pub(crate) struct Desk {
    pub stream: Stream,
    /// By the root's child.
    pub counts: Vec<Count>,
}

#[repr(align(128))]
pub(crate) struct Worker {
    /// One for each member of the tree.
    pub desks: Vec<Desk>,
    pub finals: Finals,
    focus: Focus,
    scratch: Vec<Child>,
}

impl Worker {
    pub fn new(streams: impl Iterator<Item = Stream>) -> Self {
        let desks = streams.map(|stream| Desk { stream, counts: Vec::new() }).collect();
        Self {
            desks,
            finals: Finals::default(),
            focus: Focus::default(),
            scratch: Vec::with_capacity(MAX_CHILDREN),
        }
    }

    /// Forgets what it counted, for a root with so many children on a grid of so many cells.
    pub fn reset(&mut self, children: usize, cells: usize) {
        for desk in &mut self.desks {
            desk.counts = vec![Count::default(); children];
        }
        (self.finals, self.focus) = (Finals::new(cells), Focus::default());
    }

    /// Runs iterations from `root` for the member at `desk`.
    pub fn run<const S: usize>(
        &mut self,
        root: &Board<S>,
        context: &Context<'_>,
        desk: usize,
        playouts: u64,
    ) {
        let desk = &mut self.desks[desk];
        for _ in 0..playouts {
            let mut board = root.clone();
            let outcome = iterate(context, &self.focus, &mut board, &mut desk.stream, &mut self.scratch);
            let count = &mut desk.counts[outcome.child];
            count.visits += 1;
            count.wins += f64::from(outcome.reward.value());
            if let Some(truthful) = context.scoring.truthful() {
                count.true_wins += f64::from(truthful.reward(outcome.lead, root.to_move()).value());
            }
            count.lead += i64::from(outcome.lead);
            self.finals.add(&board, outcome.lead);
            self.focus.follow(&self.finals, context.params);
        }
    }
}
