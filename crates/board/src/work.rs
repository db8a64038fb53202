//! What the table wants of the engine, and what comes back.

use serde_json::{Value, json};
use sodan_consult::{
    Analysis, Ballot, Candidate, Member, MoveNumber, Opinion, Played, Procedure, Remaining, Rule, RuleName,
    Sitting, TimeControl, WinProbability,
};
use sodan_engine::review::{Judgement, Vote};
use sodan_engine::{Level, Outcome, Position, Solution, page};
use sodan_go::{Move, Vertex};
use sodan_records::NodeId;

use crate::contest::Count;
use crate::note::Tally;
use crate::protocol::Text;

/// The rules that need neither a further round nor the earlier votes.
const PLAIN_RULES: [RuleName; 6] = [
    RuleName::MajorityPooled,
    RuleName::Majority,
    RuleName::MajorityRandom,
    RuleName::Optimistic,
    RuleName::Pooled,
    RuleName::PooledValues,
];

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Task {
    /// The opponent's move.
    Move(Level),
    /// The same for the person's side.
    Advise,
    Count,
    /// A search that can be compared with others.
    Assess,
    /// Measures the move that led here against this choice.
    Judge(Move),
    /// Life and death of the group on this point.
    Solve(Vertex),
    /// Until something else is wanted.
    Analyse,
}

/// Two that are equal ask the same.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Work {
    pub game: u32,
    pub edition: u32,
    pub node: NodeId,
    pub task: Task,
}

pub(crate) struct Order {
    pub work: Work,
    pub position: Position,
    /// The mover's.
    pub clock: Option<(TimeControl, Remaining)>,
}

pub(crate) enum Finding {
    /// A vote that goes on.
    Interim(Deliberation),
    /// A vote that has ended, and what the council would do.
    Decided(Deliberation, Played<Move>),
    Counted(Count),
    Judged(Judgement),
    Solved(Solution),
    Failed(String),
}

/// A vote, with the rule that decided it.
#[derive(Clone)]
pub(crate) struct Deliberation {
    pub analysis: Analysis<Move>,
    pub rule: RuleName,
    pub seed: u64,
}

impl Deliberation {
    /// With up to a `few` candidates, unless more have a ballot.
    pub fn vote(&self, position: &Position, few: usize) -> Vote {
        Vote::with_runners_up(&position.game, position.color, &self.analysis, few, 1)
    }

    /// The same with a ballot of the person's own, which has the value that the members found for its move.
    pub fn joined(mut self, position: &Position, ballot: Move, weight: u8) -> Self {
        let mut candidate = Candidate::new(ballot);
        if let Some(line) = self.analysis.lines.iter().find(|it| it.first == ballot && it.visits > 0) {
            candidate = candidate.with_value(WinProbability::clamped(line.value)).with_visits(line.visits);
        }
        let (opinion, ballot) = (Some(Opinion::new(candidate)), Some(Ballot::new(ballot, weight.into())));
        self.analysis.members.push(Member { name: "you".into(), opinion, ballot, fault: None });
        // Variable ballots have their weights already.
        self.rule = if PLAIN_RULES.contains(&self.rule) { self.rule } else { RuleName::Majority };
        self.analysis.choice = self.choice_by(self.rule, position).unwrap_or(self.analysis.choice);
        self
    }

    pub fn tally(&self, position: &Position, yours: Option<Move>) -> Tally {
        let other = |(rule, choice): (RuleName, Move)| {
            (choice != self.analysis.choice).then(|| (rule.to_string(), Text(choice)))
        };
        Tally {
            ballots: self
                .analysis
                .decision()
                .tally()
                .into_iter()
                .map(|(&it, weight)| (Text(it), weight))
                .collect(),
            others: self.by_rule(position).filter_map(other).collect(),
            yours: yours.map(Text),
        }
    }

    /// A `Council` of `types.d.ts`.
    pub fn view(&self, node: NodeId, position: &Position, few: usize, is_final: bool) -> Value {
        let (vote, size) = (self.vote(position, few), position.game.size());
        let member = |Member { name, opinion, ballot, fault }: &Member<Move>| {
            let choice = opinion.as_ref().map(Opinion::choice).map(|it| {
                json!({"point": page::point(*it.mv(), size), "chance": it.value().map(WinProbability::get)})
            });
            json!({"name": name, "choice": choice, "weight": ballot.as_ref().map(Ballot::weight), "fault": fault.as_ref().map(ToString::to_string)})
        };
        json!({
            "node": node.number(),
            "final": is_final,
            "vote": page::vote(&vote, &position.game),
            "standing": page::standing(vote.standing),
            "ownership": page::ownership(&vote),
            "visits": self.analysis.lines.iter().map(|it| it.visits).fold(0, u64::saturating_add),
            "members": self.analysis.members.iter().map(member).collect::<Vec<_>>(),
            "rule": self.rule.to_string(),
            "rules": self.by_rule(position).map(|(rule, it)| json!([rule.to_string(), page::point(it, size)])).collect::<Vec<_>>(),
        })
    }

    fn by_rule(&self, position: &Position) -> impl Iterator<Item = (RuleName, Move)> {
        let choice = |rule| {
            if rule == self.rule { Some(self.analysis.choice) } else { self.choice_by(rule, position) }
        };
        PLAIN_RULES.into_iter().filter_map(move |rule| Some((rule, choice(rule)?)))
    }

    fn choice_by(&self, rule: RuleName, position: &Position) -> Option<Move> {
        let members = &self.analysis.members;
        let opinions: Vec<_> = members.iter().map(|it| it.opinion.clone()).collect();
        let seat_weights = members.iter().map(|it| it.ballot.as_ref().map_or(0.0, Ballot::weight)).collect();
        let sitting = Sitting {
            seed: self.seed,
            ..Sitting::new(MoveNumber(position.game.moves().len() as u32 + 1), &opinions)
        };
        Some(*Procedure { seat_weights, ..Procedure::new(rule) }.weigh(&sitting)?.decision.mv())
    }
}

/// A `Solution` of `types.d.ts`.
pub(crate) fn solution_view(solution: &Solution, Position { game, color, .. }: &Position) -> Value {
    let line = |outcome: &Outcome| {
        let mut game = game.clone();
        let turns = [*color, !*color].into_iter().cycle().zip(outcome.variation.iter().copied());
        // A line that was proved at the edge of its region may not hold on the whole board.
        let plies = turns
            .map_while(|(color, it)| game.check(color, it).ok().map(|()| page::ply(&mut game, (color, it))));
        plies.collect::<Vec<_>>()
    };
    let outcomes = [&solution.best].into_iter().chain(&solution.others);
    outcomes.map(|it| json!({"text": solution.sentence(it), "line": line(it)})).collect()
}
