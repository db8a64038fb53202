//! Members that run inside the program, and the budget that all members share.

use std::fmt::Debug;
use std::num::NonZeroU64;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use sodan_consult::Outside;

use crate::{Options, Shogi};

/// The members who sit before the outside engines.
pub trait BuiltIn: Debug + Send + Sync {
    /// The checksum of what they know, for the log.
    fn knowledge(&self) -> Option<String> {
        None
    }

    /// Starts them, each in a seat of its own.
    ///
    /// # Errors
    /// With the reason why they cannot play.
    fn fill(&self, options: &Options, nodes: &NodeBudget) -> Result<Vec<Outside<Shogi>>, String>;
}

/// The nodes that each member may spend on the present move. Clones follow it.
#[derive(Clone, Debug, Default)]
pub struct NodeBudget(Arc<AtomicU64>);

impl NodeBudget {
    /// None if time alone limits the members.
    pub fn get(&self) -> Option<NonZeroU64> {
        NonZeroU64::new(self.0.load(Relaxed))
    }

    pub(crate) fn set(&self, nodes: Option<NonZeroU64>) {
        self.0.store(nodes.map_or(0, NonZeroU64::get), Relaxed);
    }
}
