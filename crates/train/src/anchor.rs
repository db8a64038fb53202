//! The prior of a training that goes on from earlier weights: they count as so many games.

use serde::{Deserialize, Serialize};

use crate::team::Group;

/// The games that earlier playout weights stand for: a shipped member's bag.
const EARLIER_GAMES: f64 = 2000.0;

/// Holds each of a member's playout weights near its earlier value.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Anchor {
    /// The earlier games for each one in the member's bag.
    ratio: f64,
    /// By group and feature. A group has none until its first step.
    priors: [Vec<Prior>; Group::ALL.len()],
}

/// So many wins, and as many losses, against a move of this weight.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Prior {
    pub wins: f64,
    pub weight: f64,
}

impl Prior {
    /// That of a training from nothing.
    pub const FLAT: Self = Self { wins: 1.0, weight: 1.0 };
}

impl Anchor {
    /// For a member with so many games in its bag.
    pub fn new(games: usize) -> Self {
        Self { ratio: EARLIER_GAMES / games as f64, priors: Default::default() }
    }

    /// A group's priors. The first call fixes them, from each feature's earlier weight, its wins in the
    /// bag and the wins that the earlier weights expect there.
    ///
    /// A file does not say how often a feature was seen, so the bag stands in for the earlier games. n wins
    /// and n losses hold a weight as firmly as n / 2 wins among many moves, hence the sum and no mean.
    pub fn priors(&mut self, group: Group, features: impl Iterator<Item = [f64; 3]>) -> &[Prior] {
        let priors = &mut self.priors[group as usize];
        if priors.is_empty() {
            let prior = |[weight, won, expected]: [f64; 3]| Prior {
                wins: 1.0 + self.ratio * (won + expected),
                weight,
            };
            priors.extend(features.map(prior));
        }
        priors
    }
}
