//! The state of one search, and what every node does on entry.

use rsshogi::board::Position;
use rsshogi::mate::solve_mate_in_one_in_place;
use rsshogi::types::{Bitboard, Color, Move32, RepetitionState};

use super::{Finding, Searcher, Supervisor};
use crate::Variant;
use crate::board::is_pointless;
use crate::evaluation::Noise;
use crate::rules::fits_5x5;
use crate::units::Value;

pub(super) const MAX_PLY: usize = 96;
/// The nodes between two questions to the supervisor.
const PULSE: u64 = 128;
/// How far back a single repetition is looked for.
const REPETITION_PLIES: usize = 16;

pub(super) struct Walk<'a> {
    pub searcher: &'a mut Searcher,
    pub position: &'a mut Position,
    pub supervisor: &'a mut dyn Supervisor,
    noise: Noise,
    pub killers: [[Option<Move32>; 2]; MAX_PLY],
    /// The best line from each ply on, backwards.
    lines: Vec<Vec<Move32>>,
    pub finding: Option<Finding>,
    /// The moves that the root leaves out, since they are ranked already.
    pub excluded: Vec<Move32>,
    pub nodes: u64,
    /// Once it is set, the values that nodes return mean nothing.
    pub is_stopped: bool,
}

impl<'a> Walk<'a> {
    pub fn new(
        searcher: &'a mut Searcher,
        position: &'a mut Position,
        noise: Noise,
        supervisor: &'a mut dyn Supervisor,
    ) -> Self {
        let (killers, lines) = ([[None; 2]; MAX_PLY], vec![Vec::new(); MAX_PLY + 1]);
        Self {
            searcher,
            position,
            supervisor,
            noise,
            killers,
            lines,
            finding: None,
            excluded: Vec::new(),
            nodes: 0,
            is_stopped: false,
        }
    }

    /// Counts a node, and gives its value if it needs no search.
    pub fn enter(&mut self, ply: usize) -> Option<Value> {
        self.nodes += 1;
        self.lines[ply].clear();
        if let Some(trail) = &mut self.searcher.trail {
            trail.insert(self.position.key().low_u64());
        }
        if self.nodes.is_multiple_of(PULSE) && (self.finding.is_some() || !self.excluded.is_empty()) {
            self.is_stopped |= self.supervisor.has_had_enough(self.nodes);
        }
        if ply == 0 {
            return None;
        }
        // A position that has come up once can come up four times.
        match self.position.repetition_state_with_ply(REPETITION_PLIES) {
            RepetitionState::None if self.is_stopped || ply == MAX_PLY => Some(self.evaluate()),
            RepetitionState::None => None,
            RepetitionState::Draw if !self.is_5x5() => Some(Value::DRAW),
            RepetitionState::Draw if self.position.turn() == Color::Black => Some(-Value::DECISIVE),
            RepetitionState::Draw => Some(Value::DECISIVE),
            RepetitionState::Win | RepetitionState::Superior => Some(Value::DECISIVE),
            RepetitionState::Lose | RepetitionState::Inferior => Some(-Value::DECISIVE),
        }
    }

    fn is_5x5(&self) -> bool {
        self.searcher.variant == Variant::Minishogi
    }

    /// Whether a move that is legal on 9x9 is not to be tried.
    pub fn leaves_out(&self, mv: Move32) -> bool {
        is_pointless(self.position, mv) || self.is_5x5() && !fits_5x5(self.position, mv.to_move())
    }

    pub fn evaluate(&self) -> Value {
        self.searcher.knowledge.evaluation.of(self.position, self.noise)
    }

    /// The value of a mate in one or a declared win, if the side to move, who is not in check, has one.
    pub fn win_at_once(&mut self, ply: usize) -> Option<Value> {
        // The solver would let a king flee from the 5x5 board, and a piece be dropped outside it.
        if self.is_5x5() {
            return None;
        }
        let us = self.position.turn();
        let has_entered = Bitboard::promotion_zone(us).test(self.position.king_square(us));
        if !(has_entered && self.position.declaration_win_move() == Move32::MOVE_WIN) {
            let mate = solve_mate_in_one_in_place(self.position)?;
            self.lines[ply].push(mate);
        }
        Some(Value::mating_in(ply + 1))
    }

    pub fn undo(&mut self, mv: Move32) {
        self.position.undo_move32(mv).expect("it was the last move");
    }

    /// Notes that `mv`, which has just been searched, is the best so far.
    pub fn adopt(&mut self, mv: Move32, value: Value, ply: usize) {
        let [own, next] =
            self.lines.get_disjoint_mut([ply, ply + 1]).expect("a node above the last ply has moves");
        own.clone_from(next);
        own.push(mv);
        if ply == 0 {
            let (depth, mut runners_up) =
                self.finding.take().map(|it| (it.depth, it.runners_up)).unwrap_or_default();
            runners_up.retain(|it| it.line[0] != mv);
            let line = own.iter().rev().copied().collect();
            self.finding = Some(Finding { line, value, depth, nodes: self.nodes, runners_up });
        }
    }
}
