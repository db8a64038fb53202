//! Variable ballots (Touma and others): members whose moves are adopted come to count for more.

use std::cmp::Reverse;
use std::num::NonZeroUsize;

use crate::{Ballot, Minute};

/// What a member's rating gains when its move is adopted.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Merit {
    /// One.
    Adoption,
    /// The value that it reported; a half if it reported none.
    Evaluation,
}

/// In millionths, so that equal ratings stay equal as old gains are forgotten.
type Rating = u64;

/// Multiplies each ballot by what its seat has earned in the `earlier` votes.
///
/// A seat starts with 1. After a vote in which k members proposed the adopted move, those k gain
/// rating, and then the k best rated seats each gain 1. Only the last `memory` votes count for either.
pub(super) fn scale<M: Clone + PartialEq>(
    ballots: &mut [Option<Ballot<M>>],
    earlier: &[Minute<M>],
    merit: Merit,
    memory: Option<NonZeroUsize>,
) {
    let memory = memory.map_or(usize::MAX, NonZeroUsize::get);
    let mut ratings: Vec<Rating> = vec![0; ballots.len()];
    let mut earned = vec![1.0; ballots.len()];
    for (index, minute) in earlier.iter().enumerate() {
        let mut adopters = 0;
        for (rating, gain) in ratings.iter_mut().zip(gains(minute, merit)) {
            *rating += gain.unwrap_or(0);
            adopters += usize::from(gain.is_some());
        }
        if let Some(forgotten) = index.checked_sub(memory) {
            for (rating, gain) in ratings.iter_mut().zip(gains(&earlier[forgotten], merit)) {
                *rating -= gain.unwrap_or(0);
            }
        }
        if earlier.len() - index <= memory {
            reward_the_best(&mut earned, &ratings, adopters);
        }
    }
    for (ballot, earned) in ballots.iter_mut().zip(earned) {
        *ballot = ballot.take().map(|ballot| Ballot::new(ballot.mv().clone(), ballot.weight() * earned));
    }
}

/// Each seat's gain in rating, if it proposed the adopted move.
fn gains<M: PartialEq>(minute: &Minute<M>, merit: Merit) -> impl Iterator<Item = Option<Rating>> {
    minute.members().iter().map(move |member| {
        let choice =
            Some(member.opinion.as_ref()?.choice()).filter(|choice| choice.mv() == minute.adopted())?;
        let gain = match merit {
            Merit::Adoption => 1.0,
            Merit::Evaluation => choice.value().map_or(0.5, |value| value.get()),
        };
        Some((gain * 1e6).round() as Rating)
    })
}

/// Equally rated seats share what falls to them, so that the order of the seats does not matter.
fn reward_the_best(earned: &mut [f64], ratings: &[Rating], mut rewards: usize) {
    let mut seats: Vec<_> = (0..ratings.len()).collect();
    seats.sort_unstable_by_key(|&seat| Reverse(ratings[seat]));
    for equals in seats.chunk_by(|&a, &b| ratings[a] == ratings[b]) {
        let theirs = rewards.min(equals.len());
        rewards -= theirs;
        for &seat in equals {
            earned[seat] += theirs as f64 / equals.len() as f64;
        }
    }
}
