//! A seat for an outside engine of any game, which replaces the engine whenever it fails.

use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::mpsc::{self, Receiver, Sender};
use std::sync::{Arc, OnceLock};
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};

use crate::{Game, Opinion, Panel, Request, RequestId, Task};

/// One running engine, in whatever protocol it speaks. Dropping it must end the engine.
pub trait Adviser<G: Game>: Send + 'static {
    /// Brings the engine to the request's position and asks it. It may block, but must look at
    /// `summons` every few tens of milliseconds. It may send interim reports, and no others.
    ///
    /// # Errors
    /// With what went wrong, for the log. The adviser is then dropped, and another started.
    fn think(&mut self, request: &Request<G>, summons: &Summons) -> Result<Option<Opinion<G::Move>>, String>;

    /// Says that the next request belongs to another game.
    fn new_game(&mut self) {}
}

/// What the council now wants of a thinking [`Adviser`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Cue {
    /// Think on.
    Continue,
    /// Answer now, if the engine can be hurried.
    Stop,
    /// Give up: the engine has hung, or its answer is no longer awaited.
    Abandon,
}

/// The state of one request.
#[derive(Debug)]
pub struct Summons {
    patience: Duration,
    /// Since when an answer is owed. Pondering owes none until it is stopped.
    due: OnceLock<Instant>,
    stopped: AtomicBool,
    abandoned: AtomicBool,
}

impl Summons {
    /// What to do now.
    pub fn cue(&self) -> Cue {
        if self.abandoned.load(Relaxed) || self.due.get().is_some_and(|due| due.elapsed() > self.patience) {
            Cue::Abandon
        } else if self.stopped.load(Relaxed) {
            Cue::Stop
        } else {
            Cue::Continue
        }
    }
}

enum Order<G: Game> {
    Think(Request<G>, Arc<Summons>),
    NewGame,
}

/// A panel of one seat, filled by one [`Adviser`] after another.
///
/// An engine that crashes, hangs, talks nonsense, proposes an illegal move or is still thinking
/// when the next request comes loses that ballot, and is started again.
pub struct Outside<G: Game> {
    name: String,
    patience: Duration,
    worker: Option<(Sender<Order<G>>, JoinHandle<()>)>,
    latest: Option<(RequestId, Arc<Summons>)>,
}

impl<G: Game> Outside<G> {
    /// Calls `launch` for the first engine now, and for each later one on the seat's own thread.
    ///
    /// An engine has hung if it takes `patience` longer than the time that it is given.
    ///
    /// # Errors
    /// If the first engine, or the thread, cannot start.
    pub fn start<A: Adviser<G>>(
        name: impl Into<String>,
        patience: Duration,
        mut launch: impl FnMut() -> Result<A, String> + Send + 'static,
    ) -> Result<Self, String> {
        let (name, first) = (name.into(), launch()?);
        let (orders, inbox) = mpsc::channel();
        let worker = thread::Builder::new().name("seat".into()).spawn(move || serve(&inbox, first, launch));
        let worker = worker.map_err(|error| format!("cannot start a thread: {error}"))?;
        Ok(Self { name, patience, worker: Some((orders, worker)), latest: None })
    }

    fn send(&self, order: Order<G>) {
        // If the thread is gone the request is dropped, which the council hears of as a fault.
        if let Some((orders, _)) = &self.worker {
            let _ = orders.send(order);
        }
    }

    fn abandon(&mut self) {
        if let Some((_, summons)) = self.latest.take() {
            summons.abandoned.store(true, Relaxed);
        }
    }
}

fn serve<G: Game, A: Adviser<G>>(
    inbox: &Receiver<Order<G>>,
    first: A,
    mut launch: impl FnMut() -> Result<A, String>,
) {
    let mut adviser = Some(first);
    for order in inbox {
        let (request, summons) = match order {
            Order::Think(_, summons) if summons.abandoned.load(Relaxed) => continue,
            Order::Think(request, summons) => (request, summons),
            Order::NewGame => {
                adviser.iter_mut().for_each(A::new_game);
                continue;
            }
        };
        let running = adviser.take().map_or_else(&mut launch, Ok);
        // An engine that takes longer to start than a move lasts must not be given up for that.
        if summons.cue() == Cue::Abandon {
            request.reporter.fault(running.as_ref().err().map_or("was still starting", String::as_str));
            adviser = running.ok();
            continue;
        }
        let answer = running.and_then(|mut running| Ok((running.think(&request, &summons)?, running)));
        match answer {
            Ok((opinion, running)) => {
                // An engine that proposes an illegal move has lost track of the game.
                let is_sound =
                    opinion.as_ref().is_none_or(|it| G::is_legal(&request.position, it.choice().mv()));
                request.reporter.finish([opinion]);
                adviser = is_sound.then_some(running);
            }
            Err(reason) => request.reporter.fault(reason),
        }
        // On the opponent's time, unless the seat is closing or has its next request already.
        if adviser.is_none() && !summons.abandoned.load(Relaxed) {
            adviser = launch().ok();
        }
    }
}

impl<G: Game> Panel<G> for Outside<G> {
    fn seats(&self) -> Vec<String> {
        vec![self.name.clone()]
    }

    fn start(&mut self, request: Request<G>) {
        self.abandon();
        let summons = Arc::new(Summons {
            patience: self.patience.saturating_add(request.time.unwrap_or_default()),
            due: if request.task == Task::Ponder { OnceLock::new() } else { Instant::now().into() },
            stopped: AtomicBool::new(false),
            abandoned: AtomicBool::new(false),
        });
        self.latest = Some((request.id, Arc::clone(&summons)));
        self.send(Order::Think(request, summons));
    }

    fn stop(&mut self, id: RequestId) {
        if let Some((_, summons)) = self.latest.as_ref().filter(|(latest, _)| *latest == id) {
            summons.due.get_or_init(Instant::now);
            summons.stopped.store(true, Relaxed);
        }
    }

    fn new_game(&mut self) {
        self.send(Order::NewGame);
    }
}

/// Waits until the engine is gone.
impl<G: Game> Drop for Outside<G> {
    fn drop(&mut self) {
        self.abandon();
        if let Some((orders, worker)) = self.worker.take() {
            drop(orders);
            let _ = worker.join();
        }
    }
}
