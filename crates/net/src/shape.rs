//! A net's size, and where each layer's parameters lie.

use std::fmt;
use std::ops::Range;
use std::str::FromStr;

use serde::{Deserialize, Serialize};

use crate::buffer::LANES;
use crate::integer;
use crate::pooling::{Reach, SUMMARIES};
use crate::winograd::{PLACES, TAPS};

pub(crate) const PLANES: usize = u32::BITS as usize;

/// A net's channels and residual blocks. It reads and displays as `48x5`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(try_from = "(u8, u8)")]
pub struct Shape(u8, u8);

/// Why two numbers are no [`Shape`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("not CHANNELSxBLOCKS, with 16, 32, 48 ... 128 channels and 1 to 16 blocks")]
pub struct ShapeError;

/// An affine map. Its weights are a matrix of `inputs` rows for each tap, and its biases follow them.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Layer {
    pub taps: usize,
    pub inputs: usize,
    pub outputs: usize,
    pub role: Role,
    start: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Role {
    Hidden,
    /// It ends a block, and adds to the trunk.
    Residual,
    Output,
}

impl Shape {
    pub(crate) fn channels(self) -> usize {
        self.0.into()
    }

    pub(crate) fn blocks(self) -> usize {
        self.1.into()
    }

    /// What a block pools over, if anything.
    pub(crate) fn pooling(block: usize) -> Option<Reach> {
        (block > 0).then_some(if block % 2 == 1 { Reach::Region } else { Reach::Grid })
    }

    /// The number of weights and biases.
    pub fn parameters(self) -> usize {
        self.layers().last().map_or(0, |layer| layer.biases().end)
    }

    /// The memory that an [`Evaluator`](crate::Evaluator) holds.
    pub fn evaluator_bytes(self) -> usize {
        let length = |it: Layer| it.outputs + if it.taps == TAPS { integer::length(it) } else { it.matrix() };
        size_of::<f32>() * self.layers().into_iter().map(length).sum::<usize>()
    }

    /// The multiply-adds that its products of matrices take for one grid.
    pub fn multiply_adds(self, side: usize) -> usize {
        let layers = self.layers();
        let products: usize = (0..PLACES).map(|place| integer::needing(place, side, 1).len()).sum();
        let count = |(index, layer): (usize, &Layer)| {
            let cells = if index + 2 < layers.len() { side * side } else { 1 };
            layer.matrix() * if layer.taps == TAPS { products } else { cells }
        };
        layers.iter().enumerate().map(count).sum()
    }

    /// In the order in which they are applied.
    pub(crate) fn layers(self) -> Vec<Layer> {
        let width = self.channels();
        let block = [Role::Hidden, Role::Residual].map(|role| (TAPS, width, width, role));
        let head = |inputs| [(1, inputs, width, Role::Hidden), (1, width, LANES, Role::Output)];
        let all = [vec![(TAPS, PLANES, width, Role::Hidden)], block.repeat(self.blocks())].concat();
        let place = |start: &mut usize, (taps, inputs, outputs, role)| {
            let layer = Layer { taps, inputs, outputs, role, start: *start };
            *start = layer.biases().end;
            Some(layer)
        };
        all.into_iter().chain(head(width)).chain(head(SUMMARIES * width)).scan(0, place).collect()
    }
}

impl Layer {
    pub fn matrix(self) -> usize {
        self.inputs * self.outputs
    }

    /// The shape of the map by which its slopes go back.
    pub fn reversed(self) -> Self {
        Self { inputs: self.outputs, outputs: self.inputs, ..self }
    }

    pub fn weights(self) -> Range<usize> {
        self.start..self.start + self.taps * self.matrix()
    }

    pub fn biases(self) -> Range<usize> {
        self.weights().end..self.weights().end + self.outputs
    }
}

impl TryFrom<(u8, u8)> for Shape {
    type Error = ShapeError;

    fn try_from((channels, blocks): (u8, u8)) -> Result<Self, ShapeError> {
        let fits = (16..=128).contains(&channels) && channels % 16 == 0 && (1..=16).contains(&blocks);
        fits.then_some(Self(channels, blocks)).ok_or(ShapeError)
    }
}

impl FromStr for Shape {
    type Err = ShapeError;

    fn from_str(text: &str) -> Result<Self, ShapeError> {
        let (channels, blocks) = text.split_once(['x', 'X']).ok_or(ShapeError)?;
        channels.trim().parse().ok().zip(blocks.trim().parse().ok()).ok_or(ShapeError)?.try_into()
    }
}

impl fmt::Display for Shape {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&format!("{}x{}", self.0, self.1))
    }
}
