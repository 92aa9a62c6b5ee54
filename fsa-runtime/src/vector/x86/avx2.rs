//! AVX2.

use super::sse::Sse;
use crate::vector::{Shuffle, Vector, binary_intrinsics};
use core::arch::x86_64::*;

#[derive(Clone, Copy)]
pub(super) struct Avx2(__m256i);

impl Vector for Avx2 {
    const BYTES: usize = 32;

    #[inline(always)]
    unsafe fn load(bytes: *const u8) -> Self {
        // SAFETY: the caller's promise.
        Self(unsafe { _mm256_loadu_si256(bytes.cast()) })
    }

    #[inline(always)]
    unsafe fn splat(byte: u8) -> Self {
        // SAFETY: the caller's promise.
        Self(unsafe { _mm256_set1_epi8(byte as i8) })
    }

    binary_intrinsics!(
        and = _mm256_and_si256,
        or = _mm256_or_si256,
        min = _mm256_min_epu8,
        equals = _mm256_cmpeq_epi8,
        wrapping_sub = _mm256_sub_epi8,
        saturating_sub = _mm256_subs_epu8
    );

    #[inline(always)]
    fn mask(self) -> u64 {
        // SAFETY: `self` exists.
        unsafe { _mm256_movemask_epi8(self.0) as u32 }.into()
    }
}

impl Shuffle for Avx2 {
    type Narrow = Sse<true>;

    #[inline(always)]
    unsafe fn table(entries: &[u8; 16]) -> Self {
        // SAFETY: the caller's promise, and sixteen bytes.
        Self(unsafe { _mm256_broadcastsi128_si256(_mm_loadu_si128(entries.as_ptr().cast())) })
    }

    binary_intrinsics!(lookup = _mm256_shuffle_epi8);

    #[inline(always)]
    fn shift_right<const BITS: i32>(self) -> Self {
        // SAFETY: `self` exists.
        Self(unsafe { _mm256_srli_epi32::<BITS>(self.0) })
    }

    #[inline(always)]
    fn shift_left<const BITS: i32>(self) -> Self {
        // SAFETY: `self` exists.
        Self(unsafe { _mm256_slli_epi32::<BITS>(self.0) })
    }

    #[inline(always)]
    fn store(self, out: &mut [u8; 64]) {
        // SAFETY: `self` exists, and `out` has room.
        unsafe { _mm256_storeu_si256(out.as_mut_ptr().cast(), self.0) }
    }

    #[inline(always)]
    unsafe fn load_head(input: &[u8]) -> Option<Self> {
        // SAFETY: the caller's promise.
        if let copied @ Some(_) = unsafe { super::head_near_page_end(input) } {
            return copied;
        }
        // The bytes after the last whole word. A shift counts modulo 32, in which 24 is -8.
        let partial = u32::from_le_bytes(*input.last_chunk()?)
            .wrapping_shr((input.len() as u32).wrapping_mul(24));
        // SAFETY: the caller's promise, and the mask leaves out the words that pass the end.
        unsafe {
            let words = _mm256_set1_epi32((input.len() / 4).min(8) as i32);
            let inside = _mm256_cmpgt_epi32(words, _mm256_setr_epi32(0, 1, 2, 3, 4, 5, 6, 7));
            let rest = _mm256_andnot_si256(inside, _mm256_set1_epi32(partial as i32));
            Some(Self(_mm256_maskload_epi32(input.as_ptr().cast(), inside)).or(Self(rest)))
        }
    }
}
