//! A toy game, and panels that follow a script in simulated time.

use std::sync::{Arc, Mutex};
use std::time::Duration;

use sodan_consult::{
    Allowance, Candidate, Clock, Council, Flow, Game, Minute, MoveNumber, Opinion, Panel, Reporter, Request,
    RequestId, Rule, RuleName, Task, Terms,
};

/// A position is a move number, and the legal moves are the lower-case letters.
pub struct Letters;

impl Game for Letters {
    const NAME: &'static str = "letters";
    type Position = u32;
    type Move = char;

    fn move_number(position: &u32) -> MoveNumber {
        MoveNumber(*position)
    }

    fn is_legal(_: &u32, mv: &char) -> bool {
        mv.is_lowercase()
    }

    fn notation(_: &u32, mv: &char) -> String {
        mv.to_string()
    }
}

/// One opinion for each letter; `-` is none.
pub fn opinions(moves: &str) -> Vec<Option<Opinion<char>>> {
    moves.chars().map(|mv| (mv != '-').then(|| Opinion::new(Candidate::new(mv)))).collect()
}

/// The inverse of [`opinions`].
pub fn letters(opinions: &[Option<Opinion<char>>]) -> String {
    opinions.iter().map(|it| it.as_ref().map_or('-', |it| *it.choice().mv())).collect()
}

pub fn limit(milliseconds: u64) -> Terms {
    Terms { time: Some(Allowance::fixed(Duration::from_millis(milliseconds))), ..Terms::default() }
}

pub fn vote(council: &mut Council<Letters>, move_number: u32, terms: Terms) -> Minute<char> {
    council.deliberate(move_number, terms, |_| Flow::Continue).unwrap()
}

#[derive(Clone)]
pub enum Step {
    Interim(&'static str),
    Final(Vec<Option<Opinion<char>>>),
    Report(sodan_consult::Report<char>),
    Fault(&'static str),
    /// Drops the reporter, as a panic would.
    Vanish,
}

pub fn finish(moves: &str) -> Step {
    Step::Final(opinions(moves))
}

/// Steps, each so many milliseconds after its cause.
pub type Script = Vec<(u64, Step)>;

/// Simulated time, with the reports that are yet to be sent.
#[derive(Clone, Default)]
pub struct World(Arc<Mutex<State>>);

#[derive(Default)]
struct State {
    now: Duration,
    pending: Vec<(Duration, Step, Reporter<char>)>,
    log: Vec<String>,
}

impl World {
    pub fn council(&self) -> Council<Letters> {
        self.council_with(RuleName::Majority.rule())
    }

    pub fn council_with(&self, rule: Box<dyn Rule<char>>) -> Council<Letters> {
        Council::with_clock(rule, 7, Arc::new(self.clone()))
    }

    /// A panel with a script for each request in turn; the last is repeated.
    pub fn panel(&self, names: &'static str, scripts: impl Into<Vec<Script>>) -> Scripted {
        Scripted { world: self.clone(), names, scripts: scripts.into(), on_stop: vec![], reporter: None }
    }

    /// What the panels were told, and when.
    pub fn log(&self) -> Vec<String> {
        self.0.lock().unwrap().log.clone()
    }

    fn cause(&self, what: String, script: Script, reporter: &Reporter<char>) {
        let mut state = self.0.lock().unwrap();
        let now = state.now;
        state.log.push(format!("{} {what}", now.as_millis()));
        for (delay, step) in script {
            state.pending.push((now + Duration::from_millis(delay), step, reporter.clone()));
        }
        state.pending.sort_by_key(|event| event.0);
    }
}

impl Clock for World {
    fn now(&self) -> Duration {
        self.0.lock().unwrap().now
    }

    fn wait(&self, limit: Duration, receive: &mut dyn FnMut(Duration) -> bool) {
        let mut state = self.0.lock().unwrap();
        let end = state.now + limit;
        assert!(end < Duration::from_secs(600), "the council would wait for ever");
        while !receive(Duration::ZERO) {
            if state.pending.first().is_none_or(|event| event.0 > end) {
                state.now = end;
                return;
            }
            let (time, step, reporter) = state.pending.remove(0);
            state.now = time;
            match step {
                Step::Interim(moves) => reporter.interim(opinions(moves)),
                Step::Final(opinions) => reporter.finish(opinions),
                Step::Report(report) => reporter.interim(report),
                Step::Fault(reason) => reporter.fault(reason),
                Step::Vanish => {}
            }
        }
    }
}

pub struct Scripted {
    world: World,
    names: &'static str,
    scripts: Vec<Script>,
    on_stop: Script,
    reporter: Option<(RequestId, Reporter<char>)>,
}

impl Scripted {
    pub fn on_stop(mut self, delay: u64, step: Step) -> Self {
        self.on_stop.push((delay, step));
        self
    }
}

impl Panel<Letters> for Scripted {
    fn seats(&self) -> Vec<String> {
        self.names.chars().map(String::from).collect()
    }

    fn start(&mut self, request: Request<Letters>) {
        let script = if self.scripts.len() > 1 { self.scripts.remove(0) } else { self.scripts[0].clone() };
        let vanishes = script.iter().any(|(_, step)| matches!(step, Step::Vanish));
        let task: Task<char> = request.task;
        self.world.cause(format!("{} {task:?}", self.names), script, &request.reporter);
        self.reporter = (!vanishes).then_some((request.id, request.reporter));
    }

    fn stop(&mut self, id: RequestId) {
        let (running, reporter) = self.reporter.as_ref().unwrap();
        assert_eq!(id, *running);
        self.world.cause(format!("{} stop", self.names), self.on_stop.clone(), reporter);
    }
}
