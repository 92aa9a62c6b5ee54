//! Few classes: a table with a column for each pair of them takes two bytes in one step.

use crate::blob::{Reader, u8_at};
use crate::dfa::State;

#[derive(Clone, Copy)]
pub(super) struct PairColumns<'a> {
    /// The offset of a pair's column is the sum of an entry from each of these.
    by_first: &'a [[u8; 2]; 256],
    by_second: &'a [[u8; 2]; 256],
    targets: &'a [u8],
}

impl<'a> PairColumns<'a> {
    pub(super) const fn read(reader: &mut Reader<'a>) -> Option<Self> {
        match reader.records().as_chunks().0 {
            [by_first, by_second] => Some(Self { by_first, by_second, targets: reader.section() }),
            _ => None,
        }
    }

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
