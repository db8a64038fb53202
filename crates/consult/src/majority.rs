//! Simple majority, and its three ways to break a tie.

use rand::{Rng, SeedableRng};
use rand_pcg::Pcg64;

use crate::rule::totals;
use crate::{Ballot, Decision, Opinion, Rule, RuleName, Ruling, Sitting};

/// Who prevails among moves with equally many votes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum TieBreak {
    /// The first seat that voted for one of them.
    FixedLeader,
    /// One of the seats that voted for them, drawn by the seed and the move number.
    RandomLeader,
    /// The move with most visits over all members, runners-up included; then the fixed leader.
    PooledVisits,
}

/// One member, one vote; the move with most votes is played.
#[derive(Clone, Copy, Debug)]
pub struct Majority(TieBreak);

impl Majority {
    /// Simple majority with this way to break ties.
    pub fn new(tie_break: TieBreak) -> Self {
        Self(tie_break)
    }
}

impl<M: Clone + PartialEq> Rule<M> for Majority {
    fn name(&self) -> String {
        match self.0 {
            TieBreak::FixedLeader => RuleName::Majority,
            TieBreak::RandomLeader => RuleName::MajorityRandom,
            TieBreak::PooledVisits => RuleName::MajorityPooled,
        }
        .to_string()
    }

    fn weigh(&self, sitting: &Sitting<'_, M>) -> Option<Ruling<M>> {
        let ballots: Vec<_> = sitting
            .opinions
            .iter()
            .map(|opinion| Some(Ballot::new(opinion.as_ref()?.choice().mv().clone(), 1.0)))
            .collect();
        let totals = totals(ballots.iter().flatten());
        let most = totals.iter().map(|&(_, votes)| votes).reduce(f64::max)?;
        // In seat order, so the first is the fixed leader's.
        let tied: Vec<&M> = totals.iter().filter(|&&(_, votes)| votes == most).map(|&(mv, _)| mv).collect();
        let adopted = match self.0 {
            TieBreak::FixedLeader => tied[0],
            // Tied moves have equally many voters, so drawing a move is drawing a leader.
            TieBreak::RandomLeader => tied[(lot(sitting) % tied.len() as u64) as usize],
            // Of equals, `max_by_key` takes the last.
            TieBreak::PooledVisits => {
                tied.into_iter().rev().max_by_key(|mv| pooled_visits(sitting.opinions, mv))?
            }
        };
        Some(Ruling::decided(Decision::new(adopted.clone(), ballots)))
    }
}

/// Recorded minutes replay only as long as this function stays as it is.
fn lot<M>(sitting: &Sitting<'_, M>) -> u64 {
    let mut random = Pcg64::seed_from_u64(sitting.seed);
    random.advance(sitting.move_number.0.into());
    random.next_u64()
}

fn pooled_visits<M: PartialEq>(opinions: &[Option<Opinion<M>>], mv: &M) -> u128 {
    opinions
        .iter()
        .flatten()
        .filter_map(|opinion| opinion.candidates().find(|candidate| candidate.mv() == mv))
        .map(|candidate| u128::from(candidate.visits()))
        .sum()
}
