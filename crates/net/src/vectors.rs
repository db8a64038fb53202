//! The processor's vector instructions, chosen at run time.

use std::any::TypeId;
use std::fmt;
use std::hint::black_box;
use std::time::Instant;

use pulp::{Arch, Scalar128b, Simd};

/// A set of instructions that this processor has. The default is the widest.
#[derive(Clone, Copy, Debug, Default)]
pub struct Vectors(pub(crate) Arch);

/// Compiles `$body` for each set, and evaluates it for that of `$vectors`. Only what is inlined into it
/// gets the instructions, so kernels are `#[inline(always)]` and use plain loops.
macro_rules! dispatch {
    ($vectors:expr, $simd:ident => $body:expr) => {
        match $vectors.0 {
            #[cfg(target_arch = "x86_64")]
            pulp::Arch::V4($simd) => pulp::Simd::vectorize(
                $simd,
                $crate::vectors::once(
                    #[inline(always)]
                    || $body,
                ),
            ),
            #[cfg(target_arch = "x86_64")]
            pulp::Arch::V3($simd) => pulp::Simd::vectorize(
                $simd,
                $crate::vectors::once(
                    #[inline(always)]
                    || $body,
                ),
            ),
            #[cfg(target_arch = "aarch64")]
            pulp::Arch::Neon($simd) => pulp::Simd::vectorize(
                $simd,
                $crate::vectors::once(
                    #[inline(always)]
                    || $body,
                ),
            ),
            _ => {
                let $simd = pulp::Scalar128b;
                $body
            }
        }
    };
}
pub(crate) use dispatch;

/// Any other kind of closure is called through a shim, which may not be inlined.
pub(crate) fn once<R>(body: impl FnOnce() -> R) -> impl FnOnce() -> R {
    body
}

/// `a b + c`. Only the wider sets fuse it; in software that is far slower.
#[inline(always)]
pub(crate) fn mul_add<S: Simd>(simd: S, a: S::f32s, b: S::f32s, c: S::f32s) -> S::f32s {
    if TypeId::of::<S>() == TypeId::of::<Scalar128b>() {
        simd.add_f32s(simd.mul_f32s(a, b), c)
    } else {
        simd.mul_add_e_f32s(a, b, c)
    }
}

impl Vectors {
    /// Every set that this processor has, the widest last.
    pub fn available() -> Vec<Self> {
        #[cfg(target_arch = "x86_64")]
        let wide = [pulp::x86::V3::try_new().map(Arch::V3), pulp::x86::V4::try_new().map(Arch::V4)];
        #[cfg(not(target_arch = "x86_64"))]
        let wide = [Some(Arch::new()).filter(|it| !matches!(it, Arch::Scalar))];
        [Arch::Scalar].into_iter().chain(wide.into_iter().flatten()).map(Self).collect()
    }

    /// Measures the multiply-adds a second that one core does in its registers.
    pub fn peak(self) -> f64 {
        let start = Instant::now();
        dispatch!(self, simd => spin(simd)) as f64 / start.elapsed().as_secs_f64()
    }
}

#[inline(always)]
fn spin<S: Simd>(simd: S) -> usize {
    const ROUNDS: usize = 1 << 22;
    let factor = simd.splat_f32s(black_box(0.5));
    let mut sums = black_box([factor; 12]);
    for _ in 0..ROUNDS {
        for sum in &mut sums {
            *sum = mul_add(simd, *sum, factor, factor);
        }
    }
    ROUNDS * black_box(sums).len() * S::F32_LANES
}

impl fmt::Display for Vectors {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self.0 {
            #[cfg(target_arch = "x86_64")]
            Arch::V4(_) => "AVX-512",
            #[cfg(target_arch = "x86_64")]
            Arch::V3(_) => "AVX2",
            #[cfg(target_arch = "aarch64")]
            Arch::Neon(_) => "NEON",
            _ => "portable",
        })
    }
}
