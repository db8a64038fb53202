//! What the council makes of one position: the one result of every analysis.

use serde::{Deserialize, Serialize};

use crate::ballot::totals;
use crate::{Ballot, Decision, Member, Opinion};

/// A move that was searched. Its figures are the mover's.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Line<M> {
    /// The move.
    #[serde(rename = "move")]
    pub first: M,
    /// The playouts or nodes spent on it.
    pub visits: u64,
    /// The chance of winning after it.
    pub value: f32,
    /// The lead in points after it, in a game that has points.
    pub lead: f32,
    /// Its probability before any search; 0 if unknown.
    pub prior: f32,
    /// The move, and the best replies.
    pub variation: Vec<M>,
    /// As in an [`Overview`], after this move; empty unless it was asked for.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub ownership: Vec<f32>,
}

/// What a panel has found beside its members' opinions. Its figures are the mover's.
#[derive(Clone, Debug, PartialEq)]
pub struct Overview<M> {
    /// The moves, by all its members' work together, the most visited first.
    pub lines: Vec<Line<M>>,
    /// The playouts or nodes of this search.
    pub visits: u64,
    /// The chance of winning, for moves of which no member tells one.
    pub value: f32,
    /// The mean lead over the whole search.
    pub lead: f32,
    /// For each point, from 1 if it will be the mover's to -1 if it will be the opponent's.
    pub ownership: Vec<f32>,
    /// The further visits that it would take to change the choice.
    pub margin: u64,
}

/// One position's vote, candidates, lead and ownership. Its figures are those of the side to move.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Analysis<M> {
    /// The move that the rule adopts.
    pub choice: M,
    /// The chance of winning after it.
    pub value: f32,
    /// The lead in points after it.
    pub lead: f32,
    /// The mean lead over the whole search.
    pub mean_lead: f32,
    /// The playouts or nodes of this search.
    pub visits: u64,
    /// The adopted move, then those with more votes, then those with more visits.
    pub lines: Vec<Line<M>>,
    /// As in an [`Overview`]; empty in a game without points to own.
    pub ownership: Vec<f32>,
    /// Each seat's opinion and ballot.
    pub members: Vec<Member<M>>,
}

impl<M: Clone + PartialEq> Analysis<M> {
    pub(crate) fn new(choice: M, members: Vec<Member<M>>, overview: Option<&Overview<M>>) -> Self {
        let (value, mean_lead) = overview.map_or((0.5, 0.0), |it| (it.value, it.lead));
        let mut lines = overview.map(|it| it.lines.clone()).unwrap_or_default();
        // Moves that the overview lacks get the figures of the member that knows them best.
        let searched = lines.len();
        let mut named: Vec<_> =
            members.iter().flat_map(|it| &it.opinion).flat_map(Opinion::candidates).collect();
        named.sort_by_key(|it| (it.value().is_none(), u64::MAX - it.visits()));
        for candidate in named {
            let (first, visits) = (candidate.mv().clone(), candidate.visits());
            match lines.iter().position(|line| line.first == first) {
                Some(place) if place < searched => {}
                Some(place) => lines[place].visits = lines[place].visits.saturating_add(visits),
                None => lines.push(Line {
                    variation: match candidate.variation() {
                        [] => vec![first.clone()],
                        variation => variation.to_vec(),
                    },
                    first,
                    visits: visits.max(1),
                    value: candidate.value().map_or(value, |it| it.get()),
                    lead: mean_lead,
                    prior: 0.0,
                    ownership: Vec::new(),
                }),
            }
        }
        let decision = Decision::of(choice, &members);
        let tally = decision.tally();
        lines.sort_by_cached_key(|line| {
            let voted = tally.iter().position(|(mv, _)| **mv == line.first).unwrap_or(tally.len());
            (line.first != decision.mv, voted, u64::MAX - line.visits)
        });
        let adopted = lines.first().filter(|line| line.first == decision.mv);
        let all_visits = || lines.iter().map(|line| line.visits).fold(0, u64::saturating_add);
        Self {
            value: adopted.map_or(value, |line| line.value),
            lead: adopted.filter(|line| line.visits > 0).map_or(mean_lead, |line| line.lead),
            mean_lead,
            visits: overview.map_or_else(all_visits, |it| it.visits),
            ownership: overview.map(|it| it.ownership.clone()).unwrap_or_default(),
            choice: decision.mv,
            lines,
            members,
        }
    }

    /// The adopted move with the ballots.
    pub fn decision(&self) -> Decision<M> {
        Decision::of(self.choice.clone(), &self.members)
    }

    /// The weight of the ballots for a move.
    pub fn votes(&self, mv: &M) -> f64 {
        let ballots = self.members.iter().flat_map(|member| &member.ballot);
        ballots.filter(|ballot| ballot.mv() == mv).fold(0.0, |votes, ballot| votes + ballot.weight())
    }

    /// The reply to `played` that the council expects, and so ponders on, as in Ito's Monju.
    ///
    /// Each member whose variation after `played` names a reply that `is_legal` votes for it, with its
    /// ballot's weight. A tie goes to the earlier seat.
    pub fn expected_reply(&self, played: &M, is_legal: impl Fn(&M) -> bool) -> Option<M> {
        let vote = |member: &Member<M>| {
            let line = member.opinion.as_ref()?.candidates().find(|it| it.mv() == played)?;
            let reply = line.variation().get(1).filter(|it| is_legal(it))?;
            Some(Ballot::new(reply.clone(), member.ballot.as_ref().map_or(0.0, Ballot::weight)))
        };
        let votes: Vec<_> = self.members.iter().filter_map(vote).collect();
        // Of equals, `max_by` takes the last.
        totals(votes.iter()).into_iter().rev().max_by(|a, b| a.1.total_cmp(&b.1)).map(|it| it.0.clone())
    }

    /// The same analysis with its moves in another form, such as text for JSON.
    pub fn map<N>(&self, convert: impl Fn(&M) -> N) -> Analysis<N> {
        let line =
            |&Line { ref first, visits, value, lead, prior, ref variation, ref ownership }: &Line<M>| {
                let (first, variation) = (convert(first), variation.iter().map(&convert).collect());
                Line { first, visits, value, lead, prior, variation, ownership: ownership.clone() }
            };
        Analysis {
            choice: convert(&self.choice),
            value: self.value,
            lead: self.lead,
            mean_lead: self.mean_lead,
            visits: self.visits,
            lines: self.lines.iter().map(line).collect(),
            ownership: self.ownership.clone(),
            members: self.members.iter().map(|member| member.map(&convert)).collect(),
        }
    }
}
