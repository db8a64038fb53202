//! The one operation that each set of instructions does in its own way: sums of products of 16-bit pairs.

use std::hint::black_box;
use std::time::Instant;

use bytemuck::{Pod, cast};
use pulp::{Scalar128b, Simd};

use crate::Vectors;

/// Each lane holds two numbers of 16 bits.
pub(super) type Lanes<P> = <<P as Pairs>::Simd as Simd>::u32s;
pub(super) type Floats<P> = <<P as Pairs>::Simd as Simd>::f32s;

pub(super) trait Pairs: Copy {
    type Simd: Simd;
    /// A sum of 32 bits for each lane.
    type Sums: Pod;
    /// Whether nine rows of two such fit the registers.
    const IS_ROOMY: bool = false;

    fn simd(self) -> Self::Simd;
    /// `sums + a.low b.low + a.high b.high`
    fn add_products(self, sums: Self::Sums, a: Lanes<Self>, b: Lanes<Self>) -> Self::Sums;
    fn to_floats(self, sums: Self::Sums) -> Floats<Self>;
}

/// As [`dispatch`](crate::vectors::dispatch), for a body that takes [`Pairs`].
macro_rules! dispatch_pairs {
    ($vectors:expr, $it:ident => $body:expr) => {
        match $vectors {
            #[cfg(target_arch = "x86_64")]
            Vectors { vnni: Some($it), .. } => $it.vectorize($crate::vectors::once(
                #[inline(always)]
                || $body,
            )),
            vectors => $crate::vectors::dispatch!(vectors, $it => $body),
        }
    };
}
pub(super) use dispatch_pairs;

impl Pairs for Scalar128b {
    type Simd = Self;
    type Sums = [i32; 4];

    #[inline(always)]
    fn simd(self) -> Self {
        self
    }

    #[cfg(target_arch = "x86_64")]
    #[inline(always)]
    #[allow(unsafe_code)]
    fn add_products(self, sums: [i32; 4], a: Lanes<Self>, b: Lanes<Self>) -> [i32; 4] {
        use std::arch::x86_64::{_mm_add_epi32, _mm_madd_epi16};
        // SAFETY: every x86-64 processor has these instructions.
        cast(unsafe { _mm_add_epi32(cast(sums), _mm_madd_epi16(cast(a), cast(b))) })
    }

    #[cfg(not(target_arch = "x86_64"))]
    #[inline(always)]
    fn add_products(self, sums: [i32; 4], a: Lanes<Self>, b: Lanes<Self>) -> [i32; 4] {
        let (a, b): ([i16; 8], [i16; 8]) = (cast(a), cast(b));
        let products: [i32; 8] = std::array::from_fn(|half| i32::from(a[half]) * i32::from(b[half]));
        std::array::from_fn(|lane| {
            sums[lane].wrapping_add(products[2 * lane].wrapping_add(products[2 * lane + 1]))
        })
    }

    #[inline(always)]
    fn to_floats(self, sums: [i32; 4]) -> Floats<Self> {
        cast(sums.map(|sum| sum as f32))
    }
}

#[cfg(target_arch = "x86_64")]
pub(crate) use x86::Vnni;

#[cfg(target_arch = "x86_64")]
mod x86 {
    use std::arch::x86_64::{__m256i, __m512i};

    use pulp::x86::{V3, V4};

    use super::{Floats, Lanes, Pairs, cast};

    pulp::simd_type!({
        struct Features {
            fma: f!("fma"),
            avx512f: f!("avx512f"),
            avx512bw: f!("avx512bw"),
            avx512cd: f!("avx512cd"),
            avx512dq: f!("avx512dq"),
            avx512vl: f!("avx512vl"),
            avx512vnni: f!("avx512vnni"),
        }
    });

    /// AVX-512 with the instruction that multiplies and adds pairs at once.
    #[derive(Clone, Copy, Debug)]
    pub(crate) struct Vnni(V4, Features);

    impl Vnni {
        pub fn try_new() -> Option<Self> {
            Some(Self(V4::try_new()?, Features::try_new()?))
        }

        #[inline(always)]
        pub fn vectorize<R>(self, body: impl FnOnce() -> R) -> R {
            self.1.vectorize(body)
        }
    }

    impl Pairs for V3 {
        type Simd = Self;
        type Sums = __m256i;

        #[inline(always)]
        fn simd(self) -> Self {
            self
        }

        #[inline(always)]
        fn add_products(self, sums: __m256i, a: Lanes<Self>, b: Lanes<Self>) -> __m256i {
            self.avx2._mm256_add_epi32(sums, self.avx2._mm256_madd_epi16(cast(a), cast(b)))
        }

        #[inline(always)]
        fn to_floats(self, sums: __m256i) -> Floats<Self> {
            cast(self.avx._mm256_cvtepi32_ps(sums))
        }
    }

    impl Pairs for V4 {
        type Simd = Self;
        type Sums = __m512i;
        const IS_ROOMY: bool = true;

        #[inline(always)]
        fn simd(self) -> Self {
            self
        }

        #[inline(always)]
        fn add_products(self, sums: __m512i, a: Lanes<Self>, b: Lanes<Self>) -> __m512i {
            self.avx512f._mm512_add_epi32(sums, self.avx512bw._mm512_madd_epi16(cast(a), cast(b)))
        }

        #[inline(always)]
        fn to_floats(self, sums: __m512i) -> Floats<Self> {
            cast(self.avx512f._mm512_cvtepi32_ps(sums))
        }
    }

    impl Pairs for Vnni {
        type Simd = V4;
        type Sums = __m512i;
        const IS_ROOMY: bool = true;

        #[inline(always)]
        fn simd(self) -> V4 {
            self.0
        }

        #[inline(always)]
        #[allow(unsafe_code)]
        fn add_products(self, sums: __m512i, a: Lanes<Self>, b: Lanes<Self>) -> __m512i {
            // SAFETY: `self` exists only on a processor that has the instruction.
            unsafe { std::arch::x86_64::_mm512_dpwssd_epi32(sums, cast(a), cast(b)) }
        }

        #[inline(always)]
        fn to_floats(self, sums: __m512i) -> Floats<Self> {
            self.0.to_floats(sums)
        }
    }
}

/// It has no instruction that adds pairs as it multiplies, so each half of a lane has its own sum.
#[cfg(target_arch = "aarch64")]
impl Pairs for pulp::aarch64::Neon {
    type Simd = Self;
    type Sums = [pulp::i32x4; 2];

    #[inline(always)]
    fn simd(self) -> Self {
        self
    }

    #[inline(always)]
    fn add_products(self, [first, last]: Self::Sums, a: Lanes<Self>, b: Lanes<Self>) -> Self::Sums {
        let (neon, a, b) = (self.neon, cast(a), cast(b));
        let first = neon.vmlal_s16(cast(first), neon.vget_low_s16(a), neon.vget_low_s16(b));
        [cast(first), cast(neon.vmlal_high_s16(cast(last), a, b))]
    }

    #[inline(always)]
    fn to_floats(self, [first, last]: Self::Sums) -> Floats<Self> {
        cast(self.neon.vcvtq_f32_s32(self.neon.vpaddq_s32(cast(first), cast(last))))
    }
}

/// Measures the multiply-adds a second that one core does in its registers.
pub(crate) fn peak(vectors: Vectors) -> f64 {
    let start = Instant::now();
    dispatch_pairs!(vectors, it => spin(it)) as f64 / start.elapsed().as_secs_f64()
}

#[inline(always)]
fn spin<P: Pairs>(it: P) -> usize {
    const ROUNDS: usize = 1 << 21;
    let simd = it.simd();
    let mut sums: [[P::Sums; 2]; 6] = black_box(bytemuck::Zeroable::zeroed());
    let (rows, columns) = black_box(([[1; 6]; 64], [[simd.splat_u32s(1); 2]; 64]));
    for round in 0..ROUNDS {
        for (sums, &a) in sums.iter_mut().zip(&rows[round % 64]) {
            for (sum, &b) in sums.iter_mut().zip(&columns[round % 64]) {
                *sum = it.add_products(*sum, simd.splat_u32s(a), b);
            }
        }
    }
    ROUNDS * black_box(sums).as_flattened().len() * <P::Simd>::I16_LANES
}
