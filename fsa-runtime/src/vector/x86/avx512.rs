//! AVX-512.

use super::sse::Sse;
use crate::vector::{Shuffle, Vector, binary_intrinsics};
use core::arch::x86_64::*;

#[derive(Clone, Copy)]
pub(super) struct Avx512(__m512i);

impl Vector for Avx512 {
    const BYTES: usize = 64;

    #[inline(always)]
    unsafe fn load(bytes: *const u8) -> Self {
        // SAFETY: the caller's promise.
        Self(unsafe { _mm512_loadu_si512(bytes.cast()) })
    }

    #[inline(always)]
    unsafe fn splat(byte: u8) -> Self {
        // SAFETY: the caller's promise.
        Self(unsafe { _mm512_set1_epi8(byte as i8) })
    }

    binary_intrinsics!(
        and = _mm512_and_si512,
        or = _mm512_or_si512,
        min = _mm512_min_epu8,
        wrapping_sub = _mm512_sub_epi8,
        saturating_sub = _mm512_subs_epu8
    );

    #[inline(always)]
    fn equals(self, other: Self) -> Self {
        // SAFETY: `self` exists.
        Self(unsafe { _mm512_movm_epi8(_mm512_cmpeq_epi8_mask(self.0, other.0)) })
    }

    #[inline(always)]
    fn mask(self) -> u64 {
        // SAFETY: `self` exists.
        unsafe { _mm512_movepi8_mask(self.0) }
    }
}

impl Shuffle for Avx512 {
    type Narrow = Sse<true>;

    #[inline(always)]
    unsafe fn table(entries: &[u8; 16]) -> Self {
        // SAFETY: the caller's promise, and sixteen bytes.
        Self(unsafe { _mm512_broadcast_i32x4(_mm_loadu_si128(entries.as_ptr().cast())) })
    }

    binary_intrinsics!(lookup = _mm512_shuffle_epi8);

    #[inline(always)]
    fn shift_right<const BITS: i32>(self) -> Self {
        // SAFETY: `self` exists.
        Self(unsafe { _mm512_srlv_epi32(self.0, _mm512_set1_epi32(BITS)) })
    }

    #[inline(always)]
    fn shift_left<const BITS: i32>(self) -> Self {
        // SAFETY: `self` exists.
        Self(unsafe { _mm512_sllv_epi32(self.0, _mm512_set1_epi32(BITS)) })
    }

    #[inline(always)]
    fn store(self, out: &mut [u8; 64]) {
        // SAFETY: `self` exists, and `out` has room.
        unsafe { _mm512_storeu_si512(out.as_mut_ptr().cast(), self.0) }
    }

    #[inline(always)]
    unsafe fn load_head(input: &[u8]) -> Option<Self> {
        // SAFETY: the caller's promise.
        if let copied @ Some(_) = unsafe { super::head_near_page_end(input) } {
            return copied;
        }
        // SAFETY: the caller's promise, and the mask leaves out the bytes past the input.
        Some(Self(unsafe {
            _mm512_maskz_loadu_epi8(
                _bzhi_u64(u64::MAX, input.len().min(64) as u32),
                input.as_ptr().cast(),
            )
        }))
    }
}
