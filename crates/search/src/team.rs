//! One tree, and the members who feed it.

use std::sync::{Mutex, MutexGuard, PoisonError};

use sodan_go::{Move, Size};

use crate::count::Counter;
use crate::expand::sharpen;
use crate::finals::Finals;
use crate::judged::{self, Recall};
use crate::params::Params;
use crate::root::Root;
use crate::scoring::Scoring;
use crate::tree::{Step, Tree};
use crate::worker::Worker;
use crate::{Member, Position};

/// One part in so many of a judged team's memory is for its verdicts, up to what a long search has a use for.
const RECALL_SHARE: usize = 3;
const RECALL_BYTES: usize = 64 << 20;
/// The least prior of a move that the position hints at.
const HINTED: f32 = 0.15;
/// By so many points the head start may change before a judged tree is dropped for it.
const HEAD_START_DRIFT: f32 = 2.0;

/// All of it can be read while it is searched.
pub(crate) struct Team {
    pub tree: Tree,
    pub recall: Recall,
    /// Each with its seat in the search.
    pub members: Vec<(usize, Member)>,
    /// Whether their judges are in use.
    pub is_judged: bool,
    /// Black's margin about which the tree's rewards care most for points.
    centre: f32,
    /// On a judged tree, the head start that its rewards ask of Black.
    head_start: Option<f32>,
    /// The probability of each of the root's children, as the members' weights have it.
    pub priors: Vec<f32>,
    /// By member, and then by the root's child.
    pub counters: Vec<Vec<Counter>>,
    /// Each worker's, as of its latest batch.
    finals: Vec<Mutex<Finals>>,
}

impl Team {
    /// A team within so many bytes, and its workers for so many threads, unless the system refuses the memory.
    pub fn new(
        bytes: usize,
        members: Vec<(usize, Member)>,
        threads: usize,
        seed: u64,
    ) -> Option<(Self, Vec<Worker>)> {
        let recalled =
            if members[0].1.judges().is_some() { RECALL_BYTES.min(bytes / RECALL_SHARE) } else { 0 };
        let (seat, first) = &members[0];
        let (tree, recall) =
            (Tree::new(bytes - recalled)?, Recall::new(recalled, first.stream(seed, *seat, 0)));
        let worker =
            |thread| Worker::new(members.iter().map(|(seat, it)| it.stream(seed, *seat, thread)).collect());
        let (workers, finals) = (0..threads).map(|thread| (worker(thread), Mutex::default())).unzip();
        Some((
            Self {
                tree,
                recall,
                members,
                is_judged: false,
                centre: 0.0,
                head_start: None,
                priors: Vec::new(),
                counters: Vec::new(),
                finals,
            },
            workers,
        ))
    }

    /// Its first member's, which hold for the tree as a whole.
    pub fn params(&self, size: Size) -> &Params {
        self.members[0].1.params(size)
    }

    /// How a member with these `params` scores on its tree.
    pub fn scoring(&self, position: &Position, params: &Params) -> Scoring {
        let scoring = Scoring::new(position, params).about(self.centre);
        self.head_start.map_or(scoring, |it| scoring.asking(it))
    }

    /// Turns to a new root, to which `path` leads from the old one.
    pub fn replant(
        &mut self,
        workers: &mut [Worker],
        root: &dyn Root,
        position: &Position,
        path: Option<&[Step]>,
        allowed: &dyn Fn(Move) -> bool,
    ) {
        let members: Vec<_> = self.members.iter().map(|(_, member)| member).collect();
        self.is_judged = position.is_judged && members[0].judges.is_some();
        let (mut children, lead) = root.children(position, allowed, &members, &mut workers[0].streams[0]);
        if !position.hints.is_empty() {
            let is_hinted = |step| root.name(step).vertex().is_some_and(|it| position.hints.contains(&it));
            let hinted = children.iter_mut().filter(|(step, _)| is_hinted(*step));
            hinted.for_each(|(_, prior)| *prior = prior.max(HINTED));
            children.sort_by(|a, b| b.1.total_cmp(&a.1));
        }
        self.priors = children.iter().map(|&(_, prior)| prior).collect();
        let params = self.params(position.game.size());
        sharpen(&mut children, if self.is_judged { params.judge_power } else { params.prior_power });
        // Rewards about two centres or komis do not mix, so the tree is dropped once either has moved far.
        let (usual, scoring) = (Scoring::new(position, params), self.scoring(position, params));
        let head_start = lead.map(|it| usual.head_start_within(it));
        let serves = |new: f32| match new {
            0.0 => scoring.head_start == 0.0,
            _ => (new - scoring.head_start).abs() <= HEAD_START_DRIFT,
        };
        let path =
            path.filter(|_| lead.is_none_or(|it| scoring.is_near(it)) && head_start.is_none_or(serves));
        if path.is_none() {
            self.head_start = head_start;
            self.centre =
                lead.zip(head_start).map_or(0.0, |(lead, it)| lead - usual.asking(it).pretended_komi);
        }
        self.tree.replant(path, &children);
        self.counters =
            members.iter().map(|_| children.iter().map(|_| Counter::default()).collect()).collect();
        for (index, worker) in workers.iter_mut().enumerate() {
            worker.reset(root.cells(), position.maps_each_move);
            self.publish(index, &worker.finals);
        }
    }

    pub fn publish(&self, worker: usize, finals: &Finals) {
        lock(&self.finals[worker]).clone_from(finals);
    }

    pub fn add_finals_to(&self, sum: &mut Finals) {
        self.finals.iter().for_each(|finals| sum.include(&lock(finals)));
    }

    /// The playouts after which the most visited move might have been overtaken.
    pub fn margin(&self, size: Size) -> u64 {
        let lead = match self.is_judged {
            true => f64::from(judged::margin(self.tree.children(self.tree.root()))),
            false => f64::from(self.tree.margin()),
        };
        let share = self.params(size).early_stop;
        if share > 0.0 { (lead / f64::from(share)).ceil() as u64 } else { 0 }
    }
}

pub(crate) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
