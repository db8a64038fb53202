//! Intel's matrix unit, AMX, which multiplies tiles of 16-bit numbers several times as fast as vectors
//! can. Rust has no stable intrinsics for it.

/// The rows and the columns of one block of a product: two tiles by two.
pub(crate) const BLOCK: usize = 32;
/// The pairs that one step sums over.
pub(crate) const DEPTH: usize = 16;

/// Two numbers, each the upper half of an `f32`.
pub(crate) type Pair = u32;

/// Proof that this process may use the unit.
#[derive(Clone, Copy, Debug)]
pub struct Tiles(());

/// Rows that start `stride` apart.
#[derive(Clone, Copy)]
pub(crate) struct Rows<T> {
    pub numbers: T,
    pub stride: usize,
}

impl Tiles {
    /// `None` unless the processor has the unit, and the system is Linux and grants it.
    pub fn detect() -> Option<Self> {
        unit::is_granted().then_some(Self(()))
    }

    /// Sets the calling thread's tiles up, for as long as the result lives.
    pub(crate) fn start(self) -> Multiplier {
        unit::configure(self);
        Multiplier(std::marker::PhantomData)
    }
}

/// One thread's tiles. There is at most one at a time.
pub(crate) struct Multiplier(std::marker::PhantomData<*const ()>);

impl Multiplier {
    /// Sets one block of `sums`, or `ADDS` to it. Each step names where a [`BLOCK`] by [`DEPTH`] matrix
    /// starts in `left`, and a `DEPTH` by `BLOCK` one in `right`. Pairs multiply as vectors of two.
    #[inline]
    pub fn multiply<const ADDS: bool>(
        &self,
        [left, right]: [Rows<&[Pair]>; 2],
        steps: impl Iterator<Item = [usize; 2]>,
        sums: Rows<&mut [f32]>,
    ) {
        let steps = steps.map(|[a, b]| [&left.numbers[a..], &right.numbers[b..]]);
        unit::multiply::<ADDS>(self, steps, [left.stride, right.stride], sums);
    }
}

#[cfg(all(target_arch = "x86_64", target_os = "linux"))]
#[allow(unsafe_code)]
mod unit {
    use std::arch::asm;
    use std::arch::x86_64::__cpuid_count;

    use super::{BLOCK, DEPTH, Multiplier, Pair, Rows, Tiles};

    pub fn is_granted() -> bool {
        const BF16_TILES: u32 = 1 << 22 | 1 << 24;
        const REQUEST_PERMISSION: libc::c_long = 0x1023;
        const TILE_DATA: libc::c_long = 18;
        // SAFETY: the call takes no pointer, and only lets the process use more registers.
        let is_granted = unsafe { libc::syscall(libc::SYS_arch_prctl, REQUEST_PERMISSION, TILE_DATA) } == 0;
        is_granted && __cpuid_count(7, 0).edx & BF16_TILES == BF16_TILES
    }

    /// Gives all eight tiles 16 rows of 64 bytes.
    pub fn configure(_: Tiles) {
        let layout: [u8; 64] = std::array::from_fn(|byte| match byte {
            0 => 1,
            16..32 if byte % 2 == 0 => 64,
            48..56 => 16,
            _ => 0,
        });
        // SAFETY: the unit is granted, and this reads the 64 bytes.
        unsafe { asm!("ldtilecfg [{}]", in(reg) &layout, options(nostack, readonly)) };
    }

    impl Drop for Multiplier {
        fn drop(&mut self) {
            // SAFETY: the unit is granted.
            unsafe { asm!("tilerelease", options(nostack, nomem)) };
        }
    }

    /// The sums stay in tiles 0 to 3 from one statement to the next, since the compiler uses no tile.
    #[inline]
    pub fn multiply<'a, const ADDS: bool>(
        _: &Multiplier,
        steps: impl Iterator<Item = [&'a [Pair]; 2]>,
        [across, down]: [usize; 2],
        Rows { numbers: sums, stride }: Rows<&mut [f32]>,
    ) {
        assert!(sums.len() >= (BLOCK - 1) * stride + BLOCK);
        let (upper, bytes) = (sums.as_mut_ptr(), 4 * stride);
        let lower = upper.wrapping_add(BLOCK / 2 * stride);
        // SAFETY: this thread's tiles are set up, and the assertions cover every row read or written.
        unsafe {
            if ADDS {
                asm!(
                    "tileloadd tmm0, [{0} + {2}]", "tileloadd tmm1, [{0} + {2} + 64]",
                    "tileloadd tmm2, [{1} + {2}]", "tileloadd tmm3, [{1} + {2} + 64]",
                    in(reg) upper, in(reg) lower, in(reg) bytes, options(nostack, readonly),
                );
            } else {
                asm!(
                    "tilezero tmm0",
                    "tilezero tmm1",
                    "tilezero tmm2",
                    "tilezero tmm3",
                    options(nostack, nomem)
                );
            }
            for [left, right] in steps {
                assert!(
                    left.len() >= (BLOCK - 1) * across + DEPTH && right.len() >= (DEPTH - 1) * down + BLOCK
                );
                asm!(
                    "tileloadd tmm4, [{0} + {2}]", "tileloadd tmm6, [{3} + {4}]", "tdpbf16ps tmm0, tmm4, tmm6",
                    "tileloadd tmm7, [{3} + {4} + 64]", "tdpbf16ps tmm1, tmm4, tmm7",
                    "tileloadd tmm5, [{1} + {2}]", "tdpbf16ps tmm2, tmm5, tmm6", "tdpbf16ps tmm3, tmm5, tmm7",
                    in(reg) left.as_ptr(), in(reg) left.as_ptr().add(BLOCK / 2 * across), in(reg) 4 * across,
                    in(reg) right.as_ptr(), in(reg) 4 * down, options(nostack, readonly),
                );
            }
            asm!(
                "tilestored [{0} + {2}], tmm0", "tilestored [{0} + {2} + 64], tmm1",
                "tilestored [{1} + {2}], tmm2", "tilestored [{1} + {2} + 64], tmm3",
                in(reg) upper, in(reg) lower, in(reg) bytes, options(nostack),
            );
        }
    }
}

#[cfg(not(all(target_arch = "x86_64", target_os = "linux")))]
mod unit {
    use super::{Multiplier, Pair, Rows, Tiles};

    pub fn is_granted() -> bool {
        false
    }

    pub fn configure(_: Tiles) {}

    pub fn multiply<'a, const ADDS: bool>(
        _: &Multiplier,
        _: impl Iterator<Item = [&'a [Pair]; 2]>,
        _: [usize; 2],
        Rows { numbers: _sums, stride: _stride }: Rows<&mut [f32]>,
    ) {
        unreachable!("there are no tiles on this target")
    }
}
