//! The council's source of time.

use std::time::{Duration, Instant};

/// Tells the time and does the waiting, so that tests need not wait.
pub trait Clock: Send + Sync {
    /// The time since some fixed moment.
    fn now(&self) -> Duration;

    /// Lets `limit` pass, or less if a report arrives.
    ///
    /// `receive` blocks for at most the real time that it is given, and says whether a report
    /// came. A simulated clock gives it zero, and moves itself on if none did.
    fn wait(&self, limit: Duration, receive: &mut dyn FnMut(Duration) -> bool) {
        receive(limit);
    }
}

/// Real, monotonic time.
#[derive(Clone, Copy, Debug)]
pub struct SystemClock(Instant);

impl Default for SystemClock {
    fn default() -> Self {
        Self(Instant::now())
    }
}

impl Clock for SystemClock {
    fn now(&self) -> Duration {
        self.0.elapsed()
    }
}
