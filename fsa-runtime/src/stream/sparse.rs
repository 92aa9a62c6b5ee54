//! Where a searching stream's match began, from one small DFA that is run from every start.
//!
//! A searching DFA has a state for each way in which matches can overlap, and a row for each state. The DFA of one start
//! is little more than a trie, and is written here as a string: a state is an offset, and where it has one way on, that is
//! just the byte. The planner knows how many starts can be in different states at once, and each of those has a slot.

use super::{Completion, Count, Kept};
use crate::cells::u8_at;
use crate::format::table_format;
use crate::scan::Arm;

table_format! {
    /// A state is any number of [`Self::EDGE`]s, and then an ASCII byte that leads to the next offset, or [`Self::END`].
    /// A state that accepts is [`Self::ACCEPT`] plus its arm. Offset zero is dead, and offset one is the start.
    pub struct SparseStarts<'a> {
        pub states: &'a [u8],
    }
}

impl SparseStarts<'_> {
    /// Then a range, as its first byte and its extent, and a target.
    pub const EDGE: u8 = 0x80;
    pub const END: u8 = 0x81;
    pub const ACCEPT: u8 = 0x82;

    /// `slots` has the states of the starts that are alive, with the oldest first, and then zeros.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn push<C: Count, const BYTES: usize, const SLOTS: usize>(
        &self,
        slots: &mut [u8; SLOTS],
        kept: &mut Kept<C, BYTES, SLOTS>,
        byte: u8,
    ) -> Option<Completion> {
        kept.store(byte);
        let mut slot = 0;
        loop {
            let (state, age) = match slots.get_mut(slot) {
                Some(state) if *state != 0 => (core::mem::take(state), kept.ages[slot].next()),
                _ => (1, C::of(1)),
            };
            let next = self.next(state, byte);
            if let Some(arm) = u8_at(self.states, next.into()).checked_sub(Self::ACCEPT) {
                *slots = [0; SLOTS];
                return Some(Completion { arm: Arm(arm.into()), age: age.get(), is_late: false });
            }
            // The slots up to this one have been emptied, or hold older starts.
            let mut place = 0;
            while next != 0 && place < SLOTS && slots[place] != next {
                if slots[place] == 0 {
                    (slots[place], kept.ages[place]) = (next, age);
                    break;
                }
                place += 1;
            }
            if age == C::of(1) {
                return None;
            }
            slot += 1;
        }
    }

    #[inline(never)]
    fn next(&self, state: u8, byte: u8) -> u8 {
        let mut at = usize::from(state);
        while let Some(&[Self::EDGE, first, extent, target]) =
            self.states.get(at..).and_then(<[u8]>::first_chunk)
        {
            if byte.wrapping_sub(first) <= extent {
                return target;
            }
            at += 4;
        }
        if byte.is_ascii() && u8_at(self.states, at) == byte { (at + 1) as u8 } else { 0 }
    }
}
