//! The position of an iterator.

use super::Memory;
use crate::alphabet::boundary_from;
use crate::api::{Error, unmatched};
use crate::scan::{Found, Miss};

/// What an iterator steps over when it cannot match.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Unit {
    Byte,
    Character,
}

impl Unit {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn after(self, input: &[u8], at: usize) -> usize {
        if self == Self::Byte { at + 1 } else { boundary_from(input, at + 1) }
    }
}

/// Each method takes `find(at, memory)`, the first match from `at`.
#[derive(Clone)]
pub struct Cursor<const WORDS: usize> {
    at: usize,
    after_match: bool,
    memory: Memory<WORDS>,
}

impl<const WORDS: usize> Cursor<WORDS> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub const fn start() -> Self {
        Self { at: 0, after_match: false, memory: Memory::fresh() }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn next_match(
        &mut self,
        input: &[u8],
        unit: Unit,
        mut find: impl FnMut(usize, &mut Memory<WORDS>) -> Result<Found, Miss>,
    ) -> Option<Found> {
        while self.at <= input.len() {
            match find(self.at, &mut self.memory) {
                // As in `regex`, an empty match may not touch the end of the match before it.
                Ok(found) if found.end == self.at && self.after_match => {
                    (self.at, self.after_match) = (unit.after(input, self.at), false);
                }
                Ok(found) => {
                    (self.at, self.after_match) = (found.end, true);
                    return Some(found);
                }
                Err(_) => self.at = usize::MAX,
            }
        }
        None
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn next_token(
        &mut self,
        input: &[u8],
        unit: Unit,
        find: impl FnOnce(usize, &mut Memory<WORDS>) -> Result<Found, Miss>,
    ) -> Option<Result<Found, Error>> {
        let start = self.at;
        if start >= input.len() {
            return None;
        }
        Some(match find(start, &mut self.memory) {
            Ok(found) => {
                self.at = found.end;
                Ok(found)
            }
            Err(_) => {
                self.at = unit.after(input, start);
                Err(unmatched(start..self.at))
            }
        })
    }
}
