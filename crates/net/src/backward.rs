//! Gradients, by going back through what inference did.

use crate::buffer::{Buffer, LANES, add};
use crate::forward::{Method, Scratch, Stage, rectified};
use crate::integer::Ending;
use crate::matrix::{add_transposed_product, product, transpose};
use crate::pooling::{pool_back, summarise_back};
use crate::vectors::dispatch;
use crate::winograd::{self, PLACES};
use crate::{Batch, Evaluator, Net, Outputs, Shape, Tiles, Vectors, Workspace};

/// A net in the form in which its gradient is found. Threads can share it.
#[derive(Debug)]
pub struct Learner {
    evaluator: Evaluator,
    /// Each stage with its taps mirrored and its matrices transposed.
    reversed: Vec<Stage>,
}

/// The inputs that each step of one run had.
#[derive(Debug, Default)]
pub struct Tape(pub(crate) Vec<Buffer>);

/// A sum of gradients of one net's parameters.
#[derive(Debug)]
pub struct Gradient {
    /// By stage, for Winograd's filters. The other stages' are empty.
    filters: Vec<Buffer>,
    /// As in the net, for all else.
    parameters: Buffer,
    shape: Shape,
}

impl Learner {
    /// Prepares a net. The `tiles` serve if its channels are a multiple of 32.
    pub fn new(net: &Net, vectors: Vectors, tiles: Option<Tiles>) -> Self {
        let reversed =
            net.shape.layers().into_iter().map(|layer| Stage::new(layer.reversed(), tiles)).collect();
        let mut learner = Self { evaluator: Evaluator::with_tiles(net, vectors, tiles), reversed };
        learner.load(net);
        learner
    }

    /// Takes the new parameters of the same net.
    pub fn load(&mut self, net: &Net) {
        self.evaluator.load(net);
        let (mut taps, mut scratch) = (Buffer::default(), Buffer::default());
        for (layer, stage) in net.shape.layers().into_iter().zip(&mut self.reversed) {
            let (taps, matrices) = (taps.scratch(layer.weights().len()), &net.parameters[layer.weights()]);
            for (matrix, into) in matrices.chunks(layer.matrix()).zip(taps.rchunks_mut(layer.matrix())) {
                transpose(matrix, into, layer.outputs);
            }
            stage.load(self.evaluator.vectors, taps, &mut scratch);
        }
    }

    /// Zeros, for [`learn`](Self::learn) to add to.
    pub fn gradient(&self) -> Gradient {
        let Evaluator { shape, ref stages, .. } = self.evaluator;
        let length =
            |it: &Stage| if let Method::Integer = it.method { PLACES * it.layer.matrix() } else { 0 };
        let filters = stages.iter().map(length).map(Buffer::zeros).collect();
        Gradient { filters, parameters: Buffer::zeros(shape.parameters()), shape }
    }

    /// Runs the net, and keeps on the `tape` what [`learn`](Self::learn) needs.
    pub fn run(
        &self,
        batch: &Batch,
        workspace: &mut Workspace,
        Tape(tape): &mut Tape,
        outputs: &mut Outputs,
    ) {
        let mut steps = 0;
        self.evaluator.run_noting(batch, workspace, outputs, &mut |input| {
            tape.resize_with(tape.len().max(steps + 1), Buffer::default);
            tape[steps].assign(input);
            steps += 1;
        });
        tape.truncate(steps);
    }

    /// Adds to `gradient` that of a loss which has these `slopes` at the outputs of the run on `tape`.
    pub fn learn(
        &self,
        batch: &Batch,
        Workspace { scratch, trunk, branch, summaries }: &mut Workspace,
        Tape(tape): &Tape,
        slopes: &Outputs,
        gradient: &mut Gradient,
    ) {
        let Evaluator { shape, vectors, ref stages } = self.evaluator;
        let (mut inputs, mut stages) = (tape.iter().rev(), (0..stages.len()).rev());
        let mut input = || &**inputs.next().expect("the run has noted every step");
        let mut back = |input: &[f32], slopes: &[f32], into: Option<&mut [f32]>| {
            let stage = stages.next().expect("the shape lists every layer");
            self.back(stage, batch, [input, slopes], into, scratch, gradient);
        };

        let (hidden, summarised, head, last) = (input(), input(), input(), input());
        back(hidden, &slopes.grids, Some(trunk.reset(hidden.len())));
        back(summarised, trunk, Some(summaries.reset(summarised.len())));
        back(head, &slopes.cells, Some(branch.reset(head.len())));
        dispatch!(vectors, _simd => summarise_back(batch, [head, summarised], summaries, branch));
        back(last, branch, Some(trunk.reset(last.len())));
        for block in (0..shape.blocks()).rev() {
            let middle = input();
            back(middle, trunk, Some(branch.reset(middle.len())));
            if let Some(reach) = Shape::pooling(block) {
                let unpooled = input();
                dispatch!(vectors, _simd => pool_back(batch, reach, [unpooled, middle], branch, summaries));
            }
            back(input(), branch, Some(trunk));
        }
        back(input(), trunk, None);
    }

    /// From the `slopes` at a stage's output, adds to its parameters' gradient, and `into` its input's.
    fn back(
        &self,
        stage: usize,
        batch: &Batch,
        [input, slopes]: [&[f32]; 2],
        into: Option<&mut [f32]>,
        Scratch { direct, integer, inputs }: &mut Scratch,
        Gradient { filters, parameters, .. }: &mut Gradient,
    ) {
        let (vectors, Stage { layer, method, .. }) = (self.evaluator.vectors, &self.evaluator.stages[stage]);
        let (reversed, biases) = (&self.reversed[stage].weights, &mut parameters[layer.biases()]);
        dispatch!(vectors, _simd => add_rows(biases, slopes));
        let weights = &mut parameters[layer.weights()];
        match *method {
            Method::Direct(tiles) => {
                direct.back((tiles, vectors), batch, [input, slopes, reversed], weights, into)
            }
            Method::Integer => {
                integer.add_gradient((vectors, *layer), batch, [input, slopes], &mut filters[stage]);
                if let Some(into) = into {
                    integer.apply(
                        (vectors, layer.reversed()),
                        batch,
                        [slopes, reversed],
                        (Ending::Gated(input), into),
                    );
                }
            }
            Method::Dense => {
                let inputs = dispatch!(vectors, _simd => rectified(input, inputs));
                add_transposed_product(vectors, inputs, slopes, weights, layer.outputs);
                // The inputs have served, and give their place to their gradient.
                product(vectors, slopes, reversed, inputs, layer.inputs);
                let terms = into.unwrap_or_default().iter_mut().zip(&*inputs).zip(input);
                dispatch!(vectors, _simd => for ((sum, &slope), &input) in terms {
                    *sum += if input > 0.0 { slope } else { 0.0 };
                });
            }
        }
    }
}

impl Gradient {
    /// Adds itself to a `sum` that is laid out as the net's parameters are, and starts again from zero.
    pub(crate) fn drain_into(&mut self, vectors: Vectors, sum: &mut [f32]) {
        for (layer, filters) in
            self.shape.layers().into_iter().zip(&mut self.filters).filter(|it| !it.1.is_empty())
        {
            winograd::filters_back(vectors, filters, &mut self.parameters[layer.weights()]);
            filters.fill(0.0);
        }
        add(sum, &self.parameters);
        self.parameters.fill(0.0);
    }
}

#[inline(always)]
fn add_rows(sums: &mut [f32], rows: &[f32]) {
    let (width, (rows, _)) = (sums.len() / LANES, rows.as_chunks::<LANES>());
    for (column, sums) in sums.as_chunks_mut::<LANES>().0.iter_mut().enumerate() {
        let mut total = *sums;
        for row in rows.chunks_exact(width) {
            add(&mut total, &row[column]);
        }
        *sums = total;
    }
}
