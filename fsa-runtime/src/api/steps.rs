//! How a generated function moves a cursor.
//!
//! Each step takes `find(bytes, at, memory)`, the first match from `at`. On a partial input, an open match
//! and a miss at the very end both mean that it is too early to say.

use super::cursor::{CURSOR_RECALL, CURSOR_ROOM, Cursor};
use super::position::Position;
use super::source::Source;
use super::{Error, ErrorKind};
use crate::alphabet::boundary_before;
use crate::cells::tail;
use crate::scan::{Found, Miss};
use crate::search::{MatcherId, Scratch};

pub type CursorScratch = Scratch<CURSOR_ROOM, CURSOR_RECALL>;

/// The bytes before its cursor that a reader keeps unasked.
pub const USUAL_BEHIND: usize = 256;

/// What a matcher may read of a partial input.
#[derive(Clone, Copy, PartialEq)]
pub enum Sight {
    All,
    /// Of bytes, not a last character that is cut off, which a Unicode `\b` would take for no letter.
    WholeCharacters,
}

/// A generated function at work on a cursor.
pub struct Visit {
    matcher: MatcherId,
    sight: Sight,
    /// Of the match whose arm is running, and the cursor's shortfalls before it.
    start: usize,
    shortfalls: usize,
    has_match: bool,
    /// Where a prefix was empty. To skip it and try again there would never end.
    empty_at: Option<usize>,
}

impl Visit {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn new(matcher: MatcherId, sight: Sight) -> Self {
        Self { matcher, sight, start: 0, shortfalls: 0, has_match: false, empty_at: None }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn is_partial<I: ?Sized>(cursor: &Cursor<'_, I>) -> bool {
        cursor.is_partial
    }

    /// Where its source starts in all of the input. The offsets of a visit count from the source.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn origin<I: ?Sized>(cursor: &Cursor<'_, I>) -> usize {
        cursor.origin()
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn offset<I: ?Sized>(cursor: &Cursor<'_, I>) -> usize {
        cursor.position.at
    }

    /// Tells a reader to keep this many bytes before the cursor.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn looks_behind<I: ?Sized>(cursor: &mut Cursor<'_, I>, bytes: usize) {
        #[cfg(feature = "std")]
        {
            cursor.behind = cursor.behind.max(bytes);
        }
        let _ = (cursor, bytes);
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn visible<'a, I: Source + ?Sized>(&self, cursor: &Cursor<'a, I>) -> &'a [u8] {
        let bytes = cursor.source.as_ref();
        if self.sight == Sight::All || !cursor.is_partial {
            return bytes;
        }
        let near = bytes.len().saturating_sub(3);
        let last =
            near + boundary_before(tail(bytes, near), (bytes.len() - near).saturating_sub(1));
        let is_cut =
            str::from_utf8(tail(bytes, last)).is_err_and(|error| error.error_len().is_none());
        bytes.get(..last.max(cursor.position.at)).filter(|_| is_cut).unwrap_or(bytes)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn accept<I: ?Sized>(&mut self, cursor: &mut Cursor<'_, I>, found: Found, position: Position) {
        (cursor.start, cursor.position) = (found.start, position);
        (self.start, self.shortfalls, self.has_match) = (found.start, cursor.shortfalls, true);
    }

    /// The token at the cursor, or `None` at the end.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn token<I: Source + ?Sized>(
        &mut self,
        cursor: &mut Cursor<'_, I>,
        find: impl FnOnce(&[u8], usize, &mut CursorScratch) -> Result<Found, Miss>,
    ) -> Option<Result<Found, Error>> {
        let (bytes, start) = (self.visible(cursor), cursor.position.at);
        let (mut position, scratch) = (Position::at(start), cursor.scratch.lend(self.matcher));
        let token = position.next_token(
            bytes,
            I::UNIT,
            #[cfg_attr(not(debug_assertions), inline(always))]
            |at| find(bytes, at, scratch),
        );
        self.has_match = false;
        let (start, end, is_open) = match token {
            Some(Ok(found)) => (found.start, found.end, found.is_open),
            Some(Err(error)) => (start, position.at, error.reached() >= bytes.len()),
            None if start < cursor.source.as_ref().len() => (start, start, true),
            None => {
                cursor.shortfalls = cursor.shortfalls.wrapping_add(cursor.is_partial.into());
                cursor.start = start;
                return None;
            }
        };
        if is_open && cursor.is_partial {
            return Some(Err(cursor.fall_short(start)));
        }
        self.accept(cursor, Found::new(start, end, crate::scan::Arm(0)), position);
        token
    }

    /// The match that starts at the cursor.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn prefix<I: Source + ?Sized>(
        &mut self,
        cursor: &mut Cursor<'_, I>,
        find: impl FnOnce(&[u8], usize, &mut CursorScratch) -> Result<Found, Miss>,
    ) -> Result<Found, Error> {
        let bytes = self.visible(cursor);
        let at = cursor.position.at;
        let outcome = if self.empty_at == Some(at) {
            Err(Miss(at))
        } else {
            find(bytes, at, cursor.scratch.lend(self.matcher))
        };
        self.empty_at = outcome.is_ok_and(|found| found.end == at).then_some(at);
        let position = match outcome {
            Ok(found) if found.end > found.start => Position::at(found.end),
            _ => cursor.position,
        };
        self.conclude(cursor, bytes, outcome, position)
    }

    /// The next match.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn search<I: Source + ?Sized>(
        &mut self,
        cursor: &mut Cursor<'_, I>,
        mut find: impl FnMut(&[u8], usize, &mut CursorScratch) -> Result<Found, Miss>,
        find_unfinished: impl FnOnce(&[u8], usize) -> Result<Found, Miss>,
    ) -> Result<Found, Error> {
        let (bytes, mut position, is_partial) =
            (self.visible(cursor), cursor.position, cursor.is_partial);
        let (scratch, mut open_start) = (cursor.scratch.lend(self.matcher), usize::MAX);
        // An empty match that would be passed over may still grow.
        let outcome = position.next_match(
            bytes,
            I::UNIT,
            self.matcher,
            #[cfg_attr(not(debug_assertions), inline(always))]
            |at| match find(bytes, at, scratch) {
                Ok(found) if found.is_open && is_partial => {
                    open_start = found.start;
                    Err(Miss(bytes.len()))
                }
                outcome => outcome,
            },
        );
        if is_partial && outcome.is_err_and(|Miss(stop)| stop >= bytes.len()) {
            self.has_match = false;
            let start = find_unfinished(bytes, cursor.position.at)
                .map_or(cursor.position.at, |found| found.start);
            // An engine may call a match open that is not, and it must be found again.
            return Err(cursor.fall_short(start.min(open_start)));
        }
        self.conclude(cursor, bytes, outcome, position)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn conclude<I: Source + ?Sized>(
        &mut self,
        cursor: &mut Cursor<'_, I>,
        bytes: &[u8],
        outcome: Result<Found, Miss>,
        position: Position,
    ) -> Result<Found, Error> {
        self.has_match = false;
        match outcome {
            Ok(Found { is_open: true, .. }) if cursor.is_partial => {
                Err(cursor.fall_short(cursor.position.at))
            }
            Err(Miss(stop)) if cursor.is_partial && stop >= bytes.len() => {
                Err(cursor.fall_short(cursor.position.at))
            }
            Ok(found) => {
                self.accept(cursor, found, position);
                Ok(found)
            }
            Err(miss) => Err(I::UNIT.mismatch(bytes, miss)),
        }
    }

    /// After an arm that used the cursor: makes all that it consumed one span, or goes back to the start of
    /// its match if anything in it fell short.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn after_arm<I: Source + ?Sized>(
        &mut self,
        cursor: &mut Cursor<'_, I>,
    ) -> Result<(), Error> {
        // The arm may have assigned any other cursor.
        if !core::mem::take(&mut self.has_match) || !cursor.source.has_boundary(self.start) {
            return Ok(());
        }
        if cursor.is_partial && cursor.shortfalls != self.shortfalls {
            return Err(cursor.fall_short(self.start));
        }
        cursor.start = self.start.min(cursor.position.at);
        Ok(())
    }
}

/// Whether an arm for no match is to run after `error`.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn is_final(error: &Error) -> bool {
    error.kind() != ErrorKind::Incomplete
}

/// `span`, as far as an arm has taken it.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn up_to<I: ?Sized>(
    span: core::ops::Range<usize>,
    cursor: &Cursor<'_, I>,
) -> core::ops::Range<usize> {
    span.start.min(cursor.position.at)..cursor.position.at
}
