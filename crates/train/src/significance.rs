//! How sure a figure of accuracy is. The positions of one game hang together, so games are what is counted.

use crate::{Accuracy, Evaluation};

/// The normal quantile of a two-sided 95% interval.
const Z: f64 = 1.959_963_984_540_054;

/// A mean over positions.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Mean {
    /// The mean.
    pub value: f64,
    /// Its standard error.
    pub error: f64,
}

impl Mean {
    /// Of each game's positions and sum; `None` with under two games.
    fn of(games: impl Iterator<Item = (usize, f64)> + Clone) -> Option<Self> {
        let (count, positions) =
            (games.clone().count() as f64, games.clone().map(|it| it.0).sum::<usize>() as f64);
        let value = games.clone().map(|it| it.1).sum::<f64>() / positions;
        let squares: f64 = games.map(|(own, sum)| (sum - value * own as f64).powi(2)).sum();
        let error = (squares * count / (count - 1.0)).sqrt() / positions;
        (count > 1.0 && error.is_finite()).then_some(Self { value, error })
    }

    /// At 95%.
    pub fn interval(self) -> [f64; 2] {
        [self.value - Z * self.error, self.value + Z * self.error]
    }

    /// The two-sided chance of a mean so far from 0, if the truth is 0.
    pub fn p(self) -> f64 {
        if self.value == 0.0 {
            1.0
        } else {
            libm::erfc(self.value.abs() / self.error / std::f64::consts::SQRT_2)
        }
    }
}

impl Evaluation {
    /// The mixture's top-1 and log-likelihood.
    pub fn means(&self) -> Option<[Mean; 2]> {
        both(self.by_game.iter().copied())
    }

    /// By how much they exceed those of `other` weights on the same games, paired game by game.
    pub fn gains(&self, other: &Self) -> Option<[Mean; 2]> {
        both(self.by_game.iter().zip(&other.by_game).map(|(&(positions, own), (_, others))| {
            (
                positions,
                Accuracy {
                    top1: own.top1 - others.top1,
                    log_likelihood: own.log_likelihood - others.log_likelihood,
                },
            )
        }))
    }
}

fn both(games: impl Iterator<Item = (usize, Accuracy)> + Clone) -> Option<[Mean; 2]> {
    Some([
        Mean::of(games.clone().map(|it| (it.0, it.1.top1)))?,
        Mean::of(games.map(|it| (it.0, it.1.log_likelihood)))?,
    ])
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn games_of_equal_length_give_the_usual_error_however_long_they_are() {
        for length in [1, 200] {
            let mean =
                Mean::of([1.0, 2.0, 3.0, 6.0].map(|it| (length, it * length as f64)).into_iter()).unwrap();
            assert!(
                (mean.value - 3.0).abs() < 1e-12 && (mean.error - (14.0_f64 / 12.0).sqrt()).abs() < 1e-12
            );
        }
        assert!((Mean { value: -Z, error: 1.0 }.p() - 0.05).abs() < 1e-9);
        assert_eq!(Mean::of([(5, 1.0)].into_iter()), None);
    }
}
