//! One member's weights.

use std::ops::RangeInclusive;
use std::sync::Arc;

use sodan_go::fast::{Board, Point, SelfAtari};

use crate::moves::{Level, MoveModel};
use crate::{Features, Pattern, Proximity, Replies, Tactic};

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
    replies: Replies,
    guide: Option<Guide>,
}

/// The tree's move model, which members share, and this member's own factor for each pattern.
#[derive(Clone, Debug, PartialEq)]
struct Guide {
    model: Arc<MoveModel>,
    accents: Arc<[Level]>,
}

impl MemberWeights {
    /// What a weight can be: narrow enough that sums of strengths neither overflow nor vanish.
    pub const RANGE: RangeInclusive<f32> = 1e-9..=1e9;

    /// The reference policy: every pattern weighs 1, and the eight points around the last move 10.
    pub fn reference() -> Self {
        Self::plain(vec![1.0; Pattern::COUNT].into(), [10.0, 10.0, 1.0])
    }

    fn plain(patterns: Arc<[f32]>, proximities: [f32; 3]) -> Self {
        Self { patterns, proximities, tactical: None, replies: Replies::default(), guide: None }
    }

    /// The weights that the functions give, if all are within [`RANGE`](Self::RANGE).
    pub fn from_fn(
        pattern: impl FnMut(Pattern) -> f32,
        proximity: impl FnMut(Proximity) -> f32,
    ) -> Option<Self> {
        Self::plain(Pattern::all().map(pattern).collect(), Proximity::ALL.map(proximity)).checked()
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

    /// These weights, with factors for the playouts' replies to the last move.
    #[must_use]
    pub fn with_replies(self, replies: Replies) -> Self {
        Self { replies, ..self }
    }

    /// These weights, with a move model for the tree and this member's [accents](Self::accent).
    #[must_use]
    pub fn with_move_model(self, model: Arc<MoveModel>, accent: impl FnMut(Pattern) -> Level) -> Self {
        Self { guide: Some(Guide { model, accents: Pattern::all().map(accent).collect() }), ..self }
    }

    /// These weights, with the tactics, replies, move model and accents of `base` where they have none.
    #[must_use]
    pub fn over(&self, base: &Self) -> Self {
        Self {
            patterns: Arc::clone(&self.patterns),
            proximities: self.proximities,
            tactical: self.tactical.or(base.tactical),
            replies: if self.tactical.is_some() { self } else { base }.replies.clone(),
            guide: self.guide.as_ref().or(base.guide.as_ref()).cloned(),
        }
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

    /// The factor that training found for a self-atari, against 1 for any other move. Playouts do not
    /// use it, and the paper's features have none.
    ///
    /// The pattern alone tells a [`SelfAtari::Stone`], so its weight carries part of that penalty.
    #[inline]
    pub fn self_atari(&self, kind: SelfAtari) -> Option<f32> {
        self.tactical.as_ref().map(|weights| weights[Tactic::ALL.len() + kind as usize])
    }

    /// The factors of replies in playouts with tactics. With the paper's features all are 1.
    pub fn replies(&self) -> &Replies {
        &self.replies
    }

    /// Gives `visit` every legal move of the player to move, in the order of [`Board::points`], with
    /// its positive strength in the model that guides the tree.
    #[inline]
    pub fn priors<const S: usize>(&self, board: &Board<S>, mut visit: impl FnMut(Point<S>, f32)) {
        if let Some(Guide { model, accents }) = &self.guide {
            return model.rate(board, board.to_move(), |candidate, strength| {
                visit(candidate.point(), strength * accents[candidate.pattern().index()].weight());
            });
        }
        for point in board.points() {
            if let Some(features) = Features::of(board, board.to_move(), point) {
                visit(point, self.strength(features));
            }
        }
    }

    /// The move model behind the [`priors`](Self::priors). The paper's features have none.
    pub fn move_model(&self) -> Option<&MoveModel> {
        self.guide.as_ref().map(|guide| &*guide.model)
    }

    /// This member's own factor on the move model's strength of a move with this pattern.
    #[inline]
    pub fn accent(&self, pattern: Pattern) -> Level {
        self.guide.as_ref().map_or(Level::default(), |guide| guide.accents[pattern.index()])
    }

    /// Whether both have the paper's features, or both the full ones with the same replies and move model.
    pub(crate) fn can_join(&self, other: &Self) -> bool {
        let [own, others] = [self, other].map(|member| member.guide.as_ref().map(|guide| &guide.model));
        let replies = if own.is_some() { other.replies.clone() } else { Replies::default() };
        own == others && own.is_some() == self.tactical.is_some() && self.replies == replies
    }

    /// Every weight of the playouts, in the order of a file.
    pub(crate) fn values(&self) -> impl Iterator<Item = f32> {
        self.patterns.iter().chain(&self.proximities).chain(self.tactical.iter().flatten()).copied()
    }
}
