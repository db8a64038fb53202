//! What sets one member apart: its weights, its judge, its settings and its stream.

use std::sync::Arc;

use sodan_go::Size;
use sodan_knowledge::MemberWeights;
use sodan_knowledge::judge::MemberJudges;

use crate::Settings;
use crate::params::{Params, SMALL_LINES, by_size};
use crate::playout::Policy;
use crate::stream::Stream;

/// A member, ready for play. Clones share its knowledge.
#[derive(Clone)]
pub struct Member {
    pub(crate) weights: MemberWeights,
    pub(crate) judges: Option<MemberJudges>,
    settings: Settings,
    /// For small boards, and for large ones.
    policies: Arc<[Policy; 2]>,
    seed: Option<u64>,
}

impl Member {
    /// Builds the playout policies, which takes about a millisecond.
    pub fn new(weights: &MemberWeights, settings: &Settings) -> Self {
        let sizes = [Size::new(SMALL_LINES).expect("it is a board's size"), Size::MAX];
        let policies = sizes.map(|size| Policy::new(weights, settings.on(size)));
        Self {
            weights: weights.clone(),
            judges: None,
            settings: *settings,
            policies: Arc::new(policies),
            seed: None,
        }
    }

    /// With judges it searches by PUCT, and shares a tree only with others that have some.
    #[must_use]
    pub fn judging(self, judges: Option<MemberJudges>) -> Self {
        Self { judges, ..self }
    }

    /// The judges that it asks, if any.
    pub fn judges(&self) -> Option<&MemberJudges> {
        self.judges.as_ref()
    }

    /// With a seed, its stream depends on that alone, and neither on the search's seed nor on its seat.
    #[must_use]
    pub fn seeded(self, seed: Option<u64>) -> Self {
        Self { seed, ..self }
    }

    #[inline]
    pub(crate) fn policy(&self, size: Size) -> &Policy {
        by_size(&self.policies, size)
    }

    #[inline]
    pub(crate) fn params(&self, size: Size) -> &Params {
        self.settings.on(size)
    }

    pub(crate) fn stream(&self, seed: u64, seat: usize, thread: usize) -> Stream {
        self.seed.map_or_else(|| Stream::new(seed, seat, thread), |own| Stream::new(own, 0, thread))
    }

    pub(crate) fn is_clone_of(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.policies, &other.policies)
    }
}
