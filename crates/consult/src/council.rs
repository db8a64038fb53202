//! The council: it starts and stops the panels, keeps the time, and keeps the minutes.

use std::ops::Range;
use std::sync::Arc;
use std::sync::mpsc::{self, Receiver, Sender};
use std::time::Duration;

use crate::hearing::{Hearing, OpenRound};
use crate::pacing::{Pacer, Standing};
use crate::panel::Message;
use crate::{
    Clock, Decision, Flow, Game, Minute, MinutesError, MinutesWriter, MoveNumber, Opinion, Panel, Played,
    Progress, Reporter, Request, RequestId, Rule, Ruling, Seat, Sitting, SystemClock, Task, Terms,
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
    /// The most rounds that the rule has announced or asked for.
    rounds: usize,
    clock: Arc<dyn Clock>,
    sender: Sender<Message<G::Move>>,
    reports: Receiver<Message<G::Move>>,
    requests: u64,
    minutes: Vec<Minute<G::Move>>,
    file: Option<MinutesWriter>,
}

impl<G: Game> Council<G> {
    /// An empty council on the system's clock. `seed` is for rules that draw lots.
    pub fn new(rule: Box<dyn Rule<G::Move>>, seed: u64) -> Self {
        Self::with_clock(rule, seed, Arc::new(SystemClock::default()))
    }

    /// An empty council on the given clock.
    pub fn with_clock(rule: Box<dyn Rule<G::Move>>, seed: u64, clock: Arc<dyn Clock>) -> Self {
        let (sender, reports) = mpsc::channel();
        Self {
            panels: Vec::new(),
            names: Vec::new(),
            rounds: rule.rounds(),
            rule,
            seed,
            clock,
            sender,
            reports,
            requests: 0,
            minutes: Vec::new(),
            file: None,
        }
    }

    /// Gives a panel the next free seats.
    pub fn seat(&mut self, panel: impl Panel<G> + 'static) {
        self.seat_boxed(Box::new(panel));
    }

    pub(crate) fn seat_boxed(&mut self, panel: Box<dyn Panel<G>>) {
        let first = self.names.len();
        self.names.extend(panel.seats());
        self.panels.push((panel, first..self.names.len()));
    }

    /// Gives the seats of the first panel to another, which has as many.
    pub fn replace_first(&mut self, panel: impl Panel<G> + 'static) {
        self.panels[0].0 = Box::new(panel);
    }

    /// The seats' names, in order.
    pub fn seats(&self) -> &[String] {
        &self.names
    }

    /// Its source of time.
    pub fn clock(&self) -> &Arc<dyn Clock> {
        &self.clock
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
        let (began, to_weigh) = (self.clock.now(), terms.time.map(|it| self.rule.time_to_weigh(it.most)));
        let time = terms.time.zip(to_weigh).map(|(it, kept)| it.within(it.most.saturating_sub(kept)));
        let mut pacer = Pacer::new(Terms { time, ..terms });
        let mut hearing = Hearing::<G>::new(position.into(), self.names.len());
        let mut task = if terms.ponder { Task::Ponder } else { Task::Search };
        let (mut wanted, mut is_last) = (vec![true; self.names.len()], false);
        loop {
            self.requests += 1;
            let round = OpenRound::new(RequestId(self.requests), task, wanted);
            let leaves_time = !is_last && hearing.rounds.len() + 1 < self.rounds;
            let was_stopped =
                self.hold_round(&mut hearing, round, began, leaves_time, &mut pacer, &mut observer);
            let ruling = self.rule.weigh_within(&self.sitting(&hearing, &hearing.opinions), to_weigh);
            let Ruling { decision, mut further } = ruling.ok_or_else(|| self.no_decision(&hearing))?;
            let (now, held) = (self.since(began), hearing.rounds.len());
            if further.is_some() && !is_last {
                self.rounds = self.rounds.max(held + 1);
            } else if leaves_time
                && was_stopped
                && pacer.loses_spare_time()
                && self.rounds > self.rule.rounds()
            {
                (further, is_last) = (Some((Task::Extend, (0..self.names.len()).map(Seat).collect())), true);
            }
            match further {
                Some((further, seats)) if held < MAX_ROUNDS && pacer.allows_another_round(now) => {
                    let is_wanted = |seat| seats.contains(&Seat(seat)) && hearing.faults[seat].is_none();
                    wanted = (0..self.names.len()).map(is_wanted).collect();
                    task = further;
                }
                _ => return Ok(self.minute(hearing, decision, now)),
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
        self.minutes.push(Minute { overview: None, ..minute });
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

    /// Tells whether the members had to be stopped.
    fn hold_round(
        &mut self,
        hearing: &mut Hearing<G>,
        mut round: OpenRound<G::Move>,
        began: Duration,
        leaves_time: bool,
        pacer: &mut Pacer,
        observer: &mut dyn FnMut(&Progress<'_, G::Move>) -> Flow,
    ) -> bool {
        let mut slot = pacer.slot(self.since(began), leaves_time);
        self.start(hearing, &mut round, pacer, slot.map(|slot| slot.length()));
        // Visits of earlier rounds say nothing of this one's pace.
        let visits_before = hearing.overview().map_or(0, |overview| overview.visits);
        let mut is_stopped = false;
        while !round.busy.is_empty() {
            if pacer.interrupted.is_none() {
                let (elapsed, opinions) = (self.since(began), hearing.latest(&round));
                let progress = Progress {
                    sitting: self.sitting(hearing, &opinions),
                    rule: &*self.rule,
                    names: &self.names,
                    overview: hearing.overview(),
                    elapsed,
                    is_due: pacer.take_update(elapsed),
                    is_halfway: pacer.take_halfway(elapsed),
                };
                pacer.interrupted = (observer(&progress) == Flow::Stop).then_some(elapsed);
                let standing = || {
                    let overview = progress.overview.filter(|it| it.visits > visits_before);
                    Standing {
                        is_split: round.revises_opinions()
                            && progress.decision().is_some_and(|it| it.is_split()),
                        safety: overview
                            .map_or(0.0, |it| it.margin as f64 / (it.visits - visits_before) as f64),
                    }
                };
                let is_over = slot.take_if(|slot| slot.is_over(self.since(began), standing)).is_some();
                if (is_over || pacer.interrupted.is_some()) && !std::mem::replace(&mut is_stopped, true) {
                    slot = None;
                    round.busy.iter().for_each(|&panel| self.panels[panel].0.stop(round.id));
                }
            }
            let (now, deadline) = (self.since(began), pacer.deadline(hearing.has_opinion(&round)));
            let next = slot.map(|slot| slot.next_end(now)).into_iter().chain(deadline).min();
            self.listen(hearing, &mut round, next.map_or(TICK, |it| it.saturating_sub(now).min(TICK)));
            if is_stopped && deadline.is_some_and(|time| now >= time) {
                break;
            }
        }
        hearing.close(round);
        is_stopped
    }

    fn start(
        &mut self,
        hearing: &Hearing<G>,
        round: &mut OpenRound<G::Move>,
        pacer: &Pacer,
        time: Option<Duration>,
    ) {
        let is_first = hearing.rounds.is_empty();
        for (index, (panel, seats)) in self.panels.iter_mut().enumerate() {
            let wanted = &round.awaited[seats.clone()];
            if wanted.contains(&true) || wanted.is_empty() && is_first {
                round.busy.push(index);
                panel.start(Request {
                    id: round.id,
                    position: Arc::clone(&hearing.position),
                    task: round.task.clone(),
                    wanted: wanted.to_vec(),
                    time,
                    quota: pacer.quota(),
                    is_afresh: pacer.terms.is_afresh && is_first,
                    reporter: Reporter::new(round.id, index, seats.clone(), self.sender.clone()),
                });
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

    fn since(&self, began: Duration) -> Duration {
        self.clock.now().saturating_sub(began)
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
        Minute {
            move_number: G::move_number(&hearing.position),
            rule: self.rule.name(),
            seed: self.seed,
            seat_weights: self.rule.seat_weights(),
            milliseconds: elapsed.as_millis().try_into().unwrap_or(u64::MAX),
            members: decision.members(&self.names, hearing.opinions, hearing.faults),
            overview: hearing.overview.map(|(_, overview)| overview),
            played: Played::Move(decision.mv.clone()),
            decision: decision.mv,
            rounds: if hearing.rounds.len() > 1 { hearing.rounds } else { Vec::new() },
        }
    }
}
