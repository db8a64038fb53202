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
/// With a judge the first turn is short, so that all have soon had one. It doubles so often, since a member's own
/// judge takes a while to come into the cache.
const JUDGED_BATCH: (u64, u64) = (2, 3);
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
    /// The playouts of a first turn.
    batch: u64,
    /// How often the length of a turn doubles, from one round of the members to the next.
    doublings: u64,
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
        let (batch, doublings) = if team.is_judged { JUDGED_BATCH } else { (BATCH, 0) };
        let budget = supervisor.playouts().unwrap_or(u64::MAX);
        Self { places, only, budget, batch, doublings, dealt: 0.into(), is_done }
    }

    /// Whose turn it is, and for how many playouts.
    pub fn next(&self, team: &Team, size: Size, supervisor: &dyn Supervisor) -> Option<(usize, u64)> {
        if self.is_spent(team) {
            return None;
        }
        let (turn, members) = (self.dealt.fetch_add(1, Relaxed), self.places.len() as u64);
        let (round, place) = (turn / members, turn % members);
        let (left, after) = (self.left(round), self.left(round + 1));
        // A judge's turns take long, and are worth a look after each.
        let is_due = round > 0 && (place == 0 || team.is_judged) && self.only.is_empty();
        let all_left = left.saturating_mul(members - place).saturating_add(after.saturating_mul(place));
        if left == 0 || is_due && supervisor.is_enough(team.margin(size), all_left) {
            self.is_done.store(true, Relaxed);
            return None;
        }
        Some((self.places[place as usize], left - after))
    }

    pub fn is_spent(&self, team: &Team) -> bool {
        self.is_done.load(Relaxed)
            || self.left(self.dealt.load(Relaxed) / self.places.len() as u64) == 0
            || team.tree.root().visits() >= MAX_VISITS
    }

    /// What each member has yet to run as a `round` begins.
    fn left(&self, round: u64) -> u64 {
        let doubled = round.min(self.doublings);
        self.budget.saturating_sub(self.batch * (((round - doubled + 1) << doubled) - 1))
    }
}
