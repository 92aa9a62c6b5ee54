//! Skipping a run: the bytes on which a state loops.
//!
//! The loop of `"[^"]*"` learns nothing from a byte but that it is no quote, so a vector can look for
//! the first byte outside the set. Ranges need only subtraction, which every vector unit has; other
//! sets need a shuffle.

use super::word::{ONES, TOPS, Word};
use super::{ByteSet, InlineKernel, Kernel, Shuffle, Vector, suits_short_input};
use crate::cells::tail;

/// Each takes three instructions, and five cover names and base64.
const MOST_RANGES: usize = 5;
/// A run that outlasts this many bytes repays the call to the widest vectors.
const PATIENCE: usize = 64;

/// A set of bytes, as a `ByteSet`, then a count of ranges, then each range's first byte and
/// extent. Ranges wrap around, so `[^"]` is one. The count is zero if they do not fit.
#[derive(Clone, Copy)]
pub struct Run<'a>(pub &'a [u8; Run::SIZE]);

impl<'a> Run<'a> {
    pub const SIZE: usize = ByteSet::SIZE + 1 + 2 * MOST_RANGES;

    pub fn to_bytes(set: [u8; ByteSet::SIZE], ranges: &[[u8; 2]]) -> [u8; Run::SIZE] {
        let ranges = if ranges.len() <= MOST_RANGES { ranges } else { &[] };
        let bytes = set
            .into_iter()
            .chain([ranges.len() as u8])
            .chain(ranges.as_flattened().iter().copied());
        let mut run = [0; Run::SIZE];
        run.iter_mut().zip(bytes).for_each(|(place, byte)| *place = byte);
        run
    }

    /// The offset of the first byte from `at` that is not in the set.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn skip(self, input: &[u8], mut at: usize) -> usize {
        if suits_short_input() {
            return Short(Skip { run: self, input, at }).run();
        }
        let (set, patience) = (ByteSet::new(self.0), at + PATIENCE);
        while at < input.len() && set.contains(input[at]) {
            if at == patience {
                return self.skip_long(input, at);
            }
            at += 1;
        }
        at
    }

    /// As [`Self::skip`], for a run that is likely to be long.
    #[inline(never)]
    pub(crate) fn skip_long(self, input: &[u8], at: usize) -> usize {
        Skip { run: self, input, at }.run()
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn ranges(self) -> &'a [[u8; 2]] {
        tail(self.0, ByteSet::SIZE + 1)
            .as_chunks()
            .0
            .get(..self.0[ByteSet::SIZE] as usize)
            .unwrap_or(&[])
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn contains(self, byte: u8) -> bool {
        match *self.ranges() {
            [[first, extent]] => byte.wrapping_sub(first) <= extent,
            _ => ByteSet::new(self.0).contains(byte),
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn skip_bytes(self, input: &[u8], mut at: usize) -> usize {
        while input.get(at).is_some_and(|&byte| self.contains(byte)) {
            at += 1;
        }
        at
    }

    /// Skips aligned words, for targets without vectors.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn skip_words(self, input: &[u8], at: usize) -> usize {
        let &[[first, extent]] = self.ranges() else { return self.skip_bytes(input, at) };
        // SAFETY: any bytes are a valid word.
        let (head, words, _) = unsafe { tail(input, at).align_to::<Word>() };
        let aligned = self.skip_bytes(head, 0);
        if aligned < head.len() {
            return at + aligned;
        }
        // Bytewise `left - right`, and the top bit of each byte that borrowed.
        let subtract = |left: Word, right: Word| {
            let difference = ((left | TOPS) - (right & !TOPS)) ^ ((left ^ !right) & TOPS);
            (difference, ((!left & right) | (!(left ^ right) & difference)) & TOPS)
        };
        let (firsts, extents) = (ONES * Word::from(first), ONES * Word::from(extent));
        // An iterator's adapters would not be inlined at `opt-level = "s"`, and the set would not fold.
        let mut rest = words;
        while let [word, others @ ..] = rest
            && (if extent == 0 {
                *word == firsts
            } else {
                subtract(extents, subtract(*word, firsts).0).1 == 0
            })
        {
            rest = others;
        }
        self.skip_bytes(input, at + aligned + size_of_val(words) - size_of_val(rest))
    }
}

/// Zero in each byte that is inside the range.
#[cfg_attr(not(debug_assertions), inline(always))]
fn outside<V: Vector>(bytes: V, [first, extent]: [u8; 2]) -> V {
    bytes.wrapping_sub(bytes.filled(first)).saturating_sub(bytes.filled(extent))
}

#[derive(Clone, Copy)]
struct Skip<'a> {
    run: Run<'a>,
    input: &'a [u8],
    at: usize,
}

/// Tries a few vectors inline, since most runs end within them.
struct Short<'a>(Skip<'a>);

impl InlineKernel for Short<'_> {
    const NAME: &'static str = "short run";
    type Output = usize;

    #[cfg_attr(not(debug_assertions), inline(always))]
    unsafe fn vector<V: Vector>(self) -> usize {
        let Skip { run, input, mut at } = self.0;
        let Some(last) = input.len().checked_sub(V::BYTES) else {
            return run.skip_bytes(input, at);
        };
        let Some((&first, others)) = run.ranges().split_first() else {
            return run.skip_long(input, at);
        };
        let outsiders = |at: usize| {
            // SAFETY: the caller vouches for `V`, and `at` is at most `last`.
            let bytes = unsafe { V::load(input.as_ptr().add(at)) };
            others
                .iter()
                .fold(outside(bytes, first), |gap, &range| gap.min(outside(bytes, range)))
                .nonzeros()
        };
        let patience = at + PATIENCE - V::BYTES;
        while at <= last {
            let found = outsiders(at);
            if found != 0 {
                return at + found.trailing_zeros() as usize;
            }
            at += V::BYTES;
            if at > patience {
                return run.skip_long(input, at);
            }
        }
        // The last vector overlaps what was read; the extra bit stands for the end of the input.
        at + (outsiders(last) | 1 << V::BYTES).wrapping_shr((at - last) as u32).trailing_zeros()
            as usize
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn scalar(self) -> usize {
        self.0.scalar()
    }
}

impl Kernel for Skip<'_> {
    const NAME: &'static str = "long run";
    type Output = usize;

    #[cfg_attr(not(debug_assertions), inline(always))]
    unsafe fn vector<V: Shuffle>(self) -> usize {
        let set = ByteSet::new(self.run.0);
        // SAFETY: the caller's promise.
        unsafe {
            match *self.run.ranges() {
                [range] => self.skip_vectors::<V>(
                    #[cfg_attr(not(debug_assertions), inline(always))]
                    |bytes| outside(bytes, range),
                ),
                _ if set.is_decided_by_ascii() => self.skip_vectors::<V>(
                    #[cfg_attr(not(debug_assertions), inline(always))]
                    |bytes| set.outsiders(bytes),
                ),
                _ => self.skip_vectors::<V>(
                    #[cfg_attr(not(debug_assertions), inline(always))]
                    |bytes| set.members(bytes).equals(bytes.filled(0)),
                ),
            }
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn scalar(self) -> usize {
        self.run.skip_words(self.input, self.at)
    }
}

impl Skip<'_> {
    /// `outsiders` is not zero in each byte outside the set.
    ///
    /// # Safety
    /// The processor has `V`'s instruction set.
    #[cfg_attr(not(debug_assertions), inline(always))]
    unsafe fn skip_vectors<V: Vector>(self, outsiders: impl Fn(V) -> V) -> usize {
        let Self { run, input, mut at } = self;
        let Some(last) = input.len().checked_sub(V::BYTES).filter(|_| at < input.len()) else {
            return run.skip_bytes(input, at);
        };
        let base = input.as_ptr();
        // SAFETY: every load starts at or before `last`.
        unsafe {
            while at <= last {
                let found = outsiders(V::load(base.add(at))).nonzeros();
                if found != 0 {
                    return at + found.trailing_zeros() as usize;
                }
                // Aligned loads never straddle two cache lines.
                at += V::BYTES - base.add(at).addr() % V::BYTES;
                while at + 3 * V::BYTES <= last {
                    let block = base.add(at);
                    let front =
                        outsiders(V::load(block)).or(outsiders(V::load(block.add(V::BYTES))));
                    let back = outsiders(V::load(block.add(2 * V::BYTES)))
                        .or(outsiders(V::load(block.add(3 * V::BYTES))));
                    if front.or(back).nonzeros() != 0 {
                        break;
                    }
                    at += 4 * V::BYTES;
                }
            }
            let found =
                outsiders(V::load(base.add(last))).nonzeros().unbounded_shr((at - last) as u32);
            (at + found.trailing_zeros() as usize).min(input.len())
        }
    }
}
