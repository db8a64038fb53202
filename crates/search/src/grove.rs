//! One tree, the members who feed it, and the workers who run their playouts.

use std::ops::Range;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicU64};

use crate::params::Params;
use crate::stream::Stream;
use crate::tree::Tree;
use crate::worker::Worker;

/// The playouts that one member runs before the next has its turn: enough to keep its table in
/// cache, and the turn counter out of the profile.
const BATCH: u64 = 8;
/// A search ends here, well before a node's counter can overflow.
const MAX_VISITS: u32 = 1 << 30;

pub(crate) struct Grove {
    pub tree: Tree,
    /// The probability of each of the root's children, as the move model has it.
    pub priors: Vec<f32>,
    pub rota: Rota,
    pub workers: Vec<Worker>,
}

impl Grove {
    pub fn new(tree: Tree, members: Range<usize>, workers: usize, seed: u64) -> Self {
        let worker = |thread| Worker::new(members.clone().map(|member| Stream::new(seed, member, thread)));
        let workers = (0..workers).map(worker).collect();
        Self {
            tree,
            priors: Vec::new(),
            rota: Rota { members, budget: 0, turns: AtomicU64::new(0), is_settled: AtomicBool::new(false) },
            workers,
        }
    }
}

/// Deals out batches of playouts to the members in turn.
pub(crate) struct Rota {
    pub members: Range<usize>,
    /// Playouts for each member.
    budget: u64,
    turns: AtomicU64,
    is_settled: AtomicBool,
}

impl Rota {
    pub fn restart(&mut self, budget: u64) {
        (self.budget, self.turns, self.is_settled) = (budget, AtomicU64::new(0), AtomicBool::new(false));
    }

    /// Whose turn it is, counted within the grove, and for how many playouts.
    pub fn next(&self, tree: &Tree, params: &Params) -> Option<(usize, u64)> {
        let (turn, members) = (self.turns.fetch_add(1, Relaxed), self.members.len() as u64);
        // Asked by turns and not by time, so that seeded games repeat.
        if params.early_stop > 0.0 && turn > 0 && turn % members == 0 {
            let left = self.budget.saturating_sub(turn / members * BATCH).saturating_mul(members);
            if tree.margin() as f32 > params.early_stop * left as f32 {
                self.is_settled.store(true, Relaxed);
            }
        }
        self.batch(turn, tree)
    }

    pub fn is_spent(&self, tree: &Tree) -> bool {
        self.batch(self.turns.load(Relaxed), tree).is_none()
    }

    fn batch(&self, turn: u64, tree: &Tree) -> Option<(usize, u64)> {
        let members = self.members.len() as u64;
        let left = self.budget.saturating_sub(turn / members * BATCH);
        (left > 0 && !self.is_settled.load(Relaxed) && tree.root().visits() < MAX_VISITS)
            .then_some(((turn % members) as usize, left.min(BATCH)))
    }
}
