//! What every game's engine does alike: it chooses a move in its time, and works off its queue.

use std::ops::ControlFlow;
use std::sync::mpsc;
use std::time::Duration;

use crate::observer::attend;
use crate::queue::Entry;
use crate::{
    Allowance, Analysis, Conduct, Council, Fault, Flow, Game, Job, Manner, Minute, NoAnalysis, NoDecision,
    Observer, Options, Queue, Seating, SeatingError, Terms, Turn, Update,
};

/// A seated council with its queue of jobs.
pub struct Shell<G: Game> {
    /// The members, and the minutes of the game.
    pub council: Council<G>,
    /// Its jobs are done by [`work`](Self::work) and [`analyze`](Self::analyze).
    pub queue: Queue<G>,
}

impl<G: Game> Shell<G> {
    /// Seats the council.
    ///
    /// # Errors
    /// If it has no members, or the minutes or the vote command cannot be had.
    pub fn new(options: &Options, seating: Seating<G>) -> Result<Self, SeatingError>
    where
        G::Move: std::fmt::Display,
    {
        Ok(Self { council: seating.into_council(options)?, queue: Queue::default() })
    }

    /// Has a move chosen within the options' budget and what is `on_clock`, and logs the vote.
    ///
    /// # Errors
    /// If the members fail.
    pub fn choose(
        &mut self,
        position: &G::Position,
        options: &Options,
        on_clock: Option<Allowance>,
        conduct: &mut impl Conduct<G>,
        observer: &mut dyn Observer<G::Move>,
    ) -> Result<Minute<G::Move>, NoDecision> {
        let (began, allowance) = (self.council.clock().now(), options.budget.allowance(on_clock));
        let (council, interval) = (&mut self.council, observer.interval());
        let mut turn = Turn { council, options, observer, interval, began, allowance };
        let vote = conduct.choose(&mut turn)?;
        turn.show_last(&vote);
        log::info!("{}", vote.summary(|mv| G::notation(position, mv)));
        Ok(vote)
    }

    /// Adds the vote on a move that is played to the minutes. A file that fails costs no game.
    pub fn record(&mut self, position: &G::Position, vote: &Minute<G::Move>) {
        if let Err(error) = self.council.record(position, vote.clone()) {
            log::warn!("cannot write the minutes: {error}");
        }
    }

    /// Queues a job, and works until it is done. An impatient `observer` cancels it.
    ///
    /// # Errors
    /// If the members fail, or it is cancelled before its turn.
    pub fn analyze(
        &mut self,
        job: Job<G>,
        observer: &mut dyn Observer<G::Move>,
    ) -> Result<Analysis<G::Move>, NoAnalysis> {
        let (queue, (sender, updates)) = (self.queue.clone(), mpsc::channel());
        let ticket = queue.submit(job, observer.interval(), move |update| drop(sender.send(update)));
        let mut result = None;
        let mut follow = || {
            for update in updates.try_iter() {
                match update {
                    Update::Interim(analysis) => observer.show(&analysis),
                    Update::Done(done) => result = Some(done),
                }
            }
            if result.is_none() && observer.is_impatient() {
                queue.cancel(ticket);
            }
            result.is_some()
        };
        // The first look comes once a job is under way, so that even a hasty caller gets a vote.
        while self.run_next(&mut follow).is_continue() && !follow() {}
        follow();
        result.unwrap_or(Err(NoAnalysis::Cancelled))
    }

    /// Does the waiting jobs until there are none, or the time for them `is_over`. A job that is cut
    /// short by that goes back into the queue.
    pub fn work(&mut self, mut is_over: impl FnMut() -> bool) {
        while !is_over() && self.run_next(&mut is_over).is_continue() {}
    }

    /// Breaks if there is no job.
    fn run_next(&mut self, is_over: &mut dyn FnMut() -> bool) -> ControlFlow<()> {
        let Some(mut entry) = self.queue.take() else { return ControlFlow::Break(()) };
        let (position, terms) = (entry.job.position.clone(), terms(&entry));
        let mut relay = Relay { entry: &mut entry, queue: &self.queue, is_over };
        let mut is_cut = false;
        let vote = self.council.deliberate(position, terms, |progress| {
            let flow = attend(&mut relay, progress);
            is_cut = flow == Flow::Stop;
            flow
        });
        for member in vote.iter().flat_map(Minute::members) {
            if let Some(fault @ (Fault::Failed(_) | Fault::Illegal(_))) = &member.fault {
                // Lizzie takes a line with an arrow for protocol.
                log::warn!("{}", format!("{} {fault}", member.name).replace("->", "to"));
            }
        }
        if let Some(mut entry) = if is_cut { self.queue.put_back(entry) } else { Some(entry) } {
            (entry.listener)(Update::Done(vote.map(|vote| vote.analysis()).map_err(NoAnalysis::from)));
        }
        ControlFlow::Continue(())
    }
}

fn terms<G: Game>(&Entry { job: Job { budget, manner, .. }, interval, .. }: &Entry<G>) -> Terms {
    let (ponder, is_comparable) = (manner == Manner::Ponder, manner == Manner::Comparable);
    let time = if ponder { budget.time.map(Allowance::fixed) } else { budget.allowance(None) };
    Terms { work: budget.work, time, is_thorough: is_comparable, is_afresh: is_comparable, ponder, interval }
}

/// Observes a job on behalf of its listener and the queue.
struct Relay<'a, G: Game> {
    entry: &'a mut Entry<G>,
    queue: &'a Queue<G>,
    is_over: &'a mut dyn FnMut() -> bool,
}

impl<G: Game> Observer<G::Move> for Relay<'_, G> {
    fn is_impatient(&mut self) -> bool {
        (self.is_over)() || self.queue.must_stop(self.entry.job.priority)
    }

    fn interval(&self) -> Option<Duration> {
        self.entry.interval
    }

    fn show(&mut self, analysis: &Analysis<G::Move>) {
        (self.entry.listener)(Update::Interim(analysis.clone()));
    }
}
