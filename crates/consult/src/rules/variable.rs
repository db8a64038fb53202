//! Variable ballots (Touma and others): members whose moves are adopted come to count for more.
//!
//! A seat starts with 1. After a vote in which k members proposed the adopted move, those k gain
//! rating, and then the k best rated seats each earn 1. Only the last `memory` votes count for either.

use std::cmp::Reverse;
use std::num::NonZeroUsize;

use crate::{Ballot, Minute, Procedure};

/// What a member's rating gains when its move is adopted.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Merit {
    /// One.
    Adoption,
    /// The value that it reported; a half if it reported none.
    Evaluation,
}

/// What is earned counts in so small parts that a share of 1 is as exact as an `f64`.
const WHOLE: u128 = 1 << 64;

/// One seat's sums over all votes so far. They are integers, so that equals stay equal as old votes
/// are forgotten.
#[derive(Clone, Copy, Debug, Default)]
struct Account {
    /// In millionths.
    rating: u64,
    earned: u128,
}

/// Every seat's account at the start and after each vote.
#[derive(Clone, Debug)]
pub(super) struct Ledger {
    merit: Merit,
    memory: usize,
    pages: Vec<Vec<Account>>,
}

impl Ledger {
    pub fn new(merit: Merit, memory: Option<NonZeroUsize>) -> Self {
        Self { merit, memory: memory.map_or(usize::MAX, NonZeroUsize::get), pages: vec![Vec::new()] }
    }

    /// Forgets all but the first so many votes.
    pub fn truncate(&mut self, votes: usize) {
        self.pages.truncate(votes + 1);
    }

    /// The `procedure`'s observers neither count among the k nor earn anything.
    pub fn enter<M: PartialEq>(&mut self, minute: &Minute<M>, procedure: &Procedure) {
        let mut page = self.pages[self.pages.len() - 1].clone();
        page.resize(page.len().max(minute.members().len()), Account::default());
        let mut rewards = 0;
        let members = page.iter_mut().zip(minute.members()).enumerate();
        for (_, (account, member)) in members.filter(|it| !procedure.observes(it.0)) {
            let choice = member.opinion.as_ref().map(|opinion| opinion.choice());
            let Some(choice) = choice.filter(|choice| choice.mv() == minute.adopted()) else { continue };
            let gain = match self.merit {
                Merit::Adoption => 1.0,
                Merit::Evaluation => choice.value().map_or(0.5, |value| value.get()),
            };
            account.rating += (gain * 1e6).round() as u64;
            rewards += 1;
        }
        let forgotten = self.pages.len().saturating_sub(self.memory);
        let rated = |(seat, it): (usize, &Account)| (it.rating - self.account(forgotten, seat).rating, seat);
        let mut seats: Vec<_> =
            page.iter().enumerate().filter(|it| !procedure.observes(it.0)).map(rated).collect();
        seats.sort_unstable_by_key(|&(rating, _)| Reverse(rating));
        // Equally rated seats share what falls to them, so that the order of the seats does not matter.
        for equals in seats.chunk_by(|a, b| a.0 == b.0) {
            let theirs = equals.len().min(rewards);
            rewards -= theirs;
            for &(_, seat) in equals {
                page[seat].earned += WHOLE * theirs as u128 / equals.len() as u128;
            }
        }
        self.pages.push(page);
    }

    /// Multiplies each ballot by what its seat has earned.
    pub fn scale<M: Clone>(&self, ballots: &mut [Option<Ballot<M>>]) {
        let now = self.pages.len() - 1;
        for (seat, ballot) in ballots.iter_mut().enumerate() {
            let earned =
                self.account(now, seat).earned - self.account(now.saturating_sub(self.memory), seat).earned;
            let factor = (WHOLE + earned) as f64 / WHOLE as f64;
            *ballot = ballot.take().map(|ballot| Ballot::new(ballot.mv().clone(), ballot.weight() * factor));
        }
    }

    fn account(&self, page: usize, seat: usize) -> Account {
        self.pages[page].get(seat).copied().unwrap_or_default()
    }
}
