//! The products of one panel: a block of tiles stays in registers while the weights stream by.

use std::ops::Range;

use pulp::Simd;

use super::cover::Cover;
use super::pairs::{Floats, Lanes, Pairs};
use crate::matrix::prefetch;
use crate::winograd::PLACES;

/// How many rows before their use the weights are asked for. A net does not fit the nearer caches.
const AHEAD: usize = 66;

/// For each place, `sums = inputs filters` in the tiles that need it. The `inputs` go by vector and then by tile.
#[inline(always)]
pub(super) fn product<P: Pairs, const W: usize>(
    it: P,
    cover: &Cover,
    inputs: &[[Lanes<P>; PLACES]],
    filters: &[[Lanes<P>; W]],
    sums: &mut [[[Floats<P>; W]; PLACES]],
) {
    for (place, filters) in (0..PLACES).zip(filters.chunks(filters.len() / PLACES)) {
        let Range { start, end } = cover.needing(place);
        let mut work = Work { it, inputs, filters, place, tiles: sums.len(), tile: start };
        let sums = &mut sums[..end];
        match P::IS_ROOMY {
            true if (end - start) % 7 == 0 => work.blocks::<7>(sums),
            true => work.blocks::<9>(sums),
            false => work.blocks::<6>(sums),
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
    /// Of each vector of the inputs.
    tiles: usize,
    tile: usize,
}

impl<P: Pairs, const W: usize> Work<'_, P, W> {
    /// Goes on for as long as `H` tiles are left.
    #[inline(always)]
    fn blocks<const H: usize>(&mut self, results: &mut [[[Floats<P>; W]; PLACES]]) {
        let (it, place, tiles) = (self.it, self.place, self.tiles);
        let (steps, filters) = self.filters.split_last().expect("the steps follow the weights");
        while let Some(results) = results[self.tile..].first_chunk_mut::<H>() {
            let mut sums: [[P::Sums; W]; H] = [[bytemuck::Zeroable::zeroed(); W]; H];
            for (vector, filters) in filters.chunks_exact(<P::Simd>::U32_LANES).enumerate() {
                let rows = &self.inputs[vector * tiles + self.tile..][..H];
                for (lane, weights) in filters.iter().enumerate() {
                    let ahead = std::ptr::from_ref(weights).wrapping_add(AHEAD).cast::<u8>();
                    (0..size_of_val(weights)).step_by(64).for_each(|it| prefetch(ahead.wrapping_add(it)));
                    for (sums, row) in sums.iter_mut().zip(rows) {
                        let input = it.simd().splat_u32s(bytemuck::cast_slice(&row[place..=place])[lane]);
                        for (sum, &weights) in sums.iter_mut().zip(weights) {
                            *sum = it.add_products(*sum, input, weights);
                        }
                    }
                }
            }
            for (results, sums) in results.iter_mut().zip(sums) {
                for ((result, sum), &step) in results[place].iter_mut().zip(sums).zip(steps) {
                    *result = it.simd().mul_f32s(it.to_floats(sum), bytemuck::cast(step));
                }
            }
            self.tile += H;
        }
    }
}
