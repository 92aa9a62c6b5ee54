//! The tokens that need no automaton, since each is one of the text's [segments](super::segments).
//!
//! Marks, names, blanks, whole numbers and strings are most of any text. A lexer that reads them byte by byte mispredicts a
//! jump on the first byte of each, and the end of each loop. Here the masks of a block give the token's span, with
//! the blanks before it passed over. Its first byte gives its arm, and the byte after it tells whether the token
//! really ends there, as `<` does not before `=`. Only then is there a branch, to the DFA.

use super::Scratch;
use super::segments::SegmentSets;
use crate::format::table_format;
use crate::scan::{Arm, Brief, Found, Miss};
use core::ops::Range;

table_format! {
    pub struct PlainTokens<'a> {
        pub sets: SegmentSets<'a>,
        /// If the blanks are skipped, an arm that does so.
        pub skipping: usize,
        /// Each `Column` in turn, so that one register reaches them all.
        pub by_byte: &'a [[u8; 4]; 0x300],
    }
}

/// What the table says of a byte.
enum Column {
    /// Of a segment that starts with it: its arm, and one bit for its kind.
    Arm,
    Kind,
    /// The kinds of segment whose token may go on with it.
    Prolongs,
}

impl PlainTokens<'_> {
    /// The kind that every byte prolongs.
    pub const NOT_PLAIN: u32 = 1;
    /// That of the blanks that are skipped.
    pub const SKIPPED: u32 = 2;

    /// The token at `from`, or that after the blanks there. `rest` finds the token at any offset.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn token<const WORDS: usize, const RECALL: usize>(
        &self,
        input: &[u8],
        from: usize,
        scratch: &mut Scratch<WORDS, RECALL>,
        rest: impl FnOnce(&[u8], usize, &mut Scratch<WORDS, RECALL>) -> Result<Found, Miss>,
    ) -> Result<Found, Miss> {
        #[inline(never)]
        fn apart<Scratch>(
            input: &[u8],
            from: usize,
            scratch: &mut Scratch,
            rest: impl FnOnce(&[u8], usize, &mut Scratch) -> Result<Found, Miss>,
        ) -> Brief {
            Brief::of(rest(input, from, scratch))
        }
        let mut start = from;
        if let [segments] = &mut scratch.segments[..] {
            let mut next = segments.next(from, &self.sets);
            if next.is_none() {
                segments.move_to(input, from, &self.sets);
                next = segments.next(from, &self.sets);
            }
            let kept = match next {
                Some(Range { start, end }) => {
                    if let Some(&after) = input.get(end) {
                        // SAFETY: a segment starts before its end.
                        let first = unsafe { *input.get_unchecked(start) };
                        if self.cell(Column::Kind, first) & self.cell(Column::Prolongs, after) == 0
                        {
                            return Ok(Found::new(
                                start,
                                end,
                                Arm(self.cell(Column::Arm, first) as u16),
                            ));
                        }
                    }
                    start
                }
                None => segments.first_kept(),
            };
            let ends_blanks = |&byte: &u8| self.cell(Column::Prolongs, byte) & Self::SKIPPED == 0;
            if self.sets.skips_blanks && input.get(kept).is_some_and(ends_blanks) {
                start = kept;
            }
        }
        match apart(input, start, scratch, rest).outcome(start) {
            // A miss has no start of its own, so it waits for the next call.
            Err(_) if start > from => Ok(Found::new(from, start, Arm(self.skipping as u16))),
            outcome => outcome,
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn cell(&self, column: Column, byte: u8) -> u32 {
        u32::from_le_bytes(self.by_byte[column as usize * 0x100 + usize::from(byte)])
    }
}
