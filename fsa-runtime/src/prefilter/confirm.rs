//! Confirming a hit, eight bytes to a comparison.

use crate::cells::{u8_at, u16_at, u64_at};
use crate::format::table_format;

/// Eight bytes that must equal `value` under `mask`. A mask of 0xDF takes a letter in either case.
#[derive(Clone, Copy)]
pub struct MaskedWord {
    pub mask: u64,
    pub value: u64,
}

impl MaskedWord {
    pub const BYTES: usize = 8;
    pub const SIZE: usize = 2 * Self::BYTES;

    pub fn to_bytes(self) -> [u8; Self::SIZE] {
        (u128::from(self.value) << u64::BITS | u128::from(self.mask)).to_le_bytes()
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn from_bytes(bytes: &[u8; Self::SIZE]) -> Self {
        let both = u128::from_le_bytes(*bytes);
        Self { mask: both as u64, value: (both >> u64::BITS) as u64 }
    }

    /// Whether the string that `words` store takes `byte` at the distance `at`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn takes(words: &[[u8; Self::SIZE]], at: usize, byte: u8) -> bool {
        let (Some(word), place) = (words.get(at / Self::BYTES), at % Self::BYTES) else {
            return false;
        };
        byte & u8_at(word, place) == u8_at(word, Self::BYTES + place)
    }

    /// The bits in which `word` differs.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn faults(self, word: u64) -> u64 {
        (word & self.mask) ^ self.value
    }
}

table_format! {
    /// The first word of each of many strings, in buckets.
    pub struct Confirmations<'a> {
        /// Where each bucket starts in `words`, and where the last ends.
        pub bounds: &'a [[u8; 2]],
        pub words: &'a [[u8; MaskedWord::SIZE]],
    }
}

impl Confirmations<'_> {
    /// The places in `words` of the strings of this bucket that begin with `word`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn strings(&self, bucket: usize, word: u64) -> impl Iterator<Item = usize> {
        let (mut next, end) = (u16_at(self.bounds, bucket), u16_at(self.bounds, bucket + 1));
        let words = self.words.get(..end).unwrap_or(&[]);
        core::iter::from_fn(move || {
            loop {
                let faults = MaskedWord::from_bytes(words.get(next)?).faults(word);
                next += 1;
                if faults == 0 {
                    return Some(next - 1);
                }
            }
        })
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn has(&self, bucket: usize, word: u64) -> bool {
        self.strings(bucket, word).next().is_some()
    }
}

table_format! {
    /// A hash table of the first words of more strings than a bucket could list.
    pub struct Directory<'a> {
        /// For each bucket, the bits that all of its strings compare.
        pub masks: &'a [[u8; MaskedWord::BYTES]],
        pub chain_bits: u32,
        pub chains: Confirmations<'a>,
    }
}

impl Directory<'_> {
    pub const BUCKETS: usize = u8::BITS as usize;

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn chain(bucket: usize, masked: u64, chain_bits: u32) -> usize {
        let product = masked.wrapping_add(bucket as u64).wrapping_mul(0x9E37_79B9_7F4A_7C15);
        product.wrapping_shr(u64::BITS.wrapping_sub(chain_bits)) as usize
    }

    /// The places of at least those strings of `bucket` that begin with `word`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn strings(&self, bucket: usize, word: u64) -> impl Iterator<Item = usize> {
        let masked = word & u64_at(self.masks, bucket);
        self.chains.strings(Self::chain(bucket, masked, self.chain_bits), word)
    }
}
