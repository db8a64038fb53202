//! A match's score, and how sure it is.

use std::collections::BTreeMap;
use std::fmt;

use crate::outcome::Outcome;

/// The normal quantile of a two-sided 95% interval.
const Z: f64 = 1.959_963_984_540_054;

/// The first engine's score. It displays as wins, losses, draws and the 95% interval.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Standing {
    /// Whole pairs, by their half points: 0 to 4.
    pub(crate) pairs: [u32; 5],
    /// Games whose partner is missing, by their half points.
    pub(crate) singles: [u32; 3],
    pub(crate) wins: u32,
    pub(crate) losses: u32,
    pub(crate) draws: u32,
}

impl Standing {
    /// Adds games of one seed. Both games of a pair must come in the same call.
    pub(crate) fn add<'a>(&mut self, outcomes: impl IntoIterator<Item = &'a Outcome>) {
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
    pub(crate) fn score(&self) -> Option<f64> {
        let points = f64::from(self.wins) + f64::from(self.draws) / 2.0;
        (self.games() > 0).then(|| points / f64::from(self.games()))
    }

    /// Wilson's interval, widened as far as the two games of a pair go the same way.
    pub(crate) fn interval(&self) -> Option<[f64; 2]> {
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
