//! Cutting a block of text by vector where its tokens are likely to end.
//!
//! A *segment* is a run of blanks, a run of the bytes of names, a quoted string, or any other byte alone. A digit that
//! is followed by no digit ends one too, so a segment that starts with a digit has nothing else. `x = 10px "a b";` is
//! cut into `x`, `=`, `10`, `px`, `"a b"` and `;`. Outside strings, whether two bytes share a segment depends on those
//! two alone, so a lexer may go on from any offset there.
//!
//! The masks, and the parity of the quotes, are as in simdjson (Langdale and Lemire, "Parsing gigabytes of JSON per second").

use crate::cells::tail;
use crate::format::table_format;
use crate::vector::{ByteSet, Kernel, Shuffle};
use core::num::NonZero;
use core::ops::Range;

/// Bytes, with a bit of a mask for each.
const BLOCK: usize = u64::BITS as usize;

table_format! {
    /// Sets of ASCII bytes. No blank or quote is among the names.
    pub struct SegmentSets<'a> {
        pub blanks: &'a [u8; ByteSet::SIZE],
        pub names: &'a [u8; ByteSet::SIZE],
        pub quotes: Option<Quotes<'a>>,
        pub skips_blanks: bool,
    }
}

table_format! {
    pub struct Quotes<'a> {
        pub quote: u8,
        /// What may not stand in a segment's string, such as a backslash: those of ASCII, and whether all others.
        pub escapes: &'a [u8; ByteSet::SIZE],
        pub is_ascii: bool,
    }
}

/// The segments of the block at `base`.
#[derive(Clone, Copy)]
pub struct Segments {
    base: usize,
    /// The bytes that are not skipped.
    kept: u64,
    /// Those of them that end a segment. The last byte of a block is never known to.
    lasts: u64,
    /// The bytes of strings after their first. A token that starts at one shows that the quotes were paired wrongly.
    quoted: u64,
}

impl Segments {
    pub(crate) const NONE: Self = Self { base: 0, kept: 0, lasts: 0, quoted: 0 };

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn move_to(&mut self, input: &[u8], base: usize, sets: &SegmentSets<'_>) {
        self.base = base;
        Classify { sets, input, segments: self }.run();
    }

    /// The offset after the blanks that the block skips at its start.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn first_kept(&self) -> usize {
        self.base + self.kept.trailing_zeros() as usize
    }

    /// The first from `from` that is not skipped, if it ends inside the block.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn next(&self, from: usize, sets: &SegmentSets<'_>) -> Option<Range<usize>> {
        let passed = from.wrapping_sub(self.base);
        if passed >= BLOCK || (sets.quotes.is_some() && self.quoted >> passed & 1 != 0) {
            return None;
        }
        let last = NonZero::new(self.lasts >> passed)?.trailing_zeros();
        // Every last byte is kept, so the segment is not empty.
        let first = if sets.skips_blanks { (self.kept >> passed).trailing_zeros() } else { 0 };
        Some(from + first as usize..from + 1 + last as usize)
    }
}

struct Classify<'a> {
    sets: &'a SegmentSets<'a>,
    input: &'a [u8],
    segments: &'a mut Segments,
}

/// Each bit becomes the parity of those up to it.
#[cfg_attr(not(debug_assertions), inline(always))]
fn parity(bits: u64) -> u64 {
    [1, 2, 4, 8, 16, 32].iter().fold(bits, |bits, shift| bits ^ bits << shift)
}

/// `text`, which is shorter than a block, and then zeros. Two moves that overlap are quicker than a call.
#[cfg_attr(not(debug_assertions), inline(always))]
fn padded(text: &[u8]) -> [u8; BLOCK] {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn copy<const SIZE: usize>(text: &[u8], block: &mut [u8; BLOCK]) -> Option<()> {
        *block.get_mut(..text.len())?.last_chunk_mut::<SIZE>()? = *text.last_chunk()?;
        *block.first_chunk_mut::<SIZE>()? = *text.first_chunk()?;
        Some(())
    }
    let mut block = [0; BLOCK];
    let _ = copy::<32>(text, &mut block)
        .or_else(|| copy::<16>(text, &mut block))
        .or_else(|| copy::<8>(text, &mut block))
        .or_else(|| copy::<4>(text, &mut block))
        .or_else(|| copy::<2>(text, &mut block))
        .or_else(|| copy::<1>(text, &mut block));
    block
}

impl Kernel for Classify<'_> {
    const NAME: &'static str = "segments";
    type Output = ();

    #[cfg_attr(not(debug_assertions), inline(always))]
    unsafe fn vector<V: Shuffle>(self) {
        let Self { sets, input, segments } = self;
        let (base, last) = (segments.base, input.len().wrapping_sub(BLOCK));
        // SAFETY: the caller's promise.
        unsafe {
            if let Some(block) =
                input.get(base..base.wrapping_add(BLOCK)).and_then(<[u8]>::first_chunk)
            {
                return segments.cut::<V>(block, 0, u64::MAX >> 1, sets);
            }
            let known = !u64::MAX.wrapping_shl(input.len().saturating_sub(base) as u32);
            match tail(input, last).first_chunk() {
                Some(block) => {
                    segments.cut::<V>(block, base.wrapping_sub(last) as u32, known, sets)
                }
                None => segments.cut::<V>(&padded(tail(input, base)), 0, known, sets),
            }
        }
    }

    /// With no masks, every token is left to the DFA.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn scalar(self) {
        (self.segments.kept, self.segments.lasts) = (u64::MAX, 0);
    }
}

impl Segments {
    /// `block` starts `before` bytes before the base. `known` has the bytes that may be taken to end a segment.
    ///
    /// # Safety
    /// The processor has `V`'s instruction set.
    #[cfg_attr(not(debug_assertions), inline(always))]
    unsafe fn cut<V: Shuffle>(
        &mut self,
        block: &[u8; BLOCK],
        before: u32,
        known: u64,
        sets: &SegmentSets<'_>,
    ) {
        let ([mut blanks, mut names, mut digits, mut quotes, mut escapes], mut at) = ([0; 5], 0);
        while at < BLOCK {
            // SAFETY: the caller vouches for `V`, whose size divides the block's.
            let bytes = unsafe { V::load(block.as_ptr().add(at)) };
            blanks |= ByteSet::new(sets.blanks).ascii_members(bytes).nonzeros() << at;
            names |= ByteSet::new(sets.names).ascii_members(bytes).nonzeros() << at;
            digits |=
                bytes.wrapping_sub(bytes.filled(b'0')).saturating_sub(bytes.filled(9)).zeros()
                    << at;
            if let Some(own) = &sets.quotes {
                let wide = bytes.and(bytes.filled(u8::from(own.is_ascii) << 7));
                quotes |= bytes.equals(bytes.filled(own.quote)).mask() << at;
                escapes |= ByteSet::new(own.escapes).ascii_members(bytes).or(wide).nonzeros() << at;
            }
            at += V::BYTES;
        }
        let [blanks, names, digits, quotes, escapes] =
            [blanks, names, digits, quotes, escapes].map(|mask| mask.wrapping_shr(before));
        let open = parity(quotes);
        let joined =
            (blanks & blanks >> 1) | (names & names >> 1 & !(digits & !(digits >> 1))) | open;
        // From an escape in a string on, the quotes may not pair up.
        let escape = escapes & open & (escapes & open).wrapping_neg();
        self.kept = if sets.skips_blanks { !blanks | open } else { u64::MAX };
        (self.lasts, self.quoted) =
            (!joined & known & escape.wrapping_sub(1) & self.kept, open << 1);
    }
}
