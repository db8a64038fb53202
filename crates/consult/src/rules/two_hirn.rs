//! 2-Hirn (Shibahara and others): a broad main search checks the proposal of a narrow, deep one.

use super::majority::{self, TieBreak};
use crate::{Ballot, Decision, Opinion, Ruling, Seat, Sitting, Task};

/// The majority of the first so many `seats` is the main, and the next seat the sub. If the two differ, the main
/// seats evaluate the sub's move, which is adopted if it comes within `tolerance` of their own.
pub(super) fn weigh<M: Clone + PartialEq>(
    ballots: Vec<Option<Ballot<M>>>,
    seats: usize,
    sitting: &Sitting<'_, M>,
    tolerance: f32,
) -> Option<Ruling<M>> {
    let (mains, sub) = (&ballots[..seats], ballots[seats].as_ref().map(|ballot| ballot.mv().clone()));
    let (main, sub) = match (majority::choose(mains, sitting, TieBreak::FixedLeader), sub) {
        (Some(main), Some(sub)) if main != sub => (main, sub),
        (main, sub) => return Some(Ruling::decided(Decision::new(main.or(sub)?, ballots))),
    };
    let task = Task::Verify(vec![sub.clone()]);
    let Some(verification) = sitting.rounds.iter().find(|round| round.task == task) else {
        let voters = (0..seats).filter(|&seat| mains[seat].is_some()).map(Seat).collect();
        return Some(Ruling::ask(task, voters, Decision::new(main, ballots)));
    };
    let values = mean_value(&sitting.opinions[..seats], &main).zip(mean_value(&verification.opinions, &sub));
    let is_sound = values.is_some_and(|(best, proposed)| proposed >= best - tolerance);
    Some(Ruling::decided(Decision::new(if is_sound { sub } else { main }, ballots)))
}

fn mean_value<M: PartialEq>(opinions: &[Option<Opinion<M>>], mv: &M) -> Option<f32> {
    let candidates = opinions.iter().flatten().flat_map(Opinion::candidates).filter(|it| it.mv() == mv);
    let values: Vec<_> = candidates.filter_map(|candidate| Some(candidate.value()?.get())).collect();
    (!values.is_empty()).then(|| values.iter().sum::<f32>() / values.len() as f32)
}
