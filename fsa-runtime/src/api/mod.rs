//! The types that users name.

mod addresses;
#[allow(missing_docs, reason = "behind `__private`")]
pub(crate) mod binding;
mod convert;
#[allow(missing_docs, reason = "behind `__private`")]
pub(crate) mod cursor;
mod error;
#[allow(missing_docs, reason = "behind `__private`")]
pub(crate) mod explained;
#[allow(missing_docs, reason = "behind `__private`")]
pub(crate) mod items;
#[allow(missing_docs, reason = "behind `__private`")]
pub(crate) mod lexer;
mod list_items;
#[allow(missing_docs, reason = "behind `__private`")]
pub mod lists;
mod numbers;
#[allow(missing_docs, reason = "behind `__private`")]
pub mod parts;
#[allow(missing_docs, reason = "behind `__private`")]
pub(crate) mod position;
#[allow(missing_docs, reason = "behind `__private`")]
pub(crate) mod probes;
#[cfg(feature = "std")]
mod reader;
#[allow(missing_docs, reason = "behind `__private`")]
pub(crate) mod rewrite;
#[allow(missing_docs, reason = "behind `__private`")]
pub(crate) mod source;
#[allow(missing_docs, reason = "behind `__private`")]
pub(crate) mod steps;

pub use convert::FromCapture;
pub(crate) use error::unmatched;
pub use error::{Error, ErrorKind, bytes_mismatch, text_mismatch};
pub(crate) use parts::Parts;

use core::ops::Range;

/// All that `fsa` exports of this crate.
pub(crate) mod exported {
    pub use super::convert::{Be, FromCapture, Le, Parsed};
    pub use super::cursor::Cursor;
    pub use super::error::{Error, ErrorKind};
    pub use super::explained::Explained;
    pub use super::lexer::{Lexer, SpannedLexer};
    pub use super::list_items::Items;
    pub use super::numbers::{Fixed, Hex, Prefixed, Radix};
    #[cfg(feature = "std")]
    pub use super::reader::{Chunk, Reader};
    pub use super::{Spanned, Step};
}

/// A value and the part of the input that it came from.
///
/// Write it in place of `T` in a matcher's return type.
///
/// ```
/// #[fsa::dfa("[0-9]+", search)]
/// fn first_number(s: &str) -> Option<fsa::Spanned<u32>>;
///
/// assert_eq!(first_number("room 42"), Some(fsa::Spanned { value: 42, span: 5..7 }));
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Spanned<T> {
    /// The arm's value, or the converted text.
    pub value: T,
    /// The byte offsets of the match.
    pub span: Range<usize>,
}

/// What a stream knows after its latest byte.
///
/// ```
/// use fsa::Step;
///
/// #[fsa::dfa("OK")]
/// struct Reply;
///
/// let mut reply = Reply::new();
/// assert_eq!(b"OK!".map(|byte| reply.push(byte)), [Step::Pending, Step::Match(()), Step::Dead]);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum Step<T> {
    /// There is no match yet, but more input could make one.
    Pending,
    /// The input so far matches or, with `search`, this byte completed a match.
    Match(T),
    /// No further input can make a match.
    Dead,
}
