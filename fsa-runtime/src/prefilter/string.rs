//! Finding one string, in which a byte may stand for several, as a letter does for both its cases.
//!
//! The probes are the bytes that the planner takes for the rarest. Text can defeat that guess, as
//! `fooYbarZquuf…` does for `fooYbarZquux`. When hits keep failing, the byte on which they fail becomes
//! a probe.

use super::probes::{self, Probes};
use super::words::{MaskedWord, word_at};
use crate::cells::{tail, u8_at};
use crate::format::table_format;
use crate::instrument::{InstructionSet, ran};
use crate::vector::{Kernel, Shuffle};

/// A false hit costs about as much as probing this many bytes.
const FALSE_HIT: usize = 256;
/// This many false hits in a row change the probes.
const PATIENCE: usize = 8;

/// A distance, a mask, and what the masked byte there must equal.
pub type ByteProbe = [u8; 3];

table_format! {
    pub struct MaskedString<'a> {
        /// One to three.
        pub probes: &'a [ByteProbe],
        pub length: usize,
        pub words: &'a [[u8; MaskedWord::SIZE]],
    }
}

/// Where a search stopped, and the probe that would have spared it, if that was a false hit.
type Stop = (usize, Option<ByteProbe>);

impl MaskedString<'_> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn find(&self, input: &[u8], from: usize) -> Option<usize> {
        let (at, better) = match self.probes {
            [[_, 0xFF, _]] => Find::<1, false> { string: self, input, from }.run(),
            [[_, 0xFF, _], [_, 0xFF, _]] => Find::<2, false> { string: self, input, from }.run(),
            [[_, 0xFF, _], [_, 0xFF, _], [_, 0xFF, _]] => {
                Find::<3, false> { string: self, input, from }.run()
            }
            [_] | [_, _] => Find::<2, true> { string: self, input, from }.run(),
            _ => Find::<3, true> { string: self, input, from }.run(),
        };
        let at = if let Some(probe) = better { self.find_adapting(input, at, probe) } else { at };
        (at < input.len()).then_some(at)
    }

    /// Each new probe takes the place of the oldest.
    #[cold]
    #[inline(never)]
    fn find_adapting(&self, input: &[u8], mut from: usize, better: ByteProbe) -> usize {
        ran("new probes", InstructionSet::Scalar);
        let [first, second] = self.first_probes();
        let mut probes = [second, first, better];
        loop {
            let string = MaskedString { probes: &probes, ..*self };
            match (Find::<3, true> { string: &string, input, from }).run() {
                (at, Some(better)) => (from, probes) = (at, [probes[1], probes[2], better]),
                (at, None) => return at,
            }
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn first_probes<const COUNT: usize>(&self) -> [ByteProbe; COUNT] {
        let mut probes = [self.probes.first().copied().unwrap_or([0; 3]); COUNT];
        let mut index = 1;
        while index < COUNT && index < self.probes.len() {
            probes[index] = self.probes[index];
            index += 1;
        }
        probes
    }
}

/// Without `MASKED`, every probe's mask keeps all bits, which saves the loop an instruction for each.
struct Find<'a, const COUNT: usize, const MASKED: bool> {
    string: &'a MaskedString<'a>,
    input: &'a [u8],
    from: usize,
}

struct Search<'a, const COUNT: usize, const MASKED: bool> {
    string: &'a MaskedString<'a>,
    probes: [ByteProbe; COUNT],
    /// The offset up to which probing would have cost as much as the false hits have.
    debt: usize,
    better: Option<ByteProbe>,
}

impl<'a, const COUNT: usize, const MASKED: bool> Find<'a, COUNT, MASKED> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn by(self, find: impl FnOnce(&mut Search<'a, COUNT, MASKED>) -> Option<usize>) -> Stop {
        let Self { string, input, from } = self;
        let mut search = Search { string, probes: string.first_probes(), debt: from, better: None };
        (find(&mut search).unwrap_or(input.len()), search.better)
    }
}

impl<const COUNT: usize, const MASKED: bool> Kernel for Find<'_, COUNT, MASKED> {
    type Output = Stop;
    const NAME: &'static str = "string";

    #[cfg_attr(not(debug_assertions), inline(always))]
    unsafe fn vector<V: Shuffle>(self) -> Stop {
        let Self { input, from, .. } = self;
        // SAFETY: the caller's promise.
        self.by(
            #[cfg_attr(not(debug_assertions), inline(always))]
            |search| unsafe { probes::find::<V>(search, input, from) },
        )
    }

    #[inline]
    fn scalar(self) -> Stop {
        let Self { input, from, .. } = self;
        self.by(|search| search.find_plainly(input, from))
    }
}

impl<const COUNT: usize, const MASKED: bool> Probes for Search<'_, COUNT, MASKED> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn reach(&self) -> usize {
        self.probes.iter().fold(0, |reach, probe| reach.max(probe[0].into()))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn first_distance(&self) -> usize {
        self.probes[0][0].into()
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    unsafe fn test<V: Shuffle>(&self, at: *const u8) -> V {
        // SAFETY: the caller's promise.
        unsafe {
            let mut passed = V::splat(u8::MAX);
            for &[distance, mask, value] in &self.probes {
                let bytes = V::load(at.add(distance.into()));
                passed = passed.and(
                    if MASKED { bytes.and(V::splat(mask)) } else { bytes }.equals(V::splat(value)),
                );
            }
            passed
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn bits<V: Shuffle>(tested: V) -> u64 {
        tested.mask()
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn stops(&mut self, input: &[u8], at: usize) -> bool {
        let mut distance = 0;
        for word in self.string.words {
            let word = MaskedWord::from_bytes(word);
            let faults = word.faults(word_at(input, at + distance));
            if faults != 0 {
                self.debt = self.debt.max(at).saturating_add(FALSE_HIT);
                if self.debt - at > PATIENCE * FALSE_HIT {
                    let shift = faults.trailing_zeros() / 8 * 8;
                    let place = distance + shift as usize / 8;
                    self.better = Some([
                        place as u8,
                        (word.mask >> shift) as u8,
                        (word.value >> shift) as u8,
                    ]);
                }
                return self.better.is_some();
            }
            distance += MaskedWord::BYTES;
        }
        self.string.length <= input.len() - at
    }

    /// A word at a time where unaligned loads are cheap (Mycroft's test for a zero byte).
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn find_plainly(&mut self, input: &[u8], mut at: usize) -> Option<usize> {
        const ONES: usize = usize::MAX / 0xFF;
        const WORD: usize = size_of::<usize>();
        let offsets = input.len().saturating_sub(self.reach());
        while at < offsets {
            if cfg!(not(target_os = "none")) && at + WORD <= offsets {
                let wrong = self.probes.iter().fold(0, |wrong, &[distance, mask, value]| {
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
            if self.probes.iter().all(passes) && self.stops(input, at) {
                return Some(at);
            }
            at += 1;
        }
        None
    }
}
