//! What sets one member apart: its weights, and the playout policies made from them.

use std::sync::Arc;

use sodan_go::Size;
use sodan_knowledge::MemberWeights;

use crate::Settings;
use crate::params::{Params, SMALL_LINES};
use crate::playout::Policy;

/// A member's knowledge, ready for play. Clones share it.
#[derive(Clone)]
pub struct Member {
    pub(crate) weights: MemberWeights,
    /// For small boards, and for large ones.
    policies: Arc<[Policy; 2]>,
}

impl Member {
    /// Builds the playout policies, which takes about a millisecond. Of the settings, only those of
    /// the playouts count here.
    pub fn new(weights: &MemberWeights, settings: &Settings) -> Self {
        let sizes = [Size::new(SMALL_LINES).expect("it is a board's size"), Size::MAX];
        let policies = sizes.map(|size| Policy::new(weights, &Params::new(settings, size)));
        Self { weights: weights.clone(), policies: Arc::new(policies) }
    }

    #[inline]
    pub(crate) fn policy(&self, size: Size) -> &Policy {
        &self.policies[usize::from(size.lines() > SMALL_LINES)]
    }
}
