//! One member's weights.

use std::ops::RangeInclusive;
use std::sync::Arc;

use crate::{Features, Pattern, Proximity};

/// One member's weight for each feature, all within [`RANGE`](Self::RANGE). Clones share them.
///
/// Only ratios matter: scaling all the patterns, or all the proximities, changes no probability.
#[derive(Clone, Debug, PartialEq)]
pub struct MemberWeights {
    patterns: Arc<[f32]>,
    proximities: [f32; 3],
}

impl MemberWeights {
    /// What a weight can be: narrow enough that sums of strengths neither overflow nor vanish.
    pub const RANGE: RangeInclusive<f32> = 1e-9..=1e9;

    /// The reference policy: every pattern weighs 1, and the eight points around the last move 10.
    pub fn reference() -> Self {
        Self { patterns: vec![1.0; Pattern::COUNT].into(), proximities: [10.0, 10.0, 1.0] }
    }

    /// The weights that the functions give, if all are within [`RANGE`](Self::RANGE).
    pub fn from_fn(
        pattern: impl FnMut(Pattern) -> f32,
        proximity: impl FnMut(Proximity) -> f32,
    ) -> Option<Self> {
        let member = Self {
            patterns: Pattern::all().map(pattern).collect(),
            proximities: Proximity::ALL.map(proximity),
        };
        let valid = member.values().all(|weight| Self::RANGE.contains(&weight));
        valid.then_some(member)
    }

    /// The weight of a pattern.
    #[inline]
    pub fn pattern(&self, pattern: Pattern) -> f32 {
        self.patterns[pattern.index()]
    }

    /// The weight of a proximity. Training leaves that of [`Proximity::Far`] at 1.
    #[inline]
    pub fn proximity(&self, proximity: Proximity) -> f32 {
        self.proximities[proximity as usize]
    }

    /// A move's strength. Its probability is its share of all legal moves' strength.
    #[inline]
    pub fn strength(&self, features: Features) -> f32 {
        self.pattern(features.pattern) * self.proximity(features.proximity)
    }

    /// Every weight, in the order of a file.
    pub(crate) fn values(&self) -> impl Iterator<Item = f32> {
        self.patterns.iter().chain(&self.proximities).copied()
    }
}
