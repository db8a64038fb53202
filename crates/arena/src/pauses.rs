//! Notices that the whole run stood still, as after Ctrl-Z or a scheduler's suspension.

use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Mutex, PoisonError};
use std::thread;
use std::time::{Duration, Instant};

const PULSE: Duration = Duration::from_millis(50);
/// Even a busy machine wakes a sleeping thread sooner than this.
const SHORTEST: Duration = Duration::from_millis(500);

/// The latest sign of life, and the sum of the pauses before it.
pub(crate) struct Pauses(Mutex<(Instant, Duration)>);

impl Pauses {
    /// Keeps watch while `work` runs.
    pub fn during<T>(work: impl FnOnce(&Self) -> T) -> T {
        let pauses = &Self(Mutex::new((Instant::now(), Duration::ZERO)));
        thread::scope(|scope| {
            let (_working, done) = mpsc::channel::<()>();
            scope.spawn(move || {
                while done.recv_timeout(PULSE) == Err(RecvTimeoutError::Timeout) {
                    pauses.total();
                }
            });
            work(pauses)
        })
    }

    /// How long the run has stood still so far.
    pub fn total(&self) -> Duration {
        self.total_at(Instant::now())
    }

    fn total_at(&self, now: Instant) -> Duration {
        let (latest, total) = &mut *self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let gap = now.saturating_duration_since(*latest);
        *latest += gap;
        *total += if gap >= SHORTEST { gap } else { Duration::ZERO };
        *total
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_long_gaps_are_pauses_and_each_counts_once() {
        let start = Instant::now();
        let pauses = Pauses(Mutex::new((start, Duration::ZERO)));
        let totals = [50, 400, 3400, 3390, 3450].map(|at| pauses.total_at(start + Duration::from_millis(at)));
        assert_eq!(totals.map(|total| total.as_millis()), [0, 0, 3000, 3000, 3000]);
    }
}
