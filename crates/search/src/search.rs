//! The members' search from move to move: their trees, threads and position.

use std::num::NonZeroUsize;

use rayon::{ThreadPool, ThreadPoolBuilder};
use sodan_go::{Game, Move, Size, Vertex};

use crate::root::{self, Root};
use crate::schedule::Schedule;
use crate::stream::Stream;
use crate::team::Team;
use crate::tree::Step;
use crate::turns::Turns;
use crate::worker::Worker;
use crate::{Member, Position, Supervisor, View};

/// What a search may use.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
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
    teams: Vec<Team>,
    /// By team.
    workers: Vec<Vec<Worker>>,
    /// None for one thread, which is then the caller's.
    pool: Option<ThreadPool>,
    position: Position,
    root: Box<dyn Root>,
}

impl Search {
    /// A search that awaits its position. The members with `shared_tree` feed one tree, or two if only
    /// some have a judge, and each of the others has its own.
    ///
    /// # Errors
    /// If there are no members, or the system refuses the resources.
    pub fn new(
        members: Vec<Member>,
        Resources { threads, tree_bytes, seed }: Resources,
    ) -> Result<Self, SearchError> {
        let (sharing, alone): (Vec<_>, Vec<_>) =
            members.into_iter().enumerate().partition(|(_, it)| it.params(Size::MAX).shared_tree);
        let kinds: (Vec<_>, Vec<_>) = sharing.into_iter().partition(|(_, it)| it.judges.is_some());
        let shared = [kinds.0, kinds.1].into_iter().filter(|it| !it.is_empty()).map(|it| (it, threads.get()));
        let groups: Vec<_> = shared.chain(alone.into_iter().map(|member| (vec![member], 1))).collect();
        let bytes = tree_bytes.checked_div(groups.len()).ok_or(SearchError::NoMembers)?;
        let team = |(members, threads)| Team::new(bytes, members, threads, seed);
        let (teams, workers): (Vec<_>, Vec<_>) =
            groups.into_iter().map(team).collect::<Option<_>>().ok_or(SearchError::Memory(tree_bytes))?;
        let threads = threads.get().min(workers.iter().map(Vec::len).sum());
        let pool = (threads > 1).then(|| ThreadPoolBuilder::new().num_threads(threads).build());
        let pool = pool.transpose().map_err(|error| SearchError::Threads(error.to_string()))?;
        let position = Position { is_judged: false, ..Position::from(&Game::new(Size::MAX)) };
        let root = root::new(&position, &teams[0].members[0].1);
        let mut search = Self { teams, workers, pool, root, position };
        search.replant(None, &|_| true);
        Ok(search)
    }

    /// Drops the trees, so that the next position is searched afresh.
    pub fn clear(&mut self) {
        // No judge need look at a root that has no moves.
        self.position.is_judged = false;
        self.replant(None, &|_| false);
    }

    /// Drops the judges' verdicts too, which otherwise serve again.
    pub fn forget(&mut self) {
        self.clear();
        self.teams.iter().for_each(|team| team.recall.forget());
    }

    /// Turns to a position, keeping what the trees know of it.
    pub fn set_position(&mut self, position: &Position) {
        let path = self.path_to(position);
        (self.position, self.root) = (position.clone(), root::new(position, &self.teams[0].members[0].1));
        let admitted: Vec<_> =
            position.game.size().vertices().map(|it| position.admits(Move::Play(it))).collect();
        let is_admitted =
            |vertex: Vertex| admitted[vertex.row() * position.game.size().lines() + vertex.column()];
        self.replant(path.as_deref(), &|played| played.vertex().is_none_or(is_admitted));
    }

    /// Searches on for as long as the `supervisor` says.
    pub fn run(&mut self, supervisor: &dyn Supervisor) {
        let turns: Vec<_> = self.teams.iter().map(|team| Turns::new(team, &*self.root, supervisor)).collect();
        loop {
            let view = View { position: &self.position, root: &*self.root, teams: &self.teams };
            if !Schedule::new(view, &turns, supervisor).run(&mut self.workers, self.pool.as_ref()) {
                return;
            }
            for (team, turns) in self.teams.iter_mut().zip(&turns) {
                if team.tree.is_full() && !turns.is_spent(team) {
                    team.tree.prune();
                }
            }
            // A small tree may be full again before any thread has come to report.
            supervisor.report(self.view());
        }
    }

    /// What it has found since [`set_position`](Self::set_position), and kept from before.
    pub fn view(&self) -> View<'_> {
        View { position: &self.position, root: &*self.root, teams: &self.teams }
    }

    /// The moves from the present root to the new position, if the trees' results still hold there.
    fn path_to(&self, new: &Position) -> Option<Vec<Step>> {
        let [terms, new_terms] = [&self.position, new].map(
            |Position { game, fences, is_true_komi, expected_lead, is_judged, .. }| {
                let komi = (game.komi_and_compensation(), is_true_komi, expected_lead);
                (game.setup(), game.edits(), komi, fences, is_judged)
            },
        );
        let moves = new.game.moves().strip_prefix(self.position.game.moves());
        // A fence's depth counts from the root.
        let moves =
            moves.filter(|moves| terms == new_terms && (moves.is_empty() || new.fences.is_empty()))?;
        let last = moves
            .iter()
            .try_fold(self.position.color, |turn, &(mover, _)| (mover == turn).then_some(!turn))?;
        (last == new.color).then(|| moves.iter().map(|&(_, played)| self.root.step(played)).collect())
    }

    fn replant(&mut self, path: Option<&[Step]>, allowed: &dyn Fn(Move) -> bool) {
        for (team, workers) in self.teams.iter_mut().zip(&mut self.workers) {
            team.replant(workers, &*self.root, &self.position, path, allowed);
        }
    }
}

/// The mean probability that the `members` give each move before any search, the likeliest first.
///
/// # Panics
/// If there are no members.
pub fn priors(position: &Position, members: &[&Member]) -> Vec<(Vertex, f32)> {
    let root = root::new(position, members[0]);
    let (children, _) =
        root.children(position, &|played| position.admits(played), members, &mut Stream::new(0, 0, 0));
    let mut priors: Vec<_> =
        children.into_iter().filter_map(|(step, prior)| Some((root.name(step).vertex()?, prior))).collect();
    priors.sort_by(|a, b| b.1.total_cmp(&a.1).then(a.0.cmp(&b.0)));
    priors
}
