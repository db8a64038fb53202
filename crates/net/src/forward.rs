//! Inference.

use crate::buffer::{Buffer, add};
use crate::direct::{self, Direct};
use crate::integer::{self, Integer};
use crate::matrix::product;
use crate::pooling::{SUMMARIES, pool, summarise};
use crate::shape::{Layer, PLANES, Role};
use crate::vectors::dispatch;
use crate::winograd::{self, PLACES, TAPS, Tiling, matrices};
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
    Winograd,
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
    pub tiling: Tiling,
    pub inputs: Buffer,
    pub outputs: Buffer,
}

impl Evaluator {
    /// Prepares a net, which takes a few milliseconds.
    pub fn new(net: &Net, vectors: Vectors) -> Self {
        Self::convolving(net, vectors, |_| Method::Integer)
    }

    pub(crate) fn convolving(net: &Net, vectors: Vectors, method: impl Fn(Layer) -> Method) -> Self {
        let stage = |layer: Layer| {
            let method = if layer.taps == TAPS { method(layer) } else { Method::Dense };
            let length = match method {
                Method::Dense => layer.matrix(),
                Method::Winograd => PLACES * layer.matrix(),
                Method::Integer => integer::length(layer),
                Method::Direct(_) => layer.weights().len() / 2,
            };
            Stage { layer, method, weights: Buffer::zeros(length), biases: Buffer::zeros(layer.outputs) }
        };
        let mut evaluator =
            Self { shape: net.shape, vectors, stages: net.shape.layers().into_iter().map(stage).collect() };
        evaluator.load(net);
        evaluator
    }

    pub(crate) fn load(&mut self, net: &Net) {
        let mut places = Buffer::default();
        for Stage { layer, method, weights, biases } in &mut self.stages {
            biases.assign(&net.parameters[layer.biases()]);
            let taps = &net.parameters[layer.weights()];
            match method {
                Method::Dense => weights.assign(taps),
                Method::Winograd => winograd::filters(self.vectors, taps, weights),
                Method::Integer => {
                    let places = places.scratch(PLACES * layer.matrix());
                    winograd::filters(self.vectors, taps, places);
                    integer::filters(self.vectors, *layer, places, weights);
                }
                Method::Direct(_) => direct::filters(layer.inputs, weights, |tap, input, output| {
                    taps[(tap * layer.inputs + input) * layer.outputs + output]
                }),
            }
        }
    }

    /// Runs the net. A grid's outputs do not depend on the others of its batch.
    ///
    /// # Panics
    /// If the batch is empty.
    pub fn run(&self, batch: &Batch, workspace: &mut Workspace, outputs: &mut Outputs) {
        self.run_noting(batch, workspace, outputs, &mut |_| {});
    }

    /// The same, and shows `note` the input of each layer and each pooling of regions.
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
        scratch.tiling.cover(batch.side, batch.grids());
        outputs.reset(batch);

        let planes = branch.scratch(batch.cells.len() * PLANES);
        dispatch!(vectors, _simd => unpack(batch, planes));
        let trunk = trunk.scratch(length);
        next().apply(vectors, batch, planes, trunk, scratch, note);
        let branch = branch.scratch(length);
        for block in 0..self.shape.blocks() {
            next().apply(vectors, batch, trunk, branch, scratch, note);
            if Shape::pools_in(block) {
                note(branch);
                dispatch!(vectors, _simd => pool(batch, branch, summaries));
            }
            next().apply(vectors, batch, branch, trunk, scratch, note);
        }
        next().apply(vectors, batch, trunk, branch, scratch, note);
        next().apply(vectors, batch, branch, &mut outputs.cells, scratch, note);
        summaries.reset(batch.grids() * SUMMARIES * channels);
        dispatch!(vectors, _simd => summarise(batch, branch, summaries));
        let hidden = &mut trunk[..batch.grids() * channels];
        next().apply(vectors, batch, summaries, hidden, scratch, note);
        next().apply(vectors, batch, hidden, &mut outputs.grids, scratch, note);
    }
}

impl Stage {
    /// A residual layer adds its result to `output`, and any other writes it there.
    fn apply(
        &self,
        vectors: Vectors,
        batch: &Batch,
        input: &[f32],
        output: &mut [f32],
        Scratch { direct, integer, tiling, inputs, outputs }: &mut Scratch,
        note: &mut dyn FnMut(&[f32]),
    ) {
        note(input);
        let layer = self.layer;
        let terms = [input, &self.weights, &self.biases];
        if layer.role != Role::Residual && matches!(self.method, Method::Direct(_) | Method::Winograd) {
            output.fill(0.0);
        }
        match self.method {
            Method::Direct(tiles) => direct.apply((tiles, vectors), batch, terms, output),
            Method::Integer => integer.apply((vectors, layer), batch, terms, output),
            Method::Winograd => {
                let (inputs, outputs) = (
                    inputs.scratch(tiling.spaced_length(layer.inputs)),
                    outputs.scratch(tiling.spaced_length(layer.outputs)),
                );
                tiling.enter(vectors, input, inputs);
                let places = matrices(inputs).zip(self.weights.chunks(layer.matrix()));
                for ((inputs, weights), outputs) in places.zip(matrices(outputs)) {
                    product(vectors, inputs, weights, outputs, layer.outputs);
                }
                tiling.leave(vectors, outputs, &self.biases, output);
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
