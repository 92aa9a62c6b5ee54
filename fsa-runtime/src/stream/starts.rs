//! Where a searching stream's match began, from one small DFA that is run from every start.
//!
//! A searching DFA has a state for each way in which matches can overlap, and a row for each state. The DFA of one start
//! is little more than a trie. The planner knows how many starts can be in different places at once, and each of those
//! has a slot. Of two in one place the older is kept, since it is the leftmost.

use super::{Completion, Count, Kept};
use crate::format::table_format;
use crate::sparse::{Code, NoRecords, Stepped, Thread};

table_format! {
    pub struct Starts<'a> {
        /// A sparse DFA. If it `looks_behind`, its first state leads on each byte to the start that follows that byte.
        pub code: &'a [u8],
        pub looks_behind: bool,
        /// Whether a match may need the byte after it.
        pub looks_ahead: bool,
        /// Whether a match can start only with the input.
        pub is_anchored: bool,
    }
}

/// The starts that are alive, with the oldest first, and then dead ones.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Slots<const SLOTS: usize> {
    threads: [Thread; SLOTS],
    /// The last byte, if the code looks behind.
    behind: Option<u8>,
}

impl<const SLOTS: usize> Slots<SLOTS> {
    pub const EMPTY: Self = Self { threads: [Thread::DEAD; SLOTS], behind: None };
}

impl Starts<'_> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn push<C: Count, const BYTES: usize, const SLOTS: usize>(
        &self,
        slots: &mut Slots<SLOTS>,
        kept: &mut Kept<C, BYTES, SLOTS>,
        byte: u8,
    ) -> Option<Completion> {
        kept.store(byte);
        let before = if self.looks_ahead { self.ending(slots, kept, byte.into()) } else { None };
        let mut start = Thread::START;
        if self.looks_behind {
            let behind = slots.behind.replace(byte).map_or(Code::NO_BYTE, usize::from);
            start = if step(&mut start, self.code, behind) == Stepped::Took {
                start
            } else {
                Thread::DEAD
            };
        }
        // A match that is certain waits while an older one may still come.
        let (mut slot, mut alive, mut waits) =
            (if before.is_some() { SLOTS } else { 0 }, 0, before.is_some());
        let found = loop {
            let (mut thread, age) = match slots.threads.get(slot) {
                Some(&thread) if !thread.is_dead() => (thread, kept.ages[slot].next()),
                _ => (start, C::of(1)),
            };
            if step(&mut thread, self.code, byte.into()) == Stepped::Took {
                let op = thread.op(self.code);
                if op == Code::FINAL && !waits {
                    step(&mut thread, self.code, Code::NO_BYTE);
                    alive = 0;
                    break Some(Completion { arm: thread.arm(), age: age.get(), is_late: false });
                }
                waits |= self.looks_ahead && op == Code::MAYBE;
                let is_new =
                    slots.threads.iter().take(alive).all(|older| older.place() != thread.place());
                if is_new && alive < SLOTS {
                    (slots.threads[alive], kept.ages[alive]) = (thread, age);
                    alive += 1;
                }
            }
            if age == C::of(1) {
                break before.map(|late| Completion { age: late.age + 1, is_late: true, ..late });
            }
            slot += 1;
        };
        crate::room::put(&mut slots.threads, alive, Thread::DEAD);
        found
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn is_dead<const SLOTS: usize>(&self, slots: &Slots<SLOTS>) -> bool {
        self.is_anchored
            && slots.behind.is_some()
            && slots.threads.first().is_none_or(|oldest| oldest.is_dead())
    }

    /// The match that holds at the end of the input.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn finish<C: Count, const BYTES: usize, const SLOTS: usize>(
        &self,
        slots: &Slots<SLOTS>,
        kept: &Kept<C, BYTES, SLOTS>,
    ) -> Option<Completion> {
        self.looks_ahead.then(|| self.ending(slots, kept, Code::NO_BYTE))?
    }

    /// The oldest match that ends before `symbol`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn ending<C: Count, const BYTES: usize, const SLOTS: usize>(
        &self,
        slots: &Slots<SLOTS>,
        kept: &Kept<C, BYTES, SLOTS>,
        symbol: usize,
    ) -> Option<Completion> {
        let alive = slots.threads.into_iter().take_while(|thread| !thread.is_dead());
        alive.zip(kept.ages).find_map(|(mut thread, age)| {
            let ends = thread.op(self.code) >= Code::FINAL
                && step(&mut thread, self.code, symbol) == Stepped::Accepted;
            ends.then_some(Completion { arm: thread.arm(), age: age.get(), is_late: false })
        })
    }
}

#[inline(never)]
fn step(thread: &mut Thread, code: &[u8], symbol: usize) -> Stepped {
    thread.step(code, symbol, &mut NoRecords)
}
