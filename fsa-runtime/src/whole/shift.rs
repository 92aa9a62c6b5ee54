//! Up to ten states: each byte's transitions fit in one word, and a step is one shift.

use super::stepper::unrolled;
use crate::blob::Reader;
use crate::dfa::State;

/// A state is held as the offset of its field, which holds the offset of the next.
const FIELD_BITS: u64 = 6;

#[derive(Clone, Copy)]
pub(super) struct ShiftRows<'a>(&'a [[u8; 8]; 256]);

impl<'a> ShiftRows<'a> {
    pub(super) const fn read(reader: &mut Reader<'a>) -> Option<Self> {
        match reader.records().first_chunk() {
            Some(rows) => Some(Self(rows)),
            None => None,
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    const fn next(self, offset: u64, byte: u8) -> u64 {
        u64::from_le_bytes(self.0[byte as usize]).wrapping_shr(offset as u32)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) const fn step_through(self, state: State, mut input: &[u8]) -> State {
        let mut offset = state.0 as u64 * FIELD_BITS;
        while let Some((block, rest)) = input.split_first_chunk::<8>() {
            unrolled!(index in [0 1 2 3 4 5 6 7] { offset = self.next(offset, block[index]) });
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
