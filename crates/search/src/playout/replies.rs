//! The policy's memory during a search: the last good reply, with forgetting (Baier and Drake).

use sodan_go::Color;
use sodan_go::fast::{Board, Point};

use crate::tree::Step;

const SLOTS: usize = 1 << 14;

/// For each pair of last moves, the reply that last won a playout, until it loses one. So playouts
/// learn the local sequences that their weights get wrong.
pub(crate) struct Replies {
    slots: Box<[Step; SLOTS]>,
    /// The replies of the playout under way, by slot.
    played: Vec<(u16, Step)>,
}

impl Default for Replies {
    fn default() -> Self {
        Self { slots: Box::new([Step::PASS; SLOTS]), played: Vec::with_capacity(2048) }
    }
}

impl Replies {
    pub fn clear(&mut self) {
        self.slots.fill(Step::PASS);
    }

    #[inline]
    pub fn recall<const S: usize>(&self, board: &Board<S>) -> Option<Point<S>> {
        self.slots[slot(board)].point()
    }

    /// Notes the move that is about to be played.
    #[inline]
    pub fn note<const S: usize>(&mut self, board: &Board<S>, reply: Point<S>) {
        self.played.push((slot(board) as u16, Step::to(reply)));
    }

    /// Ends a playout.
    #[inline]
    pub fn learn(&mut self, winner: Color) {
        for (slot, reply) in self.played.drain(..) {
            let known = &mut self.slots[usize::from(slot) % SLOTS];
            let kept = std::hint::select_unpredictable(*known == reply, Step::PASS, *known);
            *known = std::hint::select_unpredictable(slot & 1 == winner as u16, reply, kept);
        }
    }
}

/// The lowest bit is the colour that replies.
#[inline]
fn slot<const S: usize>(board: &Board<S>) -> usize {
    let [last, before] =
        [board.last_move(), board.move_before_last()].map(|point| point.map_or(0, Point::index));
    (2 * (before * (S * S + 1) + last) + board.to_move() as usize) % SLOTS
}
