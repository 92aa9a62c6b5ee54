//! Finding one string, in which a byte may stand for several, as a letter does for both its cases.
//!
//! The probes are the bytes that the planner takes for the rarest. That is a guess at English and source code,
//! which DNA or Russian defeats. So when hits keep failing, the byte on which they fail becomes a probe.

use super::Candidates;
use super::confirm::MaskedWord;
use super::probes::{Ahead, Hits, Probes};
use crate::cells::{tail, u8_at};
use crate::format::table_format;
use crate::instrument::{InstructionSet, ran};
use crate::target::IS_SMALL;
use crate::tuning::{FALSE_HIT, FALSE_HITS, LONG_TEXT};
use crate::vector::{Shuffle, find_masked_byte, word_at};

/// A distance, a mask, and what the masked byte there must equal.
pub type ByteProbe = [u8; 3];
type AllProbes = [ByteProbe; MaskedString::PROBES];

table_format! {
    pub struct MaskedString<'a> {
        /// The rarest first.
        pub probes: &'a [ByteProbe; MaskedString::PROBES],
        /// How many of them look through long input, until that proves too few.
        pub count: u8,
        pub length: usize,
        pub words: &'a [[u8; MaskedWord::SIZE]],
    }
}

/// What a search has learnt from its false hits.
#[derive(Clone, Copy)]
pub(super) struct Lessons {
    /// The offset up to which one more probe would have cost as much as they have.
    debt: usize,
    probes: AllProbes,
    /// Zero while the planner's probes do.
    pub(super) count: u8,
}

impl Lessons {
    pub(super) const NONE: Self =
        Self { debt: 0, probes: [[0; 3]; MaskedString::PROBES], count: 0 };

    #[inline(always)]
    pub(super) fn has_learnt(&self) -> bool {
        self.count > 0
    }

    /// Notes a false hit, and tells whether they now cost more than better probes would.
    #[inline(always)]
    pub(super) fn is_one_too_many(&mut self, at: usize) -> bool {
        self.debt = self.debt.max(at).saturating_add(FALSE_HIT);
        self.debt - at > FALSE_HITS * FALSE_HIT
    }
}

impl MaskedString<'_> {
    pub const PROBES: usize = 3;

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn find(
        &self,
        input: &[u8],
        mut from: usize,
        Candidates { hits, lessons }: &mut Candidates,
    ) -> Option<usize> {
        if IS_SMALL {
            return self.find_by_bytes(input, from);
        }
        loop {
            let at = hits.next(
                from,
                #[cfg_attr(not(debug_assertions), inline(always))]
                || match lessons.count {
                    0 => self.look(input, from),
                    count => look_as_learnt(lessons.probes, count, input, from),
                },
            )?;
            let Some(better) = self.fault(input, at) else {
                return (self.length <= input.len() - at).then_some(at);
            };
            if lessons.is_one_too_many(at) {
                let (known, count) = if lessons.count == 0 {
                    (*self.probes, self.count)
                } else {
                    (lessons.probes, lessons.count)
                };
                *lessons = Lessons {
                    debt: at,
                    probes: [better, known[0], known[1]],
                    count: count.min(2) + 1,
                };
            }
            from = at + 1;
        }
    }

    /// By the planner's probes.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn look(&self, input: &[u8], from: usize) -> Hits {
        if input.len() < LONG_TEXT && self.length > self.count.into() {
            look(self.probes, Self::PROBES as u8, input, from)
        } else {
            look(self.probes, self.count, input, from)
        }
    }

    /// On a microcontroller, unaligned words take many instructions to load, and the other loops take kilobytes.
    #[inline]
    fn find_by_bytes(&self, input: &[u8], mut from: usize) -> Option<usize> {
        let [distance, mask, value] = self.probes[0];
        loop {
            from += find_masked_byte(tail(input, from + usize::from(distance)), mask, value)?;
            let (text, mut at) = (tail(input, from).get(..self.length)?, 0);
            while let Some(&byte) = text.get(at)
                && MaskedWord::takes(self.words, at, byte)
            {
                at += 1;
            }
            if at == self.length {
                return Some(from);
            }
            from += 1;
        }
    }

    /// A probe for the first byte in which the text at `at` differs.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn fault(&self, input: &[u8], at: usize) -> Option<ByteProbe> {
        if self.length <= self.count.into() {
            return None;
        }
        let mut distance = 0;
        for word in self.words {
            let word = MaskedWord::from_bytes(word);
            let faults = word.faults(word_at(input, at + distance));
            if faults != 0 {
                let shift = faults.trailing_zeros() / 8 * 8;
                let place = distance + shift as usize / 8;
                return Some([
                    place as u8,
                    (word.mask >> shift) as u8,
                    (word.value >> shift) as u8,
                ]);
            }
            distance += MaskedWord::BYTES;
        }
        None
    }
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn look(probes: &AllProbes, count: u8, input: &[u8], from: usize) -> Hits {
    let is_masked =
        probes[0][1] & if count == 1 { u8::MAX } else { probes[1][1] & probes[2][1] } != u8::MAX;
    match (count, is_masked) {
        (1, false) => First::<1, false>(probes).look(input, from),
        (2, false) => First::<2, false>(probes).look(input, from),
        (_, false) => First::<3, false>(probes).look(input, from),
        (1 | 2, true) => First::<2, true>(probes).look(input, from),
        (_, true) => First::<3, true>(probes).look(input, from),
    }
}

#[inline(never)]
fn look_as_learnt(probes: AllProbes, count: u8, input: &[u8], from: usize) -> Hits {
    ran("new probes", InstructionSet::Scalar);
    look(&probes, count, input, from)
}

/// The first `COUNT` probes. Without `MASKED`, every mask keeps all bits, which saves the loop an
/// instruction for each.
#[derive(Clone, Copy)]
struct First<'a, const COUNT: usize, const MASKED: bool>(&'a AllProbes);

impl<const COUNT: usize, const MASKED: bool> Probes for First<'_, COUNT, MASKED> {
    const NAME: &'static str = "string";

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn distances(&self) -> impl Iterator<Item = usize> {
        self.0.iter().take(COUNT).map(|probe| probe[0].into())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn test<V: Shuffle>(&self, ahead: Ahead<V>) -> V {
        // SAFETY: `ahead` shows that the processor has `V`, and `distances` covers these probes.
        unsafe {
            let mut passed = V::splat(u8::MAX);
            for &[distance, mask, value] in self.0.iter().take(COUNT) {
                let bytes = ahead.at(distance.into());
                let kept = if MASKED { bytes.and(V::splat(mask)) } else { bytes };
                passed = passed.and(kept.equals(V::splat(value)));
            }
            passed
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn bits<V: Shuffle>(tested: V) -> u64 {
        tested.mask()
    }

    #[inline]
    fn first_passing(&self, input: &[u8], mut at: usize, end: usize) -> Option<usize> {
        let [distance, mask, value] = self.0[0];
        loop {
            let probed = tail(input, distance.into()).get(at..end)?;
            at += find_masked_byte(probed, if MASKED { mask } else { u8::MAX }, value)?;
            let passes = |&[distance, mask, value]: &ByteProbe| {
                u8_at(input, at + usize::from(distance)) & mask == value
            };
            if self.0.iter().take(COUNT).skip(1).all(passes) {
                return Some(at);
            }
            at += 1;
        }
    }
}
