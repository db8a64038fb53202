//! Whether one side can force its goal: depth-first proof-number search.
//!
//! Whoever has the goal must reach it, so endless play is the other side's win. A position that is met again
//! on the way down is therefore *assumed* to fail. Proofs never rest on that. A failure that does holds once
//! every assumed position has failed too, for then the opponent can keep the game among them for ever. If one
//! is proved after all, the failures that rest on assumptions are forgotten.

use std::hash::BuildHasher;

use foldhash::HashMap;
use foldhash::quality::FixedState;

use crate::guide::Guide;
use crate::local::{Arena, NOWHERE, Prospect, State};
use crate::points::Points;

const INFINITE: u32 = 1 << 30;
/// A position on which so many have been spent is worth a judge's time.
const GUIDED_FROM: u32 = 1500;
/// Lines are far shorter, and this keeps the stack small.
const MAX_DEPTH: usize = 400;
/// A factor of 1 on a move's cost.
pub(crate) const UNIT: u32 = 8;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Goal {
    /// The attacker's: to capture every target.
    Capture,
    /// The defender's: to make a target unconditionally alive.
    Life,
}

/// What a search may spend, and whom it may ask.
pub(crate) struct Means<'a, 'b> {
    /// The positions that it may still open.
    pub left: u64,
    pub guide: Option<&'a mut Guide<'b>>,
}

#[derive(Clone, Copy, Debug)]
struct Entry {
    /// Roughly how many positions it takes to prove the goal, and to refute it. One is 0 once that is done.
    proof: u32,
    refutation: u32,
    /// The positions that have been opened under it.
    work: u32,
    /// For a failure that rests on assumptions: the count of wrong ones so far, plus 1.
    era: u16,
    is_on_the_way: bool,
    is_assumed: bool,
}

struct Child {
    place: u8,
    state: State,
    key: u64,
    entry: Entry,
    /// In [`UNIT`]s.
    cost: u32,
}

pub(crate) struct Proof {
    goal: Goal,
    table: HashMap<u64, Entry>,
    /// The guide's cost of each move, by position.
    costs: HashMap<u64, Vec<u32>>,
    assumed: Vec<State>,
    era: u16,
}

impl Entry {
    fn open(proof: u32, refutation: u32) -> Self {
        Self { proof, refutation, work: 0, era: 0, is_on_the_way: false, is_assumed: false }
    }

    fn outcome(self) -> Option<bool> {
        (self.proof == 0 || self.refutation == 0).then_some(self.proof == 0)
    }

    /// What a win of the side with the goal takes, and then a loss; or the other way round.
    fn seen_by(self, has_goal: bool) -> (u32, u32) {
        if has_goal { (self.proof, self.refutation) } else { (self.refutation, self.proof) }
    }
}

impl Proof {
    pub fn new(goal: Goal) -> Self {
        Self { goal, table: HashMap::default(), costs: HashMap::default(), assumed: Vec::new(), era: 1 }
    }

    /// The positions that it holds.
    pub fn len(&self) -> usize {
        self.table.len()
    }

    /// Whether the goal can be forced from `state`, unless the means run out first.
    pub fn settle(&mut self, arena: &Arena, state: &State, means: &mut Means<'_, '_>) -> Option<bool> {
        loop {
            let entry = self.look_up(arena, state, key(state));
            let next = match entry.outcome() {
                None => *state,
                Some(false) if entry.era > 0 => match self.unsettled_assumption(arena) {
                    Some(assumed) => assumed,
                    None => return Some(false),
                },
                outcome => return outcome,
            };
            means.left.checked_sub(1)?;
            self.search(arena, &next, key(&next), (INFINITE - 1, INFINITE - 1), 0, means);
        }
    }

    /// Of a settled position, the move that the mover would choose: one that wins with the least work, or
    /// else the one that took the most to refute.
    pub fn best_move(&self, arena: &Arena, state: &State, is_allowed: impl Fn(u8) -> bool) -> Option<u8> {
        let has_goal = self.has_goal(arena, state);
        let settled = self.children(arena, state).into_iter().filter(|it| is_allowed(it.place));
        let merit = |child: &Child| match child.entry.outcome() {
            Some(outcome) if outcome == has_goal => (2, child.place != NOWHERE, u32::MAX - child.entry.work),
            outcome => (u8::from(outcome.is_some()), child.place != NOWHERE, child.entry.work),
        };
        settled.max_by_key(merit).map(|child| child.place)
    }

    pub fn has_goal(&self, arena: &Arena, state: &State) -> bool {
        (state.mover == arena.defender) == (self.goal == Goal::Life)
    }

    fn unsettled_assumption(&mut self, arena: &Arena) -> Option<State> {
        let mut assumed = std::mem::take(&mut self.assumed);
        // A failure that rests on others may be forgotten again.
        assumed.retain(|it| {
            Some(self.look_up(arena, it, key(it))).is_some_and(|it| it.outcome().is_none() || it.era > 0)
        });
        self.assumed = assumed;
        self.assumed.iter().rev().copied().find(|it| self.look_up(arena, it, key(it)).outcome().is_none())
    }

    fn known(&self, key: u64) -> Option<Entry> {
        let entry = *self.table.get(&key)?;
        let is_stale = entry.era > 0 && entry.era != self.era;
        Some(if is_stale { Entry { proof: 1, refutation: 1, era: 0, ..entry } } else { entry })
    }

    fn look_up(&self, arena: &Arena, state: &State, key: u64) -> Entry {
        self.known(key).unwrap_or_else(|| {
            let (to_capture, to_life) = match arena.prospect(state) {
                Prospect::Dead => (0, INFINITE),
                Prospect::Alive => (INFINITE, 0),
                Prospect::Open { to_capture, to_life } => (to_capture, to_life),
            };
            if self.goal == Goal::Capture {
                Entry::open(to_capture, to_life)
            } else {
                Entry::open(to_life, to_capture)
            }
        })
    }

    /// A pass gains the side with the goal nothing but the lifting of a ko, since the other may pass too.
    fn children(&self, arena: &Arena, state: &State) -> Vec<Child> {
        let passes = !self.has_goal(arena, state) || state.ko != NOWHERE;
        let places = arena.empty(state).each().map(Points::place).chain(passes.then_some(NOWHERE));
        let child = |place| {
            let state = arena.after(state, place)?;
            let key = key(&state);
            Some(Child { place, state, key, entry: self.look_up(arena, &state, key), cost: UNIT })
        };
        places.filter_map(child).collect()
    }

    /// Works on a position until the mover's win or loss would take more than its `limits`, but always goes
    /// one step down, so that no circle can hold it up.
    fn search(
        &mut self,
        arena: &Arena,
        state: &State,
        key: u64,
        limits: (u32, u32),
        depth: usize,
        means: &mut Means<'_, '_>,
    ) {
        let (has_goal, left) = (self.has_goal(arena, state), means.left);
        let before = self.known(key).unwrap_or(Entry::open(1, 1));
        self.table.insert(key, Entry { is_on_the_way: true, ..before });
        means.left = if depth < MAX_DEPTH { left.saturating_sub(1) } else { 0 };
        let mut children = self.children(arena, state);
        let (mut has_descended, mut is_guided) = (before.work == 0, false);
        let (win, loss, is_doubtful) = loop {
            let work = before.work.saturating_add((left - means.left) as u32);
            if !is_guided && (depth == 0 || work >= GUIDED_FROM) {
                is_guided = true;
                self.guide(state, key, &mut children, means);
            }
            let Sum { win, loss, best, runner_up, is_doubtful } = self.sum(&mut children, has_goal);
            if win == 0
                || loss == 0
                || means.left == 0
                || has_descended && (win >= limits.0 || loss >= limits.1)
            {
                break (win, loss, is_doubtful);
            }
            let child = &children[best];
            // A margin over the runner-up spares the search from swinging between the two.
            let most = u64::from(limits.0.min(runner_up + runner_up / 2 + 1)) * u64::from(UNIT);
            let (to_win, to_lose) =
                (most.div_ceil(child.cost.into()) as u32, child.entry.seen_by(has_goal).1);
            let to_lose = limits.1.saturating_sub(loss).saturating_add(to_lose);
            self.search(arena, &child.state, child.key, (to_lose, to_win), depth + 1, means);
            has_descended = true;
        };
        let (proof, refutation) = if has_goal { (win, loss) } else { (loss, win) };
        let is_assumed = self.table[&key].is_assumed;
        if is_assumed && proof == 0 {
            self.era = self.era.checked_add(1).unwrap_or_else(|| {
                self.table.retain(|_, entry| entry.era == 0);
                1
            });
        }
        let era = if refutation == 0 && is_doubtful { self.era } else { 0 };
        let work = before.work.saturating_add((left - means.left) as u32).max(1);
        self.table.insert(key, Entry { proof, refutation, work, era, is_on_the_way: false, is_assumed });
    }

    fn guide(&mut self, state: &State, key: u64, children: &mut [Child], means: &mut Means<'_, '_>) {
        let Some(guide) = &mut means.guide else { return };
        let ask = || guide.costs(state, children.iter().map(|child| child.place));
        let costs = self.costs.entry(key).or_insert_with(ask);
        children.iter_mut().zip(costs).for_each(|(child, cost)| child.cost = *cost);
    }

    /// Refuting every move takes the hardest one's work, and a little for each other. A sum would count
    /// transpositions many times over.
    fn sum(&mut self, children: &mut [Child], has_goal: bool) -> Sum {
        let mut sum = Sum { win: INFINITE, loss: 0, best: 0, runner_up: INFINITE, is_doubtful: !has_goal };
        let mut open = 0;
        for (index, child) in children.iter_mut().enumerate() {
            child.entry = self.known(child.key).unwrap_or(child.entry);
            if child.entry.is_on_the_way {
                if !child.entry.is_assumed {
                    self.table.insert(child.key, Entry { is_assumed: true, ..child.entry });
                    self.assumed.push(child.state);
                }
                child.entry = Entry { proof: INFINITE, refutation: 0, era: self.era, ..child.entry };
            }
            // The goal fails if all of its side's moves do, or by one move of the other side.
            match (child.entry.refutation, child.entry.era) {
                (0, 1..) if has_goal => sum.is_doubtful = true,
                (0, 0) if !has_goal => sum.is_doubtful = false,
                _ => {}
            }
            let (win, loss) = child.entry.seen_by(has_goal);
            let weighted =
                (u64::from(win) * u64::from(child.cost) / u64::from(UNIT)).min((INFINITE - 2).into());
            let win = if win == INFINITE { win } else { weighted as u32 };
            if win < sum.win {
                (sum.runner_up, sum.win, sum.best) = (sum.win, win, index);
            } else {
                sum.runner_up = sum.runner_up.min(win);
            }
            (sum.loss, open) = (sum.loss.max(loss), open + u32::from(loss > 0));
        }
        if (1..INFINITE).contains(&sum.loss) {
            sum.loss = (sum.loss + open - 1).min(INFINITE - 2);
        }
        sum
    }
}

/// What a position's moves add up to, for the mover.
struct Sum {
    win: u32,
    loss: u32,
    best: usize,
    runner_up: u32,
    /// Whether a failure of the goal would rest on assumptions.
    is_doubtful: bool,
}

/// Among the few million positions of a search, two share a key less than once in a million searches.
fn key(state: &State) -> u64 {
    FixedState::default().hash_one(state)
}
