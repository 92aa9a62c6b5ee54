//! Choosing among the instruction sets of x86-64.

mod avx2;
mod avx512;
mod sse;

use super::{InlineKernel, Kernel, Shuffle, Vector};
use crate::instrument::{InstructionSet, allows, ran};
use core::sync::atomic::{AtomicU8, Ordering};

// Processors that slow down for AVX-512 are older than VBMI.
cpufeatures::new!(has_avx512, "avx512f", "avx512bw", "avx512vl", "avx512vbmi", "bmi1", "bmi2");
cpufeatures::new!(has_avx2, "avx2", "bmi1", "bmi2");
cpufeatures::new!(has_ssse3, "ssse3");

/// The widest instruction set that the processor has, so that a call tests one byte. Until that is known, and on
/// a processor without AVX2, it is neither of the two wide ones.
static DETECTED: AtomicU8 = AtomicU8::new(InstructionSet::Scalar as u8);

#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn widest<K: Kernel>(kernel: K) -> K::Output {
    let detected = DETECTED.load(Ordering::Relaxed);
    if detected == InstructionSet::Widest as u8 && allows(InstructionSet::Widest) {
        // SAFETY: it has been detected.
        unsafe { with_avx512(kernel) }
    } else if detected >= InstructionSet::Wide as u8 && allows(InstructionSet::Wide) {
        // SAFETY: it has been detected.
        unsafe { with_avx2(kernel) }
    } else {
        detecting(kernel)
    }
}

#[inline(never)]
fn detecting<K: Kernel>(kernel: K) -> K::Output {
    if has_avx2::get() && allows(InstructionSet::Wide) {
        let set = if has_avx512::get() { InstructionSet::Widest } else { InstructionSet::Wide };
        DETECTED.store(set as u8, Ordering::Relaxed);
        // SAFETY: just detected.
        unsafe { with_avx2(kernel) }
    } else if has_ssse3::get() {
        // SAFETY: just detected.
        unsafe { with_ssse3(kernel) }
    } else {
        ran(K::NAME, InstructionSet::Scalar);
        kernel.scalar()
    }
}

#[target_feature(enable = "avx512f,avx512bw,avx512vl,bmi1,bmi2")]
fn with_avx512<K: Kernel>(kernel: K) -> K::Output {
    ran(K::NAME, <avx512::Avx512>::SET);
    // SAFETY: this function's own feature.
    unsafe { kernel.vector::<avx512::Avx512>() }
}

#[target_feature(enable = "avx2,bmi1,bmi2")]
fn with_avx2<K: Kernel>(kernel: K) -> K::Output {
    ran(K::NAME, <avx2::Avx2>::SET);
    // SAFETY: this function's own feature.
    unsafe { kernel.vector::<avx2::Avx2>() }
}

#[target_feature(enable = "ssse3")]
fn with_ssse3<K: Kernel>(kernel: K) -> K::Output {
    ran(K::NAME, <sse::Sse<true>>::SET);
    // SAFETY: this function's own feature.
    unsafe { kernel.vector::<sse::Sse<true>>() }
}

#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn baseline<K: InlineKernel>(kernel: K) -> K::Output {
    ran(K::NAME, <sse::Sse<false>>::SET);
    // SAFETY: this module is compiled only for targets with SSE2.
    unsafe { kernel.vector::<sse::Sse<false>>() }
}

/// As [`Shuffle::load_head`], where a masked load would reach into another page. AMD leaves it to the processor
/// whether a lane that is masked out may fault.
///
/// # Safety
/// The processor has `V`'s instruction set.
#[inline(always)]
unsafe fn head_near_page_end<V: Shuffle>(input: &[u8]) -> Option<V> {
    const PAGE: usize = 4096;
    #[cold]
    #[inline(never)]
    fn padded(input: &[u8]) -> [u8; 64] {
        core::array::from_fn(|at| crate::cells::u8_at(input, at))
    }
    let crosses = input.as_ptr().addr() % PAGE > PAGE - V::BYTES || input.is_empty();
    // SAFETY: the caller's promise, and no vector has more than 64 bytes.
    if crosses { Some(unsafe { V::load(padded(input).as_ptr()) }) } else { None }
}
