//! The council: it starts and stops the panels, keeps the time, and keeps the minutes.

use std::ops::Range;
use std::sync::Arc;
use std::sync::mpsc::{self, Receiver, Sender};
use std::time::Duration;

use crate::hearing::{Hearing, OpenRound};
use crate::panel::Report;
use crate::schedule::Schedule;
use crate::{
    Clock, Decision, Flow, Game, Member, Minute, MinutesError, MinutesWriter, MoveNumber, Opinion, Panel,
    Played, Progress, Reporter, Request, RequestId, Rule, Seat, Sitting, SystemClock, Task, Terms,
};

/// The longest time between two calls of an observer.
const TICK: Duration = Duration::from_millis(10);
/// Ends the questions of a rule that would ask for ever.
const MAX_ROUNDS: usize = 16;
/// Reports taken between two looks at the clock, so that a flood cannot hold off a deadline.
const MAX_BATCH: usize = 256;

/// No member gave an opinion that the rule could decide on.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("no member gave an opinion{faults}")]
pub struct NoDecision {
    faults: String,
}

/// Members in their seats, and the rule by which they decide.
pub struct Council<G: Game> {
    panels: Vec<(Box<dyn Panel<G>>, Range<usize>)>,
    names: Vec<String>,
    rule: Box<dyn Rule<G::Move>>,
    seed: u64,
    clock: Box<dyn Clock>,
    sender: Sender<Report<G::Move>>,
    reports: Receiver<Report<G::Move>>,
    requests: u64,
    minutes: Vec<Minute<G::Move>>,
    file: Option<MinutesWriter>,
}

impl<G: Game> Council<G> {
    /// An empty council on the system's clock. `seed` is for rules that draw lots.
    pub fn new(rule: Box<dyn Rule<G::Move>>, seed: u64) -> Self {
        Self::with_clock(rule, seed, SystemClock::default())
    }

    /// An empty council on the given clock.
    pub fn with_clock(rule: Box<dyn Rule<G::Move>>, seed: u64, clock: impl Clock + 'static) -> Self {
        let (sender, reports) = mpsc::channel();
        Self {
            panels: Vec::new(),
            names: Vec::new(),
            rule,
            seed,
            clock: Box::new(clock),
            sender,
            reports,
            requests: 0,
            minutes: Vec::new(),
            file: None,
        }
    }

    /// Gives a panel the next free seats.
    pub fn seat(&mut self, panel: impl Panel<G> + 'static) {
        let first = self.names.len();
        self.names.extend(panel.seats());
        self.panels.push((Box::new(panel), first..self.names.len()));
    }

    /// The seats' names, in order.
    pub fn seats(&self) -> &[String] {
        &self.names
    }

    /// The time on its clock.
    pub fn now(&self) -> Duration {
        self.clock.now()
    }

    /// Has [`record`](Self::record) write to a file as well.
    pub fn write_minutes_to(&mut self, file: MinutesWriter) {
        self.file = Some(file);
    }

    /// Puts a position to the members and returns their vote, which is not yet
    /// [recorded](Self::record): analysis and pondering never are.
    ///
    /// `observer` is called every 10 ms or sooner, whether or not anything was reported, until it
    /// says stop. It should show something only when [`Progress::is_due`].
    ///
    /// # Errors
    /// If no member gave a legal opinion in time.
    pub fn deliberate(
        &mut self,
        position: impl Into<Arc<G::Position>>,
        terms: Terms,
        mut observer: impl FnMut(&Progress<'_, G::Move>) -> Flow,
    ) -> Result<Minute<G::Move>, NoDecision> {
        let mut schedule = Schedule::new(terms, self.clock.now());
        let mut hearing = Hearing::<G>::new(position.into(), self.names.len());
        let mut task = if terms.ponder { Task::Ponder } else { Task::Search };
        let mut wanted = vec![true; self.names.len()];
        loop {
            self.hold_round(&mut hearing, task, wanted, &mut schedule, &mut observer);
            let ruling = self.rule.weigh(&self.sitting(&hearing, &hearing.opinions));
            let ruling = ruling.ok_or_else(|| self.no_decision(&hearing))?;
            let now = self.elapsed(&schedule);
            match ruling.further {
                Some((further, seats))
                    if hearing.rounds.len() < MAX_ROUNDS && schedule.allows_another_round(now) =>
                {
                    let is_wanted = |seat| seats.contains(&Seat(seat)) && hearing.faults[seat].is_none();
                    wanted = (0..self.names.len()).map(is_wanted).collect();
                    task = further;
                }
                _ => return Ok(self.minute(hearing, ruling.decision, now)),
            }
        }
    }

    /// Adds a vote on `position` to the minutes, in place of any on the same or a later move.
    ///
    /// # Errors
    /// If the minutes file cannot be written. The council remembers the vote all the same.
    pub fn record(&mut self, position: &G::Position, minute: Minute<G::Move>) -> Result<(), MinutesError> {
        let written = self
            .file
            .as_mut()
            .map_or(Ok(()), |file| file.append(G::NAME, minute.map(|mv| G::notation(position, mv))));
        self.undo_to(minute.move_number);
        self.minutes.push(minute);
        written
    }

    /// The recorded votes of this game, oldest first.
    pub fn minutes(&self) -> &[Minute<G::Move>] {
        &self.minutes
    }

    /// Forgets the votes on move `next` and later, which were taken back.
    pub fn undo_to(&mut self, next: MoveNumber) {
        self.minutes.truncate(self.earlier(next).len());
    }

    /// Clears the minutes and tells the panels.
    pub fn new_game(&mut self) {
        self.minutes.clear();
        if let Some(file) = &mut self.file {
            file.new_game();
        }
        for (panel, _) in &mut self.panels {
            panel.new_game();
        }
    }

    fn hold_round(
        &mut self,
        hearing: &mut Hearing<G>,
        task: Task<G::Move>,
        wanted: Vec<bool>,
        schedule: &mut Schedule,
        observer: &mut dyn FnMut(&Progress<'_, G::Move>) -> Flow,
    ) {
        self.requests += 1;
        let mut round = OpenRound::new(RequestId(self.requests), task, wanted);
        let now = self.elapsed(schedule);
        let mut stop_time = schedule.stop_time(now);
        self.start(hearing, &round, stop_time.map(|time| time.saturating_sub(now)));
        let mut stopped = false;
        while !round.is_complete() {
            let now = self.elapsed(schedule);
            if schedule.interrupted.is_none() {
                let opinions = hearing.latest(&round);
                let sitting = self.sitting(hearing, &opinions);
                let due = schedule.take_update(now);
                if observer(&Progress { sitting, rule: &*self.rule, elapsed: now, due }) == Flow::Stop {
                    schedule.interrupted = Some(now);
                    stop_time = Some(now);
                }
            }
            let now = self.elapsed(schedule);
            if stop_time.take_if(|time| now >= *time).is_some() && !stopped {
                stopped = true;
                self.stop(&round);
            }
            let deadline = schedule.deadline(hearing.has_opinion(&round));
            let next = stop_time.into_iter().chain(deadline).min();
            self.listen(hearing, &mut round, next.map_or(TICK, |it| it.saturating_sub(now).min(TICK)));
            if deadline.is_some_and(|time| now >= time) {
                break;
            }
        }
        hearing.close(round);
    }

    fn start(&mut self, hearing: &Hearing<G>, round: &OpenRound<G::Move>, time: Option<Duration>) {
        for (panel, seats) in &mut self.panels {
            let wanted = &round.awaited[seats.clone()];
            if wanted.contains(&true) {
                panel.start(Request {
                    id: round.id,
                    position: Arc::clone(&hearing.position),
                    task: round.task.clone(),
                    wanted: wanted.to_vec(),
                    time,
                    reporter: Reporter::new(round.id, seats.clone(), self.sender.clone()),
                });
            }
        }
    }

    fn stop(&mut self, round: &OpenRound<G::Move>) {
        for (panel, seats) in &mut self.panels {
            if round.awaited[seats.clone()].contains(&true) {
                panel.stop(round.id);
            }
        }
    }

    /// Waits at most `limit` for a report, and takes those that are queued behind it.
    fn listen(&self, hearing: &mut Hearing<G>, round: &mut OpenRound<G::Move>, limit: Duration) {
        self.clock.wait(limit, &mut |limit| {
            let Ok(first) = self.reports.recv_timeout(limit) else {
                return false;
            };
            for report in std::iter::once(first).chain(self.reports.try_iter().take(MAX_BATCH)) {
                hearing.hear(round, report);
            }
            true
        });
    }

    fn elapsed(&self, schedule: &Schedule) -> Duration {
        self.clock.now().saturating_sub(schedule.began)
    }

    fn earlier(&self, than: MoveNumber) -> &[Minute<G::Move>] {
        &self.minutes[..self.minutes.partition_point(|minute| minute.move_number < than)]
    }

    fn sitting<'a>(
        &'a self,
        hearing: &'a Hearing<G>,
        opinions: &'a [Option<Opinion<G::Move>>],
    ) -> Sitting<'a, G::Move> {
        let move_number = G::move_number(&hearing.position);
        let earlier = self.earlier(move_number);
        Sitting { move_number, opinions, rounds: &hearing.rounds, earlier, seed: self.seed }
    }

    fn no_decision(&self, hearing: &Hearing<G>) -> NoDecision {
        let seats = self.names.iter().zip(&hearing.faults);
        let faults = seats.filter_map(|(name, fault)| Some(format!("; {name} {}", fault.as_ref()?)));
        NoDecision { faults: faults.collect() }
    }

    fn minute(&self, hearing: Hearing<G>, decision: Decision<G::Move>, elapsed: Duration) -> Minute<G::Move> {
        let mut ballots = decision.ballots.into_iter();
        let members = (self.names.iter().cloned()).zip(hearing.opinions.into_iter().zip(hearing.faults)).map(
            |(name, (opinion, fault))| Member { name, opinion, ballot: ballots.next().flatten(), fault },
        );
        Minute {
            move_number: G::move_number(&hearing.position),
            rule: self.rule.name(),
            seed: self.seed,
            milliseconds: elapsed.as_millis().try_into().unwrap_or(u64::MAX),
            played: Played::Move(decision.mv.clone()),
            decision: decision.mv,
            members: members.collect(),
            rounds: if hearing.rounds.len() > 1 { hearing.rounds } else { Vec::new() },
        }
    }
}
