//! The built-in members as a panel of the council, searching on a thread of their own.

use std::num::NonZeroU64;
use std::ops::ControlFlow;
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::mpsc::{self, Sender};
use std::sync::{Arc, Mutex, PoisonError};
use std::{io, thread};

use sodan_consult::{Candidate, Opinion, Panel, Request, RequestId, Task, WinProbability};
use sodan_go::Move;
use sodan_search::{Line, Search};

use crate::findings::Findings;
use crate::position::{Go, Position};

/// The moves in each member's opinion.
const CANDIDATES: usize = 5;

enum Order {
    Think(Request<Go>, Arc<AtomicBool>),
    NewGame,
    Replace(Box<Search>),
}

type Latest = Arc<Mutex<Option<Arc<Findings>>>>;

/// The player's own line to the panel, past the council.
#[derive(Clone)]
pub(crate) struct Backchannel {
    orders: Sender<Order>,
    latest: Latest,
}

impl Backchannel {
    /// The latest findings, unless they are of an earlier request.
    pub fn findings(&self, position: &Arc<Position>) -> Option<Arc<Findings>> {
        let latest = self.latest.lock().unwrap_or_else(PoisonError::into_inner).clone();
        latest.filter(|findings| Arc::ptr_eq(&findings.position, position))
    }

    /// Has the panel go on with another search, of as many members.
    pub fn replace(&self, search: Search) {
        self.send(Order::Replace(Box::new(search)));
    }

    fn send(&self, order: Order) {
        // If the thread is gone the request is dropped, which the council hears of as a fault.
        let _ = self.orders.send(order);
    }
}

pub(crate) struct BuiltIn {
    names: Vec<String>,
    pub backchannel: Backchannel,
    /// The latest request, and the flag that stops it.
    running: Option<(RequestId, Arc<AtomicBool>)>,
}

impl BuiltIn {
    /// A panel with a name for each of the search's members.
    pub fn spawn(mut search: Search, names: Vec<String>) -> io::Result<Self> {
        let (orders, inbox) = mpsc::channel();
        let latest = Latest::default();
        let backchannel = Backchannel { orders, latest: Arc::clone(&latest) };
        thread::Builder::new().name("search".into()).spawn(move || {
            for order in inbox {
                match order {
                    Order::Think(request, stop) => think(&mut search, &request, &stop, &latest),
                    Order::NewGame => search.clear(),
                    Order::Replace(other) => search = *other,
                }
            }
        })?;
        Ok(Self { names, backchannel, running: None })
    }
}

impl Panel<Go> for BuiltIn {
    fn seats(&self) -> Vec<String> {
        self.names.clone()
    }

    fn start(&mut self, request: Request<Go>) {
        let stop = Arc::new(AtomicBool::new(false));
        self.running = Some((request.id, Arc::clone(&stop)));
        self.backchannel.send(Order::Think(request, stop));
    }

    fn stop(&mut self, id: RequestId) {
        if let Some((_, stop)) = self.running.take_if(|(running, _)| *running == id) {
            stop.store(true, Relaxed);
        }
    }

    fn new_game(&mut self) {
        self.backchannel.send(Order::NewGame);
    }
}

fn think(search: &mut Search, request: &Request<Go>, stop: &AtomicBool, latest: &Latest) {
    let position = &request.position;
    let Position { game, color, playouts, .. } = &**position;
    if position.is_afresh && request.task == Task::Search {
        search.clear();
    }
    match &request.task {
        Task::Extend => {}
        Task::Verify(moves) => search.set_position(game, *color, |played| moves.contains(&played)),
        _ => search.set_position(game, *color, |played| position.allows(played)),
    }
    let playouts = playouts.filter(|_| request.task != Task::Ponder).map(NonZeroU64::get);
    let opinions = |search: &Search| -> Vec<_> {
        // A verification sees only some of the moves.
        if !matches!(request.task, Task::Verify(_)) {
            *latest.lock().unwrap_or_else(PoisonError::into_inner) =
                Some(Arc::new(Findings::of(search, position)));
        }
        (0..search.members()).map(|member| opinion(search.ranking(member, CANDIDATES))).collect()
    };
    let report = |search: &Search| {
        request.reporter.interim(opinions(search));
        ControlFlow::Continue(())
    };
    search.run(playouts, || stop.load(Relaxed), report);
    request.reporter.finish(opinions(search));
}

fn opinion(lines: Vec<Line>) -> Option<Opinion<Move>> {
    let candidates = lines.into_iter().map(|line| {
        let candidate = Candidate::new(line.first).with_visits(line.visits);
        candidate.with_value(WinProbability::clamped(line.value)).with_variation(line.variation)
    });
    Opinion::ranked(
        (0..).zip(candidates).filter(|(rank, it)| *rank == 0 || it.visits() > 0).map(|(_, it)| it),
    )
}
