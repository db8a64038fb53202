//! A 3x3 convolution and its gradients on [`Tiles`], for training.
//!
//! Winograd's method would amplify the rounding to 16 bits, so this one is direct. The grids are laid on
//! one *ribbon*, with a blank cell after each row and a blank row after each grid. Every tap is then the
//! same ribbon, shifted.

use bytemuck::{cast_slice, cast_slice_mut};

use crate::buffer::{Buffer, LANES};
use crate::shape::Layer;
use crate::tiles::{BLOCK, DEPTH, Pair, Rows};
use crate::vectors::dispatch;
use crate::winograd::TAPS;
use crate::{Batch, Tiles, Vectors};

/// Blank cells at both ends of a ribbon, for the largest shift.
const MARGIN: usize = 32;
/// The pairs of cells that stay in the fastest cache while every tap's gradient is summed over them.
const STRETCH: usize = 8 * DEPTH;

/// One thread's working memory.
#[derive(Debug, Default)]
pub(crate) struct Direct {
    inputs: Buffer,
    slopes: Buffer,
    sums: Buffer,
    columns: Buffer,
}

/// Whether a layer's matrices are made of whole blocks.
pub(crate) fn fits(layer: Layer) -> bool {
    layer.taps == TAPS && layer.inputs.is_multiple_of(BLOCK) && layer.outputs.is_multiple_of(BLOCK)
}

/// Lays the `taps` out by block of outputs, tap, pair of inputs and output.
pub(crate) fn filters(Layer { inputs, outputs, .. }: Layer, taps: &[f32], packed: &mut [f32]) {
    let weight = |tap: usize, input: usize, output: usize| taps[(tap * inputs + input) * outputs + output];
    for (row, pairs) in cast_slice_mut::<_, Pair>(packed).chunks_exact_mut(BLOCK).enumerate() {
        let (block, tap, input) = (2 * row / inputs / TAPS, 2 * row / inputs % TAPS, 2 * row % inputs);
        for (output, both) in (block * BLOCK..).zip(pairs) {
            *both = pair(rounded(weight(tap, input, output)), rounded(weight(tap, input + 1, output)));
        }
    }
}

impl Direct {
    /// `output = conv(max(input, 0)) + biases`, or `+=` if it `adds`.
    pub fn apply(
        &mut self,
        (tiles, vectors): (Tiles, Vectors),
        batch: &Batch,
        [input, filters, biases]: [&[f32]; 3],
        (adds, output): (bool, &mut [f32]),
    ) {
        let shape = Ribbon { side: batch.side, grids: batch.grids() };
        let ribbon = dispatch!(vectors, _simd => shape.lay(input, 0.0, &mut self.inputs));
        let sums = shape.convolve(tiles, ribbon, cast_slice(filters), &mut self.sums);
        dispatch!(vectors, _simd => for (row, sums) in shape.rows(output, sums) {
            for (cell, sums) in row.chunks_exact_mut(biases.len()).zip(sums.chunks_exact(biases.len())) {
                for ((it, sum), bias) in cell.iter_mut().zip(sums).zip(biases) {
                    *it = sum + bias + if adds { *it } else { 0.0 };
                }
            }
        });
    }

    /// From the `slopes` at the output, adds to the weights' `gradient`, and `into` the input's. The
    /// `reversed` filters have their taps mirrored and their matrices transposed.
    pub fn back(
        &mut self,
        (tiles, vectors): (Tiles, Vectors),
        batch: &Batch,
        [input, slopes, reversed]: [&[f32]; 3],
        gradient: &mut [f32],
        into: Option<&mut [f32]>,
    ) {
        let shape = Ribbon { side: batch.side, grids: batch.grids() };
        let slopes = dispatch!(vectors, _simd => shape.lay(slopes, f32::MIN, &mut self.slopes));
        if let Some(into) = into {
            let sums = shape.convolve(tiles, slopes, cast_slice(reversed), &mut self.sums);
            let inputs = input.chunks_exact(input.len() / (shape.side * shape.grids));
            dispatch!(vectors, _simd => for ((row, sums), input) in shape.rows(into, sums).zip(inputs) {
                row.iter_mut().zip(sums).zip(input).for_each(|((it, &sum), &input)| *it += if input > 0.0 { sum } else { 0.0 });
            });
        }
        // The sum now runs over cells, so each is paired with the one half a ribbon further on.
        let input = dispatch!(vectors, _simd => shape.lay(input, 0.0, &mut self.inputs));
        let (inputs, outputs, half) = (shape.channels(input), shape.channels(slopes), shape.cells() / 2);
        let columns = cast_slice_mut(self.columns.scratch(inputs * half));
        let folded = dispatch!(vectors, _simd => shape.fold(input, &mut self.sums));
        dispatch!(vectors, _simd => transpose(&folded[MARGIN * inputs..][..half * inputs], columns, inputs));
        let folded = dispatch!(vectors, _simd => shape.fold(slopes, &mut self.sums));
        let multiplier = tiles.start();
        for first in (0..half).step_by(STRETCH) {
            for (input, output) in
                (0..inputs).step_by(BLOCK).flat_map(|it| (0..outputs).step_by(BLOCK).map(move |to| (it, to)))
            {
                let factors = [
                    Rows { numbers: &columns[input * half..], stride: half },
                    Rows { numbers: &folded[output..], stride: outputs },
                ];
                for tap in 0..TAPS {
                    let cells = (first..half.min(first + STRETCH)).step_by(DEPTH);
                    let steps = cells.map(|cell| [cell, (cell + shape.shift(TAPS - 1 - tap)) * outputs]);
                    let numbers = &mut gradient[(tap * inputs + input) * outputs + output..];
                    multiplier.multiply::<true>(factors, steps, Rows { numbers, stride: outputs });
                }
            }
        }
    }
}

#[derive(Clone, Copy)]
struct Ribbon {
    side: usize,
    grids: usize,
}

impl Ribbon {
    /// Between the margins, blank ones included.
    fn cells(self) -> usize {
        (self.grids * (self.side + 1).pow(2) - self.side - 1).next_multiple_of(BLOCK)
    }

    fn channels(self, ribbon: &[u16]) -> usize {
        ribbon.len() / (self.cells() + 2 * MARGIN)
    }

    /// Where the ribbon starts as a tap sees it.
    fn shift(self, tap: usize) -> usize {
        MARGIN + tap / 3 * (self.side + 1) + tap % 3 - (self.side + 2)
    }

    /// The cell at which a row of the batch starts.
    fn start(self, row: usize) -> usize {
        (row + row / self.side) * (self.side + 1)
    }

    /// Each row of the batch's `cells`, with the `sums` from its start on.
    #[inline(always)]
    fn rows<'a>(
        self,
        cells: &'a mut [f32],
        sums: &'a [f32],
    ) -> impl Iterator<Item = (&'a mut [f32], &'a [f32])> {
        let channels = sums.len() / self.cells();
        let rows = cells.chunks_exact_mut(self.side * channels).enumerate();
        rows.map(move |(row, cells)| (cells, &sums[self.start(row) * channels..]))
    }

    /// The ribbon of `cells`, each raised to `floor`.
    #[inline(always)]
    fn lay<'a>(self, cells: &[f32], floor: f32, ribbon: &'a mut Buffer) -> &'a [u16] {
        let channels = cells.len() / (self.grids * self.side * self.side);
        let (ribbon, mut laid) =
            (cast_slice_mut(ribbon.scratch((self.cells() + 2 * MARGIN) * channels / 2)), 0);
        for (row, cells) in cells.chunks_exact(self.side * channels).enumerate() {
            let start = (MARGIN + self.start(row)) * channels;
            ribbon[laid..start].fill(0);
            for (half, &number) in ribbon[start..].iter_mut().zip(cells) {
                *half = rounded(if number > floor { number } else { floor });
            }
            laid = start + cells.len();
        }
        ribbon[laid..].fill(0);
        ribbon
    }

    /// The first half of a ribbon and its margins, paired with the second.
    #[inline(always)]
    fn fold<'a>(self, ribbon: &[u16], folded: &'a mut Buffer) -> &'a [Pair] {
        let second = &ribbon[self.cells() / 2 * self.channels(ribbon)..];
        let folded = cast_slice_mut(folded.scratch(second.len()));
        folded
            .iter_mut()
            .zip(ribbon)
            .zip(second)
            .for_each(|((both, &first), &second)| *both = pair(first, second));
        folded
    }

    fn convolve<'a>(self, tiles: Tiles, ribbon: &[u16], filters: &[Pair], sums: &'a mut Buffer) -> &'a [f32] {
        let (pairs, multiplier) = (self.channels(ribbon) / 2, tiles.start());
        let (outputs, ribbon) = (filters.len() / (TAPS * pairs), cast_slice::<_, Pair>(ribbon));
        let sums = sums.scratch(self.cells() * outputs);
        let steps = (0..TAPS * pairs)
            .step_by(DEPTH)
            .map(|it| [self.shift(it / pairs) * pairs + it % pairs, it * BLOCK]);
        let steps: Vec<_> = steps.collect();
        for (block, filters) in filters.chunks_exact(TAPS * pairs * BLOCK).enumerate() {
            for cell in (0..self.cells()).step_by(BLOCK) {
                let factors = [
                    Rows { numbers: &ribbon[cell * pairs..], stride: pairs },
                    Rows { numbers: filters, stride: BLOCK },
                ];
                let sums = Rows { numbers: &mut sums[cell * outputs + block * BLOCK..], stride: outputs };
                multiplier.multiply::<false>(factors, steps.iter().copied(), sums);
            }
        }
        sums
    }
}

#[inline(always)]
fn rounded(number: f32) -> u16 {
    (number.to_bits().wrapping_add(1 << 15) >> 16) as u16
}

#[inline(always)]
fn pair(first: u16, second: u16) -> Pair {
    Pair::from(first) | Pair::from(second) << 16
}

/// By squares, each of which is riffled until its rows are its columns.
#[inline(always)]
fn transpose(matrix: &[Pair], into: &mut [Pair], columns: usize) {
    let ((lines, _), (into, _)) = (matrix.as_chunks::<LANES>(), into.as_chunks_mut::<LANES>());
    let (width, height) = (columns / LANES, matrix.len() / columns / LANES);
    for (y, x) in (0..height).flat_map(|y| (0..width).map(move |x| (y, x))) {
        let mut square = [[0; LANES]; LANES];
        (0..LANES).for_each(|row| square[row] = lines[(y * LANES + row) * width + x]);
        for _ in 0..LANES.ilog2() {
            let before = square;
            let (upper, lower) = before.as_flattened().split_at(LANES * LANES / 2);
            for (index, both) in square.as_flattened_mut().as_chunks_mut().0.iter_mut().enumerate() {
                *both = [upper[index], lower[index]];
            }
        }
        (0..LANES).for_each(|row| into[(x * LANES + row) * height + y] = square[row]);
    }
}
