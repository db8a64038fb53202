//! A net's parameters.

use rand::{Rng, RngExt};
use serde::{Deserialize, Serialize};

use crate::Shape;
use crate::buffer::Buffer;
use crate::shape::Role;

/// A shape, with its weights and biases.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Net {
    pub(crate) shape: Shape,
    pub(crate) parameters: Buffer,
}

impl Net {
    /// An untrained net. Its blocks and outputs start small, which lets it learn without normalisation.
    pub fn random(shape: Shape, random: &mut dyn Rng) -> Self {
        let mut parameters = Buffer::zeros(shape.parameters());
        for layer in shape.layers() {
            let gain = if layer.role == Role::Hidden { 1.0 } else { 0.1 };
            let bound = gain * (6.0 / (layer.taps * layer.inputs) as f32).sqrt();
            parameters[layer.weights()].fill_with(|| random.random_range(-bound..bound));
        }
        Self { shape, parameters }
    }

    /// Its shape.
    pub fn shape(&self) -> Shape {
        self.shape
    }
}
