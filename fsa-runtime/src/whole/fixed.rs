//! One length, and a set of bytes for each position: no loop, and no step waits for another.
//!
//! A UUID is 36 independent questions. Vectors answer sixteen at a time by comparing with ranges.

use crate::cells::{u8_at, unrolled};
use crate::format::table_format;
use crate::scan::{Arm, Found, Miss, Scan};
use crate::vector::{InlineKernel, Vector, suits_short_input};

table_format! {
    pub struct FixedLength<'a> {
        /// The number of the set at each position.
        pub sets: &'a [u8],
        /// For every eight sets, 256 entries with a bit for each set that the byte is not in.
        pub outsiders: &'a [u8],
        /// Each position is a union of ranges. For each layer of them, the first byte of a range for
        /// every position, then every range's extent.
        pub ranges: &'a [u8],
    }
}

impl FixedLength<'_> {
    /// The lookups are unrolled this far.
    pub const LONGEST: usize = 128;
    /// Vectors need this many positions.
    pub const VECTOR: usize = 16;

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn by_vectors(&self, input: &[u8]) -> Result<Found, Miss> {
        if !suits_short_input() || self.sets.len() < Self::VECTOR {
            return self.by_lookups(input);
        }
        let is_match = input.len() == self.sets.len() && Compare(self, input).run();
        Scan::whole(is_match.then_some(Arm(0)), input.len()).outcome()
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub const fn by_lookups(&self, input: &[u8]) -> Result<Found, Miss> {
        if input.len() != self.sets.len() {
            return Err(Miss(input.len()));
        }
        let mut wrong = 0;
        unrolled!(block in [0 16 32 48 64 80 96 112] { wrong |= self.outsiders_in_block(input, block) });
        Scan::whole(if wrong & 1 == 0 { Some(Arm(0)) } else { None }, input.len()).outcome()
    }

    /// Odd if any of the sixteen bytes from `start` is outside its set.
    #[cfg_attr(not(debug_assertions), inline(always))]
    const fn outsiders_in_block(&self, input: &[u8], start: usize) -> usize {
        let mut wrong = 0;
        unrolled!(offset in [0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15] {
            if start + offset >= self.sets.len() { return wrong; }
            let (set, byte) = (self.sets[start + offset] as usize, u8_at(input, start + offset) as usize);
            wrong |= u8_at(self.outsiders, set / 8 * 256 + byte) as usize >> (set % 8);
        });
        wrong
    }
}

/// The input has the table's length, which is at least one vector.
struct Compare<'a>(&'a FixedLength<'a>, &'a [u8]);

impl InlineKernel for Compare<'_> {
    const NAME: &'static str = "fixed length";
    type Output = bool;

    #[cfg_attr(not(debug_assertions), inline(always))]
    unsafe fn vector<V: Vector>(self) -> bool {
        let Self(&FixedLength { sets, ranges, .. }, input) = self;
        let length = sets.len();
        let layers = ranges.len().checked_div(2 * length).unwrap_or(0);
        // SAFETY: the caller vouches for `V`. The input and both halves of each layer hold `length`
        // bytes, which is at least one vector, and the last load is moved back to fit.
        unsafe {
            let mut wrong = V::splat(0);
            for vector in 0..length.div_ceil(V::BYTES) {
                let at = (vector * V::BYTES).min(length - V::BYTES);
                let bytes = V::load(input.as_ptr().add(at));
                let mut gap = V::splat(u8::MAX);
                for layer in 0..layers {
                    let firsts = ranges.as_ptr().add(2 * layer * length + at);
                    gap = gap.min(
                        bytes
                            .wrapping_sub(V::load(firsts))
                            .saturating_sub(V::load(firsts.add(length))),
                    );
                }
                wrong = wrong.or(gap);
            }
            wrong.nonzeros() == 0
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn scalar(self) -> bool {
        self.0.by_lookups(self.1).is_ok()
    }
}
