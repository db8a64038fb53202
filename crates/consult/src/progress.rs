//! An observer's view of a deliberation in progress.

use std::time::Duration;

use crate::{Analysis, Decision, Opinion, Overview, Rule, Sitting};

/// An observer's answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Flow {
    /// Let the members think on.
    Continue,
    /// Stop the panels and decide.
    Stop,
}

/// A deliberation in progress.
pub struct Progress<'a, M> {
    pub(crate) sitting: Sitting<'a, M>,
    pub(crate) rule: &'a dyn Rule<M>,
    pub(crate) names: &'a [String],
    pub(crate) overview: Option<&'a Overview<M>>,
    /// The time since the deliberation began.
    pub elapsed: Duration,
    /// True once in each [`Terms::interval`](crate::Terms::interval): the time to show an update.
    pub is_due: bool,
    /// True once, when half of the usual time has passed.
    pub is_halfway: bool,
}

impl<M: Clone + PartialEq> Progress<'_, M> {
    /// Each seat's latest opinion.
    pub fn opinions(&self) -> &[Option<Opinion<M>>] {
        self.sitting.opinions
    }

    /// What the rule makes of those opinions; `None` before the first.
    pub fn decision(&self) -> Option<Decision<M>> {
        self.rule.preview(&self.sitting)
    }

    /// The vote so far; `None` before the first opinion.
    pub fn analysis(&self) -> Option<Analysis<M>> {
        let decision = self.decision()?;
        let members = decision.members(self.names, self.opinions().to_vec(), Vec::new());
        Some(Analysis::new(decision.mv, members, self.overview))
    }
}
