//! The two types of input, `str` and `[u8]`, behind one trait.

use super::position::Unit;
use crate::alphabet::boundary_before;
use crate::vector::as_utf8;
use core::ops::Range;

mod sealed {
    pub trait Sealed {}
    impl Sealed for str {}
    impl Sealed for [u8] {}
}

/// What a matcher reads: `str` or `[u8]`.
#[diagnostic::on_unimplemented(message = "a cursor reads `str` or `[u8]`, not `{Self}`")]
pub trait Source: sealed::Sealed + AsRef<[u8]> {
    const UNIT: Unit;

    /// Whether a match could start or end at `at`.
    fn has_boundary(&self, at: usize) -> bool;

    /// `bytes` without a last character that is cut off. Text with any other fault gives nothing.
    fn valid_head(bytes: &[u8]) -> &Self;

    /// # Safety
    /// For `str`, `bytes` are UTF-8.
    unsafe fn of_valid(bytes: &[u8]) -> &Self;

    fn get_part(&self, span: Range<usize>) -> Option<&Self>;

    /// Spans always fit; anything else gives empty text instead of a panic path.
    fn part(&self, span: Range<usize>) -> &Self;
}

impl Source for str {
    const UNIT: Unit = Unit::Character;

    #[inline(always)]
    unsafe fn of_valid(bytes: &[u8]) -> &Self {
        // SAFETY: the caller's promise.
        unsafe { str::from_utf8_unchecked(bytes) }
    }

    #[inline]
    fn valid_head(bytes: &[u8]) -> &Self {
        let last = boundary_before(bytes, bytes.len().saturating_sub(1));
        let is_whole = str::from_utf8(bytes.part(last..bytes.len())).is_ok();
        as_utf8(if is_whole { bytes } else { bytes.part(0..last) }).unwrap_or("")
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn has_boundary(&self, at: usize) -> bool {
        self.is_char_boundary(at)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn get_part(&self, span: Range<usize>) -> Option<&Self> {
        self.get(span)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn part(&self, span: Range<usize>) -> &Self {
        self.get(span).unwrap_or("")
    }
}

impl Source for [u8] {
    const UNIT: Unit = Unit::Byte;

    #[inline(always)]
    unsafe fn of_valid(bytes: &[u8]) -> &Self {
        bytes
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn valid_head(bytes: &[u8]) -> &Self {
        bytes
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn has_boundary(&self, at: usize) -> bool {
        at <= self.len()
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn get_part(&self, span: Range<usize>) -> Option<&Self> {
        self.get(span)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn part(&self, span: Range<usize>) -> &Self {
        self.get(span).unwrap_or(&[])
    }
}
