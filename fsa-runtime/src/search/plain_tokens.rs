//! The tokens that need no automaton: one byte, and then any run of one set.
//!
//! Marks, names, blanks and whole numbers are most of any text, and each keeps a DFA in the one state that its first
//! byte leads to. A row for that state says of each byte whether the token goes on, ends, or leaves the state. This
//! loop is small enough to inline into the caller's, and has no jump through a table. Whatever leaves its state, or
//! reaches the end of the input, goes to the whole DFA in a function of its own. That reads the run again, but only
//! once, since the token is at least as long.

use crate::format::table_format;
use crate::instrument::{InstructionSet, ran};
use crate::scan::{Arm, Brief, Found, Miss};
use crate::vector::Run;

table_format! {
    pub struct PlainTokens<'a> {
        /// For each first byte: an arm in two bytes, a row, and a [`Stride`].
        pub firsts: &'a [[u8; 4]; 0x100],
        /// A [`Sequel`] for each byte.
        pub rows: &'a [[u8; 0x100]],
        /// The run of the state that the most bytes lead to, or nothing.
        pub names: &'a [[u8; Run::SIZE]],
    }
}

/// How the rest of a token is read.
#[derive(Clone, Copy)]
pub enum Stride {
    ByDfa,
    ByBytes,
    /// Names vary too much in length for the end of a loop to be predicted.
    ByVectors,
}

/// What a byte does to the token before it.
#[derive(Clone, Copy)]
pub enum Sequel {
    Ends,
    Extends,
    Leaves,
}

impl PlainTokens<'_> {
    /// The token at `from`. `rest` finds any token.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn token<Scratch>(
        &self,
        input: &[u8],
        from: usize,
        scratch: &mut Scratch,
        rest: impl FnOnce(&[u8], usize, &mut Scratch) -> Result<Found, Miss>,
    ) -> Result<Found, Miss> {
        #[inline(never)]
        fn apart<Scratch>(
            input: &[u8],
            from: usize,
            scratch: &mut Scratch,
            rest: impl FnOnce(&[u8], usize, &mut Scratch) -> Result<Found, Miss>,
        ) -> Brief {
            Brief::of(rest(input, from, scratch))
        }
        match self.plain(input, from) {
            Some(found) => Ok(found),
            None => apart(input, from, scratch, rest).outcome(from),
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn plain(&self, input: &[u8], from: usize) -> Option<Found> {
        let [low, high, row, stride] = self.firsts[usize::from(*input.get(from)?)];
        let mut end = from + 1;
        if stride == Stride::ByDfa as u8 {
            return None;
        }
        if let [names] = self.names
            && stride == Stride::ByVectors as u8
        {
            end = Run(names).skip(input, end);
        }
        let row = self.rows.get(usize::from(row))?;
        loop {
            match row[usize::from(*input.get(end)?)] {
                sequel if sequel == Sequel::Ends as u8 => break,
                sequel if sequel == Sequel::Extends as u8 => end += 1,
                _ => return None,
            }
        }
        ran("plain tokens", InstructionSet::Scalar);
        Some(Found::new(from, end, Arm(u16::from_le_bytes([low, high]))))
    }
}
