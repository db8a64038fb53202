//! A seated council, and how it answers `go`.

use std::fmt::Display;
use std::io::Write;
use std::sync::Arc;
use std::thread;
use std::time::{Duration, Instant};

use sodan_consult::{Council, Flow, Minute, MinutesWriter, NoDecision, Played, Terms, TimeLimit};

use super::console::{Console, Signal};
use super::go::{Allowance, Go, Mode};
use super::{Options, ServeError, choice};
use crate::{Action, Game, Move, NodeBudget, Shogi};

/// How often the vote so far is shown.
const UPDATE: Duration = Duration::from_millis(500);
/// The longest wait for members that were told to stop.
const GRACE: Duration = Duration::from_secs(1);

pub(super) struct Sitting {
    pub options: Options,
    pub council: Council<Shogi>,
    nodes: NodeBudget,
}

type Vote = Result<Minute<Action>, NoDecision>;

impl Sitting {
    /// Starts every engine, all at once.
    pub fn open(options: Options) -> Result<Self, ServeError> {
        let nodes = NodeBudget::default();
        let built_in = options.built_in.as_ref().map_or(Ok(Vec::new()), |it| it.fill(&options, &nodes));
        let built_in = built_in.map_err(ServeError::Options)?;
        if built_in.is_empty() && options.seats.is_empty() {
            return Err(ServeError::NoSeats);
        }
        let mut procedure = options.procedure.clone();
        procedure.seat_weights = vec![1.0; built_in.len()];
        procedure.seat_weights.extend(options.seats.iter().map(|seat| seat.weight));
        let mut council = Council::new(Box::new(procedure), options.seed);
        let first_seat = built_in.len() + 1;
        built_in.into_iter().for_each(|member| council.seat(member));
        if let Some(path) = &options.minutes {
            council.write_minutes_to(MinutesWriter::open(path)?);
        }
        let fill = |index: usize| {
            let seat = &options.seats[index];
            let is_shared = options.seats.iter().filter(|other| other.name == seat.name).count() > 1;
            let name =
                if is_shared { format!("{}-{}", seat.name, first_seat + index) } else { seat.name.clone() };
            seat.fill(&name, options.variant, &nodes).map_err(|reason| ServeError::Seat(name, reason))
        };
        thread::scope(|scope| {
            let starts: Vec<_> =
                (0..options.seats.len()).map(|index| scope.spawn(move || fill(index))).collect();
            let mut panels = starts.into_iter().map(|start| start.join().expect("a start does not panic"));
            panels.try_for_each(|panel| panel.map(|panel| council.seat(panel)))
        })?;
        log::info!("{} by {}, seed {}", council.seats().join(", "), options.procedure.rule, options.seed);
        if let Some(checksum) = options.built_in.as_ref().and_then(|it| it.knowledge()) {
            log::info!("knowledge {checksum}");
        }
        Ok(Self { options, council, nodes })
    }

    /// What to play, and the reply to ponder on.
    pub fn answer(
        &mut self,
        game: &Arc<Game>,
        go: &Go,
        console: &mut Console<impl Write>,
    ) -> (Action, Option<Move>) {
        self.nodes.set(go.nodes.or(self.options.nodes));
        let allowance = go.allowance(&self.options);
        let forced = match game.allows(Action::Declare) {
            true => Some(Action::Declare),
            false => game.legal_moves().is_empty().then_some(Action::Resign),
        };
        let (mut began, mut vote) = (Instant::now(), None);
        if go.mode != Mode::Play {
            let mut terms = terms(allowance.filter(|_| go.mode == Mode::Ponder));
            terms.ponder = true;
            let mut signal = None;
            vote = forced.is_none().then(|| self.deliberate(game, terms, console, &mut signal));
            // Even if every member has finished, USI allows no answer before it is asked for.
            while signal.is_none() {
                signal = console.poll(UPDATE).map(|signal| (signal, Instant::now()));
            }
            if let Some((Signal::PonderHit, when)) = signal {
                // The members search again on the clock, with what they have learned in their tables.
                self.report_faults(vote.take(), console);
                began = when;
            }
        }
        if let Some(action) = forced {
            return (action, None);
        }
        let is_played = vote.is_none();
        match vote.unwrap_or_else(|| self.decide(game, allowance, began, console)) {
            Ok(minute) => self.conclude(game, minute, is_played, console),
            Err(error) => {
                self.announce(format_args!("move {}: {error}", game.move_number()), console);
                (Action::Resign, None)
            }
        }
    }

    /// If every member fails, their replacements get one more chance, which may run past the clock:
    /// a loss on time is no worse than a resignation.
    fn decide(
        &mut self,
        game: &Arc<Game>,
        allowance: Option<Allowance>,
        began: Instant,
        console: &mut Console<impl Write>,
    ) -> Vote {
        let left = |time: Duration| time.saturating_sub(began.elapsed());
        let on_the_clock = || {
            let mut terms = terms(allowance);
            terms.limit = allowance.map(|it| TimeLimit::new(left(it.target), left(it.maximum)));
            terms
        };
        let mut signal = None;
        match self.deliberate(game, on_the_clock(), console, &mut signal) {
            Err(error) if signal.is_none() => {
                self.report_faults(Some(Err(error)), console);
                let mut terms = on_the_clock();
                terms.grace = GRACE;
                terms.limit = allowance.map(|it| TimeLimit::new(left(it.target), left(it.maximum) + GRACE));
                self.deliberate(game, terms, console, &mut signal)
            }
            vote => vote,
        }
    }

    /// Notes in `signal` what cut it short, and when.
    fn deliberate(
        &mut self,
        game: &Arc<Game>,
        terms: Terms,
        console: &mut Console<impl Write>,
        signal: &mut Option<(Signal, Instant)>,
    ) -> Vote {
        self.council.deliberate(Arc::clone(game), terms, |progress| {
            if progress.is_due()
                && let Some(decision) = progress.decision()
            {
                console.say(choice::info(game, &decision, progress.opinions(), progress.elapsed()));
            }
            let heard = console.poll(Duration::ZERO).filter(|&heard| terms.ponder || heard == Signal::Stop);
            *signal = heard.map(|heard| (heard, Instant::now()));
            if heard.is_some() { Flow::Stop } else { Flow::Continue }
        })
    }

    fn conclude(
        &mut self,
        game: &Game,
        mut minute: Minute<Action>,
        is_played: bool,
        console: &mut Console<impl Write>,
    ) -> (Action, Option<Move>) {
        let action = choice::action(&minute, if is_played { self.options.resign } else { 0.0 });
        let reply = choice::expected_reply(game, &minute, action);
        minute.amend(if action == Action::Resign { Played::Resign } else { Played::Move(action) });
        console.say(choice::info(game, &minute.decision(), &minute.opinions(), minute.elapsed()));
        if is_played {
            self.announce(minute.summary(Action::to_string), console);
            if let Err(error) = self.council.record(game, minute) {
                self.announce(format_args!("cannot write the minutes: {error}"), console);
            }
        } else {
            self.report_faults(Some(Ok(minute)), console);
        }
        (action, reply)
    }

    /// Names the members that failed in a vote which is not recorded.
    fn report_faults(&self, vote: Option<Vote>, console: &mut Console<impl Write>) {
        match vote {
            Some(Ok(minute)) => minute.members().iter().for_each(|member| {
                member
                    .fault
                    .iter()
                    .for_each(|it| self.announce(format_args!("{} {it}", member.name), console));
            }),
            Some(Err(error)) => self.announce(error, console),
            None => {}
        }
    }

    fn announce(&self, text: impl Display, console: &mut Console<impl Write>) {
        log::info!("{text}");
        console.remark(text);
    }
}

/// With no limit yet. Waiting for stopped members may take a part of the allowance only.
fn terms(allowance: Option<Allowance>) -> Terms {
    let mut terms = Terms::default();
    terms.interval = Some(UPDATE);
    terms.grace = allowance.map_or(GRACE, |it| (it.maximum / 3).clamp(GRACE / 20, GRACE));
    terms
}
