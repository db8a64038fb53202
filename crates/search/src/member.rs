//! What sets one member apart: its weights, and the playout policy made from them.

use std::sync::Arc;

use sodan_go::Size;
use sodan_knowledge::MemberWeights;

use crate::Settings;
use crate::params::Params;
use crate::playout::Policy;

/// A member's knowledge, ready for play. Clones share it.
#[derive(Clone)]
pub struct Member {
    pub(crate) weights: MemberWeights,
    pub(crate) policy: Arc<Policy>,
}

impl Member {
    /// Builds the playout policy, which takes about a millisecond. Of the settings, only those of
    /// the playouts count here, and they are the same on every board size.
    pub fn new(weights: &MemberWeights, settings: &Settings) -> Self {
        let policy = Policy::new(weights, &Params::new(settings, Size::MAX));
        Self { weights: weights.clone(), policy: Arc::new(policy) }
    }
}
