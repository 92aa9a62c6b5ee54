//! The groups of a span that is known to match, with no automaton.
//!
//! In `CSQ: (\d+),(\d+)\r\n` the first group starts at byte 5 and ends with the digits, the second starts one byte later,
//! and it ends two bytes before the match does. Most patterns of a protocol are like that: each part has one length, or
//! has no byte with which the rest can start. A few moves then find every tag.

use crate::cells::tail;
use crate::format::table_format;
use crate::room::put;
use crate::scan::{Arm, Miss};

table_format! {
    pub struct Delimited<'a> {
        /// Each has a [`Stage`], two operands, and the tag that takes the offset after it.
        pub stages: &'a [[u8; 4]],
    }
}

/// How a stage moves. A range of bytes is its first and its extent, and may wrap around.
#[derive(Clone, Copy)]
pub enum Stage {
    /// Over as many bytes as the operands say.
    Forward,
    /// Over the bytes in their range.
    Run,
    /// To that many bytes before the end.
    FromEnd,
    /// Unless the next byte is in their range, over as many stages as the tag says.
    Optional,
}

impl Delimited<'_> {
    /// The tag of a stage that sets none.
    pub const NO_TAG: u8 = u8::MAX;

    /// `input[start..end]` is a match.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn groups(
        &self,
        input: &[u8],
        start: usize,
        end: usize,
        tags: &mut [usize],
    ) -> Result<Arm, Miss> {
        run(self.stages, input.get(..end).unwrap_or(&[]), start, tags);
        Ok(Arm(0))
    }
}

#[inline(never)]
fn run(mut stages: &[[u8; 4]], input: &[u8], mut at: usize, tags: &mut [usize]) {
    while let [[stage, low, high, tag], ref rest @ ..] = *stages {
        let (count, from) = (usize::from(u16::from_le_bytes([low, high])), at);
        stages = rest;
        if stage == Stage::Forward as u8 {
            at = at.wrapping_add(count);
        } else if stage == Stage::FromEnd as u8 {
            at = input.len().wrapping_sub(count);
        } else {
            while at < input.len() && input[at].wrapping_sub(low) <= high {
                at += 1;
            }
        }
        if stage != Stage::Optional as u8 {
            put(tags, tag.into(), at);
        } else if core::mem::replace(&mut at, from) == from {
            stages = tail(rest, tag.into());
        }
    }
}
