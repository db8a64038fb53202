//! Panels, the requests that they get, and the reports that they send back.

use std::ops::Range;
use std::sync::Arc;
use std::sync::mpsc::Sender;
use std::time::Duration;

use serde::{Deserialize, Serialize};

use crate::{Game, Opinion, Overview, Quota};

/// Whoever fills one or more seats: ten members on one tree, say, or one outside engine.
///
/// No method may block. A panel thinks on threads of its own and answers through the request's
/// [`Reporter`].
pub trait Panel<G: Game>: Send {
    /// A name for each of its seats. Asked once, when the panel is seated. A panel with none has no
    /// vote, and gives only an [`Overview`] at the start of each deliberation.
    fn seats(&self) -> Vec<String>;

    /// Starts on a request, and reports finally when its quota is spent or it is stopped.
    ///
    /// Any earlier request has been answered or stopped, but a stopped one may still be running.
    fn start(&mut self, request: Request<G>);

    /// Asks for the final report now. The panel may have sent it already.
    fn stop(&mut self, id: RequestId);

    /// Says that the next request belongs to another game.
    fn new_game(&mut self) {}
}

/// Tells one request from the next, so that a late answer is recognised.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct RequestId(pub(crate) u64);

/// What a panel is asked to do.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Task<M> {
    /// Search.
    Search,
    /// Carry on the last search, with a fresh quota.
    Extend,
    /// Search with no quota, until stopped: pondering and live analysis.
    Ponder,
    /// Evaluate these moves only. A panel that cannot restrict its search plays each move and
    /// searches the reply.
    Verify(Vec<M>),
}

impl<M> Task<M> {
    pub(crate) fn map<N>(&self, convert: &impl Fn(&M) -> N) -> Task<N> {
        match self {
            Self::Search => Task::Search,
            Self::Extend => Task::Extend,
            Self::Ponder => Task::Ponder,
            Self::Verify(moves) => Task::Verify(moves.iter().map(convert).collect()),
        }
    }
}

/// A task for a panel, with the way to answer it.
pub struct Request<G: Game> {
    /// What [`Panel::stop`] will name.
    pub id: RequestId,
    /// The position to think about.
    pub position: Arc<G::Position>,
    /// What to do.
    pub task: Task<G::Move>,
    /// For each of the panel's seats, whether its opinion is wanted. Others are ignored.
    pub wanted: Vec<bool>,
    /// When the council means to stop the panel, for engines that must know in advance.
    pub time: Option<Duration>,
    /// The work that each member may do.
    pub quota: Quota,
    /// Whether to forget earlier searches first.
    pub is_afresh: bool,
    /// Where the answers go.
    pub reporter: Reporter<G::Move>,
}

/// A panel's answer. A list of `Opinion`s or `Option<Opinion>`s converts into one.
#[derive(Clone, Debug)]
pub struct Report<M> {
    /// In the order of the panel's seats.
    pub opinions: Vec<Option<Opinion<M>>>,
    /// Of the council's panels, the first that gives one is heard.
    pub overview: Option<Overview<M>>,
}

impl<M, I: IntoIterator<Item: Into<Option<Opinion<M>>>>> From<I> for Report<M> {
    fn from(opinions: I) -> Self {
        Self { opinions: opinions.into_iter().map(Into::into).collect(), overview: None }
    }
}

/// Sends a panel's reports on one request. It never blocks.
///
/// Dropping every clone without a final report, as a panicking thread does, counts as a fault.
#[derive(Clone)]
pub struct Reporter<M>(Arc<Channel<M>>);

impl<M> Reporter<M> {
    pub(crate) fn new(id: RequestId, panel: usize, seats: Range<usize>, sender: Sender<Message<M>>) -> Self {
        Self(Arc::new(Channel { id, panel, seats, sender }))
    }

    /// Reports the opinions so far.
    pub fn interim(&self, report: impl Into<Report<M>>) {
        self.0.send(Ok(report.into()), false);
    }

    /// Reports the final opinions. Whatever is reported afterwards is ignored.
    pub fn finish(&self, report: impl Into<Report<M>>) {
        self.0.send(Ok(report.into()), true);
    }

    /// Reports that the panel has failed, so that its seats lose their ballots on this move.
    pub fn fault(&self, reason: impl Into<String>) {
        self.0.send(Err(reason.into()), true);
    }
}

struct Channel<M> {
    id: RequestId,
    panel: usize,
    seats: Range<usize>,
    sender: Sender<Message<M>>,
}

impl<M> Channel<M> {
    fn send(&self, content: Result<Report<M>, String>, is_last: bool) {
        // A council that is gone wants no reports.
        let _ = self.sender.send(Message {
            id: self.id,
            panel: self.panel,
            seats: self.seats.clone(),
            content,
            is_last,
        });
    }
}

impl<M> Drop for Channel<M> {
    fn drop(&mut self) {
        self.send(Err("ended without a final report".to_owned()), true);
    }
}

/// A report or a fault, on its way to the council.
pub(crate) struct Message<M> {
    pub id: RequestId,
    pub panel: usize,
    pub seats: Range<usize>,
    pub content: Result<Report<M>, String>,
    pub is_last: bool,
}
