//! The products of one panel: a block of tiles stays in registers while the weights stream by.

use pulp::Simd;

use super::pairs::{Floats, Lanes, Pairs};
use crate::matrix::prefetch;
use crate::winograd::PLACES;

/// How many bytes before their use the weights are asked for. Ten nets do not fit a cache.
const AHEAD: usize = 4096;
const LINE: usize = 64;

/// For each place, `sums = inputs filters`. The `inputs` go by vector and then by tile.
#[inline(always)]
pub(super) fn product<P: Pairs, const W: usize>(
    it: P,
    inputs: &[[Lanes<P>; PLACES]],
    filters: &[[Lanes<P>; W]],
    sums: &mut [[[Floats<P>; PLACES]; W]],
) {
    for (place, filters) in (0..PLACES).zip(filters.chunks(filters.len() / PLACES)) {
        let ahead = filters.as_ptr().cast::<u8>().wrapping_add(AHEAD);
        let lines = size_of_val(filters).div_ceil(LINE * sums.len());
        let mut work = Work { it, inputs, filters, place, tile: 0, ahead, lines };
        if P::IS_ROOMY {
            work.blocks::<9>(sums);
        } else {
            work.blocks::<6>(sums);
        }
        work.blocks::<3>(sums);
        work.blocks::<1>(sums);
    }
}

/// One place's product, as far as it has come.
struct Work<'a, P: Pairs, const W: usize> {
    it: P,
    inputs: &'a [[Lanes<P>; PLACES]],
    filters: &'a [[Lanes<P>; W]],
    place: usize,
    tile: usize,
    /// The next weights to ask for, and the lines of them for each tile.
    ahead: *const u8,
    lines: usize,
}

impl<P: Pairs, const W: usize> Work<'_, P, W> {
    /// Goes on for as long as `H` tiles are left.
    #[inline(always)]
    fn blocks<const H: usize>(&mut self, results: &mut [[[Floats<P>; PLACES]; W]]) {
        let (it, place, tiles) = (self.it, self.place, results.len());
        let (steps, filters) = self.filters.split_last().expect("the steps follow the weights");
        while let Some(results) = results[self.tile..].first_chunk_mut::<H>() {
            for _ in 0..H * self.lines {
                prefetch(self.ahead);
                self.ahead = self.ahead.wrapping_add(LINE);
            }
            let mut sums: [[P::Sums; W]; H] = [[bytemuck::Zeroable::zeroed(); W]; H];
            for (vector, filters) in filters.chunks_exact(<P::Simd>::U32_LANES).enumerate() {
                let rows = &self.inputs[vector * tiles + self.tile..][..H];
                for (lane, weights) in filters.iter().enumerate() {
                    for (sums, row) in sums.iter_mut().zip(rows) {
                        let input = it.simd().splat_u32s(bytemuck::cast_slice(&row[place..=place])[lane]);
                        for (sum, &weights) in sums.iter_mut().zip(weights) {
                            *sum = it.add_products(*sum, input, weights);
                        }
                    }
                }
            }
            for (results, sums) in results.iter_mut().zip(sums) {
                for ((result, sum), &step) in results.iter_mut().zip(sums).zip(steps) {
                    result[place] = it.simd().mul_f32s(it.to_floats(sum), bytemuck::cast(step));
                }
            }
            self.tile += H;
        }
    }
}
