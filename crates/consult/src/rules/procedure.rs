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

    pub(super) fn observes(&self, seat: usize) -> bool {
        self.seat_weights.get(seat).is_some_and(|&weight| weight <= 0.0)
    }

    /// The request to search on, if the `decision` lacks the quorum and has extensions left.
    pub(super) fn extension<M: PartialEq>(
        &self,
        decision: &Decision<M>,
        sitting: &Sitting<'_, M>,
    ) -> Option<(Task<M>, Vec<Seat>)> {
        let extensions = sitting.rounds.iter().filter(|round| round.task == Task::Extend).count();
        (extensions < MAX_EXTENSIONS && self.lacks_quorum(decision))
            .then(|| (Task::Extend, (0..sitting.opinions.len()).map(Seat).collect()))
    }

    /// The most times that the quorum has the search extended.
    pub(super) fn extensions(&self) -> usize {
        if self.quorum > 0.0 { MAX_EXTENSIONS } else { 0 }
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
        let ballots = |sitting: &Sitting<'_, M>| {
            let mut ballots = self.ballots(sitting);
            ledger.into_iter().for_each(|ledger| ledger.scale(&mut ballots));
            ballots
        };
        let seats = || sitting.opinions.iter().enumerate();
        let speaks =
            |is_observer| seats().any(|(seat, it)| it.is_some() && self.observes(seat) == is_observer);
        if !(speaks(true) && speaks(false)) {
            return self.decide(ballots(sitting), sitting);
        }
        // Observers must not break a tie either, so the rule never sees them.
        let opinions: Vec<_> =
            seats().map(|(seat, it)| it.clone().filter(|_| !self.observes(seat))).collect();
        let voters = Sitting { opinions: &opinions, ..*sitting };
        let Ruling { decision, further } = self.decide(ballots(&voters), &voters)?;
        Some(Ruling { decision: Decision::new(decision.mv, ballots(sitting)), further })
    }

    fn decide<M: Clone + PartialEq>(
        &self,
        ballots: Vec<Option<Ballot<M>>>,
        sitting: &Sitting<'_, M>,
    ) -> Option<Ruling<M>> {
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
        let extension = self.extension(&decision, sitting);
        let ruling = match self.rule {
            RuleName::TwoHirn => {
                let last = decision.ballots.len() - 1;
                let sub = (0..=last).rfind(|&seat| !self.observes(seat)).unwrap_or(last);
                two_hirn::weigh(decision.ballots, sub, sitting, self.tolerance)?
            }
            _ => Ruling::decided(decision),
        };
        Some(Ruling { further: extension.or(ruling.further), ..ruling })
    }
}

impl<M: Clone + PartialEq> Rule<M> for Procedure {
    fn name(&self) -> String {
        self.rule.to_string()
    }

    fn weigh(&self, sitting: &Sitting<'_, M>) -> Option<Ruling<M>> {
        let mut ledger = self.ledger();
        if let Some(ledger) = &mut ledger {
            sitting.earlier.iter().for_each(|minute| ledger.enter(minute, self));
        }
        self.weigh_by(ledger.as_ref(), sitting)
    }

    fn rounds(&self) -> usize {
        1 + usize::from(self.rule == RuleName::TwoHirn) + self.extensions()
    }
}

impl RuleName {
    /// The rule itself, with its default settings.
    pub fn rule<M: Clone + PartialEq>(self) -> Box<dyn Rule<M>> {
        Box::new(Procedure::new(self))
    }
}
