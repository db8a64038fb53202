//! One node of the principal variation search.

use arrayvec::ArrayVec;
use rsshogi::types::{Move32, PieceType};

use super::Searcher;
use super::picker::Picker;
use super::table::Outcome;
use super::walk::Walk;
use crate::board::{exchange, gain, recaptures, victim};
use crate::history::Hints;
use crate::units::{Depth, Value};

/// Futility pruning works within so many plies of the horizon.
const FUTILITY_PLIES: i32 = 3;
/// History pruning needs this depth, and spares so many of the first moves.
const HISTORY_DEPTH: Depth = Depth(3 * Depth::PLY.0);
const HISTORY_SPARES: usize = 3;

/// By how much a quiet move is unlikely to gain when a search to `depth` follows it.
fn futility_margin(depth: Depth) -> Option<Value> {
    (depth.whole_plies() < FUTILITY_PLIES).then(|| Value(200) * (depth.whole_plies() + 1))
}

/// What the cost of a move depends on, beside the move.
struct Node {
    depth: Depth,
    is_principal: bool,
    favourites: [Option<Move32>; 3],
    /// The moves that have been searched.
    searched: usize,
}

impl Node {
    fn hints<'a>(&self, searcher: &'a Searcher) -> Hints<'a> {
        Hints { killers: [self.favourites[1], self.favourites[2]], history: &searcher.history }
    }
}

impl Walk<'_> {
    /// The position's value if that is between `alpha` and `beta`, and else a bound beyond them.
    pub fn search(&mut self, alpha: Value, beta: Value, depth: Depth, ply: usize) -> Value {
        if depth < Depth::PLY && self.searcher.has_quiescence {
            return self.quiesce(alpha, beta, ply, 0);
        }
        if let Some(value) = self.enter(ply) {
            return value;
        }
        if depth < Depth::PLY {
            return self.evaluate();
        }
        let is_principal = beta - alpha > Value::STEP;
        if alpha >= Value::mating_in(ply + 1) {
            return alpha;
        }
        let entry = self.searcher.table.probe(self.position);
        if let Some(value) =
            entry.filter(|_| !is_principal).and_then(|it| it.verdict(alpha, beta, depth, ply))
        {
            return value;
        }
        let mut standing = None;
        if ply > 0 && !self.position.is_in_check() {
            if let Some(win) = self.win_at_once(ply) {
                return win;
            }
            standing = Some(self.evaluate()).filter(|_| !is_principal);
        }
        if let Some(value) = standing.and_then(|standing| self.prune(standing, beta, depth, ply)) {
            return value;
        }

        let first = self.finding.as_ref().filter(|_| ply == 0).map(|finding| finding.line[0]);
        let [killer, other] = self.killers[ply];
        let favourites = [first.or_else(|| entry?.best(self.position)), killer, other];
        let mut node = Node { depth, is_principal, favourites, searched: 0 };
        let outcome = self.try_moves(&mut node, alpha, beta, standing, ply);
        let value = outcome.value;
        if !self.is_stopped && (ply > 0 || self.excluded.is_empty()) {
            self.searcher.table.store(self.position, depth, ply, outcome);
        }
        value
    }

    /// A value of at least `beta`, if the position is so good that it holds even after a pass.
    fn prune(&mut self, standing: Value, beta: Value, depth: Depth, ply: usize) -> Option<Value> {
        if standing < beta || beta.is_decisive() {
            return None;
        }
        if futility_margin(depth - Depth::PLY).is_some_and(|margin| standing - margin >= beta) {
            return Some(beta);
        }
        if depth < Depth::PLY * 2 || self.position.plies_from_null() == 0 {
            return None;
        }
        self.position.apply_null_move().ok()?;
        let value =
            -self.search(-beta, Value::STEP - beta, depth - Depth::PLY * 3 - Depth(depth.0 / 6), ply + 1);
        self.position.undo_null_move().expect("it was the last move");
        (value >= beta).then_some(if value.is_decisive() { beta } else { value })
    }

    fn try_moves(
        &mut self,
        node: &mut Node,
        alpha: Value,
        beta: Value,
        standing: Option<Value>,
        ply: usize,
    ) -> Outcome {
        let mut outcome = Outcome { alpha, beta, value: -Value::mating_in(ply), best: None };
        let (mut picker, mut quiets) = (Picker::new(node.favourites, false), ArrayVec::<_, 32>::new());
        let is_futile =
            |depth| standing.zip(futility_margin(depth)).is_some_and(|(it, margin)| it + margin <= alpha);
        // Moves that are left out must not make the position look lost.
        let floor = standing.filter(|_| !alpha.is_decisive()).map(|standing| standing.min(alpha));
        if let Some(floor) = floor.filter(|_| is_futile(node.depth - Depth::PLY)) {
            (picker.wants_only_checks, outcome.value) = (true, floor);
        }
        while let Some(mv) = picker.next(self.position, &self.searcher.history) {
            if self.leaves_out(mv) || ply == 0 && self.excluded.contains(&mv) {
                continue;
            }
            let checks = self.position.gives_check_move32(mv);
            let cost = self.cost(mv, checks, picker.is_forced, node);
            let is_idle = !checks && is_futile(node.depth - cost) && gain(self.position, mv) == Value(0);
            let is_unlikely = ply > 0
                && self.searcher.cost_model.as_ref().is_some_and(|it| it.is_beyond_means(cost, node.depth));
            if let Some(floor) = floor.filter(|_| is_idle || is_unlikely) {
                outcome.value = outcome.value.max(floor);
                continue;
            }
            if is_unlikely && !outcome.value.is_decisive() {
                continue;
            }
            self.position.apply_move32_with_gives_check(mv, checks);
            let value = self.search_reply(node, cost, alpha.max(outcome.value), beta, ply);
            self.undo(mv);
            if self.is_stopped {
                return outcome;
            }
            node.searched += 1;
            if value > alpha.max(outcome.value) {
                outcome.best = Some(mv);
                if node.is_principal {
                    self.adopt(mv, value, ply);
                }
            }
            outcome.value = outcome.value.max(value);
            if value >= beta {
                break;
            }
            if victim(self.position, mv) == PieceType::NONE {
                _ = quiets.try_push(mv);
            }
        }
        if let Some(best) = outcome.best {
            if outcome.value < beta {
                let hints = node.hints(self.searcher);
                self.supervisor.learn(self.position, node.depth, best, &hints);
            }
            if victim(self.position, best) == PieceType::NONE {
                quiets.retain(|mv| *mv != best);
                self.searcher.history.learn(best, &quiets, node.depth);
                if self.killers[ply][0] != Some(best) {
                    self.killers[ply] = [Some(best), self.killers[ply][0]];
                }
            }
        }
        outcome
    }

    /// The value of the move that has just been played. One that cost more than a ply and seems good
    /// is searched again at a ply's cost.
    fn search_reply(&mut self, node: &Node, cost: Depth, alpha: Value, beta: Value, ply: usize) -> Value {
        let mut search = |beta: Value, cost| -self.search(-beta, -alpha, node.depth - cost, ply + 1);
        let (scout, full) = (alpha + Value::STEP, cost.min(Depth::PLY));
        if node.searched == 0 && node.is_principal {
            return search(beta, full);
        }
        let mut value = search(scout, cost);
        if value > alpha && cost > full && node.depth - full >= Depth::PLY {
            value = search(scout, full);
        }
        if value > alpha && node.is_principal { search(beta, full) } else { value }
    }

    /// How much of the node's depth a move takes.
    fn cost(&self, mv: Move32, checks: bool, is_forced: bool, node: &Node) -> Depth {
        let (position, searcher) = (&*self.position, &*self.searcher);
        if let Some(cost_model) = &searcher.cost_model {
            if is_forced {
                return cost_model.least();
            }
            let cost = cost_model.cost(
                position,
                mv,
                node.depth,
                &searcher.knowledge.evaluation,
                &node.hints(searcher),
            );
            return if node.favourites[0] == Some(mv) { cost.min(Depth::PLY) } else { cost };
        }
        if is_forced || recaptures(position, mv) || checks && exchange(position, mv) >= Value(0) {
            return Depth::HALF_PLY;
        }
        let is_late = !node.is_principal && node.depth >= HISTORY_DEPTH && node.searched >= HISTORY_SPARES;
        let is_dull = !checks && !position.is_in_check() && gain(position, mv) == Value(0);
        let has_failed = searcher.history.of(mv) <= 0 && !node.favourites.contains(&Some(mv));
        if is_late && is_dull && has_failed { Depth::PLY * 2 } else { Depth::PLY }
    }
}
