//! Where a searching stream's match began, from a DFA that keeps its threads apart by their starts.
//!
//! The threads of one start are a *generation*, and each generation has a slot for its age. Entering a state may drop
//! some generations and begin one, and its record says where each slot gets its age from. Most states have no record,
//! since nothing moves. In the DFA's tables, the number of a record stands where an arm would.

use super::{Completion, Count, Kept, Status};
use crate::cells::{tail, u8_at};
use crate::format::table_format;
use crate::scan::Arm;

table_format! {
    pub struct Generations<'a> {
        /// Each has a [`Timing`], an arm in two bytes, and a source for each slot: itself or a later one, or a number
        /// past them all for a new start. The age of a match goes to the first slot.
        pub records: &'a [u8],
    }
}

/// Whether a record completes a match.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Timing {
    NoMatch,
    WithThisByte,
    BeforeThisByte,
}

impl Generations<'_> {
    /// The bytes of a record before its sources.
    pub const HEAD: usize = 3;

    /// After the DFA has stepped over `byte`, to a state of this `status`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn push<C: Count, const BYTES: usize, const AGES: usize>(
        &self,
        kept: &mut Kept<C, BYTES, AGES>,
        byte: u8,
        status: Status,
    ) -> Option<Completion> {
        kept.store(byte);
        let record = status.completed.map(|record| self.record::<AGES>(record));
        let mut slot = 0;
        while slot < AGES {
            let source = record.map_or(slot, |record| u8_at(record, Self::HEAD + slot).into());
            kept.ages[slot] = kept.ages.get(source).map_or(C::ZERO, |&age| age).next();
            slot += 1;
        }
        Self::completion(record?, kept.ages.first()?.get())
    }

    /// The match that holds at the end of the input.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn finish<C: Count, const BYTES: usize, const AGES: usize>(
        &self,
        kept: &Kept<C, BYTES, AGES>,
        status: Status,
    ) -> Option<Completion> {
        let record = self.record::<AGES>(status.at_end?);
        Self::completion(record, kept.ages.get(usize::from(u8_at(record, Self::HEAD)))?.get())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn record<const AGES: usize>(&self, number: Arm) -> &[u8] {
        tail(self.records, usize::from(number.0).wrapping_mul(Self::HEAD + AGES))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn completion(record: &[u8], age: usize) -> Option<Completion> {
        let &[timing, low, high] = record.first_chunk()?;
        let (arm, is_late) =
            (Arm(u16::from_le_bytes([low, high])), timing == Timing::BeforeThisByte as u8);
        if timing == Timing::NoMatch as u8 { None } else { Some(Completion { arm, age, is_late }) }
    }
}
