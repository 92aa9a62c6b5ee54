//! NEON.

use super::{InlineKernel, Kernel, Shuffle, Vector, binary_intrinsics};
use crate::instrument::ran;
use core::arch::aarch64::*;

#[inline(never)]
pub(super) fn widest<K: Kernel>(kernel: K) -> K::Output {
    ran(K::NAME, Neon::SET);
    // SAFETY: this module is compiled only for targets with NEON.
    unsafe { kernel.vector::<Neon>() }
}

#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn baseline<K: InlineKernel>(kernel: K) -> K::Output {
    ran(K::NAME, Neon::SET);
    // SAFETY: this module is compiled only for targets with NEON.
    unsafe { kernel.vector::<Neon>() }
}

#[derive(Clone, Copy)]
struct Neon(uint8x16_t);

impl Vector for Neon {
    const BYTES: usize = 16;

    #[inline(always)]
    unsafe fn load(bytes: *const u8) -> Self {
        // SAFETY: the caller's promise.
        Self(unsafe { vld1q_u8(bytes) })
    }

    #[inline(always)]
    unsafe fn splat(byte: u8) -> Self {
        // SAFETY: the caller's promise.
        Self(unsafe { vdupq_n_u8(byte) })
    }

    binary_intrinsics!(
        and = vandq_u8,
        or = vorrq_u8,
        min = vminq_u8,
        equals = vceqq_u8,
        wrapping_sub = vsubq_u8,
        saturating_sub = vqsubq_u8
    );

    #[inline(always)]
    fn mask(self) -> u64 {
        // NEON has no instruction for this: give each byte its own bit, then add neighbours up.
        // SAFETY: `self` exists.
        unsafe {
            let bits = vandq_u8(self.0, vreinterpretq_u8_u64(vdupq_n_u64(0x8040_2010_0804_0201)));
            let pairs = vpaddq_u8(bits, bits);
            let quads = vpaddq_u8(pairs, pairs);
            vgetq_lane_u16::<0>(vreinterpretq_u16_u8(vpaddq_u8(quads, quads))).into()
        }
    }
}

impl Shuffle for Neon {
    type Narrow = Self;

    #[inline(always)]
    unsafe fn table(entries: &[u8; 16]) -> Self {
        // SAFETY: the caller's promise, and sixteen bytes.
        unsafe { Self::load(entries.as_ptr()) }
    }

    binary_intrinsics!(lookup = vqtbl1q_u8);

    #[inline(always)]
    fn shift_right<const BITS: i32>(self) -> Self {
        // SAFETY: `self` exists.
        Self(unsafe { vreinterpretq_u8_u32(vshrq_n_u32::<BITS>(vreinterpretq_u32_u8(self.0))) })
    }

    #[inline(always)]
    fn shift_left<const BITS: i32>(self) -> Self {
        // SAFETY: `self` exists.
        Self(unsafe { vreinterpretq_u8_u32(vshlq_n_u32::<BITS>(vreinterpretq_u32_u8(self.0))) })
    }

    #[inline(always)]
    fn store(self, out: &mut [u8; 64]) {
        // SAFETY: `self` exists, and `out` has room.
        unsafe { vst1q_u8(out.as_mut_ptr(), self.0) }
    }
}
