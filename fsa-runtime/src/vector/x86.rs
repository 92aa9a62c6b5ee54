//! SSE2, SSSE3 and AVX2.

use super::{InlineKernel, Kernel, Shuffle, Vector, binary_intrinsics};
use core::arch::x86_64::*;

cpufeatures::new!(has_avx2, "avx2", "bmi1", "bmi2");
cpufeatures::new!(has_ssse3, "ssse3");

#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn widest<K: Kernel>(kernel: K) -> K::Output {
    let wide = has_avx2::get();
    #[cfg(feature = "instrument")]
    let wide = wide && crate::instrument::allows(crate::instrument::InstructionSet::Wide);
    if wide {
        // SAFETY: just detected.
        unsafe { with_avx2(kernel) }
    } else {
        without_avx2(kernel)
    }
}

#[inline(never)]
fn without_avx2<K: Kernel>(kernel: K) -> K::Output {
    if has_ssse3::get() {
        // SAFETY: just detected.
        unsafe { with_ssse3(kernel) }
    } else {
        kernel.scalar()
    }
}

#[target_feature(enable = "avx2,bmi1,bmi2")]
fn with_avx2<K: Kernel>(kernel: K) -> K::Output {
    // SAFETY: this function's own feature.
    unsafe { kernel.vector::<Avx2>() }
}

#[target_feature(enable = "ssse3")]
fn with_ssse3<K: Kernel>(kernel: K) -> K::Output {
    // SAFETY: this function's own feature.
    unsafe { kernel.vector::<Sse<true>>() }
}

#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn baseline<K: InlineKernel>(kernel: K) -> K::Output {
    // SAFETY: this module is compiled only for targets with SSE2.
    unsafe { kernel.vector::<Sse<false>>() }
}

#[derive(Clone, Copy)]
struct Sse<const SSSE3: bool>(__m128i);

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

    binary_intrinsics!(and = _mm_and_si128, or = _mm_or_si128, min = _mm_min_epu8, equals = _mm_cmpeq_epi8, wrapping_sub = _mm_sub_epi8, saturating_sub = _mm_subs_epu8);

    #[inline(always)]
    fn mask(self) -> u32 {
        // SAFETY: `self` exists.
        unsafe { _mm_movemask_epi8(self.0) as u32 }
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
    fn store(self, out: &mut [u8; 32]) {
        // SAFETY: `self` exists, and `out` has room.
        unsafe { _mm_storeu_si128(out.as_mut_ptr().cast(), self.0) }
    }
}

#[derive(Clone, Copy)]
struct Avx2(__m256i);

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

    binary_intrinsics!(and = _mm256_and_si256, or = _mm256_or_si256, min = _mm256_min_epu8, equals = _mm256_cmpeq_epi8, wrapping_sub = _mm256_sub_epi8, saturating_sub = _mm256_subs_epu8);

    #[inline(always)]
    fn mask(self) -> u32 {
        // SAFETY: `self` exists.
        unsafe { _mm256_movemask_epi8(self.0) as u32 }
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
    fn store(self, out: &mut [u8; 32]) {
        // SAFETY: `self` exists, and `out` has room.
        unsafe { _mm256_storeu_si256(out.as_mut_ptr().cast(), self.0) }
    }
}
