//! The caller's hold on one deliberation: its time, and an observer's view of it.

use std::time::Duration;

use crate::{Decision, Opinion, Rule, Sitting};

/// How long the council may think about one move.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct TimeLimit {
    pub(crate) target: Duration,
    pub(crate) maximum: Duration,
}

impl TimeLimit {
    /// Panels are stopped after `target`. At `maximum` the council decides on what it has; until
    /// then it waits for final reports, and a rule may ask for more.
    pub fn new(target: Duration, maximum: Duration) -> Self {
        Self { target: target.min(maximum), maximum }
    }

    /// The latest time to stop the panels that leaves them a moment to answer.
    pub(crate) fn last_stop(self) -> Duration {
        self.maximum - (self.maximum / 10).min(Duration::from_millis(50))
    }
}

/// The terms of one deliberation. By default every panel spends its own budget.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Terms {
    /// The time allowed, if it is limited.
    pub limit: Option<TimeLimit>,
    /// Whether panels get [`Task::Ponder`](crate::Task::Ponder), which has no budget, and the
    /// rule's further requests are ignored.
    pub ponder: bool,
    /// How often [`Progress::is_due`] is true; never, if `None`.
    pub interval: Option<Duration>,
    /// How long to wait for final reports after the observer's stop, within the limit; also, how
    /// long to wait past the limit when there is not one opinion to decide on. Default: 5 s.
    pub grace: Duration,
}

impl Default for Terms {
    fn default() -> Self {
        Self { limit: None, ponder: false, interval: None, grace: Duration::from_secs(5) }
    }
}

/// An observer's answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Flow {
    /// Let the members think on.
    Continue,
    /// Stop the panels and decide.
    Stop,
}

/// A deliberation in progress, as its observer sees it.
pub struct Progress<'a, M> {
    pub(crate) sitting: Sitting<'a, M>,
    pub(crate) rule: &'a dyn Rule<M>,
    pub(crate) elapsed: Duration,
    pub(crate) due: bool,
}

impl<M> Progress<'_, M> {
    /// The time since the deliberation began.
    pub fn elapsed(&self) -> Duration {
        self.elapsed
    }

    /// True once in each [`Terms::interval`]: the time to show an update.
    pub fn is_due(&self) -> bool {
        self.due
    }

    /// Each seat's latest opinion.
    pub fn opinions(&self) -> &[Option<Opinion<M>>] {
        self.sitting.opinions
    }

    /// What the rule makes of those opinions; `None` before the first.
    pub fn decision(&self) -> Option<Decision<M>> {
        self.rule.weigh(&self.sitting).map(|ruling| ruling.decision)
    }
}
