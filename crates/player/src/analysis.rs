//! What the council makes of one position, during a vote or after it.

use std::sync::Arc;

use sodan_consult::{Decision, Opinion};
use sodan_go::{Color, Move};
use sodan_search::{Line, Outlook};

use crate::findings::Findings;

/// One position's ballots, candidates, lead and ownership. All values are the mover's.
#[derive(Clone, Debug)]
pub(crate) struct Analysis {
    /// The side to move.
    pub color: Color,
    /// Each seat's opinion.
    pub opinions: Vec<Option<Opinion<Move>>>,
    /// The adopted move, and each seat's ballot.
    pub decision: Decision<Move>,
    pub findings: Arc<Findings>,
}

impl Analysis {
    /// Every move that was searched, by all members' playouts together: the adopted one first, then
    /// those with more votes, then with more visits.
    pub fn candidates(&self) -> Vec<&Line> {
        let tally = self.decision.tally();
        let place = |line: &&Line| {
            let voted = tally.iter().position(|(played, _)| **played == line.first);
            (line.first != *self.decision.mv(), voted.unwrap_or(tally.len()))
        };
        let mut lines: Vec<_> = self.findings.lines.iter().collect();
        lines.sort_by_key(place);
        lines
    }

    /// How the playouts through a move have gone.
    pub fn line(&self, played: Move) -> Option<&Line> {
        self.findings.lines.iter().find(|line| line.first == played)
    }

    /// The chance of winning after the adopted move.
    pub fn value(&self) -> f32 {
        self.line(*self.decision.mv()).map_or(0.5, |line| line.value)
    }

    /// The lead in points after the adopted move.
    pub fn lead(&self) -> f32 {
        self.line(*self.decision.mv()).map_or(self.outlook().lead(self.color), |line| line.lead)
    }

    /// Who owns each point, and the number of playouts.
    pub fn outlook(&self) -> &Outlook {
        &self.findings.outlook
    }

    /// The weight of the ballots for a move.
    pub fn votes(&self, played: Move) -> f64 {
        let ballots = self.decision.ballots().iter().flatten();
        ballots.filter(|ballot| *ballot.mv() == played).fold(0.0, |votes, ballot| votes + ballot.weight())
    }

    /// Whether the adopted move has less than two thirds of the votes.
    pub fn is_split(&self) -> bool {
        let all: f64 = self.decision.ballots().iter().flatten().map(|ballot| ballot.weight()).sum();
        3.0 * self.votes(*self.decision.mv()) < 2.0 * all
    }
}
