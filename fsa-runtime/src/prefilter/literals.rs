//! A search for a few strings, which needs no automaton: comparing them at a hit gives the match.

use super::Finder;
use super::words::{MaskedWord, word_at};
use crate::format::table_format;
use crate::scan::{Arm, Found, Miss};
use crate::search::Memory;

table_format! {
    pub struct LiteralFinder<'a> {
        pub finder: Finder<'a>,
        /// If the finder has compared all of the only string: its length. Otherwise zero.
        pub length: usize,
        /// In order of priority.
        pub literals: &'a [[u8; Literal::SIZE]],
        /// The words of each in turn.
        pub words: &'a [[u8; MaskedWord::SIZE]],
    }
}

#[derive(Clone, Copy)]
pub struct Literal {
    pub length: u8,
    pub arm: u8,
}

impl Literal {
    pub const SIZE: usize = 2;

    pub fn to_bytes(self) -> [u8; Self::SIZE] {
        [self.length, self.arm]
    }
}

impl LiteralFinder<'_> {
    /// The first match.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn first(&self, input: &[u8]) -> Result<Found, Miss> {
        self.find(input, 0)
    }

    /// The first match from `from`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn next<const MEMORY: usize>(
        &self,
        input: &[u8],
        from: usize,
        _: &mut Memory<MEMORY>,
    ) -> Result<Found, Miss> {
        self.find(input, from)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn find(&self, input: &[u8], mut from: usize) -> Result<Found, Miss> {
        while let Some(hit) = self.finder.find(input, from) {
            if self.length > 0 {
                return Ok(Found::new(hit.start, hit.start + self.length, Arm(0)));
            }
            if let Some(found) = self.at(input, hit.start) {
                return Ok(found);
            }
            from = hit.start + 1;
        }
        Err(Miss(input.len()))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn at(&self, input: &[u8], start: usize) -> Option<Found> {
        let (first, mut words) = (word_at(input, start), self.words);
        for &[length, arm] in self.literals {
            let (length, own) = (usize::from(length), words);
            let (own, rest) = own.split_at_checked(length.div_ceil(MaskedWord::BYTES))?;
            let fits = |(index, word): (usize, &[u8; MaskedWord::SIZE])| {
                let text = if index == 0 {
                    first
                } else {
                    word_at(input, start + index * MaskedWord::BYTES)
                };
                MaskedWord::from_bytes(word).faults(text) == 0
            };
            if (0..own.len()).zip(own).all(fits) && length <= input.len() - start {
                return Some(Found::new(start, start + length, Arm(arm.into())));
            }
            words = rest;
        }
        None
    }
}
