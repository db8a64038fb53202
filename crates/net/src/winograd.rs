//! A 3x3 convolution by Winograd's F(3x3, 3x3): 25 products for a tile of nine cells, and not 81.
//!
//! With `d` the 5x5 patch around a tile and `g` a filter, the tile is `A ((G g G') * (B d B')) A'`.
//! Over all channels and tiles, the product in the middle is 25 products of matrices, one for each
//! *place* of the patch. Gradients go back through the same maps, transposed.

use bytemuck::{cast_slice, cast_slice_mut};
use pulp::Simd;

use crate::Vectors;
use crate::buffer::LANES;
use crate::vectors::{dispatch, mul_add};

pub(crate) const PLACES: usize = 25;
pub(crate) const TAPS: usize = 9;
pub(crate) const TILE: usize = 3;

const A: [[f32; 5]; 3] = [[1., 1., 1., 1., 0.], [0., 1., -1., 2., 0.], [0., 1., 1., 4., 1.]];
const B: [[f32; 5]; 5] = [
    [2., -1., -2., 1., 0.],
    [0., -2., -1., 1., 0.],
    [0., 2., -3., 1., 0.],
    [0., -1., 0., 1., 0.],
    [0., 2., -1., -2., 1.],
];
const G: [[f32; 3]; 5] = [
    [0.5, 0., 0.],
    [-0.5, -0.5, -0.5],
    [-1. / 6., 1. / 6., -1. / 6.],
    [1. / 6., 1. / 3., 2. / 3.],
    [0., 0., 1.],
];
/// Past the end of any buffer, so that one check finds both the edge and a fault.
const OUTSIDE: u32 = 1 << 24;

/// For each tile of a batch, the cell at each place of its patch.
#[derive(Debug, Default)]
pub(crate) struct Tiling {
    patches: Vec<[[u32; 5]; 5]>,
    of: (usize, usize),
}

/// Repeats `$body` for each `$index` under `$bound`, at most 5, so that it is a constant there.
macro_rules! unrolled {
    ($index:ident < $bound:expr => $body:expr) => { unrolled!($index < $bound => $body; 0 1 2 3 4) };
    ($index:ident < $bound:expr => $body:expr; $($value:literal)*) => {{
        $(let $index: usize = $value; if $index < $bound { $body })*
    }};
}
pub(crate) use unrolled;

impl Tiling {
    pub fn cover(&mut self, side: usize, grids: usize) {
        if std::mem::replace(&mut self.of, (side, grids)) == (side, grids) {
            return;
        }
        let starts = || (0..side).step_by(TILE);
        let tiles =
            (0..grids).flat_map(|grid| starts().flat_map(move |y| starts().map(move |x| (grid, y, x))));
        let patch = |(grid, y, x): (usize, usize, usize)| {
            let cell = |y: usize, x: usize| match [y, x].map(|it| it.wrapping_sub(1)) {
                [y, x] if y < side && x < side => ((grid * side + y) * side + x) as u32,
                _ => OUTSIDE,
            };
            std::array::from_fn(|row| std::array::from_fn(|column| cell(y + row, x + column)))
        };
        self.patches.clear();
        self.patches.extend(tiles.map(patch));
    }

    /// The numbers that so many channels take in all places of all tiles. They go by place, and each place's matrix
    /// ends in a line that is not used, or the 25 would fall into the same few sets of the cache.
    pub fn spaced_length(&self, channels: usize) -> usize {
        PLACES * (self.patches.len() * channels + LANES)
    }

    /// The vectors of one tile, where a spaced place has `stride` of them.
    #[inline(always)]
    fn width<S: Simd>(&self, stride: usize) -> usize {
        (stride - LANES / S::F32_LANES) / self.patches.len()
    }

    /// `places = B max(cells, 0) B'`
    pub fn enter(&self, vectors: Vectors, cells: &[f32], places: &mut [f32]) {
        dispatch!(vectors, simd => self.gather(simd, &B, 0.0, cast_slice(cells), cast_slice_mut(places)));
    }

    /// `cells += A places A' + bias`
    pub fn leave(&self, vectors: Vectors, places: &[f32], bias: &[f32], cells: &mut [f32]) {
        dispatch!(vectors, simd => self.scatter(simd, &A, cast_slice(places), cast_slice(bias), cast_slice_mut(cells)));
    }

    /// The gradient of [`leave`](Self::leave)'s places from that of its cells.
    pub fn leave_back(&self, vectors: Vectors, cells: &[f32], places: &mut [f32]) {
        let map = &const { transposed(A) };
        dispatch!(vectors, simd => self.gather(simd, map, f32::MIN, cast_slice(cells), cast_slice_mut(places)));
    }

    /// Adds the gradient of [`enter`](Self::enter)'s cells, where its `input` was positive.
    pub fn enter_back(&self, vectors: Vectors, places: &[f32], input: &[f32], cells: &mut [f32]) {
        let map = &const { transposed(B) };
        dispatch!(vectors, simd => self.scatter(simd, map, cast_slice(places), cast_slice(input), cast_slice_mut(cells)));
    }

    /// Maps the middle `N` by `N` cells of each patch to its places.
    #[inline(always)]
    fn gather<S: Simd, const N: usize>(
        &self,
        simd: S,
        map: &[[f32; N]; 5],
        floor: f32,
        cells: &[S::f32s],
        places: &mut [S::f32s],
    ) {
        let (stride, margin, floor) = (places.len() / PLACES, (5 - N) / 2, simd.splat_f32s(floor));
        let width = self.width::<S>(stride);
        for (tile, patch) in self.patches.iter().enumerate() {
            for vector in 0..width {
                let mut square = [[simd.splat_f32s(0.0); N]; N];
                unrolled!(y < N => unrolled!(x < N => {
                    if let Some(&cell) = cells.get(patch[y + margin][x + margin] as usize * width + vector) {
                        square[y][x] = simd.max_f32s(cell, floor);
                    }
                }));
                put(places, tile * width + vector, stride, on_both_sides(simd, map, square));
            }
        }
    }

    /// Maps each patch's places to its middle `N` by `N` cells, and adds them there. `extra` is the bias
    /// for a tile, and the rectifier's input for a whole patch.
    #[inline(always)]
    fn scatter<S: Simd, const N: usize>(
        &self,
        simd: S,
        map: &[[f32; 5]; N],
        places: &[S::f32s],
        extra: &[S::f32s],
        cells: &mut [S::f32s],
    ) {
        let (stride, margin, zero) = (places.len() / PLACES, (5 - N) / 2, simd.splat_f32s(0.0));
        let width = self.width::<S>(stride);
        for (tile, patch) in self.patches.iter().enumerate() {
            for vector in 0..width {
                let square = on_both_sides(simd, map, take(simd, places, tile * width + vector, stride));
                unrolled!(y < N => unrolled!(x < N => {
                    let index = patch[y + margin][x + margin] as usize * width + vector;
                    if let Some(cell) = cells.get_mut(index) {
                        let term = match N {
                            TILE => simd.add_f32s(square[y][x], extra[vector]),
                            _ => simd.select_f32s(simd.greater_than_f32s(extra[index], zero), square[y][x], zero),
                        };
                        *cell = simd.add_f32s(*cell, term);
                    }
                }));
            }
        }
    }
}

/// The matrix of each place, in numbers of a [spaced length](Tiling::spaced_length).
pub(crate) fn matrices(places: &mut [f32]) -> impl Iterator<Item = &mut [f32]> {
    let stride = places.len() / PLACES;
    places.chunks_mut(stride).map(move |it| &mut it[..stride - LANES])
}

/// `places = G taps G'`, for a matrix at each tap.
pub(crate) fn filters(vectors: Vectors, taps: &[f32], places: &mut [f32]) {
    dispatch!(vectors, simd => map_all(simd, &G, cast_slice(taps), cast_slice_mut(places)));
}

/// The gradient of [`filters`]' taps from that of its places.
pub(crate) fn filters_back(vectors: Vectors, places: &[f32], taps: &mut [f32]) {
    dispatch!(vectors, simd => map_all(simd, &const { transposed(G) }, cast_slice(places), cast_slice_mut(taps)));
}

#[inline(always)]
fn map_all<S: Simd, const I: usize, const O: usize>(
    simd: S,
    map: &[[f32; I]; O],
    from: &[S::f32s],
    to: &mut [S::f32s],
) {
    let stride = from.len() / (I * I);
    for first in 0..stride {
        put(to, first, stride, on_both_sides(simd, map, take(simd, from, first, stride)));
    }
}

#[inline(always)]
fn take<S: Simd, const N: usize>(
    simd: S,
    from: &[S::f32s],
    first: usize,
    stride: usize,
) -> [[S::f32s; N]; N] {
    let mut square = [[simd.splat_f32s(0.0); N]; N];
    unrolled!(y < N => unrolled!(x < N => square[y][x] = from[first + (y * N + x) * stride]));
    square
}

#[inline(always)]
fn put<V: Copy, const N: usize>(to: &mut [V], first: usize, stride: usize, square: [[V; N]; N]) {
    unrolled!(y < N => unrolled!(x < N => to[first + (y * N + x) * stride] = square[y][x]));
}

/// `map square map'`
#[inline(always)]
fn on_both_sides<S: Simd, const I: usize, const O: usize>(
    simd: S,
    map: &[[f32; I]; O],
    square: [[S::f32s; I]; I],
) -> [[S::f32s; O]; O] {
    on_one_side(simd, map, on_one_side(simd, map, square))
}

/// `map rows'`. The map is a constant, so its zeros cost nothing.
#[inline(always)]
fn on_one_side<S: Simd, const I: usize, const O: usize, const N: usize>(
    simd: S,
    map: &[[f32; I]; O],
    rows: [[S::f32s; I]; N],
) -> [[S::f32s; N]; O] {
    // The compiler drops an addition of -0, and not one of 0.
    let mut sums = [[simd.splat_f32s(-0.0); N]; O];
    for (n, row) in rows.into_iter().enumerate() {
        unrolled!(o < O => unrolled!(i < I => if map[o][i] != 0.0 {
            sums[o][n] = mul_add(simd, simd.splat_f32s(map[o][i]), row[i], sums[o][n]);
        }));
    }
    sums
}

const fn transposed<const I: usize, const O: usize>(map: [[f32; I]; O]) -> [[f32; O]; I] {
    let (mut result, mut index) = ([[0.0; O]; I], 0);
    while index < I * O {
        result[index % I][index / I] = map[index / I][index % I];
        index += 1;
    }
    result
}
