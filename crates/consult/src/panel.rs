//! Panels, the requests that they get, and the reports that they send back.

use std::ops::Range;
use std::sync::Arc;
use std::sync::mpsc::Sender;
use std::time::Duration;

use serde::{Deserialize, Serialize};

use crate::{Game, Opinion};

/// Whoever fills one or more seats: ten members on one tree, say, or one outside engine.
///
/// No method may block. A panel thinks on threads of its own and answers through the request's
/// [`Reporter`].
pub trait Panel<G: Game>: Send {
    /// A name for each of its seats. Asked once, when the panel is seated.
    fn seats(&self) -> Vec<String>;

    /// Starts on a request, and reports finally when its own budget is spent or it is stopped.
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
#[non_exhaustive]
pub enum Task<M> {
    /// Search within the panel's own budget.
    Search,
    /// Carry on the last search, with a fresh budget.
    Extend,
    /// Search with no budget, until stopped: pondering and live analysis.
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
#[non_exhaustive]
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
    /// Where the answers go.
    pub reporter: Reporter<G::Move>,
}

/// Sends a panel's reports on one request. It never blocks.
///
/// Opinions come in the order of the panel's seats, as `Opinion`s or `Option<Opinion>`s. Dropping
/// every clone without a final report, as a panicking thread does, counts as a fault.
#[derive(Clone)]
pub struct Reporter<M>(Arc<Line<M>>);

impl<M> Reporter<M> {
    pub(crate) fn new(id: RequestId, seats: Range<usize>, sender: Sender<Report<M>>) -> Self {
        Self(Arc::new(Line { id, seats, sender }))
    }

    /// Reports the opinions so far.
    pub fn interim(&self, opinions: impl IntoIterator<Item = impl Into<Option<Opinion<M>>>>) {
        self.0.send(Content::Interim(self.collect(opinions)));
    }

    /// Reports the final opinions. Whatever is reported afterwards is ignored.
    pub fn finish(&self, opinions: impl IntoIterator<Item = impl Into<Option<Opinion<M>>>>) {
        self.0.send(Content::Final(self.collect(opinions)));
    }

    /// Reports that the panel has failed, so that its seats lose their ballots on this move.
    pub fn fault(&self, reason: impl Into<String>) {
        self.0.send(Content::Fault(reason.into()));
    }

    fn collect(
        &self,
        opinions: impl IntoIterator<Item = impl Into<Option<Opinion<M>>>>,
    ) -> Vec<Option<Opinion<M>>> {
        let mut opinions = opinions.into_iter();
        self.0.seats.clone().map(|_| opinions.next().and_then(Into::into)).collect()
    }
}

struct Line<M> {
    id: RequestId,
    seats: Range<usize>,
    sender: Sender<Report<M>>,
}

impl<M> Line<M> {
    fn send(&self, content: Content<M>) {
        // A council that is gone wants no reports.
        let _ = self.sender.send(Report { id: self.id, seats: self.seats.clone(), content });
    }
}

impl<M> Drop for Line<M> {
    fn drop(&mut self) {
        self.send(Content::Fault("ended without a final report".to_owned()));
    }
}

pub(crate) struct Report<M> {
    pub id: RequestId,
    pub seats: Range<usize>,
    pub content: Content<M>,
}

/// The vectors have one entry for each seat of the report.
pub(crate) enum Content<M> {
    Interim(Vec<Option<Opinion<M>>>),
    Final(Vec<Option<Opinion<M>>>),
    Fault(String),
}
