//! SSE2, and SSSE3 for its shuffle.

use crate::vector::{Shuffle, Vector, binary_intrinsics};
use core::arch::x86_64::*;

#[derive(Clone, Copy)]
pub(super) struct Sse<const SSSE3: bool>(__m128i);

impl<const SSSE3: bool> Vector for Sse<SSSE3> {
    const BYTES: usize = 16;

    #[inline(always)]
    unsafe fn load(bytes: *const u8) -> Self {
        // SAFETY: the caller's promise.
        Self(unsafe { _mm_loadu_si128(bytes.cast()) })
    }

    #[inline(always)]
    unsafe fn splat(byte: u8) -> Self {
        // SAFETY: the caller's promise.
        Self(unsafe { _mm_set1_epi8(byte as i8) })
    }

    binary_intrinsics!(
        and = _mm_and_si128,
        or = _mm_or_si128,
        min = _mm_min_epu8,
        equals = _mm_cmpeq_epi8,
        wrapping_sub = _mm_sub_epi8,
        saturating_sub = _mm_subs_epu8
    );

    #[inline(always)]
    fn mask(self) -> u64 {
        // SAFETY: `self` exists.
        unsafe { _mm_movemask_epi8(self.0) as u32 }.into()
    }
}

impl Shuffle for Sse<true> {
    type Narrow = Self;

    #[inline(always)]
    unsafe fn table(entries: &[u8; 16]) -> Self {
        // SAFETY: the caller's promise, and sixteen bytes.
        unsafe { Self::load(entries.as_ptr()) }
    }

    binary_intrinsics!(lookup = _mm_shuffle_epi8);

    #[inline(always)]
    fn shift_right<const BITS: i32>(self) -> Self {
        // SAFETY: `self` exists.
        Self(unsafe { _mm_srli_epi32::<BITS>(self.0) })
    }

    #[inline(always)]
    fn shift_left<const BITS: i32>(self) -> Self {
        // SAFETY: `self` exists.
        Self(unsafe { _mm_slli_epi32::<BITS>(self.0) })
    }

    #[inline(always)]
    fn store(self, out: &mut [u8; 64]) {
        // SAFETY: `self` exists, and `out` has room.
        unsafe { _mm_storeu_si128(out.as_mut_ptr().cast(), self.0) }
    }
}
