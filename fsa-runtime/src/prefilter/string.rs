//! Finding one string, in which a byte may stand for several, as a letter does for both its cases.
//!
//! The probes are the bytes that the planner takes for the rarest. Text can defeat that guess, as
//! `fooYbarZquuf…` does for `fooYbarZquux`. When hits keep failing, the byte on which they fail becomes
//! a probe.

use super::glance::Glance;
use super::probes::{self, Ahead, Probes};
use super::words::{MaskedWord, word_at};
use crate::cells::{tail, u8_at};
use crate::format::table_format;
use crate::instrument::{InstructionSet, ran};
use crate::vector::{Kernel, Shuffle};

/// A false hit costs about as much as probing this many bytes.
const FALSE_HIT: usize = 256;
/// This many false hits in a row change the probes.
const PATIENCE: usize = 8;
/// In less text, a look for the first probe alone cannot repay its call.
const LONG_TEXT: usize = 4096;

/// A distance, a mask, and what the masked byte there must equal.
pub type ByteProbe = [u8; 3];

table_format! {
    pub struct MaskedString<'a> {
        /// The rarest first.
        pub probes: &'a [ByteProbe; MaskedString::PROBES],
        /// How many of them look through long input. A glance takes them all.
        pub count: usize,
        /// Whether the first is so rare that much text has none, and is worth looking for alone.
        pub may_be_absent: bool,
        pub length: usize,
        pub words: &'a [[u8; MaskedWord::SIZE]],
    }
}

/// Where a search stopped, and the probe that would have spared it, if that was a false hit.
type Stop = (usize, Option<ByteProbe>);

impl MaskedString<'_> {
    pub const PROBES: usize = 3;

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn find(&self, input: &[u8], from: usize) -> Option<usize> {
        if cfg!(all(target_os = "none", not(target_feature = "neon"))) {
            return self.find_by_bytes(input, from);
        }
        let (probes, rest) = (self.probes, input.get(from..)?);
        let is_masked = probes.iter().any(|probe| probe[1] != u8::MAX);
        let at = from
            + if is_masked {
                Glance { probes: First::<3, true>(probes), rest }.run()
            } else {
                Glance { probes: First::<3, false>(probes), rest }.run()
            };
        if at >= input.len() {
            return None;
        }
        let at = match (self.count, is_masked) {
            (1, false) => self.find_from::<1, false>(input, at),
            (2, false) => self.find_from::<2, false>(input, at),
            (_, false) => self.find_from::<3, false>(input, at),
            (1 | 2, true) => self.find_from::<2, true>(input, at),
            (_, true) => self.find_from::<3, true>(input, at),
        };
        (at < input.len()).then_some(at)
    }

    /// On a microcontroller, words take many instructions to load and the other loops take kilobytes.
    #[inline]
    fn find_by_bytes(&self, input: &[u8], mut from: usize) -> Option<usize> {
        let [distance, mask, value] = self.probes[0];
        loop {
            let probed = tail(input, from + usize::from(distance));
            from += probed.iter().position(|byte| byte & mask == value)?;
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

    /// The string is often right at `from`.
    #[inline(never)]
    fn find_from<const COUNT: usize, const MASKED: bool>(
        &self,
        input: &[u8],
        mut from: usize,
    ) -> usize {
        if self.fault(input, from).is_none() && self.length <= input.len() - from {
            return from;
        }
        from += 1;
        if COUNT > 1 && self.may_be_absent && from + LONG_TEXT < input.len() {
            from = self.skip_by_one_probe(input, from);
        }
        match (Find::<COUNT, MASKED> { string: self, input, from }).run() {
            (at, Some(probe)) => self.find_adapting(input, at, probe),
            (at, None) => at,
        }
    }

    /// Passes over text for as long as the first probe's hits are false, and far apart.
    #[inline(never)]
    fn skip_by_one_probe(&self, input: &[u8], mut from: usize) -> usize {
        ran("one probe", InstructionSet::Scalar);
        let any_hit = MaskedString { length: 0, words: &[], ..*self };
        loop {
            let (at, _) = Find::<1, false> { string: &any_hit, input, from }.run();
            if at >= input.len() || at - from < 2 * FALSE_HIT || self.fault(input, at).is_none() {
                return at;
            }
            from = at + 1;
        }
    }

    /// Each new probe goes first, and the last drops out.
    #[cold]
    #[inline(never)]
    fn find_adapting(&self, input: &[u8], mut from: usize, mut better: ByteProbe) -> usize {
        ran("new probes", InstructionSet::Scalar);
        let mut probes = *self.probes;
        loop {
            probes = [better, probes[0], probes[1]];
            let string = MaskedString { probes: &probes, ..*self };
            match (Find::<3, true> { string: &string, input, from }).run() {
                (at, Some(next)) => (from, better) = (at, next),
                (at, None) => return at,
            }
        }
    }

    /// A probe for the first byte in which the text at `at` differs.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn fault(&self, input: &[u8], at: usize) -> Option<ByteProbe> {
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

/// The first `COUNT` probes. Without `MASKED`, every mask keeps all bits, which saves the loop an
/// instruction for each.
#[derive(Clone, Copy)]
struct First<'a, const COUNT: usize, const MASKED: bool>(&'a [ByteProbe; MaskedString::PROBES]);

impl<const COUNT: usize, const MASKED: bool> Probes for First<'_, COUNT, MASKED> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn reach(&self) -> usize {
        self.0.iter().take(COUNT).fold(0, |reach, probe| reach.max(probe[0].into()))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn first_distance(&self) -> usize {
        self.0[0][0].into()
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn test<V: Shuffle>(&self, ahead: Ahead<V>) -> V {
        // SAFETY: `ahead` shows that the processor has `V`, and `reach` covers these probes.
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
}

struct Find<'a, const COUNT: usize, const MASKED: bool> {
    string: &'a MaskedString<'a>,
    input: &'a [u8],
    from: usize,
}

/// What a search has learnt from its false hits.
struct Misses<'a> {
    string: &'a MaskedString<'a>,
    /// The offset up to which probing would have cost as much as they have.
    debt: usize,
    better: Option<ByteProbe>,
}

impl<const COUNT: usize, const MASKED: bool> Kernel for Find<'_, COUNT, MASKED> {
    type Output = Stop;
    const NAME: &'static str = "string";

    #[cfg_attr(not(debug_assertions), inline(always))]
    unsafe fn vector<V: Shuffle>(self) -> Stop {
        let Self { string, input, from } = self;
        let (probes, mut misses) = (*string.probes, Misses { string, debt: from, better: None });
        // SAFETY: the caller's promise.
        let at = unsafe {
            probes::find::<V>(
                &First::<COUNT, MASKED>(&probes),
                input,
                from,
                #[cfg_attr(not(debug_assertions), inline(always))]
                |at| misses.stops(input, at),
            )
        };
        (at.unwrap_or(input.len()), misses.better)
    }

    /// A word at a time where unaligned loads are cheap (Mycroft's test for a zero byte).
    #[inline]
    fn scalar(self) -> Stop {
        const ONES: usize = usize::MAX / 0xFF;
        const WORD: usize = size_of::<usize>();
        let Self { string, input, from: mut at } = self;
        let (probes, mut misses) =
            (|| string.probes.iter().take(COUNT), Misses { string, debt: at, better: None });
        let offsets = input.len().saturating_sub(First::<COUNT, MASKED>(string.probes).reach());
        while at < offsets {
            if cfg!(not(target_os = "none")) && at + WORD <= offsets {
                let wrong = probes().fold(0, |wrong, &[distance, mask, value]| {
                    let word = tail(input, at + usize::from(distance))
                        .first_chunk()
                        .map_or(0, |word| usize::from_le_bytes(*word));
                    wrong | ((word & (ONES * usize::from(mask))) ^ (ONES * usize::from(value)))
                });
                let zeros = wrong.wrapping_sub(ONES) & !wrong & ONES << 7;
                at += zeros.trailing_zeros() as usize / 8;
                if zeros == 0 {
                    continue;
                }
            }
            let passes = |&[distance, mask, value]: &ByteProbe| {
                u8_at(input, at + usize::from(distance)) & mask == value
            };
            if probes().all(passes) && misses.stops(input, at) {
                return (at, misses.better);
            }
            at += 1;
        }
        (input.len(), None)
    }
}

impl Misses<'_> {
    /// Whether the string is at `at`, or it is time for a better probe.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn stops(&mut self, input: &[u8], at: usize) -> bool {
        let Some(probe) = self.string.fault(input, at) else {
            return self.string.length <= input.len() - at;
        };
        self.debt = self.debt.max(at).saturating_add(FALSE_HIT);
        self.better = Some(probe).filter(|_| self.debt - at > PATIENCE * FALSE_HIT);
        self.better.is_some()
    }
}
