//! The deadlines of one deliberation.

use std::time::Duration;

use crate::Terms;

/// The course of one deliberation. Times count from `began`.
pub(crate) struct Schedule {
    terms: Terms,
    pub began: Duration,
    next_update: Option<Duration>,
    /// When the observer said stop.
    pub interrupted: Option<Duration>,
}

impl Schedule {
    pub fn new(terms: Terms, began: Duration) -> Self {
        Self { terms, began, next_update: terms.interval, interrupted: None }
    }

    /// When to stop a round that starts `now`.
    pub fn stop_time(&self, now: Duration) -> Option<Duration> {
        self.terms.limit.map(|limit| now.saturating_add(limit.target).min(limit.last_stop()))
    }

    /// When to give up on final reports.
    pub fn deadline(&self, has_opinion: bool) -> Option<Duration> {
        // A late move is better than none.
        let overtime = if has_opinion { Duration::ZERO } else { self.terms.grace };
        let limit = self.terms.limit.map(|limit| limit.maximum.saturating_add(overtime));
        let grace = self.interrupted.map(|time| time.saturating_add(self.terms.grace));
        limit.into_iter().chain(grace).min()
    }

    pub fn allows_another_round(&self, now: Duration) -> bool {
        !self.terms.ponder
            && self.interrupted.is_none()
            && self.terms.limit.is_none_or(|limit| now < limit.last_stop())
    }

    pub fn take_update(&mut self, now: Duration) -> bool {
        let due = self.next_update.is_some_and(|time| now >= time);
        if due {
            self.next_update = self.terms.interval.map(|it| now.saturating_add(it));
        }
        due
    }
}
