//! One member's search: iterative deepening, and what is kept from move to move.

mod history;
mod node;
mod picker;
mod quiescence;
mod table;
mod walk;

use std::sync::Arc;

use rsshogi::board::Position;
use rsshogi::types::Move32;

pub(crate) use self::history::{Hints, History};
#[cfg(test)]
pub(crate) use self::picker::Picker;
use self::table::Table;
use self::walk::Walk;
use crate::evaluation::Noise;
use crate::probability::Tariff;
use crate::units::{Depth, Value};
use crate::{Knowledge, Settings, SettingsError};

const MAX_DEPTH: Depth = Depth(48 * Depth::PLY.0);

/// The best line so far.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Finding {
    /// Never empty.
    pub line: Vec<Move32>,
    pub value: Value,
    /// Of the last iteration that was finished.
    pub depth: Depth,
    pub nodes: u64,
}

/// Whoever runs a search.
pub(crate) trait Supervisor {
    /// Asked every few hundred nodes, once there is a move to give.
    fn has_had_enough(&mut self, nodes: u64) -> bool;

    /// An iteration has ended. Says whether to start another.
    fn goes_deeper(&mut self, _: &Finding) -> bool {
        true
    }

    /// A node's value has been found exactly, with this best move.
    fn learn(&mut self, _: &Position, _: Depth, _best: Move32, _: &Hints<'_>) {}
}

/// A budget of nodes.
impl Supervisor for u64 {
    fn has_had_enough(&mut self, nodes: u64) -> bool {
        nodes >= *self
    }
}

/// Why there is no searcher.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum NoSearcher {
    /// The settings do not suit the knowledge.
    #[error(transparent)]
    Settings(#[from] SettingsError),
    /// The system refused so many bytes.
    #[error("the system refused {} MB for a transposition table", .0 >> 20)]
    Memory(usize),
}

pub(crate) struct Searcher {
    knowledge: Arc<Knowledge>,
    /// None for full width.
    tariff: Option<Tariff>,
    noise: f32,
    seed: u64,
    table: Table,
    history: History,
    /// Whether it has nothing to forget. Clearing a large table takes a while.
    is_fresh: bool,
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
            is_fresh: true,
        })
    }

    pub fn forget(&mut self) {
        if !std::mem::replace(&mut self.is_fresh, true) {
            self.table.clear();
            self.history = History::new();
        }
    }

    /// Searches ever deeper until the supervisor or a mate ends it. None if there is no legal move.
    pub fn search(&mut self, position: &mut Position, supervisor: &mut dyn Supervisor) -> Option<Finding> {
        self.table.age();
        let mut walk = self.walk(position, supervisor);
        let mut depth = Depth::PLY;
        loop {
            walk.search(-Value::INFINITE, Value::INFINITE, depth, 0);
            let finding = walk.finding.as_mut()?;
            finding.nodes = walk.nodes;
            if walk.is_stopped {
                return walk.finding;
            }
            finding.depth = depth;
            // Reductions can hide a shorter mate, or a longer defence, for a few iterations.
            let is_mate = finding
                .value
                .mate_distance()
                .is_some_and(|plies| depth >= Depth::PLY * (2 * plies as i32 - 1));
            if !walk.supervisor.goes_deeper(finding) || is_mate || depth >= MAX_DEPTH {
                return walk.finding;
            }
            depth = depth + Depth::PLY;
        }
    }

    /// A null-window search of whether a legal move is worth `least` at `depth`. The value is a lower
    /// bound if it reaches that, and else an upper one. None if the supervisor ended it first.
    pub fn verify(
        &mut self,
        position: &mut Position,
        mv: Move32,
        least: Value,
        depth: Depth,
        supervisor: &mut dyn Supervisor,
    ) -> Option<Finding> {
        let mut walk = self.walk(position, supervisor);
        walk.finding = Some(Finding { line: vec![mv], value: least, depth, nodes: 0 });
        walk.position.apply_move32(mv);
        let value = -walk.search(-least, Value::STEP - least, depth - Depth::PLY, 1);
        walk.undo(mv);
        (!walk.is_stopped).then(|| Finding { line: vec![mv], value, depth, nodes: walk.nodes })
    }

    fn walk<'a>(&'a mut self, position: &'a mut Position, supervisor: &'a mut dyn Supervisor) -> Walk<'a> {
        self.is_fresh = false;
        let noise = Noise::new(self.noise, self.seed, position);
        Walk::new(self, position, noise, supervisor)
    }
}
