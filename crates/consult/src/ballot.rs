//! The parts of a vote: ballots, each member's share in it, and the decision.

use std::fmt;

use serde::{Deserialize, Serialize};

use crate::Opinion;

/// Why a member lost its ballot.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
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

/// One member's part in a vote.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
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

impl<M> Member<M> {
    /// Whether its ballot weighs nothing.
    pub fn is_observer(&self) -> bool {
        self.ballot.as_ref().is_some_and(|it| it.weight <= 0.0)
    }

    pub(crate) fn map<N>(&self, convert: &impl Fn(&M) -> N) -> Member<N> {
        Member {
            name: self.name.clone(),
            opinion: self.opinion.as_ref().map(|it| it.map(convert)),
            ballot: self.ballot.as_ref().map(|it| Ballot::new(convert(&it.mv), it.weight)),
            fault: self.fault.clone(),
        }
    }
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

impl<M: Clone + PartialEq> Decision<M> {
    pub(crate) fn of(mv: M, members: &[Member<M>]) -> Self {
        Self::new(mv, members.iter().map(|member| member.ballot.clone()).collect())
    }

    /// Whether the adopted move has less than two thirds of the votes.
    pub fn is_split(&self) -> bool {
        let tally = totals(self.ballots.iter().flatten());
        let own = tally.iter().find(|it| *it.0 == self.mv).map_or(0.0, |it| it.1);
        3.0 * own < 2.0 * tally.iter().map(|it| it.1).sum::<f64>()
    }

    /// `faults` may end before the seats do.
    pub(crate) fn members(
        &self,
        names: &[String],
        opinions: Vec<Option<Opinion<M>>>,
        faults: Vec<Option<Fault>>,
    ) -> Vec<Member<M>> {
        let (mut ballots, mut faults) = (self.ballots.iter().cloned(), faults.into_iter());
        let member = |(name, opinion)| Member {
            name,
            opinion,
            ballot: ballots.next().flatten(),
            fault: faults.next().flatten(),
        };
        names.iter().cloned().zip(opinions).map(member).collect()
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
