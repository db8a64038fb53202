//! A match's score, and how sure it is.

use std::collections::BTreeMap;
use std::fmt;

use serde::Serialize;
use statrs::distribution::{Binomial, DiscreteCDF};

use crate::outcome::Outcome;

/// The normal quantile of a two-sided 95% interval.
pub(crate) const Z: f64 = 1.959_963_984_540_054;

/// The first engine's score. It displays as wins, losses, draws and the 95% interval.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize)]
pub(crate) struct Standing {
    /// Whole pairs, by their half points: 0 to 4.
    pub pairs: [u32; 5],
    /// Games whose partner is missing, by their half points.
    #[serde(skip)]
    pub singles: [u32; 3],
    pub wins: u32,
    pub losses: u32,
    pub draws: u32,
}

impl Standing {
    /// Adds games of one seed. Both games of a pair must come in the same call.
    pub fn add<'a>(&mut self, outcomes: impl IntoIterator<Item = &'a Outcome>) {
        let mut waiting = BTreeMap::new();
        for outcome in outcomes {
            let points = outcome.half_points();
            *[&mut self.losses, &mut self.draws, &mut self.wins][points] += 1;
            if let Some(partner) = waiting.remove(&outcome.game.pair()) {
                self.pairs[partner + points] += 1;
            } else {
                waiting.insert(outcome.game.pair(), points);
            }
        }
        waiting.into_values().for_each(|points| self.singles[points] += 1);
    }

    /// The games counted.
    pub fn games(&self) -> u32 {
        self.wins + self.losses + self.draws
    }

    /// From 0 to 1, with a draw as half; `None` before the first game.
    pub fn score(&self) -> Option<f64> {
        let points = f64::from(self.wins) + f64::from(self.draws) / 2.0;
        (self.games() > 0).then(|| points / f64::from(self.games()))
    }

    /// Wilson's interval, widened as far as the two games of a pair go the same way.
    pub fn interval(&self) -> Option<[f64; 2]> {
        let (score, games) = (self.score()?, f64::from(self.games()));
        let squares = |counts: &[u32], size: f64| -> f64 {
            let square = |(half, &count)| f64::from(count) * (f64::from(half) / 2.0 - size * score).powi(2);
            (0..5).zip(counts).map(square).sum()
        };
        let independent = games * score * (1.0 - score);
        let observed = squares(&self.pairs, 2.0) + squares(&self.singles, 1.0);
        // A clean sweep cannot show that a pair is worth more than one game.
        let sweep = games / f64::from(self.pairs.iter().chain(&self.singles).sum::<u32>());
        let design_effect = if independent > 0.0 { (observed / independent).max(1.0) } else { sweep };
        Some(wilson(score, games / design_effect))
    }

    /// The exact test of wins against losses.
    pub fn p(&self) -> f64 {
        sign_test(self.wins, self.losses)
    }

    /// The exact test of pairs won against pairs lost, which needs only pairs to be independent.
    pub fn pairs_p(&self) -> f64 {
        sign_test(self.pairs[3] + self.pairs[4], self.pairs[0] + self.pairs[1])
    }
}

impl fmt::Display for Standing {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "+{} -{} ={}", self.wins, self.losses, self.draws)?;
        let (Some(score), Some([low, high])) = (self.score(), self.interval()) else { return Ok(()) };
        write!(f, ", {:.1}% ({:.1} to {:.1})", 100.0 * score, 100.0 * low, 100.0 * high)
    }
}

/// Wilson's 95% interval for a share of so many independent games.
pub(crate) fn wilson(share: f64, games: f64) -> [f64; 2] {
    let pull = Z * Z / games;
    let reach = (pull * share * (1.0 - share) + pull * pull / 4.0).sqrt();
    let bound = |reach: f64| (share + pull / 2.0 + reach) / (1.0 + pull);
    [if share > 0.0 { bound(-reach) } else { 0.0 }, if share < 1.0 { bound(reach) } else { 1.0 }]
}

/// The two-sided chance that fair tosses fall at least so unevenly.
fn sign_test(heads: u32, tails: u32) -> f64 {
    let tosses = Binomial::new(0.5, (heads + tails).into()).expect("a half is a probability");
    (2.0 * tosses.cdf(heads.min(tails).into())).min(1.0)
}

/// The lead that gives this score; infinite at 0 and 1.
pub(crate) fn elo(score: f64) -> f64 {
    400.0 * (score / (1.0 - score)).log10()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::seed::Seed;

    /// Pairs without draws: lost twice, even, and won twice.
    fn standing([lost, even, won]: [u32; 3]) -> Standing {
        let (wins, losses) = (2 * won + even, 2 * lost + even);
        Standing { pairs: [lost, 0, even, 0, won], wins, losses, ..Standing::default() }
    }

    #[test]
    fn the_sign_test_sums_pascals_triangle() {
        let mut row = vec![1.0];
        for tosses in 0..=300_u32 {
            for heads in 0..=tosses {
                let rare = row.iter().filter(|&&chance| chance <= row[heads as usize]).sum::<f64>();
                let p = sign_test(heads, tosses - heads);
                assert!((p / rare - 1.0).abs() < 1e-9, "{heads} of {tosses}: {p} against {rare}");
            }
            row = [&[0.0], &row[..], &[0.0]].concat().windows(2).map(|two| (two[0] + two[1]) / 2.0).collect();
        }
    }

    #[test]
    fn wilsons_bounds_lie_z_deviations_from_the_share() {
        for (share, games) in [(0.65, 100.0), (0.1, 10.0), (0.634, 300.0)] {
            for bound in wilson(share, games) {
                let deviations = (share - bound).abs() / (bound * (1.0 - bound) / games).sqrt();
                assert!((deviations - Z).abs() < 1e-9);
            }
        }
    }

    #[test]
    fn a_pair_is_worth_from_one_game_to_two() {
        assert_eq!(standing([25, 0, 25]).interval(), Some(wilson(0.5, 50.0)));
        assert_eq!(standing([0, 50, 0]).interval(), Some(wilson(0.5, 100.0)));
        assert_eq!(standing([0, 0, 50]).interval(), Some(wilson(1.0, 50.0)));
        assert_eq!(standing([0, 0, 0]).interval(), None);
    }

    #[test]
    fn the_interval_covers_the_truth_however_pairs_hang_together() {
        // Chances in percent, each with a true score of 60%: independent, alike and opposed games.
        for chances in [[16, 48, 36], [40, 0, 60], [0, 80, 20]] {
            let covers = |&run: &u64| {
                let mut pairs = [0; 3];
                for pair in 0..100 {
                    let draw = Seed(run).child(pair).below(100);
                    pairs[usize::from(draw >= chances[0]) + usize::from(draw >= chances[0] + chances[1])] +=
                        1;
                }
                standing(pairs).interval().is_some_and(|[low, high]| (low..high).contains(&0.6))
            };
            let covered = (0..4000).filter(covers).count();
            assert!(covered >= 3760, "{chances:?}: {covered} of 4000");
        }
    }
}
