//! Finding any of hundreds or thousands of strings, by a hash of their first few bytes.
//!
//! With so many strings, every nibble fits some bucket of Teddy's. So each offset's next bytes are
//! hashed to a slot, as in Wu and Manber ("A fast algorithm for multi-pattern searching"). Most slots
//! are empty, and the others name a bucket of strings to compare.

use super::Confirmations;
use crate::cells::{tail, u8_at};
use crate::format::table_format;
use crate::instrument::{InstructionSet, ran};
use crate::vector::word_at;

table_format! {
    pub struct Hashed<'a> {
        /// Keeps the bytes that are hashed, and folds their case if any string needs that.
        pub mask: &'a [u8; 4],
        /// There are `1 << slot_bits` slots.
        pub slot_bits: usize,
        /// One more than a bucket, or zero.
        pub slots: &'a [u8],
        pub confirmations: Confirmations<'a>,
    }
}

/// The offsets between two looks for a hit.
const STRIDE: usize = 8;

impl Hashed<'_> {
    /// The slot of these bytes, once masked: Knuth's multiplicative hash.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn slot(masked: u32, slot_bits: usize) -> usize {
        masked.wrapping_mul(0x9E37_79B1).wrapping_shr(u32::BITS.wrapping_sub(slot_bits as u32))
            as usize
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn entry(&self, bytes: u32) -> u8 {
        u8_at(self.slots, Self::slot(bytes & u32::from_le_bytes(*self.mask), self.slot_bits))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn find(&self, input: &[u8], mut at: usize) -> Option<usize> {
        ran("hashed", InstructionSet::Scalar);
        while at < input.len() {
            let mut hits = 1;
            let mut next = at + 1;
            if let Some(block) = tail(input, at).first_chunk::<{ STRIDE + 3 }>() {
                (hits, next) = (0_u32, at + STRIDE);
                for offset in 0..STRIDE {
                    let bytes = tail(block, offset)
                        .first_chunk()
                        .map_or(0, |bytes| u32::from_le_bytes(*bytes));
                    hits |= u32::from(self.entry(bytes) != 0) << offset;
                }
            }
            while hits != 0 {
                let hit = at + hits.trailing_zeros() as usize;
                let word = word_at(input, hit);
                let bucket = usize::from(self.entry(word as u32)).checked_sub(1);
                if bucket.is_some_and(|bucket| self.confirmations.has(bucket, word)) {
                    return Some(hit);
                }
                hits &= hits - 1;
            }
            at = next;
        }
        None
    }
}
