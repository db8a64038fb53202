//! Winograd's convolution in 16-bit integers, which a core multiplies twice as fast as floats.
//!
//! A grid's inputs are rounded to whole steps, of which its largest has [`STEPS`]. Their map to the places of a
//! patch is then exact. The weights of each place and output are rounded as finely as no sum can overflow.
//! The sums go back to floats, a *panel* of outputs at a time, so that they stay in the cache.

mod cover;
mod gradient;
mod pairs;
mod product;

use bytemuck::{cast_slice, cast_slice_mut};
use pulp::Simd;

use self::cover::Cover;
pub(crate) use self::cover::needing;
#[cfg(target_arch = "x86_64")]
pub(crate) use self::pairs::Vnni;
pub(crate) use self::pairs::peak;
use self::pairs::{Floats, Pairs, dispatch_pairs};
use self::product::product;
use crate::buffer::{Buffer, LANES};
use crate::shape::Layer;
use crate::vectors::mul_add;
use crate::winograd::PLACES;
use crate::{Batch, Vectors};

/// The map adds at most 18 times an input to a place, and takes as much away.
const STEPS: f32 = (i16::MAX / 18) as f32;
/// What the sizes of one sum's weights may add up to, with room for their rounding.
const WEIGHT_STEPS: f32 = 65_000.0;
/// So many cells fit the nearest cache.
const STRETCH: usize = 32;
/// Keeps a step from being 0.
const TINY: f32 = 1e-20;

/// What becomes of a convolution's sums.
#[derive(Clone, Copy)]
pub(crate) enum Ending<'a> {
    /// They are written to the output, with these biases.
    Written(&'a [f32]),
    /// They are added to it, with these biases.
    Added(&'a [f32]),
    /// They are slopes on their way back, and are added where these inputs of a rectifier were positive.
    Gated(&'a [f32]),
}

/// One thread's working memory.
#[derive(Debug, Default)]
pub(crate) struct Integer {
    cover: Cover,
    /// Of half as many grids, for the gradient.
    half_cover: Cover,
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
    /// Convolves the `input`, which is rectified unless it is one of slopes.
    pub fn apply(
        &mut self,
        (vectors, layer): (Vectors, Layer),
        batch: &Batch,
        [input, filters]: [&[f32]; 2],
        (ending, output): (Ending<'_>, &mut [f32]),
    ) {
        self.cover.lay(batch.side, batch.grids());
        dispatch_pairs!(vectors, it => match ending {
            Ending::Gated(_) => self.round::<_, true>(it.simd(), layer, batch, cast_slice(input)),
            _ => self.round::<_, false>(it.simd(), layer, batch, cast_slice(input)),
        });
        dispatch_pairs!(vectors, it => self.convolve(it, layer, filters, ending, output));
    }

    /// By vector and then by cell. Zeros follow the last cell, for what lies outside a grid.
    #[inline(always)]
    fn round<S: Simd, const SIGNED: bool>(
        &mut self,
        simd: S,
        layer: Layer,
        batch: &Batch,
        input: &[S::f32s],
    ) {
        let Widths { inputs, pairs, .. } = Widths::new(layer, S::F32_LANES);
        let (zero, area, rows) = (simd.splat_f32s(0.0), batch.area(), self.cover.rows());
        let cells = cast_slice_mut::<_, S::u32s>(self.cells.scratch(rows * pairs * S::F32_LANES));
        self.steps.clear();
        for (first, grid) in (0..).step_by(area).zip(input.chunks(area * inputs)) {
            let step = step::<S, SIGNED>(simd, grid);
            self.steps.push(step);
            let scale = simd.splat_f32s(1.0 / step);
            // A few lines at a time, so that each is read from the nearest cache by all of its vectors.
            for (first, lines) in (first..).step_by(STRETCH).zip(grid.chunks(STRETCH * inputs)) {
                for (vector, cells) in cells.chunks_exact_mut(rows).enumerate() {
                    for (both, row) in cells[first..].iter_mut().zip(lines.chunks_exact(inputs)) {
                        let (low, high) = (row[vector], row.get(vector + pairs).copied().unwrap_or(zero));
                        *both = pair(
                            simd,
                            admitted::<S, SIGNED>(simd, low),
                            admitted::<S, SIGNED>(simd, high),
                            scale,
                        );
                    }
                }
            }
        }
        cells.chunks_exact_mut(rows).for_each(|cells| cells[rows - 1] = simd.splat_u32s(0));
    }

    #[inline(always)]
    fn convolve<P: Pairs>(
        &mut self,
        it: P,
        layer: Layer,
        filters: &[f32],
        ending: Ending<'_>,
        output: &mut [f32],
    ) {
        let widths = Widths::new(layer, <P::Simd>::F32_LANES);
        let places =
            cast_slice_mut(self.places.scratch(self.cover.length(widths.pairs * <P::Simd>::F32_LANES)));
        self.cover.enter(it.simd(), cast_slice(&self.cells), places.as_chunks_mut().0);
        match widths.panel {
            1 => self.panels::<P, 1>(it, widths, filters, ending, cast_slice_mut(output)),
            _ => self.panels::<P, 2>(it, widths, filters, ending, cast_slice_mut(output)),
        }
    }

    #[inline(always)]
    fn panels<P: Pairs, const W: usize>(
        &mut self,
        it: P,
        Widths { pairs, outputs, .. }: Widths,
        filters: &[f32],
        ending: Ending<'_>,
        cells: &mut [Floats<P>],
    ) {
        let (cover, simd, depth) = (&self.cover, it.simd(), pairs * <P::Simd>::F32_LANES);
        let places = cast_slice(&self.places[..cover.length(depth)]).as_chunks().0;
        let sums = cast_slice_mut(self.sums.scratch(cover.length(W * <P::Simd>::F32_LANES)));
        let sums = sums.as_chunks_mut().0.as_chunks_mut().0;
        let panels = cast_slice(filters).as_chunks().0.chunks(PLACES * (depth + 1));
        let (Ending::Written(terms) | Ending::Added(terms) | Ending::Gated(terms)) = ending;
        let (terms, zero) = (cast_slice::<_, Floats<P>>(terms), simd.splat_f32s(0.0));
        cover.clear_unneeded(sums, [zero; W]);
        for (first, filters) in (0..outputs).step_by(W).zip(panels) {
            product::<P, W>(it, cover, places, filters, sums);
            let (cells, terms) = ((&mut cells[first..], outputs), &terms[first..]);
            let biases: [_; W] = *terms.first_chunk().expect("a panel lies within the outputs");
            match ending {
                Ending::Written(_) => cover.leave(
                    simd,
                    sums,
                    &self.steps,
                    cells,
                    #[inline(always)]
                    |_, _, vector, [sum, step]| mul_add(simd, sum, step, biases[vector]),
                ),
                Ending::Added(_) => cover.leave(
                    simd,
                    sums,
                    &self.steps,
                    cells,
                    #[inline(always)]
                    |old, _, vector, [sum, step]| {
                        simd.add_f32s(old, mul_add(simd, sum, step, biases[vector]))
                    },
                ),
                Ending::Gated(_) => cover.leave(
                    simd,
                    sums,
                    &self.steps,
                    cells,
                    #[inline(always)]
                    |old, index, _, [sum, step]| {
                        let is_open = simd.greater_than_f32s(terms[index], zero);
                        simd.select_f32s(is_open, mul_add(simd, sum, step, old), old)
                    },
                ),
            }
        }
    }
}

/// A value that may not be `SIGNED` is rectified.
#[inline(always)]
fn admitted<S: Simd, const SIGNED: bool>(simd: S, value: S::f32s) -> S::f32s {
    if SIGNED { value } else { simd.max_f32s(value, simd.splat_f32s(0.0)) }
}

/// The finest step at which no place overflows.
#[inline(always)]
fn step<S: Simd, const SIGNED: bool>(simd: S, values: &[S::f32s]) -> f32 {
    let ((fours, rest), mut most) = (values.as_chunks::<4>(), [simd.splat_f32s(0.0); 4]);
    for four in fours {
        for (most, &value) in most.iter_mut().zip(four) {
            *most = simd.max_f32s(*most, if SIGNED { simd.abs_f32s(value) } else { value });
        }
    }
    let mut all = most[0];
    for &value in most.iter().chain(rest) {
        all = simd.max_f32s(all, if SIGNED { simd.abs_f32s(value) } else { value });
    }
    simd.reduce_max_f32s(all).max(TINY) / if SIGNED { STEPS / 2.0 } else { STEPS }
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
