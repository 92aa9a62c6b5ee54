//! What keeps a look with a loop linear, however often it is asked.
//!
//! `a(?=[^;]*;)` reads to the `;` for every `a`. But two runs of a DFA that meet in one state at one offset have one
//! answer. A *recall* holds, for one offset, the answer of each state that is known to have one there, and moves with
//! the runs:
//!
//! - A step in the look's direction hands each state's answer on to its target.
//! - A step against it gives each state the answer of its target. That is how answers become known.
//!
//! A question moves the recall to its offset, and then reads on with it until its own state has an answer. So after
//! one run to the `;`, the way back leaves the answer for every later `a`. A run reads a state at an offset only
//! if no remembered run has, so the steps are linear in those of the engine that asks. This is the idea of Hopcroft and
//! Ullman's lemma on two-way automata ("An approach to a unified theory of automata", 1967), with a byte for each state.
//!
//! A step takes time for every state of the look, so the recall is left alone until plain runs have had their share.

use super::{Asker, Look, Looks, State};
use crate::cells::u8_at;
use crate::room::put;
use crate::tuning::FREE_LOOKS;

/// The bits of a state's answer. The high half of its byte is for the next offset.
const KNOWN: u8 = 1;
const MATCHES: u8 = 2;
const OPEN: u8 = 4;
const HALF: u32 = 4;

impl Looks<'_> {
    /// A recall opens with a count of bytes read, and each look's part with its offset. Each has this many bytes.
    pub const NUMBER: usize = size_of::<u64>();
}

/// One look's part of a recall.
#[derive(Clone, Copy)]
struct Part {
    /// Where its answers start.
    place: usize,
    first_state: usize,
    states: usize,
    is_behind: bool,
}

impl<const DEPTH: usize, const RECALL: usize> Asker<'_, DEPTH, RECALL> {
    pub(super) const fn ask_far<const INNER: usize>(
        &mut self,
        look: Look,
        input: &[u8],
        at: usize,
    ) -> bool {
        let (looks, spent) = (self.looks, self.number(0));
        if spent / FREE_LOOKS <= input.len() || self.recall.len() < looks.recall {
            let (matches, stop) = self.read::<INNER>(look, input, at);
            self.set_number(0, self.number(0).saturating_add(stop.abs_diff(at)));
            return matches;
        }
        // An engine that reads the bytes of a text may ask inside a character, where no match can pass.
        if looks.table.alphabet.has_characters() && u8_at(input, at) & 0xC0 == 0x80 {
            return false;
        }
        let (header, first_state) = (looks.places.get(look.0), looks.first_states.get(look.0));
        let part = Part {
            place: header + Looks::NUMBER,
            first_state,
            states: looks.first_states.get(look.0 + 1).saturating_sub(first_state),
            is_behind: looks.is_behind(look),
        };
        let mut here = self.number(header);
        while here != at {
            let is_along = (at < here) == part.is_behind;
            here = match self.step::<INNER>(part, input, here, is_along) {
                Some((beyond, knows_any)) if knows_any || !is_along => beyond,
                _ => at,
            };
        }
        let mut state = self.start::<INNER>(look, input, at);
        let answer = loop {
            let answer = self.answer(part, state, input, here);
            if answer & KNOWN != 0 {
                break answer;
            }
            let Some((class, beyond)) = looks.beside(input, here, part.is_behind) else { break 0 };
            self.step::<INNER>(part, input, here, true);
            state = self.settle_own::<INNER>(looks.table.next(state, class), input, beyond);
            here = beyond;
        };
        self.set_number(header, here);
        self.is_open |= answer & OPEN != 0;
        answer & MATCHES != 0
    }

    /// What is known of `state` at `at`, where the recall stands.
    #[inline(always)]
    const fn answer(&self, part: Part, state: State, input: &[u8], at: usize) -> u8 {
        let table = &self.looks.table;
        let (matches, open) = if state.0 <= table.last_accepting {
            (!state.is_dead(), 0)
        } else if part.is_behind && at == 0 {
            (table.end_arm(state).is_some(), 0)
        } else if !part.is_behind && at >= input.len() {
            (table.end_arm(state).is_some(), OPEN)
        } else {
            return u8_at(self.recall, part.place + state.0.wrapping_sub(part.first_state))
                % (1 << HALF);
        };
        KNOWN | open | if matches { MATCHES } else { 0 }
    }

    /// Moves the recall from `here` over one symbol. Gives its new offset, and whether it knows any answer there.
    #[inline(never)]
    const fn step<const INNER: usize>(
        &mut self,
        part: Part,
        input: &[u8],
        here: usize,
        is_along: bool,
    ) -> Option<(usize, bool)> {
        let (looks, was_open) = (self.looks, self.is_open);
        let Some((class, beyond)) = looks.beside(input, here, part.is_behind == is_along) else {
            return None;
        };
        let mut index = 0;
        while index < part.states {
            let own = u8_at(self.recall, part.place + index) % (1 << HALF);
            if !is_along || own != 0 {
                let target = looks.table.next(State(part.first_state + index), class);
                self.is_open = false;
                let target =
                    self.settle_own::<INNER>(target, input, if is_along { beyond } else { here });
                if !is_along {
                    let answer = self.answer(part, target, input, here);
                    let open = if self.is_open && answer != 0 { OPEN } else { 0 };
                    self.note(part.place + index, answer | open);
                } else if target.0 > looks.table.last_accepting {
                    self.note(part.place + target.0.wrapping_sub(part.first_state), own);
                }
            }
            index += 1;
        }
        let mut any = 0;
        while index > 0 {
            index -= 1;
            let answer = u8_at(self.recall, part.place + index) >> HALF;
            put(self.recall, part.place + index, answer);
            any |= answer;
        }
        self.is_open = was_open;
        Some((beyond, any != 0))
    }

    #[inline(always)]
    const fn note(&mut self, place: usize, answer: u8) {
        put(self.recall, place, u8_at(self.recall, place) | answer << HALF);
    }

    #[inline(always)]
    const fn number(&self, place: usize) -> usize {
        match crate::cells::tail(self.recall, place).first_chunk() {
            Some(bytes) => usize::from_ne_bytes(*bytes),
            None => 0,
        }
    }

    #[inline(always)]
    const fn set_number(&mut self, place: usize, number: usize) {
        if let Some((_, rest)) = self.recall.split_at_mut_checked(place)
            && let Some(bytes) = rest.first_chunk_mut()
        {
            *bytes = number.to_ne_bytes();
        }
    }
}
