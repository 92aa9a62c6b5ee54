//! A small number for each character outside ASCII.

use crate::blob::{Reader, u8_at, u16_at, u32_at};

#[derive(Clone, Copy)]
pub(super) enum UnicodeMap<'a> {
    /// Zero for every character.
    Uniform,
    /// Sorted entries of `first character << 11 | value`.
    Ranges(&'a [[u8; 4]]),
    /// Three levels, of which the lower two take six bits of the character each.
    Trie {
        pages: &'a [u8],
        blocks: &'a [[u8; 2]],
        leaves: &'a [u8],
        /// A value in `leaves` has `1 << log_bits` bits.
        log_bits: usize,
    },
}

impl<'a> UnicodeMap<'a> {
    pub(super) const fn new(blob: &'a [u8]) -> Self {
        if blob.is_empty() {
            return Self::Uniform;
        }
        let mut reader = Reader(blob);
        if reader.flag() {
            Self::Trie {
                pages: reader.section(),
                blocks: reader.records(),
                leaves: reader.section(),
                log_bits: reader.number(),
            }
        } else {
            Self::Ranges(reader.records())
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) const fn get(&self, code: u32) -> usize {
        match *self {
            Self::Uniform => 0,
            Self::Ranges(entries) => {
                let (mut low, mut count) = (0, entries.len());
                while count > 1 {
                    let half = count / 2;
                    if u32_at(entries, low + half) >> 11 <= code {
                        low += half;
                    }
                    count -= half;
                }
                (u32_at(entries, low) & 0x7FF) as usize
            }
            Self::Trie { pages, blocks, leaves, log_bits } => {
                // The first page is always stored first, which saves two-byte characters a load.
                let page =
                    if code < 0x1000 { 0 } else { u8_at(pages, (code >> 12) as usize) as usize };
                let leaf = u16_at(blocks, page * 64 + (code >> 6 & 63) as usize);
                let bit = (leaf as u32 * 64 + (code & 63)) << log_bits;
                (u8_at(leaves, (bit / 8) as usize) >> (bit % 8)) as usize
                    & ((1 << (1 << log_bits)) - 1)
            }
        }
    }
}
