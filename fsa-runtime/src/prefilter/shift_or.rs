//! Finding any of hundreds or thousands of strings: Shift-Or over buckets, as in Hyperscan's FDR (Wang and
//! others, NSDI 2019).
//!
//! With so many strings, every nibble fits some bucket of Teddy's. So the text is read as *grams* of three bytes. A
//! gram's hash picks a word with a byte for each of eight distances, and in it a bit for each bucket that has no
//! such gram at that distance from a string's start. Shifted into place and ORed together, those words leave a zero
//! where a string of a bucket may start. To read every other gram halves the time, and still tests four of the eight.

use super::Directory;
use crate::cells::{tail, unrolled};
use crate::format::table_format;
use crate::vector::{Kernel, Shuffle, suits_short_input, word_at};

table_format! {
    pub struct ShiftOr<'a> {
        pub slot_bits: u32,
        /// The first byte of each is for the furthest distance.
        pub slots: &'a [[u8; 8]],
        pub skips_grams: bool,
    }
}

const WORD: usize = size_of::<u64>();
/// The grams that complete a word of starts begin this far after its first.
const LAG: usize = ShiftOr::DISTANCES - 2;

/// How far a scan has got.
#[derive(Clone, Copy)]
pub(super) struct Progress {
    /// The next start to decide, and what earlier grams have refused from there on.
    next: usize,
    refused: u64,
}

/// For each of eight starts from `base`, a byte of the buckets that passed.
pub(super) struct Passed {
    base: usize,
    buckets: u64,
}

impl Iterator for Passed {
    /// A start and a bucket.
    type Item = (usize, usize);

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next(&mut self) -> Option<Self::Item> {
        let bit = self.buckets.trailing_zeros() as usize;
        self.buckets &= self.buckets.checked_sub(1)?;
        Some((self.base + bit / Directory::BUCKETS, bit % Directory::BUCKETS))
    }
}

impl ShiftOr<'_> {
    pub const GRAM: usize = 3;
    /// The first gram begins a byte before its string.
    pub const DISTANCES: usize = WORD;
    /// The bits of a byte that count. Case does not, and "any byte" takes only 32 slots.
    pub const FOLD: u8 = 0x1F;

    /// The slot of the first three of these bytes, by Knuth's multiplicative hash.
    #[inline(always)]
    pub fn slot(bytes: u32, slot_bits: u32) -> usize {
        let folded = bytes & u32::from_le_bytes([Self::FOLD; 4]);
        (folded.wrapping_mul(0x9E37_7900) >> (u32::BITS - slot_bits)) as usize
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn start(&self, input: &[u8], from: usize) -> Progress {
        let text = u128::from(word_at(input, from)) << (8 * (WORD - LAG));
        let refused = self.checked().map_or(0, |slots| match self.skips_grams {
            true => slots.read::<_, 2>(0_u128, grams_of(text)),
            false => slots.read::<_, 1>(0_u128, grams_of(text)),
        });
        Progress { next: from, refused: refused.split().1.split().0 }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn checked(&self) -> Option<Slots<'_>> {
        let fits = (1..16).contains(&self.slot_bits) && self.slots.len() >> self.slot_bits != 0;
        fits.then_some(Slots { all: self.slots, bits: self.slot_bits })
    }

    /// The next word of starts at which any bucket passes.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn next(&self, input: &[u8], progress: &mut Progress) -> Option<Passed> {
        let buckets = match self.skips_grams {
            true => Scan::<2> { table: self, input, progress }.run(),
            false => Scan::<1> { table: self, input, progress }.run(),
        };
        (buckets != 0).then(|| Passed { base: progress.next.wrapping_sub(WORD), buckets })
    }

    /// The first offset from `from` at which a string of `directory` begins.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn find(
        &self,
        directory: &Directory<'_>,
        input: &[u8],
        from: usize,
    ) -> Option<usize> {
        let mut progress = self.start(input, from);
        loop {
            for (at, bucket) in self.next(input, &mut progress)? {
                if at < input.len()
                    && directory.strings(bucket, word_at(input, at)).next().is_some()
                {
                    return Some(at);
                }
            }
        }
    }
}

/// At least `1 << bits` of them.
#[derive(Clone, Copy)]
struct Slots<'a> {
    all: &'a [[u8; WORD]],
    bits: u32,
}

impl Slots<'_> {
    /// Adds what the grams at eight offsets refuse.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn read<R: Register, const STRIDE: usize>(
        self,
        mut refused: R,
        gram: impl Fn(usize) -> u32,
    ) -> R {
        unrolled!(offset in [0 1 2 3 4 5 6 7] {
            if offset % STRIDE == 0 {
                // SAFETY: a slot has `bits` bits.
                let entry = unsafe { self.all.get_unchecked(ShiftOr::slot(gram(offset), self.bits)) };
                refused = refused.or_shifted(*entry, offset);
            }
        });
        refused
    }
}

#[inline(always)]
fn grams_of(text: u128) -> impl Fn(usize) -> u32 {
    move |offset| (text >> (8 * offset)) as u32
}

/// Sixteen bytes.
trait Register: Copy {
    fn or_shifted(self, entry: [u8; WORD], bytes: usize) -> Self;
    /// The first eight, and the others in their place.
    fn split(self) -> (u64, Self);
}

impl Register for u128 {
    #[inline(always)]
    fn or_shifted(self, entry: [u8; WORD], bytes: usize) -> Self {
        self | Self::from(u64::from_le_bytes(entry)) << (8 * bytes)
    }

    #[inline(always)]
    fn split(self) -> (u64, Self) {
        (self as u64, self >> u64::BITS)
    }
}

/// A vector of sixteen bytes. The optimiser makes single shifts and moves of its lookups and copies.
#[derive(Clone, Copy)]
struct InVector<V>(V);

impl<V: Shuffle> InVector<V> {
    /// # Safety
    /// The processor has `V`'s instruction set, and `V` has sixteen bytes.
    #[inline(always)]
    unsafe fn of(word: [u8; WORD]) -> Self {
        // SAFETY: the caller's promise.
        Self(unsafe { V::load([word, [0; WORD]].as_ptr().cast()) })
    }
}

impl<V: Shuffle> Register for InVector<V> {
    #[inline(always)]
    fn or_shifted(self, entry: [u8; WORD], bytes: usize) -> Self {
        let rotation = core::array::from_fn(|at| (at.wrapping_sub(bytes) % 16) as u8);
        // SAFETY: `self` exists.
        Self(self.0.or(unsafe { Self::of(entry).0.lookup(V::table(&rotation)) }))
    }

    #[inline(always)]
    fn split(self) -> (u64, Self) {
        let mut bytes = [0; 64];
        self.0.store(&mut bytes);
        let word = |index: usize| bytes.as_chunks().0[index];
        // SAFETY: `self` exists.
        (u64::from_le_bytes(word(0)), unsafe { Self::of(word(1)) })
    }
}

struct Scan<'a, const STRIDE: usize> {
    table: &'a ShiftOr<'a>,
    input: &'a [u8],
    progress: &'a mut Progress,
}

impl<const STRIDE: usize> Scan<'_, STRIDE> {
    /// The buckets of the first word of starts that has any, or none at the end.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn by<R: Register>(self, mut refused: R) -> u64 {
        let (Self { table, input, progress }, mut decided) = (self, u64::MAX);
        let (Some(slots), mut at) = (table.checked(), progress.next) else { return 0 };
        let mut rest = tail(input, at + LAG);
        while decided == u64::MAX
            && let Some(block) = rest.first_chunk::<{ WORD + ShiftOr::GRAM }>()
        {
            let gram = |offset| {
                tail(block, offset).first_chunk().map_or(0, |own| u32::from_le_bytes(*own))
            };
            (decided, refused) = slots.read::<R, STRIDE>(refused, gram).split();
            (at, rest) = (at + WORD, tail(rest, WORD));
        }
        // Zeros follow the input.
        if decided == u64::MAX {
            let [low, high] =
                [0, WORD].map(|skipped| u128::from(word_at(input, at + LAG + skipped)));
            let mut text = high << u64::BITS | low;
            while decided == u64::MAX && at < input.len() {
                (decided, refused) = slots.read::<R, STRIDE>(refused, grams_of(text)).split();
                (at, text) = (at + WORD, text >> u64::BITS);
            }
        }
        *progress = Progress { next: at, refused: refused.split().0 };
        !decided
    }
}

impl<const STRIDE: usize> Kernel for Scan<'_, STRIDE> {
    type Output = u64;
    const NAME: &'static str = "Shift-Or";

    #[cfg_attr(not(debug_assertions), inline(always))]
    unsafe fn vector<V: Shuffle>(self) -> u64 {
        if !suits_short_input() {
            return self.scalar();
        }
        // SAFETY: the caller vouches for `V`, and so for its narrow form.
        let refused = unsafe { InVector::<V::Narrow>::of(self.progress.refused.to_le_bytes()) };
        self.by(refused)
    }

    #[inline]
    fn scalar(self) -> u64 {
        let refused = u128::from(self.progress.refused);
        self.by(refused)
    }
}
