//! What a move cost against the council's choice, how sure that is, and the mark that it earns.

use serde::{Deserialize, Serialize};

/// A loss of this much win rate counts as a point.
const CHANCE_A_POINT: f32 = 0.02;
/// The most that the win rate multiplies a loss of points by.
const MOST_AT_STAKE: f32 = 1.5;

/// The points and the chance of winning that a move gave up. Noise can make either negative.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Loss {
    pub points: f32,
    pub chance: f32,
}

/// How bad a move was.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Mark {
    Doubtful,
    Mistake,
    Blunder,
}

impl Mark {
    pub const ALL: [Self; 3] = [Self::Doubtful, Self::Mistake, Self::Blunder];

    /// The [cost](Loss::cost) that earns the mark.
    pub fn threshold(self) -> f32 {
        match self {
            Self::Doubtful => 3.0,
            Self::Mistake => 6.0,
            Self::Blunder => 12.0,
        }
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Doubtful => "doubtful",
            Self::Mistake => "mistake",
            Self::Blunder => "blunder",
        }
    }
}

impl Loss {
    /// The points, which count for more where the game is at stake. In a decided game they are all that
    /// counts. A move that throws a close game away for a point or two is doubtful, and no more.
    pub fn cost(self) -> f32 {
        let at_stake = (self.chance / CHANCE_A_POINT).min(MOST_AT_STAKE * self.points);
        let thrown = (self.chance / CHANCE_A_POINT / 4.0)
            .min(Mark::Doubtful.threshold().midpoint(Mark::Mistake.threshold()));
        self.points.max(at_stake).max(thrown)
    }

    fn combine(self, other: Self, each: impl Fn(f32, f32) -> f32) -> Self {
        Self { points: each(self.points, other.points), chance: each(self.chance, other.chance) }
    }
}

/// One search after the move, and one after the council's choice.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Look {
    /// The length of each, in usual searches.
    pub effort: u32,
    pub loss: Loss,
}

/// The measurements of one move, each longer than the last. The council's own choice has none.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Looks(pub Vec<Look>);

impl Looks {
    pub fn is_agreed(&self) -> bool {
        self.0.is_empty()
    }

    /// Each counts by its effort. It has its sign, so that noise cancels over many moves.
    pub fn mean(&self) -> Loss {
        let share = |look: &Look| look.effort as f32 / self.effort();
        self.0
            .iter()
            .fold(Loss::default(), |sum, look| sum.combine(look.loss, |sum, it| sum + share(look) * it))
    }

    /// The loss to show: the mean, and no gain.
    pub fn loss(&self) -> Loss {
        self.mean().combine(Loss::default(), f32::max)
    }

    /// The worst mark whose threshold, and the `noise` in points, the mean reaches. One look alone must
    /// pass them by its likely error.
    pub fn mark(&self, noise: f32) -> Option<Mark> {
        let cost = self.mean().cost() - if self.0.len() == 1 { self.error() } else { 0.0 };
        Mark::ALL.into_iter().rfind(|mark| !self.is_agreed() && cost >= mark.threshold().max(noise))
    }

    /// How many times its likely error the mean lies from changing the mark. The line under a mistake matters
    /// most, and no mistake should rest on one look.
    pub fn safety(&self) -> f32 {
        let cost = self.mean().cost();
        let gap = |mark: Mark| {
            (cost - mark.threshold()).abs() / self.error() + if mark == Mark::Mistake { 0.0 } else { 1.0 }
        };
        let is_hasty = self.0.len() == 1 && cost >= Mark::Mistake.threshold();
        Mark::ALL.map(gap).into_iter().chain(is_hasty.then_some(1.0)).fold(f32::MAX, f32::min)
    }

    /// A guess at the mean's error: large losses are less sure, and looks that differ.
    fn error(&self) -> f32 {
        let (cost, last) = (self.mean().cost().max(0.0), self.0.last().map_or(0.0, |it| it.loss.cost()));
        ((1.0 + 0.25 * cost) / self.effort().cbrt()).max((last - cost).abs())
    }

    fn effort(&self) -> f32 {
        self.0.iter().map(|look| look.effort).sum::<u32>().max(1) as f32
    }
}

/// The median difference in points between the first two looks at one move, if any move had two.
pub(crate) fn noise<'a>(looks: impl Iterator<Item = &'a Looks>) -> Option<f32> {
    let gap = |looks: &Looks| looks.0.first_chunk().map(|[a, b]| (a.loss.points - b.loss.points).abs());
    let mut gaps: Vec<_> = looks.filter_map(gap).collect();
    gaps.sort_by(f32::total_cmp);
    gaps.get(gaps.len().checked_sub(1)? / 2).copied()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn looks(points: &[f32]) -> Looks {
        let look = |(&points, effort)| Look { effort, loss: Loss { points, chance: 0.0 } };
        Looks(points.iter().zip([1, 3, 9]).map(look).collect())
    }

    #[test]
    fn a_mark_goes_by_the_longer_looks_and_clears_the_noise() {
        let cases: [(&[f32], _, _); 7] = [
            (&[], 0.0, None),
            (&[4.0], 0.0, None),
            (&[40.0], 0.0, Some(Mark::Blunder)),
            (&[8.0, 1.0], 0.0, None),
            (&[1.0, 4.0, 8.0], 0.0, Some(Mark::Mistake)),
            (&[7.0, 8.0], 5.0, Some(Mark::Mistake)),
            (&[7.0, 8.0], 9.0, None),
        ];
        for (points, noise, mark) in cases {
            assert_eq!(looks(points).mark(noise), mark, "{points:?} in a noise of {noise}");
        }
    }

    #[test]
    fn points_decide_and_the_win_rate_only_adds_to_them() {
        let cost = |points, chance| Loss { points, chance }.cost();
        assert_eq!([cost(8.0, 0.0), cost(8.0, 0.5), cost(1.0, 0.9), cost(1.0, 0.02)], [8.0, 12.0, 4.5, 1.0]);
    }

    #[test]
    fn a_verdict_near_a_threshold_or_with_looks_that_differ_is_less_safe() {
        let order: [&[f32]; 4] = [&[6.0], &[12.0, 2.0], &[30.0], &[30.0, 30.0]];
        assert!(order.map(|it| looks(it).safety()).is_sorted_by(|a, b| a < b));
        assert!(looks(&[0.0]).safety() > 2.0);
    }

    #[test]
    fn a_gain_shows_as_no_loss_but_counts_in_a_mean() {
        assert_eq!((looks(&[-2.0]).loss().points, looks(&[-2.0]).mean().points), (0.0, -2.0));
    }

    #[test]
    fn noise_is_the_median_gap_between_looks() {
        assert_eq!(noise([looks(&[]), looks(&[2.0])].iter()), None);
        assert_eq!(noise([4.0, 35.0, 7.0].map(|second| looks(&[5.0, second])).iter()), Some(2.0));
    }
}
