//! Simple majority, and its three ways to break a tie.

use rand::{Rng, SeedableRng};
use rand_pcg::Pcg64;

use super::pooled;
use crate::ballot::totals;
use crate::{Ballot, Sitting};

/// Who prevails among moves with equally many votes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum TieBreak {
    /// The first seat that voted for one of them.
    FixedLeader,
    /// One of the seats that voted for them, drawn by the seed and the move number.
    RandomLeader,
    /// The move with the largest shares of the members' visits, runners-up included; then the fixed leader.
    PooledVisits,
}

/// The move whose ballots weigh most.
pub(super) fn choose<M: Clone + PartialEq>(
    ballots: &[Option<Ballot<M>>],
    sitting: &Sitting<'_, M>,
    tie_break: TieBreak,
) -> Option<M> {
    // In seat order, so the first is the fixed leader's.
    let tied = heaviest(totals(ballots.iter().flatten()));
    let adopted = match tie_break {
        TieBreak::FixedLeader => tied.first(),
        // Tied moves have equal weight behind them, so drawing a move is drawing a leader by weight.
        TieBreak::RandomLeader => tied.get(lot(sitting).checked_rem(tied.len() as u64)? as usize),
        TieBreak::PooledVisits => {
            let shares = tied.into_iter().map(|mv| (mv, pooled::share_of_visits(sitting.opinions, mv)));
            return heaviest(shares.collect()).first().map(|&mv| mv.clone());
        }
    };
    adopted.map(|&mv| mv.clone())
}

/// The moves of greatest total, in the order given. Totals that differ only by the order in which
/// they were summed are equal.
pub(super) fn heaviest<M>(totals: Vec<(&M, f64)>) -> Vec<&M> {
    let most = totals.iter().map(|&(_, total)| total).fold(0.0, f64::max);
    totals.into_iter().filter(|&(_, total)| total >= most * (1.0 - 1e-12)).map(|(mv, _)| mv).collect()
}

/// Recorded minutes replay only as long as this function stays as it is.
fn lot<M>(sitting: &Sitting<'_, M>) -> u64 {
    let mut random = Pcg64::seed_from_u64(sitting.seed);
    random.advance(sitting.move_number.0.into());
    random.next_u64()
}
