//! What sets one member apart: its weights, and the playout table made from them.

use std::sync::Arc;

use sodan_knowledge::MemberWeights;

use crate::playout::Table;

/// A member's knowledge, ready for play. Clones share it.
#[derive(Clone)]
pub struct Member {
    pub(crate) weights: Arc<MemberWeights>,
    pub(crate) table: Arc<Table>,
}

impl Member {
    /// Builds the playout table, which takes about a millisecond.
    pub fn new(weights: &MemberWeights) -> Self {
        Self { weights: Arc::new(weights.clone()), table: Arc::new(Table::new(weights)) }
    }
}
