//! One length, and a set of bytes for each position: no loop, and no step waits for another.

use super::stepper::unrolled;
use crate::blob::{Reader, u8_at};
use crate::scan::Arm;
use crate::vector::{InlineKernel, SUITS_SHORT_INPUT, Vector};

#[derive(Clone, Copy)]
pub struct FixedLength<'a> {
    /// The number of the set at each position.
    sets: &'a [u8],
    /// For every eight sets, 256 entries with a bit for each set that the byte is not in.
    strangers: &'a [u8],
    /// Each position is the union of this many ranges. Zero if vectors are not to be used.
    layers: usize,
    /// For each layer, the first byte of a range for every position, then every range's extent.
    ranges: &'a [u8],
}

impl<'a> FixedLength<'a> {
    pub const fn new(blob: &'a [u8]) -> Self {
        let mut reader = Reader(blob);
        let (sets, strangers, ranges) = (reader.section(), reader.section(), reader.section());
        assert!(sets.len() <= 128 && (sets.len() >= 16 || ranges.is_empty()));
        Self { sets, strangers, layers: ranges.len() / sets.len() / 2, ranges }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn arm(&self, input: &[u8]) -> Option<Arm> {
        if !SUITS_SHORT_INPUT || self.layers == 0 {
            return self.const_arm(input);
        }
        (input.len() == self.sets.len() && Compare(self, input).run()).then_some(Arm(0))
    }

    /// As [`Self::arm`], by a lookup for each byte.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub const fn const_arm(&self, input: &[u8]) -> Option<Arm> {
        if input.len() != self.sets.len() {
            return None;
        }
        let mut wrong = 0;
        unrolled!(block in [0 16 32 48 64 80 96 112] { wrong |= self.strangers_in_block(input, block) });
        if wrong & 1 == 0 { Some(Arm(0)) } else { None }
    }

    /// Odd if any of the sixteen bytes from `start` is outside its set.
    #[cfg_attr(not(debug_assertions), inline(always))]
    const fn strangers_in_block(&self, input: &[u8], start: usize) -> usize {
        let mut wrong = 0;
        unrolled!(offset in [0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15] {
        if start + offset >= self.sets.len() { return wrong; }
        let (set, byte) = (self.sets[start + offset] as usize, u8_at(input, start + offset) as usize);
        wrong |= u8_at(self.strangers, set / 8 * 256 + byte) as usize >> (set % 8);
        });
        wrong
    }
}

/// The input has the shape's length.
struct Compare<'a>(&'a FixedLength<'a>, &'a [u8]);

impl InlineKernel for Compare<'_> {
    type Output = bool;

    #[cfg_attr(not(debug_assertions), inline(always))]
    unsafe fn vector<V: Vector>(self) -> bool {
        let Self(&FixedLength { sets, layers, ranges, .. }, input) = self;
        let length = sets.len();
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
        self.0.const_arm(self.1).is_some()
    }
}
