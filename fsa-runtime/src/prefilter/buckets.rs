//! Finding any of a few dozen strings: Teddy (Qiu and others, "Teddy: an efficient SIMD-based literal
//! matching engine").
//!
//! The strings are dealt into eight buckets, a bit for each. A probe looks a nibble up in a table of
//! the buckets that allow it at that distance. An offset passes if one bucket's bit survives every
//! probe, and only that bucket's strings are then compared.

use super::glance::Glance;
use super::probes::{self, Ahead, Probes};
use super::words::{Confirmations, word_at};
use crate::cells::u8_at;
use crate::format::table_format;
use crate::vector::{Kernel, Shuffle};

/// A distance, then for each value of a nibble there, the buckets that allow it.
pub type NibbleProbe = [u8; 17];

table_format! {
    /// Up to four distances by both nibbles, or four or six by the low one alone.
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
            (1, 1) => self.find_by::<1, 1>(input, from),
            (2, 2) => self.find_by::<2, 2>(input, from),
            (3, 3) => self.find_by::<3, 3>(input, from),
            (4, 4) => self.find_by::<4, 4>(input, from),
            (4, 0) => self.find_by::<4, 0>(input, from),
            _ => self.find_by::<6, 0>(input, from),
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn find_by<const LOW: usize, const HIGH: usize>(
        &self,
        input: &[u8],
        from: usize,
    ) -> Option<usize> {
        let probes = self.nibbles::<LOW, HIGH>()?;
        let at = from + Glance { probes, rest: input.get(from..)? }.run();
        (at < input.len()).then(|| self.find_from::<LOW, HIGH>(input, at))?
    }

    /// A string is often right at `from`.
    #[inline(never)]
    fn find_from<const LOW: usize, const HIGH: usize>(
        &self,
        input: &[u8],
        from: usize,
    ) -> Option<usize> {
        let find = Find::<LOW, HIGH> {
            probes: self.nibbles()?,
            confirmations: &self.confirmations,
            input,
            from: from + 1,
        };
        if find.stops(from) { Some(from) } else { find.run() }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn nibbles<const LOW: usize, const HIGH: usize>(&self) -> Option<Nibbles<'_, LOW, HIGH>> {
        Some(Nibbles {
            low: self.by_low_nibble.first_chunk()?,
            high: self.by_high_nibble.first_chunk()?,
        })
    }
}

#[derive(Clone, Copy)]
struct Nibbles<'a, const LOW: usize, const HIGH: usize> {
    low: &'a [NibbleProbe; LOW],
    high: &'a [NibbleProbe; HIGH],
}

impl<const LOW: usize, const HIGH: usize> Probes for Nibbles<'_, LOW, HIGH> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn reach(&self) -> usize {
        self.low.iter().fold(0, |reach, probe| reach.max(probe[0].into()))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn first_distance(&self) -> usize {
        self.low[0][0].into()
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn test<V: Shuffle>(&self, ahead: Ahead<V>) -> V {
        // SAFETY: `ahead` shows that the processor has `V`, and `reach` covers every probe.
        unsafe {
            let mut passed = V::splat(u8::MAX);
            for (index, [distance, low @ ..]) in (0..LOW).zip(self.low) {
                let bytes = ahead.at((*distance).into());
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
}

struct Find<'a, const LOW: usize, const HIGH: usize> {
    probes: Nibbles<'a, LOW, HIGH>,
    confirmations: &'a Confirmations<'a>,
    input: &'a [u8],
    from: usize,
}

impl<const LOW: usize, const HIGH: usize> Find<'_, LOW, HIGH> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn stops(&self, at: usize) -> bool {
        let mut passed = u8::MAX;
        for (index, [distance, low @ ..]) in (0..LOW).zip(self.probes.low) {
            let byte = usize::from(u8_at(self.input, at + usize::from(*distance)));
            passed &= low[byte & 15]
                & self
                    .probes
                    .high
                    .get(index)
                    .map_or(u8::MAX, |[_, high @ ..]| u8_at(high, byte >> 4));
        }
        while passed != 0 {
            if self.confirmations.has(passed.trailing_zeros() as usize, word_at(self.input, at)) {
                return true;
            }
            passed &= passed - 1;
        }
        false
    }
}

impl<const LOW: usize, const HIGH: usize> Kernel for Find<'_, LOW, HIGH> {
    type Output = Option<usize>;
    const NAME: &'static str = "buckets";

    #[cfg_attr(not(debug_assertions), inline(always))]
    unsafe fn vector<V: Shuffle>(self) -> Option<usize> {
        // SAFETY: the caller's promise.
        unsafe {
            probes::find::<V>(
                &self.probes,
                self.input,
                self.from,
                #[cfg_attr(not(debug_assertions), inline(always))]
                |at| self.stops(at),
            )
        }
    }

    #[inline]
    fn scalar(self) -> Option<usize> {
        probes::find_plainly(&self.probes, self.input, self.from, |at| self.stops(at))
    }
}
