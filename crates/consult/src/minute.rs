//! The record of one vote.

use std::fmt::{self, Write};
use std::time::Duration;

use serde::{Deserialize, Serialize};

use crate::{Ballot, Decision, MoveNumber, Opinion, Round, Rule, Ruling, Sitting, WinProbability};

/// Why a member lost its ballot.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Fault {
    /// Its final report did not come in time.
    Late,
    /// It proposed this illegal move.
    Illegal(String),
    /// Its panel failed, for this reason.
    Failed(String),
}

impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Late => f.write_str("did not answer in time"),
            Self::Illegal(mv) => write!(f, "proposed the illegal move {mv}"),
            Self::Failed(reason) => write!(f, "failed: {reason}"),
        }
    }
}

/// What was really played after a vote.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Played<M> {
    /// A move, which need not be the adopted one.
    Move(M),
    /// The game was given up.
    Resign,
}

/// One member's part in a vote.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Member<M> {
    /// Its seat's name.
    pub name: String,
    /// The opinion that the rule weighed.
    pub opinion: Option<Opinion<M>>,
    /// Its vote.
    pub ballot: Option<Ballot<M>>,
    /// What went wrong, if anything.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub fault: Option<Fault>,
}

/// One vote: every member's opinion, the ballots and the decision.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Minute<M> {
    pub(crate) move_number: MoveNumber,
    pub(crate) rule: String,
    pub(crate) seed: u64,
    pub(crate) milliseconds: u64,
    pub(crate) decision: M,
    pub(crate) played: Played<M>,
    pub(crate) members: Vec<Member<M>>,
    /// Empty if there was only the first round, which would repeat `members`.
    #[serde(default = "Vec::new", skip_serializing_if = "Vec::is_empty")]
    pub(crate) rounds: Vec<Round<M>>,
}

impl<M> Minute<M> {
    /// The move that was voted on.
    pub fn move_number(&self) -> MoveNumber {
        self.move_number
    }

    /// The name of the rule that decided.
    pub fn rule(&self) -> &str {
        &self.rule
    }

    /// How long the council took, to the millisecond.
    pub fn elapsed(&self) -> Duration {
        Duration::from_millis(self.milliseconds)
    }

    /// The move that the rule adopted.
    pub fn adopted(&self) -> &M {
        &self.decision
    }

    /// What was really played: the adopted move, unless amended.
    pub fn played(&self) -> &Played<M> {
        &self.played
    }

    /// Notes that something else was played, such as a pass or a resignation.
    pub fn amend(&mut self, played: Played<M>) {
        self.played = played;
    }

    /// The members, in seat order.
    pub fn members(&self) -> &[Member<M>] {
        &self.members
    }

    /// Every round, if the rule asked for more than the first; otherwise none.
    pub fn rounds(&self) -> &[Round<M>] {
        &self.rounds
    }

    /// The same minute with its moves in another form, such as text.
    pub fn map<N>(&self, convert: impl Fn(&M) -> N) -> Minute<N> {
        let opinion = |opinion: &Option<Opinion<M>>| opinion.as_ref().map(|it| it.map(&convert));
        let member = |member: &Member<M>| Member {
            name: member.name.clone(),
            opinion: opinion(&member.opinion),
            ballot: member.ballot.as_ref().map(|it| Ballot::new(convert(it.mv()), it.weight())),
            fault: member.fault.clone(),
        };
        let round = |round: &Round<M>| Round {
            task: round.task.map(&convert),
            opinions: round.opinions.iter().map(opinion).collect(),
        };
        Minute {
            move_number: self.move_number,
            rule: self.rule.clone(),
            seed: self.seed,
            milliseconds: self.milliseconds,
            decision: convert(&self.decision),
            played: match &self.played {
                Played::Move(mv) => Played::Move(convert(mv)),
                Played::Resign => Played::Resign,
            },
            members: self.members.iter().map(member).collect(),
            rounds: self.rounds.iter().map(round).collect(),
        }
    }
}

impl<M: Clone + PartialEq> Minute<M> {
    /// The adopted move with the ballots.
    pub fn decision(&self) -> Decision<M> {
        let ballots = self.members.iter().map(|member| member.ballot.clone());
        Decision::new(self.decision.clone(), ballots.collect())
    }

    /// Each seat's opinion, as an observer sees them in [`Progress`](crate::Progress).
    pub fn opinions(&self) -> Vec<Option<Opinion<M>>> {
        self.members.iter().map(|member| member.opinion.clone()).collect()
    }

    /// The mean value of the adopted move among the members who chose it and gave one.
    pub fn value(&self) -> Option<WinProbability> {
        let values: Vec<f32> = self
            .members
            .iter()
            .filter_map(|member| Some(member.opinion.as_ref()?.choice()))
            .filter(|choice| *choice.mv() == self.decision)
            .filter_map(|choice| Some(choice.value()?.get()))
            .collect();
        let mean = values.iter().sum::<f32>() / values.len() as f32;
        (!values.is_empty()).then(|| WinProbability::clamped(mean))
    }

    /// The reply to `played` that the council expects, and so ponders on, as in Ito's Monju.
    ///
    /// Each member whose variation after `played` names a reply that `is_legal` votes for it, with its
    /// ballot's weight. A tie goes to the earlier seat.
    pub fn expected_reply(&self, played: &M, is_legal: impl Fn(&M) -> bool) -> Option<&M> {
        let mut votes: Vec<(&M, f64)> = Vec::new();
        for member in &self.members {
            let line = member.opinion.iter().flat_map(Opinion::candidates).find(|it| it.mv() == played);
            let Some(reply) = line.and_then(|it| it.variation().get(1)).filter(|it| is_legal(it)) else {
                continue;
            };
            let weight = member.ballot.as_ref().map_or(0.0, Ballot::weight);
            match votes.iter_mut().find(|(known, _)| *known == reply) {
                Some((_, total)) => *total += weight,
                None => votes.push((reply, weight)),
            }
        }
        // Of equals, `max_by` takes the last.
        votes.into_iter().rev().max_by(|a, b| a.1.total_cmp(&b.1)).map(|(reply, _)| reply)
    }

    /// What `rule` makes of these opinions, after the `earlier` minutes of the same game.
    pub fn replay(&self, rule: &dyn Rule<M>, earlier: &[Self]) -> Option<Ruling<M>> {
        self.sit_again(earlier, |sitting| rule.weigh(sitting))
    }

    pub(crate) fn sit_again<T>(&self, earlier: &[Self], weigh: impl FnOnce(&Sitting<'_, M>) -> T) -> T {
        let opinions = self.opinions();
        let first = [Round { task: crate::Task::Search, opinions: opinions.clone() }];
        let rounds = if self.rounds.is_empty() { &first[..] } else { &self.rounds };
        weigh(&Sitting {
            move_number: self.move_number,
            opinions: &opinions,
            rounds,
            earlier,
            seed: self.seed,
        })
    }

    /// The vote in one line for a log: `move 12: D4 (D4 7, C3 2, E5 1), win 54.2%, 1.25 s`.
    ///
    /// Lizzie takes a log line for protocol if it starts with `info`, `play`, `=` or `?`, or holds
    /// ` -> `. This one never does, whatever the seats' names and faults say.
    pub fn summary(&self, notation: impl Fn(&M) -> String) -> String {
        let decision = self.decision();
        let votes: Vec<String> = decision
            .tally()
            .into_iter()
            .map(|(mv, weight)| format!("{} {}", notation(mv), (weight * 100.0).round() / 100.0))
            .collect();
        let adopted = notation(&self.decision);
        let mut line = format!("move {}: {adopted} ({})", self.move_number, votes.join(", "));
        // Writing to a `String` cannot fail.
        if let Some(value) = self.value() {
            let _ = write!(line, ", win {:.1}%", value.get() * 100.0);
        }
        let _ = write!(line, ", {:.2} s", self.elapsed().as_secs_f64());
        match &self.played {
            Played::Move(mv) if *mv == self.decision => {}
            Played::Move(mv) => line += &format!("; played {}", notation(mv)),
            Played::Resign => line += "; resigned",
        }
        for member in &self.members {
            if let Some(fault) = &member.fault {
                let _ = write!(line, "; {} {fault}", member.name);
            }
        }
        sodan_output::one_line(line).replace("->", "to")
    }
}
