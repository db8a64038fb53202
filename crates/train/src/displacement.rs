//! How far NCL on weights has moved the members from where plain MM would have taken them.

use serde::{Deserialize, Serialize};

use crate::mm::Model;
use crate::team::Group;

/// The distances between pattern weights learned with NCL and without, over all members but the first.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Displacement {
    weights: usize,
    /// Of the distances, each of which is the absolute logarithm of a ratio.
    sum: f64,
    largest: f64,
}

impl Displacement {
    pub(crate) fn add(&mut self, repelled: &Model, plain: &Model) {
        for (repelled, plain) in repelled[Group::Patterns].iter().zip(&plain[Group::Patterns]) {
            let distance = libm::log(repelled / plain).abs();
            *self = Self {
                weights: self.weights + 1,
                sum: self.sum + distance,
                largest: self.largest.max(distance),
            };
        }
    }

    /// The geometric mean of the factors, up or down, by which the weights differ; 1 if none does.
    pub fn mean_factor(self) -> f64 {
        libm::exp(self.sum / self.weights.max(1) as f64)
    }

    /// The largest of those factors.
    pub fn largest_factor(self) -> f64 {
        libm::exp(self.largest)
    }
}
