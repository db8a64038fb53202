//! A rule in any language: a child process that answers each line of JSON with one.

use std::fmt::Display;
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use serde::Deserialize;
use serde_json::{Value, json};
use sodan_process::{Launch, LineError, Process, StartError};

use crate::{Ballot, Decision, Minute, Opinion, Procedure, Round, Rule, Ruling, Seat, Sitting, Task};

const VERSION: u32 = 1;
const NAME: &str = "command";
/// For each answer. A program has had the first search to start in, except in a replay.
const PATIENCE: Duration = Duration::from_secs(2);
/// A tenth of a move's time is kept back for it, and it is waited for at least so long.
const LEAST: Duration = Duration::from_millis(100);
/// Each costs time on the clock, so a program that has hung so often is asked no more.
const MAX_HANGS: u32 = 3;

/// A rule that a program carries out. Where the program fails, a built-in rule decides, and the log says why.
#[derive(Debug)]
pub struct CommandRule {
    launch: Launch,
    fallback: Procedure,
    state: Mutex<State>,
}

#[derive(Debug, Default)]
struct State {
    process: Option<Process>,
    hangs: u32,
    /// Whether the latest vote was not the program's.
    has_failed: bool,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Reply {
    #[serde(rename = "move")]
    mv: String,
    weights: Option<Vec<f64>>,
    ask: Option<Task<String>>,
    seats: Option<Vec<Seat>>,
}

impl CommandRule {
    /// Starts the program. The seats' fixed weights are the `fallback`'s.
    ///
    /// # Errors
    /// If it cannot be started.
    pub fn start(launch: Launch, fallback: Procedure) -> Result<Self, StartError> {
        let state = Mutex::new(State { process: Some(Process::start(&launch)?), ..State::default() });
        Ok(Self { launch, fallback, state })
    }

    /// What the program makes of a recorded vote, after the `earlier` ones of its game.
    ///
    /// # Errors
    /// With the reason why it gave no answer.
    pub fn replay(
        &self,
        minute: &Minute<String>,
        earlier: &[Minute<String>],
    ) -> Result<Ruling<String>, String> {
        let weights = earlier.first().unwrap_or(minute).fixed_weights();
        minute.sit_again(earlier, |sitting| self.ask(sitting, &weights, PATIENCE))
    }

    fn ask<M: Clone + Display>(
        &self,
        sitting: &Sitting<'_, M>,
        weights: &[f64],
        patience: Duration,
    ) -> Result<Ruling<M>, String> {
        let mut state = self.state();
        let State { process, hangs, .. } = &mut *state;
        let running = process.as_mut().ok_or("it is not running")?;
        let (question, began) = (question(sitting, weights).to_string(), Instant::now());
        let line = running
            .send(&question, patience)
            .and_then(|()| running.receive(patience.saturating_sub(began.elapsed())));
        *hangs += u32::from(matches!(line, Err(LineError::TimedOut)));
        let ruling = line.map_err(|error| error.to_string()).and_then(|line| ruling(&line, sitting, weights));
        if ruling.is_err() {
            // It may be out of step, so another takes its place.
            *process = None;
            *process = (*hangs < MAX_HANGS).then(|| Process::start(&self.launch).ok()).flatten();
        }
        ruling
    }

    fn state(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl<M: Clone + PartialEq + Display> Rule<M> for CommandRule {
    /// That of whichever rule decided last.
    fn name(&self) -> String {
        if self.state().has_failed { self.fallback.rule.to_string() } else { NAME.into() }
    }

    fn weigh(&self, sitting: &Sitting<'_, M>) -> Option<Ruling<M>> {
        self.weigh_within(sitting, None)
    }

    fn time_to_weigh(&self, time: Duration) -> Duration {
        if self.state().process.is_some() { (time / 10).min(PATIENCE) } else { Duration::ZERO }
    }

    fn weigh_within(&self, sitting: &Sitting<'_, M>, time: Option<Duration>) -> Option<Ruling<M>> {
        let usual = self.fallback.weigh(sitting)?;
        let ruling =
            self.ask(sitting, &self.fallback.seat_weights, time.map_or(PATIENCE, |it| it.max(LEAST)));
        self.state().has_failed = ruling.is_err();
        Some(match ruling {
            Ok(Ruling { decision, further }) => {
                Ruling { further: further.or_else(|| self.fallback.extension(&decision, sitting)), decision }
            }
            Err(reason) => {
                let (number, name, rule) = (sitting.move_number, self.launch.name(), self.fallback.rule);
                log::warn!("move {number}: the vote command {name} failed, so {rule} decides: {reason:.300}");
                usual
            }
        })
    }

    fn seat_weights(&self) -> Vec<f64> {
        self.fallback.seat_weights.clone()
    }

    fn rounds(&self) -> usize {
        1 + self.fallback.extensions()
    }

    fn preview(&self, sitting: &Sitting<'_, M>) -> Option<Decision<M>> {
        self.fallback.preview(sitting)
    }
}

fn question<M: Display>(sitting: &Sitting<'_, M>, weights: &[f64]) -> Value {
    let texts = |opinions: &[Option<Opinion<M>>]| -> Vec<_> {
        opinions.iter().map(|it| it.as_ref().map(|it| it.map(&M::to_string))).collect()
    };
    let round = |it: &Round<M>| Round { task: it.task.map(&M::to_string), opinions: texts(&it.opinions) };
    let earlier = |minute: &Minute<M>| {
        let choices = minute.members().iter().map(|it| it.opinion.as_ref().map(Opinion::choice));
        let choices =
            choices.map(|it| it.map(|it| json!({"move": it.mv().to_string(), "value": it.value()})));
        json!({"move_number": minute.move_number(), "decision": minute.adopted().to_string(), "choices": choices.collect::<Vec<_>>()})
    };
    json!({
        "version": VERSION, "move_number": sitting.move_number, "seed": sitting.seed, "weights": weights,
        "opinions": texts(sitting.opinions), "rounds": sitting.rounds.iter().map(round).collect::<Vec<_>>(),
        "earlier": sitting.earlier.iter().map(earlier).collect::<Vec<_>>(),
    })
}

fn ruling<M: Clone + Display>(
    line: &str,
    sitting: &Sitting<'_, M>,
    fixed: &[f64],
) -> Result<Ruling<M>, String> {
    let Reply { mv, weights, ask, seats } =
        serde_json::from_str(line).map_err(|it| format!("its reply is not one: {it}"))?;
    let (choices, count) =
        (sitting.opinions.iter().map(|it| it.as_ref().map(|it| it.choice().mv())), sitting.opinions.len());
    // Only the members' choices are known to be legal.
    let chosen = |text: &String| {
        let choice = choices.clone().flatten().find(|it| it.to_string() == *text);
        choice.cloned().ok_or_else(|| format!("no member chose {text:.20}"))
    };
    let weights = weights.as_deref().unwrap_or(fixed);
    if weights.len() != count
        || weights.iter().any(|&it| it < 0.0)
        || seats.iter().flatten().any(|it| it.0 >= count)
    {
        return Err(format!("its weights or seats do not fit a council of {count}"));
    }
    let ballots =
        choices.clone().zip(weights).map(|(choice, &weight)| Some(Ballot::new(choice?.clone(), weight)));
    let decision = Decision::new(chosen(&mv)?, ballots.collect());
    let task = match ask {
        None => return Ok(Ruling::decided(decision)),
        Some(Task::Extend) => Task::Extend,
        Some(Task::Verify(moves)) if !moves.is_empty() => {
            Task::Verify(moves.iter().map(chosen).collect::<Result<_, _>>()?)
        }
        Some(_) => return Err("it may ask only to extend, or to verify some moves".into()),
    };
    Ok(Ruling::ask(task, seats.unwrap_or_else(|| (0..count).map(Seat).collect()), decision))
}
