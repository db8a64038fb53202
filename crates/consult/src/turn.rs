//! The choice of one move, which may take several votes within one allowance.

use std::sync::Arc;
use std::time::Duration;

use crate::observer::attend;
use crate::{Allowance, Analysis, Clock, Council, Flow, Game, Minute, NoDecision, Observer, Options, Terms};

/// What differs by game in choosing a move: what is put to the vote, and when to pass or resign.
pub trait Conduct<G: Game> {
    /// Holds votes, and gives the one that counts, [amended](Minute::amend) with what is to be played.
    ///
    /// # Errors
    /// If a vote fails.
    fn choose(&mut self, turn: &mut Turn<'_, G>) -> Result<Minute<G::Move>, NoDecision>;
}

/// A move being chosen.
pub struct Turn<'a, G: Game> {
    pub(crate) council: &'a mut Council<G>,
    pub(crate) options: &'a Options,
    pub(crate) observer: &'a mut dyn Observer<G::Move>,
    /// `None` once the observer has been shown its last update.
    pub(crate) interval: Option<Duration>,
    pub(crate) began: Duration,
    pub(crate) allowance: Option<Allowance>,
}

impl<G: Game> Turn<'_, G> {
    /// The options' work, and the rest of the move's time.
    pub fn terms(&self) -> Terms {
        let time = self.allowance.map(|it| it.after(self.clock().now().saturating_sub(self.began)));
        Terms { work: self.options.budget.work, time, ..Terms::default() }
    }

    /// The same, but with at most a quarter of the move's usual time, for a vote beside the main one.
    pub fn short_terms(&self) -> Terms {
        let time =
            self.allowance.zip(self.time_left()).map(|(it, left)| Allowance::fixed(left.min(it.target / 4)));
        Terms { time, ..self.terms() }
    }

    /// The most that the move may still take, if time limits it.
    pub fn time_left(&self) -> Option<Duration> {
        self.terms().time.map(|time| time.most)
    }

    /// The council's source of time.
    pub fn clock(&self) -> &Arc<dyn Clock> {
        self.council.clock()
    }

    /// Whether the observer wants the move now.
    pub fn is_called_off(&mut self) -> bool {
        self.observer.is_impatient()
    }

    /// Whether the observer is being shown the votes.
    pub fn is_watched(&self) -> bool {
        self.interval.is_some()
    }

    /// Shows the observer a finished vote, and no more after it.
    pub fn show_last(&mut self, vote: &Minute<G::Move>) {
        if self.interval.take().is_some() {
            self.observer.show(&vote.analysis());
        }
    }

    /// Whether the chance of the adopted move is low enough to resign.
    pub fn is_losing(&self, vote: &Minute<G::Move>) -> bool {
        vote.value().is_some_and(|value| value.get() < self.options.resign)
    }

    /// Holds a vote.
    ///
    /// # Errors
    /// If every member fails, and so does its replacement.
    pub fn vote(
        &mut self,
        position: impl Into<Arc<G::Position>>,
        terms: Terms,
    ) -> Result<Minute<G::Move>, NoDecision> {
        self.vote_or_yield(position, terms, |_| false)
    }

    /// Holds a vote, which ends halfway if it then `yields` the rest of its time to another.
    ///
    /// # Errors
    /// As for [`vote`](Self::vote).
    pub fn vote_or_yield(
        &mut self,
        position: impl Into<Arc<G::Position>>,
        terms: Terms,
        yields: impl Fn(&Analysis<G::Move>) -> bool,
    ) -> Result<Minute<G::Move>, NoDecision> {
        let position = position.into();
        let hold = |turn: &mut Self, terms| {
            turn.council.deliberate(
                Arc::clone(&position),
                Terms { interval: turn.interval, ..terms },
                |progress| {
                    let is_yielding =
                        progress.is_halfway && progress.analysis().is_some_and(|it| yields(&it));
                    if is_yielding { Flow::Stop } else { attend(turn.observer, progress) }
                },
            )
        };
        match hold(self, terms) {
            // This may run past the clock: a loss on time is no worse than no move.
            Err(error) if !self.is_called_off() => {
                log::warn!("{error}");
                let time = self.terms().time;
                hold(self, Terms { time, ..terms })
            }
            vote => vote,
        }
    }
}
