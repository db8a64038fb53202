//! Seeds and draws. Stored matches resume on them, so they stay SplitMix64.

use rand_xoshiro::SplitMix64;
use rand_xoshiro::rand_core::{Rng, SeedableRng};

/// A point in a tree of seeds.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Seed(pub u64);

impl Seed {
    pub fn child(self, branch: u64) -> Self {
        Self(mix(mix(self.0).wrapping_add(branch)))
    }

    pub fn named(self, name: &str) -> Self {
        name.bytes().fold(self, |seed, byte| seed.child(byte.into()))
    }

    pub fn below(self, bound: usize) -> usize {
        (self.0 % bound as u64) as usize
    }

    /// From 1 to 2^31 - 1: engines read a C `int`, and some take 0 for "use the clock".
    pub fn for_engine(self) -> u64 {
        1 + self.0 % (i32::MAX as u64)
    }
}

fn mix(state: u64) -> u64 {
    SplitMix64::seed_from_u64(state).next_u64()
}
