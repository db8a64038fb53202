//! The record of one vote.

use std::fmt::Write;
use std::time::Duration;

use serde::{Deserialize, Serialize};

use crate::{Analysis, Ballot, Decision, Member, MoveNumber, Opinion, Overview, Task, WinProbability};

/// What was really played after a vote.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Played<M> {
    /// A move, which need not be the adopted one.
    Move(M),
    /// The game was given up.
    Resign,
}

/// One request to the members, and their answers.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Round<M> {
    /// What was asked.
    pub task: Task<M>,
    /// Each seat's answer; `None` if it was not asked or gave none.
    pub opinions: Vec<Option<Opinion<M>>>,
}

/// One vote: every member's opinion, the ballots and the decision.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Minute<M> {
    pub(crate) move_number: MoveNumber,
    pub(crate) rule: String,
    pub(crate) seed: u64,
    /// Empty unless the ballots do not tell them.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub(crate) seat_weights: Vec<f64>,
    pub(crate) milliseconds: u64,
    pub(crate) decision: M,
    pub(crate) played: Played<M>,
    pub(crate) members: Vec<Member<M>>,
    /// Empty if there was only the first round, which would repeat `members`.
    #[serde(default = "Vec::new", skip_serializing_if = "Vec::is_empty")]
    pub(crate) rounds: Vec<Round<M>>,
    /// It is not recorded.
    #[serde(skip, default = "Option::default")]
    pub(crate) overview: Option<Overview<M>>,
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

    /// The seats' fixed weights. Variable ballots tell them only in a game's first vote.
    pub(crate) fn fixed_weights(&self) -> Vec<f64> {
        if !self.seat_weights.is_empty() {
            return self.seat_weights.clone();
        }
        self.members.iter().map(|member| member.ballot.as_ref().map_or(1.0, Ballot::weight)).collect()
    }

    /// The same minute with its moves in another form, such as text.
    pub fn map<N>(&self, convert: impl Fn(&M) -> N) -> Minute<N> {
        let opinion = |opinion: &Option<Opinion<M>>| opinion.as_ref().map(|it| it.map(&convert));
        let round = |round: &Round<M>| Round {
            task: round.task.map(&convert),
            opinions: round.opinions.iter().map(opinion).collect(),
        };
        Minute {
            move_number: self.move_number,
            rule: self.rule.clone(),
            seed: self.seed,
            seat_weights: self.seat_weights.clone(),
            milliseconds: self.milliseconds,
            decision: convert(&self.decision),
            played: match &self.played {
                Played::Move(mv) => Played::Move(convert(mv)),
                Played::Resign => Played::Resign,
            },
            members: self.members.iter().map(|member| member.map(&convert)).collect(),
            overview: None,
            rounds: self.rounds.iter().map(round).collect(),
        }
    }
}

impl<M: Clone + PartialEq> Minute<M> {
    /// The adopted move with the ballots.
    pub fn decision(&self) -> Decision<M> {
        Decision::of(self.decision.clone(), &self.members)
    }

    /// The vote with its candidates and, unless it has been recorded, with the panels' overview.
    pub fn analysis(&self) -> Analysis<M> {
        Analysis::new(self.decision.clone(), self.members.clone(), self.overview.as_ref())
    }

    /// Each seat's opinion, as an observer sees them in [`Progress`](crate::Progress).
    pub fn opinions(&self) -> Vec<Option<Opinion<M>>> {
        self.members.iter().map(|member| member.opinion.clone()).collect()
    }

    /// The mean value of the adopted move among the members who chose it and gave one. Observers count only if
    /// nobody else chose it.
    pub fn value(&self) -> Option<WinProbability> {
        let choices =
            self.members.iter().filter_map(|it| Some((it.opinion.as_ref()?.choice(), it.is_observer())));
        let choices = choices.filter(|(choice, _)| *choice.mv() == self.decision);
        let has_voter = choices.clone().any(|(_, is_observer)| !is_observer);
        let counted = choices.filter(|&(_, is_observer)| !(is_observer && has_voter));
        let values: Vec<f32> = counted.filter_map(|(choice, _)| Some(choice.value()?.get())).collect();
        let mean = values.iter().sum::<f32>() / values.len() as f32;
        (!values.is_empty()).then(|| WinProbability::clamped(mean))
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
