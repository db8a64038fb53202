//! A node of the tree: a move, and what the playouts through it have shown.

use std::ops::Range;
use std::sync::atomic::Ordering::{Acquire, Relaxed, Release};
use std::sync::atomic::{AtomicU16, AtomicU32, AtomicU64};

use sodan_go::fast::Point;

/// A move as the tree stores it: the index of its point, or 0 for a pass.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Step(u16);

impl Step {
    pub const PASS: Self = Self(0);

    #[inline]
    pub fn to<const S: usize>(point: Point<S>) -> Self {
        Self(point.index() as u16)
    }

    #[inline]
    pub fn point<const S: usize>(self) -> Option<Point<S>> {
        (self != Self::PASS).then(|| Point::from_index(self.index()))
    }

    #[inline]
    pub fn index(self) -> usize {
        usize::from(self.0)
    }
}

/// A playout's worth to one side, from 0 to 1, in fixed point so that sums stay exact.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Reward(u32);

impl Reward {
    const WIN: u32 = 1 << 12;

    /// The wins that a sum of [`units`](Self::units) stands for.
    #[inline]
    pub fn wins(units: u64) -> f32 {
        units.cast_signed() as f32 / Self::WIN as f32
    }

    #[inline]
    pub fn units(self) -> u64 {
        self.0.into()
    }

    #[inline]
    pub fn new(value: f32) -> Self {
        Self(((value * Self::WIN as f32) as u32).min(Self::WIN))
    }

    #[inline]
    pub fn for_opponent(self) -> Self {
        Self(Self::WIN - self.0)
    }

    #[inline]
    pub fn value(self) -> f32 {
        self.0 as f32 / Self::WIN as f32
    }
}

/// Playouts, and the sum of their rewards.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Tally {
    pub count: f32,
    pub wins: f32,
}

impl Tally {
    /// The mean reward, or `otherwise` if there are no playouts.
    #[inline]
    pub fn mean_or(self, otherwise: f32) -> f32 {
        if self.count > 0.0 { self.wins / self.count } else { otherwise }
    }
}

impl std::iter::Sum for Tally {
    fn sum<I: Iterator<Item = Self>>(tallies: I) -> Self {
        tallies.fold(Self::default(), |a, b| Self { count: a.count + b.count, wins: a.wins + b.wins })
    }
}

/// What a node of a judged tree is worth to the side that played its move, from 0 to 1.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Worth {
    /// By all that has been searched from it.
    pub mean: f32,
    /// How widely that scatters.
    pub deviation: f32,
    /// By the visits that ended on it.
    pub own: f32,
}

/// Threads share nodes without locks. Rewards are for the side that played the node's move.
#[derive(Debug, Default, bytemuck::Zeroable)]
pub(crate) struct Node {
    /// Their sum, or on a judged tree a [`Worth`].
    rewards: AtomicU64,
    /// A RAVE [`Tally`]. Two threads may overwrite each other's update, which only loses a sample. On a
    /// judged tree it is the sum of the chances of winning, above a count of the visits under way.
    aside: AtomicU64,
    /// Counted on the way down, so that a playout under way is a loss to other threads.
    visits: AtomicU32,
    prior: AtomicU32,
    /// The index of the first child, or `LEAF` or `CLAIMED`.
    first_child: AtomicU32,
    child_count: AtomicU16,
    step: AtomicU16,
}

const MAX_RAVE: f32 = (1 << 18) as f32;
/// Those of the visits under way: more than all threads have at once.
const BOOKED_BITS: u32 = 20;
/// The units of 1 in 16 bits.
const SHORT: f32 = u16::MAX as f32;
const LEAF: u32 = 0;
const CLAIMED: u32 = u32::MAX;

impl Node {
    #[inline]
    pub fn reset(&self, step: Step, prior: f32) {
        self.rewards.store(0, Relaxed);
        self.aside.store(0, Relaxed);
        self.visits.store(0, Relaxed);
        self.first_child.store(LEAF, Relaxed);
        self.step.store(step.0, Relaxed);
        self.set_prior(prior);
    }

    #[inline]
    pub fn step(&self) -> Step {
        Step(self.step.load(Relaxed))
    }

    /// The square root of the move's probability, which is the form that the formula needs.
    #[inline]
    pub fn sqrt_prior(&self) -> f32 {
        f32::from_bits(self.prior.load(Relaxed))
    }

    #[inline]
    pub fn set_prior(&self, probability: f32) {
        self.prior.store(probability.sqrt().to_bits(), Relaxed);
    }

    #[inline]
    pub fn visits(&self) -> u32 {
        self.visits.load(Relaxed)
    }

    #[inline]
    pub fn tally(&self) -> Tally {
        Tally { count: self.visits() as f32, wins: Reward::wins(self.rewards.load(Relaxed)) }
    }

    #[inline]
    pub fn rave(&self) -> Tally {
        let bits = self.aside.load(Relaxed);
        Tally { count: f32::from_bits(bits as u32), wins: f32::from_bits((bits >> 32) as u32) }
    }

    /// Counts a visit, and returns the number before it.
    #[inline]
    pub fn enter(&self) -> u32 {
        self.visits.fetch_add(1, Relaxed)
    }

    #[inline]
    pub fn reward(&self, reward: Reward) {
        self.rewards.fetch_add(reward.units(), Relaxed);
    }

    /// Counts a visit on a judged tree.
    #[inline]
    pub fn book(&self) {
        self.enter();
        self.aside.fetch_add(1, Relaxed);
    }

    /// Ends such a visit.
    #[inline]
    pub fn settle(&self, Worth { mean, deviation, own }: Worth, chance: Reward) {
        let [deviation, own] = [deviation, own].map(|it| u64::from((it * SHORT + 0.5) as u16));
        self.rewards.store(u64::from(mean.to_bits()) | deviation << 32 | own << 48, Relaxed);
        self.aside.fetch_add((chance.units() << BOOKED_BITS).wrapping_sub(1), Relaxed);
    }

    #[inline]
    pub fn worth(&self) -> Worth {
        let bits = self.rewards.load(Relaxed);
        let [deviation, own] = [32, 48].map(|shift| f32::from((bits >> shift) as u16) / SHORT);
        Worth { mean: f32::from_bits(bits as u32), deviation, own }
    }

    /// The numbers of the visits that have ended, and of those under way.
    #[inline]
    pub fn settled(&self) -> (f32, f32) {
        let booked = (self.aside.load(Relaxed) % (1 << BOOKED_BITS)) as f32;
        ((self.visits() as f32 - booked).max(0.0), booked)
    }

    /// The plain sum of the ended visits' chances of winning, which owe nothing to the margin.
    pub fn chances(&self) -> Tally {
        Tally { count: self.settled().0, wins: Reward::wins(self.aside.load(Relaxed) >> BOOKED_BITS) }
    }

    #[inline]
    pub fn add_rave(&self, weight: f32, value: f32) {
        let Tally { count, wins } = self.rave();
        // An `f32` that grew on would stop taking in samples. Halving it keeps the mean.
        let scale = if count > MAX_RAVE { 0.5 } else { 1.0 };
        let (count, wins) = (count * scale, wins * scale);
        let bits = u64::from((count + weight).to_bits()) | u64::from((wins + weight * value).to_bits()) << 32;
        self.aside.store(bits, Relaxed);
    }

    #[inline]
    pub(super) fn children(&self) -> Range<usize> {
        match self.first_child.load(Acquire) {
            LEAF | CLAIMED => 0..0,
            first => first as usize..first as usize + usize::from(self.child_count.load(Relaxed)),
        }
    }

    /// Whether this thread is the one to give the leaf its children.
    #[inline]
    pub(super) fn claim(&self) -> bool {
        self.first_child.compare_exchange(LEAF, CLAIMED, Relaxed, Relaxed).is_ok()
    }

    /// Publishes children that have been written; `0..0` makes the node a leaf.
    #[inline]
    pub(super) fn set_children(&self, children: Range<usize>) {
        self.child_count.store(children.len() as u16, Relaxed);
        self.first_child.store(children.start as u32, Release);
    }
}
