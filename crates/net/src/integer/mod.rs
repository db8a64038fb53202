//! Winograd's convolution in 16-bit integers, which a core multiplies twice as fast as floats.
//!
//! A grid's inputs are rounded to whole steps, of which its largest has [`STEPS`]. Their map to the places of a
//! patch is then exact. The weights of each place and output are rounded as finely as no sum can overflow.
//! The sums go back to floats, a *panel* of outputs at a time, so that they stay in the cache.

mod cover;
mod pairs;
mod product;

use bytemuck::{cast_slice, cast_slice_mut};
use pulp::Simd;

use self::cover::Cover;
pub(crate) use self::cover::needing;
#[cfg(target_arch = "x86_64")]
pub(crate) use self::pairs::Vnni;
pub(crate) use self::pairs::peak;
use self::pairs::{Pairs, dispatch_pairs};
use self::product::product;
use crate::buffer::{Buffer, LANES};
use crate::shape::{Layer, Role};
use crate::vectors::mul_add;
use crate::winograd::PLACES;
use crate::{Batch, Vectors};

/// The map adds at most 18 times an input to a place, and takes as much away.
const STEPS: f32 = (i16::MAX / 18) as f32;
/// What the sizes of one sum's weights may add up to, with room for their rounding.
const WEIGHT_STEPS: f32 = 65_000.0;
/// Keeps a step from being 0.
const TINY: f32 = 1e-20;

/// One thread's working memory.
#[derive(Debug, Default)]
pub(crate) struct Integer {
    cover: Cover,
    /// The size of a step in each grid.
    steps: Vec<f32>,
    cells: Buffer,
    places: Buffer,
    sums: Buffer,
}

/// A layer's widths in vectors. Vector `v` of its inputs is paired with vector `v + pairs`, or with zeros.
#[derive(Clone, Copy)]
struct Widths {
    inputs: usize,
    pairs: usize,
    outputs: usize,
    panel: usize,
}

impl Widths {
    #[inline(always)]
    fn new(layer: Layer, lanes: usize) -> Self {
        let (inputs, outputs) = (layer.inputs / lanes, layer.outputs / lanes);
        Self { inputs, pairs: inputs.div_ceil(2), outputs, panel: 2 - outputs % 2 }
    }
}

/// The most room that a layer's [`filters`] take, in numbers of 32 bits.
pub(crate) fn length(layer: Layer) -> usize {
    PLACES * (layer.inputs.next_multiple_of(2 * LANES) / 2 + 1) * layer.outputs
}

/// Rounds a matrix for each place. For each panel and place it gives a row for each pair of inputs, and a last
/// one with the sizes of the steps.
pub(crate) fn filters(vectors: Vectors, layer: Layer, places: &[f32], filters: &mut [f32]) {
    dispatch_pairs!(vectors, it => round_filters(it.simd(), layer, cast_slice(places), cast_slice_mut(filters)));
}

#[inline(always)]
fn round_filters<S: Simd>(simd: S, layer: Layer, places: &[S::f32s], filters: &mut [S::u32s]) {
    let Widths { pairs, outputs, panel, .. } = Widths::new(layer, S::F32_LANES);
    let (depth, zero) = (pairs * S::F32_LANES, simd.splat_f32s(0.0));
    for (place, matrix) in places.chunks(layer.inputs * outputs).enumerate() {
        for output in 0..outputs {
            let (mut total, mut most) = (zero, simd.splat_f32s(TINY));
            for input in 0..layer.inputs {
                let size = simd.abs_f32s(matrix[input * outputs + output]);
                (total, most) = (simd.add_f32s(total, size), simd.max_f32s(most, size));
            }
            let step = simd.max_f32s(
                simd.div_f32s(total, simd.splat_f32s(WEIGHT_STEPS)),
                simd.div_f32s(most, simd.splat_f32s(i16::MAX.into())),
            );
            let scale = simd.div_f32s(simd.splat_f32s(1.0), step);
            let first = (output / panel * PLACES + place) * (depth + 1) * panel + output % panel;
            for row in 0..depth {
                let high = matrix.get((row + depth) * outputs + output).copied().unwrap_or(zero);
                filters[first + row * panel] = pair(simd, matrix[row * outputs + output], high, scale);
            }
            filters[first + depth * panel] = bytemuck::cast(step);
        }
    }
}

impl Integer {
    /// `output = conv(max(input, 0)) + biases`, or `+=` in a residual layer.
    pub fn apply(
        &mut self,
        (vectors, layer): (Vectors, Layer),
        batch: &Batch,
        [input, filters, biases]: [&[f32]; 3],
        output: &mut [f32],
    ) {
        self.cover.lay(batch.side, batch.grids());
        dispatch_pairs!(vectors, it => self.round(it.simd(), layer, batch, cast_slice(input)));
        dispatch_pairs!(vectors, it => self.convolve(it, layer, [filters, biases], output));
    }

    /// By vector and then by cell. Zeros follow the last cell, for what lies outside a grid.
    #[inline(always)]
    fn round<S: Simd>(&mut self, simd: S, layer: Layer, batch: &Batch, input: &[S::f32s]) {
        let Widths { inputs, pairs, .. } = Widths::new(layer, S::F32_LANES);
        let (zero, area, rows) = (simd.splat_f32s(0.0), batch.area(), batch.cells.len() + 1);
        let cells = cast_slice_mut::<_, S::u32s>(self.cells.scratch(rows * pairs * S::F32_LANES));
        self.steps.clear();
        for (first, grid) in (0..).step_by(area).zip(input.chunks(area * inputs)) {
            let step = largest(simd, grid).max(TINY) / STEPS;
            self.steps.push(step);
            let scale = simd.splat_f32s(1.0 / step);
            for (vector, cells) in cells.chunks_exact_mut(rows).enumerate() {
                for (both, row) in cells[first..].iter_mut().zip(grid.chunks_exact(inputs)) {
                    let (low, high) = (row[vector], row.get(vector + pairs).copied().unwrap_or(zero));
                    *both = pair(simd, simd.max_f32s(low, zero), simd.max_f32s(high, zero), scale);
                }
                cells[rows - 1] = simd.splat_u32s(0);
            }
        }
    }

    #[inline(always)]
    fn convolve<P: Pairs>(&mut self, it: P, layer: Layer, terms: [&[f32]; 2], output: &mut [f32]) {
        let Widths { pairs, panel, .. } = Widths::new(layer, <P::Simd>::F32_LANES);
        let depth = pairs * <P::Simd>::F32_LANES;
        let places = cast_slice_mut(self.places.scratch(self.cover.length(depth)));
        self.cover.enter(it.simd(), cast_slice(&self.cells), places.as_chunks_mut().0);
        match panel {
            1 => self.panels::<P, 1>(it, (layer.role, depth), terms, output),
            _ => self.panels::<P, 2>(it, (layer.role, depth), terms, output),
        }
    }

    #[inline(always)]
    fn panels<P: Pairs, const W: usize>(
        &mut self,
        it: P,
        (role, depth): (Role, usize),
        [filters, biases]: [&[f32]; 2],
        output: &mut [f32],
    ) {
        let (cover, biases) = (&self.cover, cast_slice(biases));
        let places = cast_slice(&self.places[..cover.length(depth)]).as_chunks().0;
        let sums = cast_slice_mut(self.sums.scratch(cover.length(W * <P::Simd>::F32_LANES)));
        let sums = sums.as_chunks_mut().0.as_chunks_mut().0;
        let panels = cast_slice(filters).as_chunks().0.chunks(PLACES * (depth + 1));
        for (first, filters) in (0..biases.len()).step_by(W).zip(panels) {
            product::<P, W>(it, cover, places, filters, sums);
            let (simd, cells) = (it.simd(), cast_slice_mut(output));
            match role {
                Role::Residual => cover.leave::<_, W, true>(simd, sums, &self.steps, (biases, first), cells),
                _ => cover.leave::<_, W, false>(simd, sums, &self.steps, (biases, first), cells),
            }
        }
    }
}

#[inline(always)]
fn largest<S: Simd>(simd: S, values: &[S::f32s]) -> f32 {
    let ((fours, rest), mut most) = (values.as_chunks::<4>(), [simd.splat_f32s(0.0); 4]);
    for four in fours {
        for (most, &value) in most.iter_mut().zip(four) {
            *most = simd.max_f32s(*most, value);
        }
    }
    let mut all = most[0];
    for &value in most.iter().chain(rest) {
        all = simd.max_f32s(all, value);
    }
    simd.reduce_max_f32s(all)
}

/// Rounds `low * scale` and `high * scale` into the halves of each lane.
#[inline(always)]
fn pair<S: Simd>(simd: S, low: S::f32s, high: S::f32s, scale: S::f32s) -> S::u32s {
    // A float of this size has no fraction, and its last bits are those of a whole number.
    let whole = simd.splat_f32s((3 << 22) as f32);
    let low = bytemuck::cast(mul_add(simd, low, scale, whole));
    let high = bytemuck::cast(mul_add(simd, high, scale, whole));
    simd.or_u32s(
        simd.and_u32s(low, simd.splat_u32s(0xffff)),
        simd.wrapping_dyn_shl_u32s(high, simd.splat_u32s(16)),
    )
}
