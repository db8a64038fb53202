//! The latest votes in full, as the page shows them. The record keeps only their tallies.

use std::collections::VecDeque;
use std::sync::Arc;

use serde_json::Value;
use sodan_records::NodeId;

const MAX_BYTES: usize = 4 << 20;

/// What a vote was held for.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Purpose {
    /// The opponent's, while it goes on.
    Move,
    /// That of the move which led to the node.
    Decision,
    Advice,
    Analysis,
    /// No vote, but the life and death of the group that is asked about.
    Solution,
}

#[derive(Default)]
pub(super) struct Shelf(VecDeque<((NodeId, Purpose), Arc<str>)>);

impl Shelf {
    pub fn put(&mut self, node: NodeId, purpose: Purpose, view: &Value) {
        self.take(node, purpose);
        self.0.push_front(((node, purpose), view.to_string().into()));
        let mut bytes = 0;
        self.0.retain(|(_, view)| {
            bytes += view.len();
            bytes <= MAX_BYTES
        });
    }

    pub fn take(&mut self, node: NodeId, purpose: Purpose) {
        self.0.retain(|it| it.0 != (node, purpose));
    }

    pub fn clear(&mut self, purpose: Purpose) {
        self.0.retain(|it| it.0.1 != purpose);
    }

    pub fn get(&self, node: NodeId, purpose: Purpose) -> Option<Arc<str>> {
        self.0.iter().find(|it| it.0 == (node, purpose)).map(|it| Arc::clone(&it.1))
    }
}
