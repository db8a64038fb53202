//! The queries that are open: they are put into the engine's queue, ended on request, and answered.

use std::collections::BTreeMap;
use std::io::{self, Write};
use std::num::NonZeroU64;
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use serde_json::{Value, json};
use sodan_consult::{Analysis, Budget, Job, Manner, NoAnalysis, Queue, Ticket, Update};
use sodan_engine::{Engine, Go};
use sodan_go::Move;
use sodan_output::Line;

use super::query::{Complaint, Fields, Query, Turn, Wishes, complaint};
use super::{MAX_QUERY, Settings, answer};

/// Where nothing limits a query, as in KataGo's own configuration.
const VISITS: NonZeroU64 = NonZeroU64::new(500).unwrap();
/// A query for so many visits and with no time is a client's way to ponder. It yields to all others.
const PONDERING: u64 = 100_000;
/// While so many turns are open, further lines wait to be read.
const MAX_OPEN: usize = 4096;
/// How often a search is heard, so that one that is put aside has something to tell if it is then ended.
const HEARD: Duration = Duration::from_millis(250);
/// The release of KataGo whose protocol this is. Clients choose their queries by it.
const PROTOCOL: &str = "1.16.0";

pub(super) struct Dispatcher {
    queue: Queue<Go>,
    settings: Settings,
    /// The options', which holds where a query and the settings give none.
    budget: Budget,
    members: NonZeroU64,
    version: String,
    output: Mutex<Box<dyn Write + Send>>,
    state: Mutex<State>,
    changed: Condvar,
}

#[derive(Default)]
struct State {
    /// Each turn's query, number and job, by its count.
    open: BTreeMap<u64, (Arc<str>, usize, Ticket)>,
    count: u64,
    has_ended: bool,
    failure: Option<io::Error>,
}

impl Dispatcher {
    pub fn new(engine: &Engine, settings: Settings, output: Box<dyn Write + Send>) -> Self {
        let (options, (state, changed)) = (engine.options(), Default::default());
        Self {
            queue: engine.queue(),
            settings,
            budget: options.council.budget,
            members: NonZeroU64::new(options.members as u64).unwrap_or(NonZeroU64::MIN),
            version: format!("Sodan {}", engine.version()),
            output: Mutex::new(output),
            state,
            changed,
        }
    }

    /// Waits until there is a job, or will be none.
    pub fn awaits_work(&self) -> bool {
        let state = self.wait_while(|it| it.open.is_empty() && !it.has_ended);
        !state.open.is_empty() && state.failure.is_none()
    }

    pub fn has_failed(&self) -> bool {
        self.state().failure.is_some()
    }

    pub fn failure(&self) -> Option<io::Error> {
        self.state().failure.take()
    }

    /// Notes the end of the input.
    pub fn close(&self, failure: Option<io::Error>, ends_queries: bool) {
        if ends_queries {
            self.terminate(|_, _| true);
        }
        let mut state = self.state();
        (state.has_ended, state.failure) = (true, state.failure.take().or(failure));
        self.changed.notify_all();
    }

    /// Takes a line of input.
    pub fn take(self: &Arc<Self>, line: &Line) {
        let query = match serde_json::from_str(&line.text) {
            _ if line.is_cut => Err(format!("A query may have {MAX_QUERY} bytes")),
            _ if line.text.trim().is_empty() => return,
            Ok(Value::Object(query)) => Ok(query),
            Ok(_) => Err("Request line was valid json but was not an object".to_owned()),
            Err(error) => Err(format!("Could not parse the line as json: {error}")),
        };
        let named = |query: serde_json::Map<_, _>| match query.get("id").and_then(Value::as_str) {
            Some(id) => Ok((Arc::from(id), query)),
            None => Err("Request must have a string \"id\" field".to_owned()),
        };
        match query.and_then(named) {
            Err(error) => self.say(&json!({"error": error})),
            Ok((id, query)) => {
                if let Err(Complaint { field, text }) = self.obey(&id, Fields(query)) {
                    self.say(&json!({"error": text, "field": field, "id": &*id}));
                }
            }
        }
    }

    fn obey(self: &Arc<Self>, id: &Arc<str>, mut fields: Fields) -> Result<(), Complaint> {
        let mut echo = Value::Object(fields.0.clone());
        fields.0.remove("id");
        match fields.optional::<String>("action")?.as_deref() {
            None => {
                let Query { mut turns, wishes, warnings } = Query::read(fields, self.settings)?;
                warnings
                    .iter()
                    .for_each(|it| self.say(&json!({"warning": it.text, "field": it.field, "id": &**id})));
                drop(self.wait_while(|it| it.open.len() >= MAX_OPEN));
                // The first starts at once.
                turns.sort_by_key(|it| std::cmp::Reverse(it.priority));
                turns.into_iter().for_each(|turn| self.submit(id, turn, wishes));
                return Ok(());
            }
            Some("query_version") => {
                (echo["version"], echo["git_hash"]) = (PROTOCOL.into(), "<omitted>".into());
                echo["engine"] = self.version.as_str().into();
            }
            Some("query_models") => {
                let model =
                    json!({"name": self.version, "internalName": self.version, "usesHumanSLProfile": false});
                echo["models"] = json!([model]);
            }
            // Every search starts afresh.
            Some("clear_cache") => {}
            Some(action @ ("terminate" | "terminate_all")) => {
                let only =
                    (action == "terminate").then(|| fields.required::<String>("terminateId")).transpose()?;
                let turns = fields.optional::<Vec<usize>>("turnNumbers")?;
                self.terminate(|id, turn| {
                    only.as_ref().is_none_or(|it| it == id)
                        && turns.as_ref().is_none_or(|it| it.contains(&turn))
                });
            }
            Some(_) => {
                let actions = "query_version, query_models, clear_cache, terminate or terminate_all";
                return Err(complaint("action", format_args!("Must be {actions}")));
            }
        }
        self.say(&echo);
        Ok(())
    }

    /// The latest go first, or the engine would start on each in turn.
    fn terminate(&self, is_meant: impl Fn(&str, usize) -> bool) {
        let tickets: Vec<_> =
            self.state().open.values().filter(|it| is_meant(&it.0, it.1)).map(|it| it.2).collect();
        tickets.into_iter().rev().for_each(|ticket| self.queue.cancel(ticket));
    }

    fn submit(self: &Arc<Self>, id: &Arc<str>, Turn { number, position, priority }: Turn, wishes: Wishes) {
        let (visits, time) = (wishes.settings.visits(), wishes.settings.time);
        let mut budget = Budget { work: visits.map(|it| it.div_ceil(self.members)), time };
        if budget.work.is_none() {
            budget = Budget { work: self.budget.work, time: time.or(self.budget.time) };
            budget.work = budget.work.or(budget.time.is_none().then(|| VISITS.div_ceil(self.members)));
        }
        let is_pondering = time.is_none() && visits.is_some_and(|it| it.get() >= PONDERING);
        let priority = if is_pondering { priority / 2 - (1 << 30) } else { priority };
        let job = Job { manner: Manner::Comparable, priority, ..Job::new(position, budget) };

        let mut state = self.state();
        state.count += 1;
        let (dispatcher, name, position, count) =
            (Arc::clone(self), Arc::clone(id), Arc::clone(&job.position), state.count);
        let say = move |dispatcher: &Self, analysis: Option<&Analysis<Move>>, is_during: bool| {
            let mut answer =
                analysis.map_or(json!({"noResults": true}), |it| answer::of(it, &position, &wishes));
            (answer["id"], answer["turnNumber"], answer["isDuringSearch"]) =
                (json!(&*name), number.into(), is_during.into());
            dispatcher.say(&answer);
        };
        let (mut deepest, mut reporting, id_for_errors) =
            (None::<Analysis<Move>>, Reporting::new(wishes), Arc::clone(id));
        let listener = move |update| {
            let (analysis, is_during) = match update {
                Update::Interim(analysis) => (Ok(analysis), true),
                Update::Done(result) => (result, false),
            };
            // A search that was put aside starts again, and is not told of until it has caught up.
            let is_deeper =
                analysis.as_ref().is_ok_and(|new| deepest.as_ref().is_none_or(|it| it.visits <= new.visits));
            match analysis {
                Ok(analysis) if is_deeper => deepest = Some(analysis),
                Err(NoAnalysis::Council(error)) if deepest.is_none() => {
                    dispatcher
                        .say(&json!({"warning": error.to_string(), "field": "id", "id": &*id_for_errors}));
                }
                _ => {}
            }
            if !is_during || is_deeper && reporting.is_due() {
                say(&dispatcher, deepest.as_ref(), is_during);
            }
            if !is_during {
                dispatcher.state().open.remove(&count);
                dispatcher.changed.notify_all();
            }
        };
        let interval = wishes.reports.map_or(HEARD, |(first, every)| first.min(every).min(HEARD));
        state.open.insert(count, (Arc::clone(id), number, self.queue.submit(job, Some(interval), listener)));
        self.changed.notify_all();
    }

    fn say(&self, value: &Value) {
        let mut output = self.output.lock().unwrap_or_else(PoisonError::into_inner);
        if let Err(error) = output.write_all(format!("{value}\n").as_bytes()).and_then(|()| output.flush()) {
            self.state().failure.get_or_insert(error);
            self.changed.notify_all();
        }
    }

    fn wait_while(&self, waits: impl Fn(&State) -> bool) -> MutexGuard<'_, State> {
        self.changed
            .wait_while(self.state(), |it| it.failure.is_none() && waits(it))
            .unwrap_or_else(PoisonError::into_inner)
    }

    fn state(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// When the next report during a search is due.
struct Reporting {
    /// Since the search was first heard, which is one interval after its start.
    began: Option<Instant>,
    next: Duration,
    every: Duration,
}

impl Reporting {
    fn new(Wishes { reports, .. }: Wishes) -> Self {
        let (first, every) = reports.unwrap_or((Duration::MAX, Duration::MAX));
        Self { began: None, next: first.saturating_sub(first.min(every).min(HEARD)), every }
    }

    fn is_due(&mut self) -> bool {
        let elapsed = self.began.get_or_insert_with(Instant::now).elapsed();
        let is_due = elapsed >= self.next;
        if is_due {
            self.next = self.next.saturating_add(self.every).max(elapsed);
        }
        is_due
    }
}
