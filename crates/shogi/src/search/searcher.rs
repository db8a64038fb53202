//! What one member keeps from move to move.

use std::sync::Arc;

use super::table::Table;
use crate::history::History;
use crate::probability::Tariff;
use crate::{Knowledge, Settings, SettingsError};

/// Why there is no searcher.
#[derive(Debug, thiserror::Error)]
pub enum NoSearcher {
    /// The settings do not suit the knowledge.
    #[error(transparent)]
    Settings(#[from] SettingsError),
    /// The system refused so many bytes.
    #[error("the system refused {} MB for a transposition table", .0 >> 20)]
    Memory(usize),
}

pub(crate) struct Searcher {
    pub(super) knowledge: Arc<Knowledge>,
    /// None for full width.
    pub(super) tariff: Option<Tariff>,
    pub(super) noise: f32,
    pub(super) seed: u64,
    pub(super) table: Table,
    pub(super) history: History,
}

impl Searcher {
    pub fn new(
        knowledge: &Arc<Knowledge>,
        settings: &Settings,
        seed: u64,
        bytes: usize,
    ) -> Result<Self, NoSearcher> {
        Ok(Self {
            knowledge: Arc::clone(knowledge),
            tariff: Tariff::new(knowledge.models.as_ref(), settings)?,
            noise: settings.noise.unwrap_or(0).into(),
            seed,
            table: Table::new(bytes).ok_or(NoSearcher::Memory(bytes))?,
            history: History::new(),
        })
    }

    pub fn forget(&mut self) {
        self.table.clear();
        self.history = History::new();
    }
}
