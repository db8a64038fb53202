//! Maxima over regions and grids, and summaries of whole grids, each with its gradient.
//!
//! Of several cells that share a maximum, the first gets its gradient.

use pulp::Simd;

use crate::buffer::{Buffer, LANES, add};
use crate::{Batch, Cell};

/// A channel's mean, its maximum, and its mean in proportion to the grid's side.
pub(crate) const SUMMARIES: usize = 3;
/// The side at which the third summary equals the first.
const USUAL_SIDE: f32 = 12.0;

/// The cells that share a maximum.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Reach {
    Region,
    Grid,
}

impl Reach {
    #[inline(always)]
    fn pool_of(self, cell: &Cell) -> usize {
        match self {
            Self::Region => cell.region.into(),
            Self::Grid => 0,
        }
    }
}

/// Gives each cell, in its first channels, the maximum within its `reach`, and at least 0.
#[inline(always)]
pub(crate) fn pool<S: Simd>(simd: S, batch: &Batch, reach: Reach, values: &mut [f32], scratch: &mut Buffer) {
    let channels = values.len() / batch.cells.len();
    for (cells, values) in batch.cells.chunks(batch.area()).zip(values.chunks_mut(batch.area() * channels)) {
        let (maxima, _) = scratch.reset(cells.len() * LANES).as_chunks_mut::<LANES>();
        for (cell, row) in cells.iter().zip(values.chunks_exact(channels)) {
            raise(simd, &mut maxima[reach.pool_of(cell)], &row[..LANES]);
        }
        for (cell, row) in cells.iter().zip(values.chunks_exact_mut(channels)) {
            row[..LANES].copy_from_slice(&maxima[reach.pool_of(cell)]);
        }
    }
}

/// Turns the gradient of the values `after` pooling into that of those `before`.
#[inline(always)]
pub(crate) fn pool_back(
    batch: &Batch,
    reach: Reach,
    [before, after]: [&[f32]; 2],
    gradient: &mut [f32],
    scratch: &mut Buffer,
) {
    let channels = gradient.len() / batch.cells.len();
    for (grid, cells) in batch.cells.chunks(batch.area()).enumerate() {
        let (sums, _) = scratch.reset(cells.len() * LANES).as_chunks_mut::<LANES>();
        let starts = (grid * cells.len() * channels..).step_by(channels);
        for (cell, start) in cells.iter().zip(starts.clone()) {
            add(&mut sums[reach.pool_of(cell)], &gradient[start..][..LANES]);
        }
        for (cell, start) in cells.iter().zip(starts) {
            let (row, sums) = (start..start + LANES, &mut sums[reach.pool_of(cell)]);
            for (lane, slope) in gradient[row.clone()].iter_mut().enumerate() {
                *slope = claim(&mut sums[lane], before[row.clone()][lane] == after[row.clone()][lane]);
            }
        }
    }
}

/// Adds the summaries of each grid's rectified values to zeros.
#[inline(always)]
pub(crate) fn summarise<S: Simd>(simd: S, batch: &Batch, values: &[f32], summaries: &mut [f32]) {
    let channels = values.len() / batch.cells.len();
    let [plain, scaled] = factors(batch);
    for (values, summary) in
        values.chunks(batch.area() * channels).zip(summaries.chunks_mut(SUMMARIES * channels))
    {
        let (means, rest) = summary.split_at_mut(channels);
        let (maxima, scaled_means) = rest.split_at_mut(channels);
        for row in values.chunks_exact(channels) {
            means.iter_mut().zip(row).for_each(|(sum, value)| *sum += value.max(0.0));
            raise(simd, maxima, row);
        }
        for (mean, scaled_mean) in means.iter_mut().zip(scaled_means) {
            (*mean, *scaled_mean) = (*mean * plain, *mean * scaled);
        }
    }
}

/// Adds the values' `gradient` from the summaries' `slopes`, which it uses up.
#[inline(always)]
pub(crate) fn summarise_back(
    batch: &Batch,
    [values, summaries]: [&[f32]; 2],
    slopes: &mut [f32],
    gradient: &mut [f32],
) {
    let channels = values.len() / batch.cells.len();
    let [plain, scaled] = factors(batch);
    for (cell, (row, gradient)) in values.chunks(channels).zip(gradient.chunks_mut(channels)).enumerate() {
        let start = cell / batch.area() * SUMMARIES * channels;
        let (maxima, slopes) =
            (&summaries[start + channels..][..channels], &mut slopes[start..][..SUMMARIES * channels]);
        for channel in 0..channels {
            let by_means = plain * slopes[channel] + scaled * slopes[2 * channels + channel];
            let by_maximum = claim(&mut slopes[channels + channel], row[channel] == maxima[channel]);
            gradient[channel] += if row[channel] > 0.0 { by_means + by_maximum } else { 0.0 };
        }
    }
}

fn factors(batch: &Batch) -> [f32; 2] {
    [1.0, batch.side as f32 / USUAL_SIDE].map(|factor| factor / batch.area() as f32)
}

#[inline(always)]
fn raise<S: Simd>(simd: S, maxima: &mut [f32], values: &[f32]) {
    for (most, &value) in S::as_mut_simd_f32s(maxima).0.iter_mut().zip(S::as_simd_f32s(values).0) {
        *most = simd.max_f32s(value, *most);
    }
}

#[inline(always)]
fn claim(slope: &mut f32, is_maximum: bool) -> f32 {
    let claimed = if is_maximum { *slope } else { 0.0 };
    *slope -= claimed;
    claimed
}
