//! The few vector operations that the kernels are written over, and the choice of instruction set.
//!
//! A kernel is written once, generic over [`Vector`], and inlined into one function for each
//! instruction set. In a debug build only the single operations are inlined: every inlined value gets
//! a slot of its own there, and a whole kernel's would take up to 96 KiB of stack.
#![cfg_attr(
    not(any(
        all(target_arch = "x86_64", target_feature = "sse2"),
        all(target_arch = "aarch64", target_feature = "neon", target_endian = "little"),
        all(target_arch = "wasm32", target_feature = "simd128"),
    )),
    allow(dead_code, reason = "only the scalar half of each kernel runs on this target")
)]

mod run;
mod run_back;
mod set;
mod utf8;
mod word;

use crate::instrument::{InstructionSet, allows, is_forced, ran};
pub use run::Run;
pub(crate) use run_back::skip_back;
pub use set::ByteSet;
pub use utf8::as_utf8;
pub(crate) use word::{find_masked_byte, word_at};

#[cfg_attr(all(target_arch = "x86_64", target_feature = "sse2"), path = "x86/mod.rs")]
#[cfg_attr(
    all(target_arch = "aarch64", target_feature = "neon", target_endian = "little"),
    path = "neon.rs"
)]
#[cfg_attr(all(target_arch = "wasm32", target_feature = "simd128"), path = "wasm.rs")]
mod arch;

/// In a debug build every intrinsic is a call, so vectors repay only long input. A test that asks for an
/// instruction set gets what an optimised build would run.
#[inline(always)]
pub(crate) fn suits_short_input() -> bool {
    !cfg!(debug_assertions) || is_forced()
}

/// A register of bytes. Making one is unsafe because it needs the instruction set; having one
/// proves that the rest is safe.
pub(crate) trait Vector: Copy {
    const BYTES: usize;
    const SET: InstructionSet = match Self::BYTES {
        16 => InstructionSet::Narrow,
        32 => InstructionSet::Wide,
        _ => InstructionSet::Widest,
    };

    /// # Safety
    /// The processor has this instruction set, and `BYTES` bytes at `bytes` are readable.
    unsafe fn load(bytes: *const u8) -> Self;
    /// # Safety
    /// The processor has this instruction set.
    unsafe fn splat(byte: u8) -> Self;

    fn and(self, other: Self) -> Self;
    fn or(self, other: Self) -> Self;
    fn wrapping_sub(self, other: Self) -> Self;
    fn saturating_sub(self, other: Self) -> Self;
    fn min(self, other: Self) -> Self;
    /// All ones in each byte that is equal.
    fn equals(self, other: Self) -> Self;
    /// A bit for each byte of a comparison's result.
    fn mask(self) -> u64;

    #[inline(always)]
    fn filled(self, byte: u8) -> Self {
        // SAFETY: `self` exists.
        unsafe { Self::splat(byte) }
    }

    /// A bit for each byte that is zero.
    #[inline(always)]
    fn zeros(self) -> u64 {
        self.equals(self.filled(0)).mask()
    }

    /// A bit for each byte that is not zero.
    #[inline(always)]
    fn nonzeros(self) -> u64 {
        self.zeros() ^ Self::ALL
    }

    const ALL: u64 = u64::MAX >> (64 - Self::BYTES);
}

/// A vector that can look its bytes up in a table of sixteen.
pub(crate) trait Shuffle: Vector {
    /// The same instruction set on sixteen bytes.
    type Narrow: Shuffle;

    /// # Safety
    /// The processor has this instruction set.
    unsafe fn table(entries: &[u8; 16]) -> Self;
    /// Entries of the table `self`, for indices below sixteen.
    fn lookup(self, indices: Self) -> Self;
    /// Shifts each group of four bytes as one little-endian number.
    fn shift_right<const BITS: i32>(self) -> Self;
    fn shift_left<const BITS: i32>(self) -> Self;
    /// Writes to the first `BYTES` bytes of `out`.
    fn store(self, out: &mut [u8; 64]);

    /// The first bytes of `input`, then any of its bytes or zeros. `None` if it is too short to load.
    ///
    /// # Safety
    /// The processor has this instruction set.
    #[inline(always)]
    unsafe fn load_head(input: &[u8]) -> Option<Self> {
        const { assert!(Self::BYTES == 16) };
        let last = input.len().checked_sub(4)?;
        let words = [0, 4, 8, 12].map(|at: usize| {
            let word =
                input[at.min(last)..].first_chunk().map_or(0, |word| u32::from_le_bytes(*word));
            word.wrapping_shr(8 * at.saturating_sub(last) as u32)
        });
        // SAFETY: the caller's promise, and sixteen bytes.
        Some(unsafe { Self::load(words.as_ptr().cast()) })
    }

    /// For each ASCII byte, its bit in the entry of a [`ByteSet`]. Zero for the others.
    #[inline(always)]
    fn ascii_bits(self) -> Self {
        // SAFETY: `self` exists.
        unsafe { Self::table(&[1, 2, 4, 8, 16, 32, 64, 128, 0, 0, 0, 0, 0, 0, 0, 0]) }
            .lookup(self.high_nibbles())
    }

    #[inline(always)]
    fn low_nibbles(self) -> Self {
        self.and(self.filled(0x0F))
    }

    #[inline(always)]
    fn high_nibbles(self) -> Self {
        self.shift_right::<4>().low_nibbles()
    }
}

/// An algorithm that repays detecting the processor's features.
pub(crate) trait Kernel: Sized {
    type Output;
    /// For the tests, which check what ran.
    const NAME: &'static str;

    /// # Safety
    /// The processor has `V`'s instruction set.
    unsafe fn vector<V: Shuffle>(self) -> Self::Output;
    fn scalar(self) -> Self::Output;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn run(self) -> Self::Output {
        if !allows(InstructionSet::Narrow) {
            ran(Self::NAME, InstructionSet::Scalar);
            return self.scalar();
        }
        arch::widest(self)
    }
}

/// An algorithm for short inputs, inlined with the sixteen-byte vectors that the target always has.
pub(crate) trait InlineKernel: Sized {
    type Output;
    /// For the tests, which check what ran.
    const NAME: &'static str;

    /// # Safety
    /// The processor has `V`'s instruction set, and `V::BYTES` is sixteen.
    unsafe fn vector<V: Vector>(self) -> Self::Output;

    #[allow(dead_code, reason = "only targets without vectors call it")]
    fn scalar(self) -> Self::Output;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn run(self) -> Self::Output {
        if !allows(InstructionSet::Narrow) {
            ran(Self::NAME, InstructionSet::Scalar);
            return self.scalar();
        }
        arch::baseline(self)
    }
}

/// Implements methods that are each one intrinsic on two registers.
#[allow(unused_macros, reason = "targets without vectors have no intrinsics")]
macro_rules! binary_intrinsics {
    ($($method:ident = $intrinsic:ident),*) => {$(
        #[inline(always)]
        fn $method(self, other: Self) -> Self {
            // SAFETY: `self` exists, so the processor has its instruction set.
            Self(unsafe { $intrinsic(self.0, other.0) })
        }
    )*};
}
#[allow(unused_imports, reason = "as above")]
use binary_intrinsics;
