//! The one state that all tabs show, and the loop that feeds it events.

mod commands;
mod games;
mod plan;
mod play;
mod shelf;
#[cfg(test)]
mod tests;
mod view;

use std::sync::Arc;
use std::sync::mpsc::{Receiver, RecvTimeoutError};
use std::time::{Duration, Instant};

use serde_json::Value;
use sodan_engine::Level;
use sodan_go::{Color, Move, Rules, Vertex};
use sodan_records::NodeId;
use tokio::sync::{oneshot, watch};

use self::shelf::Shelf;
use crate::error::Outcome;
use crate::protocol::Request;
use crate::store::{Name, Store};
use crate::study::Study;
use crate::thinker::Thinker;
use crate::work::{Deliberation, Finding, Work};

const TICK: Duration = Duration::from_millis(250);
/// The cursor, the clock and the council's findings are saved so soon. Moves and edits are at once.
const SAVE_WITHIN: Duration = Duration::from_secs(1);

pub(crate) enum Event {
    Asked(Box<Message>, oneshot::Sender<Outcome<Value>>),
    TabOpened,
    TabClosed,
    Found(Work, Box<Finding>),
}

pub(crate) enum Message {
    Request(Request),
    /// A file's bytes.
    Record(Vec<u8>),
}

/// The JSON of the record, the status and the council. A tab is sent those that have changed.
pub(crate) type Views = [Arc<str>; 3];

pub(crate) struct Table {
    store: Store,
    /// Of new games, by the options.
    level: Level,
    rules: Option<Rules>,
    /// Counts the games that have been on the board.
    game: u32,
    tabs: usize,
    open: Open,
}

/// The game on the board.
struct Open {
    name: Name,
    study: Study,
    shelf: Shelf,
    /// At first only of a record, so that a finished game leaves the processor at rest.
    is_analysing: bool,
    is_reviewing: bool,
    /// The move that was last tried, which is measured even without analysis.
    tried: Option<NodeId>,
    /// A stone whose life is asked about, at each position that is shown.
    tsumego: Option<(Color, Vertex)>,
    consultation: Consultation,
    /// What the engine could not do, which is not asked again before the next command.
    failure: Option<(Work, String)>,
    /// For how long there have been changes to save.
    unsaved: Option<Duration>,
    save_error: Option<String>,
    /// The record's view, until it changes.
    record: Option<Arc<str>>,
}

/// On the person's present move.
#[derive(Default)]
struct Consultation {
    wants_hint: bool,
    ballot: Option<Move>,
    /// The council's vote, and what it would play.
    advice: Option<(Deliberation, Move)>,
}

impl Open {
    fn new(name: Name, study: Study) -> Self {
        Self {
            name,
            is_analysing: study.contest.is_none(),
            study,
            shelf: Shelf::default(),
            is_reviewing: false,
            tried: None,
            tsumego: None,
            consultation: Consultation::default(),
            failure: None,
            unsaved: None,
            save_error: None,
            record: None,
        }
    }

    /// Notes a change to the record's view, which is also to be saved.
    fn touch(&mut self) {
        self.record = None;
        self.unsaved.get_or_insert_default();
    }
}

impl Table {
    /// Lets time pass. Clocks stand still while no tab shows them.
    pub fn advance(&mut self, time: Duration) {
        if self.tabs > 0 {
            self.run_clock(time);
        }
        if self.open.unsaved.as_mut().is_some_and(|age| {
            *age += time;
            *age >= SAVE_WITHIN
        }) {
            let _ = self.save();
        }
    }

    /// A failure is shown, and saving is tried again.
    fn save(&mut self) -> Outcome {
        let saved = self.store.write(&self.open.name, &self.open.study.stored());
        (self.open.unsaved, self.open.save_error) =
            (saved.is_err().then_some(Duration::ZERO), saved.clone().err());
        saved
    }
}

pub(crate) fn run(
    mut table: Table,
    events: &Receiver<Event>,
    thinker: &Thinker,
    views: &watch::Sender<Views>,
) {
    let (mut ordered, mut then) = (None, Instant::now());
    loop {
        let event = events.recv_timeout(TICK);
        // Whole milliseconds, so that none are lost. A longer gap is a machine that slept.
        let passed = Duration::from_millis(then.elapsed().as_millis() as u64);
        then += passed;
        table.advance(passed.min(8 * TICK));
        let mut answer = None;
        match event {
            Ok(Event::Asked(message, asker)) => answer = Some((table.obey(*message), asker)),
            Ok(Event::TabOpened) => table.tabs += 1,
            Ok(Event::TabClosed) => table.tabs -= 1,
            Ok(Event::Found(work, finding)) if ordered == Some(work) => {
                ordered.take_if(|_| !matches!(*finding, Finding::Interim(_)));
                table.take_in(work, *finding);
                ordered.is_none().then(|| thinker.turn_to(None));
            }
            Ok(Event::Found(..)) | Err(RecvTimeoutError::Timeout) => {}
            Err(RecvTimeoutError::Disconnected) => return,
        }
        let wanted = table.wanted();
        if wanted != ordered {
            ordered = wanted;
            thinker.turn_to(wanted.and_then(|work| table.order(work)));
        }
        let new = table.views();
        views.send_if_modified(|old| std::mem::replace(old, new.clone()) != new);
        // After the views, so that a tab has the new state by the time that it hears.
        if let Some((outcome, asker)) = answer {
            let _ = asker.send(outcome);
        }
    }
}
