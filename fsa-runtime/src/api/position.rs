//! The step that iterators and cursors share: find a match from an offset, and move past it.

use super::{Error, bytes_mismatch, text_mismatch, unmatched};
use crate::alphabet::{boundary_before, boundary_from};
use crate::scan::{Arm, Found, Miss};
use crate::search::MatcherId;

/// What a lexer steps over when it cannot match.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Unit {
    Byte,
    Character,
}

impl Unit {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn mismatch(self, input: &[u8], miss: Miss) -> Error {
        if self == Self::Byte { bytes_mismatch(input, miss) } else { text_mismatch(input, miss) }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn before(self, input: &[u8], at: usize) -> usize {
        if self == Self::Byte { at } else { boundary_before(input, at) }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn after(self, input: &[u8], at: usize) -> usize {
        if self == Self::Byte { at + 1 } else { boundary_from(input, at + 1) }
    }
}

/// Each method takes `find(at)`, the first match from `at`.
#[derive(Clone, Copy)]
pub struct Position {
    pub at: usize,
    /// The search whose match ended here.
    pub(crate) after: MatcherId,
}

impl Position {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub const fn at(at: usize) -> Self {
        Self { at, after: MatcherId::NOBODY }
    }

    /// After a miss it is past the end of the input.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn next_match(
        &mut self,
        input: &[u8],
        unit: Unit,
        matcher: MatcherId,
        mut find: impl FnMut(usize) -> Result<Found, Miss>,
    ) -> Result<Found, Miss> {
        let mut miss = Miss(input.len());
        while self.at <= input.len() {
            match find(self.at) {
                // As in `regex`, an empty match may not touch the end of the match before it.
                Ok(found) if found.end == self.at && self.after == matcher => {
                    *self = Self::at(unit.after(input, self.at));
                }
                Ok(found) => {
                    *self = Self { at: found.end, after: matcher };
                    return Ok(found);
                }
                Err(last) => (self.at, miss) = (usize::MAX, last),
            }
        }
        Err(miss)
    }

    /// The text up to the next match, or to the end.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn next_piece(
        &mut self,
        input: &[u8],
        unit: Unit,
        find: impl FnMut(usize) -> Result<Found, Miss>,
    ) -> Option<Found> {
        let start = Some(self.at).filter(|&at| at <= input.len())?;
        let end = self
            .next_match(input, unit, MatcherId::SOLE, find)
            .map_or(input.len(), |found| found.start);
        Some(Found::new(start, end, Arm(0)))
    }

    /// `None` at the end. A symbol that starts no token is an error, and is stepped over.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn next_token(
        &mut self,
        input: &[u8],
        unit: Unit,
        find: impl FnOnce(usize) -> Result<Found, Miss>,
    ) -> Option<Result<Found, Error>> {
        let start = self.at;
        if start >= input.len() {
            return None;
        }
        Some(match find(start) {
            Ok(found) => {
                self.at = found.end;
                Ok(found)
            }
            Err(miss) => {
                self.at = unit.after(input, start);
                Err(unmatched(start..self.at).reaching(unit.before(input, miss.0)))
            }
        })
    }
}
