//! Pooling: the members' searches are added up as if they were one, runners-up included.

use super::majority::heaviest;
use crate::ballot::totals;
use crate::{Ballot, Candidate, Opinion, Sitting};

/// What is added up.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Pool {
    /// Each move's share of the visits in a member's opinion, since engines count on different scales.
    Visits,
    /// Each move's value. A move that a member does not name gets nothing from it.
    Values,
}

pub(super) fn choose<M: Clone + PartialEq>(
    ballots: &[Option<Ballot<M>>],
    sitting: &Sitting<'_, M>,
    pool: Pool,
) -> Option<M> {
    let members = sitting
        .opinions
        .iter()
        .zip(ballots)
        .filter_map(|(opinion, ballot)| opinion.as_ref().zip(ballot.as_ref()));
    let stakes: Vec<_> = members
        .flat_map(|(opinion, ballot)| {
            stakes(opinion, pool).map(|(mv, stake)| Ballot::new(mv, stake * ballot.weight()))
        })
        .collect();
    heaviest(totals(stakes.iter())).first().map(|&&mv| mv.clone())
}

/// The sum over all members of a move's share of their visits.
pub(super) fn share_of_visits<M: PartialEq>(opinions: &[Option<Opinion<M>>], mv: &M) -> f64 {
    let stakes = opinions.iter().flatten().flat_map(|opinion| stakes(opinion, Pool::Visits));
    stakes.filter(|it| it.0 == mv).map(|it| it.1).sum()
}

/// What one member puts on each move. With no visits, it puts all on its choice; a move with no
/// value is taken to be even.
fn stakes<M>(opinion: &Opinion<M>, pool: Pool) -> impl Iterator<Item = (&M, f64)> {
    let visits: f64 = opinion.candidates().map(|candidate| candidate.visits() as f64).sum();
    let stake = move |rank, candidate: &Candidate<M>| match pool {
        Pool::Visits if visits == 0.0 => f64::from(rank == 0),
        Pool::Visits => candidate.visits() as f64 / visits,
        Pool::Values => candidate.value().map_or(0.5, |value| value.get().into()),
    };
    opinion.candidates().enumerate().map(move |(rank, candidate)| (candidate.mv(), stake(rank, candidate)))
}
