//! A panel whose player thinks on a thread of its own, and is replaced whenever it fails.

use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::mpsc::{self, Receiver, Sender};
use std::sync::{Arc, OnceLock};
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};

use crate::{Game, Panel, Report, Request, RequestId, Task};

/// Whoever thinks for a [`Worker`]: built-in members, or one outside engine, which a drop must end.
pub trait Player<G: Game>: Send + 'static {
    /// Thinks about the request. It may block, but must look at
    /// `signal` every few tens of milliseconds. It may send interim reports, and no others.
    ///
    /// # Errors
    /// With what went wrong, for the log. The player is then dropped, and another started.
    fn think(&mut self, request: &Request<G>, signal: &Signal) -> Result<Report<G::Move>, String>;

    /// Says that the next request belongs to another game.
    fn new_game(&mut self) {}
}

/// What the council now wants of a thinking [`Player`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Order {
    /// Think on.
    Continue,
    /// Answer now, if the engine can be hurried.
    Stop,
    /// Give up: the engine has hung, or its answer is no longer awaited.
    Abandon,
}

/// The state of one request.
#[derive(Debug)]
pub struct Signal {
    patience: Duration,
    /// Since when an answer is owed. Pondering owes none until it is stopped.
    due: OnceLock<Instant>,
    stopped: AtomicBool,
    abandoned: AtomicBool,
}

impl Signal {
    /// What to do now.
    pub fn order(&self) -> Order {
        if self.abandoned.load(Relaxed) || self.due.get().is_some_and(|due| due.elapsed() > self.patience) {
            Order::Abandon
        } else if self.stopped.load(Relaxed) {
            Order::Stop
        } else {
            Order::Continue
        }
    }
}

enum Mail<G: Game> {
    Think(Request<G>, Arc<Signal>),
    NewGame,
}

/// A panel that is filled by one [`Player`] after another.
///
/// An engine that crashes, hangs, talks nonsense, proposes an illegal move or is still thinking
/// when the next request comes loses that ballot, and is started again.
pub struct Worker<G: Game> {
    names: Vec<String>,
    patience: Duration,
    worker: Option<(Sender<Mail<G>>, JoinHandle<()>)>,
    latest: Option<(RequestId, Arc<Signal>)>,
}

impl<G: Game> Worker<G> {
    /// Calls `launch` for the first engine now, and for each later one on the seat's own thread.
    ///
    /// An engine has hung if it takes `patience` longer than the time that it is given.
    ///
    /// # Errors
    /// If the first engine, or the thread, cannot start.
    pub fn start<A: Player<G>>(
        names: Vec<String>,
        patience: Duration,
        mut launch: impl FnMut() -> Result<A, String> + Send + 'static,
    ) -> Result<Self, String> {
        let first = launch()?;
        let (mailbox, inbox) = mpsc::channel();
        let worker = thread::Builder::new().name("seat".into()).spawn(move || serve(&inbox, first, launch));
        let worker = worker.map_err(|error| format!("cannot start a thread: {error}"))?;
        Ok(Self { names, patience, worker: Some((mailbox, worker)), latest: None })
    }

    fn send(&self, mail: Mail<G>) {
        // If the thread is gone the request is dropped, which the council hears of as a fault.
        if let Some((mailbox, _)) = &self.worker {
            let _ = mailbox.send(mail);
        }
    }

    fn abandon(&mut self) {
        if let Some((_, signal)) = self.latest.take() {
            signal.abandoned.store(true, Relaxed);
        }
    }
}

fn serve<G: Game, A: Player<G>>(
    inbox: &Receiver<Mail<G>>,
    first: A,
    mut launch: impl FnMut() -> Result<A, String>,
) {
    let mut player = Some(first);
    for mail in inbox {
        let (request, signal) = match mail {
            Mail::Think(_, signal) if signal.abandoned.load(Relaxed) => continue,
            Mail::Think(request, signal) => (request, signal),
            Mail::NewGame => {
                player.iter_mut().for_each(A::new_game);
                continue;
            }
        };
        let running = player.take().map_or_else(&mut launch, Ok);
        // An engine that takes longer to start than a move lasts must not be given up for that.
        if signal.order() == Order::Abandon {
            request.reporter.fault(running.as_ref().err().map_or("was still starting", String::as_str));
            player = running.ok();
            continue;
        }
        let answer = running.and_then(|mut running| Ok((running.think(&request, &signal)?, running)));
        match answer {
            Ok((report, running)) => {
                // An engine that proposes an illegal move has lost track of the game.
                let is_sound = report
                    .opinions
                    .iter()
                    .flatten()
                    .all(|it| G::is_legal(&request.position, it.choice().mv()));
                request.reporter.finish(report);
                player = is_sound.then_some(running);
            }
            Err(reason) => request.reporter.fault(reason),
        }
        // On the opponent's time, unless the seat is closing or has its next request already.
        if player.is_none() && !signal.abandoned.load(Relaxed) {
            player = launch().ok();
        }
    }
}

impl<G: Game> Panel<G> for Worker<G> {
    fn seats(&self) -> Vec<String> {
        self.names.clone()
    }

    fn start(&mut self, request: Request<G>) {
        self.abandon();
        let signal = Arc::new(Signal {
            patience: self.patience.saturating_add(request.time.unwrap_or_default()),
            due: if request.task == Task::Ponder { OnceLock::new() } else { Instant::now().into() },
            stopped: AtomicBool::new(false),
            abandoned: AtomicBool::new(false),
        });
        self.latest = Some((request.id, Arc::clone(&signal)));
        self.send(Mail::Think(request, signal));
    }

    fn stop(&mut self, id: RequestId) {
        if let Some((_, signal)) = self.latest.as_ref().filter(|(latest, _)| *latest == id) {
            signal.due.get_or_init(Instant::now);
            signal.stopped.store(true, Relaxed);
        }
    }

    fn new_game(&mut self) {
        self.send(Mail::NewGame);
    }
}

/// Waits until the engine is gone.
impl<G: Game> Drop for Worker<G> {
    fn drop(&mut self) {
        self.abandon();
        if let Some((mailbox, worker)) = self.worker.take() {
            drop(mailbox);
            let _ = worker.join();
        }
    }
}
