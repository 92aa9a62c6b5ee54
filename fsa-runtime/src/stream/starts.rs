//! Where a searching stream's match began, from one small DFA that is run from every start.
//!
//! A searching DFA has a state for each way in which matches can overlap, and a row for each state. The DFA of one start
//! is little more than a trie. The planner knows how many starts can be in different places at once, and each of those
//! has a slot. Of two in one place the older is kept, since it is the leftmost.

use super::{Completion, Count, Kept};
use crate::format::table_format;
use crate::room::put;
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
        /// A slot has a thread's address in its low bits, then its count, and then its arm.
        pub address_bits: u32,
        pub count_bits: u32,
    }
}

/// The smallest number that a thread fits in.
pub trait Slot: Copy + Into<u64> {
    const DEAD: Self;

    fn of(bits: u64) -> Self;
}

macro_rules! slots {
    ($($integer:ty)*) => {$(
        impl Slot for $integer {
            const DEAD: Self = 0;

            #[inline(always)]
            fn of(bits: u64) -> Self { bits as Self }
        }
    )*};
}

slots!(u8 u16 u32 u64);

/// The starts that are alive, with the oldest first, and then a dead one.
///
/// A match leaves the last slot free, which then holds it: a dead thread with its arm, a count of one if it is late, and its age.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Slots<S, const SLOTS: usize, const BEHIND: usize> {
    threads: [S; SLOTS],
    /// The last byte, if the code looks behind.
    behind: [Option<u8>; BEHIND],
}

impl<S: Slot, const SLOTS: usize, const BEHIND: usize> Slots<S, SLOTS, BEHIND> {
    pub const EMPTY: Self = Self { threads: [S::DEAD; SLOTS], behind: [None; BEHIND] };
}

impl Starts<'_> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn packed<S: Slot>(&self, Thread { address, arm, count }: Thread) -> S {
        S::of(
            (u64::from(arm).wrapping_shl(self.count_bits) | u64::from(count))
                .wrapping_shl(self.address_bits)
                | u64::from(address),
        )
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn thread(&self, slot: impl Slot) -> Thread {
        let (bits, low) =
            (slot.into(), |bits: u64, count: u32| bits & !u64::MAX.wrapping_shl(count));
        let rest = bits.wrapping_shr(self.address_bits);
        Thread {
            address: low(bits, self.address_bits) as u16,
            count: low(rest, self.count_bits) as u8,
            arm: rest.wrapping_shr(self.count_bits) as u16,
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn push<S: Slot, C: Count, const BYTES: usize, const SLOTS: usize, const BEHIND: usize>(
        &self,
        slots: &mut Slots<S, SLOTS, BEHIND>,
        kept: &mut Kept<C, BYTES, SLOTS>,
        byte: u8,
    ) -> Option<Completion> {
        kept.store(byte);
        let before = if self.looks_ahead { self.ending(slots, kept, byte.into()) } else { None };
        let mut start = Thread::START;
        if let Some(behind) = slots.behind.first_mut().filter(|_| self.looks_behind) {
            let behind = behind.replace(byte).map_or(Code::NO_BYTE, usize::from);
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
            let (mut thread, age) = match slots.threads.get(slot).map(|&slot| self.thread(slot)) {
                Some(thread) if !thread.is_dead() => (thread, kept.ages[slot].next()),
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
                let is_new = slots
                    .threads
                    .iter()
                    .take(alive)
                    .all(|&older| self.thread(older).place() != thread.place());
                if is_new && alive < SLOTS {
                    (slots.threads[alive], kept.ages[alive]) = (self.packed(thread), age);
                    alive += 1;
                }
            }
            if age == C::of(1) {
                break before.map(|late| Completion {
                    age: C::of(late.age).next().get(),
                    is_late: true,
                    ..late
                });
            }
            slot += 1;
        };
        if alive < SLOTS {
            slots.threads[alive] = S::DEAD;
            put(&mut kept.ages, SLOTS - 1, C::of(found.map_or(0, |found| found.age)));
        }
        if let Some(Completion { arm, is_late, .. }) = found {
            put(
                &mut slots.threads,
                SLOTS - 1,
                self.packed(Thread { address: 0, arm: arm.0, count: is_late.into() }),
            );
        }
        found
    }

    /// The match that the last byte has completed.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn latest<
        S: Slot,
        C: Count,
        const BYTES: usize,
        const SLOTS: usize,
        const BEHIND: usize,
    >(
        &self,
        slots: &Slots<S, SLOTS, BEHIND>,
        kept: &Kept<C, BYTES, SLOTS>,
    ) -> Option<Completion> {
        let (thread, age) = (self.thread(*slots.threads.last()?), kept.ages.last()?.get());
        (age > 0 && thread.is_dead()).then_some(Completion {
            arm: thread.arm(),
            age,
            is_late: self.looks_ahead && thread.count > 0,
        })
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn is_dead<S: Slot, K, const SLOTS: usize, const BEHIND: usize>(
        &self,
        slots: &Slots<S, SLOTS, BEHIND>,
        _: &K,
    ) -> bool {
        let has_begun = slots.behind.first().is_some_and(Option::is_some);
        self.is_anchored
            && has_begun
            && slots.threads.first().is_none_or(|&oldest| self.thread(oldest).is_dead())
    }

    /// The match that holds at the end of the input.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn finish<
        S: Slot,
        C: Count,
        const BYTES: usize,
        const SLOTS: usize,
        const BEHIND: usize,
    >(
        &self,
        slots: &Slots<S, SLOTS, BEHIND>,
        kept: &Kept<C, BYTES, SLOTS>,
    ) -> Option<Completion> {
        self.looks_ahead.then(|| self.ending(slots, kept, Code::NO_BYTE))?
    }

    /// The oldest match that ends before `symbol`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn ending<S: Slot, C: Count, const BYTES: usize, const SLOTS: usize, const BEHIND: usize>(
        &self,
        slots: &Slots<S, SLOTS, BEHIND>,
        kept: &Kept<C, BYTES, SLOTS>,
        symbol: usize,
    ) -> Option<Completion> {
        let alive = slots
            .threads
            .iter()
            .map(|&slot| self.thread(slot))
            .take_while(|thread| !thread.is_dead());
        alive.zip(&kept.ages).find_map(|(mut thread, age)| {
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
