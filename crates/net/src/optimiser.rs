//! Steps along gradients: Muon (Jordan and others) for hidden weights, and Adam for the rest.

use std::ops::Range;

use serde::{Deserialize, Serialize};

use crate::buffer::Buffer;
use crate::matrix::{add_transposed_product, product};
use crate::shape::Role;
use crate::{Gradient, Net, Shape, Vectors};

const MOMENTUM: f32 = 0.95;
/// The same for Adam's mean square.
const SQUARE_MOMENTUM: f32 = 0.99;
/// The share of a hidden weight that is lost in a step at the rate 1.
const DECAY: f32 = 0.04;
/// The root mean square of a Muon step at the rate 1, which is about that of an Adam step.
const STEP: f32 = 0.2;
/// A gradient is cut to this multiple of the usual length, so that one odd batch does no harm.
const LONGEST: f32 = 2.5;

/// What is remembered of one net's earlier gradients.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Optimiser {
    means: Buffer,
    squares: Buffer,
    usual_length: Option<f32>,
}

impl Optimiser {
    /// With no memory. Its first steps are too long, so the rate should rise from 0.
    pub fn new(shape: Shape) -> Self {
        let zeros = Buffer::zeros(shape.parameters());
        Self { means: zeros.clone(), squares: zeros, usual_length: None }
    }

    /// Moves `net` against the sum of the `gradients`, whose scale does not matter, and clears them.
    pub fn step(&mut self, net: &mut Net, gradients: &mut [&mut Gradient], rate: f32) {
        let (vectors, mut sum) = (Vectors::default(), Buffer::zeros(net.parameters.len()));
        gradients.iter_mut().for_each(|gradient| gradient.drain_into(vectors, &mut sum));
        let length = length(&sum);
        if !length.is_normal() {
            return;
        }
        let usual = self.usual_length.unwrap_or(length);
        let kept = length.min(LONGEST * usual);
        self.usual_length = Some(kept + MOMENTUM * (usual - kept));
        for (mean, slope) in self.means.iter_mut().zip(&mut *sum) {
            *slope *= kept / length;
            // A unit that has died must not leave subnormal numbers, which are slow.
            *mean = if mean.abs() < 1e-15 { 0.0 } else { MOMENTUM * *mean } + (1.0 - MOMENTUM) * *slope;
        }
        for layer in net.shape.layers() {
            self.adam(layer.biases(), &sum, net, rate);
            if layer.role == Role::Output {
                self.adam(layer.weights(), &sum, net, rate);
                continue;
            }
            let direction = &mut sum[layer.weights()];
            // Nesterov's look ahead.
            direction
                .iter_mut()
                .zip(&self.means[layer.weights()])
                .for_each(|(it, mean)| *it += MOMENTUM * (mean - *it));
            orthogonalise(vectors, direction, layer.outputs);
            let scale = STEP * ((layer.taps * layer.inputs) as f32).sqrt();
            for (weight, direction) in net.parameters[layer.weights()].iter_mut().zip(&*direction) {
                *weight -= rate * (scale * direction + DECAY * *weight);
            }
        }
    }

    fn adam(&mut self, range: Range<usize>, gradient: &[f32], net: &mut Net, rate: f32) {
        for index in range {
            let square = &mut self.squares[index];
            *square =
                (SQUARE_MOMENTUM * *square + (1.0 - SQUARE_MOMENTUM) * gradient[index].powi(2)).max(1e-16);
            net.parameters[index] -= rate * self.means[index] / square.sqrt();
        }
    }
}

/// Brings the singular values of a tall matrix near 1, by five rounds of a Newton-Schulz iteration.
pub(crate) fn orthogonalise(vectors: Vectors, matrix: &mut [f32], columns: usize) {
    const COEFFICIENTS: [f32; 3] = [3.4445, -4.775, 2.0315];
    let scale = 1.0 / (length(matrix) + 1e-12);
    matrix.iter_mut().for_each(|it| *it *= scale);
    let (mut gram, mut factor, mut next) =
        (Buffer::default(), Buffer::zeros(columns * columns), Buffer::zeros(matrix.len()));
    for _ in 0..5 {
        add_transposed_product(vectors, matrix, matrix, gram.reset(columns * columns), columns);
        product(vectors, &gram, &gram, &mut factor, columns);
        factor
            .iter_mut()
            .zip(&*gram)
            .for_each(|(it, gram)| *it = COEFFICIENTS[1] * gram + COEFFICIENTS[2] * *it);
        factor.iter_mut().step_by(columns + 1).for_each(|it| *it += COEFFICIENTS[0]);
        product(vectors, matrix, &factor, &mut next, columns);
        matrix.copy_from_slice(&next);
    }
}

fn length(numbers: &[f32]) -> f32 {
    numbers.iter().map(|it| it * it).sum::<f32>().sqrt()
}
