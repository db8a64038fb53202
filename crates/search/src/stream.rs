//! Random streams: one for each member on each thread, all derived from one seed.

use rand::{Rng, SeedableRng};
use rand_pcg::{Pcg32, Pcg64};

/// A PCG stream.
#[derive(Clone, Debug)]
pub(crate) struct Stream(Pcg32);

impl Stream {
    /// Streams that share a state are correlated, so both state and stream are drawn, each pair
    /// from its own stretch of one master sequence.
    pub fn new(seed: u64, member: usize, thread: usize) -> Self {
        let mut master = Pcg64::seed_from_u64(seed);
        master.advance(2 * ((thread as u128) << 32 | member as u128));
        Self(Pcg32::new(master.next_u64(), master.next_u64()))
    }

    /// A number under `bound`. The bias, at most `bound` in 2^32, is not worth a branch.
    #[inline]
    pub fn below(&mut self, bound: u32) -> u32 {
        ((u64::from(self.0.next_u32()) * u64::from(bound)) >> 32) as u32
    }

    /// True with this probability.
    #[inline]
    pub fn chance(&mut self, probability: f32) -> bool {
        (self.below(1 << 24) as f32) < probability * (1 << 24) as f32
    }

    /// Our own shuffle, so that no update of a dependency changes seeded games.
    pub fn shuffle<T>(&mut self, items: &mut [T]) {
        for last in 1..items.len() {
            items.swap(last, self.below(last as u32 + 1) as usize);
        }
    }
}
