//! The one queue through which an engine analyses.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use crate::{Analysis, Budget, Game, NoDecision};

/// A position to analyse.
pub struct Job<G: Game> {
    /// Any position; it need not be of the game in play.
    pub position: Arc<G::Position>,
    /// What it may spend.
    pub budget: Budget,
    /// How it is searched.
    pub manner: Manner,
    /// Higher goes first, and puts a lower job that is under way back in the queue, to start again.
    pub priority: i32,
}

impl<G: Game> Job<G> {
    /// A job in the usual manner, with the priority 0.
    pub fn new(position: impl Into<Arc<G::Position>>, budget: Budget) -> Self {
        Self { position: position.into(), budget, manner: Manner::Usual, priority: 0 }
    }

    /// A job that goes on until it is stopped.
    pub fn endless(position: impl Into<Arc<G::Position>>) -> Self {
        Self { manner: Manner::Ponder, ..Self::new(position, Budget::default()) }
    }
}

/// How a [`Job`] is searched.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Manner {
    /// As for a move: with what earlier searches found, and no longer than is needed.
    Usual,
    /// Afresh and with the whole budget, so that results can be compared.
    Comparable,
    /// In one round, until it is stopped or the budget's time, if it has one, is spent.
    Ponder,
}

/// Why a job has no result.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum NoAnalysis {
    /// It was cancelled while it waited.
    #[error("the analysis was cancelled")]
    Cancelled,
    /// The members failed.
    #[error(transparent)]
    Council(#[from] NoDecision),
}

/// What becomes of a queued job.
#[derive(Debug)]
pub enum Update<M> {
    /// The vote so far.
    Interim(Analysis<M>),
    /// Its end, of which there is exactly one.
    Done(Result<Analysis<M>, NoAnalysis>),
}

/// Names a job in its queue.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Ticket(u64);

pub(crate) struct Entry<G: Game> {
    pub ticket: Ticket,
    pub job: Job<G>,
    pub interval: Option<Duration>,
    pub listener: Box<dyn FnMut(Update<G::Move>) + Send>,
}

/// Jobs that wait for an engine. Its clones are the same queue, for any thread to use.
pub struct Queue<G: Game>(Arc<Mutex<State<G>>>);

struct State<G: Game> {
    waiting: Vec<Entry<G>>,
    tickets: u64,
    /// The job under way, until it is cancelled.
    running: Option<Ticket>,
}

impl<G: Game> Default for Queue<G> {
    fn default() -> Self {
        Self(Arc::new(Mutex::new(State { waiting: Vec::new(), tickets: 0, running: None })))
    }
}

impl<G: Game> Clone for Queue<G> {
    fn clone(&self) -> Self {
        Self(Arc::clone(&self.0))
    }
}

impl<G: Game> Queue<G> {
    /// Adds a job, whose `listener` hears of the vote at each `interval`, and of its end.
    pub fn submit(
        &self,
        job: Job<G>,
        interval: Option<Duration>,
        listener: impl FnMut(Update<G::Move>) + Send + 'static,
    ) -> Ticket {
        let mut state = self.state();
        state.tickets += 1;
        let ticket = Ticket(state.tickets);
        state.waiting.push(Entry { ticket, job, interval, listener: Box::new(listener) });
        ticket
    }

    /// Ends a job: with what it has found if it is under way, and else as [cancelled](NoAnalysis::Cancelled).
    pub fn cancel(&self, ticket: Ticket) {
        let mut state = self.state();
        state.running.take_if(|running| *running == ticket);
        let entry = state.waiting.extract_if(.., |entry| entry.ticket == ticket).next();
        drop(state);
        if let Some(mut entry) = entry {
            (entry.listener)(Update::Done(Err(NoAnalysis::Cancelled)));
        }
    }

    /// The oldest job of the highest priority, which is now under way.
    pub(crate) fn take(&self) -> Option<Entry<G>> {
        let mut state = self.state();
        let rank = |entry: &Entry<G>| (std::cmp::Reverse(entry.job.priority), entry.ticket);
        let place = (0..state.waiting.len()).min_by_key(|&place| rank(&state.waiting[place]))?;
        let entry = state.waiting.swap_remove(place);
        state.running = Some(entry.ticket);
        Some(entry)
    }

    /// Puts the job under way back, unless it has been cancelled.
    pub(crate) fn put_back(&self, entry: Entry<G>) -> Option<Entry<G>> {
        let mut state = self.state();
        if state.running.take().is_none() {
            return Some(entry);
        }
        state.waiting.push(entry);
        None
    }

    /// Whether the job under way is cancelled, or must give way since it has only this `priority`.
    pub(crate) fn must_stop(&self, priority: i32) -> bool {
        let state = self.state();
        state.running.is_none() || state.waiting.iter().any(|entry| entry.job.priority > priority)
    }

    fn state(&self) -> MutexGuard<'_, State<G>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
