//! One member's weights.

use std::ops::RangeInclusive;
use std::sync::Arc;

use sodan_go::fast::{Board, Point, SelfAtari};

use crate::{Features, Pattern, Proximity, Tactic};

/// Every kind of self-atari, in the order of a weights file.
pub const SELF_ATARIS: [SelfAtari; 3] = [SelfAtari::Stone, SelfAtari::DeadShape, SelfAtari::LiveShape];
/// The weights of the tactics, and then those of the self-ataris.
pub(crate) const TACTICAL_WEIGHTS: usize = Tactic::ALL.len() + SELF_ATARIS.len();

/// One member's weight for each feature, all within [`RANGE`](Self::RANGE). Clones share them.
///
/// Only ratios matter: scaling all the patterns, or all the proximities, changes no probability.
#[derive(Clone, Debug, PartialEq)]
pub struct MemberWeights {
    patterns: Arc<[f32]>,
    proximities: [f32; 3],
    tactical: Option<[f32; TACTICAL_WEIGHTS]>,
}

impl MemberWeights {
    /// What a weight can be: narrow enough that sums of strengths neither overflow nor vanish.
    pub const RANGE: RangeInclusive<f32> = 1e-9..=1e9;

    /// The reference policy: every pattern weighs 1, and the eight points around the last move 10.
    pub fn reference() -> Self {
        Self { patterns: vec![1.0; Pattern::COUNT].into(), proximities: [10.0, 10.0, 1.0], tactical: None }
    }

    /// The weights that the functions give, if all are within [`RANGE`](Self::RANGE).
    pub fn from_fn(
        pattern: impl FnMut(Pattern) -> f32,
        proximity: impl FnMut(Proximity) -> f32,
    ) -> Option<Self> {
        let patterns = Pattern::all().map(pattern).collect();
        Self { patterns, proximities: Proximity::ALL.map(proximity), tactical: None }.checked()
    }

    /// These weights and the tactical ones that the functions give, if all are within
    /// [`RANGE`](Self::RANGE).
    pub fn with_tactics(
        self,
        tactic: impl FnMut(Tactic) -> f32,
        self_atari: impl FnMut(SelfAtari) -> f32,
    ) -> Option<Self> {
        let tactical = [&Tactic::ALL.map(tactic)[..], &SELF_ATARIS.map(self_atari)].concat();
        Self { tactical: tactical.try_into().ok(), ..self }.checked()
    }

    fn checked(self) -> Option<Self> {
        let valid = self.values().all(|weight| Self::RANGE.contains(&weight));
        valid.then_some(self)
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

    /// The factor of a tactic in playouts, against 1 for a move that has none. The paper's features
    /// have no such factors.
    #[inline]
    pub fn tactic(&self, tactic: Tactic) -> Option<f32> {
        self.tactical.as_ref().map(|weights| weights[tactic as usize])
    }

    /// The factor of a self-atari in playouts, against 1 for any other move. The paper's features
    /// have no such factors.
    #[inline]
    pub fn self_atari(&self, kind: SelfAtari) -> Option<f32> {
        self.tactical.as_ref().map(|weights| weights[Tactic::ALL.len() + kind as usize])
    }

    /// Gives `visit` every legal move of the player to move, in the order of [`Board::points`], with
    /// its positive strength in the model that guides the tree.
    #[inline]
    pub fn priors<const S: usize>(&self, board: &Board<S>, mut visit: impl FnMut(Point<S>, f32)) {
        for point in board.points() {
            if let Some(features) = Features::of(board, board.to_move(), point) {
                visit(point, self.strength(features));
            }
        }
    }

    pub(crate) fn is_tactical(&self) -> bool {
        self.tactical.is_some()
    }

    /// Every weight, in the order of a file.
    pub(crate) fn values(&self) -> impl Iterator<Item = f32> {
        self.patterns.iter().chain(&self.proximities).chain(self.tactical.iter().flatten()).copied()
    }
}
