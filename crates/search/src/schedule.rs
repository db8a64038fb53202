//! Shares the workers' playouts out among threads, for one slice of time.

use std::collections::VecDeque;
use std::sync::{Mutex, PoisonError};

use rayon::ThreadPool;

use crate::Member;
use crate::grove::{Grove, Rota};
use crate::iteration::Context;
use crate::params::Params;
use crate::root::Root;
use crate::scoring::Scoring;
use crate::tree::Tree;
use crate::worker::Worker;

/// The batches that a worker runs before it gives way, where there are more workers than threads.
const QUANTUM: usize = 8;
/// A tree gets so many playouts however little time there is: the priors alone would fill a seki.
const MIN_VISITS: u32 = 16;

/// What all threads share during a slice.
pub(crate) struct Slice<'a> {
    pub root: &'a dyn Root,
    pub members: &'a [Member],
    pub params: &'a Params,
    pub scoring: Scoring,
    pub is_over: &'a (dyn Fn() -> bool + Sync),
}

struct Job<'a> {
    tree: &'a Tree,
    rota: &'a Rota,
    worker: &'a mut Worker,
}

impl Slice<'_> {
    /// Runs until the slice is over, or every tree is full or has had its playouts.
    ///
    /// A tree with one worker gets the same playouts however the slices and threads fall, which is
    /// what makes seeded games repeat.
    pub fn run(&self, groves: &mut [Grove], pool: Option<&ThreadPool>) {
        let mut jobs: VecDeque<_> = (groves.iter_mut())
            .flat_map(|Grove { tree, rota, workers, .. }| {
                let (tree, rota) = (&*tree, &*rota);
                workers.iter_mut().map(move |worker| Job { tree, rota, worker })
            })
            .collect();
        // Whoever is behind goes first, or short slices would always favour the same members.
        jobs.make_contiguous().sort_by_key(|job| job.worker.finals.playouts);
        let threads = pool.map_or(1, ThreadPool::current_num_threads);
        let quantum = if jobs.len() > threads { QUANTUM } else { usize::MAX };
        let queue = Mutex::new(jobs);
        let queue = || queue.lock().unwrap_or_else(PoisonError::into_inner);
        let work = || {
            loop {
                let Some(mut job) = queue().pop_front() else { return };
                if (0..quantum).all(|_| self.run_batch(&mut job)) {
                    queue().push_back(job);
                }
            }
        };
        match pool {
            Some(pool) => drop(pool.broadcast(|_| work())),
            None => work(),
        }
    }

    /// Whether there was a batch to run.
    fn run_batch(&self, Job { tree, rota, worker }: &mut Job<'_>) -> bool {
        if tree.is_full() || (tree.root().visits() >= MIN_VISITS && (self.is_over)()) {
            return false;
        }
        let Some((desk, playouts)) = rota.next(tree, self.params) else { return false };
        let member = &self.members[rota.members.start + desk];
        self.root.run(
            worker,
            &Context { tree, member, params: self.params, scoring: self.scoring },
            desk,
            playouts,
        );
        true
    }
}
