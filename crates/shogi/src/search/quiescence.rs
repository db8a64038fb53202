//! The search past the horizon: captures, promotions and answers to check, until all is quiet.

use super::picker::Picker;
use super::table::Outcome;
use super::walk::Walk;
use crate::board::gain;
use crate::units::{Depth, Value};

/// After so many plies only the piece that has just moved is taken, or drops would never run out.
const FREE_PLIES: usize = 4;
/// What a capture may gain beyond its material.
const MARGIN: Value = Value(200);

impl Walk<'_> {
    /// As [`search`](Self::search), so many plies `beyond` the horizon.
    pub fn quiesce(&mut self, alpha: Value, beta: Value, ply: usize, beyond: usize) -> Value {
        if let Some(value) = self.enter(ply) {
            return value;
        }
        let is_principal = beta - alpha > Value::STEP;
        let entry = self.searcher.table.probe(self.position).filter(|_| !is_principal);
        if let Some(value) = entry.and_then(|entry| entry.verdict(alpha, beta, Depth(0), ply)) {
            return value;
        }
        let standing = (!self.position.is_in_check()).then(|| self.evaluate());
        if let Some(standing) = standing {
            if standing >= beta {
                return standing;
            }
            if let Some(win) = self.win_at_once(ply) {
                return win;
            }
        }
        let mut outcome =
            Outcome { alpha, beta, value: standing.unwrap_or(-Value::mating_in(ply)), best: None };
        let (mut picker, last) = (Picker::new([None; 3], true), self.position.last_move());
        while let Some(mv) = picker.next(self.position, &self.searcher.history) {
            let (checks, gain) = (self.position.gives_check_move32(mv), gain(self.position, mv));
            let to_beat = alpha.max(outcome.value);
            let is_skipped = match standing {
                Some(_) if beyond >= FREE_PLIES && mv.to_sq() != last.to_sq() => true,
                Some(standing) => !checks && standing + gain + MARGIN <= to_beat,
                None => mv.is_drop() && !outcome.value.is_decisive(),
            };
            if is_skipped || self.leaves_out(mv) {
                continue;
            }
            self.position.apply_move32_with_gives_check(mv, checks);
            let value = -self.quiesce(-beta, -to_beat, ply + 1, beyond + 1);
            self.undo(mv);
            if self.is_stopped {
                return value;
            }
            outcome.value = outcome.value.max(value);
            if value > to_beat {
                outcome.best = Some(mv);
                if is_principal {
                    self.adopt(mv, value, ply);
                }
                if value >= beta {
                    break;
                }
            }
        }
        let value = outcome.value;
        self.searcher.table.store(self.position, Depth(0), ply, outcome);
        value
    }
}
