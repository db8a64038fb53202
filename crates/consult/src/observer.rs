//! Whoever waits for an engine.

use std::time::Duration;

use crate::{Analysis, Flow, Progress};

/// Watches a search, and may end it. `()` only waits, and a function says when to stop.
pub trait Observer<M> {
    /// Whether to stop and decide now. It is asked every 10 ms.
    fn is_impatient(&mut self) -> bool {
        false
    }

    /// How often it wants to be shown the vote, if at all.
    fn interval(&self) -> Option<Duration> {
        None
    }

    /// Shows it the vote so far.
    fn show(&mut self, _: &Analysis<M>) {}
}

impl<M> Observer<M> for () {}

impl<M, F: FnMut() -> bool> Observer<M> for F {
    fn is_impatient(&mut self) -> bool {
        self()
    }
}

/// Shows an update if one is due, and passes on the observer's wish.
pub(crate) fn attend<M: Clone + PartialEq>(
    observer: &mut dyn Observer<M>,
    progress: &Progress<'_, M>,
) -> Flow {
    if let Some(analysis) = progress.is_due.then(|| progress.analysis()).flatten() {
        observer.show(&analysis);
    }
    if observer.is_impatient() { Flow::Stop } else { Flow::Continue }
}
