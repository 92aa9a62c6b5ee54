//! Why a matcher gave no value.

use crate::alphabet::{boundary_from, is_continuation};
use crate::cells::u8_at;
use crate::scan::Miss;
use core::fmt;
use core::ops::Range;

/// The input did not match, or a part of it could not be converted.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Error {
    kind: ErrorKind,
    start: usize,
    end: usize,
}

/// What went wrong, as [`Error::kind`] gives it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum ErrorKind {
    /// No match is possible with this byte or character; under `lex`, no token starts at it.
    UnexpectedInput,
    /// The input ended while a match was still possible.
    UnexpectedEnd,
    /// The text matched but does not fit its type, such as `300` for a `u8`.
    Conversion,
}

impl Error {
    /// What went wrong.
    #[must_use]
    pub const fn kind(&self) -> ErrorKind {
        self.kind
    }

    /// The byte offset at which [`span`](Self::span) starts. In a `&str` it is a character boundary.
    #[must_use]
    pub const fn offset(&self) -> usize {
        self.start
    }

    /// The unexpected byte or character, the empty range at the end of the input, or the text that
    /// could not be converted.
    #[must_use]
    pub const fn span(&self) -> Range<usize> {
        self.start..self.end
    }

    pub(crate) const fn conversion(span: Range<usize>) -> Self {
        Self { kind: ErrorKind::Conversion, start: span.start, end: span.end }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { kind, start, end } = self;
        match kind {
            ErrorKind::UnexpectedInput => write!(formatter, "unexpected input at byte {start}"),
            ErrorKind::UnexpectedEnd => {
                write!(formatter, "unexpected end of input at byte {start}")
            }
            ErrorKind::Conversion => {
                write!(formatter, "cannot convert the text at bytes {start}..{end}")
            }
        }
    }
}

impl core::error::Error for Error {}

#[inline]
pub(crate) const fn unmatched(span: Range<usize>) -> Error {
    let kind =
        if span.start < span.end { ErrorKind::UnexpectedInput } else { ErrorKind::UnexpectedEnd };
    Error { kind, start: span.start, end: span.end }
}

/// The error for a miss in bytes.
#[inline]
pub const fn bytes_mismatch(input: &[u8], Miss(at): Miss) -> Error {
    unmatched(at..if at < input.len() { at + 1 } else { at })
}

/// The error for a miss in text, which covers the whole character.
#[inline]
pub const fn text_mismatch(input: &[u8], Miss(mut at): Miss) -> Error {
    while at > 0 && is_continuation(u8_at(input, at)) {
        at -= 1;
    }
    unmatched(at..if at < input.len() { boundary_from(input, at + 1) } else { at })
}
