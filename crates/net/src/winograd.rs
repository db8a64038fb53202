//! A 3x3 convolution by Winograd's F(3x3, 3x3): 25 products for a tile of nine cells, and not 81.
//!
//! With `d` the 5x5 patch around a tile and `g` a filter, the tile is `A ((G g G') * (B d B')) A'`.
//! Over all channels and tiles, the product in the middle is 25 products of matrices, one for each
//! *place* of the patch. These are the maps, for the points 0, 1, -1, 2 and infinity.

use bytemuck::{cast_slice, cast_slice_mut};
use pulp::Simd;

use crate::Vectors;
use crate::vectors::{dispatch, mul_add};

pub(crate) const TILE: usize = 3;
pub(crate) const TAPS: usize = 9;
/// A line of a patch, or of its places.
pub(crate) const LINE: usize = 5;
pub(crate) const PLACES: usize = LINE * LINE;

const G: [[f32; 3]; LINE] = [
    [0.5, 0., 0.],
    [-0.5, -0.5, -0.5],
    [-1. / 6., 1. / 6., -1. / 6.],
    [1. / 6., 1. / 3., 2. / 3.],
    [0., 0., 1.],
];

/// Repeats `$body` for each `$index` under `$bound`, at most 5, so that it is a constant there.
macro_rules! unrolled {
    ($index:ident < $bound:expr => $body:expr) => { unrolled!($index < $bound => $body; 0 1 2 3 4) };
    ($index:ident < $bound:expr => $body:expr; $($value:literal)*) => {{
        $(let $index: usize = $value; if $index < $bound { $body })*
    }};
}
pub(crate) use unrolled;

/// `B row`, by additions alone.
#[inline(always)]
pub(crate) fn by_b<S: Simd>(simd: S, [a, b, c, d, e]: [S::i16s; LINE]) -> [S::i16s; LINE] {
    let (outer, left, middle) = (simd.sub_i16s(d, b), simd.sub_i16s(a, c), simd.sub_i16s(b, c));
    [
        simd.add_i16s(simd.add_i16s(left, left), outer),
        simd.sub_i16s(outer, simd.add_i16s(b, c)),
        simd.add_i16s(simd.add_i16s(middle, middle), simd.add_i16s(middle, outer)),
        outer,
        simd.sub_i16s(simd.sub_i16s(e, c), simd.add_i16s(outer, outer)),
    ]
}

/// `A row`
#[inline(always)]
pub(crate) fn by_a<S: Simd>(simd: S, [a, b, c, d, e]: [S::f32s; LINE]) -> [S::f32s; TILE] {
    let sum = simd.add_f32s(b, c);
    [
        simd.add_f32s(simd.add_f32s(a, d), sum),
        mul_add(simd, d, simd.splat_f32s(2.0), simd.sub_f32s(b, c)),
        mul_add(simd, d, simd.splat_f32s(4.0), simd.add_f32s(sum, e)),
    ]
}

/// `A' row`
#[inline(always)]
pub(crate) fn by_a_transposed<S: Simd>(simd: S, [a, b, c]: [S::i16s; TILE]) -> [S::i16s; LINE] {
    let (ends, half) = (simd.add_i16s(a, c), simd.add_i16s(b, simd.add_i16s(c, c)));
    [a, simd.add_i16s(ends, b), simd.sub_i16s(ends, b), simd.add_i16s(a, simd.add_i16s(half, half)), c]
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
        let mut square = [[simd.splat_f32s(0.0); I]; I];
        unrolled!(y < I => unrolled!(x < I => square[y][x] = from[first + (y * I + x) * stride]));
        let square = on_one_side(simd, map, on_one_side(simd, map, square));
        unrolled!(y < O => unrolled!(x < O => to[first + (y * O + x) * stride] = square[y][x]));
    }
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
