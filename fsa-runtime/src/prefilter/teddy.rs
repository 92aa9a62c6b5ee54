//! Finding any of a few dozen strings, or a byte of a set: Teddy (Qiu and others, "Teddy: an efficient
//! SIMD-based literal matching engine").
//!
//! The strings are dealt into eight buckets, a bit for each. A probe looks a nibble up in a table of
//! the buckets that allow it at that distance. An offset passes if one bucket's bit survives every
//! probe, and only that bucket's strings are then compared. A set is strings of one byte.

use super::Candidates;
use super::confirm::Confirmations;
use super::probes::{Ahead, Hits, Probes};
use crate::cells::{tail, u8_at};
use crate::format::table_format;
use crate::instrument::{InstructionSet, ran};
use crate::target::IS_SMALL;
use crate::vector::{Shuffle, word_at};

/// A distance, then for each value of a nibble there, the buckets that allow it.
pub type NibbleProbe = [u8; 17];

table_format! {
    /// Up to four distances by both nibbles, or four or six by the low one alone.
    pub struct Teddy<'a> {
        pub by_low_nibble: &'a [NibbleProbe],
        /// At the same distances, if at all.
        pub by_high_nibble: &'a [NibbleProbe],
        /// Whether each probe has buckets of its own. An offset then passes if each allows some bucket.
        pub are_apart: bool,
        /// By the low nibble alone. They take over in text that defeats the others, as DNA does a guess at English.
        pub thorough: &'a [NibbleProbe],
        /// Absent if the probes have seen all that they would.
        pub confirmations: Option<Confirmations<'a>>,
    }
}

/// Evaluates `$body` with `$probes` in the type for their number.
macro_rules! with_probes {
    ($teddy:expr, |$probes:ident| $body:expr) => {
        with_probes!(@ $teddy, $probes, $body, (1, 1, false) (2, 2, true) (3, 3, true) (2, 2, false) (3, 3, false) (4, 4, false) (4, 0, false) (6, 0, false))
    };
    (@ $teddy:expr, $probes:ident, $body:expr, $(($low:literal, $high:literal, $apart:literal))*) => {
        match ($teddy.by_low_nibble.len(), $teddy.by_high_nibble.len(), $teddy.are_apart) {
            $(($low, $high, $apart) => match ($teddy.by_low_nibble.first_chunk(), $teddy.by_high_nibble.first_chunk()) {
                (Some(low), Some(high)) => {
                    let $probes = Nibbles::<$low, $high, $apart> { low, high };
                    Some($body)
                }
                _ => None,
            },)*
            _ => None,
        }
    };
}

impl Teddy<'_> {
    pub const BUCKETS: usize = u8::BITS as usize;
    pub const THOROUGH: usize = 6;

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn look(&self, input: &[u8], from: usize) -> Hits {
        with_probes!(self, |probes| probes.look(input, from)).unwrap_or(Hits::NONE)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn find(
        &self,
        input: &[u8],
        mut from: usize,
        Candidates { hits, lessons }: &mut Candidates,
    ) -> Option<usize> {
        let thorough = self.thorough.first_chunk().filter(|_| !IS_SMALL);
        loop {
            let at = hits.next(
                from,
                #[cfg_attr(not(debug_assertions), inline(always))]
                || match thorough {
                    Some(low) if lessons.has_learnt() => {
                        Nibbles::<{ Teddy::THOROUGH }, 0, false> { low, high: &[] }
                            .look(input, from)
                    }
                    _ => self.look(input, from),
                },
            )?;
            let Some(strings) = &self.confirmations else { return Some(at) };
            if with_probes!(self, |probes| probes.confirms(strings, input, at))? {
                return Some(at);
            }
            if thorough.is_some() && lessons.is_one_too_many(at) {
                ran("thorough probes", InstructionSet::Scalar);
                lessons.count = 1;
            }
            from = at + 1;
        }
    }
}

#[derive(Clone, Copy)]
struct Nibbles<'a, const LOW: usize, const HIGH: usize, const APART: bool> {
    low: &'a [NibbleProbe; LOW],
    high: &'a [NibbleProbe; HIGH],
}

impl<const LOW: usize, const HIGH: usize, const APART: bool> Nibbles<'_, LOW, HIGH, APART> {
    /// The buckets that one probe allows for `byte`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn allowed(&self, probe: usize, byte: u8) -> u8 {
        let entry = |probes: &[NibbleProbe], nibble: u8| {
            probes.get(probe).map_or(u8::MAX, |table| table[1 + usize::from(nibble)])
        };
        entry(self.low, byte & 15) & entry(self.high, byte >> 4)
    }

    /// The buckets that pass at `at`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn buckets(&self, input: &[u8], at: usize) -> u8 {
        let each = (0..LOW)
            .zip(self.distances())
            .map(|(probe, distance)| self.allowed(probe, u8_at(input, at + distance)));
        each.fold(
            u8::MAX,
            |passed, allowed| if APART { passed.min(allowed) } else { passed & allowed },
        )
    }

    #[inline(never)]
    fn confirms(self, strings: &Confirmations<'_>, input: &[u8], at: usize) -> bool {
        let (mut buckets, word) = (self.buckets(input, at), word_at(input, at));
        while buckets != 0 && !strings.has(buckets.trailing_zeros() as usize, word) {
            buckets &= buckets - 1;
        }
        buckets != 0
    }
}

impl<const LOW: usize, const HIGH: usize, const APART: bool> Probes
    for Nibbles<'_, LOW, HIGH, APART>
{
    const NAME: &'static str = "Teddy";

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn distances(&self) -> impl Iterator<Item = usize> {
        self.low.iter().map(|probe| probe[0].into())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn test<V: Shuffle>(&self, ahead: Ahead<V>) -> V {
        // SAFETY: `ahead` shows that the processor has `V`, and `distances` covers every probe.
        unsafe {
            let mut passed = V::splat(u8::MAX);
            for (index, [distance, low @ ..]) in (0..LOW).zip(self.low) {
                let bytes = ahead.at((*distance).into());
                let mut allowed = V::table(low).lookup(bytes.low_nibbles());
                if let Some([_, high @ ..]) = self.high.get(index) {
                    allowed = allowed.and(V::table(high).lookup(bytes.high_nibbles()));
                }
                passed = if APART { passed.min(allowed) } else { passed.and(allowed) };
            }
            passed
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn bits<V: Shuffle>(tested: V) -> u64 {
        tested.nonzeros()
    }

    /// Eight offsets share one branch for each probe.
    #[inline]
    fn first_passing(&self, input: &[u8], mut at: usize, end: usize) -> Option<usize> {
        const WORD: usize = 8;
        let may_hold_one = |at: usize| {
            let mut passed = u64::MAX;
            for (probe, distance) in (0..LOW).zip(self.distances()) {
                let Some(bytes) = tail(input, at + distance).first_chunk::<WORD>() else { break };
                if LOW == 1 || IS_SMALL {
                    return bytes.iter().fold(0, |any, &byte| any | self.allowed(0, byte)) != 0;
                }
                passed &= u64::from_le_bytes(bytes.map(|byte| match self.allowed(probe, byte) {
                    1.. if APART => u8::MAX,
                    buckets => buckets,
                }));
                if passed == 0 {
                    return false;
                }
            }
            true
        };
        while at < end {
            if may_hold_one(at)
                && let Some(hit) = (at..end.min(at + WORD)).find(|&at| self.buckets(input, at) != 0)
            {
                return Some(hit);
            }
            at += WORD;
        }
        None
    }
}
