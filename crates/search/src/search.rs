//! The members' search from move to move: their trees, threads and position.

use std::num::NonZeroUsize;
use std::ops::ControlFlow;
use std::time::{Duration, Instant};

use rayon::{ThreadPool, ThreadPoolBuilder};
use sodan_go::{Color, Game, Move, Size};

use crate::expand::sharpen;
use crate::grove::Grove;
use crate::params::{Params, is_on};
use crate::ranking::Ranker;
use crate::root::{self, Root};
use crate::schedule::Slice;
use crate::scoring::Scoring;
use crate::tree::{Step, Tree};
use crate::{Line, Member, Outlook, Settings};

/// How long the threads run between two reports.
const SLICE: Duration = Duration::from_millis(25);

/// What a search may use.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Resources {
    /// Default: 1.
    pub threads: NonZeroUsize,
    /// For all trees together. Default: 64 MiB.
    pub tree_bytes: usize,
    /// From which every member's stream is derived. Default: 0.
    pub seed: u64,
}

impl Default for Resources {
    fn default() -> Self {
        Self { threads: NonZeroUsize::MIN, tree_bytes: 64 << 20, seed: 0 }
    }
}

/// Why a search cannot be set up.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum SearchError {
    /// There is nobody to search.
    #[error("a search needs at least one member")]
    NoMembers,
    /// The system refused so many bytes.
    #[error("the system refused {} MB of memory for the search tree", .0 >> 20)]
    Memory(usize),
    /// The system refused the threads.
    #[error("cannot start the search threads: {0}")]
    Threads(String),
}

/// The members' trees, which are kept from move to move.
pub struct Search {
    members: Vec<Member>,
    settings: Settings,
    params: Params,
    groves: Vec<Grove>,
    /// None for one thread, which is then the caller's.
    pool: Option<ThreadPool>,
    game: Game,
    root: Box<dyn Root>,
}

impl Search {
    /// A search of the empty 19x19 board.
    ///
    /// # Errors
    /// If there are no members, or the system refuses the resources.
    pub fn new(members: Vec<Member>, settings: Settings, resources: Resources) -> Result<Self, SearchError> {
        let Resources { threads, tree_bytes, seed } = resources;
        let game = Game::new(Size::MAX);
        let params = Params::new(&settings, game.size());
        let tree = |bytes| Tree::new(bytes).ok_or(SearchError::Memory(tree_bytes));
        let groves = match members.len() {
            0 => return Err(SearchError::NoMembers),
            all if is_on(params.shared_tree) => {
                vec![Grove::new(tree(tree_bytes)?, 0..all, threads.get(), seed)]
            }
            all => (0..all)
                .map(|member| Ok(Grove::new(tree(tree_bytes / all)?, member..member + 1, 1, seed)))
                .collect::<Result<_, _>>()?,
        };
        let threads = threads.get().min(groves.iter().map(|grove| grove.workers.len()).sum());
        let pool = (threads > 1).then(|| ThreadPoolBuilder::new().num_threads(threads).build());
        let pool = pool.transpose().map_err(|error| SearchError::Threads(error.to_string()))?;
        let root = root::new(&game, Color::Black);
        let mut search = Self { members, settings, params, groves, pool, game, root };
        search.replant(None, &|_| true);
        Ok(search)
    }

    /// The number of members.
    pub fn members(&self) -> usize {
        self.members.len()
    }

    /// Drops the trees, so that the next position is searched afresh.
    pub fn clear(&mut self) {
        self.replant(None, &|_| false);
    }

    /// Turns to `color`'s move in `game`, keeping what the trees know of it. Only moves that the
    /// rules in force allow and that pass `filter` are searched, and a pass always is.
    pub fn set_position(&mut self, game: &Game, color: Color, filter: impl Fn(Move) -> bool) {
        let path = self.path_to(game, color);
        self.params = Params::new(&self.settings, game.size());
        (self.game, self.root) = (game.clone(), root::new(game, color));
        self.replant(path.as_deref(), &|played| filter(played) && game.check(color, played).is_ok());
    }

    /// Runs `playouts` more for each member, or without end if there is no number. With the
    /// parameter `early_stop`, it ends sooner once the rest are unlikely to change the choice.
    ///
    /// Every thread asks `stop` after each few playouts. `report` is called every 25 ms or so,
    /// while the threads rest, and may end the search too.
    pub fn run(
        &mut self,
        playouts: Option<u64>,
        stop: impl Fn() -> bool + Sync,
        mut report: impl FnMut(&Self) -> ControlFlow<()>,
    ) {
        for grove in &mut self.groves {
            grove.rota.restart(playouts.unwrap_or(u64::MAX));
        }
        loop {
            for grove in self.groves.iter_mut().filter(|grove| grove.tree.is_full()) {
                grove.tree.prune();
            }
            let end = Instant::now() + SLICE;
            let slice = Slice {
                root: &*self.root,
                members: &self.members,
                params: &self.params,
                scoring: self.scoring(),
                is_over: &|| stop() || Instant::now() >= end,
            };
            slice.run(&mut self.groves, self.pool.as_ref());
            let is_spent = self.groves.iter().all(|grove| grove.rota.is_spent(&grove.tree));
            if is_spent || stop() || report(self).is_break() {
                return;
            }
        }
    }

    /// The best `count` moves of one member, counted from 0, best first. Empty if there is no such member.
    pub fn ranking(&self, member: usize, count: usize) -> Vec<Line> {
        let grove = self.groves.iter().find(|grove| grove.rota.members.contains(&member));
        grove.map_or_else(Vec::new, |grove| {
            self.ranker().member(grove, member - grove.rota.members.start, count)
        })
    }

    /// The `count` moves that all members together have visited most, and the likeliest where
    /// visits are equal. Before any playout that is every move in the order of its prior.
    pub fn pooled(&self, count: usize) -> Vec<Line> {
        self.ranker().pooled(&self.groves, count)
    }

    /// The playouts by which the most visited move leads the next, for a caller that stops by time:
    /// when fewer than these remain, the choice is settled. 0 with the parameter `early_stop` off.
    pub fn margin(&self) -> u64 {
        let margins = self.groves.iter().map(|grove| u64::from(grove.tree.margin()));
        let least = margins.min().unwrap_or(0) * self.groves.len() as u64;
        if self.params.early_stop > 0.0 { (least as f32 / self.params.early_stop) as u64 } else { 0 }
    }

    /// How the playouts since [`set_position`](Self::set_position) have ended.
    pub fn outlook(&self) -> Outlook {
        let workers = self.groves.iter().flat_map(|grove| &grove.workers);
        Outlook::new(&self.game, &*self.root, workers.map(|worker| &worker.finals))
    }

    fn scoring(&self) -> Scoring {
        Scoring::new(&self.game, self.root.to_move(), &self.params)
    }

    fn ranker(&self) -> Ranker<'_> {
        Ranker { root: &*self.root, params: &self.params, scoring: self.scoring() }
    }

    /// The moves from the present root to the new position, if the trees' results still hold there.
    fn path_to(&self, game: &Game, color: Color) -> Option<Vec<Step>> {
        let is_same_game = game.setup() == self.game.setup()
            && game.komi_and_compensation() == self.game.komi_and_compensation();
        let moves = game.moves().strip_prefix(self.game.moves()).filter(|_| is_same_game)?;
        let last = moves
            .iter()
            .try_fold(self.root.to_move(), |turn, &(mover, _)| (mover == turn).then_some(!turn))?;
        (last == color).then(|| moves.iter().map(|&(_, played)| self.root.step(played)).collect())
    }

    fn replant(&mut self, path: Option<&[Step]>, allowed: &dyn Fn(Move) -> bool) {
        for grove in &mut self.groves {
            let member = &self.members[grove.rota.members.start];
            let stream = &mut grove.workers[0].desks[0].stream;
            let mut children = self.root.children(allowed, member, &self.params, stream);
            grove.priors = children.iter().map(|&(_, prior)| prior).collect();
            sharpen(&mut children, self.params.prior_power);
            grove.tree.replant(path, &children);
            for worker in &mut grove.workers {
                worker.reset(children.len(), self.root.cells());
            }
        }
    }
}
