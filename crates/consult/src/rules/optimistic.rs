//! Optimistic consultation: the member that expects most has its way.

use super::majority::{self, TieBreak};
use crate::{Ballot, Candidate, Sitting};

/// The highest of several noisy values is most likely the noisiest. So a value from n playouts
/// counts at the lower end of its range, one standard error of 0.5 / sqrt(n) under it. Engines that
/// tell no visits are taken at their word, and if none tells a value, the majority decides.
pub(super) fn choose<M: Clone + PartialEq>(
    ballots: &[Option<Ballot<M>>],
    sitting: &Sitting<'_, M>,
) -> Option<M> {
    let assured = |choice: &Candidate<M>| {
        let doubt = if choice.visits() == 0 { 0.0 } else { 0.5 / (choice.visits() as f32).sqrt() };
        Some(choice.value()?.get() - doubt)
    };
    let voters = sitting.opinions.iter().zip(ballots).filter_map(|(opinion, ballot)| {
        let choice =
            opinion.as_ref().filter(|_| ballot.as_ref().is_some_and(|it| it.weight() > 0.0))?.choice();
        Some((choice.mv(), assured(choice)?))
    });
    // Of equals, `max_by` takes the last.
    match voters.rev().max_by(|a, b| a.1.total_cmp(&b.1)) {
        Some((mv, _)) => Some(mv.clone()),
        None => majority::choose(ballots, sitting, TieBreak::FixedLeader),
    }
}
