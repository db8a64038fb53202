//! Lets only so many members search at once, in turn. The others sleep, so that the council's own
//! thread is never crowded out, however many there are.

use std::collections::VecDeque;
use std::num::NonZeroUsize;
use std::sync::mpsc::{self, Sender};
use std::sync::{Mutex, PoisonError};

/// The free cores, and those who wait for one.
pub(crate) struct Cores(Mutex<(usize, VecDeque<Sender<()>>)>);

/// A core, until this is dropped.
pub(crate) struct Core<'a>(&'a Cores);

impl Cores {
    pub fn new(count: NonZeroUsize) -> Self {
        Self(Mutex::new((count.get(), VecDeque::new())))
    }

    pub fn take(&self) -> Core<'_> {
        let mut state = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(free) = state.0.checked_sub(1) {
            state.0 = free;
        } else {
            let (sender, turn) = mpsc::channel();
            state.1.push_back(sender);
            drop(state);
            // Dropping the sender is the signal.
            let _ = turn.recv();
        }
        Core(self)
    }
}

impl Drop for Core<'_> {
    fn drop(&mut self) {
        let mut state = self.0.0.lock().unwrap_or_else(PoisonError::into_inner);
        state.0 += usize::from(state.1.pop_front().is_none());
    }
}
