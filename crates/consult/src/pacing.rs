//! The one policy for when a search stops, in any game.
//!
//! A move has an [`Allowance`] of time, which its rounds share, and each member a [`Quota`] of work.
//! Searches only tell how settled they are.

use std::num::NonZeroU64;
use std::time::Duration;

/// How many times its usual time a move may take while the council is split.
const STRETCH: u32 = 2;
/// The members report too seldom for a shorter move to be cut or stretched.
const SHORTEST_FLEXIBLE: Duration = Duration::from_millis(50);
/// The most of a move's time that is kept for the members to answer in once they are stopped.
const LONGEST_ANSWER: Duration = Duration::from_millis(200);
/// How long past the allowance final reports are awaited. A game clock's allowance leaves room for it.
const SLACK: Duration = Duration::from_millis(50);
/// How long they are awaited after an observer's stop.
const GRACE: Duration = Duration::from_millis(300);
/// How much longer either wait is while there is not one opinion: a late move is better than none.
const OVERTIME: Duration = Duration::from_secs(5);

/// The time for one move.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Allowance {
    /// What it usually takes.
    pub target: Duration,
    /// What it may take while the council is split, or its rule asks for more.
    pub most: Duration,
    /// Whether time that it does not take is there for later moves.
    is_saved: bool,
}

impl Allowance {
    /// Time that is lost if it is not used.
    pub fn fixed(time: Duration) -> Self {
        Self { target: time, most: time, is_saved: false }
    }

    /// A share of a clock's time: less is taken once the choice is settled, and up to twice as much,
    /// within the `limit`, while it is in doubt.
    pub fn stretching(target: Duration, limit: Duration) -> Self {
        let target = target.min(limit);
        if target < SHORTEST_FLEXIBLE {
            return Self::fixed(target);
        }
        Self { target, most: (target * STRETCH).min(limit), is_saved: true }
    }

    pub(crate) fn within(self, cap: Duration) -> Self {
        Self { target: self.target.min(cap), most: self.most.min(cap), ..self }
    }

    pub(crate) fn after(self, spent: Duration) -> Self {
        Self { target: self.target.saturating_sub(spent), most: self.most.saturating_sub(spent), ..self }
    }

    fn last_stop(self) -> Duration {
        self.most - (self.most / 20).min(LONGEST_ANSWER)
    }
}

/// The playouts or nodes that each member has for one round.
///
/// A search asks it at fixed points of its own work, and not by time, so that seeded games repeat.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Quota {
    /// `None` if only time or a stop ends the round.
    pub work: Option<NonZeroU64>,
    /// Whether all of it is to be spent, so that searches can be compared.
    pub is_thorough: bool,
}

impl Quota {
    /// Whether to stop with so much work `left`, if the choice can change only after a `margin` more.
    pub fn is_enough(self, margin: u64, left: u64) -> bool {
        !self.is_thorough && margin > left
    }
}

/// The terms of one deliberation. By default every panel thinks until it is done.
#[derive(Clone, Copy, Debug, Default)]
pub struct Terms {
    /// The playouts or nodes of each member in each round.
    pub work: Option<NonZeroU64>,
    /// The time for all rounds together.
    pub time: Option<Allowance>,
    /// Whether the work is done in full even once the choice is settled.
    pub is_thorough: bool,
    /// Whether the members first forget their earlier searches.
    pub is_afresh: bool,
    /// Whether panels get [`Task::Ponder`](crate::Task::Ponder), for which `work` does not count, and
    /// the rule's further requests are ignored.
    pub ponder: bool,
    /// How often [`Progress::is_due`](crate::Progress::is_due) is true; never, if `None`.
    pub interval: Option<Duration>,
}

/// How the vote stands during a round.
pub(crate) struct Standing {
    pub is_split: bool,
    /// The share of this round's work so far that it would take again to change the choice.
    pub safety: f64,
}

/// One round's place in the move's time.
#[derive(Clone, Copy)]
pub(crate) struct Slot {
    start: Duration,
    usual_end: Duration,
    latest_end: Duration,
    is_saved: bool,
}

impl Slot {
    /// What engines are told that cannot be hurried.
    pub fn length(self) -> Duration {
        self.usual_end - self.start
    }

    /// The next time at which it may be over.
    pub fn next_end(self, now: Duration) -> Duration {
        if now < self.usual_end { self.usual_end } else { self.latest_end }
    }

    pub fn is_over(self, now: Duration, standing: impl FnOnce() -> Standing) -> bool {
        let spent = now.saturating_sub(self.start);
        // A tree that was kept has a favourite at once, but the members need a while to confirm it.
        if now >= self.latest_end || !self.is_saved || spent < self.length() / 4 {
            return now >= self.latest_end;
        }
        let Standing { is_split, safety } = standing();
        !is_split && spent.as_secs_f64() * (1.0 + safety) >= self.length().as_secs_f64()
    }
}

/// The course of one deliberation. Times count from its start.
pub(crate) struct Pacer {
    pub terms: Terms,
    next_update: Option<Duration>,
    halfway: Option<Duration>,
    /// When the observer said stop.
    pub interrupted: Option<Duration>,
}

impl Pacer {
    pub fn new(terms: Terms) -> Self {
        let halfway = terms.time.map(|time| time.target / 2);
        Self { terms, next_update: terms.interval, halfway, interrupted: None }
    }

    pub fn quota(&self) -> Quota {
        Quota { work: self.terms.work.filter(|_| !self.terms.ponder), is_thorough: self.terms.is_thorough }
    }

    /// The time of a round that starts `now`. One that another may follow leaves that half of the rest.
    pub fn slot(&self, now: Duration, may_be_followed: bool) -> Option<Slot> {
        let time = self.terms.time?;
        let left = time.last_stop().saturating_sub(now);
        let (usual, most) = if may_be_followed && !self.terms.ponder {
            (time.target.min(left / 2), time.target.min(left / 2))
        } else {
            (time.target.min(left), left)
        };
        Some(Slot { start: now, usual_end: now + usual, latest_end: now + most, is_saved: time.is_saved })
    }

    /// When to give up on final reports.
    pub fn deadline(&self, has_opinion: bool) -> Option<Duration> {
        let ends = [self.terms.time.map(|time| (time.most, SLACK)), self.interrupted.map(|at| (at, GRACE))];
        let overtime = if has_opinion { Duration::ZERO } else { OVERTIME };
        ends.into_iter().flatten().map(|(end, wait)| end.saturating_add(wait + overtime)).min()
    }

    pub fn allows_another_round(&self, now: Duration) -> bool {
        !self.terms.ponder
            && self.interrupted.is_none()
            && self.terms.time.is_none_or(|time| now < time.last_stop())
    }

    /// Whether time that no round takes is lost.
    pub fn loses_spare_time(&self) -> bool {
        self.terms.time.is_some_and(|time| !time.is_saved)
    }

    pub fn take_update(&mut self, now: Duration) -> bool {
        let due = self.next_update.is_some_and(|time| now >= time);
        if due {
            self.next_update = self.terms.interval.map(|it| now.saturating_add(it));
        }
        due
    }

    pub fn take_halfway(&mut self, now: Duration) -> bool {
        self.halfway.take_if(|time| now >= *time).is_some()
    }
}
