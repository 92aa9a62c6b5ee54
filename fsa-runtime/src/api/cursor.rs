//! A position in an input, which matchers move.

use super::position::Position;
use super::source::Source;
use super::{Error, ErrorKind};
use crate::search::Scratch;
use core::fmt;
use core::ops::Range;

/// The words of a cursor's set of failed states, on bare metal and elsewhere.
pub const CURSOR_ROOMS: [usize; 2] = [4, 16];
pub const CURSOR_ROOM: usize = CURSOR_ROOMS[if crate::target::IS_SMALL { 0 } else { 1 }];
/// Likewise the bytes for its looks.
pub const CURSOR_RECALLS: [usize; 2] = [48, 192];
pub const CURSOR_RECALL: usize = CURSOR_RECALLS[if crate::target::IS_SMALL { 0 } else { 1 }];

/// A position in a `str` or a `[u8]`. A matcher that takes `&mut Cursor` matches there, and moves it.
///
/// To peek, match on a clone. To go back, assign a clone that was made earlier.
///
/// ```
/// #[fsa::dfa(prefix, "(?<length>[0-9]+):" => input.take(length)?)]
/// fn field<'a>(input: &mut fsa::Cursor<'a>) -> Result<&'a str, fsa::Error>;
///
/// let mut input = fsa::Cursor::new("4:spam3:egg");
/// assert_eq!(field(&mut input), Ok("spam"));
/// assert_eq!((input.span(), input.remainder()), (0..6, "3:egg"));
/// ```
pub struct Cursor<'a, I: ?Sized = str> {
    pub(super) source: &'a I,
    /// Of the latest match, which ends at the position.
    pub(super) start: usize,
    pub(super) position: Position,
    pub(super) is_partial: bool,
    /// Counts the calls that found the input too short, so that the arm around one can tell.
    pub(super) shortfalls: usize,
    pub(super) scratch: Scratch<CURSOR_ROOM, CURSOR_RECALL>,
    /// Where `source` starts in a reader's input, and the most that a matcher has said it looks behind.
    #[cfg(feature = "std")]
    pub(super) origin: usize,
    #[cfg(feature = "std")]
    pub(super) behind: usize,
}

impl<I: ?Sized> Cursor<'_, I> {
    #[inline(always)]
    pub(super) const fn origin(&self) -> usize {
        #[cfg(feature = "std")]
        return self.origin;
        #[cfg(not(feature = "std"))]
        0
    }
}

impl<'a, I: Source + ?Sized> Cursor<'a, I> {
    /// A cursor at the start of `input`, which is all that there is.
    ///
    /// ```
    /// let text = fsa::Cursor::new("G1 X5");
    /// let bytes = fsa::Cursor::new(&b"G1 X5"[..]);
    /// assert_eq!(text.remainder().as_bytes(), bytes.remainder());
    /// ```
    #[inline]
    #[must_use]
    pub const fn new(input: &'a I) -> Self {
        Self {
            source: input,
            start: 0,
            position: Position::at(0),
            is_partial: false,
            shortfalls: 0,
            scratch: Scratch::fresh(),
            #[cfg(feature = "std")]
            origin: 0,
            #[cfg(feature = "std")]
            behind: 0,
        }
    }

    /// A cursor at the start of `input`, of which more will come.
    ///
    /// Where that could change an answer, a matcher gives [`ErrorKind::Incomplete`], and leaves the cursor
    /// at the start of the token. Resume from [`offset`](Self::offset), with [`new`](Self::new) once the
    /// input has ended.
    ///
    /// ```
    /// use fsa::{Cursor, ErrorKind};
    ///
    /// #[fsa::dfa("[0-9]+", prefix)]
    /// fn number(input: &mut Cursor<'_>) -> Result<u32, fsa::Error>;
    ///
    /// assert_eq!(number(&mut Cursor::partial("12")).unwrap_err().kind(), ErrorKind::Incomplete);
    /// assert_eq!(number(&mut Cursor::partial("123;")), Ok(123));
    /// ```
    #[inline]
    #[must_use]
    pub const fn partial(input: &'a I) -> Self {
        Self { is_partial: true, ..Self::new(input) }
    }

    /// The offsets of the latest match or error, with all that its arm or [`take`](Self::take) added.
    ///
    /// ```
    /// #[fsa::dfa("[a-z]+", search)]
    /// fn word(input: &mut fsa::Cursor<'_>) -> bool;
    ///
    /// let mut input = fsa::Cursor::new("1 two 3");
    /// assert!(word(&mut input));
    /// assert_eq!(input.span(), 2..5);
    /// ```
    #[inline]
    #[must_use]
    pub const fn span(&self) -> Range<usize> {
        self.start.wrapping_add(self.origin())..self.offset()
    }

    /// The text of [`span`](Self::span).
    ///
    /// ```
    /// #[fsa::dfa("[a-z]+", search)]
    /// fn word(input: &mut fsa::Cursor<'_>) -> bool;
    ///
    /// let mut input = fsa::Cursor::new("1 two 3");
    /// assert!(word(&mut input));
    /// assert_eq!(input.slice(), "two");
    /// ```
    #[inline]
    #[must_use]
    pub fn slice(&self) -> &'a I {
        self.source.part(self.start..self.position.at)
    }

    /// All of the input, or under a reader, all that is in its buffer.
    ///
    /// ```
    /// #[fsa::dfa("[a-z]+", search)]
    /// fn word(input: &mut fsa::Cursor<'_>) -> bool;
    ///
    /// let mut input = fsa::Cursor::new("1 two 3");
    /// assert!(word(&mut input));
    /// assert_eq!(input.source(), "1 two 3");
    /// ```
    #[inline]
    #[must_use]
    pub const fn source(&self) -> &'a I {
        self.source
    }

    /// The input from the cursor on.
    ///
    /// ```
    /// #[fsa::dfa("[a-z]+", search)]
    /// fn word(input: &mut fsa::Cursor<'_>) -> bool;
    ///
    /// let mut input = fsa::Cursor::new("1 two 3");
    /// assert!(word(&mut input));
    /// assert_eq!(input.remainder(), " 3");
    /// ```
    #[inline]
    #[must_use]
    pub fn remainder(&self) -> &'a I {
        self.source.part(self.position.at..self.source.as_ref().len())
    }

    /// Where the cursor stands, in bytes from the start of the input.
    ///
    /// ```
    /// #[fsa::dfa("[a-z]+", search)]
    /// fn word(input: &mut fsa::Cursor<'_>) -> bool;
    ///
    /// let mut input = fsa::Cursor::new("1 two 3");
    /// assert!(word(&mut input));
    /// assert_eq!(input.offset(), 5);
    /// ```
    #[inline]
    #[must_use]
    pub const fn offset(&self) -> usize {
        self.position.at.wrapping_add(self.origin())
    }

    /// Moves over the next `count` bytes, which join the span.
    ///
    /// ```
    /// let mut input = fsa::Cursor::new("spam");
    /// assert_eq!(input.take(3), Ok("spa"));
    /// assert_eq!(input.take(3).unwrap_err().kind(), fsa::ErrorKind::UnexpectedEnd);
    /// ```
    ///
    /// # Errors
    /// [`ErrorKind::UnexpectedEnd`] past the end and [`ErrorKind::UnexpectedInput`] inside a character,
    /// and the cursor stays. Past the end of a partial input it is [`ErrorKind::Incomplete`], and the cursor
    /// goes back to the start of the span.
    #[inline]
    pub fn take(&mut self, count: usize) -> Result<&'a I, Error> {
        let (from, bytes) = (self.position.at, self.source.as_ref());
        let end = from.saturating_add(count);
        if self.source.has_boundary(end) {
            self.position = if count > 0 { Position::at(end) } else { self.position };
            Ok(self.source.part(from..end))
        } else if self.is_partial && end > bytes.len() {
            Err(self.fall_short(self.start).moved(self.origin()))
        } else {
            Err(I::UNIT
                .mismatch(bytes, crate::scan::Miss(end.min(bytes.len())))
                .moved(self.origin()))
        }
    }

    /// Goes back to `start` to wait for more input.
    #[inline]
    pub(super) fn fall_short(&mut self, start: usize) -> Error {
        if start != self.position.at {
            self.position = Position::at(start);
        }
        (self.start, self.shortfalls) = (start, self.shortfalls.wrapping_add(1));
        self.scratch.forget_failures();
        Error::new(ErrorKind::Incomplete, start..self.source.as_ref().len())
    }
}

impl<I: ?Sized> Clone for Cursor<'_, I> {
    #[inline]
    fn clone(&self) -> Self {
        Self { ..*self }
    }
}

impl<I: Source + ?Sized> fmt::Debug for Cursor<'_, I> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = formatter.debug_struct("Cursor");
        fields
            .field("span", &self.span())
            .field("is_partial", &self.is_partial)
            .finish_non_exhaustive()
    }
}
