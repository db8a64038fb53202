//! The time for one move, and when enough of it is spent.

use std::time::Duration;

use crate::Options;

const DEFAULT_MOVE_TIME: Duration = Duration::from_secs(3);
/// How many times its usual time a move may take while the council is split.
const STRETCH: u32 = 2;
/// The members report too seldom for a shorter move to be cut or stretched.
const SHORTEST_FLEXIBLE: Duration = Duration::from_millis(50);

/// The time for one move.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Allowance {
    /// What it usually takes.
    pub target: Duration,
    /// What it may take while the council is split.
    pub most: Duration,
    /// Whether time that it does not take is there for later moves.
    is_saved: bool,
}

impl Allowance {
    /// The options' time within what a game clock allows; `None` if only playouts limit the move.
    pub fn new(on_clock: Option<Self>, options: &Options) -> Option<Self> {
        match (on_clock, options.move_time) {
            (Some(it), Some(cap)) => Some(Self { target: it.target.min(cap), most: it.most.min(cap), ..it }),
            (Some(it), None) => Some(it),
            (None, Some(time)) => Some(Self::fixed(time)),
            (None, None) => options.playouts.is_none().then_some(Self::fixed(DEFAULT_MOVE_TIME)),
        }
    }

    pub(super) fn fixed(time: Duration) -> Self {
        Self { target: time, most: time, is_saved: false }
    }

    pub(super) fn stretching(target: Duration, limit: Duration) -> Self {
        let target = target.min(limit);
        if target < SHORTEST_FLEXIBLE {
            return Self::fixed(target);
        }
        Self { target, most: (target * STRETCH).min(limit), is_saved: true }
    }

    /// Whether to decide after `elapsed`, if the favourite cannot be overtaken within `safe_for`.
    pub fn is_enough(self, elapsed: Duration, is_split: bool, safe_for: Duration) -> bool {
        // A tree that was kept has a favourite at once, but the members need a while to confirm it.
        let is_settled =
            self.is_saved && elapsed >= self.target / 4 && elapsed.saturating_add(safe_for) >= self.target;
        elapsed >= self.most || !is_split && (elapsed >= self.target || is_settled)
    }
}
