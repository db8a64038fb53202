//! What one member keeps from move to move.

use std::collections::HashSet;
use std::sync::Arc;

use super::table::Table;
use crate::evaluation::Evaluation;
use crate::history::History;
use crate::probability::CostModel;
use crate::{Knowledge, Settings, SettingsError, Variant};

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
    pub(super) cost_model: Option<CostModel>,
    pub(super) noise: f32,
    pub(super) seed: u64,
    pub(super) table: Table,
    pub history: History,
    pub(super) variant: Variant,
    pub(super) has_quiescence: bool,
    pub(super) wants_fresh_table: bool,
    /// The key of the position that was searched last.
    pub(super) root: u64,
    /// If there is one, it gets the key of every position that is entered.
    pub trail: Option<HashSet<u64>>,
}

impl Searcher {
    pub fn new(
        knowledge: &Arc<Knowledge>,
        settings: &Settings,
        seed: u64,
        bytes: usize,
    ) -> Result<Self, NoSearcher> {
        let mut own = Arc::clone(knowledge);
        if !settings.positional {
            Arc::make_mut(&mut own).evaluation = Evaluation::material();
        }
        Ok(Self {
            knowledge: own,
            cost_model: CostModel::new(knowledge.models.as_ref(), settings)?,
            noise: settings.noise.unwrap_or(0).into(),
            seed,
            table: Table::new(bytes).ok_or(NoSearcher::Memory(bytes))?,
            history: History::new(),
            variant: Variant::Shogi,
            has_quiescence: settings.quiescence,
            wants_fresh_table: settings.fresh_table,
            root: 0,
            trail: None,
        })
    }

    /// The positions that follow are of this variant.
    pub fn take_up(&mut self, variant: Variant) {
        if std::mem::replace(&mut self.variant, variant) != variant {
            self.forget();
        }
    }

    #[cfg(test)]
    pub fn remembers(&self, position: &rsshogi::board::Position) -> bool {
        self.table.probe(position).is_some()
    }

    pub fn forget(&mut self) {
        self.table.clear();
        self.history = History::new();
    }
}
