//! Finding any of a few dozen strings: Teddy (Qiu and others, "Teddy: an efficient SIMD-based literal
//! matching engine").
//!
//! The strings are dealt into eight buckets, a bit for each. A probe looks a nibble up in a table of
//! the buckets that allow it at that distance. An offset passes if one bucket's bit survives every
//! probe, and only that bucket's strings are then compared.

use super::probes::{self, Probes};
use super::words::{Confirmations, word_at};
use crate::cells::u8_at;
use crate::format::table_format;
use crate::vector::{Kernel, Shuffle};

/// A distance, then for each value of a nibble there, the buckets that allow it.
pub type NibbleProbe = [u8; 17];

table_format! {
    /// Up to three distances by both nibbles, or four or six by the low one alone.
    pub struct Buckets<'a> {
        pub by_low_nibble: &'a [NibbleProbe],
        /// At the same distances, if at all.
        pub by_high_nibble: &'a [NibbleProbe],
        pub confirmations: Confirmations<'a>,
    }
}

impl Buckets<'_> {
    pub const COUNT: usize = u8::BITS as usize;

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn find(&self, input: &[u8], from: usize) -> Option<usize> {
        match (self.by_low_nibble.len(), self.by_high_nibble.len()) {
            (1, 1) => Find::<1, 1> { buckets: self, input, from }.run(),
            (2, 2) => Find::<2, 2> { buckets: self, input, from }.run(),
            (3, 3) => Find::<3, 3> { buckets: self, input, from }.run(),
            (4, 0) => Find::<4, 0> { buckets: self, input, from }.run(),
            _ => Find::<6, 0> { buckets: self, input, from }.run(),
        }
    }
}

struct Find<'a, const LOW: usize, const HIGH: usize> {
    buckets: &'a Buckets<'a>,
    input: &'a [u8],
    from: usize,
}

struct Search<'a, const LOW: usize, const HIGH: usize> {
    low: &'a [NibbleProbe; LOW],
    high: &'a [NibbleProbe; HIGH],
    confirmations: &'a Confirmations<'a>,
}

impl<'a, const LOW: usize, const HIGH: usize> Find<'a, LOW, HIGH> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn search(&self) -> Option<Search<'a, LOW, HIGH>> {
        let Buckets { by_low_nibble, by_high_nibble, confirmations } = self.buckets;
        Some(Search {
            low: by_low_nibble.first_chunk()?,
            high: by_high_nibble.first_chunk()?,
            confirmations,
        })
    }
}

impl<const LOW: usize, const HIGH: usize> Kernel for Find<'_, LOW, HIGH> {
    type Output = Option<usize>;
    const NAME: &'static str = "buckets";

    #[cfg_attr(not(debug_assertions), inline(always))]
    unsafe fn vector<V: Shuffle>(self) -> Option<usize> {
        // SAFETY: the caller's promise.
        unsafe { probes::find::<V>(&mut self.search()?, self.input, self.from) }
    }

    #[inline]
    fn scalar(self) -> Option<usize> {
        self.search()?.find_plainly(self.input, self.from)
    }
}

impl<const LOW: usize, const HIGH: usize> Probes for Search<'_, LOW, HIGH> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn reach(&self) -> usize {
        self.low.iter().fold(0, |reach, probe| reach.max(probe[0].into()))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn first_distance(&self) -> usize {
        self.low[0][0].into()
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    unsafe fn test<V: Shuffle>(&self, at: *const u8) -> V {
        // SAFETY: the caller's promise.
        unsafe {
            let mut passed = V::splat(u8::MAX);
            for (index, [distance, low @ ..]) in self.low.iter().enumerate() {
                let bytes = V::load(at.add((*distance).into()));
                passed = passed.and(V::table(low).lookup(bytes.low_nibbles()));
                if let Some([_, high @ ..]) = self.high.get(index) {
                    passed = passed.and(V::table(high).lookup(bytes.high_nibbles()));
                }
            }
            passed
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn bits<V: Shuffle>(tested: V) -> u64 {
        tested.nonzeros()
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn stops(&mut self, input: &[u8], at: usize) -> bool {
        let mut passed = u8::MAX;
        for (index, [distance, low @ ..]) in self.low.iter().enumerate() {
            let byte = usize::from(u8_at(input, at + usize::from(*distance)));
            passed &= low[byte & 15]
                & self.high.get(index).map_or(u8::MAX, |[_, high @ ..]| high[byte >> 4]);
        }
        while passed != 0 {
            if self.confirmations.has(passed.trailing_zeros() as usize, word_at(input, at)) {
                return true;
            }
            passed &= passed - 1;
        }
        false
    }
}
