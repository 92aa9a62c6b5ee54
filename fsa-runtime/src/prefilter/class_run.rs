//! Finding enough symbols of a set in a row, as `\w{12,}` needs.
//!
//! Vectors turn 64 bytes into a word with a bit for each member. A run of 12 starts at each bit that
//! survives `bits &= bits >> shift` for shifts of 1, 2, 4 and 4. Where characters count, not bytes,
//! an addition carries each marker over the continuation bytes (Cameron and others, "Bitwise data
//! parallelism in regular expression matching").

use super::Window;
use crate::alphabet::is_continuation;
use crate::cells::tail;
use crate::format::table_format;
use crate::vector::{ByteSet, Kernel, Shuffle, Vector};

const BITS: usize = u64::BITS as usize;

table_format! {
    pub struct ClassRun<'a> {
        pub set: &'a [u8; ByteSet::SIZE],
        pub length: usize,
        /// Whether the continuation bytes of UTF-8 add nothing to the length.
        pub counts_characters: bool,
    }
}

impl ClassRun<'_> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn find(&self, input: &[u8], from: usize) -> Option<Window> {
        Find { run: self, input, from }.run()
    }
}

struct Find<'a> {
    run: &'a ClassRun<'a>,
    input: &'a [u8],
    from: usize,
}

/// A bit for each of up to 64 bytes from `at` in which `test` is not zero. The last vector is moved
/// back to fit.
///
/// # Safety
/// The processor has `V`'s instruction set, and the input holds at least one vector.
#[cfg_attr(not(debug_assertions), inline(always))]
unsafe fn bits<V: Shuffle>(input: &[u8], at: usize, test: impl Fn(V) -> V) -> u64 {
    let (mut bits, last) = (0, input.len() - V::BYTES);
    for vector in 0..BITS / V::BYTES {
        let wanted = at + vector * V::BYTES;
        // SAFETY: the caller vouches for `V`, and the load starts at or before `last`.
        let loaded = test(unsafe { V::load(input.as_ptr().add(wanted.min(last))) }).nonzeros();
        bits |= loaded.unbounded_shr(wanted.saturating_sub(last).min(BITS) as u32)
            << (vector * V::BYTES);
    }
    bits
}

impl Find<'_> {
    /// # Safety
    /// The processor has `V`'s instruction set, and the input holds at least one vector.
    #[cfg_attr(not(debug_assertions), inline(always))]
    unsafe fn by<V: Shuffle>(mut self) -> Option<Window> {
        let (ClassRun { length, counts_characters, .. }, input) = (*self.run, self.input);
        let (set, tested) = (ByteSet::new(self.run.set), length.min(BITS / 2));
        // Every run that starts in the next `length` bytes covers the last of them.
        while let Some(&covered) = input.get(self.from + length.checked_sub(1)?) {
            if length >= BITS && !set.contains(covered) {
                self.from += length;
                continue;
            }
            // SAFETY: the caller's promise.
            let mut members = unsafe {
                bits::<V>(
                    input,
                    self.from,
                    #[cfg_attr(not(debug_assertions), inline(always))]
                    |bytes| set.members(bytes),
                )
            };
            if counts_characters && members != 0 {
                // SAFETY: as above.
                let continuations = unsafe {
                    bits::<V>(
                        input,
                        self.from,
                        #[cfg_attr(not(debug_assertions), inline(always))]
                        |bytes| bytes.and(bytes.filled(0xC0)).equals(bytes.filled(0x80)),
                    )
                };
                if continuations != 0 {
                    let leads = members & !continuations;
                    let lasts = (1..tested).fold(leads, |markers, _| {
                        (markers << 1).wrapping_add(continuations) & leads
                    });
                    // Go to the start of the run that holds the first of them, or that ends the word.
                    let before = lasts.wrapping_sub(1) & !lasts;
                    let start = BITS - (!members & before).leading_zeros() as usize;
                    if lasts != 0 || start == 0 {
                        let last = (lasts.trailing_zeros() as usize % BITS).max(start);
                        return Some(Window { start: self.from + start, last: self.from + last });
                    }
                    self.from += start;
                    continue;
                }
            }
            let mut covered = 1;
            while covered < tested {
                let shift = covered.min(tested - covered);
                members &= members >> shift;
                covered += shift;
            }
            if members != 0 {
                // The starts within one run share a call.
                let first = members.trailing_zeros();
                let (start, count) =
                    (self.from + first as usize, (members >> first).trailing_ones());
                return Some(Window { start, last: start + count as usize - 1 });
            }
            self.from += BITS + 1 - tested;
        }
        None
    }
}

impl Kernel for Find<'_> {
    type Output = Option<Window>;
    const NAME: &'static str = "class run";

    #[cfg_attr(not(debug_assertions), inline(always))]
    unsafe fn vector<V: Shuffle>(self) -> Option<Window> {
        // SAFETY: the caller vouches for `V` and so for its narrow form, and each fits the input.
        unsafe {
            match self.input.len() {
                length if length >= V::BYTES => self.by::<V>(),
                length if length >= V::Narrow::BYTES => self.by::<V::Narrow>(),
                _ => self.scalar(),
            }
        }
    }

    #[inline]
    fn scalar(self) -> Option<Window> {
        let ClassRun { set, length, counts_characters } = *self.run;
        let (set, mut start, mut at, mut count) = (ByteSet::new(set), self.from, self.from, 0);
        for &byte in tail(self.input, self.from) {
            count += usize::from(!(counts_characters && is_continuation(byte)));
            if !set.contains(byte) {
                (start, count) = (at + 1, 0);
            } else if count == length.min(BITS / 2) {
                // Stray continuation bytes make a run any length, and must not be read again.
                return Some(Window { start, last: at.saturating_sub(2 * BITS).max(start) });
            }
            at += 1;
        }
        None
    }
}
