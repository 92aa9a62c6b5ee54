//! Why a matcher gave no value.

use crate::alphabet::{boundary_before, boundary_from};
use crate::scan::Miss;
use core::fmt;
use core::hash::{Hash, Hasher};
use core::ops::Range;

/// The input did not match, or a part of it could not be converted.
///
/// Two errors are equal if their kinds and spans are.
///
/// ```
/// #[fsa::dfa("[0-9]+")]
/// fn byte(s: &str) -> Result<u8, fsa::Error>;
///
/// assert_eq!(byte("1x").unwrap_err().to_string(), "unexpected input at byte 1");
/// ```
#[derive(Clone, Copy, Eq)]
pub struct Error {
    kind: ErrorKind,
    start: usize,
    end: usize,
    reached: usize,
}

/// What went wrong, as [`Error::kind`] gives it.
///
/// ```
/// use fsa::ErrorKind;
///
/// #[fsa::dfa("[0-9]+")]
/// fn byte(s: &str) -> Result<u8, fsa::Error>;
///
/// assert_eq!(byte("1x").unwrap_err().kind(), ErrorKind::UnexpectedInput);
/// assert_eq!(byte("").unwrap_err().kind(), ErrorKind::UnexpectedEnd);
/// ```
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
    /// The input of a partial [`Cursor`](crate::Cursor) ended where more of it could change the answer.
    Incomplete,
    /// The output or a stream's match does not fit its buffer, or a list has too many items for its type.
    Full,
}

impl Error {
    /// What went wrong.
    ///
    /// ```
    /// #[fsa::dfa("[0-9]+")]
    /// fn byte(s: &str) -> Result<u8, fsa::Error>;
    ///
    /// assert_eq!(byte("300").unwrap_err().kind(), fsa::ErrorKind::Conversion);
    /// ```
    #[must_use]
    pub const fn kind(&self) -> ErrorKind {
        self.kind
    }

    /// The byte offset at which [`span`](Self::span) starts. In a `&str` it is a character boundary.
    ///
    /// ```
    /// #[fsa::dfa("[0-9]+")]
    /// fn byte(s: &str) -> Result<u8, fsa::Error>;
    ///
    /// assert_eq!(byte("12x").unwrap_err().offset(), 2);
    /// ```
    #[must_use]
    pub const fn offset(&self) -> usize {
        self.start
    }

    /// The unexpected byte or character, the empty range at the end of the input, or the text that
    /// could not be converted.
    ///
    /// ```
    /// #[fsa::dfa("[0-9]+")]
    /// fn byte(s: &str) -> Result<u8, fsa::Error>;
    ///
    /// assert_eq!(byte("1€").unwrap_err().span(), 1..4);
    /// assert_eq!(byte("300").unwrap_err().span(), 0..3);
    /// ```
    #[must_use]
    pub const fn span(&self) -> Range<usize> {
        self.start..self.end
    }

    /// The offset at which the longest attempt at a match died: for a string that is never closed, the
    /// length of the input.
    ///
    /// ```
    /// #[fsa::dfa(lex, text @ "'[^']*'" => text)]
    /// fn strings(s: &str) -> impl Iterator<Item = Result<&str, fsa::Error>>;
    ///
    /// let error = strings("'open").next().unwrap().unwrap_err();
    /// assert_eq!((error.offset(), error.reached()), (0, 5));
    /// ```
    #[must_use]
    pub const fn reached(&self) -> usize {
        self.reached
    }

    #[inline]
    pub(crate) const fn new(kind: ErrorKind, span: Range<usize>) -> Self {
        Self { kind, start: span.start, end: span.end, reached: span.end }
    }

    /// For an input that starts at `origin` of a longer one.
    #[inline]
    pub(crate) const fn moved(self, origin: usize) -> Self {
        let Self { kind, start, end, reached } = self;
        let (start, end) = (start.wrapping_add(origin), end.wrapping_add(origin));
        Self { kind, start, end, reached: reached.wrapping_add(origin) }
    }

    #[inline]
    pub(crate) const fn reaching(self, reached: usize) -> Self {
        Self { reached, ..self }
    }
}

/// For an arm's `?` in a function whose error says nothing.
impl From<Error> for () {
    #[inline]
    fn from(_: Error) {}
}

impl PartialEq for Error {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        (self.kind, self.span()) == (other.kind, other.span())
    }
}

impl Hash for Error {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        (self.kind, self.start, self.end).hash(hasher);
    }
}

impl fmt::Debug for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { kind, start, end, .. } = self;
        formatter
            .debug_struct("Error")
            .field("kind", kind)
            .field("start", start)
            .field("end", end)
            .finish()
    }
}

#[cfg(feature = "defmt")]
impl defmt::Format for Error {
    fn format(&self, formatter: defmt::Formatter<'_>) {
        defmt::write!(
            formatter,
            "Error {{ kind: {}, start: {}, end: {} }}",
            self.kind,
            self.start,
            self.end
        );
    }
}

impl fmt::Display for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { kind, start, end, .. } = self;
        match kind {
            ErrorKind::UnexpectedInput => write!(formatter, "unexpected input at byte {start}"),
            ErrorKind::UnexpectedEnd => {
                write!(formatter, "unexpected end of input at byte {start}")
            }
            ErrorKind::Incomplete => write!(formatter, "the input from byte {start} is incomplete"),
            ErrorKind::Full => formatter.write_str("the buffer is full"),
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
    Error { kind, start: span.start, end: span.end, reached: span.start }
}

/// The error for a miss in bytes.
#[inline]
pub const fn bytes_mismatch(input: &[u8], Miss(at): Miss) -> Error {
    unmatched(at..if at < input.len() { at + 1 } else { at })
}

/// The error for a miss in text, which covers the whole character.
#[inline]
pub const fn text_mismatch(input: &[u8], miss: Miss) -> Error {
    let at = boundary_before(input, miss.0);
    unmatched(at..if at < input.len() { boundary_from(input, at + 1) } else { at })
}
