//! A search whose every match ends with the input, as those of `\.[a-z]+$` do. The reversed automaton
//! reads back from there, and never sees the text before the match.

use super::{Resume, Scratch};
use crate::alphabet::Alphabet;
use crate::dfa::Reverse;
use crate::format::table_format;
use crate::scan::{Found, Miss};

table_format! {
    pub struct FromEnd<'a> {
        pub alphabet: Alphabet<'a>,
        pub reverse: Reverse<'a>,
    }
}

impl FromEnd<'_> {
    /// The first match.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub const fn first(&self, input: &[u8]) -> Result<Found, Miss> {
        self.find(input, 0)
    }

    /// The first match from `from`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn next<const MEMORY: usize, const RECALL: usize>(
        &self,
        input: &[u8],
        Resume { from, .. }: Resume,
        _: &mut Scratch<MEMORY, RECALL>,
    ) -> Result<Found, Miss> {
        self.find(input, from)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    const fn find(&self, input: &[u8], from: usize) -> Result<Found, Miss> {
        let end = input.len();
        match self.reverse.start(&self.alphabet, input, from, end) {
            Some((start, arm)) => Ok(Found::new(start, end, arm)),
            None => Err(Miss(end)),
        }
    }
}
