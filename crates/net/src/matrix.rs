//! Products of small matrices, stored row by row. A block of the result stays in registers.

use bytemuck::{cast_slice, cast_slice_mut};
use pulp::Simd;

use crate::Vectors;
use crate::vectors::{dispatch, mul_add};

/// `c = a b`, where `b` and `c` have so many `columns`.
pub(crate) fn product(vectors: Vectors, a: &[f32], b: &[f32], c: &mut [f32], columns: usize) {
    dispatch!(vectors, simd => by_width::<_, false>(simd, a, cast_slice(b), cast_slice_mut(c), columns));
}

/// `c += a' b`, where `a'` is `a` transposed, and has a multiple of 8 rows.
pub(crate) fn add_transposed_product(vectors: Vectors, a: &[f32], b: &[f32], c: &mut [f32], columns: usize) {
    dispatch!(vectors, simd => by_width::<_, true>(simd, a, cast_slice(b), cast_slice_mut(c), columns));
}

/// `into = a'`, where `a` has so many `columns`.
pub(crate) fn transpose(a: &[f32], into: &mut [f32], columns: usize) {
    for (column, line) in into.chunks_exact_mut(a.len() / columns).enumerate() {
        line.iter_mut().zip(a.chunks_exact(columns)).for_each(|(number, row)| *number = row[column]);
    }
}

#[inline(always)]
fn by_width<S: Simd, const T: bool>(simd: S, a: &[f32], b: &[S::f32s], c: &mut [S::f32s], columns: usize) {
    let width = columns / S::F32_LANES;
    match width {
        _ if width.is_multiple_of(3) => by_rows::<S, T, 3>(simd, a, b, c, width),
        _ if width.is_multiple_of(2) => by_rows::<S, T, 2>(simd, a, b, c, width),
        _ => by_rows::<S, T, 1>(simd, a, b, c, width),
    }
}

/// The tallest blocks that fit the registers, and then lower ones.
#[inline(always)]
fn by_rows<S: Simd, const T: bool, const W: usize>(
    simd: S,
    a: &[f32],
    b: &[S::f32s],
    c: &mut [S::f32s],
    width: usize,
) {
    let mut row = 0;
    if S::REGISTER_COUNT >= 32 && !T {
        row = blocks::<S, T, W, 9>(simd, a, b, c, width, row);
    } else if S::REGISTER_COUNT >= 32 {
        row = blocks::<S, T, W, 8>(simd, a, b, c, width, row);
    } else if W == 2 && !T {
        row = blocks::<S, T, W, 6>(simd, a, b, c, width, row);
    }
    row = blocks::<S, T, W, 4>(simd, a, b, c, width, row);
    if !T {
        blocks::<S, T, W, 1>(simd, a, b, c, width, row);
    }
}

/// Fills blocks of `H` rows and `W` vectors from row `first` on, and gives the first row left over.
#[inline(always)]
fn blocks<S: Simd, const T: bool, const W: usize, const H: usize>(
    simd: S,
    a: &[f32],
    b: &[S::f32s],
    c: &mut [S::f32s],
    width: usize,
    mut first: usize,
) -> usize {
    let (rows, depth) = (c.len() / width, b.len() / width);
    // A net is larger than the caches, and the next weights to be needed follow these.
    let mut ahead = b.as_ptr_range().end.cast::<u8>();
    while first + H <= rows {
        let mut lines = [a; H];
        if !T {
            for (row, line) in lines.iter_mut().enumerate() {
                *line = &a[(first + row) * depth..][..depth];
            }
        }
        for column in (0..width).step_by(W) {
            let mut sums = [[simd.splat_f32s(0.0); W]; H];
            if T {
                // So is its gradient. These are added to once the sums are done.
                (0..H * W).for_each(|it| {
                    prefetch(c.as_ptr().wrapping_add((first + it / W) * width + column + it % W).cast())
                });
            }
            for k in 0..depth {
                if !T && H > 4 {
                    prefetch(ahead);
                    ahead = ahead.wrapping_add(32);
                }
                let right = &b[k * width + column..][..W];
                let across = if T { &a[k * rows + first..][..H] } else { a };
                for row in 0..H {
                    let left = simd.splat_f32s(if T { across[row] } else { lines[row][k] });
                    for (sum, &right) in sums[row].iter_mut().zip(right) {
                        *sum = mul_add(simd, left, right, *sum);
                    }
                }
            }
            for (row, sums) in sums.into_iter().enumerate() {
                for (result, sum) in c[(first + row) * width + column..][..W].iter_mut().zip(sums) {
                    *result = if T { simd.add_f32s(*result, sum) } else { sum };
                }
            }
        }
        first += H;
    }
    first
}

#[inline(always)]
#[allow(unsafe_code)]
pub(crate) fn prefetch(_address: *const u8) {
    #[cfg(target_arch = "x86_64")]
    // SAFETY: every x86-64 processor has the instruction, which reads nothing and never faults.
    unsafe {
        std::arch::x86_64::_mm_prefetch::<{ std::arch::x86_64::_MM_HINT_T1 }>(_address.cast());
    }
}
