//! The sequential probability ratio test, on pairs of games.

use std::fmt;

use serde::{Deserialize, Serialize};

use crate::Error;
use crate::error::require;
use crate::outcome::{GameNumber, Outcomes, Seen};

/// ln(0.95 / 0.05): either error has a chance of 5%.
const BOUND: f64 = 2.944_438_979_166_44;

/// A test of whether the first engine leads by `elo0` or by `elo1`, with 5% for either error.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Sprt {
    elo0: f64,
    elo1: f64,
}

impl Sprt {
    /// Checks the two hypotheses.
    ///
    /// # Errors
    /// Unless -1000 <= `elo0` < `elo1` <= 1000.
    pub fn new(elo0: f64, elo1: f64) -> Result<Self, Error> {
        let is_sound = -1000.0 <= elo0 && elo0 < elo1 && elo1 <= 1000.0;
        require(is_sound, "the SPRT needs ELO0 under ELO1, both from -1000 to 1000")?;
        // Short decimals come back from JSON exactly.
        let [elo0, elo1] = [elo0, elo1].map(|elo| (elo * 1e6).round() / 1e6);
        Ok(Self { elo0, elo1 })
    }

    /// The generalised log-likelihood ratio of pairs counted by their half points.
    fn llr(self, pairs: &[u32; 5]) -> f64 {
        let [null, alternative] = [self.elo0, self.elo1].map(|elo| 1.0 / (1.0 + 10_f64.powf(-elo / 400.0)));
        misfit(pairs, null) - misfit(pairs, alternative)
    }
}

/// The log-likelihood lost by the best distribution of pairs that has this mean. By duality it is
/// the maximum over t of the concave `sum n ln(1 + t (x - mean))`, where no bracket is negative.
fn misfit(pairs: &[u32; 5], mean: f64) -> f64 {
    let seen = (0..5).zip(pairs).filter(|(_, count)| **count > 0);
    let terms = seen.map(|(half, &count)| (f64::from(count), f64::from(half) / 4.0 - mean));
    let (mut low, mut high) = (-1.0 / (1.0 - mean), 1.0 / mean);
    for _ in 0..48 {
        let t = f64::midpoint(low, high);
        let slope: f64 = terms.clone().map(|(count, gap)| count * gap / (1.0 + t * gap)).sum();
        *(if slope > 0.0 { &mut low } else { &mut high }) = t;
    }
    terms.map(|(count, gap)| count * (f64::midpoint(low, high) * gap).ln_1p()).sum()
}

/// The hypothesis that a test has accepted.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
pub(crate) enum Hypothesis {
    H0,
    H1,
}

/// A test under way. It takes pairs in the order of their numbers, not of their finishing, so that
/// it stops at the same game however the work is shared out, and short games get no head start.
#[derive(Clone, Debug, Serialize)]
pub(crate) struct Trial {
    #[serde(flatten)]
    test: Sprt,
    #[serde(skip)]
    pairs: [u32; 5],
    #[serde(skip)]
    seen: Seen,
    /// The latest pairs in a row that were left out for a repeated game.
    #[serde(skip)]
    pub stale_pairs: u32,
    games: u32,
    llr: f64,
    pub accepted: Option<Hypothesis>,
}

impl Trial {
    pub fn new(test: Sprt) -> Self {
        Self {
            test,
            pairs: [0; 5],
            seen: Seen::default(),
            stale_pairs: 0,
            games: 0,
            llr: 0.0,
            accepted: None,
        }
    }

    /// The games that the test waits for.
    pub fn next_pair(&self) -> [GameNumber; 2] {
        [1, 2].map(|step| GameNumber(self.games + step))
    }

    /// Takes in the next pair, if the test is still open and both games are there. A pair in which a
    /// game repeats an earlier one is passed over.
    pub fn step(&mut self, outcomes: &Outcomes) -> bool {
        let games = self.next_pair().map(|game| outcomes.get(&game));
        let (None, [Some(one), Some(other)]) = (self.accepted, games) else { return false };
        if [one, other].map(|game| self.seen.is_new(game)) == [true; 2] {
            self.stale_pairs = 0;
            self.count(one.half_points() + other.half_points());
        } else {
            self.stale_pairs += 1;
            self.games += 2;
        }
        true
    }

    fn count(&mut self, half_points: usize) {
        self.pairs[half_points] += 1;
        self.games += 2;
        self.llr = self.test.llr(&self.pairs);
        let leader = if self.llr > 0.0 { Hypothesis::H1 } else { Hypothesis::H0 };
        self.accepted = (self.llr.abs() >= BOUND).then_some(leader);
    }

    /// Games that were under way when the test decided do not count.
    pub fn counts(&self, game: GameNumber) -> bool {
        self.accepted.is_none() || game.0 <= self.games
    }
}

impl fmt::Display for Trial {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Sprt { elo0, elo1 } = self.test;
        write!(f, "SPRT {elo0} to {elo1}: LLR {:.2} of ±{BOUND:.2} after {} games, ", self.llr, self.games)?;
        match self.accepted {
            Some(Hypothesis::H0) => write!(f, "H0 accepted ({elo0} Elo rather than {elo1})"),
            Some(Hypothesis::H1) => write!(f, "H1 accepted ({elo1} Elo rather than {elo0})"),
            None => write!(f, "undecided"),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::seed::Seed;

    fn score(elo: f64) -> f64 {
        1.0 / (1.0 + 10_f64.powf(-elo / 400.0))
    }

    #[test]
    fn pairs_that_are_won_or_lost_whole_give_walds_ratio() {
        let (null, alternative) = (score(-10.0), score(30.0));
        for (lost, won) in [(40, 60), (7, 3), (0, 9), (9, 0)] {
            let wald = f64::from(won) * (alternative / null).ln()
                + f64::from(lost) * ((1.0 - alternative) / (1.0 - null)).ln();
            let llr = Sprt::new(-10.0, 30.0).unwrap().llr(&[lost, 0, 0, 0, won]);
            assert!((llr - wald).abs() < 1e-6, "{llr} against {wald}");
        }
    }

    #[test]
    fn either_error_is_made_about_one_time_in_twenty() {
        for (elo, wrong) in [(0.0, Hypothesis::H1), (60.0, Hypothesis::H0)] {
            let errs = |&run: &u64| {
                let wins = |game| (Seed(run).child(game).below(1_000_000) as f64) < 1e6 * score(elo);
                let mut trial = Trial::new(Sprt::new(0.0, 60.0).unwrap());
                while trial.accepted.is_none() {
                    trial.count(2 * trial.next_pair().iter().filter(|game| wins(game.0.into())).count());
                }
                trial.accepted == Some(wrong)
            };
            let errors = (0..1000).filter(errs).count();
            assert!((20..=65).contains(&errors), "{errors} of 1000 at {elo} Elo");
        }
    }
}
