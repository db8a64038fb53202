//! One member's search, by iterative deepening.

mod node;
mod picker;
mod quiescence;
mod searcher;
mod supervisor;
mod table;
mod walk;

use rsshogi::board::Position;
use rsshogi::types::Move32;

#[cfg(test)]
pub(crate) use self::picker::Picker;
pub use self::searcher::NoSearcher;
pub(crate) use self::searcher::Searcher;
pub(crate) use self::supervisor::{Finding, Supervisor};
use self::walk::Walk;
use crate::evaluation::Noise;
use crate::units::{Depth, Value};

const MAX_DEPTH: Depth = Depth(48 * Depth::PLY.0);

impl Searcher {
    /// Searches ever deeper until the supervisor or a mate ends it. None if there is no legal move.
    pub fn search(&mut self, position: &mut Position, supervisor: &mut dyn Supervisor) -> Option<Finding> {
        let root = position.key().low_u64();
        if std::mem::replace(&mut self.root, root) != root && self.wants_fresh_table {
            self.table.clear();
        }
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
            walk.rank(depth);
            let finding = walk.finding.as_ref()?;
            // Reductions can hide a shorter mate, or a longer defence, for a few iterations.
            let is_mate = finding
                .value
                .mate_distance()
                .is_some_and(|plies| depth >= Depth::PLY * (2 * plies as i32 - 1));
            if walk.is_stopped || !walk.supervisor.goes_deeper(finding) || is_mate || depth >= MAX_DEPTH {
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
        walk.finding =
            Some(Finding { line: vec![mv], value: least, depth, nodes: 0, runners_up: Vec::new() });
        walk.position.apply_move32(mv);
        let value = -walk.search(-least, Value::STEP - least, depth - Depth::PLY, 1);
        walk.undo(mv);
        (!walk.is_stopped).then(|| Finding {
            line: vec![mv],
            value,
            depth,
            nodes: walk.nodes,
            runners_up: Vec::new(),
        })
    }

    fn walk<'a>(&'a mut self, position: &'a mut Position, supervisor: &'a mut dyn Supervisor) -> Walk<'a> {
        let noise = Noise::new(self.noise, self.seed, position);
        Walk::new(self, position, noise, supervisor)
    }
}

impl Walk<'_> {
    /// Finds the runners-up at `depth`: each is the best move but for those above it. A search that is stopped
    /// leaves those of the last depth.
    fn rank(&mut self, depth: Depth) {
        let Some(mut best) = self.finding.take() else { return };
        let mut found = Vec::new();
        self.excluded.push(best.line[0]);
        while found.len() < self.supervisor.runners_up() {
            self.search(-Value::INFINITE, Value::INFINITE, depth, 0);
            let Some(next) = self.finding.take().filter(|_| !self.is_stopped) else { break };
            self.excluded.push(next.line[0]);
            found.push(Finding { depth, nodes: 0, ..next });
        }
        let earlier = best.runners_up.drain(..).filter(|it| !self.excluded.contains(&it.line[0]));
        found.extend(earlier.take(self.supervisor.runners_up() - found.len()));
        found.sort_by_key(|it| -it.value);
        self.excluded.clear();
        self.finding = Some(Finding { runners_up: found, nodes: self.nodes, ..best });
    }
}
