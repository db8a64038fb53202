//! How fast a judge runs, and how near that is to what the processor can do.

use std::time::{Duration, Instant};

use sodan_go::Size;
use sodan_net::{Batch, Evaluator, Outputs, Vectors, Workspace};

use crate::judge::Judge;

/// The net and the peak are timed in turn, since a machine's speed drifts, and the best of each counts.
const ROUNDS: usize = 5;
const ROUND: Duration = Duration::from_millis(20);

/// One core's speed with one set of instructions.
#[derive(Clone, Copy, Debug)]
pub struct Speed {
    /// The instructions.
    pub vectors: Vectors,
    /// Positions a second.
    pub positions: f64,
    /// The multiply-adds in the net's products of matrices, as a share of those that the core can do in
    /// its registers in the time that the whole net takes.
    pub share_of_peak: f64,
}

impl Judge {
    /// Times the net on so many `boards` at once, with each set of instructions that the processor has.
    pub fn speeds(&self, size: Size, boards: usize) -> Vec<Speed> {
        let (mut batch, mut workspace, mut outputs) = <(Batch, Workspace, Outputs)>::default();
        batch.reset(size.lines());
        (0..boards)
            .for_each(|_| batch.push().iter_mut().zip(0..).for_each(|(cell, bits)| cell.planes = bits));
        let time = |vectors: Vectors| {
            let (evaluator, mut positions, mut peak) = (Evaluator::new(&self.net(), vectors), 0.0, 0.0);
            for _ in 0..ROUNDS {
                let (start, mut done) = (Instant::now(), 0);
                while start.elapsed() < ROUND {
                    evaluator.run(&batch, &mut workspace, &mut outputs);
                    done += boards;
                }
                positions = (done as f64 / start.elapsed().as_secs_f64()).max(positions);
                peak = vectors.peak().max(peak);
            }
            Speed {
                vectors,
                positions,
                share_of_peak: positions * self.shape().multiply_adds(size.lines()) as f64 / peak,
            }
        };
        Vectors::available().into_iter().map(time).collect()
    }
}
