//! Live analysis, as Leela Zero and KataGo stream it.

mod query;

use std::fmt::Write;
use std::thread;
use std::time::Duration;

use sodan_consult::{Analysis, Job, Line, Observer};
use sodan_engine::Purpose;
use sodan_go::{Move, Size};
use sodan_gtp::{Command, Exchange};

use self::query::Query;
use super::arguments::{Reply, done, joined};
use super::session::{Session, is_called_off};
use super::{graphics, moves};
use crate::katago::score_deviation;

/// Sabaki takes the highest win rate for the position's, so a move with no vote is shown only if it
/// has this share of the most visits.
const SHOWN_SHARE: f64 = 0.03;

/// How the numbers are written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Dialect {
    /// Chances are whole numbers to 10000.
    Leela,
    /// Chances are from 0 to 1.
    Kata,
}

impl Dialect {
    /// Streams until the client sends something else.
    pub fn analyze(self, session: &mut Session, command: &Command, exchange: &mut Exchange<'_>) -> Reply {
        let mut stream = self.open(session, command, exchange, Exchange::should_yield)?;
        if !stream.is_impatient() {
            let position = stream.query.position.clone();
            // Stopped before its first report, the council has no vote; none is needed.
            let _ = session.engine.analyze(Job::endless(position), &mut stream);
        }
        // The search ends by itself before its counters overflow, but the reply must stay open.
        while !stream.is_impatient() {
            thread::sleep(Duration::from_millis(10));
        }
        done()
    }

    /// Streams while a move is chosen, and plays it.
    pub fn genmove(self, session: &mut Session, command: &Command, exchange: &mut Exchange<'_>) -> Reply {
        if Query::parse(command, session.engine.game())?.position.fences.iter().any(|it| it.plies > 0) {
            return Err("avoid, allow and region are for analysis only".into());
        }
        let mut stream = self.open(session, command, exchange, is_called_off)?;
        Ok(format!(
            "play {}",
            moves::choose(session, stream.query.position.color, Purpose::Play, &mut stream)?
        ))
    }

    /// Checks the command, and begins its reply.
    fn open<'a, 'b>(
        self,
        session: &Session,
        command: &Command,
        exchange: &'a mut Exchange<'b>,
        is_over: fn(&Exchange<'b>) -> bool,
    ) -> Result<Stream<'a, 'b>, String> {
        let query = Query::parse(command, session.engine.game())?;
        session.engine.game().check(query.position.color, Move::Pass).map_err(|error| error.to_string())?;
        exchange.stream("");
        Ok(Stream { dialect: self, query, size: session.engine.game().size(), exchange, is_over })
    }

    fn chance(self, chance: f32) -> String {
        match self {
            Self::Leela => format!("{:.0}", chance * 10_000.0),
            Self::Kata => format!("{chance:.4}"),
        }
    }
}

struct Stream<'a, 'b> {
    dialect: Dialect,
    query: Query,
    size: Size,
    exchange: &'a mut Exchange<'b>,
    is_over: fn(&Exchange<'b>) -> bool,
}

impl Observer<Move> for Stream<'_, '_> {
    fn is_impatient(&mut self) -> bool {
        (self.is_over)(self.exchange)
    }

    fn interval(&self) -> Option<Duration> {
        Some(self.query.interval)
    }

    fn show(&mut self, analysis: &Analysis<Move>) {
        let update = self.update(analysis);
        self.exchange.stream(&update);
    }
}

impl Stream<'_, '_> {
    fn update(&self, analysis: &Analysis<Move>) -> String {
        let candidates = &analysis.lines;
        let most = candidates.iter().map(|line| line.visits).max().unwrap_or(0);
        let is_shown = |&(order, line): &(usize, &Line<Move>)| {
            let is_visited = line.visits > 0 && line.visits as f64 >= SHOWN_SHARE * most as f64;
            order < self.query.min_moves.max(1) || is_visited || analysis.votes(&line.first) > 0.0
        };
        let shown = candidates.iter().enumerate().filter(is_shown).take(self.query.max_moves.max(1));
        let infos = shown.enumerate().map(|(order, (_, line))| self.info(order, line, analysis));
        let mut update = joined(infos, " ");
        // Writing to a `String` cannot fail.
        if self.query.root_info {
            let visits: u64 = candidates.iter().map(|line| line.visits).sum();
            let (value, lead) = (self.dialect.chance(analysis.value), analysis.lead);
            let _ = write!(
                update,
                " rootInfo visits {visits} winrate {value} scoreMean {lead:.2} scoreLead {lead:.2}"
            );
        }
        if self.query.ownership {
            let rows = graphics::ownership_rows(self.size, &analysis.ownership, 1.0);
            let _ = write!(update, " ownership {}", joined(rows, " "));
        }
        update
    }

    fn info(&self, order: usize, line: &Line<Move>, analysis: &Analysis<Move>) -> String {
        let Line { first, visits, lead, .. } = line;
        let (value, prior) = (self.dialect.chance(line.value), self.dialect.chance(line.prior));
        // Lizzie reads the lead under the name that KataGo first gave it.
        let mean = match self.dialect {
            Dialect::Kata => {
                format!(" scoreMean {lead:.2} scoreStdev {:.2}", score_deviation(&analysis.ownership))
            }
            Dialect::Leela => String::new(),
        };
        format!(
            "info move {first} visits {visits} winrate {value} prior {prior}{mean} scoreLead {lead:.2} \
             votes {} order {order} pv {}",
            graphics::votes(analysis.votes(first)),
            joined(&line.variation, " ")
        )
    }
}
