//! Deals out one tree's playouts to its members in turn.

use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicU64};

use sodan_go::Size;

use crate::Supervisor;
use crate::root::Root;
use crate::team::Team;

/// The playouts that one member runs before the next has its turn: enough to keep its table in
/// cache, and the turn counter out of the profile.
const BATCH: u64 = 8;
/// A search ends here, well before a node's counter can overflow.
const MAX_VISITS: u32 = 1 << 30;

/// One tree's part in one run.
pub(crate) struct Turns {
    /// Of the members that take part, among those of the tree.
    places: Vec<usize>,
    /// The only children of the root to try, unless it is empty.
    pub only: Vec<usize>,
    /// Playouts for each member.
    budget: u64,
    dealt: AtomicU64,
    is_done: AtomicBool,
}

impl Turns {
    pub fn new(team: &Team, root: &dyn Root, supervisor: &dyn Supervisor) -> Self {
        let places: Vec<_> =
            (0..team.members.len()).filter(|&place| supervisor.wants(team.members[place].0)).collect();
        let (children, moves) = (team.tree.children(team.tree.root()), supervisor.only());
        let is_named =
            |&child: &usize| moves.is_some_and(|it| it.contains(&root.name(children[child].step())));
        let only: Vec<_> = (0..children.len()).filter(is_named).collect();
        let is_done = (places.is_empty() || moves.is_some() && only.is_empty()).into();
        Self { places, only, budget: supervisor.playouts().unwrap_or(u64::MAX), dealt: 0.into(), is_done }
    }

    /// Whose turn it is, and for how many playouts.
    pub fn next(&self, team: &Team, size: Size, supervisor: &dyn Supervisor) -> Option<(usize, u64)> {
        if self.is_spent(team) {
            return None;
        }
        let (turn, members) = (self.dealt.fetch_add(1, Relaxed), self.places.len() as u64);
        let left = self.left(turn);
        let is_due = turn > 0 && turn % members == 0 && self.only.is_empty();
        if left == 0 || is_due && supervisor.is_enough(team.margin(size), left.saturating_mul(members)) {
            self.is_done.store(true, Relaxed);
            return None;
        }
        Some((self.places[(turn % members) as usize], left.min(BATCH)))
    }

    pub fn is_spent(&self, team: &Team) -> bool {
        self.is_done.load(Relaxed)
            || self.left(self.dealt.load(Relaxed)) == 0
            || team.tree.root().visits() >= MAX_VISITS
    }

    /// What the member whose `turn` it is has yet to run.
    fn left(&self, turn: u64) -> u64 {
        self.budget.saturating_sub(turn / self.places.len() as u64 * BATCH)
    }
}
