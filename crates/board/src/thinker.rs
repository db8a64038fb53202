//! The engine's thread, which does one order at a time and drops it as soon as another comes.

use std::io;
use std::sync::Arc;
use std::sync::atomic::AtomicU64;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::mpsc::{self, Sender};
use std::time::Duration;

use sodan_consult::{Analysis, Job, Observer, Played, TimeControl};
use sodan_engine::review::{Judgement, assess};
use sodan_engine::{Engine, Level, Position, Purpose, Status, Tsumego};
use sodan_go::Move;

use crate::contest::Count;
use crate::protocol::Text;
use crate::table::Event;
use crate::work::{Deliberation, Finding, Order, Task};

const UPDATES: Duration = Duration::from_millis(200);

pub(crate) struct Thinker {
    orders: Sender<(u64, Option<Order>)>,
    latest: Arc<AtomicU64>,
}

impl Thinker {
    /// With no order it ponders, if its options say so.
    pub fn turn_to(&self, order: Option<Order>) {
        let _ = self.orders.send((self.latest.fetch_add(1, Relaxed) + 1, order));
    }
}

pub(crate) fn start(mut engine: Engine, events: Sender<Event>) -> io::Result<Thinker> {
    let (orders, inbox) = mpsc::channel();
    let thinker = Thinker { orders, latest: Arc::default() };
    let (latest, mut game) = (Arc::clone(&thinker.latest), None);
    std::thread::Builder::new().name("engine".into()).spawn(move || {
        for (number, order) in inbox {
            let is_stale = &|| latest.load(Relaxed) != number;
            let Some(order) = order.filter(|_: &Order| !is_stale()) else {
                engine.work(is_stale);
                continue;
            };
            if game.replace(order.work.game) != Some(order.work.game) {
                engine.new_game(order.position.game.clone());
            }
            // What was cut short is worth nothing, even if the same is asked again.
            let tell = &|finding| {
                drop((!is_stale()).then(|| events.send(Event::Found(order.work, Box::new(finding)))))
            };
            tell(carry_out(&mut engine, &order, is_stale, tell).unwrap_or_else(Finding::Failed));
        }
    })?;
    Ok(thinker)
}

fn carry_out(
    engine: &mut Engine,
    Order { work, position, clock }: &Order,
    is_stale: &dyn Fn() -> bool,
    tell: &dyn Fn(Finding),
) -> Result<Finding, String> {
    let (Position { game, color, .. }, council) = (position, &engine.options().council);
    let (rule, seed) = (council.vote.rule, council.seed);
    let deliberation = |analysis| Deliberation { analysis, rule, seed };
    let failed = |error: &dyn std::fmt::Display| format!("The council failed: {error}.");
    let mut watcher =
        Watcher { is_stale, show: Some(&|analysis| tell(Finding::Interim(deliberation(analysis)))) };
    let decided = |analysis: Analysis<Move>| {
        Finding::Decided(deliberation(analysis.clone()), Played::Move(analysis.choice))
    };
    let (level, purpose) = match work.task {
        Task::Move(level) => (level, Purpose::Play),
        Task::Advise => (Level::FULL, Purpose::Advise),
        Task::Assess => {
            return assess(engine, game, *color, &mut watcher).map(decided).map_err(|it| failed(&it));
        }
        Task::Analyse => {
            let job = Job::endless(Position { is_true_komi: true, ..position.clone() });
            return engine.analyze(job, &mut watcher).map(decided).map_err(|it| failed(&it));
        }
        Task::Judge(choice) => {
            watcher.show = None;
            return Judgement::of(engine, game, choice, &mut watcher)
                .map(Finding::Judged)
                .map_err(|it| failed(&it));
        }
        Task::Solve(stone) => {
            let tsumego = Tsumego { position: position.clone(), group: vec![stone], tries: Vec::new() };
            return engine.solve(&tsumego, is_stale).map(Finding::Solved).map_err(|it| failed(&it));
        }
        Task::Count => {
            engine.set_position(game.clone());
            let [dead, seki] = [Status::Dead, Status::Seki]
                .map(|it| engine.chains(it).into_iter().flatten().map(Text).collect());
            return Ok(Finding::Counted(Count { dead, seki }));
        }
    };
    // A lower level would show a vote at full strength, and not the one that decides.
    watcher.show.take_if(|_| level < Level::FULL);
    engine.configure(|it| it.level = level).map_err(|it| failed(&it))?;
    engine.set_position(game.clone());
    engine.set_time_control(clock.map_or(TimeControl::Unlimited, |it| it.0));
    clock.iter().for_each(|it| engine.set_time_left(*color, it.1));
    let vote = engine.choose(*color, purpose, &mut watcher);
    vote.map(|it| Finding::Decided(deliberation(it.analysis()), it.played().clone()))
        .map_err(|it| failed(&it))
}

struct Watcher<'a> {
    is_stale: &'a dyn Fn() -> bool,
    show: Option<&'a dyn Fn(Analysis<Move>)>,
}

impl Observer<Move> for Watcher<'_> {
    fn is_impatient(&mut self) -> bool {
        (self.is_stale)()
    }

    fn interval(&self) -> Option<Duration> {
        self.show.map(|_| UPDATES)
    }

    fn show(&mut self, analysis: &Analysis<Move>) {
        self.show.iter().for_each(|show| show(analysis.clone()));
    }
}
