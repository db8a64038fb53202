//! Shares the workers out among threads, which run until they are stopped or a tree is full.

use std::collections::VecDeque;
use std::sync::Mutex;
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;
use std::time::{Duration, Instant};

use rayon::ThreadPool;

use crate::iteration::Context;
use crate::team::lock;
use crate::turns::Turns;
use crate::worker::{Batch, Worker};
use crate::{Supervisor, View};

const REPORT_INTERVAL: Duration = Duration::from_millis(25);
/// The most batches that a worker runs before it gives way, where there are more workers than threads.
const QUANTUM: u64 = 8;
/// So many trees get so many playouts however little time there is: the priors alone would fill a seki.
const MINIMUM: (usize, u32) = (10, 16);
/// A judge knows more, and takes longer.
const MINIMUM_JUDGED: (usize, u32) = (1, 4);

/// What all threads share.
pub(crate) struct Schedule<'a> {
    view: View<'a>,
    /// By team.
    turns: &'a [Turns],
    supervisor: &'a dyn Supervisor,
    /// Whoever reports holds the lock.
    next_report: Mutex<Instant>,
    needs_pruning: AtomicBool,
}

struct Job<'a> {
    team: usize,
    /// Among the team's workers.
    index: usize,
    worker: &'a mut Worker,
}

impl<'a> Schedule<'a> {
    pub fn new(view: View<'a>, turns: &'a [Turns], supervisor: &'a dyn Supervisor) -> Self {
        let next_report = Mutex::new(Instant::now() + REPORT_INTERVAL);
        Self { view, turns, supervisor, next_report, needs_pruning: false.into() }
    }

    /// Tells whether it ended only because a tree must be pruned.
    ///
    /// A tree with one worker gets the same playouts however the threads fall, which is what makes
    /// seeded games repeat.
    pub fn run(self, workers: &mut [Vec<Worker>], pool: Option<&ThreadPool>) -> bool {
        let jobs = workers.iter_mut().enumerate().flat_map(|(team, workers)| {
            workers.iter_mut().enumerate().map(move |(index, worker)| Job { team, index, worker })
        });
        let mut jobs: VecDeque<_> = jobs.collect();
        // Whoever is behind goes first, or pruning would always favour the same members.
        jobs.make_contiguous().sort_by_key(|job| job.worker.finals.playouts);
        let is_crowded = jobs.len() > pool.map_or(1, ThreadPool::current_num_threads);
        let queue = Mutex::new(jobs);
        let work = || {
            loop {
                let Some(mut job) = lock(&queue).pop_front() else { return };
                // The first turns are short, so that every tree soon has an opinion.
                let quantum =
                    if is_crowded { QUANTUM.min(1 + job.worker.finals.playouts / 64) } else { u64::MAX };
                if (0..quantum).all(|_| self.run_batch(&mut job)) {
                    lock(&queue).push_back(job);
                }
            }
        };
        match pool {
            Some(pool) => drop(pool.broadcast(|_| work())),
            None => work(),
        }
        self.needs_pruning.into_inner()
    }

    /// Whether there was a batch to run.
    fn run_batch(&self, job: &mut Job<'_>) -> bool {
        let (team, turns, size) =
            (&self.view.teams[job.team], &self.turns[job.team], self.view.position.game.size());
        let least = if team.is_judged { MINIMUM_JUDGED } else { MINIMUM };
        let least = if job.team < least.0 { least.1 } else { 0 };
        let is_stopped = &|| self.supervisor.is_stopped() && team.tree.root().visits() >= least;
        if is_stopped() || turns.is_spent(team) {
            return false;
        }
        if team.tree.is_full() || self.needs_pruning.load(Relaxed) {
            self.needs_pruning.store(true, Relaxed);
            return false;
        }
        let Some((place, playouts)) = turns.next(team, size, self.supervisor) else { return false };
        let member = &team.members[place].1;
        let params = member.params(size);
        let scoring = team.scoring(self.view.position, params);
        let context = Context { tree: &team.tree, member, params, scoring, only: &turns.only };
        let (judges, recall) = (member.judges().filter(|_| team.is_judged), &team.recall);
        self.view.root.run(
            job.worker,
            &Batch { context, place, counters: &team.counters[place], judges, recall, playouts, is_stopped },
        );
        team.publish(job.index, &job.worker.finals);
        self.report_if_due();
        true
    }

    fn report_if_due(&self) {
        let began = Instant::now();
        if let Some(mut next) =
            self.next_report.try_lock().ok().filter(|next| began >= **next && !self.supervisor.is_stopped())
        {
            self.supervisor.report(self.view);
            // Hundreds of members take long to rank, which must not crowd out their search.
            *next = Instant::now() + (10 * began.elapsed()).clamp(REPORT_INTERVAL, 10 * REPORT_INTERVAL);
        }
    }
}
