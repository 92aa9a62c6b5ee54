//! A small number for each character outside ASCII.
//!
//! For speed it is a trie in which equal blocks and leaves are stored once (the "multistage table"
//! of the Unicode Standard, chapter 5). For size it is a binary search of ranges, if that is smaller.

use crate::cells::{u8_at, u16_at, u32_at};
use crate::format::table_format;

table_format! {
    pub enum UnicodeMap<'a> {
        /// Zero for every character.
        Uniform,
        /// Sorted values of [`UnicodeMap::range`].
        Ranges(entries: &'a [[u8; 4]]),
        Trie(trie: Trie<'a>),
    }
}

table_format! {
    /// A character's high bits pick a block, its middle bits a leaf, and its low bits a value.
    pub struct Trie<'a> {
        pub pages: &'a [u8],
        pub blocks: &'a [[u8; 2]],
        pub leaves: &'a [u8],
        /// A value in `leaves` has `1 << log_bits` bits.
        pub log_bits: usize,
    }
}

impl Trie<'_> {
    /// The entries of a block, and of a leaf.
    pub const FAN_OUT: u32 = 64;
    /// The characters under one block.
    pub const PAGE: u32 = Self::FAN_OUT * Self::FAN_OUT;

    #[cfg_attr(not(debug_assertions), inline(always))]
    const fn get(&self, code: u32) -> usize {
        // The first page is always stored first, which saves two-byte characters a load.
        let page =
            if code < Self::PAGE { 0 } else { u8_at(self.pages, (code / Self::PAGE) as usize) };
        let entry = page as u32 * Self::FAN_OUT + code / Self::FAN_OUT % Self::FAN_OUT;
        let leaf = u16_at(self.blocks, entry as usize) as u32;
        let bit = (leaf * Self::FAN_OUT + code % Self::FAN_OUT) << self.log_bits;
        (u8_at(self.leaves, (bit / 8) as usize) >> (bit % 8)) as usize
            & ((1 << (1 << self.log_bits)) - 1)
    }
}

impl UnicodeMap<'_> {
    /// What a character's 21 bits leave of a word.
    const VALUE_BITS: u32 = 11;

    /// The entry for the characters from `first` on.
    pub const fn range(first: u32, value: usize) -> [u8; 4] {
        (first << Self::VALUE_BITS | value as u32).to_le_bytes()
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) const fn get(&self, code: u32) -> usize {
        match self {
            Self::Uniform => 0,
            Self::Ranges(entries) => {
                let (mut low, mut count) = (0, entries.len());
                while count > 1 {
                    let half = count / 2;
                    if u32_at(entries, low + half) >> Self::VALUE_BITS <= code {
                        low += half;
                    }
                    count -= half;
                }
                (u32_at(entries, low) % (1 << Self::VALUE_BITS)) as usize
            }
            Self::Trie(trie) => trie.get(code),
        }
    }
}
