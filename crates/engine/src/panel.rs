//! The built-in members as a panel of the council: requests in, reports out.

use std::time::Duration;

use sodan_consult::{
    Candidate, Opinion, Order, Overview, Player, Report, Request, SeatingError, Signal, Task, WinProbability,
    Worker,
};
use sodan_go::Move;
use sodan_search::{Line, Member, Outlook, Position, Resources, Search, Supervisor, View};

use crate::Go;

/// The moves in each member's opinion.
const CANDIDATES: usize = 5;
/// Enough to tell whether a game is over or hopeless.
const SCOUT_PLAYOUTS: u64 = 100;

pub(crate) fn start(
    names: Vec<String>,
    members: Vec<Member>,
    resources: Resources,
) -> Result<Worker<Go>, SeatingError> {
    let launch = move || Search::new(members.clone(), resources).map(Members).map_err(|it| it.to_string());
    Worker::start(names, Duration::MAX, launch).map_err(SeatingError::Members)
}

/// For a council with no built-in member: a short search that has no seat, and gives the overview
/// unless an engine before it does.
pub(crate) fn scout(member: Member) -> Result<Worker<Go>, SeatingError> {
    start(Vec::new(), vec![member], Resources { tree_bytes: 1 << 20, ..Resources::default() })
}

struct Members(Search);

impl Player<Go> for Members {
    fn think(&mut self, request: &Request<Go>, signal: &Signal) -> Result<Report<Move>, String> {
        let Self(search) = self;
        if request.is_afresh {
            search.clear();
        }
        if matches!(request.task, Task::Search | Task::Ponder) {
            search.set_position(&request.position);
        }
        let assignment = Assignment { request, signal };
        search.run(&assignment);
        Ok(assignment.summary(search.view()))
    }

    fn new_game(&mut self) {
        self.0.forget();
    }
}

/// A request, as the search sees it.
struct Assignment<'a> {
    request: &'a Request<Go>,
    signal: &'a Signal,
}

impl Assignment<'_> {
    fn is_scout(&self) -> bool {
        self.request.wanted.is_empty()
    }

    fn summary(&self, view: View<'_>) -> Report<Move> {
        let rankings = view.rankings(CANDIDATES, |played| self.only().is_none_or(|it| it.contains(&played)));
        let opinions = rankings.into_iter().take(self.request.wanted.len()).map(opinion).collect();
        let (Position { game, color, .. }, outlook) = (&*self.request.position, view.outlook());
        let (lines, outlooks) = (view.pooled(), view.outlooks());
        let map =
            |outlook: &Outlook| game.size().vertices().map(|it| outlook.ownership(it, *color)).collect();
        let line = |Line { first, visits, value, lead, prior, variation }| {
            let ownership = outlooks.iter().find(|it| it.0 == first).map(|it| map(&it.1)).unwrap_or_default();
            sodan_consult::Line { first, visits, value, lead, prior, variation, ownership }
        };
        let overview = Overview {
            value: lines[0].value,
            lines: lines.into_iter().filter(|_| !self.is_scout()).map(line).collect(),
            visits: outlook.playouts(),
            lead: outlook.lead(*color),
            ownership: map(&outlook),
            margin: if self.is_scout() { 0 } else { view.margin() },
        };
        Report { opinions, overview: Some(overview) }
    }
}

impl Supervisor for Assignment<'_> {
    fn playouts(&self) -> Option<u64> {
        if self.is_scout() { Some(SCOUT_PLAYOUTS) } else { self.request.quota.work.map(u64::from) }
    }

    fn wants(&self, seat: usize) -> bool {
        self.is_scout() || self.request.wanted[seat]
    }

    fn only(&self) -> Option<&[Move]> {
        if let Task::Verify(moves) = &self.request.task { Some(moves) } else { None }
    }

    fn is_enough(&self, margin: u64, left: u64) -> bool {
        !self.is_scout() && self.request.quota.is_enough(margin, left)
    }

    fn is_stopped(&self) -> bool {
        self.signal.order() != Order::Continue
    }

    fn report(&self, view: View<'_>) {
        self.request.reporter.interim(self.summary(view));
    }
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
