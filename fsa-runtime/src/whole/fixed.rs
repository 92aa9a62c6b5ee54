//! One length, and a set of bytes for each position: a few vector comparisons.

use crate::blob::Reader;
use crate::scan::Arm;
use crate::vector::{InlineKernel, Vector};

/// At least sixteen positions, each the union of the same number of ranges.
#[derive(Clone, Copy)]
pub struct FixedLength<'a> {
    length: usize,
    layers: usize,
    /// For each layer, the first byte of a range for every position, then every range's extent.
    ranges: &'a [u8],
}

impl<'a> FixedLength<'a> {
    pub const fn new(blob: &'a [u8]) -> Self {
        let mut reader = Reader(blob);
        let (length, ranges) = (reader.number(), reader.section());
        assert!(length >= 16);
        Self { length, layers: ranges.len() / length / 2, ranges }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn arm(&self, input: &[u8]) -> Option<Arm> {
        (input.len() == self.length && Compare(self, input).run()).then_some(Arm(0))
    }
}

/// The input has the shape's length.
struct Compare<'a>(&'a FixedLength<'a>, &'a [u8]);

impl InlineKernel for Compare<'_> {
    type Output = bool;

    #[cfg_attr(not(debug_assertions), inline(always))]
    unsafe fn vector<V: Vector>(self) -> bool {
        let Self(&FixedLength { length, layers, ranges }, input) = self;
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

    fn scalar(self) -> bool {
        let Self(&FixedLength { length, layers, ranges }, input) = self;
        let cell = |row: usize, at: usize| crate::blob::u8_at(ranges, row * length + at);
        let fits = |(at, byte): (usize, &u8)| {
            (0..layers)
                .any(|layer| byte.wrapping_sub(cell(2 * layer, at)) <= cell(2 * layer + 1, at))
        };
        input.iter().enumerate().all(fits)
    }
}
