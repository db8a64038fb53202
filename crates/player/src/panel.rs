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
use sodan_search::{Line, Outlook, Search};

use crate::position::{Go, Position};

/// The moves in each member's opinion.
const CANDIDATES: usize = 5;

/// The outlook that goes with the panel's latest report. Opinions have no place for it, since the
/// voting layer knows no Go.
#[derive(Clone, Default)]
pub(crate) struct LatestOutlook(Arc<Mutex<Option<Outlook>>>);

impl LatestOutlook {
    pub fn take(&self) -> Option<Outlook> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner).take()
    }

    fn set(&self, outlook: Outlook) {
        *self.0.lock().unwrap_or_else(PoisonError::into_inner) = Some(outlook);
    }
}

enum Order {
    Think(Request<Go>, Arc<AtomicBool>),
    NewGame,
}

pub(crate) struct BuiltIn {
    members: usize,
    orders: Sender<Order>,
    /// The latest request, and the flag that stops it.
    running: Option<(RequestId, Arc<AtomicBool>)>,
}

impl BuiltIn {
    pub fn spawn(
        mut search: Search,
        playouts: Option<NonZeroU64>,
        outlook: LatestOutlook,
    ) -> io::Result<Self> {
        let members = search.members();
        let (orders, inbox) = mpsc::channel();
        thread::Builder::new().name("search".into()).spawn(move || {
            for order in inbox {
                match order {
                    Order::Think(request, stop) => think(&mut search, &request, playouts, &stop, &outlook),
                    Order::NewGame => search.clear(),
                }
            }
        })?;
        Ok(Self { members, orders, running: None })
    }

    fn send(&self, order: Order) {
        // If the thread is gone the request is dropped, which the council hears of as a fault.
        let _ = self.orders.send(order);
    }
}

impl Panel<Go> for BuiltIn {
    fn seats(&self) -> Vec<String> {
        (1..=self.members).map(|number| format!("member {number}")).collect()
    }

    fn start(&mut self, request: Request<Go>) {
        let stop = Arc::new(AtomicBool::new(false));
        self.running = Some((request.id, Arc::clone(&stop)));
        self.send(Order::Think(request, stop));
    }

    fn stop(&mut self, id: RequestId) {
        if let Some((_, stop)) = self.running.take_if(|(running, _)| *running == id) {
            stop.store(true, Relaxed);
        }
    }

    fn new_game(&mut self) {
        self.send(Order::NewGame);
    }
}

fn think(
    search: &mut Search,
    request: &Request<Go>,
    playouts: Option<NonZeroU64>,
    stop: &AtomicBool,
    outlook: &LatestOutlook,
) {
    let Position { game, color } = &*request.position;
    match &request.task {
        Task::Extend => {}
        Task::Verify(moves) => search.set_position(game, *color, |played| moves.contains(&played)),
        _ => search.set_position(game, *color, |_| true),
    }
    let playouts = playouts.filter(|_| request.task != Task::Ponder).map(NonZeroU64::get);
    let opinions = |search: &Search| -> Vec<_> {
        outlook.set(search.outlook());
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
    let mut candidates = lines.into_iter().map(|line| {
        let candidate = Candidate::new(line.first).with_visits(line.visits);
        candidate.with_value(WinProbability::clamped(line.value)).with_variation(line.variation)
    });
    let choice = candidates.next()?;
    Some(Opinion::new(choice).with_runners_up(candidates.filter(|other| other.visits() > 0).collect()))
}
