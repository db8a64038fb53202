//! What a voting rule is given, and what it gives back.

use serde::{Deserialize, Serialize};

use crate::{Minute, MoveNumber, Opinion, Seat, Task};

/// A way to turn opinions into a move.
///
/// A rule must be a pure function of the [`Sitting`]. Undo is then a truncation of the minutes,
/// and recorded minutes, whose moves are `String`s, can be replayed under another rule.
pub trait Rule<M>: Send {
    /// The rule's name in the minutes.
    fn name(&self) -> String;

    /// Weighs the opinions; `None` if there is nothing to decide on.
    fn weigh(&self, sitting: &Sitting<'_, M>) -> Option<Ruling<M>>;
}

/// All that a rule may depend on.
#[derive(Debug)]
#[non_exhaustive]
pub struct Sitting<'a, M> {
    /// The move to decide.
    pub move_number: MoveNumber,
    /// Each seat's latest opinion. Answers to [`Task::Verify`] are in `rounds` only.
    pub opinions: &'a [Option<Opinion<M>>],
    /// The finished rounds on this move: the first search, then what the rule asked for.
    pub rounds: &'a [Round<M>],
    /// The minutes of this game so far, oldest first.
    pub earlier: &'a [Minute<M>],
    /// The council's seed, for rules that draw lots.
    pub seed: u64,
}

impl<'a, M> Sitting<'a, M> {
    /// A sitting with no rounds, no earlier minutes and seed 0.
    pub fn new(move_number: MoveNumber, opinions: &'a [Option<Opinion<M>>]) -> Self {
        Self { move_number, opinions, rounds: &[], earlier: &[], seed: 0 }
    }
}

/// One request to the members, and their answers.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Round<M> {
    /// What was asked.
    pub task: Task<M>,
    /// Each seat's answer; `None` if it was not asked or gave none.
    pub opinions: Vec<Option<Opinion<M>>>,
}

/// A member's vote.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Ballot<M> {
    #[serde(rename = "move")]
    mv: M,
    weight: f64,
}

impl<M> Ballot<M> {
    /// A vote that counts `weight` times. A weight that is not finite counts as 0.
    pub fn new(mv: M, weight: f64) -> Self {
        Self { mv, weight: if weight.is_finite() { weight } else { 0.0 } }
    }

    /// The move voted for.
    pub fn mv(&self) -> &M {
        &self.mv
    }

    /// How much the vote counts.
    pub fn weight(&self) -> f64 {
        self.weight
    }
}

/// The move that a rule adopts, and the ballots behind it.
#[derive(Clone, Debug, PartialEq)]
pub struct Decision<M> {
    pub(crate) mv: M,
    pub(crate) ballots: Vec<Option<Ballot<M>>>,
}

impl<M> Decision<M> {
    /// A decision for `mv`, with an entry in `ballots` for each seat.
    pub fn new(mv: M, ballots: Vec<Option<Ballot<M>>>) -> Self {
        Self { mv, ballots }
    }

    /// The adopted move.
    pub fn mv(&self) -> &M {
        &self.mv
    }

    /// Each seat's ballot.
    pub fn ballots(&self) -> &[Option<Ballot<M>>] {
        &self.ballots
    }

    /// Each move voted for, with its total weight: the adopted move first, then the heaviest.
    pub fn tally(&self) -> Vec<(&M, f64)>
    where
        M: PartialEq,
    {
        let mut totals = totals(self.ballots.iter().flatten());
        totals.sort_by(|a, b| (*b.0 == self.mv).cmp(&(*a.0 == self.mv)).then(b.1.total_cmp(&a.1)));
        totals
    }
}

/// Each move's total weight, in the order of its first ballot.
pub(crate) fn totals<'a, M: PartialEq>(ballots: impl Iterator<Item = &'a Ballot<M>>) -> Vec<(&'a M, f64)> {
    let mut totals: Vec<(&M, f64)> = Vec::new();
    for ballot in ballots {
        match totals.iter_mut().find(|(mv, _)| **mv == ballot.mv) {
            Some((_, total)) => *total += ballot.weight,
            None => totals.push((&ballot.mv, ballot.weight)),
        }
    }
    totals
}

/// A rule's answer: a decision, and perhaps a further request.
///
/// There is always a decision, because the council may have no time left for the request.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Ruling<M> {
    /// What to play if nothing more is heard.
    pub decision: Decision<M>,
    /// What the rule would ask first, and of whom.
    pub further: Option<(Task<M>, Vec<Seat>)>,
}

impl<M> Ruling<M> {
    /// The rule has heard enough.
    pub fn decided(decision: Decision<M>) -> Self {
        Self { decision, further: None }
    }

    /// The rule wants `seats` to do `task`, and then to weigh again.
    pub fn ask(task: Task<M>, seats: Vec<Seat>, meanwhile: Decision<M>) -> Self {
        Self { decision: meanwhile, further: Some((task, seats)) }
    }
}
