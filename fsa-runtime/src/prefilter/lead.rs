//! How far before its factor a match can start.
//!
//! The next match may use a later hit than the one just found. But then this hit lies inside that
//! match's lead, so in either case the text from the start to the hit is a prefix of a lead. A lead is
//! therefore loosened to a row of optional parts: `\w+\s{1,3}` becomes `\w*\s{0,3}`. Taking as much as
//! each part allows, from the last to the first, reaches the earliest start of any such string.

use crate::alphabet::is_continuation;
use crate::cells::u8_at;
use crate::format::table_format;
use crate::target::IS_SMALL;
use crate::tuning::SHORT_WALK;
use crate::vector::{ByteSet, skip_back};

/// Most firmware has no vectors to call.
const PATIENCE: usize = if IS_SMALL { usize::MAX } else { SHORT_WALK };

table_format! {
    pub struct Leads<'a> {
        /// The fewest bytes in any lead.
        pub shortest: usize,
        /// The parts of each lead, last part first. There are none if every lead has `shortest` bytes.
        pub parts: &'a [[u8; LeadPart::SIZE]],
    }
}

#[derive(Clone, Copy)]
pub struct LeadPart<'a> {
    pub set: &'a [u8; ByteSet::SIZE],
    /// How many symbols it takes, or [`Self::UNBOUNDED`].
    pub most: u16,
    /// Whether those are characters, whose continuation bytes do not count.
    pub counts_characters: bool,
    pub starts_lead: bool,
}

impl<'a> LeadPart<'a> {
    pub const SIZE: usize = ByteSet::SIZE + 4;
    pub const UNBOUNDED: u16 = u16::MAX;

    pub fn to_bytes(self) -> [u8; LeadPart::SIZE] {
        let [low, high] = self.most.to_le_bytes();
        let rest = [low, high, self.counts_characters.into(), self.starts_lead.into()];
        core::array::from_fn(|at| {
            at.checked_sub(ByteSet::SIZE).map_or_else(|| self.set[at], |at| rest[at])
        })
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn from_bytes(
        [set @ .., low, high, counts_characters, starts_lead]: &'a [u8; LeadPart::SIZE],
    ) -> Self {
        Self {
            set,
            most: u16::from_le_bytes([*low, *high]),
            counts_characters: *counts_characters != 0,
            starts_lead: *starts_lead != 0,
        }
    }

    /// The earliest offset, not before `floor`, from which this part covers the text up to `at`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn walk(self, input: &[u8], floor: usize, mut at: usize) -> usize {
        if self.most == Self::UNBOUNDED && *self.set == [u8::MAX; ByteSet::SIZE] {
            return floor;
        }
        let set = ByteSet::new(self.set);
        let is_unbounded = self.most == Self::UNBOUNDED;
        let mut left = if is_unbounded { PATIENCE } else { self.most.into() };
        while at > floor && left > 0 {
            let byte = u8_at(input, at - 1);
            if !set.contains(byte) {
                return at;
            }
            left -= usize::from(!(self.counts_characters && is_continuation(byte)));
            at -= 1;
        }
        if is_unbounded && !IS_SMALL && at > floor {
            return floor + skip_back(set, input.get(floor..at).unwrap_or(&[]));
        }
        at
    }
}

impl Leads<'_> {
    /// `hit` is at least `shortest` past `floor`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn earliest_start(&self, input: &[u8], floor: usize, hit: usize) -> usize {
        match self.parts {
            [] => hit - self.shortest,
            [only] => LeadPart::from_bytes(only).walk(input, floor, hit),
            several => walk_all(several, input, floor, hit),
        }
    }
}

#[inline(never)]
fn walk_all(parts: &[[u8; LeadPart::SIZE]], input: &[u8], floor: usize, hit: usize) -> usize {
    let (mut earliest, mut at) = (hit, hit);
    for part in parts {
        let part = LeadPart::from_bytes(part);
        at = part.walk(input, floor, at);
        earliest = earliest.min(at);
        at = if part.starts_lead { hit } else { at };
    }
    earliest
}
