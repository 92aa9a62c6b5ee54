//! Finding enough symbols of one set in a row.

use crate::alphabet::is_continuation;
use crate::cells::tail;
use crate::vector::{ByteSet, Kernel, Shuffle};

const WINDOW: usize = u64::BITS as usize;

crate::format::table_format! {
    pub struct Streak<'a> {
        pub set: &'a [u8; ByteSet::SIZE],
        pub length: usize,
        /// Whether the continuation bytes of UTF-8 add nothing to the length.
        pub counts_characters: bool,
    }
}

impl Streak<'_> {
    /// An offset before which no streak starts, and at which one is likely to.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn find(self, input: &[u8], from: usize) -> Option<(usize, usize)> {
        Find { streak: self, input, from }.run()
    }
}

struct Find<'a> {
    streak: Streak<'a>,
    input: &'a [u8],
    from: usize,
}

/// A bit for each byte of `window` in which `test` is not zero.
///
/// # Safety
/// The processor has `V`'s instruction set.
#[cfg_attr(not(debug_assertions), inline(always))]
unsafe fn bits<V: Shuffle>(window: &[u8; WINDOW], test: impl Fn(V) -> V) -> u64 {
    let mut bits = 0;
    for (index, bytes) in window.chunks_exact(V::BYTES).enumerate() {
        // SAFETY: the caller vouches for `V`, and the chunk is one vector long.
        bits |= test(unsafe { V::load(bytes.as_ptr()) }).nonzeros() << (index * V::BYTES);
    }
    bits
}

impl Kernel for Find<'_> {
    const NAME: &'static str = "streak";
    type Output = Option<(usize, usize)>;

    #[cfg_attr(not(debug_assertions), inline(always))]
    unsafe fn vector<V: Shuffle>(mut self) -> Option<(usize, usize)> {
        let Streak { set, length, counts_characters } = self.streak;
        let set = ByteSet::new(set);
        let tested = length.min(WINDOW / 2);
        while let Some(window) = tail(self.input, self.from).first_chunk::<WINDOW>() {
            // Every streak that starts in the next `length` bytes covers the last of them.
            if length >= WINDOW && !set.contains(*self.input.get(self.from + length - 1)?) {
                self.from += length;
                continue;
            }
            // SAFETY: the caller vouches for `V`.
            let mut members = unsafe {
                bits::<V>(
                    window,
                    #[cfg_attr(not(debug_assertions), inline(always))]
                    |bytes| set.members(bytes),
                )
            };
            if counts_characters {
                // SAFETY: as above.
                let continuations = unsafe {
                    bits::<V>(
                        window,
                        #[cfg_attr(not(debug_assertions), inline(always))]
                        |bytes| bytes.and(bytes.filled(0xC0)).equals(bytes.filled(0x80)),
                    )
                };
                let leads = members & !continuations;
                let lasts = (1..tested)
                    .fold(leads, |markers, _| (markers << 1).wrapping_add(continuations) & leads);
                // Go to the start of the run that holds the first of them, or that ends the window.
                let before = lasts.wrapping_sub(1) & !lasts;
                let start = WINDOW - (!members & before).leading_zeros() as usize;
                if lasts != 0 || start == 0 {
                    return Some((self.from + start, self.from + start));
                }
                self.from += start;
            } else {
                let mut covered = 1;
                while covered < tested {
                    let shift = covered.min(tested - covered);
                    members &= members >> shift;
                    covered += shift;
                }
                if members != 0 {
                    return Some(self.from + members.trailing_zeros() as usize)
                        .map(|hit| (hit, hit));
                }
                self.from += WINDOW + 1 - tested;
            }
        }
        self.scalar()
    }

    #[inline]
    fn scalar(self) -> Option<(usize, usize)> {
        let Streak { set, length, counts_characters } = self.streak;
        let set = ByteSet::new(set);
        let (mut start, mut count) = (self.from, 0);
        for (at, &byte) in (self.from..).zip(tail(self.input, self.from)) {
            count += usize::from(!(counts_characters && is_continuation(byte)));
            if !set.contains(byte) {
                (start, count) = (at + 1, 0);
            } else if count == length.min(WINDOW / 2) {
                return Some((start, if at - start > WINDOW { at } else { start }));
            }
        }
        None
    }
}
