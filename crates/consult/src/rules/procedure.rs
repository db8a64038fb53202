//! A built-in rule with its settings.

use std::num::NonZeroUsize;

use super::majority::{self, TieBreak};
use super::pooled::{self, Pool};
use super::variable::{Ledger, Merit};
use super::{RuleName, optimistic, two_hirn};
use crate::{Ballot, Decision, Rule, Ruling, Seat, Sitting, Task};

/// Monju extends a search so many times at most.
const MAX_EXTENSIONS: usize = 3;

/// A built-in rule with its settings.
///
/// Values are always compared as win probabilities, so they are on one scale and never negative.
#[derive(Clone, Debug, PartialEq)]
pub struct Procedure {
    /// How the opinions are weighed.
    pub rule: RuleName,
    /// A fixed factor on each seat's ballot; 1 for seats past the end. A seat with 0 only observes,
    /// unless nobody else has an opinion.
    pub seat_weights: Vec<f64>,
    /// For variable ballots: how many of the last votes count. Default: the whole game's.
    pub memory: Option<NonZeroUsize>,
    /// For 2-Hirn: by how much the sub's move may fall short of the main's best. Default: 0.02.
    pub tolerance: f32,
    /// The search is extended, up to three times, unless this share of the members propose the
    /// adopted move. Monju's is 5/6. Default: 0, which never extends.
    pub quorum: f64,
}

impl Procedure {
    /// The rule with its default settings.
    pub fn new(rule: RuleName) -> Self {
        Self { rule, seat_weights: Vec::new(), memory: None, tolerance: 0.02, quorum: 0.0 }
    }

    /// A ballot for each opinion's choice, of the seat's fixed weight.
    fn ballots<M: Clone>(&self, sitting: &Sitting<'_, M>) -> Vec<Option<Ballot<M>>> {
        let weights = self.seat_weights.iter().map(|weight| weight.max(0.0)).chain(std::iter::repeat(1.0));
        let choices = sitting.opinions.iter().map(|opinion| Some(opinion.as_ref()?.choice().mv().clone()));
        choices.zip(weights).map(|(choice, weight)| Some(Ballot::new(choice?, weight))).collect()
    }

    fn lacks_quorum<M: PartialEq>(&self, decision: &Decision<M>) -> bool {
        let voters = || decision.ballots().iter().flatten().filter(|ballot| ballot.weight() > 0.0);
        let agreeing = voters().filter(|ballot| ballot.mv() == decision.mv()).count();
        // Five of six must meet a quorum written as 0.834 too.
        (agreeing as f64) < (self.quorum - 1e-3) * voters().count() as f64
    }

    /// An empty one, if the ballots are variable.
    pub(super) fn ledger(&self) -> Option<Ledger> {
        match self.rule {
            RuleName::Adoption => Some(Ledger::new(Merit::Adoption, self.memory)),
            RuleName::Evaluation => Some(Ledger::new(Merit::Evaluation, self.memory)),
            _ => None,
        }
    }

    pub(super) fn weigh_by<M: Clone + PartialEq>(
        &self,
        ledger: Option<&Ledger>,
        sitting: &Sitting<'_, M>,
    ) -> Option<Ruling<M>> {
        let mut ballots = self.ballots(sitting);
        ledger.into_iter().for_each(|ledger| ledger.scale(&mut ballots));
        let adopted = match self.rule {
            RuleName::Majority | RuleName::Adoption | RuleName::Evaluation | RuleName::TwoHirn => {
                majority::choose(&ballots, sitting, TieBreak::FixedLeader)
            }
            RuleName::MajorityRandom => majority::choose(&ballots, sitting, TieBreak::RandomLeader),
            RuleName::MajorityPooled => majority::choose(&ballots, sitting, TieBreak::PooledVisits),
            RuleName::Optimistic => optimistic::choose(&ballots, sitting),
            RuleName::Pooled => pooled::choose(&ballots, sitting, Pool::Visits),
            RuleName::PooledValues => pooled::choose(&ballots, sitting, Pool::Values),
        };
        let decision = Decision::new(adopted?, ballots);
        let extensions = sitting.rounds.iter().filter(|round| round.task == Task::Extend).count();
        let asks_again = extensions < MAX_EXTENSIONS && self.lacks_quorum(&decision);
        let ruling = match self.rule {
            RuleName::TwoHirn => two_hirn::weigh(decision.ballots, sitting, self.tolerance)?,
            _ => Ruling::decided(decision),
        };
        let everybody = || (0..sitting.opinions.len()).map(Seat).collect();
        Some(if asks_again { Ruling::ask(Task::Extend, everybody(), ruling.decision) } else { ruling })
    }
}

impl<M: Clone + PartialEq> Rule<M> for Procedure {
    fn name(&self) -> String {
        self.rule.to_string()
    }

    fn weigh(&self, sitting: &Sitting<'_, M>) -> Option<Ruling<M>> {
        let mut ledger = self.ledger();
        if let Some(ledger) = &mut ledger {
            sitting.earlier.iter().for_each(|minute| ledger.enter(minute));
        }
        self.weigh_by(ledger.as_ref(), sitting)
    }

    fn rounds(&self) -> usize {
        1 + usize::from(self.rule == RuleName::TwoHirn) + if self.quorum > 0.0 { MAX_EXTENSIONS } else { 0 }
    }
}

impl RuleName {
    /// The rule itself, with its default settings.
    pub fn rule<M: Clone + PartialEq>(self) -> Box<dyn Rule<M>> {
        Box::new(Procedure::new(self))
    }
}
