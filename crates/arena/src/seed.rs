//! Seeds and draws. Stored matches resume on them, so they are SplitMix64 and never a library's.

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

fn mix(x: u64) -> u64 {
    let x = x.wrapping_add(0x9e37_79b9_7f4a_7c15);
    let x = (x ^ (x >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    let x = (x ^ (x >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
    x ^ (x >> 31)
}
