//! One member's own account of its playouts through one of the root's moves.

use std::iter::Sum;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicI64, AtomicU64};

use crate::tree::{Reward, Tally};

/// The units of a point in a sum of leads.
const POINT: f32 = 256.0;

/// Any thread adds to it, and any reads it meanwhile.
#[derive(Debug, Default)]
pub(crate) struct Counter {
    visits: AtomicU64,
    rewards: AtomicU64,
    true_rewards: AtomicU64,
    lead: AtomicI64,
}

impl Counter {
    /// `true_reward` is by the true komi, where the search is told another.
    #[inline]
    pub fn add(&self, reward: Reward, true_reward: Option<Reward>, lead: f32) {
        self.visits.fetch_add(1, Relaxed);
        self.rewards.fetch_add(reward.units(), Relaxed);
        self.lead.fetch_add((lead * POINT) as i64, Relaxed);
        if let Some(reward) = true_reward {
            self.true_rewards.fetch_add(reward.units(), Relaxed);
        }
    }

    pub fn read(&self) -> Count {
        let [visits, rewards, true_rewards] =
            [&self.visits, &self.rewards, &self.true_rewards].map(|it| it.load(Relaxed));
        Count { visits, rewards, true_rewards, lead: self.lead.load(Relaxed) }
    }
}

/// What a [`Counter`] held at one moment, or a sum of such.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Count {
    pub visits: u64,
    rewards: u64,
    true_rewards: u64,
    lead: i64,
}

impl Count {
    pub fn tally(self) -> Tally {
        Tally { count: self.visits as f32, wins: Reward::wins(self.rewards) }
    }

    /// Black's, before komi.
    pub fn mean_lead(self) -> Option<f32> {
        (self.visits > 0).then(|| self.lead as f32 / POINT / self.visits as f32)
    }

    pub fn true_tally(self) -> Tally {
        Tally { count: self.visits as f32, wins: Reward::wins(self.true_rewards) }
    }
}

impl Sum for Count {
    fn sum<I: Iterator<Item = Self>>(counts: I) -> Self {
        counts.fold(Self::default(), |a, b| Self {
            visits: a.visits + b.visits,
            rewards: a.rewards + b.rewards,
            true_rewards: a.true_rewards + b.true_rewards,
            lead: a.lead + b.lead,
        })
    }
}
