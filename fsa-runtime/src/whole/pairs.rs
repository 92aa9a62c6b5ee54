//! Few classes: a table with a column for each pair of them takes two bytes in one step.
//!
//! That halves the chain of dependent loads, which is all that a short input waits for.

use crate::cells::u8_at;
use crate::dfa::State;
use crate::format::table_format;

table_format! {
    pub struct PairColumns<'a> {
        /// The offset of a pair's column is the sum of an entry from each of these.
        pub by_first: &'a [[u8; 2]; 256],
        pub by_second: &'a [[u8; 2]; 256],
        pub targets: &'a [u8],
    }
}

impl PairColumns<'_> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) const fn step_through(self, mut state: State, mut pairs: &[[u8; 2]]) -> State {
        while let [[first, second], rest @ ..] = pairs {
            let column = u16::from_le_bytes(self.by_first[*first as usize]) as usize
                + u16::from_le_bytes(self.by_second[*second as usize]) as usize;
            state = State(u8_at(self.targets, column + state.0) as usize);
            pairs = rest;
        }
        state
    }
}
