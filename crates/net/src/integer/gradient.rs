//! The gradient of a layer's filters: for each place, the sum over all tiles of its inputs times its slopes.
//!
//! The sum runs over tiles, so each grid is paired with the one half a batch further on. Slopes are rounded before they
//! are mapped to the places, where nothing then amplifies the error. It is a percent or two in a batch of 100 tiles.

use bytemuck::{cast_slice, cast_slice_mut};
use pulp::Simd;

use super::cover::Cover;
use super::pairs::{Floats, Lanes, Pairs, dispatch_pairs};
use super::{Integer, TINY, Widths, admitted, pair, step};
use crate::buffer::Buffer;
use crate::matrix::prefetch;
use crate::shape::Layer;
use crate::vectors::mul_add;
use crate::winograd::{PLACES, TILE};
use crate::{Batch, Vectors};

/// What the sizes of one sum's slopes may add up to. Rounding at most doubles them.
const SLOPE_STEPS: f32 = 32_000.0;
/// The most that a place takes of each line of a tile.
const REACH: [f32; TILE] = [1.0, 2.0, 4.0];

impl Integer {
    /// Adds to a matrix for each place, from the `slopes` at the output of a layer that had this `input`.
    pub fn add_gradient(
        &mut self,
        (vectors, layer): (Vectors, Layer),
        batch: &Batch,
        [input, slopes]: [&[f32]; 2],
        gradient: &mut [f32],
    ) {
        self.half_cover.lay(batch.side, batch.grids().div_ceil(2));
        dispatch_pairs!(vectors, it => self.place(it.simd(), layer, batch, [cast_slice(input), cast_slice(slopes)]));
        dispatch_pairs!(vectors, it => self.sum_over_tiles(it, layer, cast_slice_mut(gradient)));
    }

    /// Maps the inputs to `places` and the slopes to `sums`, and leaves in `cells` the step of each output's products.
    #[inline(always)]
    fn place<S: Simd>(&mut self, simd: S, layer: Layer, batch: &Batch, [input, slopes]: [&[S::f32s]; 2]) {
        let (cover, Widths { inputs, outputs, .. }) = (&self.half_cover, Widths::new(layer, S::F32_LANES));
        let step = simd.splat_f32s(step::<S, false>(simd, input));
        let cells = fold::<S, false>(simd, cover, input, &vec![step; inputs], &mut self.cells);
        cover.enter(
            simd,
            cells,
            cast_slice_mut(self.places.scratch(cover.length(layer.inputs))).as_chunks_mut().0,
        );

        let steps = slope_steps(simd, batch.side, slopes, outputs);
        let cells = fold::<S, true>(simd, cover, slopes, &steps, &mut self.cells);
        let places = cast_slice_mut(self.sums.scratch(cover.length(layer.outputs)));
        cover.leave_back(simd, cells, places.as_chunks_mut().0);
        for (both, own) in cast_slice_mut(&mut self.cells).iter_mut().zip(steps) {
            *both = simd.mul_f32s(own, step);
        }
    }

    #[inline(always)]
    fn sum_over_tiles<P: Pairs>(&self, it: P, layer: Layer, gradient: &mut [Floats<P>]) {
        match (P::IS_ROOMY, layer.outputs / <P::Simd>::F32_LANES % 4) {
            (true, 0) => self.blocks::<P, 4, 4>(it, layer, gradient),
            (_, 0 | 2) => self.blocks::<P, 4, 2>(it, layer, gradient),
            _ => self.blocks::<P, 4, 1>(it, layer, gradient),
        }
    }

    /// `H` inputs by `W` vectors of outputs stay in registers.
    #[inline(always)]
    fn blocks<P: Pairs, const H: usize, const W: usize>(
        &self,
        it: P,
        layer: Layer,
        gradient: &mut [Floats<P>],
    ) {
        let (cover, lanes) = (&self.half_cover, <P::Simd>::F32_LANES);
        let (tiles, width) = (cover.length(1) / PLACES, layer.outputs / lanes);
        let inputs: &[[Lanes<P>; PLACES]] = cast_slice(&self.places).as_chunks().0;
        let slopes: &[[Lanes<P>; PLACES]] = cast_slice(&self.sums).as_chunks().0;
        let steps = &cast_slice::<_, Floats<P>>(&self.cells)[..width];
        for (place, matrix) in (0..PLACES).zip(gradient.chunks_exact_mut(layer.inputs * width)) {
            let needing = cover.needing(place);
            let of = |vector: usize| vector * tiles + needing.start;
            for (input, rows) in (0..).step_by(H).zip(matrix.chunks_exact_mut(H * width)) {
                let (left, lane) = (&inputs[of(input / lanes)..][..needing.len()], input % lanes);
                (0..size_of_val(rows))
                    .step_by(64)
                    .for_each(|it| prefetch(rows.as_ptr_range().end.cast::<u8>().wrapping_add(it)));
                for first in (0..width).step_by(W) {
                    let mut right = [left; W];
                    for (vector, right) in (first..).zip(&mut right) {
                        *right = &slopes[of(vector)..][..left.len()];
                    }
                    let mut sums: [[P::Sums; W]; H] = [[bytemuck::Zeroable::zeroed(); W]; H];
                    for (tile, left) in left.iter().enumerate() {
                        let left = &cast_slice(&left[place..=place])[lane..][..H];
                        for (sums, &input) in sums.iter_mut().zip(left) {
                            for (sum, right) in sums.iter_mut().zip(right) {
                                *sum = it.add_products(*sum, it.simd().splat_u32s(input), right[tile][place]);
                            }
                        }
                    }
                    for (row, sums) in sums.into_iter().enumerate() {
                        let (totals, steps) = (&mut rows[row * width + first..][..W], &steps[first..][..W]);
                        for ((total, sum), &step) in totals.iter_mut().zip(sums).zip(steps) {
                            *total = mul_add(it.simd(), it.to_floats(sum), step, *total);
                        }
                    }
                }
            }
        }
    }
}

/// For each output, the finest step at which no sum overflows.
#[inline(always)]
fn slope_steps<S: Simd>(simd: S, side: usize, slopes: &[S::f32s], width: usize) -> Vec<S::f32s> {
    let mut steps = vec![simd.splat_f32s(TINY); width];
    for (y, line) in (0..side).cycle().zip(slopes.chunks_exact(side * width)) {
        for (vector, step) in steps.iter_mut().enumerate() {
            let mut total = simd.splat_f32s(0.0);
            for (&reach, cell) in REACH.iter().cycle().zip(line.chunks_exact(width)) {
                total = mul_add(simd, simd.abs_f32s(cell[vector]), simd.splat_f32s(reach), total);
            }
            *step = mul_add(simd, total, simd.splat_f32s(REACH[y % TILE] / SLOPE_STEPS), *step);
        }
    }
    steps
}

/// Rounds each vector of the `values` to its step, and pairs the `cover`'s cells with those that follow them.
#[inline(always)]
fn fold<'a, S: Simd, const SIGNED: bool>(
    simd: S,
    cover: &Cover,
    values: &[S::f32s],
    steps: &[S::f32s],
    cells: &'a mut Buffer,
) -> &'a [S::i16s] {
    let (rows, width, zero) = (cover.rows(), steps.len(), simd.splat_f32s(0.0));
    let cells = cast_slice_mut::<_, S::u32s>(cells.scratch(rows * width * S::F32_LANES));
    let (lows, highs) = values.split_at((rows - 1) * width);
    for (vector, (cells, &step)) in cells.chunks_exact_mut(rows).zip(steps).enumerate() {
        let scale = simd.div_f32s(simd.splat_f32s(1.0), step);
        for (cell, (both, low)) in cells.iter_mut().zip(lows.chunks_exact(width)).enumerate() {
            let high = highs.get(cell * width + vector).copied().unwrap_or(zero);
            *both = pair(
                simd,
                admitted::<S, SIGNED>(simd, low[vector]),
                admitted::<S, SIGNED>(simd, high),
                scale,
            );
        }
        cells[rows - 1] = simd.splat_u32s(0);
    }
    cast_slice(cells)
}
