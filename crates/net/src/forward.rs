//! Inference.

use crate::buffer::{Buffer, add};
use crate::direct::{self, Direct};
use crate::integer::{self, Ending, Integer};
use crate::matrix::product;
use crate::pooling::{SUMMARIES, pool, summarise};
use crate::shape::{Layer, PLANES, Role};
use crate::vectors::dispatch;
use crate::winograd::{self, PLACES, TAPS};
use crate::{Batch, Net, Outputs, Shape, Tiles, Vectors};

/// A net in the form in which it is run. Threads can share it.
#[derive(Clone, Debug)]
pub struct Evaluator {
    pub(crate) shape: Shape,
    pub(crate) vectors: Vectors,
    pub(crate) stages: Vec<Stage>,
}

/// A layer, with its weights as they are multiplied.
#[derive(Clone, Debug)]
pub(crate) struct Stage {
    pub layer: Layer,
    pub method: Method,
    pub weights: Buffer,
    biases: Buffer,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Method {
    Dense,
    Integer,
    Direct(Tiles),
}

/// One thread's working memory, for nets of any shape. It grows as it is used.
#[derive(Debug, Default)]
pub struct Workspace {
    pub(crate) scratch: Scratch,
    pub(crate) trunk: Buffer,
    pub(crate) branch: Buffer,
    pub(crate) summaries: Buffer,
}

/// What one layer needs.
#[derive(Debug, Default)]
pub(crate) struct Scratch {
    pub direct: Direct,
    pub integer: Integer,
    pub inputs: Buffer,
}

impl Evaluator {
    /// Prepares a net, which takes a few milliseconds.
    pub fn new(net: &Net, vectors: Vectors) -> Self {
        Self::with_tiles(net, vectors, None)
    }

    pub(crate) fn with_tiles(net: &Net, vectors: Vectors, tiles: Option<Tiles>) -> Self {
        let stages = net.shape.layers().into_iter().map(|layer| Stage::new(layer, tiles)).collect();
        let mut evaluator = Self { shape: net.shape, vectors, stages };
        evaluator.load(net);
        evaluator
    }

    pub(crate) fn load(&mut self, net: &Net) {
        let mut places = Buffer::default();
        for stage in &mut self.stages {
            stage.biases.assign(&net.parameters[stage.layer.biases()]);
            stage.load(self.vectors, &net.parameters[stage.layer.weights()], &mut places);
        }
    }

    /// Runs the net. A grid's outputs do not depend on the others of its batch.
    ///
    /// # Panics
    /// If the batch is empty.
    pub fn run(&self, batch: &Batch, workspace: &mut Workspace, outputs: &mut Outputs) {
        self.run_noting(batch, workspace, outputs, &mut |_| {});
    }

    /// The same, and shows `note` the input of each layer and each pooling.
    pub(crate) fn run_noting(
        &self,
        batch: &Batch,
        Workspace { scratch, trunk, branch, summaries }: &mut Workspace,
        outputs: &mut Outputs,
        note: &mut dyn FnMut(&[f32]),
    ) {
        let (vectors, channels) = (self.vectors, self.shape.channels());
        let (length, mut stages) = (batch.cells.len() * channels, self.stages.iter());
        let mut next = || stages.next().expect("the shape lists every layer");
        outputs.fit(batch);

        let planes = branch.scratch(batch.cells.len() * PLANES);
        dispatch!(vectors, _simd => unpack(batch, planes));
        let trunk = trunk.scratch(length);
        next().apply(vectors, batch, planes, trunk, scratch, note);
        let branch = branch.scratch(length);
        for block in 0..self.shape.blocks() {
            next().apply(vectors, batch, trunk, branch, scratch, note);
            if let Some(reach) = Shape::pooling(block) {
                note(branch);
                dispatch!(vectors, simd => pool(simd, batch, reach, branch, summaries));
            }
            next().apply(vectors, batch, branch, trunk, scratch, note);
        }
        next().apply(vectors, batch, trunk, branch, scratch, note);
        next().apply(vectors, batch, branch, &mut outputs.cells, scratch, note);
        summaries.reset(batch.grids() * SUMMARIES * channels);
        dispatch!(vectors, simd => summarise(simd, batch, branch, summaries));
        let hidden = &mut trunk[..batch.grids() * channels];
        next().apply(vectors, batch, summaries, hidden, scratch, note);
        next().apply(vectors, batch, hidden, &mut outputs.grids, scratch, note);
    }
}

impl Stage {
    pub fn new(layer: Layer, tiles: Option<Tiles>) -> Self {
        let (method, length) = match tiles {
            _ if layer.taps != TAPS => (Method::Dense, layer.matrix()),
            Some(tiles) if direct::fits(layer) => (Method::Direct(tiles), layer.weights().len() / 2),
            _ => (Method::Integer, integer::length(layer)),
        };
        Self { layer, method, weights: Buffer::zeros(length), biases: Buffer::default() }
    }

    /// Takes a matrix for each tap.
    pub fn load(&mut self, vectors: Vectors, taps: &[f32], scratch: &mut Buffer) {
        let Self { layer, method, weights, .. } = self;
        match method {
            Method::Dense => weights.assign(taps),
            Method::Integer => {
                let places = scratch.scratch(PLACES * layer.matrix());
                winograd::filters(vectors, taps, places);
                integer::filters(vectors, *layer, places, weights);
            }
            Method::Direct(_) => direct::filters(*layer, taps, weights),
        }
    }

    /// A residual layer adds its result to `output`, and any other writes it there.
    fn apply(
        &self,
        vectors: Vectors,
        batch: &Batch,
        input: &[f32],
        output: &mut [f32],
        Scratch { direct, integer, inputs }: &mut Scratch,
        note: &mut dyn FnMut(&[f32]),
    ) {
        note(input);
        let (layer, adds) = (self.layer, self.layer.role == Role::Residual);
        match self.method {
            Method::Direct(tiles) => {
                direct.apply((tiles, vectors), batch, [input, &self.weights, &self.biases], (adds, output));
            }
            Method::Integer => {
                let ending = if adds { Ending::Added(&self.biases) } else { Ending::Written(&self.biases) };
                integer.apply((vectors, layer), batch, [input, &self.weights], (ending, output));
            }
            Method::Dense => {
                let inputs = dispatch!(vectors, _simd => rectified(input, inputs));
                product(vectors, inputs, &self.weights, output, layer.outputs);
                dispatch!(vectors, _simd => output.chunks_exact_mut(layer.outputs).for_each(|row| add(row, &self.biases)));
            }
        }
    }
}

#[inline(always)]
pub(crate) fn rectified<'a>(values: &[f32], scratch: &'a mut Buffer) -> &'a mut [f32] {
    let result = scratch.scratch(values.len());
    result
        .iter_mut()
        .zip(values)
        .for_each(|(result, &value)| *result = if value > 0.0 { value } else { 0.0 });
    result
}

#[inline(always)]
fn unpack(batch: &Batch, planes: &mut [f32]) {
    for (cell, row) in batch.cells.iter().zip(planes.as_chunks_mut::<PLANES>().0) {
        for (plane, value) in row.iter_mut().enumerate() {
            *value = if cell.planes & 1 << plane == 0 { 0.0 } else { 1.0 };
        }
    }
}
