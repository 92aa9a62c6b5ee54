//! WebAssembly's `simd128`. It cannot be detected at run time, so it is used where the build enables it.

use super::{InlineKernel, Kernel, Shuffle, Vector};
use crate::instrument::ran;
use core::arch::wasm32::*;

#[inline(never)]
pub(super) fn widest<K: Kernel>(kernel: K) -> K::Output {
    ran(K::NAME, Simd::SET);
    // SAFETY: this module is compiled only with `simd128`.
    unsafe { kernel.vector::<Simd>() }
}

#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn baseline<K: InlineKernel>(kernel: K) -> K::Output {
    ran(K::NAME, Simd::SET);
    // SAFETY: this module is compiled only with `simd128`.
    unsafe { kernel.vector::<Simd>() }
}

#[derive(Clone, Copy)]
struct Simd(v128);

/// As `binary_intrinsics!`. These need no `unsafe`.
macro_rules! binary {
    ($($method:ident = $intrinsic:ident),*) => {$(
        #[inline(always)]
        fn $method(self, other: Self) -> Self {
            Self($intrinsic(self.0, other.0))
        }
    )*};
}

impl Vector for Simd {
    const BYTES: usize = 16;

    #[inline(always)]
    unsafe fn load(bytes: *const u8) -> Self {
        // SAFETY: the caller's promise.
        Self(unsafe { v128_load(bytes.cast()) })
    }

    #[inline(always)]
    unsafe fn splat(byte: u8) -> Self {
        Self(u8x16_splat(byte))
    }

    binary!(
        and = v128_and,
        or = v128_or,
        min = u8x16_min,
        equals = u8x16_eq,
        wrapping_sub = u8x16_sub,
        saturating_sub = u8x16_sub_sat
    );

    #[inline(always)]
    fn mask(self) -> u64 {
        u8x16_bitmask(self.0).into()
    }
}

impl Shuffle for Simd {
    type Narrow = Self;

    #[inline(always)]
    unsafe fn table(entries: &[u8; 16]) -> Self {
        // SAFETY: sixteen bytes.
        unsafe { Self::load(entries.as_ptr()) }
    }

    binary!(lookup = u8x16_swizzle);

    #[inline(always)]
    fn shift_right<const BITS: i32>(self) -> Self {
        Self(u32x4_shr(self.0, BITS as u32))
    }

    #[inline(always)]
    fn shift_left<const BITS: i32>(self) -> Self {
        Self(u32x4_shl(self.0, BITS as u32))
    }

    #[inline(always)]
    fn store(self, out: &mut [u8; 64]) {
        // SAFETY: `out` has room.
        unsafe { v128_store(out.as_mut_ptr().cast(), self.0) }
    }
}
