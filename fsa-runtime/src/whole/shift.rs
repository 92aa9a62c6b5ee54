//! Up to ten states: each byte's transitions fit in one word, and a step is one shift.
//!
//! A state is held as the offset of its field, which holds the offset of the next (Vognsen,
//! "Shift-based DFAs"). The load does not depend on the state, so a step takes one cycle.

use crate::cells::unrolled;
use crate::dfa::State;
use crate::format::table_format;

/// The bits that a shift of a word looks at.
const FIELD_BITS: u64 = 6;

table_format! {
    pub struct ShiftRows<'a> {
        pub rows: &'a [[u8; 8]; 256],
    }
}

impl ShiftRows<'_> {
    /// With the dead state.
    pub const MOST_STATES: usize = (u64::BITS as u64 / FIELD_BITS) as usize;

    /// The row of a byte on which each state in turn goes to one of `targets`.
    pub fn row(targets: impl Iterator<Item = usize>) -> [u8; 8] {
        let field = |(state, target)| (target as u64 * FIELD_BITS) << (state as u64 * FIELD_BITS);
        targets.enumerate().map(field).sum::<u64>().to_le_bytes()
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    const fn next(self, offset: u64, byte: u8) -> u64 {
        u64::from_le_bytes(self.rows[byte as usize]).wrapping_shr(offset as u32)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) const fn step_through(self, state: State, mut input: &[u8]) -> State {
        let mut offset = state.0 as u64 * FIELD_BITS;
        // The rows of a longer block would take registers that every call must then save.
        while let Some((block, rest)) = input.split_first_chunk::<4>() {
            unrolled!(index in [0 1 2 3] { offset = self.next(offset, block[index]) });
            if offset & 63 == 0 {
                return State::DEAD;
            }
            input = rest;
        }
        while let [byte, rest @ ..] = input {
            offset = self.next(offset, *byte);
            input = rest;
        }
        State(((offset & 63) / FIELD_BITS) as usize)
    }
}
