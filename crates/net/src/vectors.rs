//! The processor's vector instructions, chosen at run time.

use std::any::TypeId;
use std::fmt;

use pulp::{Arch, Scalar128b, Simd};

/// A set of instructions that this processor has. The default is the widest.
#[derive(Clone, Copy, Debug)]
pub struct Vectors {
    pub(crate) arch: Arch,
    #[cfg(target_arch = "x86_64")]
    pub(crate) vnni: Option<crate::integer::Vnni>,
}

/// Compiles `$body` for each set, and evaluates it for that of `$vectors`. Only what is inlined into it
/// gets the instructions, so kernels are `#[inline(always)]` and use plain loops.
macro_rules! dispatch {
    ($vectors:expr, $simd:ident => $body:expr) => {
        match $vectors.arch {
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
    #[cfg(target_arch = "x86_64")]
    pub fn available() -> Vec<Self> {
        let (v3, v4) = (pulp::x86::V3::try_new().map(Arch::V3), pulp::x86::V4::try_new().map(Arch::V4));
        let plain = [Some(Arch::Scalar), v3, v4].into_iter().flatten().map(|arch| Self { arch, vnni: None });
        let vnni = v4.zip(crate::integer::Vnni::try_new()).map(|(arch, it)| Self { arch, vnni: Some(it) });
        plain.chain(vnni).collect()
    }

    /// Every set that this processor has, the widest last.
    #[cfg(not(target_arch = "x86_64"))]
    pub fn available() -> Vec<Self> {
        let wide = Some(Arch::new()).filter(|it| !matches!(it, Arch::Scalar));
        [Arch::Scalar].into_iter().chain(wide).map(|arch| Self { arch }).collect()
    }

    /// Measures the multiply-adds of 16-bit integers that one core does in a second, on a few that it holds.
    pub fn peak(self) -> f64 {
        crate::integer::peak(self)
    }
}

impl Default for Vectors {
    fn default() -> Self {
        Self::available().pop().expect("the portable code runs anywhere")
    }
}

impl fmt::Display for Vectors {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self.arch {
            #[cfg(target_arch = "x86_64")]
            Arch::V4(_) if self.vnni.is_some() => "AVX-512 VNNI",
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
